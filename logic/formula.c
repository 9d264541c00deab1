#include "logic/formula.h"

Variable *variable_new(Pool *pool, const char *name, Type *type, uint32_t slot, Span span) {
    Variable *variable = POOL_NEW(pool, Variable);
    *variable = (Variable){pool_string(pool, name), type, slot, span};
    return variable;
}

static Term *new_term(Pool *pool, TermKind kind, Type *type, const Term *const *arguments, uint32_t count, Span span) {
    Term *term = POOL_NEW(pool, Term);
    *term = (Term){.kind = kind, .count = count, .span = span, .type = type};
    if (count)
        term->arguments = pool_copy(pool, arguments, count, sizeof *arguments);
    return term;
}

Term *term_variable(Pool *pool, const Variable *variable, Span span) {
    Term *term = new_term(pool, TERM_VARIABLE, variable->type, NULL, 0, span);
    term->variable = variable;
    return term;
}

Term *term_value(Pool *pool, Value value, Type *type, Span span) {
    Term *term = new_term(pool, TERM_VALUE, type, NULL, 0, span);
    term->value = value;
    return term;
}

Term *term_apply(Pool *pool, const Symbol *symbol, const Term *const *arguments, Span span) {
    Term *term = new_term(pool, TERM_APPLY, symbol->types[symbol->arity], arguments, symbol->arity, span);
    term->symbol = symbol;
    return term;
}

Term *term_arithmetic(Pool *pool, Operator operation, const Term *left, const Term *right, Type *type, Span span) {
    uint32_t count = operation == OPERATOR_NEGATE || operation == OPERATOR_ABS ? 1 : 2;
    Term *term = new_term(pool, TERM_ARITHMETIC, type, (const Term *[]){left, right}, count, span);
    term->operation = operation;
    return term;
}

Term *term_order(Pool *pool, Order order, Type *type, const Term *argument, Span span) {
    Term *term = new_term(pool, TERM_ORDER, type, &argument, order == ORDER_SUCC || order == ORDER_PRED, span);
    term->order = order;
    return term;
}

static Variables copy_variables(Pool *pool, Variables variables) {
    return (Variables){pool_copy(pool, variables.items, variables.count, sizeof(Variable *)), variables.count};
}

Term *term_aggregate(Pool *pool, Aggregate aggregate, const Set *sets, uint32_t count, Type *type, Span span) {
    Term *term = new_term(pool, TERM_AGGREGATE, type, NULL, 0, span);
    Set *copies = pool_copy(pool, sets, count, sizeof *sets);
    for (uint32_t at = 0; at < count; at++)
        copies[at].variables = copy_variables(pool, sets[at].variables);
    term->aggregate = aggregate;
    term->count = count;
    term->sets = copies;
    return term;
}

static Formula *over_terms(Pool *pool, FormulaKind kind, const Term *const *terms, uint32_t count, Span span) {
    Formula *formula = POOL_NEW(pool, Formula);
    *formula = (Formula){.kind = kind, .count = count, .span = span};
    formula->terms = pool_copy(pool, terms, count, sizeof *terms);
    return formula;
}

Formula *formula_atom(Pool *pool, const Symbol *symbol, const Term *const *terms, Span span) {
    Formula *formula = over_terms(pool, FORMULA_ATOM, terms, symbol->width, span);
    formula->symbol = symbol;
    return formula;
}

Formula *formula_in_type(Pool *pool, Type *type, const Term *term, Span span) {
    Formula *formula = over_terms(pool, FORMULA_IN_TYPE, &term, 1, span);
    formula->type = type;
    return formula;
}

Formula *formula_compare(Pool *pool, Comparison comparison, const Term *left, const Term *right, Span span) {
    Formula *formula = over_terms(pool, FORMULA_COMPARE, (const Term *[]){left, right}, 2, span);
    formula->comparison = comparison;
    return formula;
}

Formula *formula_junction(Pool *pool, FormulaKind kind, const Formula *const *operands, size_t count, Span span) {
    Formula *formula = POOL_NEW(pool, Formula);
    *formula = (Formula){.kind = kind, .count = (uint32_t)count, .span = span};
    formula->operands = pool_copy(pool, operands, count, sizeof *operands);
    return formula;
}

Formula *formula_constant(Pool *pool, bool truth, Span span) {
    return formula_junction(pool, truth ? FORMULA_AND : FORMULA_OR, NULL, 0, span);
}

Formula *formula_not(Pool *pool, const Formula *operand, Span span) {
    return formula_junction(pool, FORMULA_NOT, &operand, 1, span);
}

Formula *formula_binary(Pool *pool, FormulaKind kind, const Formula *left, const Formula *right, Span span) {
    return formula_junction(pool, kind, (const Formula *[]){left, right}, 2, span);
}

Formula *formula_quantified(Pool *pool, FormulaKind kind, Variables variables, const Formula *body, Span span) {
    Formula *formula = formula_junction(pool, kind, &body, 1, span);
    formula->variables = copy_variables(pool, variables);
    return formula;
}
