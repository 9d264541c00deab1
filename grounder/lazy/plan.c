/* Whether to ground a theory window by window, and which of its sentences are then delayed. */
#include "grounder/lazy/schemas.h"
#include "grounder/lazy/state.h"
#include "logic/transform.h"

/* A sentence or rule that cannot have more instances is not looked into. */
#define FEW_INSTANCES 256.0

typedef struct Planning {
    Grounding *grounding;
    Windows *windows;
    bool *may_guard;     /* by Symbol.id */
    double eager_weight; /* of the first window, without rules and delayed instances */
    double least;        /* instances that are worth a look */
} Planning;

static const Formula *rule_as_sentence(Pool *pool, const Rule *rule) {
    const Formula *head = formula_over(pool, rule->head, rule->terms, rule->span);
    return formula_close(pool, FORMULA_EXISTS, rule->variables,
                         formula_binary(pool, FORMULA_AND, head, rule->body, rule->span));
}

/* It has the objective's symbols and variables. */
static const Formula *objective_as_sentence(const Grounding *grounding, Pool *pool) {
    const NamedTerm *objective = grounding->request.objective;
    return objective ? formula_in_type(pool, objective->term->type, objective->term, objective->span)
                     : formula_constant(pool, true, NO_SPAN);
}

/* The search for such a value can end in an error where there is no model, which a window would bring about. */
static bool has_wide_functions(Grounding *grounding, Pool *scratch) {
    VEC_EACH (demand, &grounding->sentences)
        if (!is_repeating_clause(demand->sentence.formula) && has_wide_function(grounding, demand->sentence.formula))
            return true;
    VEC_EACH (layer, &grounding->layers)
        VEC_EACH (rule, &layer->stratum.definition.rules)
            if (!layer->is_done && has_wide_function(grounding, rule_as_sentence(scratch, rule)))
                return true;
    for (size_t at = 0; grounding->request.output && at < grounding->request.output->symbols.count; at++)
        if (is_wide_function(grounding->database, grounding->request.output->symbols.items[at]))
            return true;
    return has_wide_function(grounding, objective_as_sentence(grounding, scratch));
}

static void find_possible_guards(Planning *planning) {
    Grounding *grounding = planning->grounding;
    const Vocabulary *output = grounding->request.output;
    VEC_EACH (symbol, &grounding->open_symbols)
        planning->may_guard[(*symbol)->id] = (*symbol)->kind == SYMBOL_PREDICATE &&
                                             database_get(grounding->database, *symbol)->rest != TRUTH_TRUE &&
                                             !(output && vocabulary_has_symbol(output, *symbol));
    VEC_EACH (layer, &grounding->layers)
        VEC_EACH (symbol, &layer->stratum.defined)
            planning->may_guard[(*symbol)->id] = false;
}

static Weight breach_weight(Grounding *grounding, const Breach *breach, const Demand *demand) {
    Layout layout;
    if (lay_out(grounding, breach, &layout))
        return (Weight){layout.entries, layout.entries};
    return formula_weight(grounding, demand->sentence.formula, demand->sentence.slot_count);
}

static void add_weight(Planning *planning, Weight weight) {
    planning->windows->weight += weight.whole;
    planning->eager_weight += weight.cut;
}

static void plan_breach(Planning *planning, const Breach *breach) {
    Grounding *grounding = planning->grounding;
    Windows *windows = planning->windows;
    Demand demand = breach_demand(grounding->pool, breach);
    Weight weight = breach_weight(grounding, breach, &demand);
    Delay delay = {*breach, .weight = weight.whole};
    if (weight.whole > 0 && breach->variables.count && find_guards(grounding, planning->may_guard, &delay)) {
        delay.instances = breach_instances(grounding, breach);
        vec_push(grounding->pool, &windows->delays, delay);
        weight.cut = 0;
    } else {
        vec_push(grounding->pool, &windows->eager, demand);
    }
    add_weight(planning, weight);
}

