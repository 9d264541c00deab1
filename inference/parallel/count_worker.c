/* A worker on a count. Its cubes are those of the counter's search. */
#include "inference/parallel/ledger.h"
#include "inference/parallel/worker.h"

enum { EFFORT_PER_TALK = 10000 };

static bool give_away(Worker *worker, CountSearch *search, CountSplit *split) {
    if (!count_search_split(search, worker->pool, split))
        return false;
    Words *words = &worker->outgoing;
    size_t start = worker_begin_division(worker);
    put_count_split(words, split);
    end_message(words, start);
    return true;
}

void work_on_counts(Worker *worker) {
    Pool *pool = worker->pool;
    const Job *job = &worker->team->job;
    CountSplit split = {.sum = tally_new(pool), .scale = tally_new(pool), .factor = tally_new(pool)};
    for (CountSearch *search = NULL;;) {
        Reader cube = worker_await(worker);
        if (!search)
            search = count_search_new(pool, job->defnf, &job->request, worker->team->cache, &worker->effort.counter);
        if (!count_search_start(search, cube.at, cube.left))
            context_error(pool_context(pool), (Span){0},
                          "a part of the count was set aside by a build of justid that searches differently");
        while (worker_goes_on(worker)) {
            if (count_search_run(search, EFFORT_PER_TALK)) {
                worker_finish_cube(worker, &search->result);
                break;
            }
            while (worker->splits_wanted && give_away(worker, search, &split))
                continue;
            worker_talk(worker);
        }
    }
}
