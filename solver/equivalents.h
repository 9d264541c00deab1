/* Atoms that two root clauses make equivalent to an earlier one, whose variable they can then take. */
#ifndef SOLVER_EQUIVALENTS_H
#define SOLVER_EQUIVALENTS_H

#include "solver/state.h"

/* By atom from `first` on: the earlier literal that it equals, or LITERAL_TRUE if there is none. A block of the
 * solver's pool. Call it once forced atoms and guards are chosen. */
Literal *find_equivalents(Solver *solver, Atom first);

#endif
