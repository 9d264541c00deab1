/* Linear-time vocabularies, and the two vocabularies without time that each gives rise to. */
#ifndef LOGIC_LTC_H
#define LOGIC_LTC_H

#include "logic/base.h"

/* A symbol with an argument of type Time, and what it becomes without that argument. */
typedef struct Fluent {
    const Symbol *timed;
    uint32_t position; /* of the argument */
    Symbol *now, *next;
} Fluent;

typedef struct LinearTime {
    const Vocabulary *vocabulary;
    const Type *time;
    const Symbol *start, *next;
    Vocabulary *single_state, *bistate; /* V_ss and V_bs; they share the other types and symbols with V */
    VEC(Fluent) fluents;
} LinearTime;

/* Derives them, once for each vocabulary, which must be complete. A NULL `time`, `start` or `next` is looked up under
 * its usual name. Fails with an error at `span` if the vocabulary is not of the right form. */
const LinearTime *ltc_derive(const Vocabulary *vocabulary, const Type *time, const Symbol *start, const Symbol *next,
                             Span span);

/* Adds the blocks V_ss and V_bs beside `block`, which holds V. Fails with an error if a name is taken. */
void ltc_declare(KnowledgeBase *base, const Block *block, const LinearTime *linear_time);

/* NULL if the symbol has no argument of type Time. */
const Fluent *ltc_fluent(const LinearTime *linear_time, const Symbol *timed);

#endif
