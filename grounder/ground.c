/* The steps of grounding, in order. */
#include "grounder/bounds/bounds.h"
#include "grounder/compile/floats.h"
#include "grounder/emit/emit.h"
#include "grounder/grounder.h"
#include "grounder/lazy/schemas.h"
#include "grounder/model/state.h"
#include "grounder/steps.h"

static Structure *widened(Pool *pool, const GroundRequest *request) {
    const Vocabulary *vocabulary = request->theory->vocabulary;
    if (request->structure)
        vocabulary = vocabulary_union(vocabulary, request->structure->vocabulary);
    if (request->objective)
        vocabulary = vocabulary_union(vocabulary, request->objective->vocabulary);
    if (request->output)
        vocabulary = vocabulary_union(vocabulary, request->output);
    return request->structure ? structure_view(pool, request->structure, vocabulary)
                              : structure_new(pool, vocabulary, NULL);
}

void start_emitting(Grounding *grounding) {
    Pool *pool = grounding->pool;
    grounding->defnf = defnf_new(pool);
    grounding->emitter = POOL_NEW(pool, Emitter);
    grounding->model_cache = POOL_NEW(pool, ModelCache);
    grounding->model_cache->dependents.pool = pool;
    grounding->stack = (LiteralVec){0};
    memset(&grounding->cases, 0, sizeof grounding->cases);
    vec_reserve(pool, &grounding->stack, 1);
    vec_reserve(pool, &grounding->cases, 1);
    vec_reserve(pool, &grounding->emitter->addends, 1);
    start_profile(grounding);
}

static Grounding *grounding_new(Pool *pool, KnowledgeBase *base, const GroundRequest *request) {
    Grounding *grounding = POOL_NEW(pool, Grounding);
    *grounding = (Grounding){.pool = pool,
                             .context = pool_context(pool),
                             .base = base,
                             .request = *request,
                             .given = widened(pool, request),
                             .symbol_count = base->symbol_count,
                             .stores = POOL_ARRAY(pool, Store *, base->symbol_count),
                             .own = POOL_ARRAY(pool, Store *, base->symbol_count),
                             .cut = NO_CUT};
    vec_reserve(pool, &grounding->sentences, request->theory->sentences.count);
    VEC_EACH (sentence, &request->theory->sentences)
        vec_push(pool, &grounding->sentences, (Demand){.sentence = *sentence});
    start_emitting(grounding);
    return grounding;
}

static void derive_bounds(Grounding *grounding) {
    find_layers(grounding);
    grounding->database = database_new(grounding->pool, grounding->given);
    if (!structure_is_consistent(grounding->given)) {
        refute(grounding, ORIGIN_FACT, grounding->given->span);
        return;
    }
    if (grounding->request.restates && grounding->layers.count)
        restate_layers(grounding);
    evaluate_known_layers(grounding);
    bound_by_sentences(grounding);
    bound_layers(grounding);
}

static void record_known(Grounding *grounding) {
    const Vocabulary *vocabulary = grounding->given->vocabulary;
    grounding->known = structure_view(grounding->pool, grounding->given, vocabulary);
    VEC_EACH (symbol, &vocabulary->symbols) {
        if (grounding->is_refuted || (*symbol)->kind == SYMBOL_CONSTRUCTOR)
            continue;
        borrow_interpretation(grounding->known, *symbol, database_get(grounding->database, *symbol));
        take_last_values(grounding->known, *symbol);
        const Store *store = grounding->stores[(*symbol)->id];
        if (!database_is_known(grounding->database, *symbol) && !(store && (store->layer || store->derived)))
            vec_push(grounding->pool, &grounding->open_symbols, *symbol);
    }
}

void ground_roots(Grounding *grounding) {
    const GroundRequest *request = &grounding->request;
    ground_with_schemas(grounding);
    if (request->objective && !grounding->is_refuted)
        ground_objective(grounding);
    if (!grounding->is_refuted)
        ground_obligations(grounding);
    if (request->output)
        ground_outputs(grounding);
}

void finish_emitting(Grounding *grounding) {
    if (!grounding->request.output)
        ground_wide_partials(grounding);
    /* Without a model, the atoms that still wait may as well stay false. */
    if (grounding->is_refuted)
        VEC_EACH (place, &grounding->waiting)
            defnf_define(grounding->defnf, atom_of(tuple_map_number(&place->store->map, place->entry)), ATOM_OR,
                         grounding->stack.items, 0);
    grounding->waiting.count = 0;
    charge_to(grounding, NULL, NO_SPAN);
}

Grounding *ground(Pool *pool, KnowledgeBase *base, const GroundRequest *request) {
    Grounding *grounding = grounding_new(pool, base, request);
    grounding->context->activity = (Activity){"grounding", NO_SPAN};
    derive_bounds(grounding);
    record_known(grounding);
    choose_float_codings(grounding);
    if (!request->windows || grounding->is_refuted || !ground_first_window(grounding)) {
        if (!grounding->is_refuted)
            complete_bounds(grounding);
        ground_roots(grounding);
        finish_emitting(grounding);
    }
    return grounding;
}

const GroundRequest *grounding_request(const Grounding *grounding) {
    return &grounding->request;
}

Defnf *grounding_defnf(const Grounding *grounding) {
    return grounding->defnf;
}
