/* The first models of a problem whose grounding is a window (grounder/window.h). */
#ifndef INFERENCE_WINDOWS_H
#define INFERENCE_WINDOWS_H

#include "inference/optimum.h"

/* Start one with its first four members. */
typedef struct WindowSearch {
    Pool *pool;
    const Problem *problem;
    const Goal *goal; /* without a term if there is none */
    Grounding *grounding;
    Pool *search_pool; /* NULL until the window at hand has a solver */
    Search search;
    Choices choices;
    Best bound;     /* the optimum with all that is cut off for free; a model that is given has reached it */
    uint64_t given; /* models so far */
} WindowSearch;

/* The next model, valid until the next call. After NULL, the grounding is still a window if there is no model at all.
 * Otherwise it is complete, and its Defnf has just the models that have not been given, optimal or not. */
const Choices *window_next_model(WindowSearch *windows);

/* For one search in the grounding, after which a wider window is the better hope. NO_BUDGET if nothing is cut off. */
uint64_t window_conflict_budget(const Grounding *grounding);

/* Once a model has been given under a goal: makes its values those of `best`, and the goal's standing. */
void window_report_optimum(const WindowSearch *windows, Best *best);

/* Whether `best` is as good as the models that were given, if there were any. */
bool window_is_matched(const WindowSearch *windows, const Best *best);

#endif
