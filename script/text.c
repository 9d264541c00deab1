/* How each kind of object prints. */
#include "logic/print.h"
#include "script/object.h"

void write_lua_value(Call *call, Writer *writer, int index) {
    lua_State *lua = call->lua;
    lua_pushvalue(lua, index);
    if (luaL_getmetafield(lua, -1, "__tostring")) {
        lua_insert(lua, -2);
        script_call(call, 1, 1);
        if (!lua_isstring(lua, -1))
            call_error(call, "'__tostring' must return a string");
    }
    size_t length;
    const char *text = lua_tolstring(lua, -1, &length);
    if (text)
        write_bytes(writer, text, length);
    else if (lua_isnil(lua, -1) || lua_isboolean(lua, -1))
        write_string(writer, lua_isnil(lua, -1) ? "nil" : lua_toboolean(lua, -1) ? "true" : "false");
    else
        write_format(writer, "%s: %p", luaL_typename(lua, -1), lua_topointer(lua, -1));
    lua_pop(lua, 1);
}

static void write_interpretation(Call *call, Writer *writer, const Object *view) {
    Selection side = tuples_shorter_side(viewed_structure(call, view), view->symbol);
    Object part = *view;
    part.selection = SELECT_TRUE;
    write_string(writer, side ? "<ct> = " : "");
    write_table_object(call, writer, &part);
    if (!side)
        return;
    part.selection = side;
    write_string(writer, side == SELECT_DENIED ? "\n<cf> = " : "\n<u> = ");
    write_table_object(call, writer, &part);
}

/* The last meaning, since the first may be a built-in. */
static void write_overloaded(Call *call, Writer *writer) {
    lua_getfenv(call->lua, 1);
    lua_rawgeti(call->lua, -1, (int)lua_objlen(call->lua, -1));
    write_lua_value(call, writer, -1);
}

static void write_block(Call *call, Writer *writer, Object *object, bool long_names) {
    if (object->kind == KIND_VOCABULARY)
        write_vocabulary(writer, object->vocabulary, long_names);
    else if (object->kind == KIND_STRUCTURE)
        write_structure_object(call, writer, structure_argument(call, 1));
    else if (object->kind == KIND_TERM)
        write_named_term(writer, object->term, long_names);
    else if (object->kind == KIND_QUERY)
        write_query(writer, object->query, long_names);
    else if (object->shared->grounding)
        write_string(writer, object->shared->grounding);
    else
        write_theory(writer, object->shared->content, long_names);
}

int object_text(Call *call) {
    Object *object = lua_touserdata(call->lua, 1);
    Writer writer = {.pool = call_pool(call)};
    Notation notation = {.long_names = option_number(call, "longnames")};
    switch (object->kind) {
    case KIND_TYPE:
        write_type_name(&writer, object->type, &notation);
        break;
    case KIND_PREDICATE:
    case KIND_FUNCTION:
        write_symbol_name(&writer, object->symbol, &notation);
        break;
    case KIND_OVERLOADED:
        write_overloaded(call, &writer);
        break;
    case KIND_ELEMENT:
        write_value(&writer, object->element);
        break;
    case KIND_DOMAIN:
        write_domain(&writer, domain_of(call, object));
        break;
    case KIND_TABLE:
        write_table_object(call, &writer, object);
        break;
    case KIND_PREDICATE_INTERPRETATION:
    case KIND_FUNCTION_INTERPRETATION:
        write_interpretation(call, &writer, object);
        break;
    default:
        write_block(call, &writer, object, notation.long_names);
    }
    return push_text(call, &writer);
}
