#include "defnf/edge.h"
#include "engine/optimise/searches.h"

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
        if (is_endless(defnf, term.cell, term.coefficient < 0))
            return INT64_MIN;
        if (term.cell != NO_CELL) {
            size_t count;
            const Interval *intervals = defnf_intervals(defnf, term.cell, &count);
            least *= term.coefficient > 0 ? intervals->low : intervals[count - 1].high;
        }
        sum += least < 0 || term.guard == LITERAL_TRUE ? least : 0;
    }
    return sum;
}

static bool is_count(const Cost *cost) {
    for (const LinearTerm *term = cost->terms; term != cost->terms + cost->term_count; term++)
        if (term->cell != NO_CELL || (term->coefficient != 1 && term->coefficient != -1))
            return false;
    return true;
}

struct Optimiser {
    Progress progress;
    Searches searches;
};

Optimiser *optimiser_new(Pool *pool, const Defnf *defnf, const Optimisation *optimisation) {
    Optimiser *optimiser = POOL_NEW(pool, Optimiser);
    optimiser->progress = (Progress){pool, defnf, optimisation, .bounds = {INT64_MIN, NO_VALUE}};
    optimiser->progress.is_count = is_count(&optimisation->cost);
    for (Atom atom = 0; atom < defnf->atoms.count; atom++)
        if (defnf_kind(defnf, atom) == ATOM_AND || defnf_kind(defnf, atom) == ATOM_OR)
            optimiser->progress.rule_size += defnf_size(defnf, atom);
    optimiser->searches.descent.random.state = hash_step(optimisation->solver.seed, optimisation->solver.configuration);
    __int128_t least = least_conceivable(defnf, &optimisation->cost);
    raise_lower_bound(&optimiser->progress, least < NO_VALUE ? least : NO_VALUE - 1);
    return optimiser;
}

bool optimiser_step(Optimiser *optimiser, Optimum *optimum) {
    Progress *progress = &optimiser->progress;
    share_bounds(progress);
    if (!is_finished(progress))
        searches_step(&optimiser->searches, progress);
    if (!is_finished(progress))
        return false;
    if (progress->unbounded)
        *optimum = (Optimum){OPTIMUM_UNBOUNDED, 0};
    else if (progress->bounds.high != NO_VALUE)
        *optimum = (Optimum){OPTIMUM_FOUND, progress->bounds.high};
    else if (!progress->has_model)
        *optimum = (Optimum){OPTIMUM_NO_MODEL, NO_VALUE};
    else
        fail_overflow(progress);
    return true;
}

Optimum optimise(Pool *pool, const Defnf *defnf, const Optimisation *optimisation) {
    Pool *scratch = pool_new(pool);
    Optimum optimum;
    for (Optimiser *optimiser = optimiser_new(scratch, defnf, optimisation); !optimiser_step(optimiser, &optimum);)
        continue;
    pool_free(scratch);
    return optimum;
}
