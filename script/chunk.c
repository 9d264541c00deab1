/* Loading the Lua of a specification, in which `::` is `.` and C's comments are comments too. Lines keep their numbers.
 */
#include "script/runtime.h"

#include <ctype.h>

#define NON_BREAKING_SPACE "\xC2\xA0"

typedef struct Scanner {
    const char *at, *end;
    Writer *writer;
} Scanner;

static bool sees(const Scanner *scanner, const char *text) {
    size_t length = strlen(text);
    return (size_t)(scanner->end - scanner->at) >= length && !memcmp(scanner->at, text, length);
}

static void copy(Scanner *scanner, size_t count) {
    for (; count && scanner->at < scanner->end; count--)
        write_char(scanner->writer, *scanner->at++);
}

/* The length of [==[ or ]==] at the scanner, or 0. */
static size_t long_bracket(const Scanner *scanner, char bracket) {
    if (scanner->at == scanner->end || *scanner->at != bracket)
        return 0;
    const char *at = scanner->at + 1;
    while (at < scanner->end && *at == '=')
        at++;
    return at < scanner->end && *at == bracket ? (size_t)(at - scanner->at) + 1 : 0;
}

static bool copy_long_string(Scanner *scanner) {
    size_t length = long_bracket(scanner, '[');
    copy(scanner, length);
    while (length && scanner->at < scanner->end && long_bracket(scanner, ']') != length)
        copy(scanner, 1);
    copy(scanner, length);
    return length > 0;
}

static void copy_string(Scanner *scanner) {
    char quote = *scanner->at;
    copy(scanner, 1);
    while (scanner->at < scanner->end && *scanner->at != quote && *scanner->at != '\n')
        copy(scanner, *scanner->at == '\\' ? 2 : 1);
    copy(scanner, 1);
}

static void skip_line(Scanner *scanner) {
    while (scanner->at < scanner->end && *scanner->at != '\n')
        scanner->at++;
}

static void skip_block_comment(Scanner *scanner) {
    for (scanner->at += 2; scanner->at < scanner->end && !sees(scanner, "*/"); scanner->at++)
        if (*scanner->at == '\n')
            write_char(scanner->writer, '\n');
    scanner->at += scanner->at < scanner->end ? 2 : 0;
    write_char(scanner->writer, ' ');
}

/* Lua's own names are ASCII, so any other name after `::` becomes a string key. */
static void translate_scope(Scanner *scanner) {
    scanner->at += 2;
    Scanner name = *scanner;
    bool is_ascii = true;
    for (; name.at < name.end && !sees(&name, NON_BREAKING_SPACE); name.at++) {
        unsigned char byte = (unsigned char)*name.at;
        if (byte < 0x80 && !isalnum(byte) && byte != '_')
            break;
        is_ascii &= byte < 0x80;
    }
    write_string(scanner->writer, is_ascii ? "." : "[\"");
    copy(scanner, (size_t)(name.at - scanner->at));
    write_string(scanner->writer, is_ascii ? "" : "\"]");
}

static void translate(Writer *writer, Span span) {
    const char *start = span.source->text + span.offset;
    for (Scanner scanner = {start, start + span.length, writer}; scanner.at < scanner.end;) {
        if (sees(&scanner, "--")) {
            copy(&scanner, 2);
            if (!copy_long_string(&scanner))
                skip_line(&scanner);
        } else if (sees(&scanner, "//")) {
            skip_line(&scanner);
        } else if (sees(&scanner, "/*")) {
            skip_block_comment(&scanner);
        } else if (sees(&scanner, "::")) {
            translate_scope(&scanner);
        } else if (sees(&scanner, NON_BREAKING_SPACE)) {
            write_char(writer, ' ');
            scanner.at += 2;
        } else if (*scanner.at == '"' || *scanner.at == '\'') {
            copy_string(&scanner);
        } else if (!copy_long_string(&scanner)) {
            copy(&scanner, 1);
        }
    }
}

static bool load(Call *call, const Source *source, Writer *code) {
    lua_State *lua = call->lua;
    const char *name = pool_format(call_pool(call), "@%s", source->name), *text = writer_text(code);
    push_secret(call->script, lua, SECRET_SOURCES);
    lua_pushlightuserdata(lua, (void *)source);
    set_raw_field(lua, -2, name);
    lua_pop(lua, 1);
    int failed = luaL_loadbuffer(lua, text, code->buffer.count, name);
    if (call->script->stop)
        context_fail(call->script->context, call->script->stop);
    return !failed;
}

bool load_chunk(Call *call, const Source *source, const char *before) {
    Writer code = {.pool = call_pool(call)};
    write_format(&code, " %s", before); /* the space keeps it from being taken for bytecode */
    translate(&code, (Span){source, 0, source->length});
    return load(call, source, &code);
}

bool load_procedure(Call *call, const Procedure *procedure) {
    Writer code = {.pool = call_pool(call)};
    write_repeated(&code, '\n', span_line(procedure->body) - 1);
    write_string(&code, "return function(");
    for (size_t at = 0; at < procedure->parameters.count; at++)
        write_format(&code, "%s%s", at ? "," : "", procedure->parameters.items[at]);
    write_string(&code, ") ");
    translate(&code, procedure->body);
    write_string(&code, "\nend");
    if (!load(call, procedure->body.source, &code))
        return false;
    script_call(call, 0, 1);
    if (!lua_isfunction(call->lua, -1))
        context_error(call->script->context, procedure->block->span, "procedure '%s' has an 'end' too many",
                      procedure->name);
    return true;
}
