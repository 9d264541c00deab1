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

static inline const uint32_t *pair_row(const PairTable *table, int side, uint32_t member) {
    return table->rows[side] + (size_t)member * (1 + 2 * table->test_count);
}

/* Of a row from each side, of which the first is paired. */
static inline bool is_instance(const Pairs *pairs, const PairTable *table, const uint32_t *one, const uint32_t *other) {
    const uint32_t *entries = pairs->defnf->grid_entries.items;
    bool passes = one[0] == other[0];
    for (uint32_t test = 0, at = 1; test < table->test_count; test++, at += 2)
        passes &= (compare_ranks(entries[one[at] + other[at]], entries[one[at + 1] + other[at + 1]]) &
                   table->outcomes[test]) != 0;
    return passes;
}

#endif
