/* The theory's schemas as a propagator, by lazy clause generation. An instance is looked for when one of its literals
 * becomes false, and is kept only as a reason, until the next backjump past it. */
#ifndef SOLVER_SCHEMAS_H
#define SOLVER_SCHEMAS_H

#include "defnf/matcher.h"
#include "solver/state.h"

typedef struct Schemas {
    Matcher *matcher;
    uint32_t told, matched; /* how much of the trail the matcher knows, and has joined from */
    LitVec reason;
    struct Arcs *arcs; /* NULL until probing begins */
    Lit next_probe;
    uint64_t probed_at, probe_work; /* in conflicts, and in propagations */
} Schemas;

/* At level 0, once the atoms have their variables. */
void schemas_load(Solver *solver);

/* Stops as soon as it has assigned something, since clauses are cheaper. False on a conflict. */
bool schemas_propagate(Solver *solver);

/* Before the trail is cut back to `height`. */
void schemas_undo(Solver *solver, uint32_t height);

#endif
