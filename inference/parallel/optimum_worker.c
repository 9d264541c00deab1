/* A worker in a portfolio that looks for an optimum. It has no cubes: all share their bounds and short clauses until
 * one has a proof. A clause may rest on a bound, but follows that bound through the scheduler, and so never comes
 * first. */
#include "inference/parallel/leaves.h"
#include "inference/parallel/worker.h"

typedef struct Member {
    Worker *worker;
    Optimisation optimisation;
    Optimiser *optimiser;
    LeafVec leaves;
} Member;

static void send_model(void *data, int64_t value, const Choices *choices) {
    Member *member = data;
    Worker *worker = member->worker;
    const Defnf *defnf = worker->team->job.defnf;
    leaves_of_choices(defnf, defnf->atoms.count, choices, worker->pool, &member->leaves);
    size_t start = begin_message(&worker->outgoing, MESSAGE_BETTER, worker->number);
    put_long(&worker->outgoing, value);
    put_leaves(&worker->outgoing, member->leaves.items, member->leaves.count);
    end_message(&worker->outgoing, start);
    worker_talk(worker);
}

/* Only a model lowers the upper bound, so only the lower one needs sending. */
static void share_bounds(void *data, Interval *bounds) {
    Worker *worker = ((Member *)data)->worker;
    if (bounds->low > worker->bounds.low) {
        size_t start = begin_message(&worker->outgoing, MESSAGE_BOUNDS, worker->number);
        put_long(&worker->outgoing, worker->bounds.low = bounds->low);
        end_message(&worker->outgoing, start);
    }
    worker_talk(worker);
    bounds->low = worker->bounds.low > bounds->low ? worker->bounds.low : bounds->low;
    bounds->high = worker->bounds.high < bounds->high ? worker->bounds.high : bounds->high;
}

static Exchange join_exchange(void *data, Pool *pool) {
    Worker *worker = ((Member *)data)->worker;
    return swap_join(&worker->swap, pool, &worker->team->job);
}

static Member *member_new(Worker *worker) {
    const Job *job = &worker->team->job;
    Member *member = POOL_NEW(worker->pool, Member);
    *member = (Member){worker, .optimisation = {.cost = job->cost,
                                                .solver = worker_solver_options(worker),
                                                .on_model = send_model,
                                                .share_bounds = share_bounds,
                                                .join_exchange = join_exchange,
                                                .data = member,
                                                .statistics = &worker->effort.solver}};
    member->optimiser = optimiser_new(worker->pool, job->defnf, &member->optimisation);
    return member;
}

void step_on_optimum(Worker *worker, bool is_new) {
    if (is_new)
        worker->craft = member_new(worker);
    Optimum optimum;
    if (!optimiser_step(((Member *)worker->craft)->optimiser, &optimum))
        return;
    worker_put_effort(worker);
    size_t start = begin_message(&worker->outgoing, MESSAGE_SETTLED, worker->number);
    put_word(&worker->outgoing, optimum.kind);
    put_long(&worker->outgoing, optimum.value);
    end_message(&worker->outgoing, start);
    worker->roams = false;
}
