/* At-most-one groups. They need no counter and no undoing: a true member makes the others false, each with a binary
 * reason. Small groups become binary clauses. */
#ifndef SOLVER_AT_MOST_ONE_H
#define SOLVER_AT_MOST_ONE_H

#include "solver/state.h"

/* At level 0: gathers a group of the literals given to clause_push. Members may be assigned, repeated or opposed. */
void group_finish(Solver *solver);

/* At level 0, once all their watches are gone: gathers every group again without its false members. */
void groups_simplify(Solver *solver);

/* By offset in `groups`: whether the members are also a clause, so that exactly one holds. */
bool *groups_find_exact(Solver *solver, Pool *pool);

#endif
