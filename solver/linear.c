#include "solver/linear.h"

#include "solver/bound_cycles.h"
#include "solver/check.h"
#include "solver/wide.h"

#include <math.h>

/* The state that an explanation speaks of: the trail before a position, and the negation of what was implied there. */
typedef struct Moment {
    uint32_t position;
    Lit supposed;
    const Threshold *threshold; /* of that literal, or NULL */
} Moment;

static int guard_at(const Solver *solver, Lit guard, const Moment *moment) {
    if (var_of(guard) == var_of(moment->supposed))
        return guard == moment->supposed ? 1 : -1;
    return solver->values[guard] && position_of(solver, guard) < moment->position ? solver->values[guard] : 0;
}

static KnownLimit limit_at(const Solver *solver, const Addend *addend, const Moment *moment) {
    KnownLimit known = bounds_limit_before(solver, addend->range, addend->side, moment->position);
    const Threshold *threshold = moment->threshold;
    if (threshold && is_negative(moment->supposed) == addend->side &&
        solver->bounds->ranges.items[threshold->cell] == addend->range && threshold->limit[addend->side] >= known.limit)
        return (KnownLimit){threshold->limit[addend->side], moment->supposed};
    return known;
}

static void blame(Solver *solver, Lit lit, const Moment *moment, LitVec *out) {
    if (lit != moment->supposed && level_of(solver, lit))
        vec_push(solver->pool, out, negate(lit));
}

/* Blames what caps one term. `*excess` is how much more the sum could be and still fail; weaker blame spends it. */
static void explain_addend(Solver *solver, const Addend *addend, KnownLimit known, const Moment *moment, Wide *excess,
                           LitVec *out) {
    int guard = guard_at(solver, addend->guard, moment);
    if (guard < 0) {
        Wide ever = addend_cap(addend, addend->range->root_limit[addend->side]);
        if (ever > *excess || is_edge(addend->range, addend->side, addend->range->root_limit[addend->side]))
            blame(solver, negate(addend->guard), moment, out);
        else if (ever > 0)
            *excess -= ever;
        return;
    }
    Wide cap = addend_cap(addend, known.limit);
    if (cap < 0 && guard && addend->guard != LIT_TRUE && -cap <= *excess) {
        *excess += cap;
        guard = 0;
    }
    Wide most = guard || cap > 0 ? cap : 0;
    if (most < 0)
        blame(solver, addend->guard, moment, out);
    if (known.lit == moment->supposed || known.limit == addend->range->root_limit[addend->side])
        return;
    Wide needed = known.limit - wide_quotient(*excess + most - cap, addend->magnitude);
    known = bounds_weaken(solver, addend->range, addend->side, known, needed, moment->position);
    blame(solver, known.lit, moment, out);
    Wide weakened = addend_cap(addend, known.limit);
    if (weakened > most)
        *excess -= weakened - most;
}

void linear_explain(Solver *solver, uint32_t index, Lit implied, uint32_t position, LitVec *out) {
    Linears *linears = solver->linears;
    const LinearConstraint *constraint = &linears->list.items[index];
    const Addend *addends = linears->addends.items + constraint->first;
    Moment moment = {position, negate(implied), bounds_threshold(solver, var_of(implied))};
    vec_reserve(solver->pool, &linears->known, constraint->size);
    solver->ticks += 2 * constraint->size;
    Wide excess = constraint->bound - 1;
    for (uint32_t i = 0; i < constraint->size; i++) {
        KnownLimit known = linears->known.items[i] = limit_at(solver, &addends[i], &moment);
        Wide cap = addend_cap(&addends[i], known.limit);
        int guard = guard_at(solver, addends[i].guard, &moment);
        if (guard > 0 || (!guard && cap > 0))
            excess -= cap;
    }
    assert(excess >= 0);
    blame(solver, constraint->head, &moment, out);
    for (uint32_t i = 0; i < constraint->size; i++)
        explain_addend(solver, &addends[i], linears->known.items[i], &moment, &excess, out);
}

