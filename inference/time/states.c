/* From structures with time to states. */
#include "inference/time/progression.h"
#include "logic/tuples.h"

static Table rows_at(Pool *pool, const Table *table, uint32_t position, Value time) {
    Table rows = table_empty(pool, table->width - 1);
    Value tuple[table->width];
    for (size_t row = 0; row < table->count; row++) {
        context_poll(pool_context(pool));
        const Value *timed = table_row(table, row);
        if (timed[position] != time)
            continue;
        for (uint32_t at = 0; at < rows.width; at++)
            tuple[at] = timed[at + (at >= position)];
        table_append(&rows, tuple);
    }
    return rows;
}

Structure *state_at_start(Pool *pool, const LinearTime *linear_time, const Structure *structure) {
    Structure *whole = structure_view(pool, structure, linear_time->vocabulary);
    Structure *state = structure_view(pool, structure, linear_time->single_state);
    Value start = structure_apply(whole, linear_time->start, (Value[]){0});
    VEC_EACH (fluent, &linear_time->fluents) {
        if (structure_is_silent(whole, fluent->timed))
            continue;
        if (!value_is_element(start)) {
            report(pool_context(pool), SEVERITY_WARNING, structure->span,
                   "what the structure says of '%s' is left out, since it does not give '%s'", fluent->timed->name,
                   linear_time->start->name);
            continue;
        }
        structure_spell_out(whole, fluent->timed);
        const Interpretation *timed = structure_get(whole, fluent->timed);
        Interpretation *now = structure_edit(state, fluent->now);
        now->rest = timed->rest;
        for (Truth truth = TRUTH_FALSE; truth <= TRUTH_TRUE; truth++)
            now->tables[truth] = rows_at(pool, &timed->tables[truth], fluent->position, start);
    }
    return state;
}

Structure *state_after(Pool *pool, const LinearTime *linear_time, const Structure *pair) {
    Structure *state = structure_view(pool, pair, linear_time->single_state);
    VEC_EACH (fluent, &linear_time->fluents) {
        Interpretation *now = structure_edit(state, fluent->now);
        *now = *structure_get(pair, fluent->next);
        for (Truth truth = TRUTH_FALSE; truth <= TRUTH_TRUE; truth++)
            now->tables[truth] = table_borrow(pool, &now->tables[truth]);
    }
    return state;
}
