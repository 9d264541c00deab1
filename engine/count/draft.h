/* Rewrites a residual under a valuation: drops what is justified or no longer relevant, brings the rest into a normal
 * form so that equal problems get equal keys, and splits it into independent parts. Nodes keep their numbers until
 * the parts are packed. */
#ifndef ENGINE_COUNT_DRAFT_H
#define ENGINE_COUNT_DRAFT_H

#include "core/count.h"
#include "engine/count/valuation.h"

/* What the order of a part's nodes is good for. */
typedef enum Plan { PLAN_NONE, PLAN_IN_ORDER, PLAN_BY_SCORE } Plan;

/* A packed residual or a mask, with some facts that are no part of its key. */
typedef struct Part {
    size_t start, length;
    uint64_t hash;
    const struct MaskBase *base; /* of a mask, and otherwise NULL */
    union {
        uint32_t first_node;   /* of a residual: in the `sorted` of the draft that made it */
        uint32_t vertex_count; /* of a mask */
    };
    uint8_t plan;
    bool may_loop;
    bool unfinished; /* rewriting brought out more to propagate */
} Part;

typedef struct PartStack {
    Packed bytes;
    VEC(Part) parts;
} PartStack;

enum {
    ROLE_RELEVANT = 1,
    ROLE_UNFINISHED = 2,
    ROLE_SUMMED = 4,    /* a cell in a relevant linear node */
    ROLE_GUARDED = 8,   /* and under a guard there */
    ROLE_JUNCTION = 16, /* these two only while loops are merged */
    ROLE_PINNED = 32,
};

typedef struct Draft {
    const Valuation *valuation;
    const Links *links;
    Residual residual;
    LiteralVec alias; /* for each node, an equivalent literal; mostly its own */
    VEC(uint8_t) roles;
    IndexVec group; /* a union-find forest, in which a part's lowest node is its root */
    IndexVec place, sorted, work;
    Loops loops;
    VEC(uint64_t) factors;
    VEC(mpz_ptr) products;
} Draft;

void draft_init(Draft *draft, const Valuation *valuation);

/* Pushes the parts, and multiplies `choices` by the number of ways to fill in what is no longer relevant. */
void draft_rewrite(Draft *draft, Plan plan, PartStack *stack, mpz_ptr choices);

/* After that: the values that are left to a cell, as they were called before. True if they have been renamed, and
 * then they are listed in the order of their new names, which start at 0. */
bool draft_old_values(Draft *draft, NodeId id, Pool *pool, IntervalVec *values);

/* The steps, in order. */
void draft_reduce(Draft *draft);
void draft_merge_loops(Draft *draft);
void draft_collect(Draft *draft);
void draft_free_choices(Draft *draft, mpz_ptr choices);

static inline Literal draft_resolve(Draft *draft, Literal literal) {
    Literal *alias = draft->alias.items;
    for (NodeId id = atom_of(literal); alias[id] != positive(id); id = atom_of(literal)) {
        alias[id] = alias[atom_of(alias[id])] ^ is_negative(alias[id]);
        literal = alias[id] ^ is_negative(literal);
    }
    return literal;
}

/* Lets an equivalent literal stand in for a node, and take over its demand. */
void draft_replace(Draft *draft, NodeId id, Literal literal);

#endif
