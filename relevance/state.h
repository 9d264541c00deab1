/* Inside the tracker. Three layers each catch up with the one before, and only when a question needs them to:
 *
 *   the assignment   what the solver has told (tracker.c)
 *   Δ_j              which literals are justified (justify.c, unfounded.c)
 *   the watches      which literals are relevant (watch.c)
 *
 * The last two work on the dependency graph (graph.c). It has a node for each defined literal that a root clause, a
 * goal or a question reaches, and for each root clause with a defined literal. A root clause over open atoms has no
 * node: the assignment alone tells its status. Nor has an open literal: nothing hangs below it, so its relevance can
 * wait until it is asked for. */
#ifndef RELEVANCE_STATE_H
#define RELEVANCE_STATE_H

#include "core/context.h"
#include "defnf/components.h"
#include "relevance/lists.h"
#include "relevance/tracker.h"

typedef uint32_t NodeId;

#define NO_NODE ((NodeId)0)
#define ROOT_NODE ((NodeId)1) /* p_T, as the watched parent of root clauses and goals */
#define NO_CLAUSE UINT32_MAX
#define CELL_EVENT ((uint32_t)1 << 31) /* tells a cell from a literal in `told` and `trail` */

enum { FIRST_NODE = 2, RECENT_CLAUSES = 16 };

/* What it takes to justify a node. */
typedef enum NodeKind {
    NODE_CLAUSE,   /* any child */
    NODE_ALL,      /* every child */
    NODE_SOME,     /* a number of children */
    NODE_WEIGHTED, /* children of enough weight */
    NODE_LINEAR,
} NodeKind;

typedef struct Node {
    union {
        int64_t missing;   /* the weight of justified children that is still needed; it may fall below 0 */
        size_t term_watch; /* NODE_LINEAR: a term that was not settled when last looked at */
    };
    union {
        Literal literal;
        ClauseId clause;
    };
    union {
        Literal source;       /* NODE_ALL on a loop: a child that shows that the atom may still be derived */
        uint32_t first_guard; /* NODE_LINEAR: in `guards`, the number of its children and then the children */
    };
    NodeId watched_parent; /* NO_NODE unless it is relevant. The watches form a tree below ROOT_NODE. */
    uint32_t stamp;        /* orders the justified nodes; those of one unfounded set have the same */
    uint32_t focus_position;
    uint8_t kind;
    bool justified : 1;
    bool has_node_children : 1;
    bool on_loop : 1;   /* a negative literal in a component with a positive loop */
    bool unsourced : 1; /* on a loop and without a source, for the moment */
    bool scheduled : 1; /* it is in `scheduled` */
    bool owns_open : 1; /* it is the owner of an open atom */
    bool changed : 1;   /* it is in `changed` */
    bool visited : 1;   /* it is in `visited` */
    bool climbed : 1;   /* the search for a long witness has been here, and it is in `work` */
} Node;

typedef struct LiteralState {
    bool is_true : 1;
    bool justified : 1; /* as far as Δ_j has caught up */
    bool is_goal : 1;
    bool in_conflict : 1;
    bool may_lag : 1; /* a solver may not have made it true although it is justified */
} LiteralState;

typedef struct CellState {
    int64_t value;
    bool fixed;
    bool settled; /* Δ_j has taken up that it is fixed */
} CellState;

/* A point to which Δ_j can go back: the first `told` events gave the first `trail` entries. */
typedef struct Checkpoint {
    uint32_t told, trail;
} Checkpoint;

typedef struct FocusStep {
    NodeId node;
    uint32_t steps_left;
} FocusStep;

struct Tracker {
    Pool *pool;
    Context *context;
    const Defnf *defnf;
    uint64_t effort;

    VEC(LiteralState) literals;
    VEC(CellState) cells;
    IndexVec told; /* the true literals and fixed cells, in order */
    size_t intact; /* how much of `told` is as Δ_j last saw it */
    LiteralVec goals;
    bool goals_are_new;
    size_t justified_goals; /* so many at the front are known to be justified */

    size_t clause_count, clause_node_count;
    VEC(bool) clause_has_node;
    ClauseId recent[RECENT_CLAUSES]; /* open clauses that were lately unjustified, the last found first */
    Lists occurrences;               /* by literal: its open clauses, the watched one first */
    size_t listed_clauses;

    Components components;
    VEC(Node) nodes;
    VEC(NodeId) node_of; /* by literal */
    Lists parents;       /* by literal; an open literal has its watched parent first */
    Lists cell_parents;
    LiteralVec guards;
    VEC(NodeId) clause_nodes;
    size_t linked_clauses;

