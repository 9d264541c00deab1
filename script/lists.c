/* What `include <table_utils>` offers: tables of tuples as plain Lua lists, and helpers on those. */
#include "script/object.h"

enum { DEEPEST_LIST = 100 };

static int to_table(Call *call) {
    push_list(call, 1);
    return 1;
}

static void check_depth(Call *call, int depth) {
    context_poll(call->script->context);
    if (depth > DEEPEST_LIST || !lua_checkstack(call->lua, LUA_MINSTACK))
        call_error(call, "the table nests more than %d deep, or holds itself", DEEPEST_LIST);
}

/* Pops the value. */
static void write_nested(Call *call, Writer *writer, int depth) {
    lua_State *lua = call->lua;
    check_depth(call, depth);
    if (!lua_istable(lua, -1)) {
        write_lua_value(call, writer, -1);
        lua_pop(lua, 1);
        return;
    }
    size_t count = 0;
    write_char(writer, '{');
    for (lua_pushnil(lua); lua_next(lua, -2);) {
        write_string(writer, count++ ? ", " : "");
        if (lua_type(lua, -2) != LUA_TNUMBER || lua_tonumber(lua, -2) != (double)count) {
            write_lua_value(call, writer, -2);
            write_string(writer, " = ");
        }
        write_nested(call, writer, depth + 1);
    }
    write_char(writer, '}');
    lua_pop(lua, 1);
}

static int table_to_string(Call *call) {
    Writer writer = {.pool = call_pool(call)};
    push_list(call, 1);
    write_nested(call, &writer, 0);
    return push_text(call, &writer);
}

/* Pops the two values. Lists are equal if their items are. */
static bool are_alike(Call *call, int depth) {
    lua_State *lua = call->lua;
    check_depth(call, depth);
    bool is_same = lua_rawequal(lua, -1, -2);
    if (!is_same && lua_istable(lua, -1) && lua_istable(lua, -2) && lua_objlen(lua, -1) == lua_objlen(lua, -2)) {
        is_same = true;
        for (int at = (int)lua_objlen(lua, -1); is_same && at; at--) {
            lua_rawgeti(lua, -2, at);
            lua_rawgeti(lua, -2, at);
            is_same = are_alike(call, depth + 1);
        }
    }
    lua_pop(lua, 2);
    return is_same;
}

static int table_contains_item(Call *call) {
    lua_State *lua = call->lua;
    bool found = false;
    lua_settop(lua, 2);
    push_list(call, 1);
    for (lua_pushnil(lua); !found && lua_next(lua, 3);) {
        lua_pushvalue(lua, 2);
        found = are_alike(call, 0);
    }
    lua_pushboolean(lua, found);
    return 1;
}

static int print_tuples(Call *call) {
    lua_State *lua = call->lua;
    Writer *output = call->script->options.output;
    lua_settop(lua, 1);
    push_list(call, 1);
    for (int row = 1; row <= (int)lua_objlen(lua, 2); row++) {
        lua_rawgeti(lua, 2, row);
        write_nested(call, output, 0);
        write_char(output, '\n');
    }
    return 0;
}

/* Replaces the list of tuples on top by the list of their extensions with each item of the list at `items`. */
static void extend_tuples(Call *call, int items) {
    lua_State *lua = call->lua;
    int old = lua_gettop(lua), count = 0;
    lua_newtable(lua);
    for (int row = 1; row <= (int)lua_objlen(lua, old); row++, lua_pop(lua, 1)) {
        lua_rawgeti(lua, old, row);
        int width = (int)lua_objlen(lua, -1);
        for (int item = 1; item <= (int)lua_objlen(lua, items); item++) {
            context_poll(call->script->context);
            lua_createtable(lua, width + 1, 0);
            for (int at = 1; at <= width + 1; at++) {
                lua_rawgeti(lua, at <= width ? old + 2 : items, at <= width ? at : item);
                lua_rawseti(lua, -2, at);
            }
            lua_rawseti(lua, old + 1, ++count);
        }
    }
    lua_replace(lua, old);
}

/* The lists are the arguments, or the items of the only argument. */
static int table_combinations(Call *call) {
    lua_State *lua = call->lua;
    int given = lua_gettop(lua);
    bool is_packed = given == 1 && lua_istable(lua, 1);
    int count = is_packed ? (int)lua_objlen(lua, 1) : given;
    lua_newtable(lua);
    lua_newtable(lua);
    append_value(lua, -2);
    for (int at = 1; at <= count; at++) {
        if (is_packed)
            lua_rawgeti(lua, 1, at);
        push_list(call, is_packed ? lua_gettop(lua) : at);
        lua_pushvalue(lua, given + 1);
        extend_tuples(call, lua_gettop(lua) - 1);
        lua_replace(lua, given + 1);
        lua_settop(lua, given + 1);
    }
    return 1;
}

const Native list_natives[] = {
    {"totable", to_table, "table or domain", "a list of lists, or for a domain a list of elements", 0},
    {"tabletostring", table_to_string, "list", "the text of a list, nested lists included", 0},
    {"tablecontains", table_contains_item, "list, item", "whether the list holds the item", 0},
    {"printtuples", print_tuples, "table", "prints one tuple a line", 0},
    {"tablecombo", table_combinations, "lists", "the list of all ways to take one item from each list", 0},
    {0},
};
