/* Atoms, types and comparisons over terms that are not known, case by case.
 *
 * One holds if the guards of some combination of cases hold along with what follows for its values. At the root it is
 * better said the other way round: the guards of each combination imply what follows, and every term is defined.
 *
 * Of a comparison or a sparse table, one operand is the *pivot*. It stays out of the combinations, and what follows is
 * that it has one of the values that fit: the support encoding (Gent, 2002). */
#include "grounder/emit/distinct.h"
#include "grounder/store/cells.h"
#include "logic/tuples.h"

typedef enum Reading {
    READING_SOME, /* a disjunct for each combination */
    READING_NONE, /* the negation: a conjunct for each */
    READING_EACH, /* a root clause for each */
} Reading;

/* Of a table, the operand with most values. With few combinations, or few that fail, a clause against each is better:
 * it propagates sooner, and fixes less. */
static uint32_t table_pivot(const Grounding *grounding, const Node *node) {
    const Symbol *symbol = node->store->symbol;
    uint32_t widest = 0;
    double combinations = 1;
    for (uint32_t at = 0; at < node->count; at++) {
        combinations *= node->operands[at]->known ? 1 : node->operands[at]->size;
        if (node->operands[widest]->known ||
            (!node->operands[at]->known && node->operands[at]->size >= node->operands[widest]->size))
            widest = at;
    }
    if (symbol->kind == SYMBOL_FUNCTION || node->operands[widest]->size >= combinations ||
        combinations <= grounding->context->tuning->listed_combinations ||
        !database_is_known(node->store->database, symbol))
        return node->count;
    const Interpretation *table = database_get(node->store->database, symbol);
    bool is_sparse = table->rest == TRUTH_FALSE && !table->procedure &&
                     2 * table->tables[TRUTH_TRUE].count <= tuples_over(grounding->given, symbol, symbol->arity);
    return is_sparse ? widest : node->count;
}

/* Its position among the operands, or their count if there is none. */
static uint32_t pivot_of(const Grounding *grounding, const Node *node) {
    return node->store ? table_pivot(grounding, node) : node->domain ? node->count : 1;
}

typedef struct Pivot {
    uint32_t position;
    Cases cases;
} Pivot;

/* Pushes the guards of the pivot's cases that complete the other operands' values to a row. */
static void push_rows(Grounding *grounding, const Node *node, const Value *values, Pivot pivot) {
    Value tuple[MAX_ARITY + 1];
    for (uint32_t at = 0; at + 1 < node->count; at++)
        tuple[at + (at >= pivot.position)] = values[at];
    for (size_t at = pivot.cases.first; at < pivot.cases.first + pivot.cases.count; at++) {
        tuple[pivot.position] = grounding->cases.items[at].value;
        if (store_literal(grounding, node->store, tuple) == LITERAL_TRUE)
            push_literal(grounding, grounding->cases.items[at].guard);
    }
}

