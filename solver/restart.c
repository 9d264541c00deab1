#include "solver/restart.h"

#include "solver/backtrack.h"
#include "solver/order.h"

static void update_average(Average *average, double sample, double rate) {
    average->value += rate * (sample - average->value);
    average->weight += rate * (1 - average->weight);
}

void restart_note_glue(Solver *solver, uint32_t glue) {
    if (solver->stable)
        return;
    update_average(&solver->schedule.fast_glue, glue, solver->context->tuning->glue_fast_rate);
    update_average(&solver->schedule.slow_glue, glue, solver->context->tuning->glue_slow_rate);
}

/* A deep trail is dear to rebuild, so it has to meet more conflicts before it is given up. */
bool restart_is_due(const Solver *solver) {
    const Schedule *schedule = &solver->schedule;
    uint64_t conflicts = solver->statistics.conflicts - schedule->last_restart;
    uint32_t period = solver->strategy.period;
    if (solver->level <= solver->assumed.count ||
        conflicts <= period / solver->context->tuning->focused_restarts +
                         (solver->level - solver->assumed.count) / solver->context->tuning->restart_levels)
        return false;
    if (solver->stable)
        return conflicts >= period * schedule->luby_value / solver->context->tuning->stable_restarts;
    return schedule->fast_glue.value * schedule->slow_glue.weight >
           solver->context->tuning->restart_margin * schedule->slow_glue.value * schedule->fast_glue.weight;
}

/* Knuth's reluctant doubling gives the Luby sequence. */
static void advance_luby(Schedule *schedule) {
    if ((schedule->luby_index & -schedule->luby_index) == schedule->luby_value) {
        schedule->luby_index++;
        schedule->luby_value = 1;
    } else {
        schedule->luby_value *= 2;
    }
}

static uint32_t reusable_level(Solver *solver) {
    uint32_t level = (uint32_t)solver->assumed.count;
    Var next = order_top(solver);
    while (next != NO_VAR && level < solver->level &&
           order_precedes(solver, var_of(solver->trail[solver->frames.items[level + 1].trail]), next))
        level++;
    return level;
}

void restart_search(Solver *solver) {
    solver->statistics.restarts++;
    solver->schedule.last_restart = solver->statistics.conflicts;
    trail_backtrack(solver, reusable_level(solver));
    if (solver->stable)
        advance_luby(&solver->schedule);
}

/* The first mode lasts for a period, and longer on a deep trail. Its cost in ticks is the unit for all later ones. */
bool mode_switch_is_due(const Solver *solver) {
    const Schedule *schedule = &solver->schedule;
    if (solver->strategy.modes == (solver->stable ? MODES_STABLE : MODES_FOCUSED))
        return false;
    if (!schedule->mode_switches)
        return solver->statistics.conflicts >= solver->strategy.period + solver->level / 8;
    uint64_t round = schedule->mode_switches / 2 + 1;
    return solver->ticks - schedule->mode_start >= schedule->mode_length * round * round;
}

/* Target phases help to find a model and hinder a refutation, so only every other stable mode follows them. A focused
 * mode starts without phases, since saved ones can keep a search in a barren region for good. */
void mode_switch(Solver *solver) {
    Schedule *schedule = &solver->schedule;
    trail_backtrack(solver, (uint32_t)solver->assumed.count);
    if (!schedule->mode_switches++)
        schedule->mode_length = solver->ticks + 1;
    schedule->mode_start = solver->ticks;
    schedule->last_restart = solver->statistics.conflicts;
    schedule->luby_index = schedule->luby_value = 1;
    solver->phases.target_size = 0;
    solver->stable = !solver->stable;
    solver->phases.steering =
        solver->stable && (solver->strategy.modes == MODES_STABLE || schedule->mode_switches % 4 == 3);
    if (!solver->stable)
        memset(solver->phases.saved, 0, solver->var_count);
    order_use_scores(solver);
}
