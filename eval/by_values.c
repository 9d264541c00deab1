#include "eval/by_values.h"

#include "eval/probe.h"

#include <assert.h>

enum { MOST_STEPS = 1 << 22, FEW_VALUES = 64 };

/* A walk through the values of some parts, for the truth of an atom or else for the values of a term. */
typedef struct Walk {
    const Parts *parts;
    Value *binding;
    Test *atom;
    Expression *term;
    Pool *pool;
    ValueVec *values;
    bool seen[2]; /* false, and true. Both once the result is sure to be unknown. */
    uint64_t steps;
} Walk;

/* The values of one part, by position: in a domain, or else the integers themselves. */
typedef struct Positions {
    const Domain *domain;
    __int128_t low, high;
} Positions;

/* Where the integers of an infinite type are no longer told apart. */
#define FAR_OUT (SMALL_LIMIT - 1)

static bool may_lie_in(TermBounds bounds, const DomainIndex *scale) {
    TermBounds ends = bounds_of_domain(scale->domain);
    return bounds.defined != TRUTH_FALSE && value_compare(bounds.low, ends.high) <= 0 &&
           value_compare(ends.low, bounds.high) <= 0;
}

static bool is_wide(TermBounds bounds) {
    return bounds.low != bounds.high &&
           (!value_is_small(bounds.low) || !value_is_small(bounds.high) || bounds.high - bounds.low > FEW_VALUES);
}

static bool has_row_within(const Table *table, const TermBounds *bounds) {
    for (size_t row = 0; row < table->count; row++) {
        bool is_within = true;
        for (uint32_t at = 0; is_within && at < table->width; at++)
            is_within = value_compare(bounds[at].low, table_row(table, row)[at]) <= 0 &&
                        value_compare(table_row(table, row)[at], bounds[at].high) <= 0;
        if (is_within)
            return true;
    }
    return false;
}

/* What the bounds of its arguments tell of a predicate or a type. */
static Truth truth_within_bounds(Test *atom, Value *binding) {
    TermBounds bounds[atom->count];
    bool has_wide = false;
    for (uint32_t at = 0; at < atom->count; at++) {
        bounds[at] = evaluate_bounds(atom->arguments[at], binding);
        if (!may_lie_in(bounds[at], atom->kind == TEST_ATOM ? atom->relation->scales[at] : atom->scale))
            return TRUTH_FALSE;
        has_wide |= is_wide(bounds[at]);
    }
    if (atom->kind == TEST_IN_TYPE)
        return bounds_lie_in(atom->arguments[0], bounds[0], atom->scale) ? TRUTH_TRUE : TRUTH_UNKNOWN;
    const Rows *rows = has_wide ? relation_select(atom->relation, false, true) : NULL;
    return rows && !has_row_within(&rows->table, bounds) ? TRUTH_FALSE : TRUTH_UNKNOWN;
}

Truth probe_truth(Test *probe, Value *binding) {
    if (!probe->parts)
        return probe->arguments ? TRUTH_UNKNOWN : evaluate_formula(probe, binding);
    Database *database = probe->parts->database;
    bool was_lenient = database->is_lenient;
    database->is_lenient = true;
    Truth truth = atomic_truth(probe, binding);
    if (truth == TRUTH_UNKNOWN && probe->kind != TEST_COMPARE)
        truth = truth_within_bounds(probe, binding);
    database->is_lenient = was_lenient;
    return truth;
}

/* An observer must hear of every tuple that the atom may come to read. */
static bool is_over(const Walk *walk) {
    bool is_observed =
        walk->atom && walk->atom->kind == TEST_ATOM && walk->atom->relation->derived && walk->parts->database->observer;
    return walk->seen[false] && walk->seen[true] && !is_observed;
}

static Truth take_step(Walk *walk) {
    database_tick(walk->parts->database);
    if (++walk->steps > MOST_STEPS)
        database_decline(walk->parts->database);
    return walk->atom ? probe_truth(walk->atom, walk->binding) : TRUTH_UNKNOWN;
}

