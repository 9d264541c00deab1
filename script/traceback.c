/* Calling Lua, and turning its errors into diagnostics that point into the user's files. */
#include "script/runtime.h"

#include <stdlib.h>

enum { MOST_FRAMES = 12, MOST_LEVELS = 1000 };

/* A traceback is a list: the message, then for each Lua frame its chunk name, line and function name.
 * A line that calls itself is listed once. */
int record_traceback(lua_State *lua) {
    if (script_of(lua)->stop)
        return 1;
    lua_settop(lua, 1);
    if (!lua_isstring(lua, 1) && !(luaL_callmeta(lua, 1, "__tostring") && lua_isstring(lua, -1)))
        lua_pushfstring(lua, "the script raised a %s as its error", luaL_typename(lua, 1));
    lua_newtable(lua);
    lua_insert(lua, -2);
    append_value(lua, -2);
    lua_Debug frame, last = {.source = ""};
    for (int level = 1, frames = 0; level < MOST_LEVELS && frames < MOST_FRAMES && lua_getstack(lua, level, &frame);
         level++) {
        if (!lua_getinfo(lua, "Sln", &frame) || frame.currentline <= 0 ||
            (frame.source == last.source && frame.currentline == last.currentline))
            continue;
        last = frame;
        frames++;
        lua_pushstring(lua, *frame.source == '@' ? frame.source : frame.short_src);
        append_value(lua, -2);
        lua_pushinteger(lua, frame.currentline);
        append_value(lua, -2);
        lua_pushstring(lua, frame.name ? frame.name : "");
        append_value(lua, -2);
    }
    return 1;
}

static Span span_of_line(Call *call, const char *chunk_name, long line) {
    push_secret(call->script, call->lua, SECRET_SOURCES);
    raw_field(call->lua, -1, chunk_name);
    const Source *source = lua_touserdata(call->lua, -1);
    lua_pop(call->lua, 2);
    if (!source || line < 1 || !source->line_count)
        return NO_SPAN;
    uint32_t offset = source->line_starts[(line < source->line_count ? line : source->line_count) - 1];
    while (offset < source->length && (source->text[offset] == ' ' || source->text[offset] == '\t'))
        offset++;
    return (Span){source, offset, 0};
}

Span caller_span(Call *call) {
    lua_Debug frame;
    bool is_known = lua_getstack(call->lua, 1, &frame) && lua_getinfo(call->lua, "Sl", &frame);
    return is_known ? span_of_line(call, frame.source, frame.currentline) : NO_SPAN;
}

/* What follows `name:line: ` if the message starts so, where Lua may have cut the start of the name; else NULL. */
static const char *after_place(const char *message, const char *chunk_name, long *line) {
    const char *name = chunk_name + 1;
    size_t length = strlen(name);
    bool is_cut = length > LUA_IDSIZE / 2 && !strncmp(message, "...", 3);
    message += is_cut ? 3 : 0;
    for (size_t cut = 0; cut < (is_cut ? length : 1); cut++) {
        if (strncmp(message, name + cut, length - cut) != 0 || message[length - cut] != ':')
            continue;
        char *end;
        *line = strtol(message + length - cut + 1, &end, 10);
        if (end[0] == ':' && end[1] == ' ')
            return end + 2;
    }
    return NULL;
}

static bool report_in_chunk(Call *call, const char *message, const char *chunk_name) {
    long line = 0;
    const char *rest = after_place(message, chunk_name, &line);
    Span span = rest ? span_of_line(call, chunk_name, line) : NO_SPAN;
    if (span.source)
        report(call->script->context, SEVERITY_ERROR, span, "%s", rest);
    return span.source != NULL;
}

void report_lua_message(Call *call, const char *message, const char *chunk_name) {
    if (!report_in_chunk(call, message, chunk_name))
        report(call->script->context, SEVERITY_ERROR, NO_SPAN, "%s", message);
}

/* The traceback on top of the stack keeps the string alive. */
static const char *string_at(lua_State *lua, int position) {
    lua_rawgeti(lua, -1, position);
    const char *string = lua_tostring(lua, -1);
    lua_pop(lua, 1);
    return string;
}

static long line_at(lua_State *lua, int position) {
    lua_rawgeti(lua, -1, position);
    long line = (long)lua_tointeger(lua, -1);
    lua_pop(lua, 1);
    return line;
}

/* Lua has no name for a function that C called. */
static const char *procedure_at(const KnowledgeBase *base, Span span) {
    VEC_EACH (block, &base->blocks) {
        Span body = (*block)->kind == BLOCK_PROCEDURE ? (*block)->procedure->body : NO_SPAN;
        if (body.source && body.source == span.source && span_line(body) <= span_line(span) &&
            span.offset <= body.offset + body.length)
            return (*block)->name;
    }
    return "";
}

static void report_frame(Call *call, int position) {
    const char *chunk_name = string_at(call->lua, position), *name = string_at(call->lua, position + 2);
    long line = line_at(call->lua, position + 1);
    Span span = span_of_line(call, chunk_name, line);
    Writer note = {.pool = call_pool(call)};
    if (!span.source)
        write_format(&note, "%s:%ld: ", chunk_name + (*chunk_name == '@'), line);
    if (!*name)
        name = procedure_at(call->script->base, span);
    write_format(&note, "%s ", position == 2 ? "raised" : "called");
    write_format(&note, *name ? "in '%s'" : "here%s", name);
    report(call->script->context, SEVERITY_NOTE, span, "%s", writer_text(&note));
}

static void report_traceback(Call *call) {
    lua_State *lua = call->lua;
    if (!lua_istable(lua, -1))
        call_error(call, "%s", lua_isstring(lua, -1) ? lua_tostring(lua, -1) : "error in error handling");
    lua_rawgeti(lua, -1, 1);
    const char *message = pool_string(call_pool(call), lua_tostring(lua, -1));
    lua_pop(lua, 1);
    int length = (int)lua_objlen(lua, -1);
    bool is_reported = false;
    for (int position = 2; position < length && !is_reported; position += 3)
        is_reported = report_in_chunk(call, message, string_at(lua, position));
    if (!is_reported)
        report(call->script->context, SEVERITY_ERROR,
               length > 1 ? span_of_line(call, string_at(lua, 2), line_at(lua, 3)) : NO_SPAN, "%s", message);
    for (int position = 2; position < length; position += 3)
        report_frame(call, position);
}

void script_call(Call *call, int arguments, int results) {
    Script *script = call->script;
    jmp_buf *handler = script->context->handler;
    int base = lua_gettop(call->lua) - arguments;
    push_secret(script, call->lua, SECRET_HANDLER);
    lua_insert(call->lua, base);
    set_unheeded(script, true);
    int failed = lua_pcall(call->lua, arguments, results, base);
    set_unheeded(script, false);
    script->context->handler = handler; /* Lua's want of memory may have jumped out of a built-in */
    lua_remove(call->lua, base);
    if (script->stop)
        context_fail(script->context, script->stop);
    if (failed) {
        report_traceback(call);
        context_fail(script->context, STATUS_BAD_INPUT);
    }
}
