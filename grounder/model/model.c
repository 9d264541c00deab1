/* From the choices of a justification back to a structure. */
#include "grounder/bounds/bounds.h"
#include "grounder/emit/emit.h"
#include "grounder/model/state.h"
#include "grounder/store/cells.h"
#include "logic/tuples.h"

typedef struct Reading {
    Grounding *grounding;
    Structure *structure;
    Table *tables; /* by Symbol.id and then by whether the tuples are true */
    Pool *scratch;
} Reading;

static Reading start_reading(Grounding *grounding, Structure *structure) {
    Pool *scratch = pool_new(structure->pool);
    return (Reading){grounding, structure, POOL_ARRAY(scratch, Table, 2 * (size_t)grounding->symbol_count), scratch};
}

static void note(Reading *reading, const Symbol *symbol, const Value *tuple, bool holds) {
    context_poll(reading->grounding->context);
    Table *table = &reading->tables[2 * (size_t)symbol->id + holds];
    if (!table->pool)
        *table = table_empty(reading->scratch, symbol->width);
    table_append(table, tuple);
}

static void note_value(Reading *reading, Cell cell, Value value, bool holds) {
    Entry place = reading->grounding->cells.items[cell].place;
    if (!place.store || value == VALUE_UNDEFINED)
        return;
    Value tuple[MAX_ARITY + 1];
    tuple_map_read(&place.store->map, place.entry, tuple);
    tuple[place.store->symbol->arity] = value;
    note(reading, place.store->symbol, tuple, holds);
}

static void note_code(Reading *reading, Cell cell, int64_t code, bool holds) {
    note_value(reading, cell, grounding_cell_value(reading->grounding, cell, code), holds);
}

/* A structure says that one cell is undefined by denying each of its values. */
static void note_undefined(Reading *reading, Cell cell) {
    Grounding *grounding = reading->grounding;
    if (cell_value_count(grounding->defnf, cell) > MOST_SPELT_OUT) {
        const Symbol *symbol = grounding->cells.items[cell].place.store->symbol;
        context_error(grounding->context, symbol->span,
                      "a model leaves '%s' undefined in some places and free in others, and it has too many values to "
                      "say so; give it a smaller type",
                      symbol->name);
    }
    size_t count;
    const Interval *intervals = defnf_intervals(grounding->defnf, cell, &count);
    for (size_t at = 0; at < count; at++)
        for (int64_t code = intervals[at].low; code <= intervals[at].high; code++)
            note_code(reading, cell, code, false);
}

static void close_rest(Structure *structure, const Symbol *symbol) {
    Interpretation *interpretation = structure_edit(structure, symbol);
    if (interpretation->rest == TRUTH_TRUE)
        return;
    interpretation->tables[TRUTH_FALSE] = interpretation->tables[TRUTH_UNKNOWN] =
        table_empty(structure->pool, symbol->width);
    interpretation->rest = TRUTH_FALSE;
}

static void finish_reading(Reading *reading) {
    VEC_EACH (symbol, &reading->structure->vocabulary->symbols) {
        Table *tables = &reading->tables[2 * (size_t)(*symbol)->id];
        for (int holds = 0; holds < 2; holds++) {
            if (!tables[holds].count)
                continue;
            table_sort(&tables[holds]);
            structure_set_truths(reading->structure, *symbol, &tables[holds], truth_of(holds));
        }
        if (tables[0].count)
            take_last_values(reading->structure, *symbol);
        if ((tables[0].count || tables[1].count) && structure_is_two_valued(reading->structure, *symbol))
            close_rest(reading->structure, *symbol);
    }
    pool_free(reading->scratch);
}

static void read_cells(Reading *reading, const Choices *choices) {
    Grounding *grounding = reading->grounding;
    uint64_t *fixed_count = POOL_ARRAY(reading->scratch, uint64_t, grounding->symbol_count);
    VEC_EACH (store, &grounding->all_stores)
        if ((*store)->as_number)
            (*store)->as_number->is_rounded = false;
    VEC_EACH (fixed, &choices->fixed) {
        const Store *store = grounding->cells.items[fixed->cell].place.store;
        if (!store)
            continue;
        note_value(reading, fixed->cell, grounding_fixed_value(grounding, choices, *fixed), true);
        fixed_count[store->symbol->id]++;
    }
    VEC_EACH (fixed, &choices->fixed) {
        if (!means_undefined(grounding->defnf, *fixed))
            continue;
        const Symbol *symbol = grounding->cells.items[fixed->cell].place.store->symbol;
        if (!vocabulary_has_symbol(reading->structure->vocabulary, symbol))
            continue;
        uint64_t given = structure_get(grounding->known, symbol)->tables[TRUTH_TRUE].count;
        if (fixed_count[symbol->id] + given == tuples_over(grounding->known, symbol, symbol->arity))
            close_rest(reading->structure, symbol);
        else
            note_undefined(reading, fixed->cell);
    }
}

static void read_choices(Reading *reading, const Choices *choices) {
    Grounding *grounding = reading->grounding;
    Value tuple[MAX_ARITY + 1];
    VEC_EACH (literal, &choices->literals) {
        Atom atom = atom_of(*literal);
        if (defnf_kind(grounding->defnf, atom) == ATOM_EQUALS) {
            Equality equality = defnf_equality(grounding->defnf, atom);
            note_code(reading, equality.cell, equality.value, !is_negative(*literal));
            continue;
        }
        Entry place = atom_entry(grounding, atom);
        if (place.store) {
            tuple_map_read(&place.store->map, place.entry, tuple);
            note(reading, place.store->symbol, tuple, !is_negative(*literal));
        }
    }
    read_cells(reading, choices);
}

/* The ground rules can tell more than evaluation does, and need no hidden symbol spelt out. */
static void read_defined_atoms(Reading *reading, const Choices *choices) {
    const uint8_t *truths = NULL;
    Value tuple[MAX_ARITY + 1];
    VEC_EACH (place, &reading->grounding->all_stores) {
        const Store *store = *place;
        if (!store->layer || !is_merged(store->layer) || !store->map.entries.count ||
            !vocabulary_has_symbol(reading->structure->vocabulary, store->defined))
            continue;
        if (!truths)
            truths = justified_truths(reading->scratch, &reading->grounding->model_cache->dependents,
                                      reading->grounding->defnf, choices);
        for (size_t entry = 0; entry < store->map.entries.count; entry++) {
            Truth truth = truths[atom_of(tuple_map_read(&store->map, entry, tuple))];
            if (truth != TRUTH_UNKNOWN)
                note(reading, store->defined, tuple, truth == TRUTH_TRUE);
        }
    }
}

Structure *grounding_known(Grounding *grounding, Pool *pool) {
    return structure_view(pool, grounding->known, grounding->known->vocabulary);
}

Structure *grounding_choices(Grounding *grounding, Pool *pool, const Choices *choices) {
    Reading reading = start_reading(grounding, grounding_known(grounding, pool));
    read_choices(&reading, choices);
    finish_reading(&reading);
    return reading.structure;
}

const SymbolVec *grounding_open_symbols(const Grounding *grounding) {
    return &grounding->open_symbols;
}

Structure *grounding_model(Grounding *grounding, Pool *pool, const Choices *choices) {
    const Vocabulary *output = grounding->request.output;
    Reading reading = start_reading(
        grounding, structure_view(pool, grounding->known, output ? output : grounding->known->vocabulary));
    read_choices(&reading, choices);
    read_defined_atoms(&reading, choices);
    finish_reading(&reading);
    return output ? reading.structure : grounding_complete(grounding, pool, reading.structure);
}
