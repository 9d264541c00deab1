/* Sorting a table. Each row is packed into one word whose order is the row's, and the words are sorted by radix. Rows
 * that do not fit in a word, and short tables, are merged instead. */
#include "core/context.h"
#include "core/hash.h"
#include "logic/table.h"

enum { FEW_ROWS = 128, DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS, WORD_BITS = 64, POLL_STRIDE = 0xFF, LOOKAHEAD = 16 };

typedef struct Rank {
    Value value; /* VALUE_UNDEFINED in a free bucket */
    uint64_t rank;
} Rank;

/* How a column's values become small numbers: by their distance from `least`, or by their place in `sorted`. */
typedef struct Column {
    unsigned bits;
    Value least;
    ValueVec sorted;
    Rank *ranks;
    size_t capacity;
} Column;

static inline void poll_sometimes(Pool *pool, size_t step) {
    if (!(step & POLL_STRIDE))
        context_poll(pool_context(pool));
}

static void merge(Pool *pool, const Value *from, Value *to, uint32_t width, size_t middle, size_t end) {
    const Value *left = from, *left_end = from + middle * width, *right = left_end, *right_end = from + end * width;
    bool overlap = right < right_end && row_compare(right - width, right, width) > 0;
    while (overlap && left < left_end && right < right_end) {
        context_poll(pool_context(pool));
        const Value **least = row_compare(left, right, width) <= 0 ? &left : &right;
        if (right_end - *least > LOOKAHEAD && (*least)[LOOKAHEAD] >= SMALL_LIMIT)
            __builtin_prefetch(value_box((*least)[LOOKAHEAD]));
        for (uint32_t column = 0; column < width; column++)
            *to++ = *(*least)++;
    }
    memcpy(to, left, (size_t)(left_end - left) * sizeof *to);
    memcpy(to + (left_end - left), right, (size_t)(right_end - right) * sizeof *to);
}

/* Depth first, so that short stretches are sorted while their strings are in the cache. Both arrays start equal. */
static void merge_sort(Pool *pool, Value *rows, Value *spare, uint32_t width, size_t count) {
    if (count < 2)
        return;
    size_t half = count / 2;
    merge_sort(pool, spare, rows, width, half);
    merge_sort(pool, spare + half * width, rows + half * width, width, count - half);
    merge(pool, spare, rows, width, half, count);
}

static void sort_by_merging(Pool *scratch, Table *table) {
    size_t size = table->width * sizeof(Value), kept = 0;
    Value *rows = pool_copy(scratch, table->values, table->count, size);
    merge_sort(scratch, rows, pool_copy(scratch, rows, table->count, size), table->width, table->count);
    for (size_t row = 0; row < table->count; row++)
        if (!row || memcmp(rows + (row - 1) * table->width, rows + row * table->width, size) != 0)
            memcpy(table->values + kept++ * table->width, rows + row * table->width, size);
    table->count = kept;
}

static Rank *find_rank(const Column *column, Value value) {
    size_t mask = column->capacity - 1, at = hash_step(0, (uint64_t)value) & mask;
    while (column->ranks[at].value != value && column->ranks[at].value != VALUE_UNDEFINED)
        at = (at + 1) & mask;
    return &column->ranks[at];
}

/* With many distinct values each lookup misses the cache, so the one that is some rows ahead is started early. */
static inline __attribute__((always_inline)) void prefetch_rank(const Column *column, const Value *values, size_t at,
                                                                size_t count, size_t stride) {
    if (column->ranks && at + LOOKAHEAD < count)
        __builtin_prefetch(
            &column->ranks[hash_step(0, (uint64_t)values[(at + LOOKAHEAD) * stride]) & (column->capacity - 1)]);
}

static void index_ranks(Pool *scratch, Column *column, size_t capacity) {
    pool_release(scratch, column->ranks);
    column->ranks = pool_resize(scratch, NULL, capacity, sizeof(Rank));
    column->capacity = capacity;
    for (size_t at = 0; at < capacity; at++)
        column->ranks[at].value = VALUE_UNDEFINED;
    for (size_t rank = 0; rank < column->sorted.count; rank++) {
        poll_sometimes(scratch, rank);
        prefetch_rank(column, column->sorted.items, rank, column->sorted.count, 1);
        *find_rank(column, column->sorted.items[rank]) = (Rank){column->sorted.items[rank], rank};
    }
}

