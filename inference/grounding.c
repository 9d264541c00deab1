#include "inference/grounding.h"

typedef struct Job {
    Pool *pool; /* the grounding's */
    const Problem *problem;
    GroundRequest request;
    Grounding *grounding;
    void (*step)(Grounding *grounding);
} Job;

static void run_grounder(void *data) {
    Job *job = data;
    job->grounding = ground(job->pool, job->problem->base, &job->request);
}

static void add_costs(Statistics *statistics, const Profile *profile) {
    for (size_t at = 0; profile && at < profile->costs.count; at++) {
        GroundCost cost = profile->costs.items[at];
        vec_push(statistics->pool, &statistics->costs,
                 (SentenceCost){cost.span, cost.seconds, cost.atoms, cost.literals, cost.unbuilt});
    }
}

/* With the sign -1, it takes them back. */
static void add_sizes(Statistics *statistics, const Grounding *grounding, int sign) {
    const Defnf *defnf = grounding_defnf(grounding);
    uint64_t factor = (uint64_t)sign;
    statistics->atoms += factor * (defnf->atoms.count - 1);
    statistics->cells += factor * defnf->cells.count;
    statistics->clauses += factor * defnf_clause_count(defnf);
    statistics->literals +=
        factor * (defnf->clause_literals.count + defnf->bodies.count + defnf->terms.count + defnf->grid_entries.count);
    statistics->unbuilt += sign * grounding_unbuilt(grounding);
}

static void record_grounding(void *data) {
    Job *job = data;
    Statistics *statistics = job->problem->statistics;
    if (!job->grounding)
        pool_free(job->pool); /* which completes the profile */
    if (statistics)
        add_costs(statistics, job->request.profile);
    if (statistics && job->grounding)
        add_sizes(statistics, job->grounding, 1);
}

/* The cubes of a checkpoint divide one whole grounding. */
static bool is_eager(const Settings *settings) {
    return settings->checkpoint || settings->grounding == GROUNDING_EAGER;
}

static Grounding *ground_under(Pool *pool, const Problem *problem, const NamedTerm *objective, Laziness laziness) {
    Problem assembled = problem_assemble(pool, problem);
    problem = &assembled;
    const Settings *settings = &problem->settings;
    Job job = {.pool = pool_new(pool), .problem = problem};
    /* A checkpoint keeps all its work only on the same grounding, which therefore must not depend on the threads. */
    unsigned threads = problem->settings.checkpoint ? 1 : problem->settings.threads;
    job.request = (GroundRequest){.theory = problem->theory,
                                  .structure = problem->structure,
                                  .objective = objective,
                                  .output = problem->output,
                                  .threads = threads,
                                  .spares_infinite = problem->settings.spares_infinite,
                                  .lists_factors = settings->lists_factors,
                                  .computed_floats = problem->computed_floats,
                                  .origins = settings->why,
                                  .restates = !is_eager(settings),
                                  .windows = laziness != LAZINESS_NEVER,
                                  .laziness = laziness};
    if (settings->profile && problem->statistics) {
        job.request.profile = POOL_NEW(pool, Profile);
        job.request.profile->pool = pool;
    }
    enter_phase(pool_context(pool), problem->statistics, PHASE_GROUNDING);
    context_finally(pool_context(pool), run_grounder, record_grounding, &job);
    return job.grounding;
}

Grounding *ground_problem(Pool *pool, const Problem *problem, const NamedTerm *objective) {
    return ground_under(pool, problem, objective, LAZINESS_NEVER);
}

Grounding *ground_for_models(Pool *pool, const Problem *problem, const NamedTerm *objective) {
    const Settings *settings = &problem->settings;
    if (is_eager(settings))
        return ground_problem(pool, problem, objective);
    return ground_under(pool, problem, objective,
                        settings->grounding == GROUNDING_LAZY ? LAZINESS_ALWAYS : LAZINESS_IF_LARGE);
}

static void run_step(void *data) {
    Job *job = data;
    job->step(job->grounding);
}

void ground_again(const Problem *problem, Grounding *grounding, void (*step)(Grounding *grounding)) {
    Job job = {.problem = problem, .request = *grounding_request(grounding), .grounding = grounding, .step = step};
    Context *context = pool_context(grounding_defnf(grounding)->pool);
    if (problem->statistics) {
        add_sizes(problem->statistics, grounding, -1);
        problem->statistics->costs.count -= job.request.profile ? job.request.profile->costs.count : 0;
    }
    enter_phase(context, problem->statistics, PHASE_GROUNDING);
    context_finally(context, run_step, record_grounding, &job);
}

ObservableVec observables_of(Pool *pool, const UnknownVec *unknowns) {
    ObservableVec observables = {0};
    VEC_EACH (unknown, unknowns)
        vec_push(pool, &observables, (Observable){unknown->literal, unknown->cell});
    return observables;
}
