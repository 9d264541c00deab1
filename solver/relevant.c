#include "solver/relevant.h"

#include "relevance/justification.h"
#include "relevance/minimal.h"
#include "solver/cells.h"
#include "solver/mapping.h"
#include "solver/order.h"
#include "solver/phases.h"

typedef struct Relevant {
    Tracker *tracker;
    uint32_t told_trail, told_bounds; /* how much of the trail and of the log of bounds the tracker has heard */
    Cell told_cells;
    bool told_goals;
    Var sentinel; /* it lately showed that the root is unjustified */
} Relevant;

static Literal true_literal(const Solver *solver, Atom atom) {
    return positive(atom) + is_false(solver, solver->mapping.lits.items[atom]);
}

/* The change that fixed a cell is the last of its changes. */
static bool fixed_its_cell(const Solver *solver, uint32_t change) {
    const CellRange *range = solver->bounds->log.items[change].range;
    uint32_t other = range->last_change[!solver->bounds->log.items[change].side];
    return range_is_fixed(range) && range->last_change[solver->bounds->log.items[change].side] == change &&
           (other == NO_INDEX || other < change);
}

static void tell_cells(Solver *solver) {
    Relevant *relevant = solver->relevant;
    for (; relevant->told_cells < solver->mapping.cell_count; relevant->told_cells++) {
        Interval hull = cells_hull(solver->defnf, relevant->told_cells);
        if (hull.low == hull.high)
            notify_becomes_fixed(relevant->tracker, relevant->told_cells, hull.low);
    }
    for (; solver->bounds && relevant->told_bounds < solver->bounds->log.count; relevant->told_bounds++) {
        const CellRange *range = solver->bounds->log.items[relevant->told_bounds].range;
        if (fixed_its_cell(solver, relevant->told_bounds))
            notify_becomes_fixed(relevant->tracker, range->cell, range->limit[0]);
    }
}

static Tracker *tracker_of(Solver *solver) {
    if (!solver->relevant) {
        solver->relevant = POOL_NEW(solver->pool, Relevant);
        solver->relevant->tracker = tracker_new(solver->pool, solver->defnf);
    }
    return solver->relevant->tracker;
}

static Tracker *tracker_with_goals(Solver *solver) {
    Tracker *tracker = tracker_of(solver);
    if (!solver->relevant->told_goals)
        notify_goals(tracker, solver->assumptions.items, solver->assumptions.count);
    solver->relevant->told_goals = true;
    return tracker;
}

static Tracker *informed_tracker(Solver *solver) {
    Tracker *tracker = tracker_with_goals(solver);
    Relevant *relevant = solver->relevant;
    const Mapping *mapping = &solver->mapping;
    for (; relevant->told_trail < solver->trail_size; relevant->told_trail++) {
        Var var = var_of(solver->trail[relevant->told_trail]);
        for (Atom atom = mapping->first_atom[var]; atom != NO_ATOM; atom = next_atom_of(mapping, atom))
            notify_becomes_true(tracker, true_literal(solver, atom));
    }
    tell_cells(solver);
    return tracker;
}

static void park(Solver *solver, Var var) {
    order_skip(solver);
    vec_push(solver->pool, &solver->parked, var);
}

static void unpark(Solver *solver, uint32_t height) {
    while (solver->parked.count > height)
        order_restore(solver, vec_pop(&solver->parked));
}

static void unpark_all(Solver *solver) {
    if (!solver->parked.count)
        return;
    unpark(solver, 0);
    VEC_EACH (frame, &solver->frames)
        frame->parked = 0;
}

/* A new atom may share a variable that the tracker has heard of already. */
void relevant_take_up(Solver *solver, Atom first) {
    Relevant *relevant = solver->relevant;
    notify_new_rule(relevant->tracker);
    for (Atom atom = first; atom < solver->mapping.lits.count; atom++) {
        Lit lit = solver->mapping.lits.items[atom];
        if (solver->values[lit] && position_of(solver, lit) < relevant->told_trail)
            notify_becomes_true(relevant->tracker, true_literal(solver, atom));
    }
    unpark_all(solver);
}

void relevant_set_goals(Solver *solver) {
    solver->relevant->told_goals = false;
    unpark_all(solver);
}

void relevant_undo(Solver *solver, const Frame *frame) {
    Relevant *relevant = solver->relevant;
    const Mapping *mapping = &solver->mapping;
    while (relevant->told_bounds > frame->bound_log)
        if (fixed_its_cell(solver, --relevant->told_bounds))
            notify_becomes_unfixed(relevant->tracker, solver->bounds->log.items[relevant->told_bounds].range->cell);
    while (relevant->told_trail > frame->trail) {
        Var var = var_of(solver->trail[--relevant->told_trail]);
        for (Atom atom = mapping->first_atom[var]; atom != NO_ATOM; atom = next_atom_of(mapping, atom))
            notify_becomes_unknown(relevant->tracker, true_literal(solver, atom));
    }
    unpark(solver, frame->parked);
}