/* A sentence of which no part is delayed stays as it was written. */
static void plan_sentence(Planning *planning, Demand *demand) {
    Grounding *grounding = planning->grounding;
    Windows *windows = planning->windows;
    size_t eager = windows->eager.count, delays = windows->delays.count;
    double most = demand->sentence.slot_count ? most_instances(grounding, demand->sentence.formula) : 0;
    if (most > planning->least) {
        charge_to(grounding, &demand->account, demand->sentence.span);
        BreachVec breaches = breaches_of(grounding, grounding->pool, demand);
        VEC_EACH (breach, &breaches)
            plan_breach(planning, breach);
        if (!breaches.count)
            add_weight(planning, formula_weight(grounding, demand->sentence.formula, demand->sentence.slot_count));
    } else {
        add_weight(planning, (Weight){1 + most, 1 + most});
    }
    if (windows->delays.count > delays)
        return;
    windows->eager.count = eager;
    vec_push(grounding->pool, &windows->eager, *demand);
}

static double rules_weight(Planning *planning, Pool *scratch) {
    Grounding *grounding = planning->grounding;
    double weight = 0;
    VEC_EACH (layer, &grounding->layers)
        VEC_EACH (rule, &layer->stratum.definition.rules) {
            if (layer->is_done || !rule->slot_count)
                continue;
            const Formula *instances = formula_close(scratch, FORMULA_EXISTS, rule->variables, rule->body);
            double most = most_instances(grounding, instances);
            weight += most > FEW_INSTANCES ? formula_weight(grounding, instances, rule->slot_count).whole : most;
        }
    return weight;
}

static void list_guarded_symbols(Planning *planning) {
    Windows *windows = planning->windows;
    VEC_EACH (delay, &windows->delays)
        VEC_EACH (guard, &delay->guards) {
            if (planning->may_guard[guard->atom->symbol->id])
                vec_push(windows->pool, &windows->guarded, guard->atom->symbol);
            planning->may_guard[guard->atom->symbol->id] = false;
        }
}

/* A justification lists every instance, where they are few enough to be read. And a search for an optimum that is
 * stopped in a window has no model to show, so it takes one only where it would otherwise wait long to start. */
static bool promises_saving(const Planning *planning) {
    const Grounding *grounding = planning->grounding;
    const Tuning *tuning = grounding->context->tuning;
    double weight = planning->windows->weight;
    if (grounding->request.origins && weight < tuning->shown_instances)
        return false;
    double least = grounding->request.objective ? tuning->affordable_instances : tuning->window_weight;
    return grounding->request.laziness == LAZINESS_ALWAYS ||
           (weight >= least && planning->eager_weight * tuning->window_saving <= weight);
}

Windows *plan_windows(Grounding *grounding) {
    Pool *scratch = pool_new(grounding->pool);
    Windows *windows = POOL_NEW(grounding->pool, Windows);
    windows->pool = grounding->pool;
    Planning planning = {grounding, windows, POOL_ARRAY(scratch, bool, grounding->symbol_count),
                         .least = grounding->request.laziness == LAZINESS_ALWAYS ? 0 : FEW_INSTANCES};
    bool is_promising = !has_wide_functions(grounding, scratch);
    if (is_promising) {
        find_possible_guards(&planning);
        vec_reserve(grounding->pool, &windows->eager, grounding->sentences.count);
        VEC_EACH (demand, &grounding->sentences)
            plan_sentence(&planning, demand);
        windows->weight += rules_weight(&planning, scratch);
        double objective = most_instances(grounding, objective_as_sentence(grounding, scratch));
        add_weight(&planning, (Weight){objective, objective});
        list_guarded_symbols(&planning);
        is_promising = promises_saving(&planning);
    }
    charge_to(grounding, NULL, NO_SPAN);
    pool_free(scratch);
    if (!is_promising)
        vec_release(grounding->pool, &windows->eager);
    return is_promising ? windows : NULL;
}
