/* Finds a model of a ground theory in which a linear cost is least. To maximise, negate the cost. */
#ifndef ENGINE_OPTIMISE_OPTIMISE_H
#define ENGINE_OPTIMISE_OPTIMISE_H

#include "core/source.h"
#include "defnf/symmetry.h"
#include "solver/solver.h"

/* constant + the terms. Every justification of p_T must justify each guard one way or the other, and fix each cell
 * under a guard that holds. */
typedef struct Cost {
    int64_t constant;
    const LinearTerm *terms;
    size_t term_count;
} Cost;

typedef struct Optimisation {
    Cost cost;
    const char *name; /* of the term, for errors; may be NULL */
    Span span;
    SolverOptions solver; /* its `configuration` also varies the strategy */

    /* Gets each model that is better than all before it. `choices` lasts for the call, so copy what a limit or an
     * interrupt must leave behind. */
    void (*on_model)(void *data, int64_t value, const Choices *choices);

    /* Gets each rise of the value that no model is below. May be NULL. */
    void (*on_bound)(void *data, int64_t low);

    /* For a portfolio; otherwise NULL. Called often, with what this
     * worker knows: no model is below `low`, and one has the value `high` (INT64_MAX if none is known yet). It may
     * tighten both to what other workers know. */
    void (*share_bounds)(void *data, Interval *bounds);

    /* For a portfolio; otherwise NULL. Called for each solver, which lives in `pool`. A clause that it exports holds in
     * every model below the `high` of that moment, so whoever imports it must know a `high` that is as good. */
    Exchange (*join_exchange)(void *data, Pool *pool);
    void *data;

    SymmetrySource symmetries; /* of the theory with this cost; it may be empty */

    SolverStatistics *statistics; /* unless NULL, added to as the search goes */
} Optimisation;

typedef enum OptimumKind {
    OPTIMUM_NO_MODEL,
    OPTIMUM_FOUND,
    OPTIMUM_UNBOUNDED, /* the cost falls without end along a ray (engine/rays.h) */
} OptimumKind;

typedef struct Optimum {
    OptimumKind kind;
    int64_t value;
} Optimum;

/* The theory is only read, so threads may share it. An optimum that does not fit 64 bits is an error. */
Optimum optimise(Pool *pool, const Defnf *defnf, const Optimisation *optimisation);

/* The same in short steps. `optimisation` must last. Once a step returns true, `optimum` is set. */
typedef struct Optimiser Optimiser;
Optimiser *optimiser_new(Pool *pool, const Defnf *defnf, const Optimisation *optimisation);
bool optimiser_step(Optimiser *optimiser, Optimum *optimum);

/* A literal for `cost =< value`. With the optimum as value, and as a root clause or an assumption, it leaves the
 * optimal models to enumerate. */
Literal cost_at_most(Defnf *defnf, const Cost *cost, int64_t value);

#endif
