/* Conflict-driven clause learning (CDCL): the first unique implication point (1UIP), a shorter clause, and the
 * backjump. */
#ifndef SOLVER_ANALYZE_H
#define SOLVER_ANALYZE_H

#include "solver/state.h"

/* Bits of `marks` during analysis. */
enum {
    MARK_SEEN = 1,     /* on a lower level this means: implied by the learnt clause's literals */
    MARK_POISONED = 2, /* known not to be */
    MARK_SHRINKING = 4,
    MARK_BUMPED = 8,
};

/* Learns from `analysis.conflict`, backjumps, and asserts the new clause; or finds the theory inconsistent. */
void analyze_conflict(Solver *solver);

#endif
