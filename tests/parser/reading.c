#include "tests/parser/reading.h"

#include "logic/print.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct Request {
    KnowledgeBase *base;
    const char *text;
    size_t length;
    const PathGuard *guard;
} Request;

Outcome outcome_of(KnowledgeBase *base, void (*body)(void *), void *data) {
    static const char *const words[] = {"error", "warning", "note", "hint"};
    Context *context = base->context;
    diagnostics_clear(context);
    Outcome outcome = {base, .status = context_protect(context, body, data)};
    Writer writer = {.pool = test_pool()};
    VEC_EACH (diagnostic, &context->diagnostics.list) {
        outcome.errors += diagnostic->severity == SEVERITY_ERROR;
        outcome.warnings += diagnostic->severity == SEVERITY_WARNING;
        if (diagnostic->file)
            write_format(&writer, "%u:%u: ", diagnostic->line, diagnostic->column);
        write_format(&writer, "%s: %s\n", words[diagnostic->severity], diagnostic->message);
    }
    outcome.messages = writer_text(&writer);
    ck_assert_int_eq(outcome.status, outcome.errors ? STATUS_BAD_INPUT : STATUS_OK);
    return outcome;
}

static void load_bytes(void *data) {
    Request *request = data;
    parser_load_text(request->base, "input", request->text, request->length, NULL);
}

static void load_path(void *data) {
    Request *request = data;
    parser_load_file(request->base, request->text, request->guard);
}

Outcome read_bytes(const char *bytes, size_t length) {
    Request request = {base_new(pool_new(test_pool())), bytes, length, NULL};
    return outcome_of(request.base, load_bytes, &request);
}

Outcome read_text(const char *text) {
    return read_bytes(text, strlen(text));
}

Outcome read_path(const char *path, const PathGuard *guard) {
    Request request = {base_new(pool_new(test_pool())), path, 0, guard};
    return outcome_of(request.base, load_path, &request);
}

const char *contents(Outcome outcome) {
    ck_assert_msg(!outcome.errors, "%.1500s", outcome.messages);
    Writer writer = {.pool = test_pool()}, squeezed = {.pool = test_pool()};
    VEC_EACH (at, &outcome.base->blocks) {
        const Block *block = *at;
        if (block->kind == BLOCK_THEORY)
            write_theory(&writer, block->theory, false);
        else if (block->kind == BLOCK_STRUCTURE)
            write_structure(&writer, block->structure, NULL);
        else if (block->kind == BLOCK_TERM)
            write_named_term(&writer, block->term, false);
        else if (block->kind == BLOCK_QUERY)
            write_query(&writer, block->query, false);
    }
    for (const char *at = writer_text(&writer); *at; at++)
        if (!strchr(" \n", *at) || !strchr(" \n", at[1]))
            write_char(&squeezed, *at == '\n' ? ' ' : *at);
    return writer_text(&squeezed);
}

static void remove_path(void *path) {
    remove(path);
}

const char *write_temporary(const char *name, const char *bytes, size_t length) {
    const char *root = getenv("TMPDIR");
    char *folder = pool_format(test_pool(), "%s/justid reading %d", root ? root : "/tmp", (int)getpid());
    char *path = pool_format(test_pool(), "%s/%s", folder, name);
    pool_on_free(test_pool(), remove_path, folder);
    pool_on_free(test_pool(), remove_path, path);
    mkdir(folder, 0700);
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, length, file), length);
    fclose(file);
    return path;
}
