/* Disjunctions that have each other as operands are equivalent, and become one. In a reachability problem this
 * contracts every edge that is known to be there, so that a residual says which nodes are joined but not how. */
#include "inference/count/draft.h"

#include "core/context.h"

enum { LARGEST_INSPECTED = 8 };

static void resolve_operands(Draft *draft, const Node *node) {
    Operand *operands = operands_of(&draft->residual, node);
    for (uint32_t i = 0; i < node->size; i++)
        operands[i].literal = draft_resolve(draft, operands[i].literal);
}

static bool needs(Draft *draft, Literal literal, NodeId head) {
    if (literal == positive(head))
        return true;
    const Node *node = &draft->residual.nodes.items[atom_of(literal)];
    if (is_negative(literal) || !is_conjunction(node) || node->size > LARGEST_INSPECTED)
        return false;
    for (uint32_t i = 0; i < node->size; i++)
        if (draft_resolve(draft, operands_of(&draft->residual, node)[i].literal) == positive(head))
            return true;
    return false;
}

/* A disjunct that needs its own head can never justify it. */
static void drop_circular_operands(Draft *draft, NodeId id) {
    Node *node = &draft->residual.nodes.items[id];
    Operand *operands = operands_of(&draft->residual, node);
    uint32_t kept = 0;
    resolve_operands(draft, node);
    for (uint32_t i = 0; i < node->size; i++)
        if (!needs(draft, operands[i].literal, id))
            operands[kept++] = operands[i];
    node->size = kept;
}

/* The members of a loop are listed together. Returns where the next loop starts. */
static size_t merge_loop(Draft *draft, size_t first) {
    Residual *residual = &draft->residual;
    const IndexVec *members = &draft->loops.members;
    NodeId head = draft->loops.loop.items[members->items[first]];
    uint32_t start = (uint32_t)residual->operands.count;
    for (; first < members->count && draft->loops.loop.items[members->items[first]] == head; first++) {
        NodeId id = members->items[first];
        const Node *node = &residual->nodes.items[id];
        for (uint32_t i = 0; i < node->size; i++)
            vec_push(residual->pool, &residual->operands, (Operand){operands_of(residual, node)[i].literal, 0, 1});
        if (id != head)
            draft_replace(draft, id, positive(head));
    }
    residual->nodes.items[head].start = start;
    residual->nodes.items[head].size = (uint32_t)residual->operands.count - start;
    return first;
}

void draft_merge_loops(Draft *draft) {
    draft->work.count = 0;
    VEC_EACH (member, &draft->links->loops.members) {
        context_poll(pool_context(draft->residual.pool));
        const Node *node = &draft->residual.nodes.items[*member];
        if (draft->valuation->marks.items[*member] & MARK_UNSETTLED && is_disjunction(node) &&
            draft->alias.items[*member] == positive(*member)) {
            resolve_operands(draft, node);
            draft->work.items[draft->work.count++] = *member;
        }
    }
    if (!draft->work.count)
        return;
    find_residual_loops(&draft->loops, &draft->residual, &draft->work, true);
    for (size_t first = 0; first < draft->loops.members.count;)
        first = merge_loop(draft, first);
    VEC_EACH (id, &draft->work)
        if (draft->alias.items[*id] == positive(*id))
            drop_circular_operands(draft, *id);
}
