#include "solver/exchange.h"

#include "solver/backtrack.h"
#include "solver/clauses.h"
#include "solver/mapping.h"

enum { MAX_SHARED_GLUE = 4 };

void exchange_export(Solver *solver, const LitVec *learnt, uint32_t glue) {
    if (learnt->count > EXCHANGE_MAX_SIZE || glue > MAX_SHARED_GLUE)
        return;
    Literal literals[EXCHANGE_MAX_SIZE];
    for (size_t i = 0; i < learnt->count; i++)
        if ((literals[i] = literal_of(solver, learnt->items[i])) == NO_LITERAL)
            return;
    solver->exchange.export_clause(solver->exchange.data, literals, learnt->count);
}

void exchange_import(Solver *solver) {
    Literal literals[EXCHANGE_MAX_SIZE];
    for (size_t size; (size = solver->exchange.import_clause(solver->exchange.data, literals));) {
        context_poll(solver->context);
        trail_backtrack(solver, 0);
        for (size_t i = 0; i < size; i++)
            clause_push(solver, lit_of(solver, literals[i]));
        clause_finish_learnt(solver, size <= MAX_SHARED_GLUE ? (uint32_t)size - 1 : MAX_SHARED_GLUE);
    }
}
