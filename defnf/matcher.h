/* Finds the instances of a theory's schemas that an assignment makes false or unit, by a semi-naive join: from one
 * literal that has become false, through the other disjuncts. It keeps the assignment as rows of bits, so the last
 * variable of a join goes 64 positions at a time. */
#ifndef DEFNF_MATCHER_H
#define DEFNF_MATCHER_H

#include "core/truth.h"
#include "defnf/schema.h"

typedef struct Matcher Matcher;

typedef struct SchemaInstance {
    uint32_t schema; /* its index */
    uint32_t positions[MOST_SCHEMA_VARIABLES];
} SchemaInstance;

/* Gets an instance's literals, constants and repeats included. Returns whether to go on. It may not call the matcher.
 */
typedef struct Finder {
    bool (*found)(void *data, const Literal *literals, size_t count);
    void *data;
} Finder;

/* Every literal but the constants starts with the truth `start`. */
Matcher *matcher_new(Pool *pool, const Defnf *defnf, Truth start);

/* Whether a schema has the literal, which is no constant. */
bool matcher_has(const Matcher *matcher, Literal literal);

/* Of this literal alone, and not of its negation. */
void matcher_set(Matcher *matcher, Literal literal, Truth truth);

/* The instances with this literal in which the others are all false, but for at most one that is unknown. Returns false
 * if the finder has stopped it. */
bool matcher_find(Matcher *matcher, Literal literal, Finder finder);

/* The same for LITERAL_FALSE: all that is false or unit before anything is set, and has a constant. */
bool matcher_find_constants(Matcher *matcher, Finder finder);

/* Whether matcher_find would find one. If so, matcher_instance tells which. */
bool matcher_finds_any(Matcher *matcher, Literal literal);
SchemaInstance matcher_instance(const Matcher *matcher);

/* The steps since the last call. */
uint64_t matcher_take_effort(Matcher *matcher);

#endif
