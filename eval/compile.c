/* From formulas and terms to tests and expressions. Folding follows Kleene's tables, so it changes no truth value. */
#include "eval/by_values.h"
#include "eval/extremes.h"

bool expression_is_within(const Expression *expression, const Type *type) {
    if (expression->kind == EXPRESSION_CONSTANT)
        return domain_index_contains(database_scale(expression->database, type), expression->value);
    return expression->kind == EXPRESSION_VARIABLE && type_is_subtype(expression->term->variable->type, type);
}

static bool are_within(Expression *const *arguments, uint32_t count, const Symbol *symbol) {
    for (uint32_t at = 0; at < count; at++)
        if (!expression_is_within(arguments[at], symbol->types[at]))
            return false;
    return true;
}

static Expression **compile_terms(Pool *pool, Database *database, const Term *const *terms, uint32_t count, bool *known,
                                  bool *costly) {
    Expression **compiled = POOL_ARRAY(pool, Expression *, count);
    for (uint32_t at = 0; at < count; at++) {
        compiled[at] = compile_term(pool, database, terms[at]);
        *known &= compiled[at]->known;
        *costly |= compiled[at]->costly;
    }
    return compiled;
}

static void make_constant(Expression *expression, Value value) {
    expression->kind = EXPRESSION_CONSTANT;
    expression->value = value;
    expression->count = 0;
    expression->known = true;
}

static bool has_constant_operands(const Expression *expression) {
    for (uint32_t at = 0; at < expression->count; at++)
        if (expression->operands[at]->kind != EXPRESSION_CONSTANT)
            return false;
    return true;
}

static void finish_application(Pool *pool, Expression *expression) {
    const Symbol *symbol = expression->term->symbol;
    Relation *relation = database_relation(expression->database, symbol);
    expression->kind = EXPRESSION_APPLY;
    expression->relation = relation;
    expression->known &= relation->known;
    Value value = VALUE_UNKNOWN;
    if (!relation->read && has_constant_operands(expression))
        value = evaluate_term(expression, NULL);
    const DomainIndex *range = relation->scales[symbol->arity];
    if (value != VALUE_UNKNOWN) {
        make_constant(expression, value);
    } else if (relation_is_silent(relation) && range->size && !expression->database->tries_open_values &&
               are_within(expression->operands, symbol->arity, symbol)) {
        /* This hides its variables. Where values are tried they matter, since they tell which cells are one. */
        TermBounds bounds = bounds_of_domain(range->domain);
        bounds.defined = symbol->partial ? TRUTH_UNKNOWN : TRUTH_TRUE;
        expression->kind = EXPRESSION_VAGUE;
        expression->bounds = pool_copy(pool, &bounds, 1, sizeof bounds);
        expression->scale = range;
        expression->count = 0;
    }
}

/* An overflow is left for the evaluation that meets it, if any does. */
static void finish_arithmetic(Expression *expression) {
    expression->kind = EXPRESSION_ARITHMETIC;
    expression->operation = expression->term->operation;
    Value value;
    if (has_constant_operands(expression) &&
        value_operate(expression->database->universe, expression->operation, expression->operands[0]->value,
                      expression->operands[expression->count - 1]->value, &value))
        make_constant(expression, value);
}

static void finish_order(Expression *expression) {
    expression->kind = EXPRESSION_STEP;
    expression->order = expression->term->order;
    expression->scale = database_scale(expression->database, expression->term->type);
    if (expression->order == ORDER_MIN || expression->order == ORDER_MAX)
        make_constant(expression,
                      (expression->order == ORDER_MIN ? domain_first : domain_last)(expression->scale->domain));
}

static void finish_aggregate(Pool *pool, Expression *expression) {
    const Term *term = expression->term;
    Database *database = expression->database;
    expression->kind = EXPRESSION_AGGREGATE;
    expression->aggregate = term->aggregate;
    expression->costly = true;
    expression->scopes = POOL_ARRAY(pool, Scope, term->count);
    for (uint32_t at = 0; at < term->count; at++) {
        const Set *set = &term->sets[at];
        Scope *scope = &expression->scopes[at];
        *scope = (Scope){.pool = pool, .database = database, .variables = set->variables};
        scope->body = compile_formula(pool, database, set->condition);
        scope->term = compile_term(pool, database, set->term);
        expression->known &= scope->body->known && scope->term->known;
    }
}

