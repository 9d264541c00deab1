#include "inference/parallel/worker.h"

#include <time.h>

enum { MOST_CLAUSE_WORDS = 1 << 20 };

#define REPORT_SECONDS 0.02
#define IDLE_SECONDS 10

Worker worker_join(Pool *pool, Team *team, uint32_t index) {
    Words empty = {.pool = pool};
    return (Worker){.pool = pool,
                    .team = team,
                    .number = team->first + index,
                    .incoming = empty,
                    .outgoing = empty,
                    .cube = empty,
                    .clauses = empty,
                    .bounds = {INT64_MIN, INT64_MAX}};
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

void worker_put_effort(Worker *worker) {
    size_t start = begin_message(&worker->outgoing, MESSAGE_EFFORT, worker->number);
    for (size_t i = 0; i < COUNT_OF(worker->effort.figures); i++)
        put_long(&worker->outgoing, (int64_t)(worker->effort.figures[i] - worker->reported.figures[i]));
    end_message(&worker->outgoing, start);
    worker->reported = worker->effort;
}

void worker_finish_cube(Worker *worker, const Tally *count) {
    worker_put_effort(worker);
    size_t start = begin_message(&worker->outgoing, MESSAGE_DONE, worker->number);
    put_long(&worker->outgoing, lap(worker));
    if (count)
        put_tally(&worker->outgoing, count);
    end_message(&worker->outgoing, start);
    worker->holds_cube = worker->has_new_cube = false;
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
        worker->has_new_cube = worker->holds_cube = true;
        worker->roams = false;
        worker->splits_wanted = 0;
        break;
    case MESSAGE_ROAM:
        worker->roams = true;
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
        if (worker->clauses.count < MOST_CLAUSE_WORDS)
            vec_append(worker->pool, &worker->clauses, message.body.at, message.body.left);
        break;
    default:
        worker->bounds.low = take_long(&message.body);
        worker->bounds.high = take_long(&message.body);
    }
}

static void talk(Worker *worker, double patience) {
    Team *team = worker->team;
    double now = clock_seconds();
    if (now >= worker->next_report && memcmp(&worker->effort, &worker->reported, sizeof worker->effort) != 0) {
        worker_put_effort(worker);
        worker->next_report = now + REPORT_SECONDS;
    }
    if (worker->outgoing.count)
        mailbox_send(team->outbox, pool_context(worker->pool), worker->outgoing.items, worker->outgoing.count);
    worker->outgoing.count = 0;
    mailbox_receive(team->inboxes[worker->number - team->first], &worker->incoming, patience);
    for (Reader reader = read_words(&worker->incoming); reader.left;)
        take_note(worker, take_message(&reader));
}

void worker_talk(Worker *worker) {
    talk(worker, 0);
    int64_t longest = worker->team->job.split_microseconds;
    if (longest && !worker->splits_wanted && thread_microseconds() - worker->microseconds >= longest)
        worker->splits_wanted = 1;
}

Reader worker_await(Worker *worker) {
    for (talk(worker, 0); !worker->has_new_cube && !worker->roams;)
        talk(worker, IDLE_SECONDS);
    worker->has_new_cube = false;
    lap(worker);
    return read_words(&worker->cube);
}

SolverOptions worker_solver_options(const Worker *worker) {
    SolverOptions options = worker->team->job.solver;
    options.configuration = worker->number;
    options.seed += worker->number;
    return options;
}
