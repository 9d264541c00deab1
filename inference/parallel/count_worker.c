/* A worker on a count. Its cubes are those of the counter's search. */
#include "inference/parallel/ledger.h"
#include "inference/parallel/worker.h"

enum { EFFORT_PER_TALK = 10000 };

typedef struct Counting {
    CountSearch *search;
    CountSplit split;
} Counting;

static Counting *counting_new(Worker *worker) {
    Pool *pool = worker->pool;
    const Job *job = &worker->team->job;
    Counting *counting = POOL_NEW(pool, Counting);
    counting->search = count_search_new(pool, job->defnf, &job->request, worker->team->cache, &worker->effort.counter);
    counting->split = (CountSplit){.sum = tally_new(pool), .scale = tally_new(pool), .factor = tally_new(pool)};
    return counting;
}

static bool give_away(Worker *worker, Counting *counting) {
    if (!count_search_split(counting->search, worker->pool, &counting->split))
        return false;
    Words *words = &worker->outgoing;
    size_t start = worker_begin_division(worker);
    put_count_split(words, &counting->split);
    end_message(words, start);
    return true;
}

void step_on_count(Worker *worker, bool is_new) {
    Counting *counting = worker->craft ? worker->craft : (worker->craft = counting_new(worker));
    if (is_new && !count_search_start(counting->search, worker->cube.items, worker->cube.count))
        context_error(pool_context(worker->pool), (Span){0},
                      "a part of the count was set aside by a build of justid that searches differently");
    while (!is_new && worker->splits_wanted && give_away(worker, counting))
        continue;
    if (!worker->outgoing.count && count_search_run(counting->search, EFFORT_PER_TALK))
        worker_finish_cube(worker, &counting->search->result);
}
