/* From a mask to a residual. The order of its nodes comes from the order of the atoms and the shape of the part, so
 * that masks which differ only in their atoms tend to give the same residual. */
#include "engine/count/mask.h"

static void add_operand(const Masker *masker, Literal literal, Residual *residual) {
    Literal placed = positive(masker->places.items[atom_of(literal)]) + is_negative(literal);
    vec_push(residual->pool, &residual->operands, (Operand){placed, 0, 1});
}

/* Over the operands from `start` on. */
static void add_node(Residual *residual, size_t start, int64_t bound) {
    Node rule = {.kind = NODE_RULE, .demand = 1, .bound = bound, .start = (uint32_t)start};
    rule.size = (uint32_t)(residual->operands.count - start);
    vec_push(residual->pool, &residual->nodes, rule);
}

static void add_rule(const Masker *masker, NodeId id, Residual *residual) {
    const Residual *whole = &masker->base->links.residual;
    const Node *rule = &whole->nodes.items[id];
    size_t start = residual->operands.count;
    for (const Operand *operand = operands_of(whole, rule), *end = operand + rule->size; operand < end; operand++)
        if (is_left(masker, atom_of(operand->literal)))
            add_operand(masker, operand->literal, residual);
    add_node(residual, start, is_disjunction(rule) ? 1 : masker->leeways.items[id].need);
}

/* A binary clause goes with the later of its atoms. */
static void add_edges(const Masker *masker, NodeId atom, Residual *residual) {
    EACH_TIE (tie, masker->base, atom) {
        NodeId other = atom_of(tie->other);
        if (!is_left(masker, other) || other > atom || !is_atom_vertex(masker->base, other))
            continue;
        add_operand(masker, tie->other, residual);
        add_operand(masker, tie->own, residual);
        add_node(residual, residual->operands.count - 2, 1);
    }
}

void unmask(Masker *masker, Part part, const uint8_t *bytes, Residual *residual) {
    const Node *nodes = part.base->links.residual.nodes.items;
    read_mask(masker, part, bytes);
    residual_clear(residual);
    vec_reserve(masker->pool, &masker->places, part.base->vertex_count);
    vec_reserve(masker->pool, &masker->atoms, part.base->vertex_count);
    VEC_EACH (chunk, &masker->chunks) {
        EACH_VERTEX (vertex, *chunk) {
            if (nodes[vertex].kind != NODE_OPEN)
                continue;
            masker->places.items[vertex] = (NodeId)residual->nodes.count;
            masker->atoms.items[residual->nodes.count] = vertex;
            vec_push(residual->pool, &residual->nodes, nodes[vertex]);
        }
    }
    VEC_EACH (chunk, &masker->chunks)
        EACH_VERTEX (vertex, *chunk)
            (nodes[vertex].kind == NODE_OPEN ? add_edges : add_rule)(masker, vertex, residual);
}
