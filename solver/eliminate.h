/* Bounded variable elimination with gates (Eén and Biere, SAT 2005), and the elimination of blocked clauses (Järvisalo,
 * Biere and Heule, TACAS 2010), which leaves of a rule only the direction that is needed. */
#ifndef SOLVER_ELIMINATE_H
#define SOLVER_ELIMINATE_H

#include "solver/clause_set.h"

/* The clauses that were taken out. Each is its literals, its witness, and twice its size plus 1 if it was derived. */
typedef struct Removed {
    Pool *pool;
    LitVec stack;
} Removed;

/* `needed` is by literal: something outside the set may fail if it turns false. A variable goes if that adds at most
 * `slack` clauses. It stops when the set's steps run out. */
void eliminate_from(ClauseSet *set, const bool *needed, uint32_t slack, Removed *removed);

typedef struct Aside {
    const Lit *lits;
    uint32_t size;
    Lit witness; /* the literal to make true if the clause is false */
    bool derived;
} Aside;

/* The clause that ends at `*end` in the stack, which moves to its start. */
Aside previous_aside(const Removed *removed, size_t *end);

/* Turns a model of the clauses that are left, by literal, into one of all. No needed literal turns false. */
void extend_model(const Removed *removed, bool *holds);

#endif
