/* The workers of one process, as threads, with a mailbox for each and one for what they all send. */
#ifndef INFERENCE_PARALLEL_TEAM_H
#define INFERENCE_PARALLEL_TEAM_H

#include "inference/count/cache.h"
#include "inference/parallel/job.h"
#include "inference/parallel/mailbox.h"
#include "inference/parallel/message.h"

typedef struct Team {
    Context *context;
    Job job;
    uint32_t first, size; /* the numbers of its workers */
    Mailbox **inboxes, *outbox;
    CountCache *cache;
} Team;

/* The threads stop when `pool` is freed. They only read the job. */
Team *team_start(Pool *pool, const Job *job, uint32_t first, uint32_t size);

void team_send(Team *team, Words *scratch, Message message);

/* Replaces `words` by the messages that have come, waiting at most `seconds` for one. A worker that has failed is
 * reported by MESSAGE_FAILED, from then on. */
void team_receive(Team *team, Words *words, double seconds);

#endif
