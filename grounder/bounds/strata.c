/* The strata of all definitions: which can be evaluated outright, what bounds the others give, and which of those
 * cannot be merged into the one definition of DEFNF. */
#include "eval/definition.h"
#include "grounder/bounds/bounds.h"
#include "grounder/compile/node.h"
#include "logic/cells.h"
#include "logic/tuples.h"

#include <stdlib.h>

/* Bounds only spare work, so they get less of it than a known definition does. */
enum { BOUNDS_BUDGET = 1 << 18, WHOLE_BUDGET = 1 << 23, INFINITE_BUDGET = 1 << 24, BUDGET_FOR_EACH_ROW = 16 };

static int compare_layers(const void *first, const void *second) {
    const Layer *left = first, *right = second;
    if (left->group != right->group)
        return left->group < right->group ? -1 : 1;
    return (left->position > right->position) - (left->position < right->position);
}

/* The groups are the strata that all definitions would have if they were one. */
static void group_layers(Grounding *grounding) {
    Pool *scratch = pool_new(grounding->pool);
    Definition merged = {0};
    VEC_EACH (definition, &grounding->request.theory->definitions)
        vec_append(scratch, &merged.rules, definition->rules.items, definition->rules.count);
    Strata groups = definition_strata(scratch, &merged);
    size_t *group_of = POOL_ARRAY(scratch, size_t, grounding->base->symbol_count);
    for (size_t group = 0; group < groups.count; group++)
        VEC_EACH (symbol, &groups.items[group].defined)
            group_of[(*symbol)->id] = group;
    VEC_EACH (layer, &grounding->layers)
        layer->group = group_of[layer->stratum.defined.items[0]->id];
    qsort(grounding->layers.items, grounding->layers.count, sizeof(Layer), compare_layers);
    pool_free(scratch);
}

void find_layers(Grounding *grounding) {
    const Theory *theory = grounding->request.theory;
    VEC_EACH (definition, &theory->definitions) {
        Strata strata = definition_strata(grounding->pool, definition);
        VEC_EACH (stratum, &strata) {
            size_t position = grounding->layers.count;
            vec_push(grounding->pool, &grounding->layers,
                     (Layer){.stratum = *stratum, .position = position, .group = position});
        }
    }
    if (theory->definitions.count > 1 && grounding->layers.count)
        group_layers(grounding);
    VEC_EACH (layer, &grounding->layers)
        VEC_EACH (symbol, &layer->stratum.defined)
            if (structure_get(grounding->given, *symbol)->procedure)
                structure_spell_out(grounding->given, *symbol);
}

Span layer_span(const Layer *layer) {
    const Definition *definition = &layer->stratum.definition;
    Span first = definition->rules.items[0].span, last = vec_last(&definition->rules).span;
    return first.source == last.source && first.offset < last.offset ? span_join(first, last) : first;
}

static bool has_known_opens(Database *database, const Layer *layer) {
    VEC_EACH (symbol, &layer->stratum.opens)
        if (!database_is_known(database, *symbol))
            return false;
    return true;
}

/* Recursion over an infinite type may never end, and is then better grounded on demand. */
static uint64_t known_budget(Database *database, const Layer *layer) {
    uint64_t budget = DEFINITION_BUDGET;
    VEC_EACH (symbol, &layer->stratum.defined)
        for (uint32_t at = 0; layer->stratum.recursive && at < (*symbol)->width; at++) {
            const Domain *domain = database_domain(database, (*symbol)->types[at]);
            if (domain->size == SIZE_INFINITE && domain->kind == DOMAIN_CONSTRUCTED)
                return BOUNDS_BUDGET;
            if (domain->size == SIZE_INFINITE)
                budget = INFINITE_BUDGET;
        }
    return budget;
}

uint64_t layer_budget(Database *database, const Layer *layer, uint64_t if_partial) {
    uint64_t budget = has_known_opens(database, layer) && !layer->is_tried ? known_budget(database, layer) : if_partial;
    VEC_EACH (symbol, &layer->stratum.opens) {
        const Table *tables = database_get(database, *symbol)->tables;
        budget += BUDGET_FOR_EACH_ROW * (tables[TRUTH_TRUE].count + tables[TRUTH_UNKNOWN].count);
    }
    return budget < DEFINITION_BUDGET ? budget : DEFINITION_BUDGET;
}

static void refute_if_without_model(Grounding *grounding, const Layer *layer, DefinitionResult result) {
    if (!definition_has_no_model(result))
        return;
    refute(grounding,
           result.status == DEFINITION_NOT_TOTAL  ? ORIGIN_TOTALITY
           : result.status == DEFINITION_CONFLICT ? ORIGIN_FACT
                                                  : ORIGIN_FUNCTION,
           layer_span(layer));
}

