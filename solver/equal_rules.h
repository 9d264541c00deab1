/* Defined atoms with the same body, as the two directions of a symmetric relation have. Auxiliary atoms are shared as
 * they are made, but a defined atom has its number before its body is known. */
#ifndef SOLVER_EQUAL_RULES_H
#define SOLVER_EQUAL_RULES_H

#include "solver/state.h"

/* By atom, from `first` on: an earlier such atom that can lend it its variable, or TRUE_ATOM. A block of the solver's
 * pool. */
Atom *find_equal_rules(Solver *solver, Atom first);

#endif
