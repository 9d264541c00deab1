#include "solver/analyze.h"

#include "solver/backtrack.h"
#include "solver/check.h"
#include "solver/exchange.h"
#include "solver/minimize.h"
#include "solver/order.h"
#include "solver/phases.h"
#include "solver/reasons.h"
#include "solver/restart.h"

/* The number of levels among the literals, less one; or `limit` if it is no less. */
static uint32_t measure_glue(Solver *solver, const Clause *clause, uint32_t limit) {
    uint32_t levels[TIER_GLUE + 2];
    uint32_t count = 0;
    for (uint32_t i = 0; i < clause->size; i++) {
        uint32_t level = level_of(solver, clause->lits[i]);
        uint32_t at = 0;
        while (at < count && levels[at] != level)
            at++;
        if (at < count || !level)
            continue;
        if (count == limit)
            return limit;
        levels[count++] = level;
    }
    return count - 1;
}

static void note_use(Solver *solver, Clause *clause) {
    solver->ticks++;
    if (!clause->learnt)
        return;
    if (clause->glue > CORE_GLUE) {
        uint32_t limit = clause->glue <= TIER_GLUE ? clause->glue : TIER_GLUE + 1;
        uint32_t glue = measure_glue(solver, clause, limit);
        if (glue < limit)
            clause->glue = glue;
    }
    clause->used = clause->glue <= CORE_GLUE ? MAX_USED : 1 + (clause->glue <= TIER_GLUE);
}

/* Returns 1 if the literal is new and on the conflict's level, where it still has to be resolved. */
static inline uint32_t see_literal(Solver *solver, Lit lit) {
    Analysis *analysis = &solver->analysis;
    Var var = var_of(lit);
    Assignment assignment = solver->assigned[var];
    if (solver->marks[var] || !assignment.level)
        return 0;
    solver->marks[var] = MARK_SEEN;
    vec_push(solver->pool, &analysis->seen, var);
    if (assignment.level == solver->level)
        return 1;
    vec_push(solver->pool, &analysis->learnt, lit);
    Frame *frame = &solver->frames.items[assignment.level];
    if (!frame->used++) {
        vec_push(solver->pool, &analysis->levels, assignment.level);
        frame->earliest = assignment.position;
    } else if (assignment.position < frame->earliest) {
        frame->earliest = assignment.position;
    }
    return 0;
}

static uint32_t see_reason(Solver *solver, Var var) {
    Reason reason = solver->assigned[var].reason;
    if (reason_kind(reason) == REASON_BINARY)
        return see_literal(solver, reason_payload(reason));
    if (reason_kind(reason) == REASON_CLAUSE)
        note_use(solver, clause_at(solver, reason_payload(reason)));
    Antecedents antecedents = reason_antecedents(solver, var);
    uint32_t unresolved = 0;
    for (uint32_t i = 0; i < antecedents.size; i++)
        unresolved += see_literal(solver, antecedents.lits[i]);
    return unresolved;
}

static void deduce_first_uip(Solver *solver) {
    Analysis *analysis = &solver->analysis;
    analysis->learnt.count = 0;
    vec_push(solver->pool, &analysis->learnt, NO_LIT);
    if (analysis->conflict_clause != NO_INDEX)
        note_use(solver, clause_at(solver, analysis->conflict_clause));
    uint32_t unresolved = 0;
    VEC_EACH (lit, &analysis->conflict)
        unresolved += see_literal(solver, *lit);
    assert(unresolved && "a conflict has a literal on its own level");
    const Lit *next = solver->trail + solver->trail_size;
    for (;;) {
        context_poll(solver->context);
        while (!solver->marks[var_of(*--next)])
            ;
        if (!--unresolved)
            break;
        unresolved += see_reason(solver, var_of(*next));
    }
    analysis->learnt.items[0] = negate(*next);
}

/* Adds to what is bumped the reasons of the learnt clause's literals (reason-side bumping; Liang, Ganesh, Poupart and
 * Czarnecki, 2016). Only short ones, and no more than twice what analysis has seen. */