/* Returns whether it has newly evaluated the layer in full. */
static bool evaluate_layer(Grounding *grounding, Layer *layer) {
    if (layer->is_tried || grounding->is_refuted || !has_known_opens(grounding->database, layer))
        return false;
    charge_to(grounding, &layer->account, layer_span(layer));
    DefinitionResult result = evaluate_definition(grounding->database, &layer->stratum.definition,
                                                  layer_budget(grounding->database, layer, 0));
    refute_if_without_model(grounding, layer, result);
    layer->is_tried = true;
    return layer->is_done = result.status == DEFINITION_KNOWN;
}

static Layer *group_end(Grounding *grounding, Layer *first) {
    Layer *end = first;
    while (end < grounding->layers.items + grounding->layers.count && end->group == first->group)
        end++;
    return end;
}

void restate_layers(Grounding *grounding) {
    Layer *kept = grounding->layers.items;
    for (size_t at = 0; at < grounding->layers.count;) {
        Layer *first = &grounding->layers.items[at], *end = group_end(grounding, first);
        at += (size_t)(end - first);
        Stratum merged;
        if (end - first > 1 && merge_circle(grounding, first, end, &merged)) {
            first->stratum = merged;
            end = first + 1;
        }
        while (first < end)
            *kept++ = *first++;
    }
    grounding->layers.count = (size_t)(kept - grounding->layers.items);
    /* A justification shows the instances of the rules as they were written. */
    VEC_EACH (layer, &grounding->layers)
        if (!grounding->request.origins)
            linearise_closure(grounding->pool, grounding->request.theory, &layer->stratum);
}

static void evaluate_group(Grounding *grounding, Layer *first, Layer *end) {
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (Layer *layer = first; layer < end; layer++) {
            context_poll(grounding->context);
            has_changed |= evaluate_layer(grounding, layer);
        }
    }
}

void evaluate_known_layers(Grounding *grounding) {
    for (size_t at = 0; at < grounding->layers.count;) {
        Layer *first = &grounding->layers.items[at], *end = group_end(grounding, first);
        evaluate_group(grounding, first, end);
        at += (size_t)(end - first);
    }
}

/* Whether the rules must not see all that the grounding's database holds on the symbols that they define. */
static bool needs_own_database(Grounding *grounding, const Layer *layer) {
    VEC_EACH (symbol, &layer->stratum.defined) {
        const Interpretation *known = database_get(grounding->database, *symbol);
        if ((*symbol)->kind == SYMBOL_FUNCTION || known->rest != TRUTH_UNKNOWN || known->tables[TRUTH_TRUE].count ||
            known->tables[TRUTH_FALSE].count)
            return true;
    }
    return layer->is_copy;
}

/* A graph shares its function's id, which is safe in a database that never meets the function. */
static const Symbol *graph_of(Pool *pool, const Symbol *symbol) {
    if (symbol->kind != SYMBOL_FUNCTION)
        return symbol;
    Symbol *graph = pool_copy(pool, symbol, 1, sizeof *symbol);
    graph->kind = SYMBOL_PREDICATE;
    graph->arity = graph->width;
    graph->partial = false;
    return graph;
}

static void make_stores(Grounding *grounding, Layer *layer) {
    bool is_apart = needs_own_database(grounding, layer);
    layer->database = is_apart ? database_new(grounding->pool, grounding->given) : grounding->database;
    for (size_t at = 0; is_apart && at < layer->stratum.opens.count; at++) {
        const Symbol *open = layer->stratum.opens.items[at];
        if (open->kind != SYMBOL_CONSTRUCTOR)
            database_set(layer->database, open, database_get(grounding->database, open));
    }
    VEC_EACH (symbol, &layer->stratum.defined) {
        Store *outer = store_of(grounding, *symbol), *store = outer;
        if (is_apart) {
            store = store_new(grounding, graph_of(grounding->pool, *symbol), layer->database);
            database_set(layer->database, store->symbol, NULL);
            outer->derived = layer->is_copy ? NULL : store;
        }
        store->layer = layer;
        store->defined = *symbol;
        vec_push(grounding->pool, &layer->stores, store);
    }
}

