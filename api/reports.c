/* What calls leave behind: messages and statistics. */
#include "api/handles.h"

typedef struct Rewording {
    const char *flag, *alone, *before_value;
} Rewording;

#define OPTION(name)                                                                                                   \
    { "--" name, "the option '" name "'", "the option '" name "' as" }
#define ARGUMENT(name)                                                                                                 \
    { "--" name, "the argument '" name "'", "the argument '" name "' as" }

/* Advice that is written for the program names flags. This is what the library has in their place. */
static const Rewording rewordings[] = {OPTION("theory"),
                                       OPTION("structure"),
                                       OPTION("header"),
                                       OPTION("separator"),
                                       OPTION("decimal"),
                                       OPTION("dates"),
                                       OPTION("encoding"),
                                       OPTION("dialect"),
                                       ARGUMENT("term"),
                                       ARGUMENT("query"),
                                       {"--data", "the table", "the table"},
                                       {"--set", "a setting", "the setting"}};

/* Of the flag that the text starts with, or NULL. */
static const Rewording *rewording_of(const char *text) {
    for (size_t at = 0; *text == '-' && at < COUNT_OF(rewordings); at++) {
        size_t length = strlen(rewordings[at].flag);
        if (!strncmp(text, rewordings[at].flag, length) && strchr(" ,:;", text[length]))
            return &rewordings[at];
    }
    return NULL;
}

static const char *without_flags(Pool *pool, const char *message) {
    Writer writer = {.pool = pool};
    for (const char *at = message; *at;) {
        const Rewording *rewording = at == message || at[-1] == ' ' ? rewording_of(at) : NULL;
        if (!rewording) {
            write_char(&writer, *at++);
            continue;
        }
        bool is_subject = at == message;
        at += strlen(rewording->flag);
        write_string(&writer, *at == ' ' && !is_subject ? rewording->before_value : rewording->alone);
    }
    return writer_text(&writer);
}

const char *api_file_name(const char *name) {
    return name && rewording_of(name) ? name + strlen("--") : name;
}

static void render_message(void *data) {
    justid_base *base = data;
    Writer writer = {.pool = base->last};
    VEC_EACH (diagnostic, &base->context.diagnostics.list) {
        Diagnostic reworded = *diagnostic;
        reworded.message = without_flags(base->last, diagnostic->message);
        reworded.file = api_file_name(diagnostic->file);
        write_diagnostic(&writer, &reworded, false);
    }
    base->message = writer_text(&writer);
}

const char *justid_message(justid_base *base) {
    if (!base || !base->context.diagnostics.list.count)
        return "";
    if (!base->message)
        context_protect(&base->context, render_message, base);
    return base->message ? base->message : base->context.diagnostics.list.items[0].message;
}

static void list_diagnostics(void *data) {
    static const char *const severities[] = {
        [SEVERITY_ERROR] = "error", [SEVERITY_WARNING] = "warning", [SEVERITY_NOTE] = "note", [SEVERITY_HINT] = "hint"};
    Call *call = data;
    call->pool = pool_new(call->base->context.pool);
    justid_rows *rows = rows_named(call->pool, "severity file line column end_line end_column message");
    VEC_EACH (diagnostic, &call->base->context.diagnostics.list) {
        const uint32_t place[] = {diagnostic->line, diagnostic->column, diagnostic->end_line, diagnostic->end_column};
        rows_put_text(rows, severities[diagnostic->severity]);
        rows_put_text(rows, api_file_name(diagnostic->file));
        for (size_t at = 0; at < COUNT_OF(place); at++)
            diagnostic->file ? rows_put_integer(rows, place[at]) : rows_put_text(rows, NULL);
        rows_put_text(rows, without_flags(call->pool, diagnostic->message));
    }
    call->handle = rows;
}

/* This is no call of its own, so the limits of the last one must not stop it. */
justid_status justid_diagnostics(justid_base *base, justid_rows **rows) {
    *rows = NULL;
    if (!base)
        return JUSTID_BAD_INPUT;
    Call call = {.base = base};
    size_t memory_limit = base->limits.memory_limit;
    base->limits.memory_limit = 0;
    base->context.polls_left = INT32_MAX;
    Status status = context_protect(&base->context, list_diagnostics, &call);
    base->context.polls_left = 0;
    base->limits.memory_limit = memory_limit;
    if (status != STATUS_OK)
        pool_free(call.pool);
    *rows = call.handle;
    return status == STATUS_OK ? JUSTID_OK : JUSTID_OUT_OF_MEMORY;
}

static void list_statistics(Call *call) {
    const Statistics *statistics = &call->base->statistics;
    const struct {
        const char *name;
        uint64_t value;
    } counts[] = {{"atoms", statistics->atoms},          {"cells", statistics->cells},
                  {"clauses", statistics->clauses},      {"literals", statistics->literals},
                  {"decisions", statistics->decisions},  {"unchecked_decisions", statistics->unchecked_decisions},
                  {"conflicts", statistics->conflicts},  {"propagations", statistics->propagations},
                  {"restarts", statistics->restarts},    {"components", statistics->components},
                  {"cache_hits", statistics->cache_hits}};
    justid_rows *rows = call->handle = rows_named(call->pool, "name value");
    for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
        rows_put_text(rows, phase_name(phase));
        rows_put_real(rows, statistics->seconds[phase]);
    }
    for (size_t at = 0; at < COUNT_OF(counts); at++) {
        rows_put_text(rows, counts[at].name);
        rows_put_integer(rows, (int64_t)counts[at].value);
    }
}

justid_status justid_statistics(justid_base *base, justid_rows **rows) {
    return api_rows_call((Call){.base = base}, list_statistics, rows);
}
