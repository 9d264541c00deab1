/* The scheduler's state in a checkpoint. */
#include "engine/parallel/carry.h"

#include <math.h>

#define USUAL_SECONDS 1.0
#define MOST_SECONDS 60.0

/* Recording gets rarer as the run gets older, and never takes more than this share of the time. */
enum { RECORDS_PER_AGE = 30, TIME_PER_RECORDING_TIME = 20 };

static void take_progress(Scheduler *scheduler, Reader reader) {
    Progress *progress = &scheduler->progress;
    progress->settled = take_word(&reader);
    progress->optimum.kind = take_word(&reader);
    progress->optimum.value = take_long(&reader);
    progress->bounds.low = take_long(&reader);
    progress->bounds.high = take_long(&reader);
    set_words(&progress->models, take_list(&reader));
    take_cube_tree(&reader, &scheduler->tree);
    scheduler->resumed = true;
}

void scheduler_forget(Scheduler *scheduler) {
    scheduler->progress = (Progress){.bounds = {INT64_MIN, INT64_MAX}, .models.pool = scheduler->pool};
    cube_tree_init(&scheduler->tree, scheduler->pool);
    scheduler->resumed = false;
}

/* A counter that branches otherwise cannot retrace the cubes. */
static bool can_retrace(const Scheduler *scheduler, Pool *scratch) {
    if (scheduler->job.kind != JOB_COUNT || !scheduler->tree.waiting.count)
        return true;
    CountSearch *search =
        count_search_new(scratch, scheduler->job.defnf, &scheduler->job.request,
                         count_cache_new(scratch, scheduler->job.request.cache_bytes, 1), &(CountStatistics){0});
    VEC_EACH (task, &scheduler->tree.waiting)
        if (!count_search_start(search, task->cube.items, task->cube.count))
            return false;
    return true;
}

/* The release that wrote version 1 let the end of an infinite type decide answers. Only there did it record a count
 * as infinite. */
static bool may_rest_on_edge(const Defnf *defnf) {
    const int64_t edge = ((int64_t)1 << 62) - ((int64_t)1 << 40) - 1;
    VEC_EACH (interval, &defnf->intervals)
        if (interval->low <= -edge || interval->high >= edge)
            return true;
    return false;
}

/* Returns NULL, or what has to be done again. */
static const char *take_up(Scheduler *scheduler, Pool *scratch, Recorded recorded) {
    if (recorded.version == 1 && (!recorded.has_same_job || may_rest_on_edge(scheduler->job.defnf)))
        return "the work";
    take_progress(scheduler, recorded.progress);
    if (!recorded.has_same_job)
        return carry_over(scheduler, recorded.legend);
    if (can_retrace(scheduler, scratch))
        return NULL;
    scheduler_forget(scheduler);
    return "the count";
}

static void report_loss(Scheduler *scheduler, Pool *scratch, Recorded recorded, const char *lost) {
    Context *context = pool_context(scratch);
    const char *copy = checkpoint_set_aside(&scheduler->checkpoint, scratch);
    report(context, SEVERITY_WARNING, NO_SPAN, "%s in '%s' is done again: it was recorded %s", lost,
           scheduler->checkpoint.path,
           recorded.version == 1 ? "by an earlier release, which grounds or searches otherwise, or for other input"
                                 : "by a run that grounds or searches otherwise");
    report(context, SEVERITY_NOTE, NO_SPAN, "the old file is kept as '%s'", copy);
}

void scheduler_resume(Scheduler *scheduler) {
    Pool *scratch = pool_new(scheduler->pool);
    const Settings *settings = &scheduler->settings;
    scheduler->checkpoint = checkpoint_of(scratch, settings->checkpoint, &scheduler->job, settings->question);
    Recorded recorded = checkpoint_read(&scheduler->checkpoint, scratch);
    const char *lost = recorded.version ? take_up(scheduler, scratch, recorded) : NULL;
    if (lost)
        report_loss(scheduler, scratch, recorded, lost);
    set_words(&scheduler->news, read_words(&scheduler->progress.models));
    /* What is finished is recorded no more, so it takes its new form now. */
    if (scheduler->resumed && (recorded.version < CHECKPOINT_VERSION || !recorded.has_same_job))
        scheduler_record(scheduler);
    pool_free(scratch);
}

void scheduler_record(Scheduler *scheduler) {
    double start = clock_seconds();
    const Progress *progress = &scheduler->progress;
    Words record = {.pool = pool_new(scheduler->pool)};
    put_word(&record, progress->settled);
    put_word(&record, progress->optimum.kind);
    put_long(&record, progress->optimum.value);
    put_long(&record, progress->bounds.low);
    put_long(&record, progress->bounds.high);
    put_list(&record, progress->models.items, progress->models.count);
    VEC(const Task *) under_way = {0};
    for (uint32_t worker = 0; worker < scheduler->seat_count; worker++)
        if (scheduler->seats[worker].busy)
            vec_push(record.pool, &under_way, &scheduler->seats[worker].task);
    put_cube_tree(&record, &scheduler->tree, under_way.items, under_way.count);
    Words legend = {.pool = record.pool};
    put_legend(&legend, scheduler, under_way.items, under_way.count);
    checkpoint_write(&scheduler->checkpoint, &legend, &record);
    pool_free(record.pool);

    double now = clock_seconds(), least = scheduler->settings.checkpoint_seconds;
    double by_age = fmin((now - scheduler->started) / RECORDS_PER_AGE, MOST_SECONDS);
    scheduler->next_record =
        now + fmax(fmax(least > 0 ? least : USUAL_SECONDS, by_age), TIME_PER_RECORDING_TIME * (now - start));
}
