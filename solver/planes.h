/* The tangent planes of products of rationals, as sums in the exact simplex. */
#ifndef SOLVER_PLANES_H
#define SOLVER_PLANES_H

#include "solver/rationals.h"

/* Tags beside literals: a bound that is only tried, and one that rests on both bounds of a column. */
#define TAG_GUESS UINT32_MAX
#define TAG_FIXED ((uint32_t)1 << 31)

typedef struct PlaneSpace {
    Solver *solver;
    ExactSimplex *simplex;
    Pool *pool;
    mpq_ptr delta, values[2], point[2], error, scratch[2];
    mpz_ptr bigs[5];
} PlaneSpace;

/* Free it by its pool. */
PlaneSpace plane_space_new(Solver *solver);

/* A positive multiple, left in `scale`, of z - point[1] * x - point[0] * y. */
Column plane_column(PlaneSpace *space, const RationalProduct *product, mpz_ptr scale);

/* The same, until drop_passing. */
Column passing_plane(PlaneSpace *space, const RationalProduct *product, mpz_ptr scale);

/* Once their bounds have been taken back. Then the values lie within the true bounds again. */
void drop_passing(PlaneSpace *space);

/* False on a conflict. */
bool fix_column(PlaneSpace *space, Column column, mpq_srcptr value, uint32_t tag);
bool is_column_fixed(const ExactSimplex *simplex, Column column);

/* Neither factor is fixed. With a fixed one a product is linear, and its height is always 0. */
bool is_curved(const PlaneSpace *space, const RationalProduct *product);

/* If a factor is fixed, makes the product that multiple of the other. False on a conflict. */
bool linearise_product(PlaneSpace *space, const RationalProduct *product);

#endif
