/* Splitting a quantifier's body into the conditions of a join plan and the rest, which is emitted. */
#include "grounder/compile/node.h"

/* No grounding with an atom for each of this many bindings fits in a Defnf. */
#define ENDLESS 5e8

typedef struct Search {
    const Variable *variable;
    const Term *replacement;
    bool is_found;
} Search;

static bool look_for_variable(void *data, const Term *term) {
    Search *search = data;
    search->is_found |= term->kind == TERM_VARIABLE && term->variable->slot == search->variable->slot;
    return !search->is_found;
}

bool mentions_variable(const Formula *formula, const Variable *variable) {
    Search search = {.variable = variable};
    formula_visit(formula, &(Visitor){.term = look_for_variable, .data = &search});
    return search.is_found;
}

bool is_most_general(const Symbol *symbol, const Term *const *terms) {
    for (uint32_t at = 0; at < symbol->width; at++) {
        if (terms[at]->kind != TERM_VARIABLE || !type_is_subtype(symbol->types[at], terms[at]->variable->type))
            return false;
        for (uint32_t before = 0; before < at; before++)
            if (terms[before]->variable->slot == terms[at]->variable->slot)
                return false;
    }
    return true;
}

typedef struct Split {
    VariableVec variables;
    ConditionVec known, unknown;
    const Term *term;
    Plan *plan;
    const Condition *conditions;
    size_t planned; /* the number of the plan's conditions */
} Split;

static void try_plan(Compiler *compiler, Split *split, const ConditionVec *conditions) {
    if (split->plan && conditions->count == split->planned)
        return;
    Variables variables = {split->variables.items, (uint32_t)split->variables.count};
    Plan *plan = plan_new(compiler->pool, compiler->database, variables, conditions->items, conditions->count);
    if (!split->plan || plan_cost(plan) < plan_cost(split->plan)) {
        split->plan = plan;
        split->conditions = pool_copy(compiler->pool, conditions->items, conditions->count, sizeof(Condition));
        split->planned = conditions->count;
    }
}

/* Whether the database lists the tuples for which the literal can hold. */
static bool is_generator(Compiler *compiler, Condition condition) {
    if (condition.formula->kind != FORMULA_ATOM)
        return false;
    Truth rest = database_get(compiler->database, condition.formula->symbol)->rest;
    return rest == (condition.negated ? TRUTH_TRUE : TRUTH_FALSE);
}

/* A condition that is not known is emitted anyway, so it joins the plan only if that saves steps. */
static void choose_plan(Compiler *compiler, Split *split) {
    ConditionVec conditions = {0};
    vec_append(compiler->pool, &conditions, split->known.items, split->known.count);
    split->plan = NULL;
    try_plan(compiler, split, &conditions);
    for (int generators = 1; generators >= 0; generators--) {
        size_t before = conditions.count;
        VEC_EACH (condition, &split->unknown)
            if (is_generator(compiler, *condition) == generators)
                vec_push(compiler->pool, &conditions, *condition);
        if (conditions.count > before)
            try_plan(compiler, split, &conditions);
    }
    vec_release(compiler->pool, &conditions);
}

static void add_condition(Compiler *compiler, Split *split, Condition condition) {
    condition.possibly = !formula_is_known(compiler->database, condition.formula);
    ConditionVec *conditions = condition.possibly ? &split->unknown : &split->known;
    vec_push(compiler->pool, conditions, condition);
}

static const Term *replace_variable(const Rewriter *rewriter, const Term *term) {
    const Search *search = rewriter->data;
    return term->kind == TERM_VARIABLE && term->variable->slot == search->variable->slot ? search->replacement : NULL;
}

static bool look_for_aggregate(void *data, const Term *term) {
    Search *search = data;
    search->is_found |= term->kind == TERM_AGGREGATE;
    return look_for_variable(data, term);
}

