/* Unfounded sets of Δ_j, by source pointers on the negative literals of positive loops.
 *
 * A node that loses its source is doubted, and counts for its parents on the loop as if it were justified. A doubted
 * node that still misses something then has a source outside the doubt. Those that remain justify each other. */
#include "relevance/state.h"

static bool is_loop_edge(const Tracker *tracker, const Node *parent, const Node *child) {
    return parent->on_loop && !parent->justified &&
           component_of(&tracker->components, atom_of(parent->literal)) ==
               component_of(&tracker->components, atom_of(child->literal));
}

static void doubt(Tracker *tracker, NodeId id) {
    Node *node = node_at(tracker, id);
    if (node->doubted || node->justified)
        return;
    node->doubted = true;
    vec_push(tracker->pool, &tracker->detached, id);
}

static void spread_doubt(Tracker *tracker, const Node *node) {
    LISTS_EACH (id, &tracker->parents, node->literal) {
        Node *parent = node_at(tracker, *id);
        if (!is_loop_edge(tracker, parent, node))
            continue;
        parent->missing -= weight_of(tracker, parent, node->literal);
        if (parent->kind != NODE_ALL || parent->source == node->literal)
            doubt(tracker, *id);
    }
}

static void set_source(Tracker *tracker, NodeId id, Literal source) {
    node_at(tracker, id)->doubted = false;
    node_at(tracker, id)->source = source;
    vec_push(tracker->pool, &tracker->work, id);
}

/* Undoes spread_doubt. If the node has found a source, it may be one for its parents. */
static void withdraw_doubt(Tracker *tracker, const Node *node) {
    LISTS_EACH (id, &tracker->parents, node->literal) {
        Node *parent = node_at(tracker, *id);
        if (!is_loop_edge(tracker, parent, node))
            continue;
        parent->missing += weight_of(tracker, parent, node->literal);
        if (!node->doubted && parent->doubted && parent->missing > 0)
            set_source(tracker, *id, node->literal);
    }
}

static bool is_source(const Tracker *tracker, const Node *node, Literal literal) {
    const Node *child = node_at(tracker, tracker->node_of.items[literal]);
    return !state_of(tracker, literal)->justified && !(child->doubted && is_loop_edge(tracker, node, child));
}

/* Only a node that needs all its children has a single source. The others lose theirs with any child. */
static Literal find_source(const Tracker *tracker, const Node *node) {
    Children children = children_of(tracker, node);
    for (size_t i = 0; node->kind == NODE_ALL && i < children.count; i++)
        if (is_source(tracker, node, child_at(children, i)))
            return child_at(children, i);
    return NO_LITERAL;
}

void propagate_unfounded(Tracker *tracker) {
    while (tracker->suspects.count)
        doubt(tracker, vec_pop(&tracker->suspects));
    for (size_t i = 0; i < tracker->detached.count; i++) {
        spend(tracker, 1);
        spread_doubt(tracker, node_at(tracker, tracker->detached.items[i]));
    }
    VEC_EACH (id, &tracker->detached) {
        const Node *node = node_at(tracker, *id);
        if (node->doubted && node->missing > 0)
            set_source(tracker, *id, find_source(tracker, node));
        while (tracker->work.count) {
            spend(tracker, 1);
            withdraw_doubt(tracker, node_at(tracker, vec_pop(&tracker->work)));
        }
    }
    VEC_EACH (id, &tracker->detached)
        if (node_at(tracker, *id)->doubted)
            withdraw_doubt(tracker, node_at(tracker, *id));
    uint32_t stamp = (uint32_t)tracker->trail.count;
    VEC_EACH (id, &tracker->detached)
        if (node_at(tracker, *id)->doubted) {
            node_at(tracker, *id)->doubted = false;
            notify_becomes_justified(tracker, *id, stamp);
        }
    tracker->detached.count = 0;
}