/* Nothing is left to try. An overflow that is still in the way is now a real one. */
static void finish(Walk *walk) {
    Value value = walk->atom ? VALUE_UNKNOWN : evaluate_term(walk->term, walk->binding);
    if (walk->atom)
        atomic_truth(walk->atom, walk->binding);
    if (value == VALUE_UNKNOWN)
        walk->seen[false] = walk->seen[true] = true;
    else
        vec_push(walk->pool, walk->values, value);
}

static void walk_from(Walk *walk, size_t at);

static void try_value(Walk *walk, size_t at, Value value) {
    *walk->parts->list.items[at].expression->assumption = (Assumption){true, bounds_of_value(value)};
    walk_from(walk, at + 1);
}

/* `tuple` is that of a cell, with room for its value; NULL for an aggregate. */
static bool is_possible(const Expression *part, Value *tuple, Value value) {
    if (!tuple)
        return true;
    tuple[part->count] = value;
    return relation_truth(part->relation, tuple) != TRUTH_FALSE;
}

static Value value_at(const Expression *part, Positions positions, __int128_t position) {
    return positions.domain ? domain_at(positions.domain, (uint64_t)position)
                            : value_integer(part->database->universe, (int64_t)position);
}

static TermBounds bounds_between(const Expression *part, Positions positions) {
    bool is_endless = !positions.domain && part->kind != EXPRESSION_AGGREGATE;
    if (positions.domain && positions.domain->kind != DOMAIN_LISTED)
        return (TermBounds){VALUE_MINUS_INFINITY, VALUE_PLUS_INFINITY, TRUTH_TRUE};
    return (TermBounds){
        is_endless && positions.low == -FAR_OUT ? VALUE_MINUS_INFINITY : value_at(part, positions, positions.low),
        is_endless && positions.high == FAR_OUT ? VALUE_PLUS_INFINITY : value_at(part, positions, positions.high),
        TRUTH_TRUE};
}

static bool has_possible(Walk *walk, const Expression *part, Value *tuple, Positions positions) {
    for (__int128_t position = positions.low; position <= positions.high; position++) {
        database_tick(walk->parts->database);
        if (is_possible(part, tuple, value_at(part, positions, position)))
            return true;
    }
    return false;
}

static void try_positions(Walk *walk, size_t at, Value *tuple, Positions positions) {
    const Expression *part = walk->parts->list.items[at].expression;
    if (is_over(walk))
        return;
    TermBounds bounds = bounds_between(part, positions);
    if (positions.low == positions.high && (positions.domain || bounds.low == bounds.high)) {
        Value value = value_at(part, positions, positions.low);
        if (is_possible(part, tuple, value))
            try_value(walk, at, value);
        return;
    }
    *part->assumption = (Assumption){true, bounds};
    Truth truth = take_step(walk);
    if (truth != TRUTH_UNKNOWN) {
        walk->seen[truth == TRUTH_TRUE] |= has_possible(walk, part, tuple, positions);
    } else if (positions.low == positions.high) {
        walk->seen[false] = walk->seen[true] = true;
    } else {
        __int128_t middle = positions.low + (positions.high - positions.low) / 2;
        try_positions(walk, at, tuple, (Positions){positions.domain, positions.low, middle});
        try_positions(walk, at, tuple, (Positions){positions.domain, middle + 1, positions.high});
    }
}

static bool try_aggregate(Walk *walk, size_t at) {
    Part part = walk->parts->list.items[at];
    if (part.fills_bounds) {
        TermBounds bounds = aggregate_bounds(part.expression, walk->binding);
        bool is_finite = value_is_integer(bounds.low) && value_is_integer(bounds.high);
        if (is_finite)
            try_positions(walk, at, NULL,
                          (Positions){NULL, value_to_integer(bounds.low), value_to_integer(bounds.high)});
        return is_finite;
    }
    Pool *pool = walk->parts->database->pool;
    ValueVec values = {0};
    bool is_listed = aggregate_values(pool, part.expression, walk->binding, &values);
    for (size_t next = 0; is_listed && next < values.count && !is_over(walk); next++)
        try_value(walk, at, values.items[next]);
    vec_release(pool, &values);
    return is_listed;
}

