#include "inference/counting.h"

#include "engine/parallel/counting.h"
#include "inference/grounding.h"
#include "inference/naming.h"
#include "inference/unguarded.h"

Count *grounding_count(Pool *pool, const Problem *problem, Grounding *grounding, const LiteralVec *assumptions) {
    CountRequest request = {.assumptions = assumptions->items, .assumption_count = assumptions->count};
    if (problem->output) {
        ObservableVec outputs = observables_of(pool, grounding_outputs(grounding));
        request.projection = projection_of(pool, &outputs);
    }
    Count *count =
        count_under_settings(pool, grounding_defnf(grounding), &request, &problem->settings, problem->statistics);
    if (!problem->output && !count_is_zero(count))
        grounding_unmentioned(grounding, count);
    if (count_is_zero(count) && !assumptions->count)
        confirm_no_model(pool, problem);
    return count;
}

Count *problem_count(Pool *pool, const Problem *problem) {
    Problem shrunk = problem_shrink(pool, problem, NULL);
    shrunk.settings.lists_factors = true;
    Grounding *grounding = ground_problem(pool, &shrunk, NULL);
    name_for_checkpoint(pool, &shrunk, grounding);
    if (shrunk.settings.naming && !shrunk.output) {
        Count *unmentioned = count_new(pool);
        grounding_unmentioned(grounding, unmentioned);
        shrunk.settings.naming->factor = unmentioned;
    }
    return grounding_count(pool, &shrunk, grounding, &(LiteralVec){0});
}
