#include "tests/eval/naive.h"

#include "logic/base.h"
#include "logic/tuples.h"

#include <check.h>

enum { MOST_SLOTS = 256, MOST_WIDTH = 4 };

typedef struct Interval {
    Value low, high;
} Interval;

static bool pick(const Structure *structure, const Type *type, uint64_t *number, Value *value) {
    const Domain *domain = structure_domain(structure, type);
    if (!domain->size)
        return false;
    *value = domain_at(domain, *number % domain->size);
    *number /= domain->size;
    return true;
}

bool naive_bind(const Structure *structure, Variables variables, uint64_t number, Value *binding) {
    for (uint32_t at = 0; at < variables.count; at++)
        if (!pick(structure, variables.items[at]->type, &number, &binding[variables.items[at]->slot]))
            return false;
    return !number;
}

bool naive_tuple(const Structure *structure, const Symbol *symbol, uint64_t number, Value *tuple) {
    for (uint32_t at = 0; at < symbol->width; at++)
        if (!pick(structure, symbol->types[at], &number, &tuple[at]))
            return false;
    return !number;
}

static Value operate(const Structure *structure, Operator operation, Value left, Value right) {
    Value result;
    if (!value_operate(structure->vocabulary->base->universe, operation, left, right, &result))
        ck_abort_msg("a random term overflows");
    return result;
}

static Value fold(const Structure *structure, Aggregate aggregate, Value total, Value item) {
    if (aggregate == AGGREGATE_MIN || aggregate == AGGREGATE_MAX)
        return (value_compare(item, total) < 0) == (aggregate == AGGREGATE_MIN) ? item : total;
    return operate(structure, aggregate == AGGREGATE_PRODUCT ? OPERATOR_MULTIPLY : OPERATOR_ADD, total, item);
}

static Interval naive_term(const Structure *structure, const Term *term, Value *binding);

static Interval naive_aggregate(const Structure *structure, const Term *term, Value *binding) {
    static const Value starts[] = {0, 0, 1, VALUE_PLUS_INFINITY, VALUE_MINUS_INFINITY};
    Interval total = {starts[term->aggregate], starts[term->aggregate]};
    for (const Set *set = term->sets; set < term->sets + term->count; set++) {
        for (uint64_t number = 0; naive_bind(structure, set->variables, number, binding); number++) {
            Truth truth = naive_truth(structure, set->condition, binding);
            Value item = truth == TRUTH_FALSE ? VALUE_UNDEFINED : naive_term(structure, set->term, binding).low;
            if (item == VALUE_UNDEFINED)
                continue;
            Value ends[] = {fold(structure, term->aggregate, total.low, item),
                            fold(structure, term->aggregate, total.high, item), total.low, total.high};
            total = (Interval){ends[0], ends[0]};
            for (int at = 1; at < (truth == TRUTH_TRUE ? 2 : 4); at++)
                total = (Interval){fold(structure, AGGREGATE_MIN, total.low, ends[at]),
                                   fold(structure, AGGREGATE_MAX, total.high, ends[at])};
        }
    }
    return total;
}

static Value naive_value(const Structure *structure, const Term *term, Value *binding) {
    Value values[MOST_WIDTH] = {0};
    for (uint32_t at = 0; at < term->count; at++)
        values[at] = naive_term(structure, term->arguments[at], binding).low;
    if (term->kind == TERM_APPLY)
        return structure_apply(structure, term->symbol, values);
    if (term->kind == TERM_ARITHMETIC)
        return operate(structure, term->operation, values[0], values[1]);
    if (term->kind != TERM_ORDER)
        return term->kind == TERM_VALUE ? term->value : binding[term->variable->slot];
    const Domain *domain = structure_domain(structure, term->type);
    if (!term->count)
        return term->order == ORDER_MIN ? domain_first(domain) : domain_last(domain);
    return term->order == ORDER_SUCC ? domain_next(domain, values[0]) : domain_previous(domain, values[0]);
}

static Interval naive_term(const Structure *structure, const Term *term, Value *binding) {
    if (term->kind == TERM_AGGREGATE)
        return naive_aggregate(structure, term, binding);
    Value value = naive_value(structure, term, binding);
    return (Interval){value, value};
}

