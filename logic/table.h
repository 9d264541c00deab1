/* A finite set of tuples, stored as rows in one array. */
#ifndef LOGIC_TABLE_H
#define LOGIC_TABLE_H

#include "logic/value.h"

typedef struct Table {
    Pool *pool;
    uint32_t width; /* may be 0: then there is one row or none */
    bool unsorted;  /* rows were appended out of order, so some may repeat */
    size_t count;
    size_t capacity; /* in rows; 0 while `values` is borrowed, in which case the first change copies it */
    Value *values;
} Table;

static inline Table table_empty(Pool *pool, uint32_t width) {
    return (Table){.pool = pool, .width = width};
}

static inline const Value *table_row(const Table *table, size_t row) {
    return table->width ? table->values + row * table->width : table->values;
}

/* For filling in bulk. Call table_sort afterwards: all else needs a sorted table. */
void table_append(Table *table, const Value *row);

/* Ascending by value_compare, column by column, without repeats. Free if the rows came in order. */
void table_sort(Table *table);

/* The first row that does not come before the `length` values of `prefix`. */
size_t table_lower_bound(const Table *table, const Value *prefix, uint32_t length);
bool table_contains(const Table *table, const Value *row);
void table_insert(Table *table, const Value *row);
void table_remove(Table *table, const Value *row);

/* In time linear in both tables. */
void table_insert_all(Table *table, const Table *rows);
void table_remove_all(Table *table, const Table *rows);

/* Whether a row starts with the `length` values of `prefix`. */
bool table_has_prefix(const Table *table, const Value *prefix, uint32_t length);

static inline int row_compare(const Value *left, const Value *right, uint32_t length) {
    for (uint32_t column = 0; column < length; column++)
        if (left[column] != right[column])
            return value_compare(left[column], right[column]);
    return 0;
}

/* Gives the table storage of its own, with room for `rows` rows. */
void table_reserve(Table *table, size_t rows);

Table table_copy(Pool *pool, const Table *table);
Table table_borrow(Pool *pool, const Table *table); /* `table` must outlive it, unchanged */

#endif
