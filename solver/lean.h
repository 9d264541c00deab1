/* Search on fewer clauses. The tracker needs the value of every atom, and a later rule may use any, so nothing can be
 * eliminated for good. A search that has proved hard *turns lean*: it sets clauses aside (eliminate.h) and goes on
 * without the tracker. A model of the rest is extended to all variables, the clauses come back, and the solver follows
 * that model down to a justification.
 *
 * All that a lean solver holds follows from the theory, and the extended model only sets phases. So what is learnt
 * stays, and no answer rests on the extension. */
#ifndef SOLVER_LEAN_H
#define SOLVER_LEAN_H

#include "solver/decide.h"

bool lean_is_due(const Solver *solver);
void turn_lean(Solver *solver);

/* The next step of a solver that is not LEANNESS_WHOLE. */
Step lean_decide(Solver *solver);

/* Brings back all clauses, if any are aside. */
void make_whole(Solver *solver);

/* The same, if the clauses that are left do not tell whether the assumptions can hold. */
void lean_admit(Solver *solver, const Literal *assumptions, size_t count);

#endif
