/* Small helpers for writing ground theories by hand. */
#ifndef TESTS_SOLVER_PROBLEMS_H
#define TESTS_SOLVER_PROBLEMS_H

#include "solver/solver.h"

Literal *new_open_literals(Defnf *defnf, size_t count);
void demand(Defnf *defnf, Literal literal);
void demand_either(Defnf *defnf, Literal first, Literal second);
void demand_at_most(Defnf *defnf, const Literal *literals, size_t count, int64_t most);
void demand_exactly_one(Defnf *defnf, const Literal *literals, size_t count);

/* first_factor * first + second_factor * second >= bound */
Literal two_term_sum(Defnf *defnf, int64_t first_factor, Cell first, int64_t second_factor, Cell second, int64_t bound);

/* Counts the ways to assign `literals` that extend to a model, by adding a clause against each. The literals must be
 * assigned in every model that the solver finds. */
uint64_t count_by_exclusion(Defnf *defnf, SolverOptions options, const Literal *literals, size_t count);

#endif
