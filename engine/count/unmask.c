/* From a mask to a residual. The order of its nodes comes from the order of the atoms and the shape of the part, so
 * that masks which differ only in their atoms tend to give the same residual. */
#include "engine/count/mask.h"

static void add_rule(const Masker *masker, NodeId id, Residual *residual) {
    const Residual *whole = &masker->base->links.residual;
    const Node *old = &whole->nodes.items[id];
    Node rule = *old;
    rule.start = (uint32_t)residual->operands.count;
    rule.bound = is_disjunction(old) ? 1 : masker->leeways.items[id].need;
    for (const Operand *operand = operands_of(whole, old), *end = operand + old->size; operand < end; operand++) {
        if (!is_left(masker, atom_of(operand->literal)))
            continue;
        Literal literal = positive(masker->places.items[atom_of(operand->literal)]) + is_negative(operand->literal);
        vec_push(residual->pool, &residual->operands, (Operand){literal, 0, operand->weight});
    }
    rule.size = (uint32_t)residual->operands.count - rule.start;
    vec_push(residual->pool, &residual->nodes, rule);
}

/* A binary clause goes with the later of its atoms. */
static void add_edges(const Masker *masker, NodeId atom, Residual *residual) {
    const Residual *whole = &masker->base->links.residual;
    uint32_t count;
    const Use *uses = uses_of(&masker->base->links, atom, &count);
    for (const Use *use = uses; use < uses + count; use++) {
        const Operand *ends = operands_of(whole, &whole->nodes.items[use->parent]);
        NodeId other = atom_of(ends[0].literal ^ ends[1].literal) ^ atom;
        if (use->parent >= masker->base->vertex_count && other < atom && is_left(masker, other))
            add_rule(masker, use->parent, residual);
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
