/* print, and the three standard files, on the writers and the input that the script was given. */
#include "script/object.h"

#include <ctype.h>
#include <stdlib.h>

enum { STREAM_INPUT, STREAM_OUTPUT, STREAM_ERRORS };

void note_output(Script *script) {
    static const double pause = 0.02;
    if (!script->options.output->buffer.count || clock_seconds() - script->flushed_at < pause)
        return;
    writer_flush(script->options.output);
    script->flushed_at = clock_seconds();
}

static bool fetch_line(Script *script) {
    const ScriptOptions *options = &script->options;
    writer_flush(options->output);
    const char *line = options->read_line ? options->read_line(options->read_data) : NULL;
    context_check(script->context);
    if (!line)
        return false;
    if (script->read_at == script->unread.count)
        script->read_at = script->unread.count = 0;
    vec_append(script->work, &script->unread, line, strlen(line));
    vec_push(script->work, &script->unread, '\n');
    return true;
}

/* Whatever is unread ends in a line end. */
static bool has_input(Script *script) {
    return script->read_at < script->unread.count || fetch_line(script);
}

static void push_unread(Call *call, size_t length) {
    Script *script = call->script;
    lua_pushlstring(call->lua, length ? script->unread.items + script->read_at : "", length);
    script->read_at += length;
}

bool push_input_line(Call *call) {
    Script *script = call->script;
    if (!has_input(script))
        return false;
    size_t length = 0;
    while (script->unread.items[script->read_at + length] != '\n')
        length++;
    push_unread(call, length);
    script->read_at++;
    return true;
}

static bool push_input_number(Call *call) {
    Script *script = call->script;
    while (has_input(script) && isspace((unsigned char)script->unread.items[script->read_at]))
        script->read_at++;
    if (script->read_at == script->unread.count)
        return false;
    char *start = script->unread.items + script->read_at, *end;
    lua_pushnumber(call->lua, strtod(start, &end));
    script->read_at += (size_t)(end - start);
    lua_pop(call->lua, end == start);
    return end != start;
}

static bool push_input_bytes(Call *call, size_t wanted) {
    Script *script = call->script;
    bool has_more = has_input(script);
    while (has_more && script->unread.count - script->read_at < wanted)
        has_more = fetch_line(script);
    size_t length = script->unread.count - script->read_at;
    if (length || wanted == SIZE_MAX)
        push_unread(call, length < wanted ? length : wanted);
    return length || wanted == SIZE_MAX;
}

static bool push_input(Call *call, int index) {
    if (lua_type(call->lua, index) == LUA_TNUMBER && integer_argument(call, index) >= 0)
        return push_input_bytes(call, (size_t)integer_argument(call, index));
    const char *format = string_argument(call, index);
    if (!strncmp(format, "*l", 2))
        return push_input_line(call);
    if (!strncmp(format, "*n", 2))
        return push_input_number(call);
    if (!strncmp(format, "*a", 2))
        return push_input_bytes(call, SIZE_MAX);
    argument_error(call, index, "\"*l\", \"*n\", \"*a\" or a number of bytes");
}

static int stream_argument(Call *call, bool reads) {
    int stream = object_argument(call, 1, KIND_STREAM)->stream;
    if (reads != (stream == STREAM_INPUT))
        call_error(call, "this file is only for %s", reads ? "writing" : "reading");
    return stream;
}

static int read_stream(Call *call) {
    stream_argument(call, true);
    if (lua_gettop(call->lua) == 1)
        lua_pushliteral(call->lua, "*l");
    int formats = lua_gettop(call->lua);
    if (!lua_checkstack(call->lua, formats + LUA_MINSTACK))
        call_error(call, "too many formats");
    for (int index = 2; index <= formats; index++) {
        if (!push_input(call, index)) {
            lua_pushnil(call->lua);
            break;
        }
    }
    return lua_gettop(call->lua) - formats;
}

static int next_line(Call *call) {
    return push_input_line(call);
}

static int lines_of_stream(Call *call) {
    static const Native step = {.name = "lines", .run = next_line};
    stream_argument(call, true);
    push_native(call->lua, &step, 0);
    return 1;
}

static int flush_stream(Call *call) {
    writer_flush(call->script->options.output);
    lua_pushboolean(call->lua, true);
    return 1;
}

