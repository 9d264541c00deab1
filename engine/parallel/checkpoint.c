#include "engine/parallel/checkpoint.h"

#include "core/context.h"
#include "core/hash.h"
#include "core/open.h"
#include "core/replace.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

typedef struct Header {
    char magic[12];
    uint32_t version;
    uint64_t job[2];
    uint64_t length;   /* of the record, in words */
    uint64_t checksum; /* of the header with 0 here, and of the record */
} Header;

static const char magic[12] = "justid ckpt\n";

Checkpoint checkpoint_of(Pool *pool, const char *path, const Job *job, uint64_t question) {
    Words words = {.pool = pool};
    put_question(&words, job);
    size_t bytes = words.count * sizeof *words.items;
    Checkpoint checkpoint = {
        path, {hash_bytes(1, words.items, bytes), hash_bytes(~(uint64_t)bytes, words.items, bytes)}, question};
    vec_release(pool, &words);
    return checkpoint;
}

static uint64_t checksum_of(Header header, const Words *record) {
    header.checksum = 0;
    return hash_bytes(hash_bytes(0, &header, sizeof header), record->items, record->count * sizeof *record->items);
}

static _Noreturn void refuse(const Checkpoint *checkpoint, Context *context, const char *reason) {
    report(context, SEVERITY_ERROR, (Span){0}, "cannot resume from '%s': %s", checkpoint->path, reason);
    report(context, SEVERITY_HINT, (Span){0}, "to start afresh, name another file, or remove this one");
    context_fail(context, STATUS_BAD_INPUT);
}

static Header read_record(const Checkpoint *checkpoint, FILE *file, uint64_t size, Words *record) {
    Context *context = pool_context(record->pool);
    Header header = {0};
    size_t got = fread(&header, 1, sizeof header, file);
    if (memcmp(header.magic, magic, got < sizeof magic ? got : sizeof magic) != 0)
        refuse(checkpoint, context, "it is not a checkpoint");
    if (got == sizeof header && (!header.version || header.version > CHECKPOINT_VERSION))
        refuse(checkpoint, context,
               pool_format(record->pool, "it has format version %u, and this justid reads up to version %d",
                           header.version, CHECKPOINT_VERSION));
    if (got < sizeof header || header.length > size || sizeof header + header.length * sizeof(uint32_t) != size)
        refuse(checkpoint, context, "it is damaged: it is not as long as it should be");
    vec_resize(record->pool, record, header.length);
    if (fread(record->items, sizeof(uint32_t), record->count, file) != record->count ||
        checksum_of(header, record) != header.checksum)
        refuse(checkpoint, context, "it is damaged: its checksum does not match");
    return header;
}

/* Version 1 has only the progress. Version 2 has the question and the legend before it. */
static Recorded unpack(const Checkpoint *checkpoint, Header header, Reader record) {
    Recorded recorded = {header.version, .has_same_job = !memcmp(header.job, checkpoint->job, sizeof header.job)};
    if (header.version > 1) {
        uint64_t question = (uint64_t)take_long(&record);
        if (!recorded.has_same_job && (!question || question != checkpoint->question))
            refuse(checkpoint, record.context, "it was written for other input, or for another command");
        recorded.legend = take_list(&record);
    }
    recorded.progress = record;
    return recorded;
}

Recorded checkpoint_read(const Checkpoint *checkpoint, Pool *pool) {
    Context *context = pool_context(pool);
    struct stat facts;
    if (stat(checkpoint->path, &facts)) {
        if (errno == ENOENT)
            return (Recorded){0};
        refuse(checkpoint, context, strerror(errno));
    }
    if (!S_ISREG(facts.st_mode))
        refuse(checkpoint, context, "it is not an ordinary file");
    if (!facts.st_size)
        return (Recorded){0};
    Pool *scratch = pool_new(pool);
    FILE *file = open_in_pool(scratch, checkpoint->path);
    if (!file)
        refuse(checkpoint, context, strerror(errno));
    Words record = {.pool = pool};
    Header header = read_record(checkpoint, file, (uint64_t)facts.st_size, &record);
    pool_free(scratch);
    return unpack(checkpoint, header, read_words(&record));
}

static _Noreturn void fail_to_write(const Checkpoint *checkpoint, Pool *pool, int error) {
    context_error(pool_context(pool), (Span){0}, "cannot write the checkpoint '%s': %s", checkpoint->path,
                  strerror(error));
}

void checkpoint_write(const Checkpoint *checkpoint, const Words *legend, const Words *progress) {
    Words record = {.pool = pool_new(progress->pool)};
    put_long(&record, (int64_t)checkpoint->question);
    put_list(&record, legend->items, legend->count);
    vec_append(record.pool, &record, progress->items, progress->count);
    Header header = {.version = CHECKPOINT_VERSION, .length = record.count};
    memcpy(header.magic, magic, sizeof magic);
    memcpy(header.job, checkpoint->job, sizeof header.job);
    header.checksum = checksum_of(header, &record);
    struct iovec parts[] = {{&header, sizeof header}, {record.items, record.count * sizeof *record.items}};
    int error = replace_file(record.pool, checkpoint->path, parts, COUNT_OF(parts));
    if (error)
        fail_to_write(checkpoint, record.pool, error);
    pool_free(record.pool);
}

const char *checkpoint_set_aside(const Checkpoint *checkpoint, Pool *pool) {
    const char *copy;
    int error = copy_file_aside(pool, checkpoint->path, &copy);
    if (error)
        fail_to_write(checkpoint, pool, error);
    return copy;
}
