/* What IDP3 keeps in `idpintern` and builds its other calls on, and the calls that justid does not have. */
#include "script/object.h"

/* Calls the built-in of that name on the `count` values on top, which its one result replaces. */
static void call_built_in(Call *call, const char *name, int count) {
    push_secret(call->script, call->lua, SECRET_BUILT_INS);
    raw_field(call->lua, -1, name);
    lua_replace(call->lua, -2);
    lua_insert(call->lua, -count - 1);
    script_call(call, count, 1);
}

static int advance(Call *call) {
    lua_settop(call->lua, 1);
    script_call(call, 0, 1);
    return 1;
}

/* Replaces the iterator on top by an object that has it as its method `next`. */
static int with_method(Call *call) {
    lua_newtable(call->lua);
    lua_insert(call->lua, -2);
    set_raw_field(call->lua, -2, "next");
    return 1;
}

static int model_iterator(Call *call) {
    call_built_in(call, "modelIterator", lua_gettop(call->lua));
    return with_method(call);
}

/* The two-valued extensions are the models of the empty theory. */
static int extension_iterator(Call *call) {
    push_theory(call, &(Theory){.name = "", .vocabulary = structure_argument(call, 1)->vocabulary});
    lua_pushvalue(call->lua, 1);
    call_built_in(call, "modelIterator", 2);
    return with_method(call);
}

static int negate_term(Call *call) {
    Pool *pool = call->script->base->pool;
    NamedTerm *negated = pool_copy(pool, object_argument(call, 1, KIND_TERM)->term, 1, sizeof *negated);
    Type *const *builtins = call->script->base->builtins;
    if (!type_is_subtype(negated->term->type, builtins[BUILTIN_FLOAT]))
        argument_error(call, 1, "a term that is a number");
    Type *type = builtins[type_is_subtype(negated->term->type, builtins[BUILTIN_INT]) ? BUILTIN_INT : BUILTIN_FLOAT];
    negated->term = term_arithmetic(pool, OPERATOR_NEGATE, negated->term, NULL, type, negated->term->span);
    push_object(call, (Object){KIND_TERM, .term = negated});
    return 1;
}

static int propagate_definitions(Call *call) {
    call_built_in(call, "refinedefinitions", lua_gettop(call->lua));
    return 1;
}

static int query_theory(Call *call) {
    lua_settop(call->lua, 3);
    call_built_in(call, "calculatedefinitions", 2);
    if (!lua_isnil(call->lua, -1))
        call_built_in(call, "query", 2);
    return 1;
}

const Native internal_natives[] = {
    {"deref_and_increment", advance, "iterator", "its next tuple or element", 0},
    {"createMXIterator", model_iterator, "T, S[, V]", "an object whose next() gives each model", 0},
    {"createTwoValuedIterator", extension_iterator, "S", "one whose next() gives each two-valued extension", 0},
    {"negateterm", negate_term, "t", "the term -t", 0},
    {"propagatedefinitions", propagate_definitions, "T, S", "as refinedefinitions", 0},
    {"theoryquery", query_theory, "Q, T, S", "the answer to Q once T's definitions are calculated", 0},
    {0},
};

static int refuse(Call *call) {
    call_error(call, "%s", call->native->summary);
}

const Native absent_natives[] = {
    {"printasbdd", refuse, "T", "not supported: justid has no decision diagrams", 0},
    {"queryfobdd", refuse, "diagram, S", "not supported: justid has no decision diagrams", 0},
    {"tometa", refuse, "T", "not supported: it is part of IDP3's bootstrapping", 0},
    {"frommeta", refuse, "V, symbol, S", "not supported: it is part of IDP3's bootstrapping", 0},
    {0},
};
