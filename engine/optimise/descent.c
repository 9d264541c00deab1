#include "engine/optimise/descent.h"

#include "engine/optimise/ladders.h"

enum { LEAST_FREED = 4, STALE_FACTOR = 2, STALE_SLACK = 500 };

static Literal bound_literal(Descent *descent, const Progress *progress, int64_t value) {
    if (!descent->cost.terms)
        descent->cost = cost_with_ladders(&descent->prover, &progress->optimisation->cost);
    descent->stale_terms += descent->cost.term_count;
    return cost_at_most(descent->prover.defnf, &descent->cost, value);
}

/* A fresh solver is better than one that spends most of its time on old bounds. */
static bool is_clogged(const Descent *descent, const Progress *progress) {
    size_t size = theory_size(progress->defnf);
    return descent->stale_terms > STALE_FACTOR * (size + progress->optimisation->cost.term_count) + STALE_SLACK;
}

static void exclude_best(Descent *descent, Progress *progress) {
    if (!descent->prover.pool || is_clogged(descent, progress)) {
        start_prover(progress, &descent->prover);
        descent->stale_terms = 0;
        descent->cost = (Cost){0};
    }
    descent->excluded = progress->bounds.high;
    if (descent->excluded == NO_VALUE && !progress->has_model)
        return;
    /* Without a value to beat, others could not tell that the models which this excludes exist. */
    if (descent->excluded == NO_VALUE)
        solver_set_exchange(descent->prover.solver, (Exchange){0});
    Literal better = bound_literal(descent, progress, descent->excluded - 1);
    defnf_add_clause(descent->prover.defnf, &better, 1);
}

/* Frees more after a refutation, and less after running out of budget. */
static void search_near(Descent *descent, Progress *progress) {
    uint32_t count = (uint32_t)progress->savings.count, freed = LEAST_FREED + descent->freed;
    descent->kept.count = 0;
    VEC_EACH (saving, &progress->savings)
        if (random_below(&descent->random, count) >= freed)
            vec_push(progress->pool, &descent->kept, *saving);
    Verdict verdict = prove(progress, &descent->prover, descent->kept.items, descent->kept.count,
                            pool_context(progress->pool)->tuning->neighbourhood_conflicts);
    if (verdict == VERDICT_UNSAT && freed < count)
        descent->freed += 1 + descent->freed / 8;
    if (verdict == VERDICT_UNKNOWN)
        descent->freed -= (descent->freed + 3) / 4;
}

/* A conflict among wide cells can cost thousands of propagations, so there the first turns are short. */
static uint64_t next_budget(Descent *descent, const Progress *progress) {
    uint64_t most = pool_context(progress->pool)->tuning->descent_conflicts;
    descent->budget = progress->defnf->terms.count && 2 * descent->budget + 1 < most ? 2 * descent->budget + 1 : most;
    return descent->budget;
}

static void search_below(Descent *descent, Progress *progress) {
    uint64_t budget = next_budget(descent, progress);
    Interval bounds = progress->bounds;
    uint64_t half = ((uint64_t)bounds.high - (uint64_t)bounds.low) / 2;
    uint64_t step = descent->step < half ? descent->step : half;
    if (step <= 1 || bounds.high == NO_VALUE) {
        descent->step = prove(progress, &descent->prover, NULL, 0, budget) == VERDICT_SAT ? 2 : 1;
        return;
    }
    int64_t target = bounds.high - (int64_t)step;
    Literal goal = bound_literal(descent, progress, target);
    Verdict verdict = prove(progress, &descent->prover, &goal, 1, budget);
    if (verdict == VERDICT_UNSAT)
        raise_lower_bound(progress, (__int128_t)target + 1);
    descent->step = verdict == VERDICT_UNKNOWN ? step / 4 : 2 * step;
}

void descent_step(Descent *descent, Progress *progress) {
    int64_t high = progress->bounds.high;
    if (!descent->prover.pool || descent->excluded != high || (high == NO_VALUE && progress->has_model))
        exclude_best(descent, progress);
    uint64_t before = progress->work;
    bool near = descent->lead > 0 && progress->savings.count > LEAST_FREED;
    (near ? search_near : search_below)(descent, progress);
    if (progress->bounds.high == high)
        descent->lead += (near ? -1 : 1) * (int64_t)(progress->work - before);
}
