#include "api/handles.h"

#include "inference/models.h"
#include "inference/objective.h"
#include "inference/samples.h"
#include "logic/calendar.h"
#include "logic/priorities.h"

struct justid_search {
    justid_base *base;
    Pool *pool;
    Snapshot *snapshot;
    Models *models;
    ForkedSearch *forked; /* holds the models of a session */
    Samples *samples;     /* in place of the models */
    size_t draws_left;
    Goal goal;
    justid_status stop; /* of a failure that has passed through it */
};

static void start_search(Call *call) {
    const justid_session *session = call->subject;
    Snapshot *snapshot = api_snapshot(call);
    if (session)
        api_hold(call->base, snapshot->pool, session->snapshot);
    snapshot->problem = session ? consultation_problem(session->consultation, snapshot->pool)
                                : api_problem(call->base, snapshot->pool, NULL);
    if (!session)
        warn_of_slips(snapshot->problem.theory, snapshot->problem.structure);
    justid_search *search = POOL_NEW(call->pool, justid_search);
    *search =
        (justid_search){call->base, call->pool, snapshot,
                        .goal = {.maximise = call->number & JUSTID_MAXIMIZE, .goes_on = call->number & JUSTID_RANKED}};
    if (call->number & ~(JUSTID_MAXIMIZE | JUSTID_RANKED))
        context_error(&call->base->context, NO_SPAN, "the flags must be a sum of JUSTID_MAXIMIZE and JUSTID_RANKED");
    if (call->size && !call->input)
        api_require(call, NULL, "the list of terms");
    if (call->size)
        search->goal.term = choose_objective(snapshot->pool, &snapshot->problem, call->input, call->size);
    const Goal *goal = call->size ? &search->goal : NULL;
    if (session)
        search->forked = consultation_search(session->consultation, call->pool, &call->base->settings, goal);
    search->models = session ? forked_models(search->forked) : models_new(call->pool, &snapshot->problem, goal);
    call->handle = search;
}

justid_status api_search(justid_base *base, justid_session *session, const char *const *terms, size_t count,
                         unsigned flags, justid_search **search) {
    Call call = {.base = base, .subject = session, .input = terms, .size = count, .number = (int)flags};
    justid_status status = api_call(&call, start_search);
    *search = call.handle;
    return status;
}

justid_status justid_expand(justid_base *base, justid_search **search) {
    return api_search(base, NULL, NULL, 0, 0, search);
}

justid_status justid_minimize(justid_base *base, const char *term, justid_search **search) {
    return api_search(base, NULL, &term, 1, 0, search);
}

justid_status justid_maximize(justid_base *base, const char *term, justid_search **search) {
    return api_search(base, NULL, &term, 1, JUSTID_MAXIMIZE, search);
}

justid_status justid_optimize(justid_base *base, const char *const *terms, size_t count, unsigned flags,
                              justid_search **search) {
    return api_search(base, NULL, count ? terms : &(const char *){NULL}, count + !count, flags, search);
}

static void start_sampling(Call *call) {
    if (!call->size)
        context_error(&call->base->context, NO_SPAN, "the number of draws cannot be 0");
    Snapshot *snapshot = api_snapshot(call);
    snapshot->problem = api_problem(call->base, snapshot->pool, NULL);
    warn_of_slips(snapshot->problem.theory, snapshot->problem.structure);
    justid_search *search = POOL_NEW(call->pool, justid_search);
    *search = (justid_search){call->base, call->pool, snapshot, .draws_left = call->size,
                              .samples = samples_new(call->pool, &snapshot->problem, call->size)};
    call->handle = search;
}

justid_status justid_sample(justid_base *base, size_t draws, justid_search **search) {
    Call call = {.base = base, .size = draws};
    justid_status status = api_call(&call, start_sampling);
    *search = call.handle;
    return status;
}

static const char *term_text(Call *call, const justid_search *search, size_t position, Value value) {
    Writer writer = {.pool = call->pool};
    write_element(&writer, value, term_calendar(priority_at(search->goal.term, position)->term));
    return writer_text(&writer);
}

static void hand_over_model(Call *call, justid_search *search) {
    Pool *scratch = pool_new(call->pool);
    justid_model *model = api_model(call, search->snapshot, models_structure(search->models, scratch));
    model->covers = api_count_text(call->pool, models_covers(search->models, scratch));
    const Scoreboard *standing = models_standing(search->models);
    for (size_t at = 0; at < standing->values.count; at++)
        vec_push(call->pool, &model->values, term_text(call, search, at, standing->values.items[at]));
    if (standing->has_bound)
        model->bound = term_text(call, search, standing->proven, standing->bound);
    pool_free(scratch);
    call->handle = model;
}

static void draw_model(Call *call, justid_search *search) {
    Pool *scratch = pool_new(call->pool);
    const Structure *drawn = search->draws_left ? samples_next(search->samples, scratch) : NULL;
    search->draws_left = drawn ? search->draws_left - 1 : 0;
    call->no_model = !drawn;
    if (!drawn)
        return;
    justid_model *model = call->handle = api_model(call, search->snapshot, drawn);
    model->covers = "1";
    pool_free(scratch);
}

static void next_model(Call *call) {
    justid_search *search = call->subject;
    if (search->stop != JUSTID_OK)
        context_error(&call->base->context, NO_SPAN, "this search was stopped; start a new one");
    if (search->samples) {
        draw_model(call, search);
        return;
    }
    call->no_model = !models_next(search->models);
    if (!call->no_model)
        hand_over_model(call, search);
}

static void best_so_far(Call *call) {
    justid_search *search = call->subject;
    if (!search->goal.term || search->stop == JUSTID_OK || search->stop == JUSTID_BAD_INPUT)
        context_error(&call->base->context, NO_SPAN, "no limit has stopped a search for an optimum here");
    call->no_model = !models_take_best(search->models);
    if (!call->no_model)
        hand_over_model(call, search);
}

justid_status justid_best_so_far(justid_search *search, justid_model **model) {
    Call call = {.base = search ? search->base : NULL, .subject = search};
    justid_status status = api_call(&call, best_so_far);
    *model = call.handle;
    return status;
}

justid_status justid_next(justid_search *search, justid_model **model) {
    Call call = {.base = search ? search->base : NULL, .subject = search};
    justid_status status = api_call(&call, next_model);
    if (search && search->stop == JUSTID_OK && status != JUSTID_NO_MODEL)
        search->stop = status;
    *model = call.handle;
    return status;
}

void justid_search_free(justid_search *search) {
    if (search && search->forked)
        forked_end(search->forked);
    if (search)
        pool_free(search->pool);
}
