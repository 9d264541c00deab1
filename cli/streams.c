/* Standard output and standard error. */
#include "cli/machine.h"
#include "cli/session.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <unistd.h>

/* A Writer flushes at 64 KiB, so with this much room it never allocates for a piece of at most PIECE_SIZE. */
enum { PIECE_SIZE = 16 * 1024, OUTPUT_ROOM = 96 * 1024, PATIENCE_MILLISECONDS = 2000 };

/* Gives 0 or errno. After an interrupt, a reader that takes nothing must not keep us alive, so no call may block. */
static int write_all(const Session *session, int descriptor, const char *bytes, size_t length) {
    for (bool is_full = false; length;) {
        bool is_interrupted = atomic_load(&session->context.limits->interrupted);
        struct pollfd room = {.fd = descriptor, .events = POLLOUT};
        if ((is_interrupted || is_full) && !poll(&room, 1, PATIENCE_MILLISECONDS) && is_interrupted)
            return EINTR;
        ssize_t written = write(descriptor, bytes, is_interrupted && length > PIPE_BUF ? PIPE_BUF : length);
        if (written < 0 && errno != EINTR && errno != EAGAIN)
            return errno;
        is_full = written < 0 && errno == EAGAIN;
        bytes += written > 0 ? written : 0;
        length -= written > 0 ? (size_t)written : 0;
    }
    return 0;
}

static void to_output(void *data, const char *bytes, size_t length) {
    Session *session = data;
    if (session->write_error)
        return;
    erase_progress(session);
    session->write_error = write_all(session, STDOUT_FILENO, bytes, length);
    if (session->write_error)
        context_fail(&session->context, STATUS_OUTPUT_FAILED);
}

static void to_errors(void *data, const char *bytes, size_t length) {
    erase_progress(data);
    write_all(data, STDERR_FILENO, bytes, length);
}

void open_writers(Session *session) {
    Pool *pool = session->context.pool;
    session->output = (Writer){.pool = pool, .sink = to_output, .sink_data = session};
    session->errors = (Writer){.pool = pool, .sink = to_errors, .sink_data = session};
    session->captured = (Writer){.pool = pool};
    session->colour = wants_colour(STDERR_FILENO);
    vec_reserve(pool, &session->output.buffer, OUTPUT_ROOM);
    vec_reserve(pool, &session->errors.buffer, PIECE_SIZE);
}

void print_draft(Session *session, const char *key, const Writer *draft) {
    if (session->json) {
        json_insert(session->json, key, draft);
    } else if (draft->buffer.count <= PIECE_SIZE) {
        write_bytes(&session->output, draft->buffer.items, draft->buffer.count);
    } else {
        writer_flush(&session->output);
        to_output(session, draft->buffer.items, draft->buffer.count);
    }
}

Writer *remarks_of(Session *session) {
    return session->options.format == FORMAT_TEXT ? &session->output : &session->errors;
}

void print_diagnostics(Session *session) {
    const Diagnostics *diagnostics = &session->context.diagnostics;
    bool is_hidden = false;
    for (; session->diagnostics_printed < diagnostics->list.count; session->diagnostics_printed++) {
        const Diagnostic *diagnostic = &diagnostics->list.items[session->diagnostics_printed];
        if (diagnostic->severity <= SEVERITY_WARNING)
            is_hidden = diagnostic->severity == SEVERITY_WARNING && session->options.no_warnings;
        if (is_hidden)
            continue;
        if (!diagnostic->file && diagnostic->severity <= SEVERITY_WARNING)
            write_string(&session->errors, "justid: ");
        write_diagnostic(&session->errors, diagnostic, session->colour);
    }
    writer_flush(&session->errors);
}
