/* Reading and changing what a structure says of a symbol's tuples. */
#include "logic/procedure.h"
#include "logic/tuples.h"

bool structure_admits(const Structure *structure, const Symbol *symbol, const Value *tuple, uint32_t count) {
    for (uint32_t at = 0; at < count; at++)
        if (!domain_contains(structure_domain(structure, symbol->types[at]), tuple[at]))
            return false;
    return true;
}

static size_t rows_in_cell(const Table *table, const Value *arguments, uint32_t arity) {
    size_t first = table_lower_bound(table, arguments, arity), end = first;
    while (end < table->count && !row_compare(table_row(table, end), arguments, arity))
        end++;
    return end - first;
}

Value structure_apply(const Structure *structure, const Symbol *symbol, const Value *arguments) {
    if (!structure_admits(structure, symbol, arguments, symbol->arity))
        return VALUE_UNDEFINED;
    if (symbol->kind == SYMBOL_CONSTRUCTOR)
        return value_compound(structure->vocabulary->base->universe, symbol, arguments);
    const Interpretation *interpretation = structure_get(structure, symbol);
    const Domain *range = structure_domain(structure, symbol->types[symbol->arity]);
    if (interpretation->procedure)
        return procedure_answer(structure->vocabulary->base, interpretation->procedure, symbol, arguments, range);
    const Table *tables = interpretation->tables;
    size_t row = table_lower_bound(&tables[TRUTH_TRUE], arguments, symbol->arity);
    if (row < tables[TRUTH_TRUE].count && !row_compare(table_row(&tables[TRUTH_TRUE], row), arguments, symbol->arity))
        return table_row(&tables[TRUTH_TRUE], row)[symbol->arity];
    bool is_open = interpretation->rest == TRUTH_FALSE
                       ? table_has_prefix(&tables[TRUTH_UNKNOWN], arguments, symbol->arity)
                       : rows_in_cell(&tables[TRUTH_FALSE], arguments, symbol->arity) < range->size;
    return is_open ? VALUE_UNKNOWN : VALUE_UNDEFINED;
}

Truth structure_truth(const Structure *structure, const Symbol *symbol, const Value *tuple) {
    if (!structure_admits(structure, symbol, tuple, symbol->width))
        return TRUTH_FALSE;
    const Interpretation *interpretation = structure_get(structure, symbol);
    if (symbol->kind == SYMBOL_PREDICATE && interpretation->procedure)
        return truth_of(procedure_answer(structure->vocabulary->base, interpretation->procedure, symbol, tuple, NULL));
    if (symbol->kind == SYMBOL_CONSTRUCTOR || interpretation->procedure)
        return truth_of(structure_apply(structure, symbol, tuple) == tuple[symbol->arity]);
    const Table *tables = interpretation->tables;
    if (table_contains(&tables[TRUTH_TRUE], tuple))
        return TRUTH_TRUE;
    if (table_contains(&tables[TRUTH_FALSE], tuple) ||
        (symbol->kind == SYMBOL_FUNCTION && table_has_prefix(&tables[TRUTH_TRUE], tuple, symbol->arity)))
        return TRUTH_FALSE;
    return table_contains(&tables[TRUTH_UNKNOWN], tuple) ? TRUTH_UNKNOWN : interpretation->rest;
}

static void drop_old_values(Table *values, const Table *tuples) {
    uint32_t arity = tuples->width - 1;
    Table old = table_empty(values->pool, values->width);
    for (size_t row = 0; row < tuples->count; row++) {
        const Value *tuple = table_row(tuples, row);
        if (row && !row_compare(table_row(tuples, row - 1), tuple, arity))
            continue;
        for (size_t at = table_lower_bound(values, tuple, arity);
             at < values->count && !row_compare(table_row(values, at), tuple, arity); at++)
            table_append(&old, table_row(values, at));
    }
    table_remove_all(values, &old);
    pool_release(old.pool, old.values);
}

void structure_set_truths(Structure *structure, const Symbol *symbol, const Table *tuples, Truth truth) {
    Interpretation *interpretation = structure_edit(structure, symbol);
    if (interpretation->procedure)
        structure_spell_out(structure, symbol);
    if (symbol->kind == SYMBOL_FUNCTION && truth == TRUTH_TRUE)
        drop_old_values(&interpretation->tables[TRUTH_TRUE], tuples);
    if (truth != interpretation->rest)
        table_insert_all(&interpretation->tables[truth], tuples);
    for (Truth other = TRUTH_FALSE; other <= TRUTH_TRUE; other++)
        if (other != truth)
            table_remove_all(&interpretation->tables[other], tuples);
}

void structure_set_truth(Structure *structure, const Symbol *symbol, const Value *tuple, Truth truth) {
    Value copy[symbol->width + 1]; /* the tuple may be a row of a table that is about to change */
    memset(copy, 0, sizeof copy);
    for (uint32_t at = 0; at < symbol->width; at++)
        copy[at] = tuple[at];
    structure_set_truths(structure, symbol, &(Table){.width = symbol->width, .count = 1, .values = copy}, truth);
}

void structure_spell_out(Structure *structure, const Symbol *symbol) {
    Interpretation *interpretation = structure_edit(structure, symbol);
    if (!interpretation->procedure && interpretation->rest != TRUTH_TRUE)
        return;
    interpretation->tables[TRUTH_TRUE] = tuples_collect(structure->pool, structure, symbol, SELECT_TRUE);
    interpretation->tables[TRUTH_FALSE].count = 0;
    interpretation->rest = TRUTH_FALSE;
    interpretation->procedure = NULL;
}

bool structure_is_silent(const Structure *structure, const Symbol *symbol) {
    const Interpretation *interpretation = structure_get(structure, symbol);
    return interpretation->rest == TRUTH_UNKNOWN && !interpretation->procedure &&
           !interpretation->tables[TRUTH_TRUE].count && !interpretation->tables[TRUTH_FALSE].count;
}

bool structure_is_two_valued(const Structure *structure, const Symbol *symbol) {
    return symbol->kind == SYMBOL_CONSTRUCTOR || !tuples_count(structure, symbol, SELECT_UNKNOWN);
}
