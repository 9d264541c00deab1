/* One worker's side of the conversation with the scheduler. A worker runs until it is called off, by a failure. */
#ifndef INFERENCE_PARALLEL_WORKER_H
#define INFERENCE_PARALLEL_WORKER_H

#include "inference/parallel/effort.h"
#include "inference/parallel/team.h"

typedef struct Worker {
    Pool *pool;
    Team *team;
    uint32_t number;
    Words incoming, outgoing;
    Words cube;
    bool has_new_cube, holds_cube, roams;
    uint32_t splits_wanted;
    int64_t microseconds; /* of processor time, when the cube was taken or last split */
    Words clauses;        /* received, and not yet imported */
    Interval bounds;
    Effort effort, reported;
    double next_report;
} Worker;

Worker worker_join(Pool *pool, Team *team, uint32_t index);

/* Sends what is in `outgoing`, and takes note of what has come. */
void worker_talk(Worker *worker);

/* Waits until it has a new cube, which it then holds, or may roam. */
Reader worker_await(Worker *worker);

/* After a talk: whether to go on with what it was doing. */
static inline bool worker_goes_on(const Worker *worker) {
    return !worker->has_new_cube && (worker->holds_cube || worker->roams);
}

/* Without a count, the cube has no model, or none that matters. */
void worker_finish_cube(Worker *worker, const Tally *count);

/* Goes before a message that may end the run. */
void worker_put_effort(Worker *worker);

/* Begins MESSAGE_DIVIDED. */
size_t worker_begin_division(Worker *worker);

/* Of a solver of its own: each worker's search is different. */
SolverOptions worker_solver_options(const Worker *worker);

void work_on_counts(Worker *worker);
void work_on_models(Worker *worker);
void work_on_optimum(Worker *worker);

#endif
