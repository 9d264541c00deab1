/* Garbage collection: closing the gaps in the arena, and removing what level 0 has settled. */
#ifndef SOLVER_COLLECT_H
#define SOLVER_COLLECT_H

#include "solver/state.h"

/* The variable for which the clause is the reason, or NO_VAR. */
Var collect_implied_var(const Solver *solver, ClauseRef ref);

/* Removes the learnt clauses that are marked as garbage, at any level. */
void collect_learnt(Solver *solver);

bool simplify_is_due(const Solver *solver);

/* Goes back to level 0, drops satisfied clauses and false literals everywhere, and packs the watch lists. */
/* Unless it is NULL, `change` may add and drop clauses at a moment when none is watched. */
void simplify_with(Solver *solver, void (*change)(Solver *solver));

#endif
