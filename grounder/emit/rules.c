/* Giving each defined atom its rule, from the head down, once something has mentioned it. */
#include "grounder/emit/emit.h"

#include <assert.h>

typedef struct CompiledRule {
    const Rule *rule;
    uint32_t *head_slots;        /* by position in the head */
    const Domain **head_domains; /* NULL where the variable's type takes in the position's */
    Loop instances;
    Value *binding;
    VariableVec shown; /* in an origin */
    size_t account;
    uint32_t next; /* with the same ground head, or NO_ENTRY */
} CompiledRule;

/* A definition may be thousands of rules with ground heads, so those are found by their tuple. */
typedef struct RuleIndex {
    VEC(CompiledRule) general, ground;
    TupleMap first_ground;
} RuleIndex;

static bool is_among(const VariableVec *variables, const Variable *variable) {
    VEC_EACH (other, variables)
        if ((*other)->slot == variable->slot)
            return true;
    return false;
}

/* Binds a variable to each position of the head: the rule's own where it can, else one that must equal the term. */
static void match_head(Compiler *compiler, CompiledRule *compiled, FormulaVec *conjuncts) {
    const Rule *rule = compiled->rule;
    Pool *pool = compiler->pool;
    compiled->head_slots = POOL_ARRAY(pool, uint32_t, rule->head->width);
    compiled->head_domains = POOL_ARRAY(pool, const Domain *, rule->head->width);
    for (uint32_t at = 0; at < rule->head->width; at++) {
        const Term *term = rule->terms[at];
        Variable *variable = term->kind == TERM_VARIABLE ? (Variable *)term->variable : NULL;
        if (!variable || is_among(&compiler->bound, variable)) {
            variable = fresh_variable(pool, &compiler->slot_count, rule->head->types[at], term->span);
            vec_push(pool, conjuncts,
                     formula_compare(pool, COMPARE_EQUAL, term, term_variable(pool, variable, term->span), term->span));
            vec_push(pool, &compiler->head_equations, vec_last(conjuncts));
        }
        if (!type_is_subtype(rule->head->types[at], variable->type))
            compiled->head_domains[at] = database_domain(compiler->database, variable->type);
        compiled->head_slots[at] = variable->slot;
        vec_push(pool, &compiler->bound, variable);
    }
}

static bool has_ground_head(const Layer *layer, const Rule *rule) {
    for (uint32_t at = 0; at < rule->head->width; at++)
        if (!term_is_known(layer->database, rule->terms[at]))
            return false;
    return !rule->variables.count;
}

static void index_ground_rule(Grounding *grounding, const Layer *layer, RuleIndex *index, CompiledRule compiled) {
    const Rule *rule = compiled.rule;
    Value tuple[rule->head->width + 1];
    for (uint32_t at = 0; at < rule->head->width; at++)
        tuple[at] =
            rule->terms[at]->kind == TERM_VALUE
                ? rule->terms[at]->value
                : evaluate_term(compile_term(grounding->pool, layer->database, rule->terms[at]), compiled.binding);
    uint32_t first = tuple_map_find_hashed(&index->first_ground, tuple), number = (uint32_t)index->ground.count;
    if (first == NO_ENTRY) {
        tuple_map_add(&index->first_ground, tuple, number);
    } else {
        compiled.next = index->ground.items[first].next;
        index->ground.items[first].next = number;
    }
    vec_push(grounding->pool, &index->ground, compiled);
}

static void compile_rule(Grounding *grounding, const Layer *layer, const Rule *rule) {
    Pool *pool = grounding->pool;
    Compiler compiler = compiler_new(grounding, pool, layer, rule->slot_count);
    CompiledRule compiled = {
        .rule = rule, .account = layer->graphs.rules.count == 1 ? layer->account : 0, .next = NO_ENTRY};
    charge_to(grounding, &compiled.account, rule->span);
    FormulaVec conjuncts = {0};
    VariableVec rest = {0};
    bool is_ground = has_ground_head(layer, rule);
    if (!is_ground)
        match_head(&compiler, &compiled, &conjuncts);
    for (uint32_t at = 0; at < rule->variables.count; at++)
        if (!is_among(&compiler.bound, rule->variables.items[at]))
            vec_push(pool, &rest, rule->variables.items[at]);
    vec_push(pool, &conjuncts, rule->body);
    const Formula *body = formula_junction(pool, FORMULA_AND, conjuncts.items, conjuncts.count, rule->span);
    compiled.instances = compile_factored_loop(&compiler, NODE_EXISTS, (Variables){rest.items, (uint32_t)rest.count},
                                               (Condition){body, false, true});
    if (layer->is_positive)
        cut_loop(grounding, &compiled.instances);
    compiled.binding = POOL_ARRAY(pool, Value, compiler.slot_count);
    vec_append(pool, &compiler.bound, compiled.instances.variables.items, compiled.instances.variables.count);
    for (uint32_t at = 0; grounding->request.origins && at < rule->variables.count; at++)
        if (is_among(&compiler.bound, rule->variables.items[at]))
            vec_push(pool, &compiled.shown, rule->variables.items[at]);
    vec_release(pool, &conjuncts);
    vec_release(pool, &compiler.bound);
    RuleIndex *index = grounding->own[rule->head->id]->rules;
    if (is_ground)
        index_ground_rule(grounding, layer, index, compiled);
    else
        vec_push(pool, &index->general, compiled);
}

