/* Relevance, by one watched parent for each node.
 *
 * A node that loses its watch is detached with all that hangs below it, and only then do they look for new parents.
 * Whatever still has a watch at that point hangs from p_T, so no new watch can close a cycle. */
#include "relevance/state.h"

static bool is_root(const Tracker *tracker, const Node *node) {
    return node->kind == NODE_CLAUSE || state_of(tracker, node->literal)->is_goal;
}

static void notify_remove_candidate_parent(Tracker *tracker, NodeId id, NodeId parent) {
    Node *node = node_at(tracker, id);
    if (node->watched_parent != parent)
        return;
    node->watched_parent = NO_NODE;
    vec_push(tracker->pool, &tracker->work, id);
}

static void notify_add_candidate_parent(Tracker *tracker, NodeId id, NodeId parent) {
    Node *node = node_at(tracker, id);
    if (node->watched_parent != NO_NODE || node->justified)
        return;
    node->watched_parent = parent;
    vec_push(tracker->pool, &tracker->work, id);
}

static inline void notify_children(Tracker *tracker, NodeId id, void (*notify)(Tracker *, NodeId, NodeId)) {
    spend(tracker, 1);
    if (!node_at(tracker, id)->has_node_children)
        return;
    Children children = children_of(tracker, node_at(tracker, id));
    tracker->effort += children.count;
    for (size_t i = 0; i < children.count; i++) {
        NodeId child = tracker->node_of.items[child_at(children, i)];
        if (child != NO_NODE)
            notify(tracker, child, id);
    }
}

static void notify_becomes_irrelevant(Tracker *tracker, NodeId id) {
    notify_children(tracker, id, notify_remove_candidate_parent);
}

static void notify_becomes_relevant(Tracker *tracker, NodeId id) {
    notify_children(tracker, id, notify_add_candidate_parent);
}

static NodeId find_candidate_parent(const Tracker *tracker, const Node *node) {
    if (is_root(tracker, node))
        return ROOT_NODE;
    LISTS_EACH (parent, &tracker->parents, node->literal)
        if (node_at(tracker, *parent)->watched_parent != NO_NODE)
            return *parent;
    return NO_NODE;
}

/* Breadth first, which keeps the tree shallow and so the subtrees small. Its queue follows the detached nodes in
 * `work`. */
static void attach(Tracker *tracker, NodeId id) {
    const Node *node = node_at(tracker, id);
    if (node->justified || node->watched_parent != NO_NODE)
        return;
    spend(tracker, node->kind == NODE_CLAUSE ? 1 : tracker->parents.of_key.items[node->literal].count);
    NodeId parent = find_candidate_parent(tracker, node);
    size_t first = tracker->work.count;
    if (parent != NO_NODE)
        notify_add_candidate_parent(tracker, id, parent);
    for (size_t i = first; i < tracker->work.count; i++)
        notify_becomes_relevant(tracker, tracker->work.items[i]);
    tracker->work.count = first;
}

void update_relevant(Tracker *tracker) {
    update_justified(tracker);
    VEC_EACH (id, &tracker->changed) {
        Node *node = node_at(tracker, *id);
        node->changed = false;
        bool lost = node->justified || (node->watched_parent == ROOT_NODE && !is_root(tracker, node));
        if (lost && node->watched_parent != NO_NODE)
            notify_remove_candidate_parent(tracker, *id, node->watched_parent);
    }
    for (size_t i = 0; i < tracker->work.count; i++)
        notify_becomes_irrelevant(tracker, tracker->work.items[i]);
    for (size_t i = 0; i < tracker->work.count; i++)
        attach(tracker, tracker->work.items[i]);
    VEC_EACH (id, &tracker->changed)
        attach(tracker, *id);
    tracker->work.count = tracker->changed.count = 0;
}
