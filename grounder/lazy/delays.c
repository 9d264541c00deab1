/* Delayed sentences (De Cat, Denecker, Bruynooghe and Stuckey, Lazy Model Expansion, JAIR 2015). An atom that the Defnf
 * does not mention can be false at no cost, so an instance is needed only if each of its guards has a mentioned atom.
 * New instances mention more, and the joins are repeated until they find nothing new. */
#include "grounder/emit/distinct.h"
#include "grounder/lazy/schemas.h"
#include "grounder/lazy/state.h"

#include <math.h>

/* A delayed sentence's joins may always take this many steps, and never more than that. */
#define FEW_STEPS 1024.0
#define MOST_STEPS 3e7

Table tuples_off_default(Grounding *grounding, Pool *pool, const Symbol *symbol) {
    const Store *store = store_of(grounding, symbol);
    Table tuples = table_copy(pool, &database_get(grounding->database, symbol)->tables[TRUTH_TRUE]);
    Value tuple[MAX_ARITY + 1];
    tuples.width = symbol->width;
    for (size_t entry = 0; entry < store->map.entries.count; entry++) {
        context_poll(grounding->context);
        tuple_map_read(&store->map, entry, tuple);
        table_append(&tuples, tuple);
    }
    table_sort(&tuples);
    return tuples;
}

static size_t count_mentions(Grounding *grounding, const Delay *delay) {
    size_t mentions = 1;
    VEC_EACH (guard, &delay->guards)
        mentions += store_of(grounding, guard->atom->symbol)->map.entries.count;
    return mentions;
}

/* To `joins`, an atom is true if it is off its default. */
static Plan *plan_needed_instances(Grounding *grounding, Pool *pool, Database *joins, const Delay *delay) {
    ConditionVec conditions = {0};
    VEC_EACH (condition, &delay->breach.conditions)
        if (!condition->possibly)
            vec_push(pool, &conditions, *condition);
    VEC_EACH (guard, &delay->guards) {
        Interpretation mentioned = {.rest = TRUTH_FALSE};
        mentioned.tables[TRUTH_TRUE] = tuples_off_default(grounding, grounding->pool, guard->atom->symbol);
        database_set(joins, guard->atom->symbol, &mentioned);
        vec_push(pool, &conditions, (Condition){guard->holds, false, false});
    }
    return plan_new(pool, joins, breach_variables(&delay->breach), conditions.items, conditions.count);
}

static void compile_delay(Grounding *grounding, Delay *delay) {
    const Breach *breach = &delay->breach;
    Compiler compiler = compiler_new(grounding, grounding->pool, NULL, breach->source->sentence.slot_count);
    ConditionVec unknown = {0};
    VEC_EACH (condition, &breach->conditions)
        if (condition->possibly)
            vec_push(grounding->pool, &unknown, *condition);
    vec_append(grounding->pool, &compiler.bound, breach->variables.items, breach->variables.count);
    delay->body = compile_junction(&compiler, NODE_OR, &unknown);
    cut_node(grounding, delay->body);
    delay->binding = POOL_ARRAY(grounding->pool, Value, compiler.slot_count);
    delay->built = tuple_map_hashed(grounding->pool, (uint32_t)breach->variables.count);
}

static void build_instance(Grounding *grounding, Delay *delay) {
    const VariableVec *variables = &delay->breach.variables;
    Value key[variables->count];
    for (size_t at = 0; at < variables->count; at++)
        key[at] = delay->binding[variables->items[at]->slot];
    if (tuple_map_find_hashed(&delay->built, key) != NO_ENTRY)
        return;
    tuple_map_add(&delay->built, key, 0);
    grounding->is_refuted |= conjoin(grounding, delay->body, true);
}

/* Returns false, having built nothing, once the joins have cost a good share of what the whole sentence would. */
static bool build_instances(Grounding *grounding, Pool *scratch, Database *joins, Delay *delay) {
    double share = delay->weight / grounding->context->tuning->delay_saving;
    double budget = fmin(fmax(share, FEW_STEPS), MOST_STEPS);
    if ((delay->steps += (double)delay->mentions) > budget)
        return false;
    Plan *plan = plan_needed_instances(grounding, scratch, joins, delay);
    if (plan_cost(plan) > MOST_STEPS)
        return false;
    if (!delay->body)
        compile_delay(grounding, delay);
    grounding->binding = delay->binding;
    for (plan_open(plan, delay->binding); plan_next(plan);)
        if (++delay->steps > budget)
            return false;
    vec_append(grounding->pool, &grounding->binders, delay->breach.variables.items, delay->breach.variables.count);
    for (plan_open(plan, delay->binding); !grounding->is_refuted && plan_next(plan);) {
        context_poll(grounding->context);
        build_instance(grounding, delay);
    }
    grounding->binders.count = 0;
    emit_disequalities(grounding);
    return true;
}

static void finish_delay(Grounding *grounding, Delay *delay) {
    Windows *windows = grounding->windows;
    Demand whole = breach_demand(windows->pool, &delay->breach);
    delay->is_finished = true;
    vec_push(windows->pool, &windows->eager, whole);
    grounding->sentences.count = 0;
    vec_push(grounding->pool, &grounding->sentences, whole);
    ground_with_schemas(grounding);
}

/* Returns whether it had anything new to look at. */
static bool update_delay(Grounding *grounding, Database *joins, Delay *delay) {
    if (delay->is_finished || grounding->is_refuted || delay->mentions == count_mentions(grounding, delay))
        return false;
    Demand *source = delay->breach.source;
    Pool *scratch = pool_new(grounding->pool);
    delay->mentions = count_mentions(grounding, delay);
    charge_to(grounding, &source->account, source->sentence.span);
    begin_origin(grounding, ORIGIN_SENTENCE, source->sentence.span);
    if (!build_instances(grounding, scratch, joins, delay))
        finish_delay(grounding, delay);
    pool_free(scratch);
    return true;
}

static void account_for_rest(Grounding *grounding, const Delay *delay) {
    Demand *source = delay->breach.source;
    charge_to(grounding, &source->account, source->sentence.span);
    note_unbuilt(grounding, fmax(0, delay->instances - (double)delay->built.entries.count));
}

void ground_delays(Grounding *grounding) {
    Windows *windows = grounding->windows;
    Database *joins = database_new(grounding->pool, grounding->known);
    VEC_EACH (delay, &windows->delays)
        *delay =
            (Delay){delay->breach, delay->guards, delay->instances, delay->weight, .is_finished = delay->is_finished};
    for (bool has_changed = true; has_changed && !grounding->is_refuted && !is_overgrown(grounding);) {
        ground_waiting(grounding);
        has_changed = false;
        VEC_EACH (delay, &windows->delays)
            has_changed |= update_delay(grounding, joins, delay);
    }
    VEC_EACH (delay, &windows->delays) {
        grounding->defnf->has_branches |= delay->breach.is_branch;
        if (!delay->is_finished)
            account_for_rest(grounding, delay);
    }
}

bool has_delays(const Windows *windows) {
    VEC_EACH (delay, &windows->delays)
        if (!delay->is_finished)
            return true;
    return false;
}
