/* A worker on a count. Its cubes are those of the counter's search. Cutting a theory without models into cubes would
 * have the same proof found in each, so until one model is known all workers but the first roam in search of it. */
#include "engine/parallel/cube_tree.h"
#include "engine/parallel/model_worker.h"

enum { EFFORT_PER_TALK = 10000 };

typedef struct Counting {
    ModelWorker model_worker;
    CountSearch *search; /* NULL until its first cube */
    CountSplit split;
} Counting;

static void take_cube(Worker *worker, Counting *counting) {
    Pool *pool = worker->pool;
    const Job *job = &worker->team->job;
    if (!counting->search) {
        end_hunt(&counting->model_worker);
        counting->search =
            count_search_new(pool, job->defnf, &job->request, worker->team->cache, &worker->effort.counter);
        counting->split = (CountSplit){.sum = big_new(pool), .scale = big_new(pool), .factor = big_new(pool)};
    }
    if (!count_search_start(counting->search, worker->cube.items, worker->cube.count))
        context_error(pool_context(pool), (Span){0},
                      "a part of the count was set aside by a build of justid that searches differently");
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

static void roam(Worker *worker, ModelWorker *model_worker, bool is_new) {
    if (is_new) {
        *model_worker = (ModelWorker){.worker = worker, .shared_atoms = worker->team->job.defnf->atoms.count};
        start_hunt(model_worker, (Reader){0});
    }
    step_hunt(model_worker);
}

void step_on_count(Worker *worker, bool is_new) {
    Counting *counting = worker->craft ? worker->craft : (worker->craft = POOL_NEW(worker->pool, Counting));
    if (worker->roams) {
        roam(worker, &counting->model_worker, is_new);
        return;
    }
    if (is_new)
        take_cube(worker, counting);
    while (!is_new && worker->splits_wanted && give_away(worker, counting))
        continue;
    if (!worker->outgoing.count && count_search_run(counting->search, EFFORT_PER_TALK))
        worker_finish_cube(worker, counting->search->result);
}
