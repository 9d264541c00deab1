#include "logic/table.h"

#include "core/context.h"

#include <assert.h>

static size_t row_size(const Table *table) {
    return table->width * sizeof(Value);
}

static Value *row_at(Table *table, size_t row) {
    return table->values + row * table->width;
}

static void copy_row(Value *to, const Value *from, uint32_t width) {
    for (uint32_t column = 0; column < width; column++)
        to[column] = from[column];
}

void table_reserve(Table *table, size_t rows) {
    if (table->capacity && rows <= table->capacity)
        return;
    size_t capacity = table->count < 4 ? 4 : table->count + table->count / 2;
    if (capacity < rows)
        capacity = rows;
    Value *values = pool_resize(table->pool, table->capacity ? table->values : NULL, capacity, row_size(table));
    if (!table->capacity && table->count && table->width)
        memcpy(values, table->values, table->count * row_size(table));
    table->values = values;
    table->capacity = capacity;
}

void table_append(Table *table, const Value *row) {
    if (table->count && !table->unsorted) {
        int order = row_compare(table_row(table, table->count - 1), row, table->width);
        if (!order)
            return;
        table->unsorted = order > 0;
    }
    if (table->count >= table->capacity)
        table_reserve(table, table->count + 1);
    copy_row(row_at(table, table->count++), row, table->width);
}

size_t table_lower_bound(const Table *table, const Value *prefix, uint32_t length) {
    assert(!table->unsorted);
    size_t low = 0, high = table->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (row_compare(table_row(table, middle), prefix, length) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool starts_with(const Table *table, size_t row, const Value *prefix, uint32_t length) {
    return row < table->count && !row_compare(table_row(table, row), prefix, length);
}

bool table_has_prefix(const Table *table, const Value *prefix, uint32_t length) {
    return starts_with(table, table_lower_bound(table, prefix, length), prefix, length);
}

bool table_contains(const Table *table, const Value *row) {
    return table_has_prefix(table, row, table->width);
}

void table_insert(Table *table, const Value *row) {
    size_t at = table_lower_bound(table, row, table->width);
    if (starts_with(table, at, row, table->width))
        return;
    table_reserve(table, table->count + 1);
    memmove(row_at(table, at + 1), row_at(table, at), (table->count++ - at) * row_size(table));
    copy_row(row_at(table, at), row, table->width);
}

void table_remove(Table *table, const Value *row) {
    size_t at = table_lower_bound(table, row, table->width);
    if (!starts_with(table, at, row, table->width))
        return;
    table_reserve(table, table->count);
    memmove(row_at(table, at), row_at(table, at + 1), (--table->count - at) * row_size(table));
}

/* From the back, so that each stretch of old rows moves once. */
void table_insert_all(Table *table, const Table *rows) {
    size_t added = 0;
    for (size_t row = 0; row < rows->count; row++) {
        context_poll(pool_context(table->pool));
        added += !table_contains(table, table_row(rows, row));
    }
    if (!added)
        return;
    size_t total = table->count + added;
    table_reserve(table, total);
    for (size_t row = rows->count; added;) {
        const Value *tuple = table_row(rows, --row);
        size_t at = table_lower_bound(table, tuple, table->width);
        if (starts_with(table, at, tuple, table->width))
            continue;
        memmove(row_at(table, at + added), row_at(table, at), (table->count - at) * row_size(table));
        copy_row(row_at(table, at + --added), tuple, table->width);
        table->count = at;
    }
    table->count = total;
}

void table_remove_all(Table *table, const Table *rows) {
    if (!rows->count || !table->count)
        return;
    if (rows->count == 1) {
        table_remove(table, table_row(rows, 0));
        return;
    }
    table_reserve(table, table->count);
    size_t kept = table_lower_bound(table, table_row(rows, 0), table->width), next = 0;
    for (size_t row = kept; row < table->count; row++) {
        const Value *tuple = table_row(table, row);
        while (next < rows->count && row_compare(table_row(rows, next), tuple, table->width) < 0)
            next++;
        if (!starts_with(rows, next, tuple, table->width))
            copy_row(row_at(table, kept++), tuple, table->width);
    }
    table->count = kept;
}

Table table_borrow(Pool *pool, const Table *table) {
    Table borrowed = *table;
    borrowed.pool = pool;
    borrowed.capacity = 0;
    return borrowed;
}

Table table_copy(Pool *pool, const Table *table) {
    Table copy = table_borrow(pool, table);
    copy.values = NULL;
    if (table->count) {
        copy.values = pool_resize(pool, NULL, table->count, row_size(table));
        copy.capacity = table->count;
    }
    if (table->count && table->width)
        memcpy(copy.values, table->values, table->count * row_size(table));
    return copy;
}