static bool holds(const Solver *solver, Literal literal) {
    return is_true(solver, lit_of(solver, literal));
}

static bool is_within_share(const Solver *solver, uint32_t ticks_for_a_step) {
    const Defnf *defnf = solver->defnf;
    const Tuning *tuning = solver->context->tuning;
    uint64_t size = defnf->atoms.count + defnf->bodies.count + defnf->terms.count + defnf->clause_literals.count;
    uint64_t share = (solver->ticks + solver->statistics.propagations) / ticks_for_a_step;
    return tracker_effort(solver->relevant->tracker) <
           tuning->tracker_least_steps + tuning->tracker_steps * size + share;
}

/* In a hard search over definitions, keeping Δ_j up to date would cost more than the search itself. Beyond its share,
 * the tracker is asked only where witnesses fail. */
static bool can_afford_tracker(const Solver *solver) {
    return is_within_share(solver, solver->context->tuning->tracker_ticks);
}

/* A variable without a phase takes the sign in which its atom is relevant. */
static Lit pick_phase(const Solver *solver, Atom atom, int wish) {
    Lit lit = solver->mapping.lits.items[atom];
    return phases_pick(solver, var_of(lit), is_negative(lit) ? -wish : wish);
}

/* True only if the variable is relevant. The tracker need not hear of the trail for this. */
static bool is_evidently_relevant(Solver *solver, Var var) {
    Tracker *tracker = tracker_with_goals(solver);
    Valuation valuation = {solver->mapping.lits.items, solver->values};
    Atom atom = solver->mapping.first_atom[var];
    if (atom != NO_ATOM && is_plainly_relevant(tracker, atom, valuation))
        return true;
    for (; atom != NO_ATOM; atom = next_atom_of(&solver->mapping, atom))
        if (has_witness(tracker, atom, valuation))
            return true;
    const Threshold *threshold = bounds_threshold(solver, var);
    return threshold && cell_has_witness(tracker, threshold->cell, valuation);
}

/* A literal of the variable to decide, or NO_LIT if it is irrelevant. An open atom is the first of its variable. */
static Lit relevant_literal(Solver *solver, Var var) {
    const Mapping *mapping = &solver->mapping;
    Tracker *tracker = solver->relevant->tracker;
    bool has_phase = solver->phases.saved[var];
    Atom atom = mapping->first_atom[var];
    if (has_phase && is_evidently_relevant(solver, var))
        return phases_pick(solver, var, 0);
    informed_tracker(solver);
    for (; atom != NO_ATOM; atom = next_atom_of(mapping, atom))
        if (has_relevant_literal(tracker, atom))
            return pick_phase(solver, atom,
                              has_phase ? 0
                                        : is_relevant(tracker, positive(atom)) - is_relevant(tracker, negative(atom)));
    const Threshold *threshold = bounds_threshold(solver, var);
    return threshold && is_relevant_cell(tracker, threshold->cell) ? phases_pick(solver, var, 0) : NO_LIT;
}

/* An option may hold further choices. The order knows nothing of a variable that has never been assigned, so that tie
 * is broken depth-first. */
static Lit decision_in_option(Solver *solver, Var var) {
    Lit lit = relevant_literal(solver, var);
    if (lit == NO_LIT || solver->phases.saved[var] || !can_afford_tracker(solver))
        return lit;
    Literal focus = tracker_focus(informed_tracker(solver)).literal;
    return focus == NO_LITERAL ? lit : lit_of(solver, focus);
}

static Literal owner_of(Solver *solver, Var var) {
    Atom atom = solver->mapping.first_atom[var];
    return atom == NO_ATOM ? NO_LITERAL : tracker_owner(tracker_of(solver), atom);
}

/* What to decide for the sake of `var`: the variable itself, or first the option that owns it, or else NO_LIT.
 * `unwanted` saves asking about one option again for each of its atoms. */
static Lit decision_for(Solver *solver, Var var, Literal *unwanted) {
    Tracker *tracker = tracker_of(solver);
    Literal owner = owner_of(solver, var);
    if (owner == NO_LITERAL)
        return relevant_literal(solver, var);
    if (holds(solver, owner))
        return decision_in_option(solver, var);
    if (owner != *unwanted && !holds(solver, negate(owner)) && is_option_wanted(informed_tracker(solver), owner) &&
        is_relevant(tracker, owner))
        return lit_of(solver, owner);
    *unwanted = owner;
    return NO_LIT;
}

/* The tracker's clause holds where the goals are justified, which is what their selectors stand for. */
static Step report_undefined(Solver *solver, Tracker *tracker) {
    const LiteralVec *clause = tracker_conflict(tracker);
    LitVec *conflict = begin_conflict(solver);
    VEC_EACH (literal, clause)
        vec_push(solver->pool, conflict, lit_of(solver, *literal));
    VEC_EACH (selector, &solver->assumed)
        vec_push(solver->pool, conflict, negate(*selector));
    return STEP_CONFLICT;
}

