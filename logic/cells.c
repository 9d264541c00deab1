#include "logic/cells.h"

bool cells_next(CellWalk *walk) {
    const Table *tables = walk->interpretation->tables;
    walk->cell = NULL;
    for (Truth truth = TRUTH_FALSE; truth <= TRUTH_TRUE; truth++) {
        walk->starts[truth] += walk->counts[truth];
        walk->counts[truth] = 0;
        if (walk->starts[truth] == tables[truth].count)
            continue;
        const Value *row = table_row(&tables[truth], walk->starts[truth]);
        if (!walk->cell || row_compare(row, walk->cell, walk->arity) < 0)
            walk->cell = row;
    }
    if (!walk->cell)
        return false;
    for (Truth truth = TRUTH_FALSE; truth <= TRUTH_TRUE; truth++)
        for (size_t row = walk->starts[truth];
             row < tables[truth].count && !row_compare(table_row(&tables[truth], row), walk->cell, walk->arity); row++)
            walk->counts[truth]++;
    return true;
}

uint64_t cell_candidates(const CellWalk *walk, uint64_t range) {
    if (walk->interpretation->rest == TRUTH_FALSE)
        return walk->counts[TRUTH_UNKNOWN];
    return range >= SIZE_HUGE ? range : range > walk->counts[TRUTH_FALSE] ? range - walk->counts[TRUTH_FALSE] : 0;
}