Expression *compile_term(Pool *pool, Database *database, const Term *term) {
    Expression *expression = POOL_NEW(pool, Expression);
    *expression = (Expression){.known = true, .count = term->count, .term = term, .database = database};
    if (term->kind >= TERM_APPLY && term->kind != TERM_AGGREGATE)
        expression->operands =
            compile_terms(pool, database, term->arguments, term->count, &expression->known, &expression->costly);
    switch (term->kind) {
    case TERM_VARIABLE:
        expression->kind = EXPRESSION_VARIABLE;
        expression->slot = term->variable->slot;
        break;
    case TERM_VALUE:
        make_constant(expression, term->value);
        break;
    case TERM_APPLY:
        finish_application(pool, expression);
        break;
    case TERM_ARITHMETIC:
        finish_arithmetic(expression);
        break;
    case TERM_ORDER:
        finish_order(expression);
        break;
    case TERM_AGGREGATE:
        finish_aggregate(pool, expression);
        break;
    }
    return expression;
}

static Test *test_new(Pool *pool, Test test) {
    return pool_copy(pool, &test, 1, sizeof test);
}

static Test *test_constant(Pool *pool, Truth truth) {
    return test_new(pool, (Test){.kind = TEST_CONSTANT, .known = truth != TRUTH_UNKNOWN, .truth = truth});
}

static bool is_constant(const Test *test, Truth truth) {
    return test->kind == TEST_CONSTANT && test->truth == truth;
}

static Test *test_over(Pool *pool, TestKind kind, Test *const *operands, uint32_t count) {
    Test *test = test_new(pool, (Test){.kind = kind, .known = true, .count = count});
    test->operands = pool_copy(pool, operands, count, sizeof *operands);
    for (uint32_t at = 0; at < count; at++) {
        test->known &= operands[at]->known;
        test->costly |= operands[at]->costly;
    }
    return test;
}

static Test *test_not(Pool *pool, Test *operand) {
    if (operand->kind == TEST_CONSTANT)
        return test_constant(pool, truth_not(operand->truth));
    return operand->kind == TEST_NOT ? operand->operands[0] : test_over(pool, TEST_NOT, &operand, 1);
}

static bool is_fixed(const Expression *expression) {
    return expression->kind == EXPRESSION_CONSTANT || expression->kind == EXPRESSION_VAGUE;
}

/* A cell of which nothing is known may equal any element of its type. */
static bool is_open_to(const Expression *vague, const Expression *other) {
    return vague->kind == EXPRESSION_VAGUE &&
           expression_is_within(other, vague->term->symbol->types[vague->term->count]);
}

Test *test_comparing(Pool *pool, Comparison comparison, Expression *left, Expression *right) {
    Expression *sides[] = {left, right};
    Test test = {.kind = TEST_COMPARE, .count = 2, .comparison = comparison, .arguments = sides};
    test.known = left->known && right->known;
    test.costly = left->costly || right->costly;
    bool may_fold = test.known || !left->database->tries_open_values;
    if (may_fold && is_fixed(left) && is_fixed(right))
        return test_constant(pool, evaluate_formula(&test, NULL));
    if (may_fold && comparison == COMPARE_EQUAL && (is_open_to(left, right) || is_open_to(right, left)))
        return test_constant(pool, TRUTH_UNKNOWN);
    test.arguments = pool_copy(pool, sides, 2, sizeof *sides);
    return test_new(pool, test);
}

/* An atom over a function is a tuple of its graph. */
static Test *compile_atom(Pool *pool, Database *database, const Formula *formula) {
    Relation *relation = database_relation(database, formula->symbol);
    Test test = {.kind = TEST_ATOM, .known = relation->known, .count = formula->count, .relation = relation};
    test.arguments = compile_terms(pool, database, formula->terms, formula->count, &test.known, &test.costly);
    if (relation_is_silent(relation) && are_within(test.arguments, test.count, formula->symbol))
        return test_constant(pool, TRUTH_UNKNOWN);
    bool is_empty = !relation->computed && !relation->derived && relation->rest == TRUTH_FALSE &&
                    !relation->listed[TRUTH_TRUE]->table.count && !relation->listed[TRUTH_UNKNOWN]->table.count;
    return is_empty ? test_constant(pool, TRUTH_FALSE) : test_new(pool, test);
}

