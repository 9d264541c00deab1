/* Clauses of three literals or more lie in one arena and watch their first two. A binary clause exists only as its two
 * watches. Clauses from the theory are first gathered and then watched all at once, so that each list is sized once. */
#ifndef SOLVER_CLAUSES_H
#define SOLVER_CLAUSES_H

#include "solver/state.h"

enum {
    CORE_GLUE = 2, /* up to here a learnt clause is kept while it is ever used */
    TIER_GLUE = 6, /* and up to here for two reductions after its last use */
    MAX_GLUE = 127,
    MAX_USED = 15,
    MAX_SEARCHED = (1 << 17) - 1,
};

typedef struct Clause {
    uint32_t size;
    uint32_t glue : 7;
    uint32_t used : 4; /* reductions that it will outlive */
    uint32_t learnt : 1;
    uint32_t garbage : 1;
    uint32_t derived : 1;   /* it stands in for clauses that a lean solver has set aside */
    uint32_t searched : 17; /* where the last search for a new watch ended */
    Lit lits[];
} Clause;

enum { CLAUSE_HEADER = sizeof(Clause) / sizeof(uint32_t) };

static inline Clause *clause_at(const Solver *solver, size_t ref) {
    return (Clause *)(solver->arena.items + ref);
}

static inline size_t next_clause(const Solver *solver, size_t ref) {
    return ref + CLAUSE_HEADER + clause_at(solver, ref)->size;
}

static inline void clause_push(Solver *solver, Lit lit) {
    vec_push(solver->pool, &solver->clause, lit);
}

/* At level 0: drops the false and repeated literals that were given to clause_push. False if the clause always holds.
 */
bool clause_simplify(Solver *solver);

/* At level 0: simplifies and gathers the literals given to clause_push. A unit is assigned at once. */
void clause_finish(Solver *solver);
void clause_add_unit(Solver *solver, Lit lit);
void clause_add_binary(Solver *solver, Lit first, Lit second);
void clause_add_ternary(Solver *solver, Lit first, Lit second, Lit third);

/* Watches the clauses and groups that were gathered. No literal in them may have been propagated yet. */
void clauses_connect(Solver *solver);

void clause_watch(Solver *solver, ClauseRef ref);
void clause_watch_binary(Solver *solver, Lit first, Lit second);

/* Adds and watches a learnt clause of two literals or more. Returns the reason that it gives its first literal. */
Reason clause_learn(Solver *solver, const Lit *lits, uint32_t size, uint32_t glue);

/* At level 0: the same for the literals given to clause_push, which are simplified first. */
void clause_finish_learnt(Solver *solver, uint32_t glue);

#endif
