/* A residual with what is known of its shape: where each node is used, its loops, and what may be branched on. */
#ifndef ENGINE_COUNT_LINKS_H
#define ENGINE_COUNT_LINKS_H

#include "core/context.h"
#include "engine/count/loops.h"

typedef struct Use {
    NodeId parent;
    uint32_t operand; /* in `operands` */
} Use;

enum {
    TRAIT_NEGATION_LOOP = 1, /* it is on a loop that passes through a negation */
    TRAIT_PARTIAL = 2,       /* it depends on such a loop, and so may be undefined */
    TRAIT_HIDDEN = 4,        /* it depends on something that the projection leaves out */
};

typedef struct Links {
    Residual residual;
    IndexVec first_use; /* one more than there are nodes */
    VEC(Use) uses;
    Loops loops;
    VEC(uint8_t) traits;
    bool has_hidden, has_shown; /* among its open atoms and cells */
    IndexVec work;
} Links;

void links_init(Links *links, Pool *pool);

/* Brings all else in line with `links->residual`. Loops are looked for only if it `may_loop`. */
void links_build(Links *links, bool may_loop);

static inline const Tuning *tuning_of(const Links *links) {
    return pool_context(links->residual.pool)->tuning;
}

static inline const Use *uses_of(const Links *links, NodeId node, uint32_t *count) {
    *count = links->first_use.items[node + 1] - links->first_use.items[node];
    return links->uses.items + links->first_use.items[node];
}

/* Whether its values split the models that are to be counted in two. With nothing shown they are only searched for. */
static inline bool splits_models(const Links *links, NodeId node) {
    return !(links->traits.items[node] & (links->has_shown ? TRAIT_PARTIAL | TRAIT_HIDDEN : TRAIT_PARTIAL));
}

/* An atom on a loop is never decided: that would leave it to be justified all the same. */
static inline bool is_decidable(const Links *links, NodeId id) {
    const Node *node = &links->residual.nodes.items[id];
    return !node->demand && !links->loops.loop.items[id] && splits_models(links, id) &&
           !is_fixed_cell(&links->residual, node);
}

#endif
