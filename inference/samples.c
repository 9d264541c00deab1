#include "inference/samples.h"

#include "engine/count/sampler.h"
#include "engine/parallel/counting.h"
#include "inference/grounding.h"
#include "inference/unguarded.h"
#include "logic/fillings.h"

struct Samples {
    Problem problem;
    Grounding *grounding;
    Sampler *sampler;
    Random random; /* for what the grounding never mentions */
};

Samples *samples_new(Pool *pool, const Problem *problem, uint64_t wanted) {
    Samples *samples = POOL_NEW(pool, Samples);
    *samples = (Samples){problem_shrink(pool, problem, NULL), .random = {hash_step(1, problem->settings.seed)}};
    samples->problem.settings.lists_factors = true;
    samples->grounding = ground_problem(pool, &samples->problem, NULL);
    const Projection *projection = NULL;
    if (problem->output) {
        ObservableVec outputs = observables_of(pool, grounding_outputs(samples->grounding));
        projection = projection_of(pool, &outputs);
    }
    samples->sampler = sampler_new(pool, grounding_defnf(samples->grounding), projection, wanted, &problem->settings,
                                   problem->statistics);
    return samples;
}

const Structure *samples_next(Samples *samples, Pool *pool) {
    Grounding *grounding = samples->grounding;
    enter_phase(pool_context(pool), samples->problem.statistics, PHASE_SEARCHING);
    const Choices *choices = sampler_next(samples->sampler);
    if (!choices) {
        confirm_no_model(pool, &samples->problem);
        return NULL;
    }
    enter_phase(pool_context(pool), samples->problem.statistics, PHASE_PRINTING);
    grounding_apply_defaults(grounding, choices);
    if (samples->problem.output)
        return grounding_model(grounding, pool, choices);
    const Structure *partial = grounding_choices(grounding, pool, choices);
    return grounding_complete(grounding, pool,
                              fillings_draw(pool, partial, grounding_open_symbols(grounding), &samples->random));
}
