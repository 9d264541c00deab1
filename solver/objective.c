#include "solver/objective.h"

#include "solver/cells.h"
#include "solver/propagate.h"
#include "solver/relaxation_state.h"

/* Cells rule this out, since propagation alone may never end among them. */
static bool has_many_auxiliaries(const Relaxation *relaxation) {
    VEC_EACH (origin, &relaxation->origins)
        if (origin->var == NO_VAR)
            return false;
    return 4 * relaxation->program->objective.count < 3 * relaxation->origins.count;
}

bool solver_set_objective(Solver *solver, const LinearTerm *terms, size_t count) {
    assert(!solver->level && !solver->relaxation);
    for (size_t i = 0; i < count; i++)
        if (terms[i].cell != NO_CELL && terms[i].coefficient)
            cells_range(solver, terms[i].cell);
    if (!trail_propagate_root(solver))
        return false;
    solver->relaxation = relaxation_load(solver, terms, count);
    if (has_many_auxiliaries(solver->relaxation)) {
        solver->relaxation->trial = TRIAL_NARROW;
        solver->relaxation->program->is_narrow = true;
    }
    return solver->relaxing = has_objective(solver->relaxation);
}

void solver_cut_off(Solver *solver, __int128_t most) {
    Relaxation *relaxation = solver->relaxation;
    Wide cutoff = most - relaxation->offset;
    if (cutoff < -LARGEST_LIMIT || cutoff > LARGEST_LIMIT || (relaxation->has_cutoff && cutoff >= relaxation->cutoff))
        return;
    relaxation->cutoff = cutoff;
    relaxation->has_cutoff = true;
    relaxation->solution = SOLUTION_STALE;
}

__int128_t solver_objective_bound(const Solver *solver) {
    const Relaxation *relaxation = solver->relaxation;
    return relaxation->root_bound == NO_LIMIT ? NO_LIMIT : relaxation->root_bound + relaxation->offset;
}

void solver_forgo_relaxation(Solver *solver) {
    solver->schedule.next_relaxation = UINT64_MAX;
}

uint64_t solver_effort(const Solver *solver) {
    return solver->ticks + solver->statistics.propagations + solver->relaxed_ticks;
}

bool solver_find_group(const Solver *solver, Literal literal, Membership *found) {
    uint32_t largest = 0;
    for (unsigned sign = 0; sign < 2 && !root_value(solver, lit_of(solver, literal)); sign++) {
        Lit member = lit_of(solver, literal ^ sign);
        const WatchList *list = &solver->watches[negate(member)];
        for (uint32_t at = 0; at < list->size; at += watch_length(list->words[at])) {
            uint32_t group = watch_payload(list->words[at]);
            if (watch_kind(list->words[at]) == WATCH_GROUP && solver->groups.items[group] > largest) {
                largest = solver->groups.items[group];
                *found = (Membership){group, member, literal ^ sign};
            }
        }
    }
    return largest > 0;
}
