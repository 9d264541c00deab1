/* Three complete searches take turns, and share their bounds. */
#include "inference/optimise/branch.h"
#include "inference/optimise/cores.h"
#include "inference/optimise/descent.h"

enum { HEAD_START = 20000, FAVOUR = 4 };

typedef enum Method { METHOD_DESCENT, METHOD_CORES, METHOD_TREE, METHOD_COUNT } Method;

typedef struct Searches {
    Descent descent;
    Cores *cores;
    Tree *tree;
    uint64_t charged[METHOD_COUNT];
} Searches;

Literal cost_at_most(Defnf *defnf, const Cost *cost, int64_t value) {
    LinearTerm *terms = pool_block(defnf->pool, cost->term_count + 2, sizeof *terms);
    for (size_t i = 0; i < cost->term_count; i++)
        terms[i + 2] = cost->terms[i];
    terms[0] = (LinearTerm){cost->constant, NO_CELL, LITERAL_TRUE};
    terms[1] = (LinearTerm){-1, NO_CELL, LITERAL_TRUE};
    Literal above = defnf_linear(defnf, terms, cost->term_count + 2, value);
    pool_release(defnf->pool, terms);
    return negate(above);
}

static __int128_t least_conceivable(const Defnf *defnf, const Cost *cost) {
    __int128_t sum = cost->constant;
    for (size_t i = 0; i < cost->term_count; i++) {
        LinearTerm term = cost->terms[i];
        __int128_t least = term.coefficient;
        if (term.cell != NO_CELL) {
            size_t count;
            const Interval *intervals = defnf_intervals(defnf, term.cell, &count);
            least *= term.coefficient > 0 ? intervals->low : intervals[count - 1].high;
        }
        sum += least < 0 || term.guard == LITERAL_TRUE ? least : 0;
    }
    return sum;
}

/* Alone, the search with the best lower bound gets most of the time. In a portfolio, the other workers each favour
 * one search throughout. */
static Method favourite(const Searches *searches, unsigned configuration) {
    if (configuration)
        return (Method)((configuration + METHOD_COUNT - 1) % METHOD_COUNT);
    if (searches->tree && (!searches->cores || tree_lower_bound(searches->tree) >= cores_lower_bound(searches->cores)))
        return METHOD_TREE;
    return searches->cores ? METHOD_CORES : METHOD_DESCENT;
}

static void take_turn(Searches *searches, Progress *progress) {
    Method method = METHOD_DESCENT;
    if (searches->cores && searches->charged[METHOD_CORES] < searches->charged[method])
        method = METHOD_CORES;
    if (searches->tree && searches->charged[METHOD_TREE] < searches->charged[method])
        method = METHOD_TREE;
    uint64_t before = progress->work;
    if (method == METHOD_DESCENT)
        descent_step(&searches->descent, progress);
    else if (method == METHOD_CORES)
        cores_step(searches->cores);
    else
        tree_step(searches->tree);
    bool favoured = method == favourite(searches, progress->optimisation->solver.configuration);
    searches->charged[method] += (progress->work - before) * (favoured ? 1 : FAVOUR);
}

Optimum optimise(Pool *pool, const Defnf *defnf, const Optimisation *optimisation) {
    Progress progress = {pool_new(pool), defnf, optimisation, .bounds = {INT64_MIN, NO_VALUE}};
    Searches searches = {.descent.random = {hash_step(optimisation->solver.seed, optimisation->solver.configuration)}};
    __int128_t least = least_conceivable(defnf, &optimisation->cost);
    raise_lower_bound(&progress, least < NO_VALUE ? least : NO_VALUE - 1);
    /* An easy problem ends here, with one solver. */
    uint64_t head_start = optimisation->solver.configuration ? 0 : HEAD_START;
    while (!is_finished(&progress) && (progress.bounds.high == NO_VALUE || progress.work < head_start))
        descent_step(&searches.descent, &progress);
    if (!is_finished(&progress)) {
        searches.cores = cores_new(&progress);
        searches.tree = tree_new(&progress);
    }
    while (!is_finished(&progress))
        take_turn(&searches, &progress);
    if (!progress.unbounded && progress.has_model && progress.bounds.high == NO_VALUE)
        fail_overflow(&progress);
    pool_free(progress.pool);
    if (progress.unbounded)
        return (Optimum){OPTIMUM_UNBOUNDED, 0};
    return (Optimum){progress.bounds.high == NO_VALUE ? OPTIMUM_NO_MODEL : OPTIMUM_FOUND, progress.bounds.high};
}
