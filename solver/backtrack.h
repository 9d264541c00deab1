/* Opening and closing decision levels. */
#ifndef SOLVER_BACKTRACK_H
#define SOLVER_BACKTRACK_H

#include "solver/state.h"

void trail_open_level(Solver *solver);

/* Opens a level for `lit`, which must be unassigned. */
void trail_decide(Solver *solver, Lit lit);

/* Undoes all above `level`, and saves the phases of what was there. */
void trail_backtrack(Solver *solver, uint32_t level);

/* The same for assignments that were only tried out, whose phases mean nothing. */
void trail_retract(Solver *solver, uint32_t level);

#endif
