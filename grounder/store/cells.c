#include "grounder/store/cells.h"

#include "defnf/edge.h"
#include "defnf/quantities.h"
#include "logic/print.h"

#include <assert.h>

#include <stdlib.h>

/* Up to this many values, "defined" is a disjunction of equalities, which leaves the cell free where it can. */
enum { FEW_VALUES = 256 };

/* A denominator of more bits stands for an irrational number, which reads best as a decimal. */
enum { LONGEST_RATIO = 256 };

/* A short type is walked value by value, so it must stop before the last integer. Any must leave room for "undefined".
 */
static bool is_codable(const Domain *domain, Value value) {
    return value_is_integer(value) && value_to_integer(value) > -CELL_UNBOUNDED &&
           (value_to_integer(value) < CELL_UNBOUNDED || domain->size > MOST_SPELT_OUT);
}

static CodingKind coding_kind(const Domain *domain) {
    bool is_integer = domain->kind == DOMAIN_BUILTIN
                          ? domain->type->builtin == BUILTIN_NAT || domain->type->builtin == BUILTIN_INT
                          : domain->kind == DOMAIN_LISTED;
    for (size_t at = 0; is_integer && at < domain->runs.count; at++)
        is_integer = is_codable(domain, domain->runs.items[at].low) && is_codable(domain, domain->runs.items[at].high);
    return is_integer ? CODING_INTEGER : domain->size < (uint64_t)CELL_UNBOUNDED ? CODING_POSITION : CODING_MENTION;
}

Coding *coding_of(Grounding *grounding, const Domain *domain) {
    VEC_EACH (coding, &grounding->codings)
        if ((*coding)->domain == domain)
            return *coding;
    Coding *coding = POOL_NEW(grounding->pool, Coding);
    *coding = (Coding){coding_kind(domain), domain, tuple_map_hashed(grounding->pool, 1), .scale = 1};
    vec_push(grounding->pool, &grounding->codings, coding);
    return coding;
}

void code_as_number(Grounding *grounding, Store *store, int64_t scale) {
    assert(!store->is_mapped);
    const Domain *domain = database_domain(store->database, store->symbol->types[store->symbol->arity]);
    Coding coding = {scale ? CODING_SCALED : CODING_RATIONAL, domain, .scale = scale ? scale : 1};
    store->as_number = pool_copy(grounding->pool, &coding, 1, sizeof coding);
}

/* Of a number, or VALUE_UNDEFINED. */
static Value scaled(const Coding *coding, Value value) {
    Value multiple;
    bool fits = value_operate(coding->domain->universe, OPERATOR_MULTIPLY, value, coding->scale, &multiple);
    return fits && value_kind(value) <= VALUE_RATIO ? multiple : VALUE_UNDEFINED;
}

static bool has_code(const Coding *coding, Value value) {
    if (coding->kind == CODING_INTEGER)
        return value_is_integer(value);
    return domain_contains(coding->domain, value) &&
           (coding->kind != CODING_SCALED || value_is_integer(scaled(coding, value)));
}

/* Of an element that has a code. */
static int64_t encode(Coding *coding, Value value) {
    if (coding->kind == CODING_SCALED)
        return value_to_integer(scaled(coding, value));
    if (coding->kind != CODING_MENTION)
        return coding->kind == CODING_INTEGER ? value_to_integer(value)
                                              : (int64_t)domain_position(coding->domain, value);
    uint32_t code = tuple_map_find(&coding->mentioned, &value);
    return code != NO_ENTRY ? code
                            : tuple_map_add(&coding->mentioned, &value, (uint32_t)coding->mentioned.entries.count);
}

Value coding_decode(const Coding *coding, int64_t code) {
    assert(coding->kind != CODING_RATIONAL && "a model holds such a value");
    if (coding->kind == CODING_SCALED)
        return value_ratio(coding->domain->universe, code, coding->scale);
    if (coding->kind != CODING_MENTION)
        return coding->kind == CODING_INTEGER ? value_integer(coding->domain->universe, code)
                                              : domain_at(coding->domain, (uint64_t)code);
    const TupleMap *mentioned = &coding->mentioned;
    if ((uint64_t)code < mentioned->entries.count)
        return mentioned->rows.items[code];
    /* Each other code has a run of samples to itself, too long for all of them to have been mentioned. */
    for (uint64_t number = ((uint64_t)code - mentioned->entries.count) * (mentioned->entries.count + 1);; number++) {
        Value sample = domain_sample(coding->domain, number);
        if (tuple_map_find(mentioned, &sample) == NO_ENTRY)
            return sample;
    }
}

