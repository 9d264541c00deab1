/* Clauses with a list of occurrences for each literal, for simplifying them apart from the search. Each new clause
 * removes those that it subsumes, and shortens those that it subsumes but for one sign (Eén and Biere, SAT 2005). */
#ifndef SOLVER_CLAUSE_SET_H
#define SOLVER_CLAUSE_SET_H

#include "core/context.h"
#include "solver/watches.h"

typedef struct SetClause {
    uint32_t size : 29;
    uint32_t removed : 1;
    uint32_t derived : 1; /* a resolvent, which is needless once the removed clauses are back */
    uint32_t in_gate : 1;
    uint32_t signature; /* a bit for each variable, modulo 32 */
    Lit lits[];
} SetClause;

typedef struct ClauseSet {
    Pool *pool;
    uint32_t var_count;
    IndexVec arena, queue;
    WatchStore store;
    WatchList *occurrences; /* by literal: offsets in the arena, perhaps of removed clauses */
    uint32_t *counts;       /* by literal: of those that are not removed */
    bool *marked;           /* by literal; false between uses */
    bool *touched;          /* by variable: it has lost an occurrence */
    int64_t steps_left;
} ClauseSet;

enum { SET_CLAUSE_HEADER = sizeof(SetClause) / sizeof(uint32_t) };

static inline SetClause *set_clause_at(const ClauseSet *set, size_t ref) {
    return (SetClause *)(set->arena.items + ref);
}

static inline void clause_set_mark(ClauseSet *set, const SetClause *clause, bool marked) {
    for (uint32_t i = 0; i < clause->size; i++)
        set->marked[clause->lits[i]] = marked;
}

/* It has a child of `pool` to itself. */
ClauseSet *clause_set_new(Pool *pool, uint32_t var_count);

/* No variable may occur twice. */
void clause_set_add(ClauseSet *set, const Lit *lits, uint32_t size, bool derived);
void clause_set_remove(ClauseSet *set, SetClause *clause);

/* The literal's list, without removed clauses. */
WatchList *clause_set_occurrences(ClauseSet *set, Lit lit);

/* Subsumes with the clauses that have been added since the last call. */
void clause_set_subsume(ClauseSet *set);

/* The next clause from `*ref` on, which starts at 0; or NULL. */
const SetClause *clause_set_next(const ClauseSet *set, size_t *ref);

#endif
