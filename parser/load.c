/* Reading files and texts, and the files that they include. */
#include "lexer/decode.h"
#include "lexer/file.h"
#include "parser/blocks.h"
#include "parser/fodot/fodot.h"
#include "parser/grammar.h"
#include "parser/parser.h"

typedef struct Load {
    Reader reader;
    const char *name;
    const char *bytes; /* NULL for a file */
    size_t length;
    const Source *source; /* of a file that has been read already */
} Load;

static bool is_read_before(const KnowledgeBase *base, const char *real_path) {
    VEC_EACH (file, &base->files)
        if (!strcmp(*file, real_path))
            return true;
    return false;
}

static bool is_in_folder_of(const char *file, const char *real_path) {
    return file && !strncmp(file, real_path, (size_t)(strrchr(file, '/') + 1 - file));
}

/* In or below the folder of the first file, or of the one that includes it. */
static bool is_near_inputs(Reader *reader, const char *real_path) {
    const KnowledgeBase *base = reader->base;
    return (base->files.count && is_in_folder_of(base->files.items[0], real_path)) ||
           is_in_folder_of(file_real_path(reader->pool, reader->lexer->source->name), real_path);
}

static bool starts_as_specification(Reader *reader, const Source *source) {
    Lexer lexer = lexer_open(reader->pool, source);
    Token first = lexer_next(&lexer);
    while (first.kind == ';' || first.kind == '.')
        first = lexer_next(&lexer);
    return first.kind == TOKEN_END || (first.kind == TOKEN_NAME && block_keyword(first.span));
}

/* Messages quote the lines that they are about, so a stranger's file could have them show any file of the user's. */
static void check_far_file(Reader *reader, const Source *source, Span place) {
    if (filter_place(reader->filter) != PLACE_NAMESPACE)
        refuse(reader, place, "move it there, or make it a whole block",
               "'%s' is included within a block, so it must lie in the folders of the inputs", source->name);
    if (!starts_as_specification(reader, source))
        refuse(reader, place, "run 'justid check' on that file to see what is wrong with it",
               "'%s' does not start with a block, such as a vocabulary", source->name);
}

/* In a comment, a wrong guess does no harm. */
static void warn_of_code_page(Reader *reader, const Source *source) {
    Lexer lexer = lexer_open(reader->scratch, source);
    for (Token token; (token = lexer_next(&lexer)).kind != TOKEN_END;) {
        context_poll(reader->context);
        if ((token.kind == TOKEN_NAME || token.kind == TOKEN_STRING) &&
            warn_of_guessed_text(reader, token.span, span_text(token.span), token.span.length))
            return;
    }
}

static void read_file(Reader *reader, const char *path, const Source *source, Span place) {
    KnowledgeBase *base = reader->base;
    bool is_input = !strcmp(path, "-");
    bool is_part = reader->filter && filter_place(reader->filter) != PLACE_NAMESPACE;
    const char *real_path = is_input ? NULL : file_real_path(reader->pool, path);
    if (real_path && !is_part && is_read_before(base, real_path))
        return;
    const PathGuard *guard = reader->guard;
    const char *refusal = guard ? guard->refuse(guard->data, real_path ? real_path : path) : NULL;
    if (refusal)
        refuse(reader, place, NULL, "cannot read '%s': %s", path, refusal);
    if (!source)
        source = file_read(base->pool, path, base->code_page, place);
    if (reader->filter && !is_input && !(real_path && is_near_inputs(reader, real_path)))
        check_far_file(reader, source, place);
    if (real_path && !is_part)
        vec_push(base->pool, &base->files, pool_string(base->pool, real_path));
    vec_push(base->pool, &base->sources, source);
    if (source->is_guessed)
        warn_of_code_page(reader, source);
    if (!is_part && is_fodot_source(reader, source))
        fodot_read_file(reader, source);
    else
        reader_parse_included(reader, source);
}

/* Without the file, most of what follows would be an error too, so a failure here ends the reading. */
static void include(Reader *reader, const char *path, Span place) {
    if (reader->include_depth++ == MAX_INCLUDE_DEPTH)
        refuse(reader, place, NULL, "includes nest more than %d deep, which is the limit", MAX_INCLUDE_DEPTH);
    read_file(reader, path, NULL, place);
    reader->include_depth--;
}

void include_file(Reader *reader, Span string) {
    const char *path = pool_substring(reader->pool, span_text(string) + 1, string.length - 2);
    include(reader, file_included(reader->pool, string.source->name, path), string);
}

void include_input(Reader *reader, Span name) {
    if (!span_is(name, "stdin"))
        refuse(reader, name, "put the file's name in double quotes", "expected a string, <library> or 'stdin'");
    include(reader, "-", name);
}

static void run_load(void *data) {
    Load *load = data;
    Pool *pool = load->reader.base->pool;
    if (!load->bytes) {
        read_file(&load->reader, load->name, load->source, NO_SPAN);
        return;
    }
    Bytes bytes = {0};
    vec_reserve(pool, &bytes, load->length + 2);
    vec_append(pool, &bytes, load->bytes, load->length);
    const Source *source = decode_source(pool, load->name, bytes, load->reader.base->code_page);
    if (is_fodot_source(&load->reader, source))
        fodot_read_file(&load->reader, source);
    else
        reader_parse(&load->reader, source, T_START_FILE);
}

static void load_into(KnowledgeBase *base, Load *load, const PathGuard *guard) {
    reader_init(&load->reader, base);
    load->reader.guard = guard;
    reader_run(&load->reader, run_load, load);
}

void parser_load_file(KnowledgeBase *base, const char *path, const PathGuard *guard) {
    load_into(base, &(Load){.name = path}, guard);
}

void parser_load_source(KnowledgeBase *base, const char *path, const Source *source) {
    load_into(base, &(Load){.name = path, .source = source}, NULL);
}

void parser_load_text(KnowledgeBase *base, const char *name, const char *bytes, size_t length, const PathGuard *guard) {
    load_into(base, &(Load){.name = name, .bytes = bytes ? bytes : "", .length = length}, guard);
}
