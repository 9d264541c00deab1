/* A cell takes exactly one value. If the theory names a good share of its values, each value gets a literal, under a
 * clause and an at-most-one group. Otherwise, and whenever a linear atom uses it, it is a range (bounds.h), and the
 * literals of its values are tied to thresholds. */
#ifndef SOLVER_CELLS_H
#define SOLVER_CELLS_H

#include "solver/bounds.h"

static inline Interval cells_hull(const Defnf *defnf, Cell cell) {
    size_t count;
    const Interval *intervals = defnf_intervals(defnf, cell, &count);
    return (Interval){intervals[0].low, intervals[count - 1].high};
}

/* The first interval that ends at `value` or later. There must be one. */
const Interval *cells_interval_from(const Defnf *defnf, Cell cell, int64_t value);

/* Loading has three steps: choose how to hold the cells that atoms from `first` on name, ask for the literal of each
 * new ATOM_EQUALS, and finish. `forced` is the constant that p_T makes of the atom, or NO_LIT. */
void cells_begin_loading(Solver *solver, Atom first);
Lit cells_equality(Solver *solver, Equality equality, Lit forced);
void cells_finish_loading(Solver *solver);

/* At level 0: makes the cell a range, if it is none yet. */
CellRange *cells_range(Solver *solver, Cell cell);

/* One for each value, ascending; or NULL if the values have no literals. */
const Lit *cells_value_literals(const Solver *solver, Cell cell);

/* Of a cell whose values have literals: LIT_FALSE if this is none of them. */
Lit cells_value_literal(const Solver *solver, Cell cell, Wide value);

Interval cells_current_bounds(const Solver *solver, Cell cell);

#endif
