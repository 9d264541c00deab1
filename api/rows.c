#include "api/handles.h"

#include "logic/calendar.h"

#include <math.h>

justid_rows *rows_over(Pool *pool, Type *const *types, uint32_t count, const char *more_columns) {
    justid_rows *rows = POOL_NEW(pool, justid_rows);
    *rows = (justid_rows){.pool = pool, .scratch = {.pool = pool}};
    for (uint32_t at = 0; at < count; at++)
        vec_push(pool, &rows->columns, types[at]->name);
    for (const char *name = more_columns; *(name += strspn(name, " ")); name += strcspn(name, " "))
        vec_push(pool, &rows->columns, pool_substring(pool, name, strcspn(name, " ")));
    return rows;
}

justid_rows *rows_named(Pool *pool, const char *columns) {
    return rows_over(pool, NULL, 0, columns);
}

static void put(justid_rows *rows, justid_value value) {
    context_poll(pool_context(rows->pool));
    vec_push(rows->pool, &rows->values, value);
    rows->count = rows->values.count / rows->columns.count;
}

static const char *take_text(justid_rows *rows) {
    const char *text = pool_string(rows->pool, writer_text(&rows->scratch));
    rows->scratch.buffer.count = 0;
    return text;
}

void rows_put_text(justid_rows *rows, const char *text) {
    const char *copy = text ? pool_string(rows->pool, text) : "";
    put(rows, (justid_value){text ? JUSTID_STRING : JUSTID_NOTHING, .text = copy, .source = copy});
}

void rows_put_integer(justid_rows *rows, int64_t integer) {
    write_integer(&rows->scratch, integer);
    const char *text = take_text(rows);
    put(rows, (justid_value){JUSTID_INTEGER, integer, 1, (double)integer, text, text});
}

void rows_put_real(justid_rows *rows, double real) {
    const char *text = isinf(real) ? real > 0 ? "infinity" : "-infinity" : pool_format(rows->pool, "%g", real);
    put(rows, (justid_value){JUSTID_REAL, .real = real, .text = text, .source = text});
}

static void put_fraction(justid_rows *rows, Value value) {
    justid_value item = {JUSTID_REAL, .real = value_to_double(value)};
    if (value_kind(value) == VALUE_RATIO)
        item = (justid_value){JUSTID_FRACTION, value_box(value)->numerator, value_box(value)->denominator,
                              .real = item.real};
    write_value(&rows->scratch, value);
    item.text = take_text(rows);
    write_exact_value(&rows->scratch, value);
    item.source = take_text(rows);
    const char *slash = strchr(item.source, '/');
    if (slash) { /* FO-dot would round the quotient of two integers down */
        write_format(&rows->scratch, "%.*s.0%s", (int)(slash - item.source), item.source, slash);
        item.source = take_text(rows);
    }
    put(rows, item);
}

void rows_put(justid_rows *rows, Value value, const Type *type) {
    if (!value_is_element(value)) {
        rows_put_real(rows, value == VALUE_PLUS_INFINITY ? INFINITY : -INFINITY);
    } else if (value_is_integer(value) && !is_moment(value, type)) {
        rows_put_integer(rows, value_to_integer(value));
    } else if (value_is_number(value) && !is_moment(value, type)) {
        put_fraction(rows, value);
    } else {
        write_element(&rows->scratch, value, type);
        const char *source = take_text(rows);
        justid_value item = {JUSTID_TERM, .text = value_name(value) ? value_name(value) : source, .source = source};
        if (is_moment(value, type))
            item = (justid_value){type->calendar == BUILTIN_DATE ? JUSTID_DATE : JUSTID_CLOCK,
                                  value,
                                  1,
                                  (double)value,
                                  source + 1,
                                  source};
        else if (value_kind(value) == VALUE_STRING)
            item = (justid_value){JUSTID_STRING, .text = value_box(value)->text, .source = source};
        put(rows, item);
    }
}

void rows_put_place(justid_rows *rows, Span span) {
    rows_put_text(rows, span.source ? api_file_name(span.source->name) : NULL);
    if (span.source)
        rows_put_integer(rows, span_line(span));
    else
        rows_put_text(rows, NULL);
}

void rows_put_tuple(justid_rows *rows, const Value *tuple, Type *const *types, uint32_t width) {
    for (uint32_t at = 0; at < width; at++)
        rows_put(rows, tuple[at], types[at]);
}

void rows_put_table(justid_rows *rows, const Table *table, Type *const *types) {
    vec_reserve(rows->pool, &rows->values, table->count * table->width);
    for (size_t row = 0; row < table->count; row++)
        rows_put_tuple(rows, table_row(table, row), types, table->width);
    rows->count = table->count;
}

void justid_rows_free(justid_rows *rows) {
    if (rows)
        pool_free(rows->pool);
}

size_t justid_row_count(const justid_rows *rows) {
    return rows ? rows->count : 0;
}

size_t justid_column_count(const justid_rows *rows) {
    return rows ? rows->columns.count : 0;
}

const char *justid_column_name(const justid_rows *rows, size_t column) {
    return column < justid_column_count(rows) ? rows->columns.items[column] : NULL;
}

const justid_value *justid_row_values(const justid_rows *rows) {
    return rows ? rows->values.items : NULL;
}

static const justid_value *value_at(const justid_rows *rows, size_t row, size_t column) {
    bool is_inside = row < justid_row_count(rows) && column < rows->columns.count;
    return is_inside ? &rows->values.items[row * rows->columns.count + column] : NULL;
}

const char *justid_row_text(const justid_rows *rows, size_t row, size_t column) {
    const justid_value *value = value_at(rows, row, column);
    return value ? value->text : NULL;
}

justid_status justid_row_integer(const justid_rows *rows, size_t row, size_t column, int64_t *integer) {
    const justid_value *value = value_at(rows, row, column);
    bool is_integer = value && value->kind == JUSTID_INTEGER;
    *integer = is_integer ? value->integer : 0;
    return is_integer ? JUSTID_OK : JUSTID_BAD_INPUT;
}
