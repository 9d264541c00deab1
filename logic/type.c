/* Types and their hierarchy. */
#include "logic/base.h"

Type *type_new(Pool *pool, KnowledgeBase *base, const char *name, Span span) {
    Type *type = POOL_NEW(pool, Type);
    *type = (Type){.name = pool_string(pool, name), .id = base->type_count++, .span = span};
    return type;
}

static bool has_type(const TypeVec *types, const Type *type) {
    VEC_EACH (other, types)
        if (*other == type)
            return true;
    return false;
}

bool type_is_subtype(const Type *type, const Type *ancestor) {
    return type == ancestor || has_type(&type->ancestors, ancestor);
}

static bool add_ancestor(Pool *pool, Type *type, Type *ancestor) {
    context_poll(pool_context(pool));
    if (type_is_subtype(type, ancestor))
        return false;
    if (type->ancestors.count == MAX_ANCESTORS)
        context_error(pool_context(pool), type->span, "'%s' has more than %d supertypes", type->name, MAX_ANCESTORS);
    vec_push(pool, &type->ancestors, ancestor);
    return true;
}

void type_add_supertype(Pool *pool, Type *type, Type *supertype) {
    if (has_type(&type->supertypes, supertype))
        return;
    vec_push(pool, &type->supertypes, supertype);
    vec_push(pool, &supertype->subtypes, type);
    TypeVec pending = {0};
    vec_push(pool, &pending, type);
    while (pending.count) {
        Type *below = vec_pop(&pending);
        if (!add_ancestor(pool, below, supertype))
            continue;
        for (size_t at = 0; at < supertype->ancestors.count; at++)
            add_ancestor(pool, below, supertype->ancestors.items[at]);
        vec_append(pool, &pending, below->subtypes.items, below->subtypes.count);
    }
    vec_release(pool, &pending);
}

/* Of two unrelated candidates, a declared type beats a built-in one. */
static bool is_closer(const Type *type, const Type *other) {
    return type_is_subtype(type, other) || (!type->builtin && other->builtin && !type_is_subtype(other, type));
}

Type *type_common_ancestor(Type *left, Type *right) {
    if (type_is_subtype(left, right))
        return right;
    if (type_is_subtype(right, left))
        return left;
    Type *least = NULL;
    VEC_EACH (ancestor, &left->ancestors)
        if (type_is_subtype(right, *ancestor) && (!least || is_closer(*ancestor, least)))
            least = *ancestor;
    VEC_EACH (ancestor, &left->ancestors)
        if (least && type_is_subtype(right, *ancestor) && !is_closer(least, *ancestor))
            return NULL;
    return least;
}