/* What is known of a graph, as of its function. False if a cell has two values. */
static bool graph_as_function(Pool *pool, const Symbol *function, Interpretation *graph) {
    Interpretation whole = *graph;
    graph->tables[TRUTH_UNKNOWN] = table_empty(pool, function->width);
    for (CellWalk walk = cells_walk(&whole, function); cells_next(&walk);) {
        context_poll(pool_context(pool));
        if (walk.counts[TRUTH_TRUE] > 1)
            return false;
        for (size_t at = 0; !walk.counts[TRUTH_TRUE] && at < walk.counts[TRUTH_UNKNOWN]; at++)
            table_append(&graph->tables[TRUTH_UNKNOWN],
                         table_row(&whole.tables[TRUTH_UNKNOWN], walk.starts[TRUTH_UNKNOWN] + at));
    }
    return true;
}

static void publish_bounds(Grounding *grounding, const Store *store) {
    Interpretation *derived =
        pool_copy(grounding->pool, database_get(store->database, store->symbol), 1, sizeof *derived);
    if (store->symbol != store->defined && !graph_as_function(grounding->pool, store->defined, derived))
        refute(grounding, ORIGIN_FUNCTION, layer_span(store->layer));
    else
        tighten(grounding, store->defined, derived);
}

static bool has_too_many_values(const Grounding *grounding, const Store *store) {
    const Symbol *function = store->defined;
    if (function->kind != SYMBOL_FUNCTION || store->layer->stratum.recursive)
        return false;
    const Interpretation *graph = database_get(store->database, store->symbol);
    double values = graph->rest == TRUTH_UNKNOWN
                        ? (double)database_domain(store->database, function->types[function->arity])->size
                        : (double)graph->tables[TRUTH_UNKNOWN].count /
                              (1 + (double)tuples_over(grounding->given, function, function->arity));
    return values > MANY_VALUES / 2;
}

/* Bounds cost less than the grounding that they spare, where that takes in every possible atom. */
static uint64_t least_budget(const Layer *layer) {
    bool is_whole = layer->is_copy || !layer->stratum.monotone;
    VEC_EACH (symbol, &layer->stratum.defined)
        is_whole |= (*symbol)->kind == SYMBOL_FUNCTION && layer->stratum.recursive;
    return is_whole ? WHOLE_BUDGET : BOUNDS_BUDGET;
}

static void bound_layer(Grounding *grounding, Layer *layer) {
    charge_to(grounding, &layer->account, layer_span(layer));
    if (grounding->request.restates && !grounding->request.origins)
        miniscope_rules(grounding, &layer->stratum);
    make_stores(grounding, layer);
    layer->graphs = rules_over_graphs(grounding, layer);
    layer->is_put_off = grounding->request.windows && layer->stratum.monotone &&
                        layer->database == grounding->database && !has_known_opens(grounding->database, layer) &&
                        is_beyond_bounding(grounding, layer);
    if (layer->is_put_off)
        return;
    DefinitionResult result =
        evaluate_definition(layer->database, &layer->graphs, layer_budget(layer->database, layer, least_budget(layer)));
    refute_if_without_model(grounding, layer, result);
    if (has_too_many_values(grounding, layer->stores.items[0])) {
        store_of(grounding, layer->stores.items[0]->defined)->derived = NULL;
        add_completion(grounding, layer);
        layer->is_done = true;
        return;
    }
    VEC_EACH (store, &layer->stores)
        if (layer->database != grounding->database && !grounding->is_refuted)
            publish_bounds(grounding, *store);
    layer->is_done = result.status == DEFINITION_KNOWN;
    layer->is_tried |=
        result.status == DEFINITION_TOO_LARGE && known_budget(layer->database, layer) < DEFINITION_BUDGET;
}

void bound_layers(Grounding *grounding) {
    for (size_t at = 0; at < grounding->layers.count;) {
        Layer *first = &grounding->layers.items[at], *end = group_end(grounding, first);
        evaluate_group(grounding, first, end);
        size_t pending = 0;
        for (Layer *layer = first; layer < end; layer++)
            pending += !layer->is_done;
        for (Layer *layer = first; layer < end && !grounding->is_refuted; layer++) {
            layer->is_copy = pending > 1;
            if (!layer->is_done)
                bound_layer(grounding, layer);
        }
        at += (size_t)(end - first);
    }
}

void complete_bounds(Grounding *grounding) {
    bool is_stale = false;
    VEC_EACH (layer, &grounding->layers) {
        is_stale |= layer->is_put_off;
        if (!is_stale || layer->is_done || layer->database != grounding->database || !layer->stratum.monotone)
            continue;
        charge_to(grounding, &layer->account, layer_span(layer));
        evaluate_definition(layer->database, &layer->graphs, layer_budget(layer->database, layer, BOUNDS_BUDGET));
        VEC_EACH (symbol, &layer->stratum.defined)
            borrow_interpretation(grounding->known, *symbol, database_get(layer->database, *symbol));
    }
}
