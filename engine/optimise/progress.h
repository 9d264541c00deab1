/* What the searches for an optimum share: the bounds, the best model, and the account of their work. */
#ifndef ENGINE_OPTIMISE_PROGRESS_H
#define ENGINE_OPTIMISE_PROGRESS_H

#include "core/context.h"
#include "engine/optimise/optimise.h"

#define NO_VALUE INT64_MAX

typedef struct Progress {
    Pool *pool;
    const Defnf *defnf;
    const Optimisation *optimisation;
    Interval bounds;    /* no model is below `low`; the best known has the value `high`, or NO_VALUE */
    Choices best;       /* of the last model found here */
    LiteralVec savings; /* the guards without a cell that cost nothing in it, each in its cheap sign */
    const Symmetries *symmetries;
    bool has_sought_symmetries, has_sought_ray;
    bool has_model; /* perhaps only one whose value is too large to tell */
    bool unbounded;
    bool is_count;      /* each term of the cost is 1 or -1 */
    uint64_t work;      /* in rough units of one propagation, so that the same input takes the same turns */
    uint64_t rule_size; /* the operands of the theory's conjunctions and disjunctions, which a relaxation is worst at */
} Progress;

/* A solver on a private copy of the theory, to which a search may add root clauses that only better models meet. */
typedef struct Prover {
    Pool *pool;
    Defnf *defnf;
    Solver *solver;
    SolverStatistics counted;
    uint64_t effort; /* counted so far */
    bool breaks_symmetries;
} Prover;

static inline size_t theory_size(const Defnf *defnf) {
    return defnf->bodies.count + defnf->clause_literals.count + defnf->terms.count;
}

static inline bool is_finished(const Progress *progress) {
    return progress->bounds.low >= progress->bounds.high || progress->unbounded;
}

/* In a portfolio, tells the other workers what is known here, and takes over what they know. */
void share_bounds(Progress *progress);

/* No model that is better than the best is below `low`. */
void raise_lower_bound(Progress *progress, __int128_t low);

_Noreturn void fail_overflow(const Progress *progress);

/* Frees what the prover had before, if anything. */
void start_prover(Progress *progress, Prover *prover);

/* Adds a root clause that keeps the cost below the best value. */
void demand_below_best(const Progress *progress, Prover *prover, const Cost *cost);

/* Once the problem has proven hard, gives the prover laws against its symmetries. Returns whether it has just done so.
 */
bool take_up_symmetries(Progress *progress, Prover *prover);

/* solver_solve, with the accounts kept and any model recorded. A refutation without assumptions ends the search. */
Verdict prove(Progress *progress, Prover *prover, const Literal *assumptions, size_t count, uint64_t budget);

/* The part of that which follows the search. */
void note_verdict(Progress *progress, Prover *prover, Verdict verdict);

/* Adds what the solver has done since the last call to the work and the statistics. */
void count_work(Progress *progress, Prover *prover);

#endif
