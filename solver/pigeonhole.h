/* A counting argument that resolution needs exponential time for. Take clauses that share no variable, and give each of
 * their literals one at-most-one group that it is in. A model makes a literal of each clause true, and no two of those
 * have the same group. So if no matching gives each clause a group of its own, there is no model. */
#ifndef SOLVER_PIGEONHOLE_H
#define SOLVER_PIGEONHOLE_H

#include "solver/state.h"

/* Looks only at level 0. It may give up, and then returns false. */
bool pigeonhole_refutes(Solver *solver);

#endif
