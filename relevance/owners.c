/* Every branch of an unjustified disjunction is relevant, so relevance alone would let a search work on all at once.
 * An *option* is a child of a choice that p_T must make. It *owns* the atoms that p_T reaches only through it: they are
 * of no use unless it is taken. This is advice only, so owners are found again only when the graph has doubled. */
#include "relevance/state.h"

#define UNREACHED LITERAL_TRUE
#define SHARED LITERAL_FALSE

typedef struct Labelling {
    Tracker *tracker;
    Literal *owners;
    bool *forced; /* by node: p_T needs it whatever it chooses */
    VEC(NodeId) forced_nodes, work;
} Labelling;

/* An atom's label changes at most twice, so the whole takes linear time. */
static void label(Labelling *labelling, Literal literal, Literal owner) {
    Literal *known = &labelling->owners[atom_of(literal)];
    if (*known == owner || *known == SHARED)
        return;
    *known = *known == UNREACHED ? owner : SHARED;
    for (Literal sign = 0; sign < 2; sign++) {
        NodeId id = labelling->tracker->node_of.items[literal ^ sign];
        if (id != NO_NODE && !labelling->forced[id])
            vec_push(labelling->tracker->pool, &labelling->work, id);
    }
}

static void force(Labelling *labelling, NodeId id) {
    if (id == NO_NODE || labelling->forced[id])
        return;
    labelling->forced[id] = true;
    vec_push(labelling->tracker->pool, &labelling->forced_nodes, id);
}

static bool offers_options(const Tracker *tracker, const Node *node) {
    return node->kind != NODE_ALL && node->kind != NODE_LINEAR && children_of(tracker, node).count > 1;
}

static void label_below_forced(Labelling *labelling, const Node *node) {
    const Tracker *tracker = labelling->tracker;
    Children children = children_of(tracker, node);
    bool choice = offers_options(tracker, node);
    for (size_t i = 0; i < children.count; i++) {
        Literal child = child_at(children, i);
        NodeId id = tracker->node_of.items[child];
        if (!choice && node->kind != NODE_LINEAR)
            force(labelling, id);
        bool option = choice && id != NO_NODE && atom_of(child) != TRUE_ATOM;
        label(labelling, child, option ? child : SHARED);
    }
}

static void label_graph(Labelling *labelling) {
    Tracker *tracker = labelling->tracker;
    VEC_EACH (id, &tracker->clause_nodes)
        force(labelling, *id);
    VEC_EACH (goal, &tracker->goals)
        force(labelling, tracker->node_of.items[*goal]);
    while (labelling->forced_nodes.count) {
        context_poll(tracker->context);
        label_below_forced(labelling, node_at(tracker, vec_pop(&labelling->forced_nodes)));
    }
    while (labelling->work.count) {
        context_poll(tracker->context);
        NodeId id = vec_pop(&labelling->work);
        const Node *node = node_at(tracker, id);
        Children children = children_of(tracker, node);
        for (size_t i = 0; i < children.count && !labelling->forced[id]; i++)
            label(labelling, child_at(children, i), labelling->owners[atom_of(node->literal)]);
    }
}

/* An option without an open atom of its own is only a part of some constraint, and is left to the solver's order. */
static bool mark_true_owners(Tracker *tracker) {
    bool any = false;
    for (Atom atom = 0; atom < tracker->owners.count; atom++) {
        Literal *owner = &tracker->owners.items[atom];
        if (atom_of(*owner) == TRUE_ATOM || !defnf_is_open(tracker->defnf, atom))
            continue;
        if (has_open_clause(tracker, atom))
            *owner = SHARED;
        else
            any = node_at(tracker, tracker->node_of.items[*owner])->owns_open = true;
    }
    return any;
}

static bool may_have_options(const Tracker *tracker) {
    VEC_EACH (node, &tracker->nodes)
        if (node->has_node_children && offers_options(tracker, node))
            return true;
    return false;
}

static void find_owners(Tracker *tracker) {
    tracker->labelled_nodes = tracker->nodes.count;
    if (!may_have_options(tracker))
        return;
    vec_release(tracker->pool, &tracker->owners);
    vec_extend(tracker->pool, &tracker->owners, tracker->literals.count / 2);
    Labelling labelling = {tracker, tracker->owners.items,
                           .forced = pool_block(tracker->pool, tracker->nodes.count, 1)};
    label_graph(&labelling);
    if (!mark_true_owners(tracker))
        vec_release(tracker->pool, &tracker->owners);
    pool_release(tracker->pool, labelling.forced);
    vec_release(tracker->pool, &labelling.forced_nodes);
    vec_release(tracker->pool, &labelling.work);
}

static bool lacks_true_children(const Tracker *tracker, const Node *node) {
    Children children = children_of(tracker, node);
    int64_t missing = node->kind == NODE_LINEAR ? INT64_MAX : threshold_of(tracker, node);
    for (size_t i = 0; i < children.count && missing > 0; i++)
        missing -= state_of(tracker, child_at(children, i))->is_true ? weight_at(tracker, node, i) : 0;
    return missing > 0;
}

Literal tracker_owner(Tracker *tracker, Atom atom) {
    if (!is_graph_complete(tracker))
        extend_graph(tracker, NO_LITERAL);
    if (tracker->nodes.count > FIRST_NODE + 2 * tracker->labelled_nodes)
        find_owners(tracker);
    Literal owner = atom < tracker->owners.count ? tracker->owners.items[atom] : SHARED;
    return atom_of(owner) != TRUE_ATOM && node_at(tracker, tracker->node_of.items[owner])->owns_open ? owner
                                                                                                     : NO_LITERAL;
}

bool is_option_wanted(Tracker *tracker, Literal option) {
    LISTS_EACH (parent, &tracker->parents, option)
        if (lacks_true_children(tracker, node_at(tracker, *parent)))
            return true;
    return false;
}
