#include "solver/search.h"

#include "solver/analyze.h"
#include "solver/assume.h"
#include "solver/belief_phases.h"
#include "solver/bounds.h"
#include "solver/collect.h"
#include "solver/decide.h"
#include "solver/exchange.h"
#include "solver/lean.h"
#include "solver/phases.h"
#include "solver/probe.h"
#include "solver/propagate.h"
#include "solver/reduce.h"
#include "solver/related_sums.h"
#include "solver/relaxation.h"
#include "solver/restart.h"
#include "solver/walk.h"

/* Runs at most one periodic task, and returns whether it did. */
static bool run_due_task(Solver *solver) {
    if (relating_is_due(solver)) {
        relate_sums(solver);
    } else if (simplify_is_due(solver)) {
        simplify_with(solver, NULL);
    } else if (lean_is_due(solver)) {
        turn_lean(solver);
    } else if (probe_is_due(solver)) {
        probe_literals(solver);
    } else if (relaxation_is_due(solver)) {
        relaxation_take_turn(solver);
    } else if (!solver->relaxing && dive_is_due(solver)) {
        dive_for_phases(solver);
    } else if (!solver->relaxing && walk_is_due(solver)) {
        walk_for_phases(solver);
    } else if (reduce_is_due(solver)) {
        reduce_clauses(solver);
    } else if (mode_switch_is_due(solver)) {
        mode_switch(solver);
    } else if (!solver->relaxing && restart_is_due(solver)) {
        restart_search(solver);
        if (solver->exchange.import_clause)
            exchange_import(solver);
    } else if (rephase_is_due(solver)) {
        rephase(solver);
    } else {
        return false;
    }
    return true;
}

static Verdict search(Solver *solver, uint64_t budget, bool resumes) {
    uint64_t start = solver->statistics.conflicts, relaxed = solver->relaxed_ticks;
    uint64_t tended = start - resumes; /* tasks fall due only by conflicts, and a pause comes before them */
    if (!solver->level && solver->exchange.import_clause)
        exchange_import(solver);
    while (!solver->inconsistent) {
        context_poll(solver->context);
        if (!trail_propagate(solver)) {
            analyze_conflict(solver);
            continue;
        }
        if (tended != solver->statistics.conflicts) {
            if (solver->statistics.conflicts - start >= budget)
                return VERDICT_UNKNOWN;
            if (run_due_task(solver))
                continue;
            tended = solver->statistics.conflicts;
        }
        if (relaxation_leads(solver)) {
            if ((solver->relaxed_ticks - relaxed) / RELAXED_TICKS_PER_CONFLICT >= budget &&
                solver->relaxed_ticks > relaxed)
                return VERDICT_UNKNOWN;
            Finding finding = relaxation_propagate(solver);
            if (finding == FINDING_CONFLICT)
                analyze_conflict(solver);
            if (finding != FINDING_NONE)
                continue;
        }
        if (solver->level < solver->assumed.count) {
            if (!assume_next(solver))
                return VERDICT_UNSAT;
            continue;
        }
        if (solver->most_depth && solver->level >= solver->assumed.count + solver->most_depth)
            return VERDICT_UNKNOWN;
        assert(solver->propagated == solver->trail_size);
        Step step = (solver->leanness == LEANNESS_WHOLE ? decide_next : lean_decide)(solver);
        if (step == STEP_SOLVED)
            return VERDICT_SAT;
        if (step == STEP_CONFLICT)
            analyze_conflict(solver);
    }
    return VERDICT_UNSAT;
}

static bool propagate_assumptions(Solver *solver) {
    while (!solver->inconsistent) {
        context_poll(solver->context);
        if (!trail_propagate(solver))
            analyze_conflict(solver);
        else if (solver->level == solver->assumed.count)
            return true;
        else if (!assume_next(solver))
            return false;
    }
    return false;
}

Verdict search_run(Solver *solver, uint64_t budget, bool resumes) {
    Verdict verdict = search(solver, budget, resumes);
    if (verdict == VERDICT_SAT)
        make_whole(solver);
    if (verdict == VERDICT_UNSAT)
        bounds_answer_for_edge(solver);
    return verdict;
}

bool search_assumptions(Solver *solver) {
    make_whole(solver);
    bool is_consistent = propagate_assumptions(solver);
    bounds_answer_for_edge(solver);
    return is_consistent;
}
