/* `!x: f` becomes `!x: On(x) => f`, and `!x: head <- body` becomes `!x: head <- (On(x) & body) | (~On(x) & Free(x))`.
 */
#include "inference/explain/inquiry.h"
#include "logic/tuples.h"

#include <assert.h>

/* A rule that is switched off may fire whatever the data says, so all of its instances are grounded, and each that
 * fails to fire may be a cause. Beyond a few, an instance therefore binds only the variables of the head. */
enum { FEW_RULE_INSTANCES = 16, MOST_RULE_INSTANCES = 1 << 18 };

uint64_t binding_count(const Structure *structure, Variables variables) {
    uint64_t count = 1;
    for (uint32_t at = 0; at < variables.count; at++)
        count = size_multiply(count, structure_domain(structure, variables.items[at]->type)->size);
    return count;
}

static Symbol *fresh_predicate(Inquiry *inquiry, Vocabulary *vocabulary, Variables variables, Span span) {
    Type **types = POOL_ARRAY(inquiry->pool, Type *, variables.count);
    for (uint32_t at = 0; at < variables.count; at++)
        types[at] = variables.items[at]->type;
    const char *name = pool_format(inquiry->pool, "instance %zu", vocabulary->symbols.count);
    Symbol *symbol =
        symbol_new(inquiry->pool, inquiry->problem.base, SYMBOL_PREDICATE, name, types, variables.count, span);
    vocabulary_add_symbol(vocabulary, symbol);
    return symbol;
}

static const Formula *applied(Pool *pool, const Symbol *symbol, Variables variables) {
    const Term **terms = POOL_ARRAY(pool, const Term *, variables.count);
    for (uint32_t at = 0; at < variables.count; at++)
        terms[at] = term_variable(pool, variables.items[at], symbol->span);
    return formula_atom(pool, symbol, terms, symbol->span);
}

static const Formula *both(Pool *pool, FormulaKind kind, const Formula *left, const Formula *right) {
    return formula_junction(pool, kind, (const Formula *[]){left, right}, 2, left->span);
}

static void guard_sentence(Inquiry *inquiry, Vocabulary *vocabulary, const Sentence *sentence, bool coarse) {
    Pool *pool = inquiry->pool;
    Part part = {.sentence = sentence, .body = sentence->formula};
    part.is_granted = sentence->formula == inquiry->claim || !(inquiry->blame & BLAME_THEORY);
    part.is_whole = coarse || part.is_granted;
    VariableVec variables = {0};
    for (; !part.is_whole && part.body->kind == FORMULA_FORALL &&
           variables.count + part.body->variables.count <= MAX_ARITY;
         part.body = part.body->operands[0])
        vec_append(pool, &variables, part.body->variables.items, part.body->variables.count);
    part.variables = (Variables){variables.items, (uint32_t)variables.count};
    part.selector = fresh_predicate(inquiry, vocabulary, part.variables, sentence->span);
    Sentence guarded = *sentence;
    guarded.formula =
        formula_binary(pool, FORMULA_IMPLIES, applied(pool, part.selector, part.variables), part.body, sentence->span);
    if (variables.count)
        guarded.formula = formula_quantified(pool, FORMULA_FORALL, part.variables, guarded.formula, sentence->span);
    vec_push(pool, &inquiry->guarded->sentences, guarded);
    vec_push(pool, &inquiry->parts, part);
}

static bool mark_variable(void *is_marked, const Term *term) {
    if (term->kind == TERM_VARIABLE)
        ((bool *)is_marked)[term->variable->slot] = true;
    return true;
}

/* The same rule, perhaps with the variables that its head lacks quantified in its body. */
static Rule with_fewer_instances(const Inquiry *inquiry, Rule rule) {
    Pool *pool = inquiry->pool;
    if (binding_count(inquiry->problem.structure, rule.variables) <= FEW_RULE_INSTANCES)
        return rule;
    bool *in_head = POOL_ARRAY(pool, bool, rule.slot_count);
    for (uint32_t at = 0; at < rule.head->width; at++)
        term_visit(rule.terms[at], &(Visitor){.term = mark_variable, .data = in_head});
    VariableVec outer = {0}, inner = {0};
    for (uint32_t at = 0; at < rule.variables.count; at++) {
        VariableVec *side = in_head[rule.variables.items[at]->slot] ? &outer : &inner;
        vec_push(pool, side, rule.variables.items[at]);
    }
    rule.variables = (Variables){outer.items, (uint32_t)outer.count};
    if (inner.count)
        rule.body = formula_quantified(pool, FORMULA_EXISTS, (Variables){inner.items, (uint32_t)inner.count}, rule.body,
                                       rule.span);
    return rule;
}

static Rule guard_rule(Inquiry *inquiry, Vocabulary *vocabulary, const Rule *rule, bool is_whole) {
    Pool *pool = inquiry->pool;
    Part part = {.rule = rule,
                 .definition = inquiry->guarded->definitions.count,
                 .body = rule->body,
                 .is_granted = !(inquiry->blame & BLAME_THEORY),
                 .is_whole = is_whole};
    Rule guarded = *rule;
    if (!is_whole) {
        part.variables = rule->variables;
        part.selector = fresh_predicate(inquiry, vocabulary, rule->variables, rule->span);
        const Formula *on = applied(pool, part.selector, rule->variables);
        const Formula *free =
            applied(pool, fresh_predicate(inquiry, vocabulary, rule->variables, rule->span), rule->variables);
        guarded.body = both(pool, FORMULA_OR, both(pool, FORMULA_AND, on, rule->body),
                            both(pool, FORMULA_AND, formula_not(pool, on, rule->span), free));
    }
    vec_push(pool, &inquiry->parts, part);
    return guarded;
}

