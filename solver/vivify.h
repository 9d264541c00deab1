/* Vivification: the literals of a good learnt clause are made false one by one. If that fails, or makes one of them
 * true, before all are used, the decisions involved are a shorter clause. */
#ifndef SOLVER_VIVIFY_H
#define SOLVER_VIVIFY_H

#include "solver/state.h"

bool vivify_is_due(const Solver *solver);

/* Goes back to level 0, and spends a fixed share of the ticks that search has spent since the last time. */
void vivify_clauses(Solver *solver);

#endif