    IndexVec trail; /* what Δ_j has taken up or derived */
    size_t propagated;
    VEC(Checkpoint) checkpoints; /* the first holds what is justified with nothing assigned */
    VEC(NodeId) source_queue;    /* nodes on a loop that may have lost their source */
    VEC(NodeId) scheduled;       /* linear nodes with a term that has settled */
    size_t unjustified_clause_nodes;

    VEC(NodeId) changed; /* new, or with a new status since the watches caught up */
    VEC(NodeId) work, detached;

    LiteralVec owners; /* by atom; empty if there are none */
    size_t labelled_nodes;

    VEC(FocusStep) focus;
    VEC(NodeId) visited;
    bool focus_is_stale;
    size_t focus_clause_node;
    LiteralVec conflict;
};

/* The children of a node are literals[i] ^ sign. */
typedef struct Children {
    const Literal *literals;
    size_t count;
    Literal sign;
} Children;

static inline void spend(Tracker *tracker, size_t steps) {
    tracker->effort += steps;
    context_poll(tracker->context);
}

static inline Node *node_at(const Tracker *tracker, NodeId id) {
    return &tracker->nodes.items[id];
}

static inline LiteralState *state_of(const Tracker *tracker, Literal literal) {
    return &tracker->literals.items[literal];
}

static inline Children children_of(const Tracker *tracker, const Node *node) {
    Children children = {0};
    if (node->kind == NODE_CLAUSE) {
        children.literals = defnf_clause(tracker->defnf, node->clause, &children.count);
    } else if (node->kind == NODE_LINEAR) {
        children.count = tracker->guards.items[node->first_guard];
        children.literals = tracker->guards.items + node->first_guard + 1;
    } else {
        Atom atom = atom_of(node->literal);
        children = (Children){defnf_body(tracker->defnf, atom), defnf_size(tracker->defnf, atom), node->literal & 1};
    }
    return children;
}

static inline Literal child_at(Children children, size_t position) {
    return children.literals[position] ^ children.sign;
}

static inline int64_t weight_at(const Tracker *tracker, const Node *node, size_t position) {
    return node->kind == NODE_WEIGHTED ? defnf_weight_at(tracker->defnf, atom_of(node->literal), position) : 1;
}

static inline void mark_changed(Tracker *tracker, NodeId id) {
    if (node_at(tracker, id)->changed)
        return;
    node_at(tracker, id)->changed = true;
    vec_push(tracker->pool, &tracker->changed, id);
}

/* graph.c */

static inline bool is_graph_complete(const Tracker *tracker) {
    return tracker->linked_clauses == tracker->clause_count && !tracker->goals_are_new;
}

/* Gives nodes to what the root clauses, the goals and `asked` (which may be NO_LITERAL) newly reach. */
void extend_graph(Tracker *tracker, Literal asked);

/* The weight of justified children that justifies a node that is not linear. */
int64_t threshold_of(const Tracker *tracker, const Node *node);

int64_t search_weight(const Tracker *tracker, const Node *node, Literal child);

static inline int64_t weight_of(const Tracker *tracker, const Node *node, Literal child) {
    return node->kind == NODE_WEIGHTED ? search_weight(tracker, node, child) : 1;
}

/* clauses.c */

static inline bool has_open_clauses(const Tracker *tracker) {
    return tracker->clause_node_count < tracker->clause_count;
}

bool is_in_open_clause(Tracker *tracker, Literal literal);
bool has_open_clause(Tracker *tracker, Atom atom);
bool is_in_unjustified_open_clause(Tracker *tracker, Literal literal);
ClauseId find_recent_open_clause(Tracker *tracker);      /* unjustified, or NO_CLAUSE; it takes constant time */
ClauseId find_unjustified_open_clause(Tracker *tracker); /* or NO_CLAUSE */

/* justify.c */

void update_justified(Tracker *tracker);

/* These take up the nodes from `first` on: the one before their edges are in `parents`, and the other after. */
void start_nodes(Tracker *tracker, NodeId first);
void settle_new_nodes(Tracker *tracker, NodeId first);

void notify_becomes_justified(Tracker *tracker, NodeId id, uint32_t stamp);

/* unfounded.c */

/* Finds new sources for the source queue, and justifies the negative literals for which there is none. */
void propagate_unfounded(Tracker *tracker);

/* watch.c */

void update_relevant(Tracker *tracker);

/* witness.c */

/* Takes up the nodes from `first` on, once their edges are in `parents`. */
void find_lagging(Tracker *tracker, NodeId first);

/* tracker.c */

/* Of a linear atom that has the cell. */
const LinearTerm *first_term_of(const Defnf *defnf, Atom atom, Cell cell);

Literal find_unjustified_goal(Tracker *tracker); /* or NO_LITERAL */

#endif
