#include "solver/pigeonhole.h"

#include "solver/clauses.h"

enum { STEPS_PER_LITERAL = 100 };

typedef struct Matching {
    Pool *pool;
    uint32_t (*groups_of)[2]; /* by literal: the numbers, from 1, of its first two groups */
    IndexVec holes, starts;   /* for each pigeon, which is a clause, the groups that it may take */
    bool *taken;              /* by variable: it is in a pigeon */
    uint32_t *owner;          /* by group: its pigeon, or NO_INDEX */
    uint32_t *reached_from;   /* by group, in the search for a free one: the group before it, or 0 */
    uint32_t *reached_by;     /* by group: one more than the last pigeon whose search reached it */
    IndexVec queue;
    int64_t steps_left;
} Matching;

static uint32_t number_groups(Solver *solver, Matching *matching) {
    const Lit *groups = solver->groups.items;
    uint32_t number = 0;
    for (size_t at = 0; at < solver->groups.count; at += 1 + groups[at]) {
        context_poll(solver->context);
        number++;
        for (uint32_t i = 1; i <= groups[at]; i++) {
            uint32_t *slots = matching->groups_of[groups[at + i]];
            if (!slots[1])
                slots[slots[0] != 0] = number;
        }
    }
    return number;
}

/* A group that runs along the clause would say nothing, so it is not chosen. Returns 0 if there is no other. */
static uint32_t hole_of(const Matching *matching, Lit lit, Lit neighbour) {
    const uint32_t *own = matching->groups_of[lit];
    const uint32_t *other = matching->groups_of[neighbour];
    return own[own[0] == other[0] || own[0] == other[1]];
}

static void add_pigeon(Solver *solver, Matching *matching, const Clause *clause) {
    for (uint32_t i = 0; i < clause->size; i++) {
        Lit lit = clause->lits[i];
        if (root_value(solver, lit) < 0)
            continue;
        uint32_t hole = hole_of(matching, lit, clause->lits[!i]);
        if (!hole || root_value(solver, lit) || matching->taken[var_of(lit)]) {
            matching->holes.count = vec_last(&matching->starts);
            return;
        }
        vec_push(matching->pool, &matching->holes, hole);
    }
    for (uint32_t i = 0; i < clause->size; i++)
        matching->taken[var_of(clause->lits[i])] = true;
    vec_push(matching->pool, &matching->starts, (uint32_t)matching->holes.count);
}

/* Each pigeon on the path moves one group on. */
static void shift_pigeons(Matching *matching, uint32_t hole, uint32_t newcomer) {
    for (; matching->reached_from[hole]; hole = matching->reached_from[hole])
        matching->owner[hole] = matching->owner[matching->reached_from[hole]];
    matching->owner[hole] = newcomer;
}

/* Breadth first, along the pigeons that would have to move. Group 0 stands for the newcomer's place outside. */
static bool find_room(Solver *solver, Matching *matching, uint32_t newcomer) {
    matching->queue.count = 0;
    vec_push(matching->pool, &matching->queue, 0);
    for (size_t next = 0; next < matching->queue.count; next++) {
        uint32_t from = matching->queue.items[next];
        uint32_t pigeon = from ? matching->owner[from] : newcomer;
        context_poll(solver->context);
        for (uint32_t at = matching->starts.items[pigeon]; at < matching->starts.items[pigeon + 1]; at++) {
            uint32_t hole = matching->holes.items[at];
            matching->steps_left--;
            if (matching->reached_by[hole] == newcomer + 1)
                continue;
            matching->reached_by[hole] = newcomer + 1;
            matching->reached_from[hole] = from;
            if (matching->owner[hole] == NO_INDEX) {
                shift_pigeons(matching, hole, newcomer);
                return true;
            }
            vec_push(matching->pool, &matching->queue, hole);
        }
    }
    return false;
}

static void gather_pigeons(Solver *solver, Matching *matching) {
    matching->groups_of = pool_block(matching->pool, 2 * (size_t)solver->var_count, sizeof *matching->groups_of);
    matching->taken = pool_block(matching->pool, solver->var_count, sizeof *matching->taken);
    size_t group_count = (size_t)number_groups(solver, matching) + 1;
    matching->owner = pool_block(matching->pool, group_count, sizeof(uint32_t));
    matching->reached_from = pool_block(matching->pool, group_count, sizeof(uint32_t));
    matching->reached_by = pool_block(matching->pool, group_count, sizeof(uint32_t));
    memset(matching->owner, 0xFF, group_count * sizeof(uint32_t));
    vec_push(matching->pool, &matching->starts, 0);
    for (size_t ref = 0; ref < solver->arena.count; ref = next_clause(solver, ref)) {
        context_poll(solver->context);
        if (!clause_at(solver, ref)->learnt)
            add_pigeon(solver, matching, clause_at(solver, ref));
    }
}

bool pigeonhole_refutes(Solver *solver) {
    Matching matching = {.pool = pool_new(solver->pool)};
    gather_pigeons(solver, &matching);
    matching.steps_left = (int64_t)matching.holes.count * STEPS_PER_LITERAL;
    bool refuted = false;
    for (uint32_t pigeon = 0; pigeon + 1 < matching.starts.count && matching.steps_left > 0 && !refuted; pigeon++)
        refuted = !find_room(solver, &matching, pigeon);
    pool_free(matching.pool);
    return refuted;
}
