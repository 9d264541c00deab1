/* The main loop. */
#ifndef SOLVER_SEARCH_H
#define SOLVER_SEARCH_H

#include "solver/state.h"

Verdict search_run(Solver *solver, uint64_t budget, bool resumes);

/* Only assumes and propagates, though it learns from conflicts on the way. False if the assumptions clash. */
bool search_assumptions(Solver *solver);

#endif
