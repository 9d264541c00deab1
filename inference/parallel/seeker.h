/* A worker's solver, and the cube that it is searching. */
#ifndef INFERENCE_PARALLEL_SEEKER_H
#define INFERENCE_PARALLEL_SEEKER_H

#include "inference/parallel/leaves.h"
#include "inference/parallel/worker.h"

typedef struct Seeker {
    Worker *worker;
    size_t shared_atoms;
    Defnf *copy; /* only for listing, which adds atoms */
    Solver *solver;
    SolverStatistics earlier; /* of the solver before this one */
    LeafVec cube, model;
    LiteralVec assumptions; /* the cube's literals */
    Choices choices;
    Words exported;
    size_t imported; /* words of the worker's `clauses` */
} Seeker;

/* Searches under the first `count` assumptions for a moment. */
Verdict seeker_solve(Seeker *seeker, size_t count);

/* Puts the leaves of `choices` in `model`, and in a message. */
void seeker_put_model(Seeker *seeker, MessageKind kind);

/* Says that the worker goes on with `cube` alone, and leaves the first `given_count` of `given` to others. */
void seeker_put_division(Seeker *seeker, uint32_t purpose, const Leaf *given, size_t given_count);

void seek_first_model(Seeker *seeker);
void seek_all_models(Seeker *seeker);

#endif