static Step follow_focus(Solver *solver, Tracker *tracker) {
    Focus focus = tracker_focus(tracker);
    if (focus.literal != NO_LITERAL)
        return decide_literal(solver, lit_of(solver, focus.literal));
    if (focus.cell != NO_CELL)
        return decide_literal(solver, bounds_decision(solver, bounds_find(solver, focus.cell)));
    assert(solver->totality);
    return report_undefined(solver, tracker);
}

/* Without a phase, and without asking what is relevant now: the only sign that p_T reaches, if there is one. */
static Lit usual_literal(Solver *solver, Var var) {
    Atom atom = solver->mapping.first_atom[var];
    if (solver->phases.saved[var] || atom == NO_ATOM)
        return phases_pick(solver, var, 0);
    return pick_phase(solver, atom, tracker_polarity(tracker_with_goals(solver), atom));
}

static bool lacks_owner(Solver *solver, Var var) {
    Literal owner = owner_of(solver, var);
    return owner != NO_LITERAL && !holds(solver, owner);
}

/* Most active variables without a witness are irrelevant, and proving that is what costs. So a few are parked unproven
 * if one with a witness comes after them. Passing over a relevant one costs conflicts, so that waits for a larger
 * share. */
static Lit witnessed_decision(Solver *solver) {
    const Tuning *tuning = solver->context->tuning;
    uint32_t height = (uint32_t)solver->parked.count;
    uint32_t skips = is_within_share(solver, tuning->skipping_ticks) ? 0 : tuning->unwitnessed_skips;
    for (Var var; (var = order_top(solver)) != NO_VAR;) {
        if (solver->parked.count - height > skips || lacks_owner(solver, var))
            break;
        if (is_evidently_relevant(solver, var))
            return usual_literal(solver, var);
        park(solver, var);
    }
    unpark(solver, height);
    return NO_LIT;
}

/* Any variable with a witness shows that, and a cold one does so for long. */
static bool is_evidently_unfinished(Solver *solver) {
    enum { MOST_TRIES = 4, MOST_ASSIGNED = 256 };
    Var *var = &solver->relevant->sentinel;
    for (uint32_t tries = 0, passed = 0; tries < MOST_TRIES && passed < MOST_ASSIGNED; passed++) {
        if (!is_assigned(solver, *var) && (tries++, is_evidently_relevant(solver, *var)))
            return true;
        *var = (*var ? *var : solver->var_count) - 1;
    }
    return false;
}

/* For when the tracker is beyond its share. A decision on an irrelevant atom is only wasted, never wrong. Returns
 * whether it has decided. */
static bool decide_cheaply(Solver *solver) {
    Var var = order_top(solver);
    if (var == NO_VAR || lacks_owner(solver, var))
        return false;
    if (!solver->options.exact_relevance)
        return (is_evidently_unfinished(solver) || !is_root_justified(informed_tracker(solver))) &&
               decide_unchecked(solver, usual_literal(solver, var)) == STEP_DECIDED;
    Lit lit = witnessed_decision(solver);
    return lit != NO_LIT && decide_literal(solver, lit) == STEP_DECIDED;
}

/* Relevance only shrinks along a branch, so a parked variable stays so until a backjump, a new rule or a new goal.
 * Anything relevant shows that the root is unjustified, which saves asking. */
Step relevant_decide(Solver *solver) {
    if (solver->relevant && !can_afford_tracker(solver) && decide_cheaply(solver))
        return STEP_DECIDED;
    Literal unwanted = NO_LITERAL;
    for (bool asked = false;; asked = true) {
        context_poll(solver->context);
        Var var = order_top(solver);
        Lit lit = var == NO_VAR ? NO_LIT : decision_for(solver, var, &unwanted);
        if (lit != NO_LIT)
            return decide_literal(solver, lit);
        if (!asked && is_root_justified(informed_tracker(solver)))
            return STEP_SOLVED;
        if (var == NO_VAR)
            return follow_focus(solver, informed_tracker(solver));
        park(solver, var);
    }
}

bool relevant_allows(Solver *solver, Var var) {
    return !is_tracking(solver) || is_evidently_relevant(solver, var) || relevant_literal(solver, var) != NO_LIT;
}

Step relevant_check_total(Solver *solver) {
    Tracker *tracker = informed_tracker(solver);
    return is_root_justified(tracker) ? STEP_SOLVED : follow_focus(solver, tracker);
}

bool relevant_has_atom(Solver *solver, Atom atom) {
    return has_relevant_literal(informed_tracker(solver), atom);
}

bool relevant_has_justification(Solver *solver) {
    return has_justification(informed_tracker(solver));
}

void relevant_choices(Solver *solver, Pool *pool, Choices *choices) {
    extract_choices(informed_tracker(solver), pool, choices);
}

Justification *relevant_justification(Solver *solver, Pool *pool) {
    return extract_justification(informed_tracker(solver), pool);
}
