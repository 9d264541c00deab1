/* Arc consistency at the root (Mackworth's AC-3), between clauses and the schemas that exclude pairs: a literal is
 * false if it is excluded by every literal that a clause has left. Probing finds the same, but propagates all that each
 * literal excludes, where one compatible literal of a clause is enough to show that it survives that. */
#ifndef SOLVER_ARCS_H
#define SOLVER_ARCS_H

#include "solver/state.h"

typedef struct Arcs Arcs;

/* At level 0, over the solver's clauses and groups as they are now. */
Arcs *arcs_new(Solver *solver);

/* At level 0. Goes on from where it stopped, until nothing is left to revise or it has taken `allowance` steps, and
 * `reward` more for each literal that it has made false. */
void arcs_revise(Solver *solver, Arcs *arcs, uint64_t allowance, uint64_t reward);

#endif
