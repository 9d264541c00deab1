/* The false literals that made a literal true. */
#ifndef SOLVER_REASONS_H
#define SOLVER_REASONS_H

#include "solver/clauses.h"

typedef struct Antecedents {
    const Lit *lits; /* may include the implied literal itself */
    uint32_t size;
} Antecedents;

/* Appends them to `analysis.explained`, without the implied literal. */
void reason_append(Solver *solver, Var var);

/* Avoids that copy where it can. The result lasts until the next call of either function. */
static inline Antecedents reason_antecedents(Solver *solver, Var var) {
    Reason reason = solver->assigned[var].reason;
    if (reason_kind(reason) == REASON_CLAUSE) {
        const Clause *clause = clause_at(solver, reason_payload(reason));
        return (Antecedents){clause->lits, clause->size};
    }
    LitVec *explained = &solver->analysis.explained;
    size_t start = explained->count;
    reason_append(solver, var);
    uint32_t size = (uint32_t)(explained->count - start);
    explained->count = start;
    return (Antecedents){explained->items + start, size};
}

/* Keeps false literals as a reason for as long as the current level lasts. */
Reason reason_store(Solver *solver, const LitVec *lits);

/* Appends to `decisions` the decided literals from which the given assigned literals follow. */
void reason_trace_decisions(Solver *solver, const Lit *lits, size_t count, LitVec *decisions);

#endif
