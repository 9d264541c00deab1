/* Assumptions. Each has a level of its own, which stays empty if it is true already. */
#ifndef SOLVER_ASSUME_H
#define SOLVER_ASSUME_H

#include "solver/state.h"

/* Loads what is new, and goes back to the end of the prefix that is shared with the last assumptions. */
void assume_reset(Solver *solver, const Literal *assumptions, size_t count);

/* Opens the level of the next assumption. If that one is false, fills `failed` instead and returns false. */
bool assume_next(Solver *solver);

#endif
