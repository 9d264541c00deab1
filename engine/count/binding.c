/* A disjunction of independent things has no good atom to branch on, but its complement falls apart at once. */
#include "engine/count/decision.h"

#include "core/context.h"

enum { WIDE_CLAUSE = 8 };

typedef struct Flood {
    Pool *pool;
    const Links *links;
    uint32_t *pieces, piece; /* from 1 */
    IndexVec work;
} Flood;

static void visit(Flood *flood, NodeId id) {
    if (flood->pieces[id])
        return;
    vec_push(flood->pool, &flood->work, id);
    flood->pieces[id] = flood->piece;
}

static size_t flood_from(Flood *flood, NodeId start) {
    const Residual *residual = &flood->links->residual;
    size_t size = 0;
    for (visit(flood, start); flood->work.count; size++) {
        context_poll(pool_context(flood->pool));
        NodeId id = vec_pop(&flood->work);
        const Node *node = &residual->nodes.items[id];
        for (uint32_t i = 0; i < node->size; i++) {
            visit(flood, atom_of(operands_of(residual, node)[i].literal));
            visit(flood, operands_of(residual, node)[i].cell);
        }
        uint32_t count;
        const Use *uses = uses_of(flood->links, id, &count);
        for (uint32_t i = 0; i < count; i++)
            visit(flood, uses[i].parent);
        for (uint32_t i = 1; node->kind == NODE_CELL && i <= node->equals_count; i++)
            visit(flood, id + i);
        if (node->kind == NODE_EQUALS)
            visit(flood, node->start);
    }
    return size;
}

/* Piece 0 is empty, and piece 1 is what is left out. */
const uint32_t *find_pieces(Pool *pool, const Links *links, const IndexVec *left_out, IndexVec *sizes) {
    Flood flood = {pool, links, .pieces = POOL_ARRAY(pool, uint32_t, links->residual.nodes.count)};
    vec_resize(pool, sizes, 2);
    flood.pieces[0] = 1;
    VEC_EACH (id, left_out)
        flood.pieces[*id] = 1;
    for (NodeId id = 1; id < links->residual.nodes.count; id++) {
        flood.piece = (uint32_t)sizes->count;
        if (!flood.pieces[id])
            vec_push(pool, sizes, (uint32_t)flood_from(&flood, id));
    }
    return flood.pieces;
}

static bool falls_apart_without(const Links *links, NodeId clause) {
    Pool *scratch = pool_new(links->residual.pool);
    IndexVec sizes = {0};
    find_pieces(scratch, links, &(IndexVec){&clause, 1, 1}, &sizes);
    bool balanced = true;
    VEC_EACH (size, &sizes)
        balanced &= *size <= links->residual.nodes.count / 3 * 2;
    pool_free(scratch);
    return balanced;
}

NodeId find_binding_clause(const Links *links) {
    const Node *nodes = links->residual.nodes.items;
    if (links->has_hidden || !tuning_of(links)->count_complements)
        return NO_NODE;
    NodeId widest = 0;
    uint32_t runner_up = 0;
    for (NodeId id = 1; id < links->residual.nodes.count; id++) {
        if (!nodes[id].demand)
            continue;
        uint32_t beaten = nodes[id].size > nodes[widest].size ? nodes[widest].size : nodes[id].size;
        runner_up = beaten > runner_up ? beaten : runner_up;
        widest = nodes[id].size > nodes[widest].size ? id : widest;
    }
    if (!is_disjunction(&nodes[widest]) || nodes[widest].demand < 0 || links->loops.loop.items[widest] ||
        !splits_models(links, widest))
        return NO_NODE;
    bool stands_out = nodes[widest].size >= WIDE_CLAUSE && nodes[widest].size > 2 * runner_up;
    return stands_out || falls_apart_without(links, widest) ? widest : NO_NODE;
}
