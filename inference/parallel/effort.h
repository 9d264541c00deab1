/* What the workers of a run have spent. */
#ifndef INFERENCE_PARALLEL_EFFORT_H
#define INFERENCE_PARALLEL_EFFORT_H

#include "inference/count/counter.h"
#include "solver/solver.h"

typedef union Effort {
    struct {
        SolverStatistics solver;
        CountStatistics counter;
    };
    uint64_t figures[(sizeof(SolverStatistics) + sizeof(CountStatistics)) / sizeof(uint64_t)];
} Effort;

#endif
