/* What a script may do to the machine. Without trust it can read source and data below the folders of its inputs, and
 * nothing else. The originals of the functions that are guarded here live on only as upvalues, which takes `debug` to
 * reach. */
#include "script/runtime.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static _Noreturn void refuse(Call *call, const char *what) {
    call_error(call, "a script may not %s without --trust", what);
}

static void note_folder(Script *script, const char *file) {
    char path[PATH_MAX];
    if (!realpath(file, path))
        return;
    strrchr(path, '/')[1] = '\0';
    VEC_EACH (folder, &script->folders)
        if (!strcmp(*folder, path))
            return;
    vec_push(script->work, &script->folders, pool_string(script->work, path));
}

/* Any file can be included, so an included one counts only if it holds a block. */
static void find_folders(Script *script) {
    const KnowledgeBase *base = script->base;
    const Source *last = NULL;
    if (base->files.count)
        note_folder(script, base->files.items[0]);
    VEC_EACH (block, &base->blocks) {
        if ((*block)->span.source && (*block)->span.source != last)
            note_folder(script, (*block)->span.source->name);
        last = (*block)->span.source;
    }
}

/* A file that does not exist is judged by the nearest folder above it that does. */
static bool is_inside(Call *call, const char *name) {
    char path[PATH_MAX + 1];
    char *known = pool_format(call_pool(call), "%s%s", *name == '/' ? "/" : "./", name);
    while (!realpath(known, path)) {
        char *slash = strrchr(known, '/');
        if (!slash || slash == known)
            return false;
        *slash = '\0';
    }
    memcpy(path + strlen(path), "/", 2);
    VEC_EACH (folder, &call->script->folders)
        if (!strncmp(path, *folder, strlen(*folder)))
            return true;
    return false;
}

static const char *beside_inputs(Call *call, const char *name) {
    VEC_EACH (folder, &call->script->folders) {
        const char *path = pool_format(call_pool(call), "%s%s", *folder, name);
        if (*name != '/' && !access(path, F_OK))
            return path;
    }
    return NULL;
}

const char *readable_path(Call *call, const char *name) {
    bool is_allowed = call->script->options.trusted || is_inside(call, name);
    const char *beside = is_allowed && !access(name, F_OK) ? NULL : beside_inputs(call, name);
    if (beside && (call->script->options.trusted || is_inside(call, beside)))
        return beside;
    if (!is_allowed)
        refuse(call, pool_format(call_pool(call), "read '%s', which is outside the folders of its inputs,", name));
    return name;
}

const char *reason_not_to_read(void *data, const char *path) {
    Call *call = data;
    return call->script->options.trusted || is_inside(call, path)
               ? NULL
               : "it is outside the folders of the inputs, which takes --trust";
}

static int call_original(Call *call) {
    lua_pushvalue(call->lua, NATIVE_UPVALUE(1));
    lua_insert(call->lua, 1);
    script_call(call, lua_gettop(call->lua) - 1, LUA_MULTRET);
    return lua_gettop(call->lua);
}

static void resolve_first_argument(Call *call) {
    lua_pushstring(call->lua, readable_path(call, string_argument(call, 1)));
    lua_replace(call->lua, 1);
}

static int open_file(Call *call) {
    const char *mode = lua_isnoneornil(call->lua, 2) ? "r" : string_argument(call, 2);
    if (*mode == 'r' && strspn(mode + 1, "bt") == strlen(mode + 1))
        resolve_first_argument(call);
    else if (!call->script->options.trusted)
        refuse(call, "write a file");
    return call_original(call);
}

static int lines_of_file(Call *call) {
    lua_State *lua = call->lua;
    if (!lua_isnoneornil(lua, 1)) {
        resolve_first_argument(call);
        return call_original(call);
    }
    static const char passes_on[] = "return (...):lines()";
    luaL_loadstring(lua, passes_on);
    push_secret(call->script, lua, SECRET_INPUT);
    script_call(call, 1, 1);
    return 1;
}

/* As loadstring: a function, or nil and a message. */
static int load_source(Call *call, const char *text, size_t length, const char *name) {
    if (length && *text == LUA_SIGNATURE[0] && !call->script->options.trusted)
        refuse(call, "load bytecode");
    if (!luaL_loadbuffer(call->lua, text, length, name))
        return 1;
    lua_pushnil(call->lua);
    lua_insert(call->lua, -2);
    return 2;
}

static int load_string(Call *call) {
    size_t length;
    const char *text = lua_tolstring(call->lua, 1, &length);
    if (!text)
        argument_error(call, 1, "a string");
    return load_source(call, text, length, lua_isnoneornil(call->lua, 2) ? text : string_argument(call, 2));
}

