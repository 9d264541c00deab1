#include "engine/count/decision.h"

/* Up to here a cell is settled before the next is looked at. Wider ones are halved in turn, so that linear nodes are
 * entailed over whole boxes. */
enum { NARROW_RANGE = 256 };

static NodeId first_decidable(const Links *links) {
    for (NodeId id = 1; id < links->residual.nodes.count; id++)
        if (is_decidable(links, id))
            return id;
    return NO_NODE;
}

static Interval hull_of(const Residual *residual, NodeId id) {
    const Node *cell = &residual->nodes.items[id];
    return (Interval){intervals_of(residual, cell)->low, intervals_of(residual, cell)[cell->interval_count - 1].high};
}

static uint64_t width_of(const Residual *residual, NodeId id) {
    Interval hull = hull_of(residual, id);
    return (uint64_t)hull.high - (uint64_t)hull.low;
}

static Decision split_range(const Links *links, NodeId chosen) {
    const Residual *residual = &links->residual;
    bool wide = width_of(residual, chosen) > NARROW_RANGE;
    for (NodeId id = 1; wide && id < residual->nodes.count; id++) {
        const Node *node = &residual->nodes.items[id];
        if (node->kind == NODE_CELL && is_decidable(links, id) && width_of(residual, id) > width_of(residual, chosen))
            chosen = id;
    }
    return (Decision){DECIDE_RANGE, chosen, hull_of(residual, chosen).low + (int64_t)(width_of(residual, chosen) / 2)};
}

static bool is_wide(const Residual *residual, NodeId id) {
    return residual->nodes.items[id].kind == NODE_CELL && width_of(residual, id) > NARROW_RANGE;
}

/* A guard or a narrow cell that shares a sum with a wide cell, or NO_NODE. Those mostly settle the wide one, which
 * would otherwise be halved down to single values. */
static NodeId narrow_beside_wide(const Links *links) {
    const Residual *residual = &links->residual;
    VEC_EACH (node, &residual->nodes) {
        NodeId narrow = NO_NODE;
        bool has_wide = false;
        for (uint32_t at = node->kind == NODE_LINEAR ? node->size : 0; at--;) {
            Operand term = operands_of(residual, node)[at];
            has_wide |= is_wide(residual, term.cell);
            if (term.cell && !is_wide(residual, term.cell) && is_decidable(links, term.cell))
                narrow = term.cell;
            if (atom_of(term.literal) && is_decidable(links, atom_of(term.literal)))
                narrow = atom_of(term.literal);
        }
        if (has_wide && narrow != NO_NODE)
            return narrow;
    }
    return NO_NODE;
}

static Decision decide_cell(const Links *links, NodeId cell) {
    if (links->residual.nodes.items[cell].equals_count)
        return (Decision){DECIDE_ATOM, cell + 1, 0};
    uint32_t count;
    const Use *uses = uses_of(links, cell, &count);
    bool wide = is_wide(&links->residual, cell);
    for (uint32_t i = 0; i < count; i++)
        if ((wide || links->residual.nodes.items[uses[i].parent].size == 1) && is_decidable(links, uses[i].parent))
            return (Decision){DECIDE_ATOM, uses[i].parent, 0};
    return split_range(links, cell);
}

Decision decide_residual(Decider *decider, Plan plan) {
    const Links *links = decider->links;
    NodeId id = plan == PLAN_IN_ORDER ? first_decidable(links) : best_scoring_node(decider);
    if (id == NO_NODE)
        return (Decision){DECIDE_LAST, 0, 0};
    NodeId narrow = is_wide(&links->residual, id) ? narrow_beside_wide(links) : NO_NODE;
    id = narrow != NO_NODE ? narrow : id;
    NodeKind kind = links->residual.nodes.items[id].kind;
    if (kind == NODE_CELL)
        return decide_cell(links, id);
    if (kind != NODE_OPEN || !tuning_of(links)->count_symmetric)
        return (Decision){DECIDE_ATOM, id, 0};
    find_symmetric(decider, id);
    return (Decision){decider->symmetric.count > 1 ? DECIDE_SYMMETRIC : DECIDE_ATOM, id, 0};
}

uint32_t enter_branch(Decider *decider, Decision decision, uint32_t branch, Valuation *valuation, mpz_ptr weight) {
    mpz_set_si(weight, decision.kind == DECIDE_COMPLEMENT && branch ? -1 : 1);
    valuation_start(valuation, decision.kind == DECIDE_COMPLEMENT ? decision.node : NO_NODE);
    switch (decision.kind) {
    case DECIDE_NOTHING:
    case DECIDE_LAST:
        return NO_BRANCH;
    case DECIDE_SYMMETRIC:
        return enter_symmetric(decider, decision.node, branch, valuation, weight);
    case DECIDE_SHARE:
        return enter_share(decision, branch, valuation);
    case DECIDE_ATOM:
        valuation_demand(valuation, branch ? negative(decision.node) : positive(decision.node));
        break;
    case DECIDE_COMPLEMENT:
        if (branch)
            valuation_demand(valuation, negative(decision.node));
        break;
    case DECIDE_RANGE:
        if (!branch)
            valuation_narrow(valuation, decision.node, INT64_MIN, decision.split);
        else
            valuation_narrow(valuation, decision.node, decision.split + 1, INT64_MAX);
        break;
    }
    return branch ? NO_BRANCH : 1;
}