static int write_stream(Call *call) {
    const ScriptOptions *options = &call->script->options;
    Writer *writer = stream_argument(call, false) == STREAM_OUTPUT ? options->output : options->errors;
    if (writer == options->errors)
        writer_flush(options->output);
    for (int index = 2; index <= lua_gettop(call->lua); index++) {
        if (!lua_isstring(call->lua, index) && lua_type(call->lua, index) != LUA_TUSERDATA)
            call_error(call, "expected a string or a number, got %s", type_name_at(call, index));
        write_lua_value(call, writer, index);
    }
    if (writer == options->errors)
        writer_flush(writer);
    lua_pushboolean(call->lua, true);
    return 1;
}

static int index_stream(Call *call) {
    static const Native methods[] = {
        {.name = "read", .run = read_stream},     {.name = "lines", .run = lines_of_stream},
        {.name = "write", .run = write_stream},   {.name = "flush", .run = flush_stream},
        {.name = "setvbuf", .run = flush_stream}, {.name = "close", .run = flush_stream}};
    for (size_t at = 0; at < COUNT_OF(methods); at++) {
        if (!strcmp(methods[at].name, string_argument(call, 2))) {
            push_native(call->lua, &methods[at], 0);
            return 1;
        }
    }
    return 0;
}

static int stream_text(Call *call) {
    lua_pushliteral(call->lua, "file (standard)");
    return 1;
}

const Native stream_methods[] = {
    {.name = "__index", .run = index_stream}, {.name = "__tostring", .run = stream_text}, {0}};

/* The functions below are plain Lua functions: they only pass a call on, to a method of a default file. */

static int call_default_file(lua_State *lua) {
    const char *method = lua_tostring(lua, lua_upvalueindex(1));
    if (!lua_gettop(lua) || strcmp(method, "close") != 0) {
        push_secret(script_of(lua), lua, !strcmp(method, "read") ? SECRET_INPUT : SECRET_OUTPUT);
        lua_insert(lua, 1);
    }
    lua_getfield(lua, 1, method);
    lua_insert(lua, 1);
    lua_call(lua, lua_gettop(lua) - 1, LUA_MULTRET);
    return lua_gettop(lua);
}

static int choose_default_file(lua_State *lua) {
    Secret secret = (Secret)lua_tointeger(lua, lua_upvalueindex(1));
    if (lua_isstring(lua, 1)) {
        lua_getfield(lua, lua_upvalueindex(2), "open");
        lua_pushvalue(lua, 1);
        lua_pushstring(lua, secret == SECRET_INPUT ? "r" : "w");
        lua_call(lua, 2, 2);
        luaL_argcheck(lua, !lua_isnil(lua, -2), 1, lua_tostring(lua, -1));
        lua_pop(lua, 1);
        lua_replace(lua, 1);
    }
    if (!lua_isnoneornil(lua, 1)) {
        luaL_checktype(lua, 1, LUA_TUSERDATA);
        lua_settop(lua, 1);
        set_secret(script_of(lua), lua, secret);
    }
    push_secret(script_of(lua), lua, secret);
    return 1;
}

static int print(Call *call) {
    Writer *output = call->script->options.output;
    for (int index = 1; index <= lua_gettop(call->lua); index++) {
        write_string(output, index > 1 ? "\t" : "");
        write_lua_value(call, output, index);
    }
    write_char(output, '\n');
    note_output(call->script);
    return 0;
}

void open_streams(Call *call) {
    static const char *const names[] = {"stdin", "stdout", "stderr"}, *const methods[] = {"read", "write", "flush",
                                                                                          "close"};
    static const Native printer = {.name = "print", .run = print};
    lua_State *lua = call->lua;
    push_native(lua, &printer, 0);
    set_raw_field(lua, LUA_GLOBALSINDEX, "print");
    raw_field(lua, LUA_GLOBALSINDEX, "io");
    for (int stream = STREAM_INPUT; stream <= STREAM_ERRORS; stream++) {
        push_object(call, (Object){KIND_STREAM, .stream = stream});
        set_raw_field(lua, -2, names[stream]);
    }
    for (Secret secret = SECRET_INPUT; secret <= SECRET_OUTPUT; secret++) {
        raw_field(lua, -1, names[secret - SECRET_INPUT]);
        set_secret(call->script, lua, secret);
        lua_pushinteger(lua, secret);
        lua_pushvalue(lua, -2);
        lua_pushcclosure(lua, choose_default_file, 2);
        set_raw_field(lua, -2, secret == SECRET_INPUT ? "input" : "output");
    }
    for (size_t at = 0; at < COUNT_OF(methods); at++) {
        lua_pushstring(lua, methods[at]);
        lua_pushcclosure(lua, call_default_file, 1);
        set_raw_field(lua, -2, methods[at]);
    }
    lua_pop(lua, 1);
}
