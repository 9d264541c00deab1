/* Ground theories for the tests of counting, alone and in parallel. */
#ifndef TESTS_COUNT_THEORIES_H
#define TESTS_COUNT_THEORIES_H

#include "core/count.h"
#include "core/random.h"
#include "defnf/defnf.h"

/* Fails the test unless the count fits. */
uint64_t small_count(Pool *pool, const Count *count);

const char *count_text(Pool *pool, const Count *count);

typedef struct Link {
    unsigned from, to;
    bool both_ways;
} Link;

/* Adds an open atom for each link, and gives for each node the atom that says that node 0 reaches it. */
Atom *add_network(Defnf *defnf, unsigned nodes, const Link *links, size_t count);

/* Some nodes must be reached, and some must not. */
Defnf *random_network(Pool *pool, Random *random, unsigned nodes, unsigned links);

void add_queens(Defnf *defnf, unsigned size);
void add_random_clauses(Defnf *defnf, Random *random, unsigned atoms, unsigned clauses); /* of three literals */

/* Over open atoms from the first on: mostly implications between neighbours, and some gates, wide clauses, groups of
 * pairwise exclusions and cardinalities. Most such theories have models. */
Defnf *random_product_line(Pool *pool, Random *random, unsigned atoms);

/* Settings under which small theories take each way through the counter. */
void vary_counter(Pool *pool, uint64_t seed);

#endif