/* The term that the condition equates the variable with, if it can stand in for it anywhere. */
static const Term *equated_term(Compiler *compiler, Condition condition, const Variable *variable) {
    const Formula *formula = condition.formula;
    if (condition.negated || formula->kind != FORMULA_COMPARE || formula->comparison != COMPARE_EQUAL)
        return NULL;
    for (int side = 0; side < 2; side++) {
        const Term *term = formula->terms[side], *other = formula->terms[!side];
        if (term->kind != TERM_VARIABLE || term->variable->slot != variable->slot)
            continue;
        /* By its bounds, a recursive aggregate can decide a comparison before it equals anything. */
        bool is_recursive = compiler->layer && compiler->layer->stratum.recursive;
        Search search = {.variable = variable};
        term_visit(other, &(Visitor){.term = is_recursive ? look_for_aggregate : look_for_variable, .data = &search});
        if (!search.is_found)
            return other;
    }
    return NULL;
}

static void substitute(Compiler *compiler, Split *split, size_t position, size_t equation, const Term *replacement) {
    const Variable *variable = split->variables.items[position];
    split->variables.items[position] = vec_last(&split->variables);
    split->variables.count--;
    split->unknown.items[equation].formula =
        formula_in_type(compiler->pool, variable->type, replacement, replacement->span);
    Search search = {variable, replacement, false};
    Rewriter rewriter = {.pool = compiler->pool, .term = replace_variable, .data = &search};
    ConditionVec all = split->known;
    vec_append(compiler->pool, &all, split->unknown.items, split->unknown.count);
    split->known = (ConditionVec){0};
    split->unknown.count = 0;
    VEC_EACH (condition, &all)
        add_condition(compiler, split,
                      (Condition){formula_rewrite(condition->formula, &rewriter), condition->negated, true});
    if (split->term)
        split->term = term_rewrite(split->term, &rewriter);
}

/* `?y: F(x) = y & y < 7` is `F(x) < 7`, which needs no step for each y. */
static bool eliminate_variable(Compiler *compiler, Split *split) {
    for (size_t position = 0; position < split->variables.count; position++) {
        const Variable *variable = split->variables.items[position];
        if (variable->slot >= compiler->written_slots ||
            (double)database_domain(compiler->database, variable->type)->size <= MANY_VALUES)
            continue;
        for (size_t at = 0; at < split->unknown.count; at++) {
            const Term *replacement = equated_term(compiler, split->unknown.items[at], variable);
            if (replacement) {
                substitute(compiler, split, position, at, replacement);
                return true;
            }
        }
    }
    return false;
}

double count_bindings(Compiler *compiler, Variables variables, const ConditionVec *conjuncts) {
    if (!variables.count)
        return 1;
    Split split = {0};
    vec_append(compiler->pool, &split.variables, variables.items, variables.count);
    VEC_EACH (conjunct, conjuncts)
        add_condition(compiler, &split, *conjunct);
    choose_plan(compiler, &split);
    return plan_size(split.plan);
}

Loop compile_loop(Compiler *compiler, NodeKind kind, Variables variables, Condition condition, const Term *term) {
    Split split = {.term = term};
    ConditionVec conjuncts = {0};
    add_conjuncts(compiler->pool, &conjuncts, condition.formula, condition.negated);
    vec_append(compiler->pool, &split.variables, variables.items, variables.count);
    VEC_EACH (conjunct, &conjuncts)
        add_condition(compiler, &split, *conjunct);
    vec_release(compiler->pool, &conjuncts);
    while (split.variables.count) {
        choose_plan(compiler, &split);
        if (plan_size(split.plan) <= MANY_VALUES || !eliminate_variable(compiler, &split))
            break;
    }
    Loop loop = {.variables = {split.variables.items, (uint32_t)split.variables.count}};
    if (loop.variables.count) {
        loop.plan = split.plan;
        loop.conditions = split.conditions;
        loop.condition_count = split.planned;
        loop.is_endless = !split.planned && plan_size(split.plan) > ENDLESS;
    } else {
        vec_append(compiler->pool, &split.unknown, split.known.items, split.known.count);
    }
    vec_append(compiler->pool, &compiler->bound, loop.variables.items, loop.variables.count);
    loop.body = compile_junction(compiler, kind == NODE_FORALL ? NODE_OR : NODE_AND, &split.unknown);
    loop.term = split.term ? compile_operand(compiler, split.term) : NULL;
    compiler->bound.count -= loop.variables.count;
    vec_release(compiler->pool, &split.known);
    vec_release(compiler->pool, &split.unknown);
    return loop;
}
