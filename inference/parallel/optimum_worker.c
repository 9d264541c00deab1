/* A worker in a portfolio that looks for an optimum. It has no cubes: all share their bounds until one has a proof. */
#include "inference/parallel/leaves.h"
#include "inference/parallel/worker.h"

typedef struct Optimiser {
    Worker *worker;
    LeafVec leaves;
} Optimiser;

static void send_model(void *data, int64_t value, const Choices *choices) {
    Optimiser *optimiser = data;
    Worker *worker = optimiser->worker;
    const Defnf *defnf = worker->team->job.defnf;
    leaves_of_choices(defnf, defnf->atoms.count, choices, worker->pool, &optimiser->leaves);
    size_t start = begin_message(&worker->outgoing, MESSAGE_BETTER, worker->number);
    put_long(&worker->outgoing, value);
    put_leaves(&worker->outgoing, optimiser->leaves.items, optimiser->leaves.count);
    end_message(&worker->outgoing, start);
    worker_talk(worker);
}

/* Only a model lowers the upper bound, so only the lower one needs sending. */
static void share_bounds(void *data, Interval *bounds) {
    Worker *worker = ((Optimiser *)data)->worker;
    if (bounds->low > worker->bounds.low) {
        size_t start = begin_message(&worker->outgoing, MESSAGE_BOUNDS, worker->number);
        put_long(&worker->outgoing, worker->bounds.low = bounds->low);
        end_message(&worker->outgoing, start);
    }
    worker_talk(worker);
    bounds->low = worker->bounds.low > bounds->low ? worker->bounds.low : bounds->low;
    bounds->high = worker->bounds.high < bounds->high ? worker->bounds.high : bounds->high;
}

void work_on_optimum(Worker *worker) {
    const Job *job = &worker->team->job;
    worker_await(worker);
    Optimiser optimiser = {.worker = worker};
    Optimisation optimisation = {.cost = job->cost,
                                 .solver = worker_solver_options(worker),
                                 .on_model = send_model,
                                 .share_bounds = share_bounds,
                                 .data = &optimiser,
                                 .statistics = &worker->effort.solver};
    Optimum optimum = optimise(worker->pool, job->defnf, &optimisation);
    worker_put_effort(worker);
    size_t start = begin_message(&worker->outgoing, MESSAGE_SETTLED, worker->number);
    put_word(&worker->outgoing, optimum.kind);
    put_long(&worker->outgoing, optimum.value);
    end_message(&worker->outgoing, start);
    worker_talk(worker);
}
