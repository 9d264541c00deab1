/* Counting, search and optimisation on several threads and processes, with a checkpoint. The answers are those of one
 * thread; which model comes first, and how models are cut into partial ones, may differ from run to run.
 *
 * The calling thread schedules: it hands out cubes, asks for a split when a worker runs dry, and keeps the ledger.
 * Nothing may be added to the theory until the call returns, or for models until the first has been found. */
#ifndef INFERENCE_PARALLEL_PARALLEL_H
#define INFERENCE_PARALLEL_PARALLEL_H

#include "inference/optimise/optimise.h"
#include "inference/parallel/effort.h"

/* A stretch of one worker's time on a cube, up to its end or its next split. */
typedef struct Stretch {
    uint32_t origin; /* one more than the position of the stretch that had to end first, or 0 */
    double seconds;  /* of processor time */
} Stretch;

typedef struct StretchLog {
    Pool *pool;
    VEC(Stretch) stretches;
} StretchLog;

typedef struct Parallelism {
    unsigned threads;              /* in each process; 0 is 1 */
    const struct Cluster *cluster; /* may be NULL */
    const char *checkpoint;        /* may be NULL */
    double checkpoint_seconds;     /* the least time between two records; 0 for the default */
    Effort *effort;                /* unless NULL, added to as the run goes */
    StretchLog *log;               /* likewise */
} Parallelism;

static inline bool is_parallel(const Parallelism *parallelism) {
    return parallelism->threads > 1 || parallelism->cluster || parallelism->checkpoint;
}

Count *parallel_count(Pool *pool, const Defnf *defnf, const CountRequest *request, const Parallelism *parallelism);

/* As `optimise`, but it adds no rules, and `share_bounds` and `statistics` are not used. */
Optimum parallel_optimise(Pool *pool, Defnf *defnf, const Optimisation *optimisation, const Parallelism *parallelism);

typedef struct ParallelModels ParallelModels;

/* Disjoint partial models that together cover all. The workers stop when `pool` is freed. */
ParallelModels *parallel_models(Pool *pool, Defnf *defnf, SolverOptions options, const Parallelism *parallelism);

/* NULL if there are no more. The choices last until the next call, and may name new ATOM_EQUALS of the theory. */
const Choices *parallel_next_model(ParallelModels *models);

#endif
