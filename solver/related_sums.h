/* Linear atoms over one sum are bounds on it, so each implies the weaker ones; SMT solvers call these clauses bound
 * axioms. Two bounds are the same if the sum cannot lie between them, as `x < y` and `x =< y` are where x and y must
 * differ. Propagation sees neither until the cells are nearly fixed. */
#ifndef SOLVER_RELATED_SUMS_H
#define SOLVER_RELATED_SUMS_H

#include "solver/state.h"

/* Once: at the start if there are few linear atoms, and else when search has met some conflicts. */
bool relating_is_due(const Solver *solver);
void relate_sums(Solver *solver);

#endif
