#include "solver/belief_phases.h"

#include "solver/analyze.h"
#include "solver/at_most_one.h"
#include "solver/backtrack.h"
#include "solver/propagate.h"
#include "solver/relevant.h"
#include "solver/sort.h"

#define LEAST_RIVALRY 1e-4

/* Finding nothing to dive for puts the next try off as so many dives would. */
enum { MEMBERS_PER_TICK = 4, IDLE_DIVES = 8 };

typedef struct Dive {
    Pool *pool;
    IndexVec exact, loose; /* offsets of the groups that must have a true member, and of the others */
    float *messages;       /* by offset of a member: the factor that its group puts on its odds */
    double *odds;          /* by literal */
    LitVec likeliest;
} Dive;

bool dive_is_due(const Solver *solver) {
    const Schedule *schedule = &solver->schedule;
    return solver->context->tuning->dives && solver->groups.count && solver->ticks >= schedule->next_dive &&
           solver->level >= solver->assumed.count &&
           solver->statistics.conflicts >
               schedule->longest_trail_at + solver->strategy.period / solver->context->tuning->dive_stalls;
}

static bool can_decide(Solver *solver, Lit lit) {
    return !solver->values[lit] && relevant_allows(solver, var_of(lit));
}

static bool has_relevant_member(Solver *solver, const Lit *members, uint32_t size) {
    for (uint32_t i = 0; i < size; i++)
        if (can_decide(solver, members[i]))
            return true;
    return false;
}

/* An exact group that is irrelevant is left out. */
static void classify_groups(Solver *solver, Dive *dive) {
    const bool *is_exact = groups_find_exact(solver, dive->pool);
    for (uint32_t at = 0; at < solver->groups.count; at += 1 + solver->groups.items[at])
        if (!is_exact[at] || has_relevant_member(solver, solver->groups.items + at + 1, solver->groups.items[at]))
            vec_push(dive->pool, is_exact[at] ? &dive->exact : &dive->loose, at);
    solver->ticks += (solver->arena.count + solver->groups.count) / MEMBERS_PER_TICK;
}

/* A little noise breaks the ties, and makes each dive differ. */
static void start_beliefs(Solver *solver, Dive *dive) {
    dive->messages = pool_block(dive->pool, solver->groups.count, sizeof *dive->messages);
    dive->odds = pool_block(dive->pool, 2 * (size_t)solver->var_count, sizeof *dive->odds);
    for (size_t at = 0; at < solver->groups.count; at += 1 + solver->groups.items[at]) {
        context_poll(solver->context);
        for (size_t member = at + 1; member <= at + solver->groups.items[at]; member++) {
            dive->messages[member] = 1;
            dive->odds[solver->groups.items[member]] =
                1 + random_below(&solver->random, 1024) * solver->context->tuning->dive_noise / 1024;
        }
    }
}

/* A member's odds are divided by those of its rivals, of which having none is one in a loose group. Returns the
 * likeliest member, or NO_LIT if the group is settled. */
static Lit update_group(Solver *solver, Dive *dive, uint32_t offset, double none) {
    const Lit *members = solver->groups.items + offset + 1;
    float *messages = dive->messages + offset + 1;
    uint32_t size = members[-1];
    double total = none;
    Lit best = NO_LIT;
    solver->ticks += 1 + size / MEMBERS_PER_TICK;
    for (uint32_t i = 0; i < size; i++) {
        if (is_true(solver, members[i]))
            return NO_LIT;
        if (!solver->values[members[i]])
            total += dive->odds[members[i]] / messages[i];
    }
    for (uint32_t i = 0; i < size; i++) {
        if (solver->values[members[i]])
            continue;
        double own = dive->odds[members[i]] / messages[i];
        double rivals = total - own;
        rivals = rivals < LEAST_RIVALRY ? LEAST_RIVALRY : rivals > 1 / LEAST_RIVALRY ? 1 / LEAST_RIVALRY : rivals;
        messages[i] = (float)(1 / rivals);
        dive->odds[members[i]] = own * messages[i];
        if (best == NO_LIT || dive->odds[members[i]] > dive->odds[best])
            best = members[i];
    }
    return best;
}