/* Pushes the guards of the cases that the value stands in the comparison to. */
static void push_matches(Grounding *grounding, Comparison comparison, Value value, Cases cases) {
    size_t low = cases.first, end = cases.first + cases.count;
    for (size_t high = end; comparison == COMPARE_EQUAL && low < high;) {
        size_t middle = low + (high - low) / 2;
        if (grounding->cases.items[middle].value != value &&
            value_compare(grounding->cases.items[middle].value, value) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (size_t at = low; at < end && (comparison != COMPARE_EQUAL || at == low); at++)
        if (value_satisfies(comparison, value, grounding->cases.items[at].value))
            push_literal(grounding, grounding->cases.items[at].guard);
}

/* Pushes literals whose disjunction says that the relation holds of these values. */
static void push_consequence(Grounding *grounding, const Node *node, const Value *values, Pivot pivot) {
    if (pivot.position < node->count) {
        size_t mark = grounding->stack.count;
        if (node->store)
            push_rows(grounding, node, values, pivot);
        else
            push_matches(grounding, node->comparison, values[0], pivot.cases);
        if (pivot.cases.is_total && !node->on_cycle && grounding->stack.count - mark == pivot.cases.count) {
            grounding->stack.count = mark;
            push_literal(grounding, LITERAL_TRUE);
        }
        return;
    }
    Literal literal = node->store ? store_literal(grounding, node->store, values)
                                  : constant(domain_contains(node->domain, values[0]));
    if (literal != LITERAL_FALSE)
        push_literal(grounding, literal);
}

static bool add_guarded(Grounding *grounding, const Node *node, const Combination *combination, size_t mark,
                        bool at_root) {
    for (uint32_t at = 0; at < combination->count; at++)
        if (combination->guards[at] != LITERAL_TRUE)
            push_literal(grounding, opposite(grounding, combination->guards[at], node->on_cycle));
    return add_conjunct(grounding, mark, at_root);
}

/* The consequence lies on the stack from `mark` up, and is not false. */
static bool exclude(Grounding *grounding, const Node *node, const Combination *combination, size_t mark, bool at_root) {
    if (!at_root || grounding->stack.count == mark + 1) {
        push_literal(grounding, opposite(grounding, pop_or(grounding, mark), node->on_cycle));
        return add_guarded(grounding, node, combination, mark, at_root);
    }
    bool is_false = false;
    while (grounding->stack.count > mark) {
        vec_last(&grounding->stack) = negate(vec_last(&grounding->stack));
        is_false |= add_guarded(grounding, node, combination, grounding->stack.count - 1, true);
    }
    return is_false;
}

static bool include(Grounding *grounding, const Combination *combination, size_t mark) {
    bool is_certain = true;
    for (uint32_t at = 0; at < combination->count; at++)
        is_certain &= combination->guards[at] == LITERAL_TRUE;
    if (!is_certain) {
        push_literal(grounding, pop_or(grounding, mark));
        vec_append(grounding->pool, &grounding->stack, combination->guards, combination->count);
        push_literal(grounding, pop_and(grounding, mark));
    }
    return vec_last(&grounding->stack) == LITERAL_TRUE;
}

static bool require_defined(Grounding *grounding, Cases cases) {
    size_t mark = grounding->stack.count;
    if (cases.is_total)
        return false;
    for (size_t at = 0; at < cases.count; at++)
        push_literal(grounding, grounding->cases.items[cases.first + at].guard);
    return add_conjunct(grounding, mark, true);
}

static bool is_one_application(const Node *node, const Combination *combination) {
    bool is_one = node->store && node->store->symbol->kind == SYMBOL_FUNCTION && combination->is_started;
    for (uint32_t at = 0; is_one && at < node->store->symbol->arity; at++)
        is_one = node->operands[at]->known;
    return is_one;
}

static Interval integers_among(const Grounding *grounding, Cases cases) {
    Interval hull = {INT64_MAX, INT64_MIN};
    for (size_t at = cases.first; at < cases.first + cases.count; at++) {
        Value value = grounding->cases.items[at].value;
        if (!value_is_integer(value))
            continue;
        int64_t integer = value_to_integer(value);
        hull = (Interval){integer < hull.low ? integer : hull.low, integer > hull.high ? integer : hull.high};
    }
    return hull;
}

static bool is_always_in_type(const Grounding *grounding, const Node *node, Cases cases) {
    bool is_always = cases.is_total && !node->on_cycle;
    for (size_t at = cases.first; is_always && at < cases.first + cases.count; at++)
        is_always = domain_contains(node->domain, grounding->cases.items[at].value);
    return is_always;
}

static bool emit_relation(Grounding *grounding, const Node *node, Reading reading, bool at_root) {
    size_t first = grounding->cases.count;
    Pivot pivot = {.position = pivot_of(grounding, node)};
    Operand *others[MAX_ARITY + 1];
    COMBINATION(left, node->count - (pivot.position < node->count));
    for (uint32_t at = 0; at < left.count; at++)
        others[at] = node->operands[at + (at >= pivot.position)];
    combination_open(grounding, &left, others, node->span);
    if (node->domain && is_always_in_type(grounding, node, left.cases[0])) {
        grounding->cases.count = first;
        return reading == READING_SOME ||
               (reading == READING_NONE && conjoin_literal(grounding, LITERAL_FALSE, at_root));
    }
    if (pivot.position < node->count)
        pivot.cases = push_cases(grounding, node->operands[pivot.position]);
    bool is_decided = false;
    for (uint32_t at = 0; reading == READING_EACH && !is_decided && at < left.count; at++)
        is_decided = require_defined(grounding, left.cases[at]);
    while (!is_decided && combination_next(grounding, &left)) {
        size_t mark = grounding->stack.count;
        push_consequence(grounding, node, left.values, pivot);
        if (reading == READING_EACH)
            is_decided = add_guarded(grounding, node, &left, mark, true);
        else if (grounding->stack.count > mark)
            is_decided = reading == READING_SOME ? include(grounding, &left, mark)
                                                 : exclude(grounding, node, &left, mark, at_root);
    }
    if (reading == READING_EACH && !grounding->emitter->prefix.count && !is_decided && is_one_application(node, &left))
        narrow_to_mentioned(grounding, node->store, left.values, integers_among(grounding, left.cases[left.count - 1]));
    grounding->cases.count = first;
    return is_decided;
}

bool conjoin_relation(Grounding *grounding, const Node *node, bool at_root) {
    if (node->negated && at_root && !grounding->emitter->prefix.count && gather_disequality(grounding, node))
        return false;
    return emit_relation(grounding, node, node->negated ? READING_NONE : READING_EACH, at_root);
}

bool disjoin_relation(Grounding *grounding, const Node *node) {
    return emit_relation(grounding, node, READING_SOME, false);
}
