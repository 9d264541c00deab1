/* `justid page`: the consultant that `make web` has built, with this knowledge base in it. web/common/problem.ts
 * describes the JSON. */
#include "cli/session.h"
#include "cli/view.h"
#include "core/open.h"
#include "core/replace.h"
#include "inference/objective.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define PROBLEM_TAG "<script type=\"application/json\" id=\"problem\">"

/* Beside a built program, beside the folder of a variant, or in an installation. */
static FILE *open_template(Pool *pool) {
    static const char *const places[] = {"web", "../web", "../share/justid"};
    char program[PATH_MAX];
    if (!realpath("/proc/self/exe", program))
        return NULL;
    *strrchr(program, '/') = '\0';
    FILE *file = NULL;
    for (size_t at = 0; !file && at < COUNT_OF(places); at++)
        file = open_in_pool(pool, pool_format(pool, "%s/%s/consultant.html", program, places[at]));
    return file;
}

static const char *read_template(Pool *pool) {
    Writer text = {.pool = pool};
    FILE *file = open_template(pool);
    char piece[BUFSIZ];
    for (size_t got; file && (got = fread(piece, 1, sizeof piece, file));)
        write_bytes(&text, piece, got);
    if (file && !ferror(file) && strstr(writer_text(&text), PROBLEM_TAG))
        return writer_text(&text);
    Context *context = pool_context(pool);
    report(context, SEVERITY_ERROR, NO_SPAN, "this justid was built without its web pages");
    report(context, SEVERITY_HINT, NO_SPAN,
           "run 'make web' in its sources, and then 'make install' if you had done so");
    context_fail(context, STATUS_BAD_INPUT);
}

static void refuse_procedures(Context *context, const Structure *structure) {
    VEC_EACH (symbol, &structure->vocabulary->symbols) {
        const Procedure *procedure =
            (*symbol)->kind == SYMBOL_CONSTRUCTOR ? NULL : structure_get(structure, *symbol)->procedure;
        if (procedure && !procedure->table)
            context_error(context, (*symbol)->span, "'%s' is given by a procedure, and a page runs no Lua",
                          (*symbol)->name);
    }
}

static void refuse_overwriting(Session *session, const char *path) {
    struct stat target, input;
    if (stat(path, &target))
        return;
    VEC_EACH (source, &session->base->sources)
        if (!stat((*source)->name, &input) && input.st_dev == target.st_dev && input.st_ino == target.st_ino)
            context_error(&session->context, NO_SPAN, "the page would overwrite '%s', which is an input", path);
}

static void json_words(Json *json, const char *key, const Words *words) {
    json_open_array(json, key);
    VEC_EACH (word, words)
        json_string(json, NULL, *word);
    json_close(json);
}

static void json_option(Json *json, const char *name, const char *value) {
    if (value && *value)
        json_string(json, name, value);
}

static const char *joined(Pool *pool, const Words *words) {
    Writer writer = {.pool = pool};
    VEC_EACH (word, words)
        write_format(&writer, "%s%s", word == words->items ? "" : ",", *word);
    return writer_text(&writer);
}

/* The files are decoded already, so --encoding has done its work. */
static void json_options(Json *json, Pool *pool, const Options *options) {
    TableDialect tables = options->data.dialect;
    json_open_object(json, "options");
    json_option(json, "theory", joined(pool, &options->theories));
    json_option(json, "structure", joined(pool, &options->structures));
    json_option(json, "output", options->output);
    json_option(json, "dialect", options->language);
    json_option(json, "header", tables.has_header ? "yes" : tables.has_no_header ? "no" : NULL);
    json_option(json, "separator", (char[]){tables.separator, '\0'});
    json_option(json, "decimal", !tables.decimal ? NULL : tables.decimal == '.' ? "point" : "comma");
    json_option(json, "dates",
                !tables.dates         ? NULL
                : tables.dates == 'd' ? "dmy"
                : tables.dates == 'm' ? "mdy"
                                      : "ymd");
    json_close(json);
}

static void json_files(Json *json, const Session *session) {
    json_open_array(json, "files");
    VEC_EACH (source, &session->base->sources) {
        json_open_object(json, NULL);
        json_string(json, "name", (*source)->name);
        json_bytes(json, "text", (*source)->text, (*source)->length);
        json_close(json);
    }
    json_close(json);
    json_open_array(json, "inputs");
    VEC_EACH (path, &session->options.files)
        json_string(json, NULL, strcmp(*path, "-") != 0 ? *path : "<stdin>");
    json_close(json);
}

/* No '<' is left, so that no text can end the script element or open a comment in it. */
static void write_problem(Writer *page, const Session *session, const View *view) {
    const Options *options = &session->options;
    Writer plain = {.pool = session->work};
    Json *json = json_new(session->work, &plain);
    json_open_object(json, NULL);
    json_files(json, session);
    json_words(json, "tables", &options->data.tables);
    json_words(json, "settings", &options->data.settings);
    json_words(json, "terms", &options->terms);
    json_options(json, session->work, options);
    json_option(json, "title", options->title);
    json_open_array(json, "shown");
    VEC_EACH (symbol, &view->symbols)
        json_string(json, NULL, (*symbol)->name);
    json_close_to(json, 0);
    for (const char *at = writer_text(&plain); *at; at++)
        *at == '<' ? write_string(page, "\\u003c") : write_char(page, *at);
}

void run_page(Session *session) {
    const Options *options = &session->options;
    Context *context = &session->context;
    if (!options->page_path)
        context_error(context, NO_SPAN, "page needs a file to write, as in -o page.html");
    Problem problem = chosen_problem(session);
    refuse_procedures(context, problem.structure);
    refuse_overwriting(session, options->page_path);
    VEC_EACH (term, &options->terms)
        choose_objective(session->work, &problem, term, 1);
    View view = choose_view(session->work, options, problem.output ? problem.output : problem.structure->vocabulary);
    const char *template = read_template(session->work);
    const char *rest = strstr(template, PROBLEM_TAG) + strlen(PROBLEM_TAG);
    Writer page = {.pool = session->work};
    write_bytes(&page, template, (size_t)(rest - template));
    write_problem(&page, session, &view);
    write_string(&page, rest);
    int error =
        replace_file(session->work, options->page_path, &(struct iovec){page.buffer.items, page.buffer.count}, 1);
    if (error)
        context_error(context, NO_SPAN, "cannot write '%s': %s", options->page_path, strerror(error));
}
