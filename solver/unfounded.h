/* Unfounded sets, by source pointers, on the atoms of positive loops only.
 *
 * A node is founded when edges that are not false, from outside its loop or from nodes founded before it, carry enough
 * weight. A disjunction remembers one such edge as its source. Backtracking leaves foundations valid, so only a
 * falsified edge causes work. A node that cannot be founded again is false. */
#ifndef SOLVER_UNFOUNDED_H
#define SOLVER_UNFOUNDED_H

#include "solver/state.h"

typedef struct LoopEdge {
    int64_t weight;
    Lit lit;
    uint32_t parent;
    uint32_t child; /* the node that must be founded for the edge to count, or NO_INDEX */
} LoopEdge;

typedef struct LoopNode {
    uint64_t founded; /* when; 0 while it is not */
    int64_t bound, missing;
    Lit lit;
    uint32_t source;
    uint32_t first_edge, edge_count;
    uint32_t first_use, use_count; /* in `uses`: the edges that have it as their child */
    bool disjunction, in_set;
} LoopNode;

/* Each node that is not founded is pending, or dormant while it is false, or false for good. */
typedef struct Loops {
    VEC(LoopNode) nodes;
    VEC(LoopEdge) edges;
    IndexVec uses;
    IndexVec lost_edges, pending, dormant, work;
    LitVec reason;
    uint64_t clock;
} Loops;

/* At level 0: adds the positive loops among the components from `first` on, whose atoms start at `first_atom`. */
void unfounded_add_loops(Solver *solver, size_t first, Atom first_atom);

static inline void unfounded_lose_edge(Solver *solver, uint32_t edge) {
    Loops *loops = solver->loops;
    const LoopNode *parent = &loops->nodes.items[loops->edges.items[edge].parent];
    if (parent->founded && (!parent->disjunction || parent->source == edge))
        vec_push(solver->pool, &loops->lost_edges, edge);
}

/* False on a conflict. */
bool unfounded_propagate(Solver *solver);

void unfounded_undo(Solver *solver, uint32_t dormant_height);

#endif
