/* The trampoline under which every built-in runs. */
#include "script/object.h"

Pool *call_pool(Call *call) {
    if (!call->scratch)
        call->scratch = pool_new(call->script->work);
    return call->scratch;
}

Call inner_call(Call *call) {
    return (Call){call->script, call->lua, call->native, pool_new(call_pool(call)), 0};
}

void call_error(Call *call, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_list(call->script->context, SEVERITY_ERROR, NO_SPAN, format, arguments);
    va_end(arguments);
    context_fail(call->script->context, STATUS_BAD_INPUT);
}

void argument_error(Call *call, int index, const char *wanted) {
    if (call->native->name[0] == '_')
        call_error(call, "expected %s, got %s", wanted, type_name_at(call, index));
    call_error(call, "bad argument #%d (expected %s, got %s)", index, wanted, type_name_at(call, index));
}

const char *string_argument(Call *call, int index) {
    size_t length;
    const char *text = lua_tolstring(call->lua, index, &length);
    if (!text || strlen(text) != length)
        argument_error(call, index, text ? "a string without a zero byte" : "a string");
    return text;
}

int64_t integer_argument(Call *call, int index) {
    Value value = lua_type(call->lua, index) == LUA_TSTRING && lua_isnumber(call->lua, index)
                      ? value_float(call->script->base->universe, lua_tonumber(call->lua, index))
                      : to_value(call, index, NULL);
    if (!value_is_integer(value))
        argument_error(call, index, "an integer");
    return value_to_integer(value);
}

void push_secret(const Script *script, lua_State *lua, Secret secret) {
    lua_rawgeti(lua, LUA_REGISTRYINDEX, script->secrets[secret]);
}

void set_secret(Script *script, lua_State *lua, Secret secret) {
    if (script->secrets[secret])
        lua_rawseti(lua, LUA_REGISTRYINDEX, script->secrets[secret]);
    else
        script->secrets[secret] = luaL_ref(lua, LUA_REGISTRYINDEX);
}

void raw_field(lua_State *lua, int table, const char *name) {
    table = absolute_index(lua, table);
    lua_pushstring(lua, name);
    lua_rawget(lua, table);
}

void set_raw_field(lua_State *lua, int table, const char *name) {
    table = absolute_index(lua, table);
    lua_pushstring(lua, name);
    lua_insert(lua, -2);
    lua_rawset(lua, table);
}

void append_value(lua_State *lua, int list) {
    lua_rawseti(lua, list, (int)lua_objlen(lua, list) + 1);
}

int push_text(Call *call, Writer *writer) {
    const char *text = writer_text(writer);
    lua_pushlstring(call->lua, text, writer->buffer.count);
    return 1;
}

static void forget_diagnostics(Context *context, size_t first) {
    Diagnostics *diagnostics = &context->diagnostics;
    if (!first)
        diagnostics_clear(context);
    while (diagnostics->list.count > first)
        diagnostics->error_count -= vec_pop(&diagnostics->list).severity == SEVERITY_ERROR;
}

void pass_on_warnings(Call *call, size_t first) {
    const ScriptOptions *options = &call->script->options;
    Context *context = call->script->context;
    if (context->diagnostics.list.count <= first)
        return;
    if (option_number(call, "showwarnings")) {
        writer_flush(options->output);
        for (size_t at = first; at < context->diagnostics.list.count; at++)
            write_diagnostic(options->errors, &context->diagnostics.list.items[at], options->colour);
        writer_flush(options->errors);
    }
    forget_diagnostics(context, first);
}

static void run_native(void *data) {
    Call *call = data;
    size_t first = call->script->context->diagnostics.list.count;
    call->results = call->native->run(call);
    pass_on_warnings(call, first);
}

static void add_diagnostic(luaL_Buffer *message, const Diagnostic *diagnostic, const char *lead) {
    luaL_addstring(message, lead);
    if (diagnostic->file) {
        lua_pushfstring(message->L, "%s:%d:%d: ", diagnostic->file, (int)diagnostic->line, (int)diagnostic->column);
        luaL_addvalue(message);
    }
    luaL_addstring(message, diagnostic->message);
}

/* The errors from number `first` on, with their notes, as one Lua message. */
static int raise_diagnostics(const Call *call, size_t first) {
    lua_State *lua = call->lua;
    Context *context = call->script->context;
    luaL_Buffer message;
    lua_settop(lua, 0);
    luaL_buffinit(lua, &message);
    luaL_where(lua, 1);
    luaL_addvalue(&message);
    const char *lead = call->native->name[0] == '_' ? "" : ": ";
    luaL_addstring(&message, *lead ? call->native->name : "");
    bool in_error = false;
    for (size_t at = first; at < context->diagnostics.list.count; at++) {
        const Diagnostic *diagnostic = &context->diagnostics.list.items[at];
        if (diagnostic->severity <= SEVERITY_WARNING)
            in_error = diagnostic->severity == SEVERITY_ERROR;
        if (in_error) {
            add_diagnostic(&message, diagnostic, lead);
            lead = "\n";
        }
    }
    luaL_pushresult(&message);
    forget_diagnostics(context, first);
    return lua_error(lua);
}

static int trampoline(lua_State *lua) {
    Script *script = script_of(lua);
    Call call = {script, lua, .native = lua_touserdata(lua, lua_upvalueindex(1))};
    if (script->stop)
        return raise_stop(script, lua, script->stop);
    size_t first = script->context->diagnostics.list.count;
    Activity activity = script->context->activity;
    set_unheeded(script, false);
    Status status = context_protect(script->context, run_native, &call);
    pool_free(call.scratch);
    set_unheeded(script, true);
    if (script->stop || status > STATUS_BAD_INPUT)
        return raise_stop(script, lua, status);
    script->context->activity = activity;
    return status ? raise_diagnostics(&call, first) : call.results;
}

void push_native(lua_State *lua, const Native *native, int upvalues) {
    lua_pushlightuserdata(lua, (void *)native);
    lua_insert(lua, -upvalues - 1);
    lua_pushcclosure(lua, trampoline, upvalues + 1);
}

void set_natives(lua_State *lua, const Native *natives) {
    for (; natives->name; natives++) {
        push_native(lua, natives, 0);
        set_raw_field(lua, -2, natives->name);
    }
}