static void add_interval(Pool *pool, IntervalVec *intervals, int64_t low, int64_t high) {
    if (intervals->count && vec_last(intervals).high + 1 == low && low <= high)
        vec_last(intervals).high = high;
    else if (low <= high)
        vec_push(pool, intervals, (Interval){low, high});
}

static int compare_codes(const void *left, const void *right) {
    return (*(const int64_t *)left > *(const int64_t *)right) - (*(const int64_t *)left < *(const int64_t *)right);
}

/* The codes of the values that a table lists for a cell, ascending, in grounding->weights. */
static void list_codes(Grounding *grounding, const Store *store, Coding *coding, Truth truth, const Value *arguments) {
    const Table *table = &database_get(store->database, store->symbol)->tables[truth];
    uint32_t arity = store->symbol->arity;
    grounding->weights.count = 0;
    for (size_t row = table->count ? table_lower_bound(table, arguments, arity) : 0;
         row < table->count && !row_compare(table_row(table, row), arguments, arity); row++) {
        if (coding->kind == CODING_SCALED && !has_code(coding, table_row(table, row)[arity]))
            continue;
        int64_t code = encode(coding, table_row(table, row)[arity]);
        if (code <= -CELL_UNBOUNDED || code >= CELL_UNBOUNDED)
            fail_at_edge(grounding->context, store->symbol->span, store->symbol->name);
        vec_push(grounding->pool, &grounding->weights, code);
    }
    if (grounding->weights.count > 1 && coding->kind != CODING_INTEGER)
        qsort(grounding->weights.items, grounding->weights.count, sizeof(int64_t), compare_codes);
}

static Interval whole_run(const Coding *coding, size_t run) {
    const Domain *domain = coding->domain;
    if (coding->kind == CODING_SCALED)
        return EVERY_CODE;
    if (coding->kind != CODING_INTEGER)
        return (Interval){0, coding->kind == CODING_MENTION ? CELL_UNBOUNDED : (int64_t)domain->size - 1};
    if (domain->kind == DOMAIN_BUILTIN)
        return (Interval){domain->type->builtin == BUILTIN_NAT ? 0 : -CELL_UNBOUNDED, CELL_UNBOUNDED};
    return (Interval){value_to_integer(domain->runs.items[run].low), value_to_integer(domain->runs.items[run].high)};
}

IntervalVec possible_codes(Grounding *grounding, Store *store, Coding *coding, const Value *arguments) {
    const Interpretation *known = database_get(store->database, store->symbol);
    IntervalVec intervals = {0};
    list_codes(grounding, store, coding, known->rest == TRUTH_FALSE ? TRUTH_UNKNOWN : TRUTH_FALSE, arguments);
    if (known->rest == TRUTH_FALSE) {
        VEC_EACH (code, &grounding->weights)
            add_interval(grounding->pool, &intervals, *code, *code);
        return intervals;
    }
    bool has_runs = coding->kind == CODING_INTEGER && coding->domain->kind == DOMAIN_LISTED;
    for (size_t run = 0, at = 0; run < (has_runs ? coding->domain->runs.count : 1); run++) {
        Interval rest = whole_run(coding, run);
        for (; at < grounding->weights.count && grounding->weights.items[at] <= rest.high; at++) {
            add_interval(grounding->pool, &intervals, rest.low, grounding->weights.items[at] - 1);
            rest.low = grounding->weights.items[at] + 1;
        }
        add_interval(grounding->pool, &intervals, rest.low, rest.high);
    }
    return intervals;
}

/* May run in any thread, so it only reads the grounding. */
static void name_edge(void *data, Context *context, Cell cell) {
    const Grounding *grounding = data;
    Entry place = cell < grounding->cells.count ? grounding->cells.items[cell].place : (Entry){0};
    if (!place.store)
        fail_at_edge(context, NO_SPAN, "a part of an arithmetic term");
    Writer name = {.pool = context->pool};
    Value arguments[MAX_ARITY + 1];
    tuple_map_read(&place.store->map, place.entry, arguments);
    write_application(&name, place.store->symbol, arguments, NULL);
    fail_at_edge(context, place.store->symbol->span, writer_text(&name));
}