static void see_reason_side(Solver *solver) {
    Analysis *analysis = &solver->analysis;
    size_t limit = 3 * analysis->seen.count;
    VEC_EACH (var, &analysis->seen)
        solver->marks[*var] |= MARK_BUMPED;
    for (size_t i = 1; i < analysis->learnt.count && analysis->seen.count < limit; i++) {
        Var var = var_of(analysis->learnt.items[i]);
        Reason reason = solver->assigned[var].reason;
        if (reason == REASON_DECISION || reason_kind(reason) == REASON_LINEAR)
            continue;
        Antecedents antecedents = reason_antecedents(solver, var);
        for (uint32_t at = 0; antecedents.size <= solver->context->tuning->bumped_reason && at < antecedents.size;
             at++) {
            Lit lit = antecedents.lits[at];
            if (solver->marks[var_of(lit)] & MARK_BUMPED || !level_of(solver, lit))
                continue;
            solver->marks[var_of(lit)] |= MARK_BUMPED;
            vec_push(solver->pool, &analysis->seen, var_of(lit));
        }
    }
}

static void clear_marks(Solver *solver) {
    Analysis *analysis = &solver->analysis;
    VEC_EACH (var, &analysis->seen)
        solver->marks[*var] = 0;
    VEC_EACH (var, &analysis->marked)
        solver->marks[*var] = 0;
    VEC_EACH (level, &analysis->levels)
        solver->frames.items[*level].used = 0;
    analysis->seen.count = analysis->marked.count = analysis->levels.count = 0;
}

/* A long backjump would undo much that has nothing to do with the conflict, so then only one level goes. The asserted
 * literal gets a higher level than it deserves. If a later backjump loses it, its clause still watches it, and so still
 * sees a conflict. */
static uint32_t backjump_level(const Solver *solver) {
    const LitVec *learnt = &solver->analysis.learnt;
    if (learnt->count == 1)
        return 0;
    uint32_t level = level_of(solver, learnt->items[1]);
    uint32_t floor = level > solver->assumed.count ? level : (uint32_t)solver->assumed.count;
    return solver->level > floor + solver->strategy.period * solver->context->tuning->longest_backjump / 100
               ? solver->level - 1
               : level;
}

static void assert_learnt(Solver *solver, uint32_t glue) {
    const LitVec *learnt = &solver->analysis.learnt;
    trail_backtrack(solver, backjump_level(solver));
    assert(!solver->values[learnt->items[0]] && is_earlier_reason(solver, learnt, 1, solver->trail_size));
    Reason reason = REASON_DECISION;
    if (learnt->count > 1)
        reason = clause_learn(solver, learnt->items, (uint32_t)learnt->count, glue);
    assign(solver, learnt->items[0], reason);
    if (solver->exchange.export_clause)
        exchange_export(solver, learnt, glue);
}

static uint32_t conflict_level(const Solver *solver) {
    uint32_t highest = 0;
    VEC_EACH (lit, &solver->analysis.conflict) {
        assert(is_false(solver, *lit));
        if (level_of(solver, *lit) > highest)
            highest = level_of(solver, *lit);
    }
    return highest;
}

void analyze_conflict(Solver *solver) {
    Analysis *analysis = &solver->analysis;
    solver->statistics.conflicts++;
    trail_backtrack(solver, conflict_level(solver));
    if (!solver->level) {
        solver->inconsistent = true;
        return;
    }
    phases_note_progress(solver, current_frame(solver)->trail);
    deduce_first_uip(solver);
    uint32_t glue = (uint32_t)analysis->levels.count;
    minimize_learnt(solver);
    restart_note_glue(solver, glue);
    if (mode_bumps_reasons(solver))
        see_reason_side(solver);
    order_bump(solver, analysis->seen.items, analysis->seen.count);
    clear_marks(solver);
    assert_learnt(solver, glue);
}
