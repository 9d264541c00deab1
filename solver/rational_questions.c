/* What solver.h answers about rational cells. */
#include "solver/rationals.h"

void solver_admit_irrationals(Solver *solver, bool admits) {
    solver->admits_irrationals = admits;
}

bool solver_has_approximated(const Solver *solver) {
    return solver->rationals && solver->rationals->is_approximate;
}

static Lowest lower(Solver *solver, const LinearTerm *terms, size_t size, mpq_ptr infimum) {
    ExactSimplex *simplex = solver->rationals->simplex;
    Column sum = rationals_sum(solver, terms, size, infimum);
    bool is_bounded = exact_optimise(simplex, sum, mpq_sgn(infimum) > 0 ? END_LOWER : END_UPPER);
    mpq_mul(infimum, infimum, exact_value(simplex, sum)->real);
    return !is_bounded ? LOWEST_NONE : mpq_sgn(exact_value(simplex, sum)->excess) ? LOWEST_APPROACHED : LOWEST_REACHED;
}

bool solver_bound_rationals(Solver *solver, const LinearTerm *terms, size_t size, mpq_ptr bound) {
    return lower(solver, terms, size, bound) != LOWEST_NONE;
}

Lowest solver_lower_rationals(Solver *solver, const LinearTerm *terms, size_t size, mpq_ptr infimum) {
    uint32_t height = solver->rationals->simplex->height;
    rational_products_pin(solver);
    Lowest lowest = lower(solver, terms, size, infimum);
    exact_retract(solver->rationals->simplex, height);
    return lowest;
}

static bool can_pass(Rationals *rationals, Column column, End end, mpq_srcptr value) {
    ExactSimplex *simplex = rationals->simplex;
    uint32_t height = simplex->height;
    mpq_set(rationals->number.real, value);
    mpq_set_si(rationals->number.excess, end == END_UPPER ? 1 : -1, 1);
    bool can = exact_tighten(simplex, column, !end, &rationals->number, LIT_TRUE) && exact_check(simplex);
    exact_retract(simplex, height);
    return exact_check(simplex) && can;
}

bool solver_pins(Solver *solver, Cell cell, mpq_srcptr value) {
    Rationals *rationals = solver->rationals;
    Column column = rationals_column(rationals, cell);
    return column != NO_COLUMN && !can_pass(rationals, column, END_LOWER, value) &&
           !can_pass(rationals, column, END_UPPER, value);
}

bool solver_can_slide(Solver *solver, Cell cell) {
    Rationals *rationals = solver->rationals;
    Column column = rationals_column(rationals, cell);
    if (column == NO_COLUMN)
        return true;
    uint32_t height = rationals->simplex->height;
    rational_products_pin(solver);
    mpq_set(rationals->factor, exact_value(rationals->simplex, column)->real);
    bool can =
        mpq_sgn(exact_value(rationals->simplex, column)->excess) || !solver_pins(solver, cell, rationals->factor);
    exact_retract(rationals->simplex, height);
    return can;
}
