/* Forgetting learnt clauses. Those that were used lately stay; of the rest, the ones with high glue go. */
#ifndef SOLVER_REDUCE_H
#define SOLVER_REDUCE_H

#include "solver/state.h"

bool reduce_is_due(const Solver *solver);
void reduce_clauses(Solver *solver);

#endif
