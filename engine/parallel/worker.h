/* One worker's side of the conversation with the scheduler. It works in short turns, and keeps nothing on the stack
 * between them, so that any thread may take the next. */
#ifndef ENGINE_PARALLEL_WORKER_H
#define ENGINE_PARALLEL_WORKER_H

#include "engine/parallel/clause_exchange.h"
#include "engine/parallel/effort.h"
#include "engine/parallel/team.h"

enum { CONFLICTS_PER_TALK = 200 };

typedef struct Worker {
    Pool *pool;
    Team *team;
    uint32_t number;
    Words incoming, outgoing;
    Words cube;
    bool has_new_task, holds_cube, roams;
    uint32_t splits_wanted;
    int64_t microseconds; /* of processor time, when the cube was taken or last split */
    ClauseExchange exchange;
    Interval bounds;
    Effort effort, reported;
    double next_report;
    void *craft; /* what its kind of job keeps between turns; NULL at first */
} Worker;

Worker *worker_new(Pool *pool, Team *team, uint32_t index);

/* Hears the scheduler, does a step of work, and reports. An idle worker waits up to `patience` seconds for a task. */
void worker_take_turn(Worker *worker, double patience);

/* Its next turn is on a new thread, whose clock starts at 0. */
void worker_leave_thread(Worker *worker);

/* Sends what is in `outgoing`, and takes note of what has come. */
void worker_talk(Worker *worker);

/* Without a count, the cube has no model, or none that matters. */
void worker_finish_cube(Worker *worker, mpz_srcptr count);

/* Goes before a message that may end the run. */
void worker_put_effort(Worker *worker);

/* Begins MESSAGE_DIVIDED. */
size_t worker_begin_division(Worker *worker);

/* Of a solver of its own: each worker's search is different. */
SolverOptions worker_solver_options(const Worker *worker);

/* One step of each kind of job. With `is_new` it has just been given `cube`, or been told to roam. */
void step_on_count(Worker *worker, bool is_new);
void step_on_models(Worker *worker, bool is_new);
void step_on_optimum(Worker *worker, bool is_new);

#endif