static Cell add_cell(Grounding *grounding, Interval *intervals, size_t count, bool partial) {
    if (partial && intervals[0].low > -CELL_UNBOUNDED)
        intervals[0].low--;
    Cell cell = defnf_add_cell(grounding->defnf, intervals, count, partial);
    grounding->defnf->at_edge = (EdgeHandler){name_edge, grounding};
    vec_resize(grounding->pool, &grounding->cells, cell + 1);
    grounding->cells.items[cell].reach = (Interval){intervals[0].low + partial, intervals[count - 1].high};
    return cell;
}

static Cell add_rational(Grounding *grounding, bool partial) {
    Cell cell = defnf_add_rational(grounding->defnf, partial);
    vec_resize(grounding->pool, &grounding->cells, cell + 1);
    grounding->cells.items[cell].reach = EVERY_CODE;
    return cell;
}

static Literal rational_equals(Grounding *grounding, Cell cell, Value number) {
    Pool *scratch = pool_new(grounding->pool);
    mpq_ptr value = rational_new(scratch);
    if (value_kind(number) == VALUE_FLOAT)
        mpq_set_d(value, value_to_double(number));
    else
        rational_set_wide(value, value_to_integer(number), value_is_small(number) ? 1 : value_box(number)->denominator);
    Literal literal = defnf_equals_rational(grounding->defnf, cell, value);
    pool_free(scratch);
    return literal;
}

/* A rational cell has no holes, so the values that are known to be wrong become root clauses. */
static Cell add_rational_application(Grounding *grounding, Store *store, const Value *arguments) {
    const Table *wrong = &database_get(store->database, store->symbol)->tables[TRUTH_FALSE];
    uint32_t arity = store->symbol->arity;
    Cell cell = add_rational(grounding, store->symbol->partial);
    grounding->cells.items[cell].place = (Entry){store, tuple_map_add(&store->map, arguments, cell)};
    Origin origin = grounding->origin;
    for (size_t row = wrong->count ? table_lower_bound(wrong, arguments, arity) : 0;
         row < wrong->count && !row_compare(table_row(wrong, row), arguments, arity); row++) {
        grounding->origin = (Origin){ORIGIN_ROOT, store->symbol->span, ""};
        add_clause(grounding, &(Literal){negate(rational_equals(grounding, cell, table_row(wrong, row)[arity]))}, 1);
    }
    grounding->origin = origin;
    return cell;
}

Cell store_cell(Grounding *grounding, Store *store, const Value *arguments, Value *value) {
    Cell cell = store->is_mapped ? tuple_map_find(&store->map, arguments) : NO_ENTRY;
    if (cell != NO_ENTRY)
        return cell;
    *value = database_value(store->database, store->symbol, arguments);
    if (*value != VALUE_UNKNOWN)
        return NO_CELL;
    prepare_map(grounding, store);
    if (store->coding->kind == CODING_RATIONAL)
        return add_rational_application(grounding, store, arguments);
    IntervalVec intervals = possible_codes(grounding, store, store->coding, arguments);
    if (!intervals.count)
        context_error(grounding->context, store->symbol->span, "the values of '%s' are too large to search for",
                      store->symbol->name);
    cell = add_cell(grounding, intervals.items, intervals.count, store->symbol->partial);
    if (store->coding->kind == CODING_INTEGER && store->coding->domain->kind == DOMAIN_LISTED)
        defnf_make_finite(grounding->defnf, cell);
    grounding->cells.items[cell].place = (Entry){store, tuple_map_add(&store->map, arguments, cell)};
    vec_release(grounding->pool, &intervals);
    return cell;
}

Cell auxiliary_cell(Grounding *grounding, int64_t low, int64_t high) {
    return add_cell(grounding, &(Interval){low, high}, 1, false);
}

Cell auxiliary_rational(Grounding *grounding) {
    return add_rational(grounding, false);
}

