/* What the workers of one run are asked to do. */
#ifndef INFERENCE_PARALLEL_JOB_H
#define INFERENCE_PARALLEL_JOB_H

#include "inference/count/counter.h"
#include "inference/optimise/optimise.h"
#include "inference/parallel/words.h"

typedef enum JobKind { JOB_COUNT, JOB_MODELS, JOB_OPTIMISE } JobKind;

typedef struct Job {
    JobKind kind;
    const Defnf *defnf;
    CountRequest request; /* JOB_COUNT */
    Cost cost;            /* JOB_OPTIMISE */
    SolverOptions solver;
} Job;

/* The question alone: equal words mean equal answers, and cubes that mean the same. */
void put_question(Words *words, const Job *job);

void put_job(Words *words, const Job *job);
Job take_job(Reader *reader, Pool *pool);

#endif
