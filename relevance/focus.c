/* The depth-first focus, and the conflict that is left when it finds nothing.
 *
 * The path is kept from one call to the next until a backjump. A node whose children have all been tried stays so
 * along the branch. */
#include "relevance/state.h"

#include <assert.h>

static const Focus NO_FOCUS = {NO_LITERAL, NO_CELL};

static void clear_visits(Tracker *tracker) {
    while (tracker->visited.count)
        node_at(tracker, vec_pop(&tracker->visited))->visited = false;
    tracker->focus.count = 0;
    tracker->focus_is_stale = false;
}

static bool visit(Tracker *tracker, NodeId id) {
    if (node_at(tracker, id)->visited)
        return false;
    node_at(tracker, id)->visited = true;
    vec_push(tracker->pool, &tracker->visited, id);
    return true;
}

static void descend(Tracker *tracker, NodeId id) {
    if (visit(tracker, id))
        vec_push(tracker->pool, &tracker->focus,
                 (FocusStep){id, 2 * (uint32_t)children_of(tracker, node_at(tracker, id)).count});
}

static bool is_unassigned(const Tracker *tracker, Literal literal) {
    return !state_of(tracker, literal)->is_true && !state_of(tracker, negate(literal))->is_true;
}

static Cell find_unfixed_cell(const Tracker *tracker, const Node *node) {
    Atom atom = atom_of(node->literal);
    const LinearTerm *terms = defnf_terms(tracker->defnf, atom);
    size_t size = defnf_size(tracker->defnf, atom);
    for (size_t i = 0; i < size; i++) {
        const LinearTerm *term = &terms[(node->term_watch + i) % size];
        if (term->cell != NO_CELL && !tracker->cells.items[term->cell].fixed &&
            !state_of(tracker, negate(term->guard))->justified)
            return term->cell;
    }
    return NO_CELL;
}

/* Goes twice round the children: first into those that are true, and then for one that is unassigned. A node that
 * needs all its children has no choice to put off. */
static Focus continue_path(Tracker *tracker) {
    while (tracker->focus.count) {
        spend(tracker, 1);
        FocusStep *step = &vec_last(&tracker->focus);
        Node *node = node_at(tracker, step->node);
        if (node->watched_parent == NO_NODE || !step->steps_left) {
            bool needs_cells = node->watched_parent != NO_NODE && node->kind == NODE_LINEAR;
            Cell cell = needs_cells ? find_unfixed_cell(tracker, node) : NO_CELL;
            if (cell != NO_CELL)
                return (Focus){NO_LITERAL, cell};
            tracker->focus.count--;
            continue;
        }
        Children children = children_of(tracker, node);
        Literal child = child_at(children, node->focus_position);
        LiteralState state = *state_of(tracker, child);
        if (!state.justified && is_unassigned(tracker, child) &&
            (step->steps_left <= children.count || node->kind == NODE_ALL)) {
            if (node->kind != NODE_LINEAR && node->kind != NODE_ALL && node->missing == 1)
                step->steps_left = 2 * (uint32_t)children.count; /* another child may be true by the next call */
            return (Focus){child, NO_CELL};
        }
        step->steps_left--;
        node->focus_position = node->focus_position + 1 < children.count ? node->focus_position + 1 : 0;
        if (!state.justified && state.is_true)
            descend(tracker, tracker->node_of.items[child]);
    }
    return NO_FOCUS;
}

static NodeId find_unjustified_root(Tracker *tracker) {
    Literal goal = find_unjustified_goal(tracker);
    if (goal != NO_LITERAL) {
        assert(state_of(tracker, goal)->is_true);
        return tracker->node_of.items[goal];
    }
    if (!tracker->unjustified_clause_nodes)
        return NO_NODE;
    size_t *at = &tracker->focus_clause_node;
    while (node_at(tracker, tracker->clause_nodes.items[*at])->justified)
        *at = *at + 1 < tracker->clause_nodes.count ? *at + 1 : 0;
    return tracker->clause_nodes.items[*at];
}

static const Literal *unjustified_open_clause(Tracker *tracker, size_t *size) {
    ClauseId clause = find_unjustified_open_clause(tracker);
    assert(clause != NO_CLAUSE);
    return defnf_clause(tracker->defnf, clause, size);
}

Focus tracker_focus(Tracker *tracker) {
    update_relevant(tracker);
    if (tracker->focus_is_stale)
        clear_visits(tracker);
    Focus focus = continue_path(tracker);
    if (focus.literal != NO_LITERAL || focus.cell != NO_CELL)
        return focus;
    NodeId root = find_unjustified_root(tracker);
    if (root != NO_NODE) {
        descend(tracker, root);
        return continue_path(tracker);
    }
    size_t size;
    const Literal *literals = unjustified_open_clause(tracker, &size);
    for (size_t i = 0; i < size; i++)
        if (is_unassigned(tracker, literals[i]))
            return (Focus){literals[i], NO_CELL};
    return NO_FOCUS;
}

static void explain_children(Tracker *tracker, const Node *node) {
    Children children = children_of(tracker, node);
    for (size_t i = 0; i < children.count; i++) {
        Literal child = child_at(children, i);
        LiteralState *state = state_of(tracker, child);
        if (state->justified || state->in_conflict || child == LITERAL_FALSE)
            continue;
        if (state->is_true) {
            visit(tracker, tracker->node_of.items[child]);
            continue;
        }
        assert(!is_unassigned(tracker, child));
        state->in_conflict = true;
        vec_push(tracker->pool, &tracker->conflict, child);
    }
}

/* The true literals below the root stay unjustified for as long as their false children do, since more could not come
 * of the justified ones. So one of those false children must be true in a model. */
const LiteralVec *tracker_conflict(Tracker *tracker) {
    tracker->conflict.count = 0;
    NodeId root = find_unjustified_root(tracker);
    if (root == NO_NODE) {
        size_t size;
        const Literal *literals = unjustified_open_clause(tracker, &size);
        vec_append(tracker->pool, &tracker->conflict, literals, size);
        return &tracker->conflict;
    }
    clear_visits(tracker);
    visit(tracker, root);
    for (size_t i = 0; i < tracker->visited.count; i++) {
        spend(tracker, 1);
        explain_children(tracker, node_at(tracker, tracker->visited.items[i]));
    }
    clear_visits(tracker);
    const Node *node = node_at(tracker, root);
    if (node->kind != NODE_CLAUSE && !state_of(tracker, negate(node->literal))->in_conflict)
        vec_push(tracker->pool, &tracker->conflict, negate(node->literal));
    VEC_EACH (literal, &tracker->conflict)
        state_of(tracker, *literal)->in_conflict = false;
    return &tracker->conflict;
}
