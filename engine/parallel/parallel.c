#include "engine/parallel/parallel.h"

#include "engine/count/confine.h"
#include "engine/count/points.h"
#include "engine/count/search.h"
#include "engine/parallel/leaves.h"
#include "engine/parallel/scheduler.h"
#include "engine/search.h"

struct ParallelModels {
    Scheduler *scheduler;
    Defnf *defnf;
    size_t seen; /* words of the news */
    Choices choices;
};

Count *parallel_count(Pool *pool, const Defnf *defnf, const CountRequest *request, const Settings *settings,
                      Statistics *statistics) {
    if (needs_points(defnf)) {
        if (settings->checkpoint)
            report(pool_context(pool), SEVERITY_WARNING, (Span){0},
                   "no checkpoint is kept while models with unknown floats or wide products are counted");
        return count_models(pool, defnf, request, NULL);
    }
    Pool *scratch = pool_new(pool);
    Count *settled = count_new(pool);
    defnf = confine_cells(scratch, defnf, request, settled);
    if (!defnf) {
        pool_free(scratch);
        return settled;
    }
    Scheduler *scheduler = scheduler_new(scratch, &(Job){JOB_COUNT, defnf, .request = *request}, settings, statistics);
    if (!scheduler->resumed)
        cube_tree_add(&scheduler->tree, (Reader){pool_context(pool), whole_count_cube, COUNT_OF(whole_count_cube)});
    scheduler->may_roam = !request->assumption_count;
    scheduler_run(scheduler);
    Count *count = count_of_big(pool, cube_tree_answer(&scheduler->tree));
    pool_free(scratch);
    return count;
}

static const Choices *take_news(ParallelModels *models) {
    Scheduler *scheduler = models->scheduler;
    Words *news = &scheduler->news;
    Reader reader = {pool_context(news->pool), news->items + models->seen, news->count - models->seen};
    take_model(take_list(&reader), models->defnf, scheduler->pool, &models->choices);
    models->seen = news->count - reader.left;
    if (!reader.left)
        models->seen = news->count = 0;
    return &models->choices;
}

/* Upper bounds pass through the scheduler, so a proof never arrives ahead of the model that it is about. */
Optimum parallel_optimise(Pool *pool, Defnf *defnf, const Optimisation *optimisation, const Settings *settings,
                          Statistics *statistics) {
    Pool *scratch = pool_new(pool);
    Job job = {JOB_OPTIMISE, defnf, .cost = optimisation->cost, .solver = optimisation->solver};
    ParallelModels best = {.scheduler = scheduler_new(scratch, &job, settings, statistics), .defnf = defnf};
    best.scheduler->may_roam = true;
    best.scheduler->on_bound = optimisation->on_bound;
    best.scheduler->bound_data = optimisation->data;
    do {
        scheduler_run(best.scheduler);
        if (best.scheduler->news.count)
            optimisation->on_model(optimisation->data, best.scheduler->progress.bounds.high, take_news(&best));
    } while (!scheduler_is_done(best.scheduler));
    Optimum optimum = best.scheduler->progress.optimum;
    pool_free(scratch);
    return optimum;
}

static void add_search_cube(Scheduler *scheduler, uint32_t purpose, Reader rest) {
    Words cube = {.pool = scheduler->pool};
    put_word(&cube, purpose);
    vec_append(cube.pool, &cube, rest.at, rest.left);
    cube_tree_add(&scheduler->tree, read_words(&cube));
    vec_release(cube.pool, &cube);
}

/* The caller's theory grows with the models that it is given, so the workers that list them get one that does not. */
static void freeze_theory(Scheduler *scheduler) {
    scheduler->job.defnf = defnf_copy(scheduler->pool, scheduler->job.defnf);
}

static void list_other_models(Scheduler *scheduler) {
    Reader first = read_words(&scheduler->progress.models);
    scheduler_reset(scheduler);
    freeze_theory(scheduler);
    add_search_cube(scheduler, CUBE_AFTER_MODEL, take_list(&first));
}

ParallelModels *parallel_models(Pool *pool, Defnf *defnf, const ObservableVec *outputs, const Choices *first,
                                const Settings *settings, Statistics *statistics) {
    Settings own = *settings;
    own.checkpoint = first ? NULL : own.checkpoint;
    Job job = {JOB_MODELS,
               defnf,
               .solver = solver_options(&own),
               .outputs = outputs,
               .total = own.total,
               .shared_atoms = defnf->atoms.count};
    ParallelModels *models = POOL_NEW(pool, ParallelModels);
    Scheduler *scheduler = scheduler_new(pool_new(pool), &job, &own, statistics);
    *models = (ParallelModels){.scheduler = scheduler, .defnf = defnf};
    scheduler->may_roam = !scheduler->progress.models.count;
    if (first) {
        put_model(&scheduler->progress.models, defnf, defnf->atoms.count, first);
        list_other_models(scheduler);
    } else if (!scheduler->resumed) {
        add_search_cube(scheduler, CUBE_FOR_FIRST_MODEL, (Reader){0});
    } else if (!scheduler->may_roam && !scheduler_is_done(scheduler)) {
        freeze_theory(scheduler);
    }
    return models;
}

const Choices *parallel_next_model(ParallelModels *models) {
    Scheduler *scheduler = models->scheduler;
    if (!scheduler->news.count && scheduler->progress.settled && scheduler->progress.models.count)
        list_other_models(scheduler);
    scheduler_run(scheduler);
    return scheduler->news.count ? take_news(models) : NULL;
}
