/* Lua's ways of loading code, kept to source that the script may read. */
#include "core/open.h"
#include "script/sandbox.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

/* As loadstring: a function, or nil and a message. */
static int load_source(Call *call, const char *text, size_t length, const char *name) {
    if (length && *text == LUA_SIGNATURE[0] && !call->script->options.trusted)
        refuse_untrusted(call, "load bytecode");
    if (!luaL_loadbuffer(call->lua, text, length, name))
        return 1;
    lua_pushnil(call->lua);
    lua_insert(call->lua, -2);
    return 2;
}

int guarded_loadstring(Call *call) {
    size_t length;
    const char *text = lua_tolstring(call->lua, 1, &length);
    if (!text)
        argument_error(call, 1, "a string");
    return load_source(call, text, length, lua_isnoneornil(call->lua, 2) ? text : string_argument(call, 2));
}

int guarded_load(Call *call) {
    lua_State *lua = call->lua;
    const char *name = lua_isnoneornil(lua, 2) ? "=(load)" : string_argument(call, 2);
    Writer code = {.pool = call_pool(call)};
    if (!lua_isfunction(lua, 1))
        argument_error(call, 1, "a function");
    for (size_t length = 1; length; lua_pop(lua, 1)) {
        context_poll(call->script->context);
        lua_pushvalue(lua, 1);
        script_call(call, 0, 1);
        const char *piece = lua_tolstring(lua, -1, &length);
        write_bytes(&code, piece, length);
    }
    const char *text = writer_text(&code);
    return load_source(call, text, code.buffer.count, name);
}

static int load_path(Call *call, const char *path) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    Pool *pool = call_pool(call);
    Writer code = {.pool = pool};
    char piece[BUFSIZ];
    FILE *file = open_in_pool(pool, path);
    for (size_t length; file && (length = fread(piece, 1, sizeof piece, file)); context_check(call->script->context))
        write_bytes(&code, piece, length);
    if (!file || ferror(file)) {
        lua_pushnil(call->lua);
        lua_pushfstring(call->lua, "cannot read %s: %s", path, strerror(errno));
        return 2;
    }
    const char *text = writer_text(&code);
    size_t skipped = strncmp(text, byte_order_mark, strlen(byte_order_mark)) ? 0 : strlen(byte_order_mark);
    if (text[skipped] == '#')
        skipped += strcspn(text + skipped, "\n");
    return load_source(call, text + skipped, code.buffer.count - skipped, pool_format(pool, "@%s", path));
}

int guarded_loadfile(Call *call) {
    return load_path(call, readable_path(call, string_argument(call, 1)));
}

int guarded_dofile(Call *call) {
    lua_settop(call->lua, 1);
    if (guarded_loadfile(call) == 2)
        call_error(call, "%s", lua_tostring(call->lua, -1));
    script_call(call, 0, LUA_MULTRET);
    return lua_gettop(call->lua) - 1;
}

/* A file that one of package.path's templates names and that the script may read, or NULL. */
static const char *on_package_path(Call *call, const char *module) {
    lua_State *lua = call->lua;
    raw_field(lua, NATIVE_UPVALUE(1), "path");
    for (const char *rest = lua_tostring(lua, -1); rest && *rest; rest += *rest == ';') {
        size_t length = strcspn(rest, ";");
        const char *path =
            pool_string(call_pool(call), luaL_gsub(lua, pool_substring(call_pool(call), rest, length), "?", module));
        lua_pop(lua, 1);
        if (!reason_not_to_read(call, path) && !access(path, R_OK))
            return path;
        rest += length;
    }
    return NULL;
}

int find_module(Call *call) {
    const char *module = luaL_gsub(call->lua, string_argument(call, 1), ".", "/");
    const char *path = beside_inputs(call, pool_format(call_pool(call), "%s.lua", module));
    if (!path)
        path = beside_inputs(call, pool_format(call_pool(call), "%s/init.lua", module));
    if (!path)
        path = on_package_path(call, module);
    if (!path)
        lua_pushfstring(call->lua, "\n\tno file '%s.lua' in the folders of the inputs%s", module,
                        call->script->options.trusted ? " or on package.path"
                                                      : "; other folders and native code need --trust");
    else if (load_path(call, readable_path(call, path)) == 2)
        call_error(call, "%s", lua_tostring(call->lua, -1));
    return 1;
}
