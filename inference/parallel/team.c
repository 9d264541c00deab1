#include "inference/parallel/team.h"

#include "core/crew.h"
#include "inference/parallel/worker.h"

#include <stdio.h>

/* Workers that find models faster than they are printed have to wait. */
enum { OUTBOX_WORDS = 1 << 20 };

static void work(Context *context, unsigned index, void *data) {
    Team *team = data;
    Worker worker = worker_join(context->pool, team, index);
    if (team->job.kind == JOB_COUNT)
        work_on_counts(&worker);
    else if (team->job.kind == JOB_MODELS)
        work_on_models(&worker);
    else
        work_on_optimum(&worker);
}

static void report_failure(Context *context, unsigned index, void *data) {
    (void)index;
    Breakdown breakdown = {.status = context->status};
    VEC_EACH (diagnostic, &context->diagnostics.list)
        if (diagnostic->severity == SEVERITY_ERROR)
            snprintf(breakdown.text, sizeof breakdown.text, "%s", diagnostic->message);
    mailbox_report(((Team *)data)->outbox, &breakdown);
}

static void close_mailboxes(void *data) {
    Team *team = data;
    mailbox_close(team->outbox);
    for (uint32_t i = 0; i < team->size; i++)
        mailbox_close(team->inboxes[i]);
}

Team *team_start(Pool *pool, const Job *job, uint32_t first, uint32_t size) {
    Team *team = POOL_NEW(pool, Team);
    *team = (Team){pool_context(pool), *job, first, size, POOL_ARRAY(pool, Mailbox *, size), NULL, NULL};
    team->outbox = mailbox_new(pool, OUTBOX_WORDS);
    for (uint32_t i = 0; i < size; i++)
        team->inboxes[i] = mailbox_new(pool, SIZE_MAX);
    if (job->kind == JOB_COUNT)
        team->cache = count_cache_new(pool, job->request.cache_bytes, size);
    crew_start(pool, size, (CrewWork){work, report_failure, close_mailboxes, team});
    return team;
}

void team_send(Team *team, Words *scratch, Message message) {
    scratch->count = 0;
    put_message(scratch, message.kind, message.worker, message.body.at, message.body.left);
    mailbox_send(team->inboxes[message.worker - team->first], team->context, scratch->items, scratch->count);
}

void team_receive(Team *team, Words *words, double seconds) {
    mailbox_receive(team->outbox, words, seconds);
    Breakdown breakdown;
    if (!mailbox_breakdown(team->outbox, &breakdown))
        return;
    size_t start = begin_message(words, MESSAGE_FAILED, team->first);
    put_word(words, breakdown.status);
    put_bytes(words, breakdown.text, strlen(breakdown.text));
    end_message(words, start);
}
