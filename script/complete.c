/* Completing a dotted name, without running any Lua. */
#include "script/object.h"

#include <stdlib.h>

static void offer(Completer *completer, const char *partial, const char *name) {
    if (strncmp(name, partial, strlen(partial)) != 0)
        return;
    int length = (int)(partial - completer->prefix);
    vec_push(completer->pool, &completer->names,
             pool_format(completer->pool, "%.*s%s", length, completer->prefix, name));
}

/* Pushes the table that holds the names of the value on top, if there is one. */
static bool push_names(Call *call) {
    if (is_object(call, -1, KIND_OPTIONS))
        lua_getfenv(call->lua, -1);
    return lua_istable(call->lua, -1);
}

static void offer_names(Call *call, Completer *completer, const char *partial) {
    const Object *object = to_object(call, -1, KIND_VOCABULARY);
    if (object) {
        VEC_EACH (type, &object->vocabulary->types)
            offer(completer, partial, (*type)->name);
        VEC_EACH (symbol, &object->vocabulary->symbols)
            offer(completer, partial, (*symbol)->name);
    } else if (push_names(call)) {
        for (lua_pushnil(call->lua); lua_next(call->lua, -2); lua_pop(call->lua, 1))
            if (lua_type(call->lua, -2) == LUA_TSTRING)
                offer(completer, partial, lua_tostring(call->lua, -2));
    }
}

static int compare_names(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

void complete_name(Call *call, void *data) {
    Completer *completer = data;
    const char *partial = completer->prefix;
    lua_pushvalue(call->lua, LUA_GLOBALSINDEX);
    for (size_t length; partial[length = strcspn(partial, ".:")]; partial += length + strspn(partial + length, ".:")) {
        if (!push_names(call))
            return;
        raw_field(call->lua, -1, pool_substring(call_pool(call), partial, length));
        lua_replace(call->lua, 1);
        lua_settop(call->lua, 1);
    }
    offer_names(call, completer, partial);
    Completions *names = &completer->names;
    if (!names->count)
        return;
    qsort(names->items, names->count, sizeof *names->items, compare_names);
    size_t kept = 1;
    for (size_t at = 1; at < names->count; at++)
        if (strcmp(names->items[at], names->items[kept - 1]) != 0)
            names->items[kept++] = names->items[at];
    names->count = kept;
}
