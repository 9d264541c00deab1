/* Local search for phases, in the manner of probSAT: flip a variable of a broken clause, with a chance that falls
 * exponentially with the number of clauses that the flip would break. It sees only clauses, so it runs only where
 * there is nothing else. */
#ifndef SOLVER_WALK_H
#define SOLVER_WALK_H

#include "solver/state.h"

/* Starts from the saved phases, under the current assignment, and replaces them if it satisfies every clause. It spends
 * a fixed share of the ticks that search has spent since the last time. */
void walk_for_phases(Solver *solver);

#endif
