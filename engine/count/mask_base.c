#include "engine/count/mask_base.h"

#include "core/context.h"
#include "core/hash.h"
#include "engine/count/order.h"

#include <assert.h>

enum { MOST_STATES = 8, WIDEST_SUM = 512 };

static bool is_edge(const Node *node) {
    return is_disjunction(node) && node->size == 2;
}

/* A sum that can be left with many bounds gains most from a normal form and from binomial coefficients, and a very wide
 * one from being halved. */
static bool suits_masks(const Node *rule) {
    if (rule->weighted || rule->bound < 1 || rule->bound > rule->size)
        return false;
    return is_disjunction(rule) ||
           (rule->size <= WIDEST_SUM && (rule->bound <= MOST_STATES || rule->size - rule->bound < MOST_STATES));
}

bool can_be_base(const Links *links) {
    for (NodeId id = 1; id < links->residual.nodes.count; id++) {
        const Node *node = &links->residual.nodes.items[id];
        bool is_used = links->first_use.items[id] < links->first_use.items[id + 1];
        if (node->kind != NODE_OPEN && (node->kind != NODE_RULE || node->demand <= 0 || is_used || !suits_masks(node)))
            return false;
    }
    return true;
}

/* The others are no vertices of the planner's graph, or cannot be branched on. */
static bool keeps_its_place(const Node *node) {
    return node->kind == NODE_OPEN || (is_disjunction(node) && node->size > LARGEST_CLIQUE);
}

void order_as_base(const Links *links, IndexVec *order) {
    const Node *nodes = links->residual.nodes.items;
    for (NodeId id = (NodeId)order->count + 1; id < links->residual.nodes.count; id++)
        vec_push(links->residual.pool, order, id);
    Pool *scratch = pool_new(links->residual.pool);
    const IndexVec given = {pool_copy(scratch, order->items, order->count, sizeof(NodeId)), order->count, 0};
    uint32_t *placed = POOL_ARRAY(scratch, uint32_t, links->residual.nodes.count); /* by rule: so many of its atoms */
    order->count = 0;
    VEC_EACH (id, &given) {
        if (keeps_its_place(&nodes[*id]))
            order->items[order->count++] = *id;
        uint32_t count;
        const Use *uses = uses_of(links, *id, &count);
        for (const Use *use = uses; use < uses + count; use++) {
            const Node *rule = &nodes[use->parent];
            if (++placed[use->parent] == rule->size && !is_edge(rule) && !keeps_its_place(rule))
                order->items[order->count++] = use->parent;
        }
    }
    VEC_EACH (id, &given)
        if (is_edge(&nodes[*id]))
            order->items[order->count++] = *id;
    assert(order->count == given.count && "every rule of a finished part has an operand");
    pool_free(scratch);
}

/* `places` has, by word, where its chunk was put last. */
static void add_neighbour(MaskBase *base, NodeId vertex, NodeId neighbour, uint32_t *places) {
    uint32_t word = neighbour / WORD_BITS, *end = &base->first_chunk[vertex + 1];
    if (places[word] < base->first_chunk[vertex] || places[word] == *end || base->neighbours[places[word]].word != word)
        base->neighbours[places[word] = (*end)++].word = word;
    base->neighbours[places[word]].bits |= vertex_bit(neighbour);
}

static void add_vertex(MaskBase *base, NodeId vertex, uint32_t *places) {
    const Residual *residual = &base->links.residual;
    const Node *node = &residual->nodes.items[vertex];
    base->first_chunk[vertex + 1] = base->first_chunk[vertex];
    for (uint32_t at = 0; at < node->size; at++)
        add_neighbour(base, vertex, atom_of(operands_of(residual, node)[at].literal), places);
    uint32_t count;
    const Use *uses = uses_of(&base->links, vertex, &count);
    for (const Use *use = uses; use < uses + count; use++) {
        const Operand *ends = operands_of(residual, &residual->nodes.items[use->parent]);
        Literal own = residual->operands.items[use->operand].literal;
        Literal other =
            use->parent < base->vertex_count ? positive(use->parent) : ends[0].literal ^ ends[1].literal ^ own;
        base->ties[use - base->links.uses.items] = (Tie){own, other};
        add_neighbour(base, vertex, atom_of(other), places);
    }
}

static void classify(MaskBase *base, NodeId vertex) {
    const Node *node = &base->links.residual.nodes.items[vertex];
    bool is_hidden = base->links.traits.items[vertex] & TRAIT_HIDDEN;
    uint64_t bit = vertex_bit(vertex);
    uint32_t word = vertex / WORD_BITS;
    if (node->kind == NODE_OPEN)
        (is_hidden ? base->hidden : base->shown)[word] |= bit;
    else if (!is_disjunction(node))
        base->bounded[word] |= bit;
    if (!is_hidden &&
        (node->kind == NODE_OPEN || (keeps_its_place(node) && tuning_of(&base->links)->count_complements)))
        base->splitting[word] |= bit;
}

const MaskBase *mask_base_new(Pool *pool, const uint8_t *packed, size_t length, CountCache *cache) {
    MaskBase *base = POOL_NEW(pool, MaskBase);
    const Residual *residual = &base->links.residual;
    links_init(&base->links, pool);
    residual_unpack(&base->links.residual, packed);
    links_build(&base->links, false);
    base->hash = hash_bytes(0, packed, length);
    base->name = count_cache_name(cache, pool, (CacheKey){packed, length, base->hash});
    base->vertex_count = (uint32_t)residual->nodes.count;
    while (is_edge(&residual->nodes.items[base->vertex_count - 1]))
        base->vertex_count--;
    base->word_count = base->vertex_count / WORD_BITS + 1;
    base->first_chunk = POOL_ARRAY(pool, uint32_t, base->vertex_count + 1);
    base->neighbours = POOL_ARRAY(pool, Chunk, 2 * residual->operands.count);
    base->ties = POOL_ARRAY(pool, Tie, residual->operands.count);
    base->shown = POOL_ARRAY(pool, uint64_t, base->word_count);
    base->hidden = POOL_ARRAY(pool, uint64_t, base->word_count);
    base->bounded = POOL_ARRAY(pool, uint64_t, base->word_count);
    base->splitting = POOL_ARRAY(pool, uint64_t, base->word_count);
    base->efforts = POOL_ARRAY(pool, uint64_t, base->vertex_count);
    uint32_t *places = POOL_ARRAY(pool, uint32_t, base->word_count);
    for (NodeId vertex = 1; vertex < base->vertex_count; vertex++) {
        context_poll(pool_context(pool));
        add_vertex(base, vertex, places);
        classify(base, vertex);
    }
    return base;
}
