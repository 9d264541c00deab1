#include "solver/assume.h"

#include "solver/backtrack.h"
#include "solver/load.h"
#include "solver/reasons.h"
#include "solver/relevant.h"
#include "solver/totality.h"

void assume_reset(Solver *solver, const Literal *assumptions, size_t count) {
    load_theory(solver, assumptions, count);
    uint32_t shared = 0;
    while (shared < count && shared < solver->assumptions.count &&
           assumptions[shared] == solver->assumptions.items[shared])
        shared++;
    bool same = shared == count && shared == solver->assumptions.count;
    trail_backtrack(solver, shared);
    if (shared > solver->level)
        shared = solver->level;
    solver->failed.count = 0;
    solver->assumptions.count = solver->assumed.count = shared;
    for (size_t i = shared; i < count; i++) {
        Literal literal = assumptions[i];
        vec_push(solver->pool, &solver->assumptions, literal);
        vec_push(solver->pool, &solver->assumed,
                 solver->totality ? totality_find_selector(solver, literal) : lit_of(solver, literal));
    }
    if (solver->relevant && !same)
        relevant_set_goals(solver);
}

static void gather_failed(Solver *solver, Lit refuted) {
    LiteralVec *failed = &solver->failed;
    reason_trace_decisions(solver, &refuted, 1, failed);
    VEC_EACH (decision, failed)
        *decision = solver->assumptions.items[level_of(solver, *decision) - 1];
    vec_push(solver->pool, failed, solver->assumptions.items[solver->level]);
}

bool assume_next(Solver *solver) {
    Lit lit = solver->assumed.items[solver->level];
    if (is_false(solver, lit)) {
        gather_failed(solver, lit);
        return false;
    }
    if (is_true(solver, lit))
        trail_open_level(solver);
    else
        trail_decide(solver, lit);
    return true;
}
