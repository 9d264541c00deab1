#include "solver/decide.h"

#include "solver/backtrack.h"
#include "solver/bounds.h"
#include "solver/check.h"
#include "solver/order.h"
#include "solver/phases.h"
#include "solver/rationals.h"
#include "solver/relaxation.h"
#include "solver/relevant.h"

/* A literal that the values of the rational cells already satisfy costs no pivot. */
static Step decide(Solver *solver, Lit lit) {
    solver->statistics.decisions++;
    if (solver->rationals && !solver->options.random_phases)
        lit = rationals_phase(solver, lit);
    trail_decide(solver, lit);
    return STEP_DECIDED;
}

Step decide_unchecked(Solver *solver, Lit lit) {
    assert(!solver->options.exact_relevance);
    solver->statistics.unchecked_decisions++;
    return decide(solver, lit);
}

Step decide_literal(Solver *solver, Lit lit) {
    if (!is_tracking(solver))
        return decide_unchecked(solver, lit);
    assert(is_relevant_decision(solver, lit));
    return decide(solver, lit);
}

static CellRange *next_open_range(Solver *solver) {
    for (; solver->bounds && solver->next_cell < solver->bounds->ranges.count; solver->next_cell++) {
        CellRange *range = bounds_find(solver, solver->next_cell);
        if (range && !range_is_fixed(range))
            return range;
    }
    return NULL;
}

static Step next_step(Solver *solver) {
    if (is_tracking(solver))
        return relevant_decide(solver);
    Var var = order_top(solver);
    if (var != NO_VAR)
        return decide_literal(solver, phases_pick(solver, var, 0));
    CellRange *range = next_open_range(solver);
    if (range)
        return decide_literal(solver, bounds_decision(solver, range));
    return solver->totality ? relevant_check_total(solver) : STEP_SOLVED;
}

Step decide_next(Solver *solver) {
    Lit advised = solver->relaxing && solver->leanness != LEANNESS_FOLLOWING ? relaxation_decision(solver) : NO_LIT;
    if (advised != NO_LIT && !solver->options.exact_relevance)
        return decide_unchecked(solver, advised);
    if (advised != NO_LIT && relevant_allows(solver, var_of(advised)))
        return decide_literal(solver, advised);
    Step step = next_step(solver);
    return step == STEP_SOLVED && solver->rationals ? rational_products_check(solver) : step;
}
