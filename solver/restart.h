/* Restarts, and the alternation between a focused mode that restarts when glue rises and a stable mode that restarts
 * seldom, by the Luby sequence. A restart keeps the assumptions, and the decisions that would be made again at once. */
#ifndef SOLVER_RESTART_H
#define SOLVER_RESTART_H

#include "solver/state.h"

void restart_note_glue(Solver *solver, uint32_t glue);
bool restart_is_due(const Solver *solver);
void restart_search(Solver *solver);
bool mode_switch_is_due(const Solver *solver);
void mode_switch(Solver *solver);

/* It helps on plans and hinders on some packings, so one mode in four does without. */
static inline bool mode_bumps_reasons(const Solver *solver) {
    return solver->context->tuning->bumped_reason && solver->schedule.mode_switches % 4;
}

#endif
