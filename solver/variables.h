/* Making variables. Any array that is indexed by variable or literal may move when one is made. */
#ifndef SOLVER_VARIABLES_H
#define SOLVER_VARIABLES_H

#include "solver/state.h"

void variables_reserve(Solver *solver, size_t more);

/* The positive literal of a new variable. */
Lit variables_add(Solver *solver);

#endif
