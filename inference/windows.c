#include "inference/windows.h"

#include "defnf/quantities.h"
#include "engine/parallel/parallel.h"

static void reground(WindowSearch *windows, void (*step)(Grounding *grounding)) {
    pool_free(windows->search_pool);
    windows->search_pool = NULL;
    ground_again(windows->problem, windows->grounding, step);
}

/* A window that is too narrow can be far harder than the theory, as pigeons are with too few holes. So its search may
 * cost about what grounding it did. */
uint64_t window_conflict_budget(const Grounding *grounding) {
    const Tuning *tuning = pool_context(grounding_defnf(grounding)->pool)->tuning;
    if (grounding_beyond(grounding) == LITERAL_FALSE)
        return NO_BUDGET;
    return tuning->window_conflicts + (uint64_t)(grounding_size(grounding) / tuning->window_literals);
}

static void take_choices(WindowSearch *windows) {
    Choices *choices = &windows->choices;
    solver_choices(windows->search.solver, windows->pool, choices);
    size_t kept = 0;
    VEC_EACH (literal, &choices->literals)
        if (*literal != negate(grounding_beyond(windows->grounding)))
            choices->literals.items[kept++] = *literal;
    choices->literals.count = kept;
}

static Verdict search_on_workers(WindowSearch *windows) {
    const Problem *problem = windows->problem;
    Pool *scratch = pool_new(windows->pool);
    const Choices *found = parallel_next_model(parallel_models(scratch, grounding_defnf(windows->grounding), NULL, NULL,
                                                               &problem->settings, problem->statistics));
    if (found)
        choices_copy(windows->pool, &windows->choices, found);
    pool_free(scratch);
    return found ? VERDICT_SAT : VERDICT_UNSAT;
}

/* While what is cut off is free, the window loses no model, so its optimum bounds that of the theory. Leaves only the
 * models that reach it. False if there is none. */
static bool keep_best_models(WindowSearch *windows) {
    Goal unseen = *windows->goal;
    unseen.standing = NULL;
    windows->bound = (Best){.pool = windows->pool};
    find_optimum(&windows->bound, windows->grounding, windows->problem, &unseen);
    defnf_add_clause(grounding_defnf(windows->grounding), &windows->bound.is_best, 1);
    return windows->bound.exists;
}

/* VERDICT_UNSAT if no wider window has a model either, and VERDICT_UNKNOWN if one may. */
static Verdict search_window(WindowSearch *windows) {
    const Problem *problem = windows->problem;
    Literal within = negate(grounding_beyond(windows->grounding));
    if (windows->goal->term && !windows->given && !keep_best_models(windows))
        return VERDICT_UNSAT;
    if (within == LITERAL_TRUE && is_parallel(&problem->settings) && !problem->settings.why)
        return search_on_workers(windows);
    if (!windows->search_pool) {
        windows->search_pool = pool_new(windows->pool);
        windows->search = search_new(windows->search_pool, grounding_defnf(windows->grounding), &problem->settings,
                                     problem->statistics);
    }
    LiteralVec assumptions = {&within, within != LITERAL_TRUE, 0};
    Verdict verdict = search_solve_within(&windows->search, &assumptions, window_conflict_budget(windows->grounding));
    if (verdict == VERDICT_SAT)
        take_choices(windows);
    return verdict == VERDICT_UNSAT && solver_failed_assumptions(windows->search.solver)->count ? VERDICT_UNKNOWN
                                                                                                : verdict;
}

const Choices *window_next_model(WindowSearch *windows) {
    if (windows->given)
        grounding_exclude(windows->grounding, &windows->choices);
    if (windows->goal->goes_on || (windows->given >= pool_context(windows->pool)->tuning->window_models &&
                                   grounding_is_affordable(windows->grounding)))
        reground(windows, grounding_finish);
    while (grounding_is_window(windows->grounding)) {
        Verdict verdict = search_window(windows);
        windows->given += verdict == VERDICT_SAT;
        if (verdict == VERDICT_SAT)
            return &windows->choices;
        if (verdict == VERDICT_UNSAT && !windows->given)
            return NULL;
        /* Beside blocking clauses, a wider window would bound nothing. */
        bool is_last = verdict == VERDICT_UNSAT || (windows->goal->term && windows->given);
        reground(windows, is_last ? grounding_finish : grounding_widen);
    }
    return NULL;
}

static void copy_optima(Pool *pool, Scoreboard *to, const Scoreboard *from) {
    to->values.count = 0;
    vec_append(pool, &to->values, from->values.items, from->values.count);
    to->proven = from->proven;
}

void window_report_optimum(const WindowSearch *windows, Best *best) {
    copy_optima(best->pool, &best->standing, &windows->bound.standing);
    if (windows->goal->standing)
        copy_optima(windows->goal->standing->pool, windows->goal->standing, &windows->bound.standing);
    best->rank = 1;
}

bool window_is_matched(const WindowSearch *windows, const Best *best) {
    const ValueVec *given = &windows->bound.standing.values;
    return !windows->given || !row_compare(given->items, best->standing.values.items, (uint32_t)given->count);
}
