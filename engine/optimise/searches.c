#include "engine/optimise/searches.h"

enum { CLEAR_LEAD = 3 };

/* The tree's bound rises only as whole branches close, so cores must have two thirds of its gap to take its place;
 * unless the cost is a plain count, where they are at their best. */
static bool favours_tree(const Searches *searches, const Progress *progress) {
    const Tree *tree = searches->tree;
    if (!tree || tree_is_weak(tree))
        return false;
    if (tree_lower_bound(tree) == INT64_MIN)
        return tree_is_promising(tree);
    __int128_t high = progress->bounds.high;
    return !searches->cores || (progress->is_count ? 2 : 3) * (high - cores_lower_bound(searches->cores)) >
                                   2 * (high - tree_lower_bound(tree));
}

/* Alone, the search that is nearest to a proof gets most of the time. In a portfolio, the other workers each favour one
 * search throughout. */
static Method favourite(const Searches *searches, const Progress *progress) {
    static const Method methods[] = {METHOD_TREE, METHOD_DESCENT, METHOD_CORES};
    unsigned configuration = progress->optimisation->solver.configuration;
    if (configuration)
        return methods[configuration % COUNT_OF(methods)];
    return favours_tree(searches, progress) ? METHOD_TREE : searches->cores ? METHOD_CORES : METHOD_DESCENT;
}

static bool is_tree_outdone(const Searches *searches, const Progress *progress) {
    const Tree *tree = searches->tree;
    __int128_t high = progress->bounds.high;
    return tree && (tree_is_weak(tree) ||
                    (searches->cores && tree_lower_bound(tree) != INT64_MIN &&
                     CLEAR_LEAD * (high - cores_lower_bound(searches->cores)) < high - tree_lower_bound(tree)));
}

static uint64_t handicap(const Searches *searches, const Progress *progress, Method method) {
    const Tuning *tuning = pool_context(progress->pool)->tuning;
    if (method == favourite(searches, progress))
        return 1;
    return method == METHOD_TREE && is_tree_outdone(searches, progress) ? tuning->tree_disfavour
                                                                        : tuning->optimise_favour;
}

/* Laws against symmetry help a proof but hide most good models, so descent does without while cores can prove. */
static void run_descent(Searches *searches, Progress *progress) {
    if (searches->is_unfit[METHOD_CORES] && searches->descent.prover.pool)
        take_up_symmetries(progress, &searches->descent.prover);
    descent_step(&searches->descent, progress);
}

static void run_tree(Searches *searches, Progress *progress) {
    if (!searches->tree)
        searches->tree = tree_new(progress);
    if (searches->tree)
        tree_step(searches->tree);
    searches->is_unfit[METHOD_TREE] = !searches->tree;
}

static void run_cores(Searches *searches, Progress *progress) {
    if (!searches->cores)
        searches->cores = cores_new(progress);
    if (searches->cores)
        cores_step(searches->cores);
    searches->is_unfit[METHOD_CORES] = !searches->cores;
}

/* Cores need a model to start from, and earn no turns while they wait for one. */
static void take_turn(Searches *searches, Progress *progress) {
    bool has_value = progress->bounds.high != NO_VALUE;
    Method method = METHOD_DESCENT;
    for (Method other = METHOD_TREE; other < (has_value ? METHOD_COUNT : METHOD_CORES); other++)
        if (!searches->is_unfit[other] && searches->charged[other] < searches->charged[method])
            method = other;
    uint64_t before = progress->work;
    (method == METHOD_DESCENT ? run_descent : method == METHOD_TREE ? run_tree : run_cores)(searches, progress);
    searches->charged[method] += (progress->work - before) * handicap(searches, progress, method);
    if (!has_value)
        searches->charged[METHOD_CORES] = searches->charged[METHOD_DESCENT];
}

/* The tree goes first, since it ends many problems at its root. Any turn of another search costs a pass or two over the
 * theory, so they are charged for that beforehand. Cores are not where they are likely to be quicker: on a plain count,
 * and on a long sum, where a pivot is dear. */
static void start_turns(Searches *searches, const Progress *progress) {
    const Tuning *tuning = pool_context(progress->pool)->tuning;
    uint64_t charge = (tuning->descent_head_start + 2 * theory_size(progress->defnf)) * tuning->optimise_favour;
    searches->takes_turns = true;
    searches->charged[METHOD_DESCENT] = charge;
    searches->charged[METHOD_CORES] =
        progress->is_count || progress->optimisation->cost.term_count > MANY_TERMS ? 0 : charge;
}

/* An easy problem ends within the head start, with one solver. */
void searches_step(Searches *searches, Progress *progress) {
    const Tuning *tuning = pool_context(progress->pool)->tuning;
    if (searches->takes_turns) {
        take_turn(searches, progress);
    } else if (progress->work < tuning->descent_head_start + (uint64_t)tuning->descent_passes * progress->rule_size &&
               !progress->optimisation->solver.configuration) {
        descent_step(&searches->descent, progress);
    } else {
        start_turns(searches, progress);
    }
}
