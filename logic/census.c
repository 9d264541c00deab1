/* Counting a symbol's tuples from its tables and the sizes of its types, and judging a structure by the counts. */
#include "core/context.h"
#include "logic/cells.h"
#include "logic/tuples.h"

typedef struct Census {
    uint64_t listed[3]; /* by Truth, without what a cell's value makes false */
    uint64_t clashes;   /* both true and false */
    uint64_t valued;    /* cells with a true tuple */
    uint64_t rest, implied;
} Census;

static uint64_t size_subtract(uint64_t size, uint64_t part) {
    return size >= SIZE_HUGE ? size : size > part ? size - part : 0;
}

uint64_t tuples_over(const Structure *structure, const Symbol *symbol, uint32_t count) {
    uint64_t size = 1;
    for (uint32_t at = 0; at < count; at++)
        size = size_multiply(size, structure_domain(structure, symbol->types[at])->size);
    return size;
}

static uint64_t count_clashes(const Interpretation *interpretation) {
    const Table *left = &interpretation->tables[TRUTH_TRUE], *right = &interpretation->tables[TRUTH_FALSE];
    uint64_t clashes = 0;
    for (size_t first = 0, second = 0; first < left->count && second < right->count;) {
        int order = row_compare(table_row(left, first), table_row(right, second), left->width);
        clashes += !order;
        first += order <= 0;
        second += order >= 0;
    }
    return clashes;
}

static Census take_census(const Structure *structure, const Symbol *symbol) {
    const Interpretation *interpretation = structure_get(structure, symbol);
    const Table *tables = interpretation->tables;
    Census census = {.clashes = count_clashes(interpretation), .listed[TRUTH_TRUE] = tables[TRUTH_TRUE].count};
    uint64_t cells = tuples_over(structure, symbol, symbol->arity);
    if (symbol->kind == SYMBOL_PREDICATE) {
        census.listed[TRUTH_FALSE] = tables[TRUTH_FALSE].count - census.clashes;
        census.listed[TRUTH_UNKNOWN] = tables[TRUTH_UNKNOWN].count;
        census.rest = size_subtract(cells, census.listed[TRUTH_TRUE]);
    } else {
        for (CellWalk walk = cells_walk(interpretation, symbol); cells_next(&walk);) {
            census.valued += walk.counts[TRUTH_TRUE] > 0;
            for (Truth truth = TRUTH_FALSE; !walk.counts[TRUTH_TRUE] && truth < TRUTH_TRUE; truth++)
                census.listed[truth] += walk.counts[truth];
        }
        uint64_t range = structure_domain(structure, symbol->types[symbol->arity])->size;
        census.rest = size_multiply(size_subtract(cells, census.valued), range);
        census.implied = size_subtract(size_multiply(census.valued, range), census.listed[TRUTH_TRUE]);
    }
    census.rest = size_subtract(census.rest, census.listed[TRUTH_FALSE] + census.listed[TRUTH_UNKNOWN]);
    return census;
}

static uint64_t count_selected(const Census *census, Truth rest, Selection selection) {
    uint64_t count = selection & SELECT_IMPLIED ? census->implied : 0;
    for (Truth truth = TRUTH_FALSE; truth <= TRUTH_TRUE; truth++)
        if (selection & selection_of(truth))
            count = size_add(count, size_add(census->listed[truth], truth == rest ? census->rest : 0));
    return (selection & SELECT_DENIED) && !(selection & SELECT_TRUE) ? size_add(count, census->clashes) : count;
}

static uint64_t count_by_running(const Structure *structure, const Symbol *symbol, Selection selection) {
    Pool *scratch = pool_new(structure->pool);
    Structure *view = structure_view(scratch, structure, structure->vocabulary);
    structure_spell_out(view, symbol);
    uint64_t count = tuples_count(view, symbol, selection);
    pool_free(scratch);
    return count;
}

uint64_t tuples_count(const Structure *structure, const Symbol *symbol, Selection selection) {
    const Interpretation *interpretation = structure_get(structure, symbol);
    if (interpretation->procedure)
        return selection == SELECT_UNKNOWN ? 0 : count_by_running(structure, symbol, selection);
    if (selection == SELECT_TRUE && interpretation->rest != TRUTH_TRUE)
        return interpretation->tables[TRUTH_TRUE].count;
    if (selection == SELECT_UNKNOWN && interpretation->rest != TRUTH_UNKNOWN &&
        !interpretation->tables[TRUTH_UNKNOWN].count)
        return 0;
    Census census = take_census(structure, symbol);
    return count_selected(&census, interpretation->rest, selection);
}

uint64_t tuples_in_rest(const Structure *structure, const Symbol *symbol) {
    return take_census(structure, symbol).rest;
}

Selection tuples_shorter_side(const Structure *structure, const Symbol *symbol) {
    const Interpretation *interpretation = structure_get(structure, symbol);
    if (interpretation->procedure || symbol->kind == SYMBOL_CONSTRUCTOR)
        return 0;
    Census census = take_census(structure, symbol);
    uint64_t unknown = count_selected(&census, interpretation->rest, SELECT_UNKNOWN);
    if (census.clashes)
        return SELECT_DENIED;
    if (!unknown)
        return 0;
    return unknown < count_selected(&census, interpretation->rest, SELECT_DENIED) ? SELECT_UNKNOWN : SELECT_DENIED;
}

static bool is_function_consistent(const Structure *structure, const Symbol *symbol) {
    const Interpretation *interpretation = structure_get(structure, symbol);
    uint64_t range = structure_domain(structure, symbol->types[symbol->arity])->size, listed = 0;
    for (CellWalk walk = cells_walk(interpretation, symbol); cells_next(&walk); listed++) {
        size_t values = walk.counts[TRUTH_TRUE];
        if (values > 1 || (!values && !symbol->partial && !cell_candidates(&walk, range)))
            return false;
    }
    return symbol->partial || (range && interpretation->rest != TRUTH_FALSE) ||
           listed >= tuples_over(structure, symbol, symbol->arity);
}

bool structure_is_consistent_on(const Structure *structure, const Symbol *symbol) {
    const Interpretation *interpretation = structure_get(structure, symbol);
    return interpretation->procedure || (!count_clashes(interpretation) && (symbol->kind != SYMBOL_FUNCTION ||
                                                                            is_function_consistent(structure, symbol)));
}

bool structure_is_consistent(const Structure *structure) {
    VEC_EACH (symbol, &structure->vocabulary->symbols)
        if (!structure_is_consistent_on(structure, *symbol))
            return false;
    return true;
}
