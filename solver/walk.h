/* Local search for phases, with constraint weighting (Morris, "The breakout method", 1993). A step takes a broken
 * constraint and makes the best move that helps it. If none lowers the total penalty, that constraint counts for more
 * for a while. It does not see loops or integers, so it runs only where there are none. */
#ifndef SOLVER_WALK_H
#define SOLVER_WALK_H

#include "solver/state.h"

bool walk_is_due(const Solver *solver);

/* Starts from the saved phases, under the assumptions, and replaces them if it meets every constraint. It spends
 * a share of the ticks that search has spent since the last time. */
void walk_for_phases(Solver *solver);

#endif