/* Keeps the term from losing more than the slack. */
static BoundCycle narrow_cell(Solver *solver, uint32_t index, uint32_t term, Wide slack) {
    const Addend *addend = &solver->linears->addends.items[term];
    CellRange *range = addend->range;
    unsigned side = !addend->side;
    Wide limit = -(Wide)range->limit[addend->side] - wide_quotient(slack, addend->magnitude);
    if (limit <= range->limit[side])
        return CYCLE_NONE;
    BoundCycle cycle = bound_cycle_check(solver, index, term);
    if (cycle == CYCLE_NONE)
        bounds_raise(solver, range, side, (int64_t)limit, index, term);
    else if (cycle == CYCLE_JUMPED)
        linear_wake(solver, index);
    return cycle;
}

/* The slack is not renewed as terms are narrowed. That can only understate what follows, and a constraint that
 * narrows itself is woken again. A jump ends the pass: its bound reaches the cell's range only by propagation, and a
 * later term may have the same cell. False on a conflict. */
static bool narrow_addends(Solver *solver, uint32_t index, uint32_t first, uint32_t count, Wide slack) {
    for (uint32_t term = first; term < first + count; term++) {
        const Addend *addend = &solver->linears->addends.items[term];
        if (!solver->values[addend->guard]) {
            Wide cap = addend_cap(addend, addend->range->limit[addend->side]);
            if (cap > slack || -cap > slack)
                assign(solver, addend->guard ^ (cap < 0), make_reason(REASON_LINEAR, index));
        } else if (is_true(solver, addend->guard)) {
            BoundCycle cycle = narrow_cell(solver, index, term, slack);
            if (cycle == CYCLE_CONFLICT || cycle == CYCLE_JUMPED)
                return cycle == CYCLE_JUMPED;
        }
    }
    return true;
}

/* Each wake is one term's change. Backtracking only adds slack, so the count needs no undoing. It is short by one for
 * the term that could be narrowed, and by one for rounding. */
static uint32_t spare_wakes(const LinearConstraint *constraint, Wide slack) {
    return constraint->widest > 0 ? (uint32_t)fmax(0, fmin((double)slack / constraint->widest - 2, 1e9)) : 0;
}

static bool run_constraint(Solver *solver, uint32_t index) {
    LinearConstraint *constraint = &solver->linears->list.items[index];
    Lit head = constraint->head;
    if (is_false(solver, head))
        return true;
    const Addend *addends = solver->linears->addends.items + constraint->first;
    Wide slack = -constraint->bound;
    uint32_t endless_count = 0, endless = 0;
    for (uint32_t i = 0; i < constraint->size; i++) {
        slack += addend_most(solver, &addends[i]);
        if (addend_is_endless(solver, &addends[i]) && !endless_count++)
            endless = i;
    }
    solver->ticks += 1 + constraint->size;
    constraint->spare = spare_wakes(constraint, slack);
    if (constraint->spare)
        return true;
    /* A term without a cap can make up for any other, so it alone can be narrowed. */
    if (slack >= 0)
        return !is_true(solver, head) || endless_count > 1 ||
               narrow_addends(solver, index, constraint->first + endless, endless_count ? 1 : constraint->size, slack);
    if (endless_count)
        bounds_touch_edge(solver, addends[endless].range);
    if (!is_true(solver, head)) {
        assign(solver, negate(head), make_reason(REASON_LINEAR, index));
        return true;
    }
    linear_explain(solver, index, LIT_FALSE, solver->trail_size, begin_conflict(solver));
    assert(is_linear_explanation(solver, index, LIT_FALSE, &solver->analysis.conflict, 0));
    return false;
}

/* Each pass runs against the order of the last. Along a chain, lower bounds travel one way and upper bounds the other,
 * so with a plain queue one of them would move a single link in each pass. */
bool linear_propagate(Solver *solver) {
    Linears *linears = solver->linears;
    while (linears->pass.count + linears->queue.count && solver->propagated == solver->trail_size) {
        context_poll(solver->context);
        if (!linears->pass.count) {
            IndexVec spent = linears->pass;
            linears->pass = linears->queue;
            linears->queue = spent;
        }
        uint32_t index = vec_pop(&linears->pass);
        linears->list.items[index].queued = false;
        if (!run_constraint(solver, index))
            return false;
    }
    return true;
}

void linear_clear_queue(Linears *linears) {
    while (linears->pass.count)
        linears->list.items[vec_pop(&linears->pass)].queued = false;
    while (linears->queue.count)
        linears->list.items[vec_pop(&linears->queue)].queued = false;
}
