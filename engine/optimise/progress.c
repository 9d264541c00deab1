#include "engine/optimise/progress.h"

#include "defnf/edge.h"
#include "engine/rays.h"
#include "solver/objective.h"

enum { WORK_OF_CONFLICT = 30, WORK_OF_CALL = 10, TICKS_PER_WORK = 4 };

#define FAR ((int64_t)1 << 32)

void share_bounds(Progress *progress) {
    if (progress->optimisation->share_bounds && !progress->unbounded)
        progress->optimisation->share_bounds(progress->optimisation->data, &progress->bounds);
}

void raise_lower_bound(Progress *progress, __int128_t low) {
    if (low > progress->bounds.low) {
        progress->bounds.low = low < progress->bounds.high ? (int64_t)low : progress->bounds.high;
        if (progress->optimisation->on_bound)
            progress->optimisation->on_bound(progress->optimisation->data, progress->bounds.low);
    }
    share_bounds(progress);
}

/* Starts from the best model, or else from the cheap side of each guard. */
static void hint_phases(const Progress *progress, Solver *solver) {
    const Cost *cost = &progress->optimisation->cost;
    for (size_t i = 0; i < cost->term_count; i++)
        if (cost->terms[i].cell == NO_CELL && atom_of(cost->terms[i].guard) != TRUE_ATOM)
            solver_hint_phase(solver, cost->terms[i].guard ^ (cost->terms[i].coefficient > 0));
    VEC_EACH (literal, &progress->best.literals)
        solver_hint_phase(solver, *literal);
}

void start_prover(Progress *progress, Prover *prover) {
    pool_free(prover->pool);
    *prover = (Prover){.pool = pool_new(progress->pool)};
    prover->defnf = defnf_copy(prover->pool, progress->defnf);
    prover->solver = solver_new(prover->pool, prover->defnf, progress->optimisation->solver);
    solver_forgo_relaxation(prover->solver);
    if (progress->optimisation->join_exchange)
        solver_set_exchange(prover->solver,
                            progress->optimisation->join_exchange(progress->optimisation->data, prover->pool));
    if (solver_propagate(prover->solver, NULL, 0))
        hint_phases(progress, prover->solver);
}

void demand_below_best(const Progress *progress, Prover *prover, const Cost *cost) {
    Literal better = cost_at_most(prover->defnf, cost, progress->bounds.high - 1);
    defnf_add_clause(prover->defnf, &better, 1);
}

void count_work(Progress *progress, Prover *prover) {
    SolverStatistics now = solver_statistics(prover->solver), before = prover->counted;
    SolverStatistics *total = progress->optimisation->statistics;
    prover->counted = now;
    uint64_t ticks = solver_effort(prover->solver) - prover->effort;
    prover->effort += ticks;
    progress->work += ticks / TICKS_PER_WORK + WORK_OF_CONFLICT * (now.conflicts - before.conflicts) + WORK_OF_CALL;
    if (total)
        add_solver_work(total, before, now);
}

static bool holds(const Solver *solver, Literal guard) {
    return guard == LITERAL_TRUE || (guard != LITERAL_FALSE && solver_value(solver, guard) == TRUTH_TRUE);
}

/* A descent that takes an endless cell far out may have no end. That is asked once; without an answer in time, the
 * descent goes on to the edge, which is an error too. */
static bool runs_to_infinity(Progress *progress) {
    enum { RAY_CONFLICTS = 10000 };
    bool is_far = false;
    VEC_EACH (fixed, &progress->best.fixed)
        is_far |= has_endless_side(progress->defnf, fixed->cell) && (fixed->value >= FAR || fixed->value <= -FAR);
    if (!is_far || progress->has_sought_ray)
        return false;
    progress->has_sought_ray = true;
    const Cost *cost = &progress->optimisation->cost;
    return cost_has_ray(progress->pool, progress->defnf, cost->terms, cost->term_count, RAY_CONFLICTS);
}

static void record_savings(Progress *progress, const Solver *solver) {
    const Cost *cost = &progress->optimisation->cost;
    progress->savings.count = 0;
    for (size_t i = 0; i < cost->term_count; i++) {
        Literal cheap = cost->terms[i].guard ^ (cost->terms[i].coefficient > 0);
        if (cost->terms[i].cell == NO_CELL && atom_of(cheap) != TRUE_ATOM && holds(solver, cheap))
            vec_push(progress->pool, &progress->savings, cheap);
    }
}

static void record_model(Progress *progress, Solver *solver) {
    const Optimisation *optimisation = progress->optimisation;
    const Cost *cost = &optimisation->cost;
    __int128_t value = cost->constant;
    for (size_t i = 0; i < cost->term_count; i++) {
        LinearTerm term = cost->terms[i];
        if (holds(solver, term.guard))
            value +=
                (__int128_t)term.coefficient * (term.cell == NO_CELL ? 1 : solver_cell_bounds(solver, term.cell).low);
    }
    progress->has_model = true;
    if (value >= progress->bounds.high)
        return;
    solver_choices(solver, progress->pool, &progress->best);
    record_savings(progress, solver);
    progress->unbounded = runs_to_infinity(progress);
    if (progress->unbounded)
        return;
    if (value <= INT64_MIN)
        fail_overflow(progress);
    progress->bounds.high = (int64_t)value;
    if (optimisation->on_model)
        optimisation->on_model(optimisation->data, (int64_t)value, &progress->best);
}

void note_verdict(Progress *progress, Prover *prover, Verdict verdict) {
    count_work(progress, prover);
    if (verdict == VERDICT_SAT)
        record_model(progress, prover->solver);
    if (verdict == VERDICT_UNSAT && !solver_failed_assumptions(prover->solver)->count)
        progress->bounds.low = progress->bounds.high;
    share_bounds(progress);
}

bool take_up_symmetries(Progress *progress, Prover *prover) {
    enum { WORK_WITH_CONFLICT = 200 };
    SymmetrySource source = progress->optimisation->symmetries;
    uint64_t delay = (uint64_t)WORK_WITH_CONFLICT * pool_context(progress->pool)->tuning->symmetry_delay;
    if (source.find && !progress->has_sought_symmetries && progress->work >= delay) {
        progress->has_sought_symmetries = true;
        progress->symmetries = source.find(source.data);
    }
    if (!progress->symmetries || prover->breaks_symmetries)
        return false;
    break_symmetries(prover->defnf, progress->symmetries);
    return prover->breaks_symmetries = true;
}

Verdict prove(Progress *progress, Prover *prover, const Literal *assumptions, size_t count, uint64_t budget) {
    Verdict verdict = solver_solve(prover->solver, assumptions, count, budget);
    progress->work += count;
    note_verdict(progress, prover, verdict);
    return verdict;
}

void fail_overflow(const Progress *progress) {
    const Optimisation *optimisation = progress->optimisation;
    context_error(pool_context(progress->pool), optimisation->span,
                  "integer overflow: the optimum of '%s' does not fit 64 bits",
                  optimisation->name ? optimisation->name : "the term");
}
