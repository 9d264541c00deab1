#include "engine/parallel/worker.h"

#include <time.h>

#define REPORT_SECONDS 0.02

Worker *worker_new(Pool *pool, Team *team, uint32_t index) {
    Words empty = {.pool = pool};
    Worker *worker = POOL_NEW(pool, Worker);
    *worker = (Worker){.pool = pool,
                       .team = team,
                       .number = team->first + index,
                       .incoming = empty,
                       .outgoing = empty,
                       .cube = empty,
                       .exchange = {empty, empty, .forgotten = 0},
                       .bounds = {INT64_MIN, INT64_MAX}};
    return worker;
}

static int64_t thread_microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static int64_t lap(Worker *worker) {
    int64_t before = worker->microseconds;
    worker->microseconds = thread_microseconds();
    return worker->microseconds - before;
}

void worker_leave_thread(Worker *worker) {
    worker->microseconds -= thread_microseconds();
}

void worker_put_effort(Worker *worker) {
    size_t start = begin_message(&worker->outgoing, MESSAGE_EFFORT, worker->number);
    for (size_t i = 0; i < COUNT_OF(worker->effort.figures); i++)
        put_long(&worker->outgoing, (int64_t)(worker->effort.figures[i] - worker->reported.figures[i]));
    end_message(&worker->outgoing, start);
    worker->reported = worker->effort;
}

void worker_finish_cube(Worker *worker, mpz_srcptr count) {
    worker_put_effort(worker);
    size_t start = begin_message(&worker->outgoing, MESSAGE_DONE, worker->number);
    put_long(&worker->outgoing, lap(worker));
    if (count)
        put_big(&worker->outgoing, count);
    end_message(&worker->outgoing, start);
    worker->holds_cube = false;
}

size_t worker_begin_division(Worker *worker) {
    size_t start = begin_message(&worker->outgoing, MESSAGE_DIVIDED, worker->number);
    put_long(&worker->outgoing, lap(worker));
    worker->splits_wanted -= worker->splits_wanted > 0;
    return start;
}

static void take_note(Worker *worker, Message message) {
    switch (message.kind) {
    case MESSAGE_CUBE:
        set_words(&worker->cube, message.body);
        worker->has_new_task = worker->holds_cube = true;
        worker->roams = false;
        worker->splits_wanted = 0;
        break;
    case MESSAGE_ROAM:
        worker->has_new_task = worker->roams = true;
        break;
    case MESSAGE_SPLIT:
        worker->splits_wanted = take_word(&message.body);
        break;
    case MESSAGE_DROP:
        if (worker->holds_cube)
            worker_finish_cube(worker, NULL);
        worker->roams = false;
        break;
    case MESSAGE_CLAUSES:
        clause_exchange_receive(&worker->exchange, message.body);
        break;
    default:
        worker->bounds.low = take_long(&message.body);
        worker->bounds.high = take_long(&message.body);
    }
}

static void send_outgoing(Worker *worker) {
    double now = clock_seconds();
    if (now >= worker->next_report && memcmp(&worker->effort, &worker->reported, sizeof worker->effort) != 0) {
        worker_put_effort(worker);
        worker->next_report = now + REPORT_SECONDS;
    }
    Words *outgoing = &worker->outgoing, *exported = &worker->exchange.exported;
    if (exported->count && !worker->team->is_alone)
        put_message(outgoing, MESSAGE_CLAUSES, worker->number, exported->items, exported->count);
    if (outgoing->count)
        mailbox_send(worker->team->outbox, pool_context(worker->pool), outgoing->items, outgoing->count);
    outgoing->count = exported->count = 0;
}

static void take_incoming(Worker *worker, double patience) {
    Team *team = worker->team;
    mailbox_receive(team->inboxes[worker->number - team->first], &worker->incoming, patience);
    for (Reader reader = read_words(&worker->incoming); reader.left;)
        take_note(worker, take_message(&reader));
}

void worker_talk(Worker *worker) {
    send_outgoing(worker);
    take_incoming(worker, 0);
}

static bool is_busy(const Worker *worker) {
    return worker->holds_cube || worker->roams;
}

static void step(Worker *worker) {
    static void (*const steps[])(Worker *, bool) = {
        [JOB_COUNT] = step_on_count, [JOB_MODELS] = step_on_models, [JOB_OPTIMISE] = step_on_optimum};
    const Job *job = &worker->team->job;
    bool is_new = worker->has_new_task;
    worker->has_new_task = false;
    if (is_new)
        lap(worker);
    else if (job->split_microseconds && !worker->splits_wanted)
        worker->splits_wanted = thread_microseconds() - worker->microseconds >= job->split_microseconds;
    steps[job->kind](worker, is_new);
}

void worker_take_turn(Worker *worker, double patience) {
    take_incoming(worker, is_busy(worker) ? 0 : patience);
    if (is_busy(worker))
        step(worker);
    send_outgoing(worker);
}

SolverOptions worker_solver_options(const Worker *worker) {
    SolverOptions options = worker->team->job.solver;
    options.relevance |= worker->team->job.kind == JOB_COUNT; /* whose question has no such setting */
    options.configuration = worker->number;
    options.seed += worker->number;
    return options;
}
