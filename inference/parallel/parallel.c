#include "inference/parallel/parallel.h"

#include "inference/count/search.h"
#include "inference/parallel/leaves.h"
#include "inference/parallel/scheduler.h"

struct ParallelModels {
    Scheduler *scheduler;
    Defnf *defnf;
    size_t seen; /* words of the news */
    LeafVec leaves;
    Choices choices;
};

Count *parallel_count(Pool *pool, const Defnf *defnf, const CountRequest *request, const Parallelism *parallelism) {
    Pool *scratch = pool_new(pool);
    Scheduler *scheduler = scheduler_new(scratch, &(Job){JOB_COUNT, defnf, .request = *request}, parallelism);
    if (!scheduler->resumed)
        ledger_add(&scheduler->ledger, (Reader){pool_context(pool), whole_count_cube, COUNT_OF(whole_count_cube)});
    scheduler_run(scheduler);
    Count *count = tally_to_count(pool, ledger_answer(&scheduler->ledger));
    pool_free(scratch);
    return count;
}

static const Choices *take_news(ParallelModels *models) {
    Scheduler *scheduler = models->scheduler;
    Words *news = &scheduler->news;
    Reader reader = {pool_context(news->pool), news->items + models->seen, news->count - models->seen};
    take_leaves(take_list(&reader), models->defnf, scheduler->pool, &models->leaves);
    choices_of_leaves(models->defnf, &models->leaves, scheduler->pool, &models->choices);
    models->seen = news->count - reader.left;
    if (!reader.left)
        models->seen = news->count = 0;
    return &models->choices;
}

/* Upper bounds pass through the scheduler, so a proof never arrives ahead of the model that it is about. */
Optimum parallel_optimise(Pool *pool, Defnf *defnf, const Optimisation *optimisation, const Parallelism *parallelism) {
    Pool *scratch = pool_new(pool);
    Job job = {JOB_OPTIMISE, defnf, .cost = optimisation->cost, .solver = optimisation->solver};
    ParallelModels best = {.scheduler = scheduler_new(scratch, &job, parallelism), .defnf = defnf};
    best.scheduler->may_roam = true;
    do {
        scheduler_run(best.scheduler);
        if (best.scheduler->news.count)
            optimisation->on_model(optimisation->data, best.scheduler->progress.bounds.high, take_news(&best));
    } while (!scheduler_is_done(best.scheduler));
    Optimum optimum = best.scheduler->progress.optimum;
    pool_free(scratch);
    return optimum;
}

static void add_search_cube(Scheduler *scheduler, uint32_t purpose, const LeafVec *leaves) {
    Words words = {.pool = scheduler->pool};
    put_search_cube(&words, purpose, leaves->items, leaves->count);
    Reader reader = read_words(&words);
    ledger_add(&scheduler->ledger, take_list(&reader));
    vec_release(words.pool, &words);
}

ParallelModels *parallel_models(Pool *pool, Defnf *defnf, SolverOptions options, const Parallelism *parallelism) {
    ParallelModels *models = POOL_NEW(pool, ParallelModels);
    models->defnf = defnf;
    Scheduler *scheduler = models->scheduler =
        scheduler_new(pool_new(pool), &(Job){JOB_MODELS, defnf, .solver = options}, parallelism);
    scheduler->may_roam = !scheduler->progress.models.count;
    if (!scheduler->resumed)
        add_search_cube(scheduler, CUBE_FOR_FIRST_MODEL, &models->leaves);
    /* From here on the caller's theory grows, so the workers get one that does not. */
    if (!scheduler->may_roam && !scheduler_is_done(scheduler))
        scheduler->job.defnf = defnf_copy(scheduler->pool, defnf);
    return models;
}

/* What is left after the first model: for each of its leaves, the earlier ones with that one's negation. */
static void start_listing(ParallelModels *models) {
    Scheduler *scheduler = models->scheduler;
    scheduler_reset(scheduler);
    scheduler->progress.settled = false;
    VEC_EACH (leaf, &models->leaves)
        leaf->flags |= LEAF_HAS_ALTERNATIVE;
    if (!take_last_alternative(&models->leaves))
        return;
    scheduler->job.defnf = defnf_copy(scheduler->pool, models->defnf);
    add_search_cube(scheduler, CUBE_FOR_ALL_MODELS, &models->leaves);
}

const Choices *parallel_next_model(ParallelModels *models) {
    Scheduler *scheduler = models->scheduler;
    if (!scheduler->news.count && scheduler->progress.settled && scheduler->progress.models.count)
        start_listing(models);
    scheduler_run(scheduler);
    return scheduler->news.count ? take_news(models) : NULL;
}
