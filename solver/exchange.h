/* Sharing learnt clauses with other solvers of the same theory. */
#ifndef SOLVER_EXCHANGE_H
#define SOLVER_EXCHANGE_H

#include "solver/state.h"

void exchange_export(Solver *solver, const LitVec *learnt, uint32_t glue);

/* Goes back to level 0 if a clause is waiting. */
void exchange_import(Solver *solver);

#endif