static void guard_definition(Inquiry *inquiry, Vocabulary *vocabulary, const Definition *definition, bool is_whole) {
    Rule *rules = pool_copy(inquiry->pool, definition->rules.items, definition->rules.count, sizeof *rules);
    for (Rule *rule = rules; rule < rules + definition->rules.count; rule++) {
        *rule = with_fewer_instances(inquiry, *rule);
        is_whole |= rule->variables.count > MAX_ARITY ||
                    binding_count(inquiry->problem.structure, rule->variables) > MOST_RULE_INSTANCES;
    }
    Definition guarded = {.span = definition->span};
    for (Rule *rule = rules; rule < rules + definition->rules.count; rule++)
        vec_push(inquiry->pool, &guarded.rules, guard_rule(inquiry, vocabulary, rule, is_whole));
    vec_push(inquiry->pool, &inquiry->guarded->definitions, guarded);
}

void add_selectors(Inquiry *inquiry, bool coarse) {
    const Theory *theory = inquiry->problem.theory;
    Vocabulary *vocabulary = vocabulary_new(inquiry->pool, inquiry->problem.base, theory->vocabulary->name, NO_SPAN);
    vocabulary_add_all(vocabulary, inquiry->problem.structure->vocabulary);
    inquiry->guarded = POOL_NEW(inquiry->pool, Theory);
    *inquiry->guarded = (Theory){.name = theory->name, .vocabulary = vocabulary, .span = theory->span};
    inquiry->parts.count = 0;
    VEC_EACH (sentence, &theory->sentences)
        guard_sentence(inquiry, vocabulary, sentence, coarse);
    VEC_EACH (definition, &theory->definitions)
        guard_definition(inquiry, vocabulary, definition, coarse);
    VEC_EACH (part, &inquiry->parts) {
        part->instances = table_empty(inquiry->pool, part->variables.count);
        if (part->is_whole)
            table_append(&part->instances, (Value[]){0});
    }
}

typedef struct Instance {
    Part *part;
    const Value *tuple;
} Instance;

typedef struct Instances {
    Pool *pool;
    LiteralVec hard, soft;
    VEC(Instance) of_soft;
} Instances;

static void add_instance(Instances *instances, Part *part, const Value *tuple, Literal literal) {
    vec_push(instances->pool, part->is_granted ? &instances->hard : &instances->soft, literal);
    if (!part->is_granted)
        vec_push(instances->pool, &instances->of_soft, (Instance){part, tuple});
}

/* An instance that the data alone refutes is not grounded: its selector is known to be false. */
static void collect_instances(Instances *instances, Grounding *grounding, const Structure *known, Part *part) {
    Pool *pool = instances->pool;
    UnknownVec atoms = grounding_unknowns(grounding, pool, part->selector, false);
    VEC_EACH (atom, &atoms)
        add_instance(instances, part, atom->tuple, atom->literal);
    const Value *refuted = tuples_next(tuples_open(pool, known, part->selector, SELECT_FALSE));
    if (refuted)
        add_instance(instances, part, refuted, LITERAL_FALSE);
}

void find_instances(Inquiry *inquiry) {
    Instances instances = {.pool = inquiry->scratch};
    Problem problem = inquiry->problem;
    problem.theory = inquiry->guarded;
    problem.structure = structure_view(instances.pool, problem.structure, problem.theory->vocabulary);
    Grounding *grounding = ground_problem(instances.pool, &problem, NULL);
    const Structure *known = grounding_known(grounding, instances.pool);
    VEC_EACH (part, &inquiry->parts)
        if (part->selector)
            collect_instances(&instances, grounding, known, part);
    IndexVec needed = minimal_clash(inquiry, grounding_defnf(grounding), &instances.hard, &instances.soft,
                                    (Patience){SIZE_MAX, NO_BUDGET});
    VEC_EACH (position, &needed) {
        assert(instances.of_soft.items);
        Instance instance = instances.of_soft.items[*position];
        table_append(&instance.part->instances, instance.tuple);
    }
    VEC_EACH (part, &inquiry->parts)
        table_sort(&part->instances);
}

void select_instances(const Inquiry *inquiry, Structure *structure, Truth truth) {
    VEC_EACH (part, &inquiry->parts) {
        if (!part->selector)
            continue;
        Interpretation *interpretation = structure_edit(structure, part->selector);
        for (Truth each = TRUTH_FALSE; each <= TRUTH_TRUE; each++)
            interpretation->tables[each] = table_empty(structure->pool, part->selector->width);
        interpretation->rest = part->is_granted ? truth : TRUTH_FALSE;
        if (!part->is_granted)
            interpretation->tables[truth] = table_borrow(structure->pool, &part->instances);
    }
}
