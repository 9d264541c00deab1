/* What is left of a ground theory after some decisions, as a small theory of its own. Its count depends on nothing
 * else, so its packed form serves as the key of the cache.
 *
 * Atoms and cells are all nodes, and a Literal names a node. Node 0 is true. Every rule is a weight rule, and p_T is
 * the conjunction of the demands. An atom that is true but not yet justified is therefore still there, with its rule
 * and a demand, whereas a justified one is gone. */
#ifndef ENGINE_COUNT_RESIDUAL_H
#define ENGINE_COUNT_RESIDUAL_H

#include "engine/count/counter.h"

typedef uint32_t NodeId;
typedef VEC(uint8_t) Packed;

#define NO_NODE UINT32_MAX

typedef enum NodeKind {
    NODE_OPEN,
    NODE_CELL,
    NODE_EQUALS, /* those of a cell follow it at once, by ascending value */
    NODE_RULE,
    NODE_LINEAR,
} NodeKind;

typedef struct Operand {
    Literal literal; /* of a linear node: the guard */
    NodeId cell;     /* of a linear node; 0 counts as 1 */
    int64_t weight;
} Operand;

typedef struct Node {
    union {
        __int128 wide_bound; /* LINEAR */
        int64_t bound;       /* RULE */
        int64_t value;       /* EQUALS */
        struct {
            uint32_t interval_count, equals_count; /* CELL */
        };
    };
    uint32_t start; /* RULE, LINEAR: in `operands`. CELL: in `intervals`. EQUALS: its cell. */
    uint32_t size;  /* the number of operands */
    uint8_t kind;
    int8_t demand; /* 1 if p_T needs it justified, -1 if its negation */
    bool hidden;   /* an open atom or a cell that the projection leaves out */
    bool weighted; /* RULE: some weight is not 1 */
} Node;

typedef struct Residual {
    Pool *pool;
    VEC(Node) nodes;
    VEC(Operand) operands;
    IntervalVec intervals;
} Residual;

static inline Operand *operands_of(const Residual *residual, const Node *node) {
    return residual->operands.items + node->start;
}

static inline Interval *intervals_of(const Residual *residual, const Node *cell) {
    return residual->intervals.items + cell->start;
}

static inline bool is_defined(const Node *node) {
    return node->kind >= NODE_RULE;
}

static inline bool is_disjunction(const Node *node) {
    return node->kind == NODE_RULE && node->bound == 1;
}

static inline bool is_conjunction(const Node *node) {
    return node->kind == NODE_RULE && !node->weighted && node->bound == node->size;
}

/* Such a cell stays in a residual only where its value times a guarded weight would overflow. */
static inline bool is_fixed_cell(const Residual *residual, const Node *node) {
    return node->kind == NODE_CELL && node->interval_count == 1 &&
           intervals_of(residual, node)->low == intervals_of(residual, node)->high;
}

static inline size_t residual_size(const Residual *residual) {
    return residual->nodes.count + residual->operands.count;
}

/* Leaves only node 0. */
void residual_clear(Residual *residual);

uint64_t residual_domain_size(const Residual *residual, const Node *cell);

/* Appends the listed nodes to `packed`. `place` maps each to one more than its position in the list, and 0 to 0. */
void residual_pack(const Residual *residual, const NodeId *list, size_t count, const NodeId *place, Pool *pool,
                   Packed *packed);
void residual_pack_in_order(const Residual *residual, const IndexVec *order, Pool *pool, Packed *packed);
void residual_pack_all(const Residual *residual, Pool *pool, Packed *packed);
void residual_unpack(Residual *residual, const uint8_t *packed);
size_t residual_node_count(const uint8_t *packed); /* without node 0 */

/* The whole theory, with the request's assumptions and projection. `subjects` gets, by node, the atom or cell that an
 * open atom or a cell stands for. */
void residual_load(Residual *residual, const Defnf *defnf, const CountRequest *request, Pool *pool, IndexVec *subjects);

#endif
