/* Branch and bound inside a solver: with an objective, its linear relaxation leads every search, prunes by the
 * objective's bound and fixes literals by their reduced costs. */
#ifndef SOLVER_OBJECTIVE_H
#define SOLVER_OBJECTIVE_H

#include "solver/solver.h"

/* The sum of the terms is to be small. Once, straight after a true solver_propagate without assumptions. False if the
 * relaxation cannot take the objective, or the theory has no model. */
bool solver_set_objective(Solver *solver, const LinearTerm *terms, size_t count);

/* From now on, models in which the sum is above `most` may be passed over, so what is learnt holds only in the others.
 * That is no promise: where the relaxation cannot prove a bound, such a model may still be found. */
void solver_cut_off(Solver *solver, __int128_t most);

/* No model that is still wanted has a sum below this. It is far below any sum while nothing is known. */
__int128_t solver_objective_bound(const Solver *solver);

/* For a solver that works beside one with an objective, and so need not spend any effort on a relaxation of its own. */
void solver_forgo_relaxation(Solver *solver);

/* All its work so far, in ticks: an estimate of the cache lines visited. */
uint64_t solver_effort(const Solver *solver);

/* Two literals with the same `group` exclude each other, unless they have the same `member`: then they are equal. */
typedef struct Membership {
    uint32_t group, member;
    Literal literal;
} Membership;

/* The largest at-most-one group with the literal or its negation, if it is open and in one. The numbers last until the
 * solver next searches. */
bool solver_find_group(const Solver *solver, Literal literal, Membership *found);

#endif