static void compile_layer(Grounding *grounding, Layer *layer) {
    VEC_EACH (store, &layer->stores) {
        (*store)->rules = POOL_NEW(grounding->pool, RuleIndex);
        (*store)->rules->first_ground = tuple_map_hashed(grounding->pool, (*store)->symbol->width);
    }
    mark_own(grounding, layer, true);
    VEC_EACH (rule, &layer->graphs.rules)
        compile_rule(grounding, layer, rule);
    mark_own(grounding, layer, false);
}

static bool bind_head(Grounding *grounding, CompiledRule *compiled, const Value *tuple) {
    charge_to(grounding, &compiled->account, compiled->rule->span);
    grounding->binding = compiled->binding;
    for (uint32_t at = 0; compiled->head_slots && at < compiled->rule->head->width; at++) {
        if (compiled->head_domains[at] && !domain_contains(compiled->head_domains[at], tuple[at]))
            return false;
        compiled->binding[compiled->head_slots[at]] = tuple[at];
    }
    return true;
}

/* Returns whether one is true. */
static bool disjoin_instances(Grounding *grounding, CompiledRule *compiled, const Value *tuple) {
    if (!bind_head(grounding, compiled, tuple))
        return false;
    const Loop *instances = &compiled->instances;
    for (Iteration iteration = loop_open(grounding, instances); loop_next(grounding, &iteration);) {
        if (!grounding->request.origins) {
            if (disjoin(grounding, instances->body))
                return true;
            continue;
        }
        Literal instance =
            rule_instance(grounding, node_literal(grounding, instances->body), compiled->rule->span, &compiled->shown);
        if (instance != LITERAL_FALSE)
            push_literal(grounding, instance);
    }
    return false;
}

/* An atom's only rule instance needs no atom of its own. If there is one such, this leaves it bound. */
static bool is_one_conjunction(Grounding *grounding, CompiledRule *compiled, const Value *tuple) {
    const Loop *instances = &compiled->instances;
    if (!is_conjunctive(instances->body) || instances->body->memo || grounding->request.origins ||
        (instances->plan && plan_size(instances->plan) > 1) || !bind_head(grounding, compiled, tuple))
        return false;
    Iteration iteration = loop_open(grounding, instances);
    if (!loop_next(grounding, &iteration) || loop_next(grounding, &iteration))
        return false;
    iteration = loop_open(grounding, instances);
    return loop_next(grounding, &iteration);
}

static void define_atom(Grounding *grounding, Entry place) {
    Store *store = place.store;
    if (!store->rules)
        compile_layer(grounding, store->layer);
    RuleIndex *index = store->rules;
    assert(index);
    Value tuple[MAX_ARITY + 1];
    Atom head = atom_of(tuple_map_read(&store->map, place.entry, tuple));
    uint32_t ground = tuple_map_find_hashed(&index->first_ground, tuple);
    size_t mark = grounding->stack.count;
    CompiledRule *only = ground == NO_ENTRY && index->general.count == 1 ? index->general.items : NULL;
    if (ground != NO_ENTRY && !index->general.count && index->ground.items[ground].next == NO_ENTRY)
        only = &index->ground.items[ground];
    bool is_and = only && is_one_conjunction(grounding, only, tuple), is_decided = false;
    if (is_and) {
        is_decided = conjoin(grounding, only->instances.body, false);
    } else {
        for (; !is_decided && ground != NO_ENTRY; ground = index->ground.items[ground].next)
            is_decided = disjoin_instances(grounding, &index->ground.items[ground], tuple);
        for (size_t at = 0; !is_decided && at < index->general.count; at++)
            is_decided = disjoin_instances(grounding, &index->general.items[at], tuple);
    }
    defnf_define(grounding->defnf, head, is_and != is_decided ? ATOM_AND : ATOM_OR, grounding->stack.items + mark,
                 is_decided ? 0 : grounding->stack.count - mark);
    grounding->stack.count = mark;
}

void ground_waiting(Grounding *grounding) {
    grounding->origin = (Origin){ORIGIN_ROOT, NO_SPAN, ""};
    for (size_t at = 0; at < grounding->waiting.count && !is_overgrown(grounding); at++) {
        context_poll(grounding->context);
        define_atom(grounding, grounding->waiting.items[at]);
    }
    grounding->waiting.count = 0;
    charge_to(grounding, NULL, NO_SPAN);
}