static void sweep(Solver *solver, Dive *dive) {
    VEC_EACH (offset, &dive->loose) {
        context_poll(solver->context);
        update_group(solver, dive, *offset, 1);
    }
    dive->likeliest.count = 0;
    VEC_EACH (offset, &dive->exact) {
        context_poll(solver->context);
        Lit best = update_group(solver, dive, *offset, 0);
        if (best != NO_LIT)
            vec_push(dive->pool, &dive->likeliest, best);
    }
}

/* Positive floats are ordered like their bits. */
static void keep_likeliest(Solver *solver, Dive *dive) {
    LitVec *lits = &dive->likeliest;
    uint64_t *keys = sort_keys_reserve(solver, lits->count);
    for (size_t i = 0; i < lits->count; i++) {
        float odds = (float)dive->odds[lits->items[i]];
        uint32_t bits;
        memcpy(&bits, &odds, sizeof bits);
        keys[i] = sort_key(~bits, lits->items[i]);
    }
    sort_keys(keys, lits->count);
    lits->count = (lits->count + solver->context->tuning->dive_groups - 1) / solver->context->tuning->dive_groups;
    for (size_t i = 0; i < lits->count; i++)
        lits->items[i] = (Lit)keys[i];
}

/* Stops at the first conflict. Returns false if learning from it went below the assumptions, or if none was relevant.
 */
static bool decide_likeliest(Solver *solver, const Dive *dive) {
    bool consistent = true;
    uint64_t decisions = solver->statistics.decisions;
    for (size_t i = 0; i < dive->likeliest.count && consistent; i++) {
        Lit lit = dive->likeliest.items[i];
        if (can_decide(solver, lit)) {
            decide_literal(solver, lit);
            consistent = trail_propagate(solver);
        }
    }
    for (; !consistent; consistent = solver->inconsistent || trail_propagate(solver))
        analyze_conflict(solver);
    return !solver->inconsistent && solver->level >= solver->assumed.count && solver->statistics.decisions > decisions;
}

static void descend(Solver *solver, Dive *dive) {
    uint64_t limit = solver->statistics.conflicts + solver->context->tuning->dive_conflicts;
    for (uint32_t i = 0; i < solver->context->tuning->dive_sweeps; i++)
        sweep(solver, dive);
    while (dive->likeliest.count && solver->statistics.conflicts < limit) {
        keep_likeliest(solver, dive);
        if (!decide_likeliest(solver, dive))
            return;
        sweep(solver, dive);
    }
}

/* Beliefs come from groups that compete for members. Without those a dive would only scatter the phases. */
static bool has_rivalry(const Solver *solver, const Dive *dive) {
    uint8_t *counts = pool_block(dive->pool, 2 * (size_t)solver->var_count, sizeof *counts);
    const Lit *groups = solver->groups.items;
    for (size_t at = 0; at < solver->groups.count; at += 1 + groups[at])
        for (size_t member = at + 1; member <= at + groups[at]; member++)
            counts[groups[member]] += counts[groups[member]] < 2;
    size_t shared = 0, all = 0;
    VEC_EACH (offset, &dive->exact)
        for (size_t member = *offset + 1; member <= *offset + groups[*offset]; member++, all++)
            shared += counts[groups[member]] > 1;
    return 2 * shared > all;
}

void dive_for_phases(Solver *solver) {
    Schedule *schedule = &solver->schedule;
    uint64_t start = solver->ticks;
    trail_backtrack(solver, (uint32_t)solver->assumed.count);
    Dive dive = {.pool = pool_new(solver->pool)};
    start_beliefs(solver, &dive);
    classify_groups(solver, &dive);
    if (has_rivalry(solver, &dive)) {
        descend(solver, &dive);
        trail_backtrack(solver, (uint32_t)solver->assumed.count);
        memset(solver->phases.target, 0, solver->var_count);
        solver->phases.target_size = 0;
    } else {
        schedule->dives = 2 * schedule->dives + IDLE_DIVES;
    }
    pool_free(dive.pool);
    schedule->next_dive = solver->ticks + (solver->ticks - start + 1) * (1 + schedule->dives++ / 2);
}