static Truth naive_comparison(Comparison comparison, Interval left, Interval right) {
    if (left.low == left.high && right.low == right.high)
        return truth_of(value_satisfies(comparison, left.low, right.low));
    if (comparison == COMPARE_EQUAL)
        return (Truth)(value_satisfies(COMPARE_LESS_EQUAL, left.low, right.high) &&
                       value_satisfies(COMPARE_LESS_EQUAL, right.low, left.high));
    return (Truth)(value_satisfies(comparison, left.low, right.high) +
                   value_satisfies(comparison, left.high, right.low));
}

static Truth naive_atom(const Structure *structure, const Formula *formula, Value *binding) {
    Interval terms[MOST_WIDTH] = {0};
    Value tuple[MOST_WIDTH] = {0};
    for (uint32_t at = 0; at < formula->count; at++) {
        terms[at] = naive_term(structure, formula->terms[at], binding);
        tuple[at] = terms[at].low;
    }
    if (formula->kind == FORMULA_ATOM)
        return structure_truth(structure, formula->symbol, tuple);
    if (formula->kind == FORMULA_IN_TYPE)
        return truth_of(domain_contains(structure_domain(structure, formula->type), tuple[0]));
    return naive_comparison(formula->comparison, terms[0], terms[1]);
}

static Truth join(bool is_or, Truth left, Truth right) {
    return (left > right) == is_or ? left : right;
}

Truth naive_truth(const Structure *structure, const Formula *formula, Value *binding) {
    FormulaKind kind = formula->kind;
    if (kind <= FORMULA_COMPARE)
        return naive_atom(structure, formula, binding);
    bool is_or = kind == FORMULA_OR || kind == FORMULA_EXISTS;
    Truth result = truth_of(!is_or);
    if (kind == FORMULA_FORALL || kind == FORMULA_EXISTS) {
        for (uint64_t number = 0; naive_bind(structure, formula->variables, number, binding); number++)
            result = join(is_or, result, naive_truth(structure, formula->operands[0], binding));
        return result;
    }
    if (kind == FORMULA_AND || kind == FORMULA_OR) {
        for (uint32_t at = 0; at < formula->count; at++)
            result = join(is_or, result, naive_truth(structure, formula->operands[at], binding));
        return result;
    }
    Truth left = naive_truth(structure, formula->operands[0], binding);
    if (kind == FORMULA_NOT)
        return truth_not(left);
    Truth right = naive_truth(structure, formula->operands[1], binding);
    Truth forward = join(true, truth_not(left), right);
    return kind == FORMULA_IMPLIES ? forward : join(false, forward, join(true, left, truth_not(right)));
}

/* Gives each head with truth `from` the truth `to`, where one of its bodies has at least that. */
static bool raise_heads(Structure *structure, const Definition *definition, Truth from, Truth to) {
    Value binding[MOST_SLOTS], tuple[MOST_WIDTH];
    bool changed = false;
    VEC_EACH (rule, &definition->rules) {
        for (uint64_t number = 0; naive_bind(structure, rule->variables, number, binding); number++) {
            for (uint32_t at = 0; at < rule->head->width; at++)
                tuple[at] = naive_term(structure, rule->terms[at], binding).low;
            if (structure_admits(structure, rule->head, tuple, rule->head->width) &&
                structure_truth(structure, rule->head, tuple) == from &&
                naive_truth(structure, rule->body, binding) >= to) {
                structure_set_truth(structure, rule->head, tuple, to);
                changed = true;
            }
        }
    }
    return changed;
}

/* Makes each unknown head false, and counts them. */
static uint64_t deny_unknown_heads(Structure *structure, const Definition *definition) {
    Value tuple[MOST_WIDTH];
    uint64_t count = 0;
    VEC_EACH (rule, &definition->rules) {
        for (uint64_t number = 0; naive_tuple(structure, rule->head, number, tuple); number++) {
            if (structure_truth(structure, rule->head, tuple) == TRUTH_UNKNOWN) {
                structure_set_truth(structure, rule->head, tuple, TRUTH_FALSE);
                count++;
            }
        }
    }
    return count;
}

Structure *naive_well_founded(Pool *pool, const Structure *structure, const Definition *definition) {
    Structure *model = structure_clone(pool, structure);
    for (uint64_t before = UINT64_MAX;;) {
        while (raise_heads(model, definition, TRUTH_UNKNOWN, TRUTH_TRUE))
            ;
        uint64_t unknown = deny_unknown_heads(model, definition);
        while (raise_heads(model, definition, TRUTH_FALSE, TRUTH_UNKNOWN))
            ;
        if (unknown == before)
            return model;
        before = unknown;
    }
}
