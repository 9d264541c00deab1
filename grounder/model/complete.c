/* The defined atoms of a model that were never grounded, by evaluating their definitions over what it fixes. */
#include "eval/definition.h"
#include "grounder/bounds/bounds.h"
#include "grounder/model/state.h"
#include "grounder/store/cells.h"
#include "logic/tuples.h"

/* For a definition that has been given up on before, or that may have no end. */
enum { DOUBTFUL_BUDGET = 1 << 22 };

static bool is_needed(const ModelCache *cache, const Layer *layer) {
    VEC_EACH (symbol, &layer->stratum.defined)
        if (!cache->is_needed || cache->is_needed[(*symbol)->id])
            return true;
    return false;
}

void grounding_show(Grounding *grounding, const SymbolVec *symbols, bool insists) {
    ModelCache *cache = grounding->model_cache;
    cache->insists = insists;
    if (!symbols || cache->is_shown)
        return;
    cache->is_needed = POOL_ARRAY(grounding->pool, bool, grounding->base->symbol_count);
    cache->is_shown = POOL_ARRAY(grounding->pool, bool, grounding->base->symbol_count);
    VEC_EACH (symbol, symbols)
        cache->is_needed[(*symbol)->id] = cache->is_shown[(*symbol)->id] = true;
    for (size_t at = grounding->layers.count; at--;) {
        const Layer *layer = &grounding->layers.items[at];
        if (is_merged(layer) && is_needed(cache, layer))
            VEC_EACH (symbol, &layer->stratum.opens)
                cache->is_needed[(*symbol)->id] = true;
    }
}

static bool is_settled(Database *database, const Layer *layer) {
    VEC_EACH (symbol, &layer->stratum.defined)
        if (!database_is_known(database, *symbol))
            return false;
    return true;
}

/* From a rounded X, `p <- X * X = 2` would come out false. So such a layer is left as it is. */
static bool reads_rounded(const Grounding *grounding, const Layer *layer) {
    VEC_EACH (symbol, &layer->stratum.opens) {
        const Store *store = grounding->stores[(*symbol)->id];
        if (!store || !store->as_number || !store->as_number->is_rounded)
            continue;
        if (grounding->model_cache->insists)
            context_error(grounding->context, layer_span(layer),
                          "a two-valued model cannot be printed: this depends on '%s', whose value is rounded; show "
                          "only other symbols, or name them in an output vocabulary",
                          (*symbol)->name);
        return true;
    }
    return false;
}

static uint64_t budget_for(Database *database, const Layer *layer) {
    bool is_doubtful = layer->is_tried;
    VEC_EACH (symbol, &layer->stratum.defined)
        is_doubtful |= layer->stratum.recursive &&
                       tuples_over(database_structure(database), *symbol, (*symbol)->width) == SIZE_INFINITE;
    return layer_budget(database, layer, is_doubtful ? DOUBTFUL_BUDGET : DEFINITION_BUDGET);
}

/* For a layer that was too large, once all the others have been evaluated. */
static void own_up(Grounding *grounding, Database *database, const Layer *layer, const Symbol *symbol) {
    ModelCache *cache = grounding->model_cache;
    VEC_EACH (other, &grounding->layers)
        VEC_EACH (shown, &other->stratum.defined) {
            if (database_is_known(database, *shown) || (cache->is_shown && !cache->is_shown[(*shown)->id]))
                continue;
            if (cache->insists)
                context_error(grounding->context, layer_span(layer),
                              "a two-valued model cannot be printed: '%s' is infinite, or too large to work out; give "
                              "it smaller types, or show only other symbols",
                              symbol->name);
            if (!cache->has_warned)
                report(grounding->context, SEVERITY_WARNING, layer_span(layer),
                       "'%s' is infinite, or too large to work out in full, so a model may leave defined atoms unknown "
                       "that have a value",
                       symbol->name);
            cache->has_warned = true;
            return;
        }
}

Structure *grounding_complete(Grounding *grounding, Pool *pool, const Structure *filled) {
    Structure *model = structure_view(pool, filled, filled->vocabulary);
    Database *database = database_new(pool, filled);
    database_be_thorough(database);
    const Layer *too_large = NULL;
    const Symbol *witness = NULL;
    VEC_EACH (layer, &grounding->layers) {
        if (!is_merged(layer) || !is_needed(grounding->model_cache, layer) || is_settled(database, layer) ||
            reads_rounded(grounding, layer))
            continue;
        DefinitionResult result =
            evaluate_definition(database, &layer->stratum.definition, budget_for(database, layer));
        if (result.status == DEFINITION_TOO_LARGE && !too_large) {
            too_large = layer;
            witness = result.symbol;
        }
        VEC_EACH (symbol, &layer->stratum.defined)
            borrow_interpretation(model, *symbol, database_get(database, *symbol));
    }
    if (too_large)
        own_up(grounding, database, too_large, witness);
    return model;
}
