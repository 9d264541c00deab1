#include "solver/variables.h"

#include "solver/order.h"

#define RESIZE(array, count) ((array) = pool_resize(solver->pool, array, count, sizeof *(array)))

void variables_reserve(Solver *solver, size_t more) {
    size_t capacity = solver->var_count + more;
    if (capacity <= solver->var_capacity)
        return;
    checked_payload(solver, 2 * capacity);
    if (capacity < solver->var_capacity + solver->var_capacity / 2)
        capacity = solver->var_capacity + solver->var_capacity / 2;
    if (capacity >= MAX_PAYLOAD / 2)
        capacity = MAX_PAYLOAD / 2 - 1;
    RESIZE(solver->values, 2 * capacity);
    RESIZE(solver->watches, 2 * capacity);
    RESIZE(solver->assigned, capacity);
    RESIZE(solver->marks, capacity);
    RESIZE(solver->trail, capacity);
    RESIZE(solver->phases.saved, capacity);
    RESIZE(solver->phases.target, capacity);
    RESIZE(solver->phases.best, capacity);
    RESIZE(solver->mapping.first_atom, capacity);
    if (solver->order.heap) {
        RESIZE(solver->order.scores, capacity);
        RESIZE(solver->order.heap, capacity);
        RESIZE(solver->order.heap_positions, capacity);
    } else {
        RESIZE(solver->order.links, capacity);
    }
    solver->var_capacity = (uint32_t)capacity;
}

Lit variables_add(Solver *solver) {
    if (solver->var_count == solver->var_capacity)
        variables_reserve(solver, 1);
    Var var = solver->var_count++;
    solver->values[positive(var)] = solver->values[negative(var)] = 0;
    solver->watches[positive(var)] = solver->watches[negative(var)] = (WatchList){0};
    solver->marks[var] = 0;
    solver->phases.saved[var] = solver->phases.target[var] = solver->phases.best[var] = 0;
    solver->mapping.first_atom[var] = NO_ATOM;
    order_add(solver, var);
    return positive(var);
}