Literal cell_equals(Grounding *grounding, const Store *store, Cell cell, Value value) {
    Coding *coding = store->coding;
    if (!has_code(coding, value))
        return LITERAL_FALSE;
    if (coding->kind == CODING_RATIONAL)
        return rational_equals(grounding, cell, value);
    int64_t code = encode(coding, value);
    if (code < -CELL_UNBOUNDED + store->symbol->partial && is_endless(grounding->defnf, cell, false))
        name_edge(grounding, grounding->context, cell);
    return means_undefined(grounding->defnf, (Equality){code, cell}) ? LITERAL_FALSE
                                                                     : defnf_equals(grounding->defnf, cell, code);
}

uint64_t count_within(const Interval *intervals, size_t count, Interval window) {
    uint64_t size = 0;
    for (size_t at = 0; at < count; at++) {
        int64_t low = intervals[at].low > window.low ? intervals[at].low : window.low;
        int64_t high = intervals[at].high < window.high ? intervals[at].high : window.high;
        if (low <= high && (low == -CELL_UNBOUNDED || high == CELL_UNBOUNDED))
            return SIZE_INFINITE;
        size += low <= high ? (uint64_t)(high - low) + 1 : 0;
    }
    return size;
}

uint64_t cell_value_count(const Defnf *defnf, Cell cell) {
    return has_endless_side(defnf, cell) || is_rational_cell(defnf, cell) ? SIZE_INFINITE
                                                                          : defnf_value_count(defnf, cell);
}

Literal cell_is_defined(Grounding *grounding, Cell cell) {
    Defnf *defnf = grounding->defnf;
    if (!defnf->cells.items[cell].partial)
        return LITERAL_TRUE;
    size_t count, mark = grounding->stack.count;
    const Interval *intervals = defnf_intervals(defnf, cell, &count);
    if (cell_value_count(defnf, cell) > FEW_VALUES)
        return defnf_linear(defnf, &(LinearTerm){1, cell, LITERAL_TRUE}, 1, intervals[0].low + 1);
    for (size_t at = 0; at < count; at++)
        for (int64_t code = intervals[at].low + !at; code <= intervals[at].high; code++)
            push_literal(grounding, defnf_equals(defnf, cell, code));
    return pop_or(grounding, mark);
}

Value grounding_cell_value(const Grounding *grounding, Cell cell, int64_t value) {
    const Store *store = grounding->cells.items[cell].place.store;
    if (means_undefined(grounding->defnf, (Equality){value, cell}))
        return VALUE_UNDEFINED;
    return store ? coding_decode(store->coding, value) : value_integer(grounding->base->universe, value);
}

static void note_rounding(const Grounding *grounding, const Store *store) {
    if (!store->coding->has_warned)
        report(
            grounding->context, SEVERITY_WARNING, store->symbol->span,
            "a value of '%s' is rounded, since it needs more than 64 bits or may be irrational; what is defined from "
            "it may be left unknown",
            store->symbol->name);
    store->coding->has_warned = store->coding->is_rounded = true;
}

Value grounding_fixed_value(const Grounding *grounding, const Choices *choices, Equality fixed) {
    if (!is_rational_cell(grounding->defnf, fixed.cell) || means_undefined(grounding->defnf, fixed))
        return grounding_cell_value(grounding, fixed.cell, fixed.value);
    const Store *store = grounding->cells.items[fixed.cell].place.store;
    Pool *scratch = pool_new(grounding->pool);
    mpq_ptr value = rational_new(scratch);
    choices_rational(choices, fixed, value);
    int64_t numerator, denominator;
    bool is_exact = rational_to_ratio(scratch, value, &numerator, &denominator);
    if (!is_exact && store)
        note_rounding(grounding, store);
    Universe *universe = grounding->base->universe;
    bool is_ratio = is_exact || (numerator && denominator && mpz_sizeinbase(mpq_denref(value), 2) < LONGEST_RATIO);
    Value number = is_ratio ? value_ratio(universe, numerator, denominator) : value_float(universe, mpq_get_d(value));
    pool_free(scratch);
    if (number == VALUE_UNDEFINED)
        context_error(grounding->context, store ? store->symbol->span : NO_SPAN,
                      "a model has a value beyond the range of floats");
    return number;
}
