/* The questions that need root clauses of their own, and so a fork of the grounding: models, and a projected count. */
#include "grounder/fork.h"
#include "inference/consult/state.h"
#include "inference/counting.h"

struct ForkedSearch {
    Pool *pool;
    Models *models;
    Groundwork *lender; /* NULL if it has a grounding of its own */
};

/* The grounded problem as the caller sees it, for a fork that has the assumptions as conjuncts. */
static Problem forked_problem(const Consultation *consultation, const Settings *settings) {
    Problem problem = consultation->grounded;
    problem.output = consultation->problem.output;
    problem.settings = *settings;
    problem.is_trial = consultation->assumptions.count;
    return problem;
}

/* Types that were shrunk keep only what the output vocabulary can see. */
static bool reaches(const Consultation *consultation, const NamedTerm *term) {
    const Structure *structure = consultation->problem.structure;
    return vocabulary_includes(structure->vocabulary, term->vocabulary) &&
           consultation->grounded.structure == structure;
}

ForkedSearch *consultation_search(Consultation *consultation, Pool *pool, const Settings *settings, const Goal *goal) {
    const NamedTerm *term = goal ? goal->term : NULL;
    ForkedSearch *forked = POOL_NEW(pool, ForkedSearch);
    pool = forked->pool = pool_new(pool);
    if (term && !reaches(consultation, term)) {
        Problem problem = consultation_problem(consultation, pool);
        problem.settings = *settings;
        forked->models = models_new(pool, &problem, goal);
        return forked;
    }
    Groundwork *work = begin_work_on(consultation, NULL, term ? term->term : NULL);
    Problem problem = forked_problem(consultation, settings);
    enter_phase(pool_context(pool), problem.statistics, PHASE_GROUNDING);
    Grounding *fork = grounding_fork(pool, work->grounding, &work->assumptions, term, problem.output);
    end_work(consultation);
    forked->models = models_of_grounding(pool, &problem, fork, goal);
    forked->lender = work;
    work->holders++;
    return forked;
}

Models *forked_models(const ForkedSearch *forked) {
    return forked->models;
}

void forked_end(ForkedSearch *forked) {
    pool_free(forked->pool);
    let_go_of(forked->lender);
}

Count *consultation_count(Consultation *consultation, Pool *pool) {
    Groundwork *work = begin_work(consultation);
    Problem problem = forked_problem(consultation, &consultation->grounded.settings);
    Count *count =
        problem.output
            ? grounding_count(pool, &problem,
                              grounding_fork(pool, work->grounding, &work->assumptions, NULL, problem.output),
                              &(LiteralVec){0})
            : grounding_count(pool, &problem, work->grounding, &work->assumptions);
    end_work(consultation);
    return count;
}
