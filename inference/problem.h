/* What every inference is asked about, and how it should go about it.
 *
 * An inference takes a pool, keeps all that it makes below that pool, and fails through the pool's context. It copies
 * the Problem, but what the Problem points to must outlive it, unchanged. */
#ifndef INFERENCE_PROBLEM_H
#define INFERENCE_PROBLEM_H

#include "engine/settings.h"
#include "logic/base.h"

typedef struct Problem {
    KnowledgeBase *base;
    const Theory *theory;
    const Structure *structure; /* over any vocabulary; NULL for an empty one */
    const Vocabulary *output;   /* if set, models are total over it and say nothing else */
    Settings settings;
    Statistics *statistics;           /* may be NULL */
    bool is_assembled;                /* problem_widen has brought FO-dot's blocks together; see logic/assembly.h */
    bool is_trial;                    /* that it has no model is only a step to an answer; see inference/unguarded.h */
    const SymbolVec *computed_floats; /* see GroundRequest */
} Problem;

/* The structure itself, which may be NULL, or a view of it that also interprets `vocabulary`. */
const Structure *structure_widen(Pool *pool, const Structure *structure, const Vocabulary *vocabulary);

/* The same problem with a structure that is not NULL and interprets all of the theory's vocabulary, the output
 * vocabulary and `more`, which may be NULL. In FO-dot the theory may change too. */
Problem problem_widen(Pool *pool, const Problem *problem, const Vocabulary *more);

/* problem_widen if the problem is in FO-dot, and otherwise the problem as it is. */
Problem problem_assemble(Pool *pool, const Problem *problem);

/* Where only the output vocabulary is seen, a problem with the same answers in which large types may be smaller. No
 * fact may be added to it. `objective` may be NULL. */
Problem problem_shrink(Pool *pool, const Problem *problem, const NamedTerm *objective);

/* By Symbol.id, for every symbol that the base has now: whether a rule has it as its head. */
bool *defined_symbols(Pool *pool, const Theory *theory);

/* An error unless the symbol->width values lie within their types. */
void require_within_types(Pool *pool, const Structure *structure, const Symbol *symbol, const Value *tuple);

#endif
