#include "defnf/quantities.h"
#include "relevance/justification.h"
#include "solver/assume.h"
#include "solver/backtrack.h"
#include "solver/cells.h"
#include "solver/check.h"
#include "solver/order.h"
#include "solver/phases.h"
#include "solver/products.h"
#include "solver/rationals.h"
#include "solver/relevant.h"
#include "solver/search.h"
#include "solver/variables.h"

/* The second is like the first, since such solvers gain most from each other's clauses. Those clauses and its seed soon
 * take it elsewhere, and it keeps the theory's order, which is often a good one. */
static Strategy strategy_of(SolverOptions options, const Tuning *tuning) {
    const Strategy usual = {tuning->score_decay, MODES_ALTERNATE, tuning->period, -1, 0};
    const Strategy strategies[] = {
        usual,
        usual,
        {0.95, MODES_STABLE, 1000, 1, 0},
        {0.95, MODES_FOCUSED, 500, -1, UINT32_MAX},
        {0.85, MODES_ALTERNATE, 500, 1, UINT32_MAX},
        {0.99, MODES_STABLE, 2000, -1, UINT32_MAX},
        {0.95, MODES_FOCUSED, 1000, 1, UINT32_MAX},
    };
    Strategy strategy = strategies[options.configuration % COUNT_OF(strategies)];
    if (options.configuration >= COUNT_OF(strategies))
        strategy.shuffle = UINT32_MAX;
    if (options.seed && !strategy.shuffle)
        strategy.shuffle = tuning->seed_shuffle;
    return strategy;
}

Solver *solver_new(Pool *pool, const Defnf *defnf, SolverOptions options) {
    Pool *own = pool_new(pool);
    Solver *solver = POOL_NEW(own, Solver);
    solver->pool = own;
    solver->context = pool_context(own);
    solver->defnf = defnf;
    solver->options = options;
    solver->strategy = strategy_of(options, solver->context->tuning);
    solver->random.state = hash_step(options.seed, options.configuration);
    solver->watch_store.pool = pool_new(own);
    solver->components.pool = solver->dependents.pool = own;
    solver->first_learnt = NO_INDEX;
    vec_push(own, &solver->frames, (Frame){0});
    variables_reserve(solver, defnf->atoms.count + 1);
    assign(solver, variables_add(solver), REASON_DECISION);
    return solver;
}

void solver_free(Solver *solver) {
    if (solver)
        pool_free(solver->pool);
}

Verdict solver_solve(Solver *solver, const Literal *assumptions, size_t count, uint64_t budget) {
    const char *phase = solver->context->activity.phase;
    solver->context->activity.phase = "searching";
    assume_reset(solver, assumptions, count);
    if (solver->strategy.shuffle)
        order_shuffle(solver, solver->strategy.shuffle);
    solver->strategy.shuffle = 0;
    if (solver->options.random_phases)
        phases_randomise(solver);
    VEC_EACH (hint, &solver->hints)
        phases_set(solver, lit_of(solver, *hint));
    solver->hints.count = 0;
    Verdict verdict = search_run(solver, budget, false);
    solver->context->activity.phase = phase;
    return verdict;
}

Verdict solver_resume(Solver *solver, uint64_t budget) {
    return search_run(solver, budget, true);
}

void solver_limit_depth(Solver *solver, uint32_t decisions) {
    solver->most_depth = decisions;
}

bool solver_propagate(Solver *solver, const Literal *assumptions, size_t count) {
    assume_reset(solver, assumptions, count);
    return search_assumptions(solver);
}

const LiteralVec *solver_failed_assumptions(const Solver *solver) {
    return &solver->failed;
}

/* A cell that nothing constrains is not fixed; it takes the value nearest to zero from above, or else its highest. */
static int64_t total_value(const Solver *solver, Cell cell) {
    Interval bounds = cells_current_bounds(solver, cell);
    if (bounds.low == bounds.high || bounds.high < 0)
        return bounds.high;
    int64_t value = cells_interval_from(solver->defnf, cell, 0)->low;
    return value < 0 ? 0 : value;
}

static void total_choices(const Solver *solver, Pool *pool, Choices *choices) {
    choices->literals.count = choices->fixed.count = 0;
    for (Atom atom = 0; atom < solver->mapping.lits.count; atom++)
        if (defnf_kind(solver->defnf, atom) == ATOM_OPEN)
            vec_push(pool, &choices->literals, positive(atom) + is_false(solver, lit_of(solver, positive(atom))));
    for (Cell cell = 0; cell < solver->mapping.cell_count; cell++)
        vec_push(pool, &choices->fixed, (Equality){total_value(solver, cell), cell});
}

void solver_choices(Solver *solver, Pool *pool, Choices *choices) {
    if (solver->options.relevance)
        relevant_choices(solver, pool, choices);
    else
        total_choices(solver, pool, choices);
    assert(is_justifying(solver, choices));
    if (solver->products)
        products_check_range(solver, choices);
    rationals_complete(solver, pool, choices);
}

struct Justification *solver_justification(Solver *solver, Pool *pool) {
    Justification *justification = relevant_justification(solver, pool);
    rationals_complete(solver, pool, &justification->choices);
    return justification;
}

bool solver_is_justified(Solver *solver) {
    return !defnf_has_rationals(solver->defnf) && relevant_has_justification(solver);
}

static bool is_taken_up(const Solver *solver, Literal literal) {
    return atom_of(literal) < solver->mapping.lits.count;
}

Truth solver_value(const Solver *solver, Literal literal) {
    return TRUTH_UNKNOWN + (is_taken_up(solver, literal) ? solver->values[lit_of(solver, literal)] : 0);
}

Interval solver_cell_bounds(const Solver *solver, Cell cell) {
    return cells_current_bounds(solver, cell);
}

void solver_hint_phase(Solver *solver, Literal literal) {
    vec_push(solver->pool, &solver->hints, literal);
}

/* Keeps the `most` best in order; `most` is small. */
static size_t insert_by_activity(const Solver *solver, Literal *best, size_t count, size_t most, Literal literal) {
    Var var = var_of(lit_of(solver, literal));
    size_t at = count;
    while (at && order_precedes(solver, var, var_of(lit_of(solver, best[at - 1]))))
        at--;
    if (at == most)
        return count;
    count += count < most;
    memmove(best + at + 1, best + at, (count - 1 - at) * sizeof *best);
    best[at] = literal;
    return count;
}

size_t solver_branching_literals(Solver *solver, Literal *literals, size_t most) {
    size_t count = 0;
    for (Atom atom = 0; atom < solver->mapping.lits.count; atom++) {
        Lit lit = lit_of(solver, positive(atom));
        context_poll(solver->context);
        if (!defnf_is_open(solver->defnf, atom) || solver->values[lit] ||
            (solver->options.relevance && !relevant_has_atom(solver, atom)))
            continue;
        Literal preferred = positive(atom) + (phases_pick(solver, var_of(lit), 0) != lit);
        count = insert_by_activity(solver, literals, count, most, preferred);
    }
    return count;
}

void solver_set_exchange(Solver *solver, Exchange exchange) {
    solver->exchange = exchange;
}

SolverStatistics solver_statistics(const Solver *solver) {
    return solver->statistics;
}

void add_solver_work(SolverStatistics *total, SolverStatistics before, SolverStatistics now) {
    total->decisions += now.decisions - before.decisions;
    total->conflicts += now.conflicts - before.conflicts;
    total->propagations += now.propagations - before.propagations;
    total->restarts += now.restarts - before.restarts;
    total->unchecked_decisions += now.unchecked_decisions - before.unchecked_decisions;
}
