#include "engine/optimise/branch.h"

#include "solver/objective.h"

enum { ROOT_TICKS_PER_LITERAL = 300, ROOT_TICKS_PER_OPERAND = 20, LEAST_GRACE = 150000, WEAK_SHARE = 3 };

struct Tree {
    Progress *progress;
    Prover prover;
    int64_t proven;
    __int128_t plain_bound; /* what propagation alone gives */
    uint64_t first_effort;  /* when the first bound came */
    bool paused;
};

static __int128_t propagated_bound(const Solver *solver, const Cost *cost) {
    __int128_t sum = cost->constant;
    for (const LinearTerm *term = cost->terms; term != cost->terms + cost->term_count; term++) {
        Interval values = term->cell == NO_CELL ? (Interval){1, 1} : solver_cell_bounds(solver, term->cell);
        __int128_t least = (__int128_t)term->coefficient * (term->coefficient > 0 ? values.low : values.high);
        Truth guard = solver_value(solver, term->guard);
        sum += guard == TRUTH_TRUE || (guard == TRUTH_UNKNOWN && least < 0) ? least : 0;
    }
    return sum < INT64_MIN ? INT64_MIN : sum < INT64_MAX ? sum : INT64_MAX;
}

Tree *tree_new(Progress *progress) {
    const Cost *cost = &progress->optimisation->cost;
    Prover prover = {0};
    start_prover(progress, &prover);
    if (!solver_propagate(prover.solver, NULL, 0) ||
        !solver_set_objective(prover.solver, cost->terms, cost->term_count)) {
        pool_free(prover.pool);
        return NULL;
    }
    Tree *tree = POOL_NEW(prover.pool, Tree);
    *tree = (Tree){progress, prover, .proven = INT64_MIN, .plain_bound = propagated_bound(prover.solver, cost)};
    return tree;
}

int64_t tree_lower_bound(const Tree *tree) {
    return tree->proven;
}

/* A relaxation that is still unsolved after many passes over the theory is too large to rely on. */
bool tree_is_promising(const Tree *tree) {
    uint64_t rules = tree->progress->rule_size, rest = theory_size(tree->progress->defnf) - rules;
    return tree->proven == INT64_MIN &&
           tree->prover.effort < ROOT_TICKS_PER_LITERAL * rest + ROOT_TICKS_PER_OPERAND * rules;
}

/* It first gets as long again as its first bound took, which is enough to follow an integral solution. */
bool tree_is_weak(const Tree *tree) {
    int64_t high = tree->progress->bounds.high;
    return tree->proven != INT64_MIN && high != NO_VALUE &&
           tree->prover.effort > 2 * tree->first_effort + LEAST_GRACE &&
           WEAK_SHARE * (tree->proven - tree->plain_bound) < high - tree->plain_bound;
}

static void note_bound(Tree *tree) {
    Progress *progress = tree->progress;
    __int128_t bound = solver_objective_bound(tree->prover.solver) + progress->optimisation->cost.constant;
    if (bound > tree->proven && (bound < NO_VALUE || progress->bounds.high != NO_VALUE)) {
        if (tree->proven == INT64_MIN)
            tree->first_effort = tree->prover.effort;
        tree->proven = bound < progress->bounds.high ? (int64_t)bound : progress->bounds.high;
        raise_lower_bound(progress, bound);
    }
}

/* The relaxation has let a model through that is no better, so the solver needs the bound as a constraint. */
static void exclude_best(Tree *tree) {
    Progress *progress = tree->progress;
    if (progress->bounds.high == NO_VALUE)
        solver_set_exchange(tree->prover.solver, (Exchange){0});
    demand_below_best(progress, &tree->prover, &progress->optimisation->cost);
}

void tree_step(Tree *tree) {
    Progress *progress = tree->progress;
    Solver *solver = tree->prover.solver;
    uint64_t budget = pool_context(progress->pool)->tuning->tree_conflicts;
    int64_t high = progress->bounds.high;
    if (high != NO_VALUE)
        solver_cut_off(solver, (__int128_t)high - 1 - progress->optimisation->cost.constant);
    tree->paused &= !take_up_symmetries(progress, &tree->prover);
    Verdict verdict = tree->paused ? solver_resume(solver, budget) : solver_solve(solver, NULL, 0, budget);
    note_verdict(progress, &tree->prover, verdict);
    tree->paused = verdict == VERDICT_UNKNOWN;
    if (verdict == VERDICT_SAT && progress->bounds.high == high)
        exclude_best(tree);
    note_bound(tree);
}
