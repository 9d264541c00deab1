/* Which variable to decide next. Search starts with a move-to-front queue (VMTF; Biere and Fröhlich, SAT 2015), which
 * costs an easy problem next to nothing, and goes over to a heap of decaying scores (VSIDS; Moskewicz and others, DAC
 * 2001) at its first change of mode. */
#ifndef SOLVER_ORDER_H
#define SOLVER_ORDER_H

#include "solver/state.h"

void order_add(Solver *solver, Var var);
void order_heap_insert(Order *order, Var var);

/* For a variable that was assigned or parked, and may be decided again. */
static inline void order_restore(Solver *solver, Var var) {
    Order *order = &solver->order;
    if (!order->heap) {
        if (order->links[var].stamp > order->links[order->cursor].stamp)
            order->cursor = var;
    } else if (order->heap_positions[var] == NO_INDEX) {
        order_heap_insert(order, var);
    }
}

/* The most active unassigned variable that has not been skipped, or NO_VAR. */
Var order_top(Solver *solver);

/* Passes over the top variable, until order_restore. */
void order_skip(Solver *solver);

bool order_precedes(const Solver *solver, Var first, Var second);

/* Rewards the assigned variables of a conflict. */
void order_bump(Solver *solver, const Var *vars, size_t count);

/* Goes over to scores, for good. */
void order_use_scores(Solver *solver);

/* Draws a new queue, before scores are in use. A variable moves forward by less than `reach` places at a time. */
void order_shuffle(Solver *solver, uint32_t reach);

#endif