static bool read_arguments(const Expression *application, Value *binding, Value *tuple) {
    return evaluate_arguments(database_relation(application->database, application->term->symbol),
                              application->operands, application->term->count, binding, tuple) == TRUTH_TRUE;
}

/* What an earlier part that is the same cell has been taken to be, or VALUE_UNKNOWN. */
static Value value_of_twin(const Walk *walk, size_t at, const Value *tuple) {
    const Term *term = walk->parts->list.items[at].expression->term;
    Value other[term->count + 1];
    for (const Part *part = walk->parts->list.items; part < walk->parts->list.items + at; part++) {
        const Expression *twin = part->expression;
        if (twin->term->kind == TERM_APPLY && twin->term->symbol == term->symbol && is_assumed(twin) &&
            read_arguments(twin, walk->binding, other) && !row_compare(tuple, other, term->count))
            return twin->assumption->bounds.low;
    }
    return VALUE_UNKNOWN;
}

/* False if the values cannot be numbered. */
static bool positions_of_cell(Expression *cell, Value *binding, Positions *positions) {
    const Domain *domain = database_domain(cell->database, cell->term->symbol->types[cell->term->count]);
    TermBounds bounds = evaluate_bounds(cell, binding);
    if (domain->size < SIZE_HUGE) {
        *positions = domain->kind == DOMAIN_LISTED ? (Positions){domain, domain_position(domain, bounds.low),
                                                                 domain_position(domain, bounds.high)}
                                                   : (Positions){domain, 0, domain->size - 1};
        return true;
    }
    *positions = (Positions){NULL, value_is_small(bounds.low) ? bounds.low : -FAR_OUT,
                             value_is_small(bounds.high) ? bounds.high : FAR_OUT};
    return domain->type->builtin == BUILTIN_INT || domain->type->builtin == BUILTIN_NAT;
}

static bool try_cell(Walk *walk, size_t at) {
    Expression *cell = walk->parts->list.items[at].expression;
    Value tuple[cell->term->count + 1];
    Positions positions;
    if (!read_arguments(cell, walk->binding, tuple) || !positions_of_cell(cell, walk->binding, &positions))
        return false;
    Value shared = value_of_twin(walk, at, tuple);
    if (shared != VALUE_UNKNOWN || cell->term->symbol->partial)
        try_value(walk, at, shared != VALUE_UNKNOWN ? shared : VALUE_UNDEFINED);
    if (shared == VALUE_UNKNOWN)
        try_positions(walk, at, tuple, positions);
    return true;
}

static void walk_from(Walk *walk, size_t at) {
    Truth truth = take_step(walk);
    if (truth != TRUTH_UNKNOWN) {
        walk->seen[truth == TRUTH_TRUE] = true;
        return;
    }
    for (; at < walk->parts->list.count; at++) {
        Expression *part = walk->parts->list.items[at].expression;
        assert(!is_assumed(part));
        if (evaluate_term(part, walk->binding) == VALUE_UNKNOWN &&
            (part->kind == EXPRESSION_AGGREGATE ? try_aggregate : try_cell)(walk, at)) {
            part->assumption->is_made = false;
            return;
        }
    }
    finish(walk);
}

Truth truth_by_values(Test *atom, Value *binding) {
    Walk walk = {.parts = atom->parts, .binding = binding, .atom = atom};
    walk_from(&walk, 0);
    return walk.seen[false] == walk.seen[true] ? TRUTH_UNKNOWN : truth_of(walk.seen[true]);
}

bool append_term_values(Pool *pool, Expression *term, const Parts *parts, Value *binding, ValueVec *values) {
    Parts none = {.database = term->database};
    Walk walk = {.parts = parts ? parts : &none, .binding = binding, .term = term, .pool = pool, .values = values};
    walk_from(&walk, 0);
    return !walk.seen[true];
}