static Test *compile_membership(Pool *pool, Database *database, const Formula *formula) {
    Test test = {.kind = TEST_IN_TYPE, .known = true, .count = 1, .scale = database_scale(database, formula->type)};
    test.arguments = compile_terms(pool, database, formula->terms, 1, &test.known, &test.costly);
    return expression_is_within(test.arguments[0], formula->type) ? test_constant(pool, TRUTH_TRUE)
                                                                  : test_new(pool, test);
}

static Test *compile_junction(Pool *pool, Database *database, const Formula *formula) {
    Truth decisive = truth_of(formula->kind != FORMULA_AND);
    Test **operands = POOL_ARRAY(pool, Test *, formula->count);
    uint32_t count = 0;
    bool has_unknown = false;
    for (uint32_t at = 0; at < formula->count; at++) {
        Test *operand = compile_formula(pool, database, formula->operands[at]);
        if (formula->kind == FORMULA_IMPLIES && !at)
            operand = test_not(pool, operand);
        if (is_constant(operand, decisive))
            return operand;
        if (operand->kind != TEST_CONSTANT || (operand->truth == TRUTH_UNKNOWN && !has_unknown))
            operands[count++] = operand;
        has_unknown |= is_constant(operand, TRUTH_UNKNOWN);
    }
    if (count < 2)
        return count ? operands[0] : test_constant(pool, truth_not(decisive));
    return test_over(pool, formula->kind == FORMULA_AND ? TEST_AND : TEST_OR, operands, count);
}

static Test *compile_equivalence(Pool *pool, Database *database, const Formula *formula) {
    Test *sides[2];
    for (int at = 0; at < 2; at++)
        sides[at] = compile_formula(pool, database, formula->operands[at]);
    for (int at = 0; at < 2; at++) {
        if (is_constant(sides[at], TRUTH_UNKNOWN))
            return sides[at];
        if (sides[at]->kind == TEST_CONSTANT)
            return sides[at]->truth == TRUTH_TRUE ? sides[!at] : test_not(pool, sides[!at]);
    }
    return test_over(pool, TEST_EQUIVALENT, sides, 2);
}

static Test *test_exists(Pool *pool, Database *database, Variables variables, Test *body) {
    for (uint32_t at = 0; at < variables.count; at++)
        if (!database_domain(database, variables.items[at]->type)->size)
            return test_constant(pool, TRUTH_FALSE);
    if (body->kind == TEST_CONSTANT || !variables.count)
        return body;
    Test *test = test_over(pool, TEST_EXISTS, &body, 1);
    test->costly = true;
    test->scope = POOL_NEW(pool, Scope);
    *test->scope = (Scope){.pool = pool, .database = database, .variables = variables, .body = body};
    return test;
}

static Test *with_parts(Pool *pool, Database *database, const Formula *atom, Test *test) {
    if (test->arguments && !test->known)
        test->parts = find_parts(pool, database, atom, test->arguments);
    return test;
}

static Test *compile_comparison(Pool *pool, Database *database, const Formula *formula) {
    return test_comparing(pool, formula->comparison, compile_term(pool, database, formula->terms[0]),
                          compile_term(pool, database, formula->terms[1]));
}

static Test *compile_quantifier(Pool *pool, Database *database, const Formula *formula) {
    const Formula *restated = quantifier_by_extreme(pool, database, formula);
    if (restated)
        return compile_formula(pool, database, restated);
    Test *body = compile_formula(pool, database, formula->operands[0]);
    if (formula->kind == FORMULA_EXISTS)
        return test_exists(pool, database, formula->variables, body);
    return test_not(pool, test_exists(pool, database, formula->variables, test_not(pool, body)));
}

Test *compile_formula(Pool *pool, Database *database, const Formula *formula) {
    context_poll(database->context);
    switch (formula->kind) {
    case FORMULA_ATOM:
        return with_parts(pool, database, formula, compile_atom(pool, database, formula));
    case FORMULA_IN_TYPE:
        return with_parts(pool, database, formula, compile_membership(pool, database, formula));
    case FORMULA_COMPARE:
        return with_parts(pool, database, formula, compile_comparison(pool, database, formula));
    case FORMULA_NOT:
        return test_not(pool, compile_formula(pool, database, formula->operands[0]));
    case FORMULA_EQUIVALENT:
        return compile_equivalence(pool, database, formula);
    case FORMULA_EXISTS:
    case FORMULA_FORALL:
        return compile_quantifier(pool, database, formula);
    default:
        return compile_junction(pool, database, formula);
    }
}
