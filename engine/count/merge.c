/* A normal form for the disjunctions of a loop. Those that have each other as operands become one, and those that only
 * pass support on are unfolded. In a reachability problem a residual then says which nodes reach which, but not how. */
#include "engine/count/draft.h"

#include "core/context.h"

enum { LARGEST_INSPECTED = 8, LARGEST_UNFOLDED = 64 };

static void resolve_operands(Draft *draft, const Node *node) {
    Operand *operands = operands_of(&draft->residual, node);
    for (uint32_t i = 0; i < node->size; i++)
        operands[i].literal = draft_resolve(draft, operands[i].literal);
}

static bool is_stamped(const Draft *draft, Literal literal, NodeId head) {
    return !is_negative(literal) && draft->place.items[atom_of(literal)] == head;
}

/* A conjunction adds nothing if it needs the head itself, or another of the head's disjuncts. */
static bool is_absorbed(Draft *draft, Literal literal, NodeId head) {
    const Node *node = &draft->residual.nodes.items[atom_of(literal)];
    if (is_negative(literal) || !is_conjunction(node) || node->size > LARGEST_INSPECTED)
        return false;
    for (uint32_t i = 0; i < node->size; i++) {
        Literal needed = draft_resolve(draft, operands_of(&draft->residual, node)[i].literal);
        if (is_stamped(draft, needed, head) && draft->roles.items[atom_of(needed)] & ROLE_JUNCTION)
            return true;
    }
    return false;
}

static void add_disjuncts(Draft *draft, NodeId head, NodeId from) {
    Residual *residual = &draft->residual;
    const Node *node = &residual->nodes.items[from];
    for (uint32_t i = 0; i < node->size; i++) {
        Literal literal = draft_resolve(draft, operands_of(residual, node)[i].literal);
        if (is_stamped(draft, literal, head))
            continue;
        if (!is_negative(literal))
            draft->place.items[atom_of(literal)] = head;
        vec_push(residual->pool, &residual->operands, (Operand){literal, 0, 1});
    }
}

/* Closes the body under junctions, and keeps of those only the ones that something else refers to. */
static void unfold(Draft *draft, NodeId head) {
    Residual *residual = &draft->residual;
    const uint8_t *roles = draft->roles.items;
    size_t start = residual->operands.count, kept = start;
    draft->place.items[head] = head;
    add_disjuncts(draft, head, head);
    size_t most = residual->operands.count + LARGEST_UNFOLDED;
    for (size_t at = start; at < residual->operands.count; at++) {
        Literal literal = residual->operands.items[at].literal;
        NodeId id = atom_of(literal);
        if (is_negative(literal) || !(roles[id] & ROLE_JUNCTION) ||
            residual->operands.count + residual->nodes.items[id].size > most)
            continue;
        add_disjuncts(draft, head, id);
        if (!(roles[id] & ROLE_PINNED))
            residual->operands.items[at].literal = NO_LITERAL;
    }
    for (size_t at = start; at < residual->operands.count; at++) {
        Operand operand = residual->operands.items[at];
        if (operand.literal != NO_LITERAL && !is_absorbed(draft, operand.literal, head))
            residual->operands.items[kept++] = operand;
    }
    residual->operands.count = kept;
    residual->nodes.items[head].start = (uint32_t)start;
    residual->nodes.items[head].size = (uint32_t)(kept - start);
}

/* Junctions are the disjunctions of loops. One is pinned by a demand, or by a use as anything but a junction's
 * disjunct. */
static void mark_junctions(Draft *draft) {
    uint8_t *roles = draft->roles.items;
    VEC_EACH (id, &draft->work)
        if (draft->alias.items[*id] == positive(*id))
            roles[*id] = ROLE_JUNCTION;
    for (NodeId id = 1; id < draft->residual.nodes.count; id++) {
        const Node *node = &draft->residual.nodes.items[id];
        const Operand *operands = operands_of(&draft->residual, node);
        draft->place.items[id] = 0;
        roles[id] |= node->demand ? ROLE_PINNED : 0;
        for (uint32_t i = 0; draft->alias.items[id] == positive(id) && i < node->size; i++)
            if (is_negative(operands[i].literal) || !(roles[id] & ROLE_JUNCTION))
                roles[atom_of(draft_resolve(draft, operands[i].literal))] |= ROLE_PINNED;
    }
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
    if (!draft->work.count || !tuning_of(draft->links)->count_loop_merging)
        return;
    find_residual_loops(&draft->loops, &draft->residual, &draft->work, true);
    for (size_t first = 0; first < draft->loops.members.count;)
        first = merge_loop(draft, first);
    mark_junctions(draft);
    VEC_EACH (id, &draft->work) {
        context_poll(pool_context(draft->residual.pool));
        if (draft->roles.items[*id] == (ROLE_JUNCTION | ROLE_PINNED))
            unfold(draft, *id);
    }
    memset(draft->roles.items, 0, draft->roles.count);
}
