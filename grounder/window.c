#include "grounder/window.h"

#include "grounder/bounds/bounds.h"
#include "grounder/emit/emit.h"
#include "grounder/lazy/state.h"
#include "grounder/model/state.h"
#include "grounder/steps.h"

#include <math.h>

/* A window that has hardly grown is followed by a much wider one. */
enum { WIDENING = 2, FAST_WIDENING = 8, WIDEST_STAGGERED = 4 };
#define LITTLE_GROWTH 1.3

static Cut cut_for(const Grounding *grounding, uint64_t width, double most_size) {
    const Tuning *tuning = grounding->context->tuning;
    if (grounding->request.laziness == LAZINESS_ALWAYS)
        return (Cut){width, 1, INFINITY, .beyond = LITERAL_FALSE};
    return (Cut){width, fmax(tuning->cut_instances, (double)width * tuning->cut_saving), most_size,
                 .beyond = LITERAL_FALSE};
}

/* The time that earlier windows took stays in the profile. */
static void forget_sizes(Profile *profile, size_t accounts) {
    if (!profile)
        return;
    profile->costs.count = accounts;
    VEC_EACH (cost, &profile->costs)
        *cost = (GroundCost){.span = cost->span, .seconds = cost->seconds};
}

/* Back to where the bounds left the grounding, in a pool that the next restart frees. */
static void restart(Grounding *grounding, const DemandVec *sentences) {
    Windows *windows = grounding->windows;
    const Grounding *start = &windows->start;
    if (grounding->pool != windows->pool)
        pool_free(grounding->pool);
    forget_sizes(grounding->request.profile, windows->accounts);
    *grounding = *start;
    Pool *pool = grounding->pool = pool_new(windows->pool);
    grounding->stores = pool_copy(pool, start->stores, start->symbol_count, sizeof *start->stores);
    grounding->all_stores = (StoreVec){0};
    vec_append(pool, &grounding->all_stores, start->all_stores.items, start->all_stores.count);
    VEC_EACH (store, &grounding->all_stores)
        store_forget(*store);
    grounding->sentences = (DemandVec){0};
    vec_append(pool, &grounding->sentences, sentences->items, sentences->count);
    start_emitting(grounding);
    grounding->context->activity = (Activity){"grounding", NO_SPAN};
}

static void exclude_models(Grounding *grounding) {
    VEC_EACH (exclusion, &grounding->windows->exclusions)
        if (!grounding->is_refuted)
            exclude_model(grounding, exclusion);
    if (!grounding->is_refuted)
        ground_waiting(grounding);
}

void grounding_finish(Grounding *grounding) {
    Windows *windows = grounding->windows;
    windows->is_open = false;
    restart(grounding, &windows->start.sentences);
    complete_bounds(grounding);
    ground_roots(grounding);
    exclude_models(grounding);
    finish_emitting(grounding);
}

static void ground_window(Grounding *grounding, bool is_staggered) {
    Windows *windows = grounding->windows;
    double allowance = windows->weight / grounding->context->tuning->windows_share - windows->spent;
    restart(grounding, &windows->eager);
    grounding->cut = cut_for(grounding, windows->width, allowance);
    grounding->cut.is_staggered = is_staggered;
    ground_roots(grounding);
    VEC_EACH (exclusion, &windows->exclusions)
        mention_leaves(grounding, exclusion);
    mention_leaves(grounding, &windows->misfits);
    ground_delays(grounding);
    if (is_overgrown(grounding)) {
        grounding_finish(grounding);
        return;
    }
    windows->is_open = grounding->cut.beyond != LITERAL_FALSE || has_delays(windows);
    grounding->cut.most_size = INFINITY;
    exclude_models(grounding);
    finish_emitting(grounding);
}

bool ground_first_window(Grounding *grounding) {
    grounding->cut = cut_for(grounding, 1, INFINITY);
    grounding->windows = plan_windows(grounding);
    grounding->cut = NO_CUT;
    if (!grounding->windows)
        return false;
    find_positive_layers(grounding);
    grounding->windows->start = *grounding;
    grounding->windows->accounts = grounding->request.profile ? grounding->request.profile->costs.count : 0;
    grounding->windows->width = 1;
    ground_window(grounding, false);
    return true;
}

void grounding_renew(Grounding *grounding) {
    ground_window(grounding, grounding->cut.is_staggered);
}

/* Windows are staggered and straight by turns, if that makes a difference, and only straight ones are wider. */
void grounding_widen(Grounding *grounding) {
    Windows *windows = grounding->windows;
    double size = grounding_size(grounding);
    bool staggers = grounding->cut.has_choices && !grounding->cut.is_staggered && windows->width <= WIDEST_STAGGERED;
    windows->spent += size;
    if (!staggers) {
        windows->width *= size < LITTLE_GROWTH * windows->last_size ? FAST_WIDENING : WIDENING;
        windows->last_size = size;
    }
    ground_window(grounding, staggers);
}

bool grounding_is_window(const Grounding *grounding) {
    return grounding->windows && grounding->windows->is_open;
}

bool grounding_is_affordable(const Grounding *grounding) {
    return grounding->windows->weight < grounding->context->tuning->affordable_instances;
}

Literal grounding_beyond(const Grounding *grounding) {
    return grounding->cut.beyond;
}

double grounding_size(const Grounding *grounding) {
    return defnf_extent(grounding->defnf);
}

static void set_known(Grounding *grounding, Structure *known) {
    grounding->known = known;
    grounding->model_cache->unmentioned = NULL;
}

/* With an output vocabulary, no symbol that has a default is shown. */
void grounding_apply_defaults(Grounding *grounding, const Choices *choices) {
    const Windows *windows = grounding->windows;
    if (grounding_is_window(grounding) && has_delays(windows) && !grounding->request.output &&
        grounding->known == windows->start.known)
        set_known(grounding, structure_with_defaults(grounding, windows->pool, choices));
}

void grounding_exclude(Grounding *grounding, const Choices *choices) {
    Windows *windows = grounding->windows;
    grounding_apply_defaults(grounding, choices);
    record_model(grounding, choices);
    set_known(grounding, windows->start.known);
    exclude_model(grounding, &vec_last(&windows->exclusions));
}
