/* Relevance without Δ_j: a path from an unassigned literal up to p_T, all of which the solver's own assignment shows to
 * be unjustified.
 *
 * Propagation makes whatever is justified true, but for sums and negations on a cycle, which a solver may propagate in
 * one direction only. Those, and what rests on them, may lag. Any other literal that is not true is unjustified, and so
 * is a node whose other children cannot make up for an unjustified one. The parent that served last is tried first.
 *
 * One sign of an atom may hang from the far end of a chain while the other is next to a root clause. So a search tries
 * the short paths of both before any long one. */
#include "relevance/state.h"

typedef struct Climb {
    Tracker *tracker;
    Valuation valuation;
    uint32_t steps_left; /* which also bounds the recursion */
} Climb;

static void mark_lagging(Tracker *tracker, NodeId id) {
    Node *node = node_at(tracker, id);
    if (node->kind == NODE_CLAUSE || state_of(tracker, node->literal)->may_lag)
        return;
    state_of(tracker, node->literal)->may_lag = true;
    vec_push(tracker->pool, &tracker->work, id);
}

static bool lags_by_itself(const Tracker *tracker, const Node *node, bool has_older_nodes) {
    Atom atom = atom_of(node->literal);
    bool is_on_cycle = is_negative(node->literal) && component_of(&tracker->components, atom) != NO_COMPONENT;
    if (is_on_cycle || defnf_kind(tracker->defnf, atom) >= ATOM_WEIGHT)
        return true;
    Children children = children_of(tracker, node);
    for (size_t i = 0; has_older_nodes && i < children.count; i++)
        if (state_of(tracker, child_at(children, i))->may_lag)
            return true;
    return false;
}

void find_lagging(Tracker *tracker, NodeId first) {
    for (NodeId id = first; id < tracker->nodes.count; id++) {
        const Node *node = node_at(tracker, id);
        if (node->kind != NODE_CLAUSE && lags_by_itself(tracker, node, first > FIRST_NODE))
            mark_lagging(tracker, id);
    }
    while (tracker->work.count) {
        context_poll(tracker->context);
        Literal literal = node_at(tracker, vec_pop(&tracker->work))->literal;
        LISTS_EACH (parent, &tracker->parents, literal)
            mark_lagging(tracker, *parent);
    }
}

static bool may_be_justified(const Climb *climb, Literal literal) {
    return state_of(climb->tracker, literal)->may_lag || is_true_in(climb->valuation, literal);
}

/* Given that `child` is unjustified. */
static bool is_unjustified_without(const Climb *climb, const Node *node, Literal child) {
    if (node->kind == NODE_LINEAR)
        return !may_be_justified(climb, negate(child));
    if (node->kind == NODE_ALL || (node->kind != NODE_CLAUSE && !may_be_justified(climb, node->literal)))
        return true;
    int64_t missing = node->kind == NODE_CLAUSE ? 1 : threshold_of(climb->tracker, node);
    Children children = children_of(climb->tracker, node);
    for (size_t i = 0; i < children.count && missing > 0; i++)
        if (child_at(children, i) != child && may_be_justified(climb, child_at(children, i)))
            missing -= weight_at(climb->tracker, node, i);
    return missing > 0;
}

static bool leads_to_root(Climb *climb, Literal unjustified, uint32_t most_edges) {
    Tracker *tracker = climb->tracker;
    if (state_of(tracker, unjustified)->is_goal)
        return true;
    LISTS_EACH (parent, &tracker->parents, unjustified) {
        if (!climb->steps_left)
            return false;
        climb->steps_left--;
        tracker->effort++;
        Node *node = node_at(tracker, *parent);
        bool is_last = node->kind == NODE_CLAUSE;
        if (node->climbed || (!is_last && most_edges == 1) || !is_unjustified_without(climb, node, unjustified))
            continue;
        if (!is_last && most_edges > tracker->context->tuning->short_witness) {
            node->climbed = true;
            vec_push(tracker->pool, &tracker->work, *parent);
        }
        if (is_last || leads_to_root(climb, node->literal, most_edges - 1)) {
            lists_bring_forward(&tracker->parents, unjustified, parent);
            return true;
        }
    }
    return false;
}

static bool end_climb(Tracker *tracker, bool has_path) {
    while (tracker->work.count)
        node_at(tracker, vec_pop(&tracker->work))->climbed = false;
    return has_path;
}

static Climb start_climb(Tracker *tracker, Valuation valuation) {
    if (!is_graph_complete(tracker))
        extend_graph(tracker, NO_LITERAL);
    return (Climb){tracker, valuation, tracker->context->tuning->witness_steps};
}

static bool has_path(Climb *climb, Atom atom, uint32_t most_edges) {
    for (Literal literal = positive(atom); literal <= negative(atom); literal++) {
        climb->steps_left = climb->tracker->context->tuning->witness_steps;
        if (!may_be_justified(climb, literal) && leads_to_root(climb, literal, most_edges))
            return true;
    }
    return false;
}

bool has_witness(Tracker *tracker, Atom atom, Valuation valuation) {
    Climb climb = start_climb(tracker, valuation);
    return has_path(&climb, atom, tracker->context->tuning->short_witness) ||
           end_climb(tracker, has_path(&climb, atom, UINT32_MAX));
}

bool cell_has_witness(Tracker *tracker, Cell cell, Valuation valuation) {
    Climb climb = start_climb(tracker, valuation);
    LISTS_EACH (parent, &tracker->cell_parents, cell) {
        Literal literal = node_at(tracker, *parent)->literal;
        const LinearTerm *term = first_term_of(tracker->defnf, atom_of(literal), cell);
        if (!may_be_justified(&climb, negate(term->guard)) && leads_to_root(&climb, literal, UINT32_MAX)) {
            lists_bring_forward(&tracker->cell_parents, cell, parent);
            return end_climb(tracker, true);
        }
    }
    return end_climb(tracker, false);
}
