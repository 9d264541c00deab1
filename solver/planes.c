#include "solver/planes.h"

#include "core/count.h"

PlaneSpace plane_space_new(Solver *solver) {
    Pool *pool = pool_new(solver->pool);
    PlaneSpace space = {solver, solver->rationals->simplex, pool, rational_new(pool), .error = rational_new(pool)};
    for (int side = 0; side < 2; side++) {
        space.values[side] = rational_new(pool);
        space.point[side] = rational_new(pool);
        space.scratch[side] = rational_new(pool);
    }
    for (size_t at = 0; at < COUNT_OF(space.bigs); at++)
        space.bigs[at] = big_new(pool);
    return space;
}

Column plane_column(PlaneSpace *space, const RationalProduct *product, mpz_ptr scale) {
    mpz_lcm(scale, mpq_denref(space->point[0]), mpq_denref(space->point[1]));
    Column plane = exact_add_sum(space->simplex);
    exact_add_term(space->simplex, plane, scale, product->product);
    for (int side = 0; side < 2; side++) {
        mpz_ptr coefficient = space->bigs[1];
        mpz_divexact(coefficient, scale, mpq_denref(space->point[!side]));
        mpz_mul(coefficient, coefficient, mpq_numref(space->point[!side]));
        mpz_neg(coefficient, coefficient);
        exact_add_term(space->simplex, plane, coefficient, product->factors[side]);
    }
    return plane;
}

Column passing_plane(PlaneSpace *space, const RationalProduct *product, mpz_ptr scale) {
    Column plane = plane_column(space, product, scale);
    vec_push(space->solver->pool, &space->solver->rationals->passing, plane);
    return plane;
}

bool fix_column(PlaneSpace *space, Column column, mpq_srcptr value, uint32_t tag) {
    Number *number = &space->solver->rationals->number;
    mpq_set(number->real, value);
    mpq_set_ui(number->excess, 0, 1);
    return exact_tighten(space->simplex, column, END_LOWER, number, tag) &&
           exact_tighten(space->simplex, column, END_UPPER, number, tag);
}

bool is_column_fixed(const ExactSimplex *simplex, Column column) {
    const ExactBound *lower = exact_bound(simplex, column, END_LOWER), *upper = exact_bound(simplex, column, END_UPPER);
    return lower && upper && !number_compare(&lower->value, &upper->value);
}

bool is_curved(const PlaneSpace *space, const RationalProduct *product) {
    return !is_column_fixed(space->simplex, product->factors[0]) &&
           !is_column_fixed(space->simplex, product->factors[1]);
}

bool linearise_product(PlaneSpace *space, const RationalProduct *product) {
    int side = !is_column_fixed(space->simplex, product->factors[0]);
    if (!is_column_fixed(space->simplex, product->factors[side]))
        return true;
    mpq_set(space->point[side], exact_bound(space->simplex, product->factors[side], END_LOWER)->value.real);
    mpq_set_ui(space->point[!side], 0, 1);
    Column plane = passing_plane(space, product, space->bigs[0]);
    return fix_column(space, plane, space->point[!side], TAG_FIXED | product->factors[side]);
}

void drop_passing(PlaneSpace *space) {
    bool holds = exact_check(space->simplex);
    assert(holds && "it held before the bounds were added");
    for (IndexVec *passing = &space->solver->rationals->passing; holds && passing->count;)
        exact_drop_sum(space->simplex, vec_pop(passing));
}
