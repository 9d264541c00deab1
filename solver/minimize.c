#include "solver/minimize.h"

#include "solver/analyze.h"
#include "solver/reasons.h"
#include "solver/sort.h"

enum { MAX_DEPTH = 200, TRAIL_STEPS_PER_LITERAL = 256 };

static bool is_implied(Solver *solver, Lit lit, unsigned depth);

static bool reason_is_implied(Solver *solver, Var var, unsigned depth) {
    Reason reason = solver->assigned[var].reason;
    if (reason == REASON_DECISION)
        return false;
    if (reason_kind(reason) == REASON_BINARY)
        return is_implied(solver, reason_payload(reason), depth);
    solver->ticks++;
    if (reason_kind(reason) == REASON_CLAUSE) {
        const Clause *clause = clause_at(solver, reason_payload(reason));
        for (uint32_t i = 0; i < clause->size; i++)
            if (var_of(clause->lits[i]) != var && !is_implied(solver, clause->lits[i], depth))
                return false;
        return true;
    }
    LitVec *explained = &solver->analysis.explained;
    size_t start = explained->count;
    reason_append(solver, var);
    bool implied = true;
    for (size_t i = start; i < explained->count && implied; i++)
        implied = is_implied(solver, explained->items[i], depth);
    explained->count = start;
    return implied;
}

static void add_mark(Solver *solver, Var var, uint8_t mark) {
    if (!solver->marks[var])
        vec_push(solver->pool, &solver->analysis.marked, var);
    solver->marks[var] |= mark;
}

/* Whether the false literal follows from the learnt clause's literals being false. */
static bool is_implied(Solver *solver, Lit lit, unsigned depth) {
    Var var = var_of(lit);
    if (solver->marks[var] & (MARK_SEEN | MARK_POISONED))
        return solver->marks[var] & MARK_SEEN;
    Assignment assignment = solver->assigned[var];
    if (!assignment.level)
        return true;
    const Frame *frame = &solver->frames.items[assignment.level];
    if (!frame->used || assignment.position <= frame->earliest || depth > MAX_DEPTH)
        return false;
    context_poll(solver->context);
    bool implied = reason_is_implied(solver, var, depth + 1);
    add_mark(solver, var, implied ? MARK_SEEN : MARK_POISONED);
    return implied;
}

/* Resolves on one literal of a level. Returns false if that would bring in a literal of a lower level. */
static bool resolve_in_level(Solver *solver, Var var, uint32_t *open) {
    LitVec *explained = &solver->analysis.explained;
    uint32_t level = solver->assigned[var].level;
    solver->ticks++;
    reason_append(solver, var);
    bool possible = true;
    for (size_t i = 0; i < explained->count && possible; i++) {
        Lit lit = explained->items[i];
        if (level_of(solver, lit) != level) {
            possible = is_implied(solver, lit, 1);
        } else if (!(solver->marks[var_of(lit)] & MARK_SHRINKING)) {
            add_mark(solver, var_of(lit), MARK_SHRINKING);
            ++*open;
        }
    }
    explained->count = 0;
    return possible;
}

/* One false literal that implies all of `block`, which are the literals of a level with the latest last; or NO_LIT. */
static Lit shrink_block(Solver *solver, const uint64_t *block, uint32_t size) {
    for (uint32_t i = 0; i < size; i++)
        add_mark(solver, var_of((Lit)block[i]), MARK_SHRINKING);
    uint32_t position = position_of(solver, (Lit)block[size - 1]);
    uint32_t open = size;
    for (uint64_t steps = (uint64_t)size * TRAIL_STEPS_PER_LITERAL; steps; steps--, position--) {
        Var var = var_of(solver->trail[position]);
        if (!(solver->marks[var] & MARK_SHRINKING))
            continue;
        if (!--open) {
            Frame *frame = &solver->frames.items[solver->assigned[var].level];
            frame->earliest = position;
            add_mark(solver, var, MARK_SEEN);
            return negate(solver->trail[position]);
        }
        if (!resolve_in_level(solver, var, &open))
            break;
    }
    return NO_LIT;
}

static void shorten_block(Solver *solver, const uint64_t *block, uint32_t size) {
    LitVec *learnt = &solver->analysis.learnt;
    Lit single = size == 1 ? (Lit)block[0] : shrink_block(solver, block, size);
    learnt->items[learnt->count++] = single == NO_LIT ? (Lit)block[0] : single;
    for (uint32_t i = 1; i < size && single == NO_LIT; i++)
        if (!reason_is_implied(solver, var_of((Lit)block[i]), 1))
            learnt->items[learnt->count++] = (Lit)block[i];
}

/* Low levels come first, so that what they are shrunk to serves the higher ones. */
void minimize_learnt(Solver *solver) {
    LitVec *learnt = &solver->analysis.learnt;
    size_t count = learnt->count - 1;
    uint64_t *keys = sort_keys_reserve(solver, count);
    for (size_t i = 0; i < count; i++)
        keys[i] = sort_key(position_of(solver, learnt->items[i + 1]), learnt->items[i + 1]);
    sort_keys(keys, count);
    learnt->count = 1;
    for (size_t start = 0; start < count;) {
        uint32_t size = solver->frames.items[level_of(solver, (Lit)keys[start])].used;
        shorten_block(solver, keys + start, size);
        start += size;
    }
    for (size_t low = 1, high = learnt->count - 1; low < high; low++, high--) {
        Lit lit = learnt->items[low];
        learnt->items[low] = learnt->items[high];
        learnt->items[high] = lit;
    }
}
