/* The cursor merges four ascending streams: the three tables, and the tuples that it generates from the types. */
#include "logic/tuples.h"

#include "core/context.h"
#include "logic/odometer.h"

struct TupleCursor {
    Context *context;
    const Symbol *symbol;
    Interpretation interpretation;
    Selection selection;
    size_t rows[3];
    bool generates_rest, generates_implied;
    Odometer cells, values; /* a predicate's cell is its whole tuple, and has one value of width 0 */
    size_t valued_row;      /* of the true table, where only its cells are generated */
    Value *generated, *tuple;
};

static bool has_value(const TupleCursor *cursor, const Value *cell) {
    return cursor->symbol->kind != SYMBOL_PREDICATE &&
           table_has_prefix(&cursor->interpretation.tables[TRUTH_TRUE], cell, cursor->symbol->arity);
}

/* Moves on to the first cell, from the one at hand, whose values are wanted. */
static void settle_on_cell(TupleCursor *cursor) {
    const Table *valued = &cursor->interpretation.tables[TRUTH_TRUE];
    if (cursor->generates_rest) {
        while (!cursor->cells.done && !cursor->generates_implied && has_value(cursor, cursor->generated)) {
            context_poll(cursor->context);
            odometer_advance(&cursor->cells);
        }
    } else if (!(cursor->cells.done = cursor->valued_row == valued->count)) {
        memcpy(cursor->generated, table_row(valued, cursor->valued_row), cursor->symbol->arity * sizeof(Value));
        while (cursor->valued_row < valued->count &&
               !row_compare(table_row(valued, cursor->valued_row), cursor->generated, cursor->symbol->arity))
            cursor->valued_row++;
    }
}

static void generate_next(TupleCursor *cursor) {
    odometer_advance(&cursor->values);
    if (!cursor->values.done)
        return;
    odometer_restart(&cursor->values);
    if (cursor->generates_rest)
        odometer_advance(&cursor->cells);
    settle_on_cell(cursor);
}

/* The true tuples of a symbol that no table gives. */
static Table compute_table(Pool *pool, const Structure *structure, const Symbol *symbol) {
    Table table = table_empty(pool, symbol->width);
    Value tuple[symbol->width + 1];
    for (Odometer cells = odometer_new(pool, structure, symbol, 0, symbol->arity, tuple); !cells.done;
         odometer_advance(&cells)) {
        context_check(pool_context(pool));
        if (symbol->kind == SYMBOL_PREDICATE
                ? structure_truth(structure, symbol, tuple) == TRUTH_TRUE
                : value_is_element(tuple[symbol->arity] = structure_apply(structure, symbol, tuple)))
            table_append(&table, tuple);
    }
    return table;
}

static const Structure *with_table(Pool *pool, const Structure *structure, const Symbol *symbol) {
    Structure *view = structure_view(pool, structure, structure->vocabulary);
    Interpretation *interpretation = structure_edit(view, symbol);
    interpretation->tables[TRUTH_TRUE] = compute_table(pool, structure, symbol);
    interpretation->rest = TRUTH_FALSE;
    interpretation->procedure = NULL;
    return view;
}

TupleCursor *tuples_open(Pool *pool, const Structure *structure, const Symbol *symbol, Selection selection) {
    if (structure_get(structure, symbol)->procedure || symbol->kind == SYMBOL_CONSTRUCTOR) {
        if (selection == SELECT_UNKNOWN)
            selection = 0;
        else
            structure = with_table(pool, structure, symbol);
    }
    TupleCursor *cursor = POOL_NEW(pool, TupleCursor);
    *cursor =
        (TupleCursor){pool_context(pool), symbol, *structure_get(structure, symbol), selection, .cells.done = true};
    cursor->generated = POOL_ARRAY(pool, Value, symbol->width + 1);
    cursor->tuple = POOL_ARRAY(pool, Value, symbol->width + 1);
    cursor->generates_rest =
        (selection & selection_of(cursor->interpretation.rest)) && tuples_in_rest(structure, symbol);
    cursor->generates_implied = (selection & SELECT_IMPLIED) && tuples_count(structure, symbol, SELECT_IMPLIED);
    if (cursor->generates_rest)
        cursor->cells = odometer_new(pool, structure, symbol, 0, symbol->arity, cursor->generated);
    if (cursor->generates_rest || cursor->generates_implied) {
        cursor->values =
            odometer_new(pool, structure, symbol, symbol->arity, symbol->width, cursor->generated + symbol->arity);
        settle_on_cell(cursor);
    }
    return cursor;
}

static const Value *head_of(const TupleCursor *cursor, Truth truth) {
    const Table *table = &cursor->interpretation.tables[truth];
    if (cursor->rows[truth] == table->count)
        return NULL;
    return table->width ? table_row(table, cursor->rows[truth]) : cursor->tuple;
}

static bool take_least(TupleCursor *cursor) {
    const Value *least = cursor->cells.done ? NULL : cursor->generated;
    for (Truth truth = TRUTH_FALSE; truth <= TRUTH_TRUE; truth++) {
        const Value *head = head_of(cursor, truth);
        if (head && (!least || row_compare(head, least, cursor->symbol->width) < 0))
            least = head;
    }
    for (uint32_t at = 0; least && at < cursor->symbol->width; at++)
        cursor->tuple[at] = least[at];
    return least != NULL;
}

/* Passes the tuple at hand in each stream, and tells what it is. */
static Selection pass(TupleCursor *cursor) {
    uint32_t width = cursor->symbol->width;
    Selection found = 0;
    for (Truth truth = TRUTH_FALSE; truth <= TRUTH_TRUE; truth++) {
        const Value *head = head_of(cursor, truth);
        if (head && !row_compare(head, cursor->tuple, width)) {
            found |= selection_of(truth);
            cursor->rows[truth]++;
        }
    }
    if (!cursor->cells.done && !row_compare(cursor->generated, cursor->tuple, width))
        generate_next(cursor);
    if (found & SELECT_TRUE)
        return found & ~SELECT_UNKNOWN;
    if (has_value(cursor, cursor->tuple))
        return SELECT_IMPLIED;
    return found ? found : selection_of(cursor->interpretation.rest);
}

const Value *tuples_next(TupleCursor *cursor) {
    context_poll(cursor->context);
    if (cursor->selection == SELECT_TRUE && !cursor->generates_rest) {
        const Value *head = head_of(cursor, TRUTH_TRUE);
        cursor->rows[TRUTH_TRUE] += head != NULL;
        return head;
    }
    for (; take_least(cursor); context_poll(cursor->context))
        if (pass(cursor) & cursor->selection)
            return cursor->tuple;
    return NULL;
}

Table tuples_collect(Pool *pool, const Structure *structure, const Symbol *symbol, Selection selection) {
    Pool *scratch = pool_new(pool);
    Table table = table_empty(pool, symbol->width);
    TupleCursor *cursor = tuples_open(scratch, structure, symbol, selection);
    for (const Value *tuple; (tuple = tuples_next(cursor));)
        table_append(&table, tuple);
    pool_free(scratch);
    return table;
}