static void rank_values(Pool *scratch, Column *column, const Table *table, uint32_t at) {
    index_ranks(scratch, column, FEW_ROWS);
    for (size_t row = 0; row < table->count; row++) {
        poll_sometimes(scratch, row);
        prefetch_rank(column, table->values + at, row, table->count, table->width);
        Value value = table_row(table, row)[at];
        Rank *rank = find_rank(column, value);
        if (rank->value == value)
            continue;
        rank->value = value;
        vec_push(scratch, &column->sorted, value);
        if (2 * column->sorted.count > column->capacity)
            index_ranks(scratch, column, 2 * column->capacity);
    }
    Value *spare = pool_copy(scratch, column->sorted.items, column->sorted.count, sizeof(Value));
    merge_sort(scratch, column->sorted.items, spare, 1, column->sorted.count);
    index_ranks(scratch, column, column->capacity);
}

static unsigned bits_for(uint64_t largest) {
    return largest ? WORD_BITS - (unsigned)__builtin_clzll(largest) : 0;
}

/* False if the column holds what is no element. */
static bool measure_column(Pool *scratch, Column *column, const Table *table, uint32_t at) {
    Value least = INT64_MAX, most = INT64_MIN;
    for (size_t row = 0; row < table->count; row++) {
        Value value = table_row(table, row)[at];
        least = value < least ? value : least;
        most = value > most ? value : most;
    }
    if (!value_is_element(least))
        return false;
    *column = (Column){.least = least, .bits = bits_for((uint64_t)most - (uint64_t)least)};
    if (!value_is_small(most)) {
        rank_values(scratch, column, table, at);
        column->bits = bits_for(column->sorted.count - 1);
    }
    return true;
}

static uint64_t pack(const Column *columns, const Value *row, uint32_t width) {
    uint64_t key = 0;
    for (uint32_t at = 0; at < width; at++) {
        const Column *column = &columns[at];
        key = key << column->bits |
              (column->ranks ? find_rank(column, row[at])->rank : (uint64_t)(row[at] - column->least));
    }
    return key;
}

static void unpack(const Column *columns, uint64_t key, Value *row, uint32_t width) {
    for (uint32_t at = width; at--; key >>= columns[at].bits) {
        uint64_t part = key & ((UINT64_C(1) << columns[at].bits) - 1);
        row[at] = columns[at].ranks ? columns[at].sorted.items[part] : columns[at].least + (Value)part;
    }
}

static const uint64_t *radix_sort(Pool *scratch, uint64_t *keys, size_t count, unsigned bits) {
    uint64_t *spare = pool_resize(scratch, NULL, count, sizeof *spare);
    for (unsigned shift = 0; shift < bits; shift += DIGIT_BITS) {
        size_t starts[DIGITS + 1] = {0};
        for (size_t at = 0; at < count; at++)
            starts[(keys[at] >> shift) % DIGITS + 1]++;
        for (size_t digit = 1; digit < DIGITS; digit++)
            starts[digit] += starts[digit - 1];
        for (size_t at = 0; at < count; at++) {
            poll_sometimes(scratch, at);
            spare[starts[(keys[at] >> shift) % DIGITS]++] = keys[at];
        }
        uint64_t *sorted = spare;
        spare = keys;
        keys = sorted;
    }
    pool_release(scratch, spare);
    return keys;
}

static bool sort_by_radix(Pool *scratch, Table *table) {
    Column *columns = POOL_ARRAY(scratch, Column, table->width);
    unsigned bits = 0;
    for (uint32_t at = 0; at < table->width; at++)
        if (!measure_column(scratch, &columns[at], table, at) || (bits += columns[at].bits) > WORD_BITS)
            return false;
    uint64_t *keys = pool_resize(scratch, NULL, table->count, sizeof *keys);
    for (size_t row = 0; row < table->count; row++) {
        poll_sometimes(scratch, row);
        for (uint32_t at = 0; at < table->width; at++)
            prefetch_rank(&columns[at], table->values + at, row, table->count, table->width);
        keys[row] = pack(columns, table_row(table, row), table->width);
    }
    const uint64_t *sorted = radix_sort(scratch, keys, table->count, bits);
    size_t kept = 0;
    for (size_t row = 0; row < table->count; row++)
        if (!row || sorted[row] != sorted[row - 1])
            unpack(columns, sorted[row], table->values + kept++ * table->width, table->width);
    table->count = kept;
    return true;
}

/* The rows change only after the last point of failure, so an interrupted sort loses none. */
void table_sort(Table *table) {
    if (!table->unsorted)
        return;
    if (!table->width) {
        table->count = table->count > 0;
    } else if (table->count > 1) {
        table_reserve(table, table->count);
        Pool *scratch = pool_new(table->pool);
        if (table->count < FEW_ROWS || !sort_by_radix(scratch, table))
            sort_by_merging(scratch, table);
        pool_free(scratch);
    }
    table->unsorted = false;
}
