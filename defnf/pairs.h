/* The schemas whose instances have two literals, laid out so that one question takes a few steps: is the disjunction of
 * these two literals an instance? It may miss one where a literal stands twice in a grid. */
#ifndef DEFNF_PAIRS_H
#define DEFNF_PAIRS_H

#include "defnf/schema.h"

#define NOT_PAIRED UINT32_MAX

/* A test compares two grid entries, whose indexes are sums of one share from each side. */
typedef struct PairTable {
    uint32_t test_count, outcomes[2 * MOST_SCHEMA_PARTS];
    /* For each side, a row for each member: the position of the variables that both sides have, or NOT_PAIRED; then
     * two shares for each test. */
    uint32_t *rows[2];
} PairTable;

typedef struct Pairs {
    const Defnf *defnf;
    LiteralVec members; /* the literals of those schemas */
    VEC(PairTable) tables;
} Pairs;

Pairs pairs_of(Pool *pool, const Defnf *defnf);

/* Sets is_paired[i] if `member` and others[i] are an instance, and otherwise leaves it. Returns its steps. */
size_t pairs_mark(const Pairs *pairs, uint32_t member, const uint32_t *others, size_t count, bool *is_paired);

#endif