static int load_pieces(Call *call) {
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

static void close_file(void *data) {
    FILE **file = data;
    if (*file)
        fclose(*file);
}

static int load_path(Call *call, const char *path) {
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    Pool *pool = call_pool(call);
    FILE **file = POOL_NEW(pool, FILE *);
    pool_on_free(pool, close_file, file);
    Writer code = {.pool = pool};
    char piece[BUFSIZ];
    *file = fopen(path, "rb");
    for (size_t length; *file && (length = fread(piece, 1, sizeof piece, *file)); context_check(call->script->context))
        write_bytes(&code, piece, length);
    if (!*file || ferror(*file)) {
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

static int load_file(Call *call) {
    return load_path(call, readable_path(call, string_argument(call, 1)));
}

static int do_file(Call *call) {
    lua_settop(call->lua, 1);
    if (load_file(call) == 2)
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
        if ((call->script->options.trusted || is_inside(call, path)) && !access(path, R_OK))
            return path;
        rest += length;
    }
    return NULL;
}

static int find_module(Call *call) {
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

static int exit_script(Call *call) {
    Script *script = call->script;
    bool is_code = !lua_isnoneornil(call->lua, 1) && !lua_isboolean(call->lua, 1);
    script->exit_code = is_code ? (int)(integer_argument(call, 1) & UCHAR_MAX)
                                : lua_isboolean(call->lua, 1) && !lua_toboolean(call->lua, 1);
    script->exits = true;
    context_fail(script->context, STATUS_INTERRUPTED);
}

/* A process that is started writes after what the script has printed. */
static int run_if_trusted(Call *call) {
    if (!call->script->options.trusted)
        refuse(call, call->native->summary);
    writer_flush(call->script->options.output);
    return call_original(call);
}

static int pass_unless_stopped(lua_State *lua) {
    if (script_of(lua)->stop)
        return 1;
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_insert(lua, 1);
    lua_call(lua, lua_gettop(lua) - 1, 1);
    return 1;
}

/* A handler would run inside the hook that raised a stop, where no hook could stop the handler. */
static int guarded_xpcall(lua_State *lua) {
    luaL_checkany(lua, 2);
    lua_settop(lua, 2);
    lua_pushcclosure(lua, pass_unless_stopped, 1);
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_insert(lua, 1);
    lua_call(lua, 2, LUA_MULTRET);
    return lua_gettop(lua);
}

/* A name is `library.function`, or that of a global. */
static void guard(lua_State *lua, const Native *native) {
    const char *dot = strchr(native->name, '.'), *name = dot ? dot + 1 : native->name;
    lua_pushlstring(lua, dot ? native->name : "_G", dot ? (size_t)(dot - native->name) : strlen("_G"));
    lua_rawget(lua, LUA_GLOBALSINDEX);
    raw_field(lua, -1, name);
    push_native(lua, native, 1);
    set_raw_field(lua, -2, name);
    lua_pop(lua, 1);
}

static void close_debug(lua_State *lua) {
    static const Native refusal = {"debug", run_if_trusted, .summary = "use the debug library"};
    raw_field(lua, LUA_GLOBALSINDEX, "debug");
    for (lua_pushnil(lua); lua_next(lua, -2);) {
        lua_pop(lua, 1);
        lua_pushvalue(lua, -1);
        push_native(lua, &refusal, 0);
        lua_rawset(lua, -4);
    }
}

/* Finalisers run where no limit can stop them, so a script must not get to set one. */
static void hide_file_metatable(lua_State *lua) {
    static const char *const methods[] = {"close", "flush", "lines", "read", "seek", "setvbuf", "write"};
    raw_field(lua, LUA_REGISTRYINDEX, "FILE*");
    lua_newtable(lua);
    for (size_t at = 0; at < COUNT_OF(methods); at++) {
        raw_field(lua, -2, methods[at]);
        set_raw_field(lua, -2, methods[at]);
    }
    set_raw_field(lua, -2, "__index");
    lua_pushliteral(lua, "file");
    set_raw_field(lua, -2, "__metatable");
}

/* Lua's own loaders are: preloaded modules, source, and two for native code. */
static void set_loaders(lua_State *lua, bool trusted) {
    static const Native loader = {.name = "require", .run = find_module};
    raw_field(lua, LUA_GLOBALSINDEX, "package");
    raw_field(lua, -1, "loaders");
    lua_pushvalue(lua, -2);
    push_native(lua, &loader, 1);
    lua_rawseti(lua, -2, 2);
    for (int position = 4; !trusted && position > 2; position--) {
        lua_pushnil(lua);
        lua_rawseti(lua, -2, position);
    }
}

void open_sandbox(Call *call) {
    static const Native guards[] = {
        {.name = "io.open", .run = open_file},
        {.name = "io.lines", .run = lines_of_file},
        {.name = "loadstring", .run = load_string},
        {.name = "load", .run = load_pieces},
        {.name = "loadfile", .run = load_file},
        {.name = "dofile", .run = do_file},
        {.name = "os.exit", .run = exit_script},
        {"os.execute", run_if_trusted, .summary = "start a process"},
        {"io.popen", run_if_trusted, .summary = "start a process"},
        {"os.remove", run_if_trusted, .summary = "remove a file"},
        {"os.rename", run_if_trusted, .summary = "rename a file"},
        {"os.tmpname", run_if_trusted, .summary = "write a file"},
        {"io.tmpfile", run_if_trusted, .summary = "write a file"},
        {"os.setlocale", run_if_trusted, .summary = "change the locale"},
        {"package.loadlib", run_if_trusted, .summary = "load native code"},
        {"newproxy", run_if_trusted, .summary = "set a finaliser"},
    };
    lua_State *lua = call->lua;
    find_folders(call->script);
    for (size_t at = 0; at < COUNT_OF(guards); at++)
        guard(lua, &guards[at]);
    raw_field(lua, LUA_GLOBALSINDEX, "xpcall");
    lua_pushcclosure(lua, guarded_xpcall, 1);
    set_raw_field(lua, LUA_GLOBALSINDEX, "xpcall");
    set_loaders(lua, call->script->options.trusted);
    if (!call->script->options.trusted) {
        close_debug(lua);
        hide_file_metatable(lua);
    }
    lua_settop(lua, 0);
}
