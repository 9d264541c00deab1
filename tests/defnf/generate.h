/* Seeded random ground theories, small enough for brute force. */
#ifndef TESTS_DEFNF_GENERATE_H
#define TESTS_DEFNF_GENERATE_H

#include "core/random.h"
#include "defnf/defnf.h"

typedef struct Shape {
    unsigned opens, cells, rules, clauses; /* a cell has up to four values, perhaps with a gap */
    bool weights, linear;
    bool loops;    /* positive recursion */
    bool negation; /* recursion through negation too; each atom on such a cycle gets its root clause `p | ~p` */
} Shape;

/* At most a few thousand fillings, and any mix of features. */
Shape random_shape(Random *random);

Defnf *random_defnf(Pool *pool, Random *random, Shape shape);

/* Adds that much more to a theory. Old rules stay as they are. */
void grow_random_defnf(Defnf *defnf, Random *random, Shape shape);

/* Of any atom but TRUE_ATOM, unless there is no other. */
Literal random_literal(const Defnf *defnf, Random *random);

int64_t random_cell_value(const Defnf *defnf, Random *random, Cell cell);

#endif
