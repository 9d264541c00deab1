/* Walking, in ascending order, the cells of a function that any of its three tables mentions. */
#ifndef LOGIC_CELLS_H
#define LOGIC_CELLS_H

#include "logic/structure.h"

typedef struct CellWalk {
    const Interpretation *interpretation;
    uint32_t arity;
    const Value *cell;           /* its arguments */
    size_t starts[3], counts[3]; /* by Truth: its rows in each table */
} CellWalk;

static inline CellWalk cells_walk(const Interpretation *interpretation, const Symbol *function) {
    return (CellWalk){.interpretation = interpretation, .arity = function->arity};
}

bool cells_next(CellWalk *walk);

/* How many values a cell without a true tuple can still take, out of a range of that size. */
uint64_t cell_candidates(const CellWalk *walk, uint64_t range);

#endif
