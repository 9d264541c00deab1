#include "engine/count/order.h"

#include "core/context.h"

#include <math.h>

enum {
    MOST_ATTEMPTS = 24,
    VAIN_ATTEMPTS = 4, /* in a row, after which no more are made */
    MOST_PLANNING = 200000,
    PLANNING_BITS = 11,
    REACHABLE_BITS = 2,
    GIVEN_ORDER_BITS = 1,
    HOPELESS_BITS = 20,
    VERTICES_PER_BIT = 16, /* of the widest bag, from which a tree is narrow */
    NARROW_ATTEMPTS = 4
};

/* A cost is the binary logarithm of the number of nodes that the search would rewrite, at worst. */
typedef struct Candidate {
    const uint32_t *order;
    double cost;
} Candidate;

static double add_cost(double total, double bits, double nodes) {
    double term = bits + log2(nodes), higher = fmax(total, term);
    return higher + log2(1 + exp2(-fabs(total - term)));
}

/* Between two positions, the residual depends only on the placed vertices that have a neighbour to come, and also
 * only on those neighbours. */
static double linear_cost(const Graph *graph, const uint32_t *order) {
    uint32_t count = graph->count, *position = POOL_ARRAY(graph->pool, uint32_t, count);
    int32_t *behind = POOL_ARRAY(graph->pool, int32_t, count), *ahead = POOL_ARRAY(graph->pool, int32_t, count);
    for (uint32_t i = 0; i < count; i++)
        position[order[i]] = i;
    for (uint32_t i = 0; i < count; i++) {
        context_poll(pool_context(graph->pool));
        uint32_t first = i, last = i;
        EACH_NEIGHBOUR (neighbour, graph, order[i]) {
            first = position[*neighbour] < first ? position[*neighbour] : first;
            last = position[*neighbour] > last ? position[*neighbour] : last;
        }
        behind[i]++;
        behind[last]--;
        ahead[first]++;
        ahead[i]--;
    }
    double cost = 0, back = 0, front = 0;
    for (uint32_t i = 0; i < count; i++) {
        back += behind[i];
        front += ahead[i];
        cost = add_cost(cost, fmin(back, front) * graph->bits, count - i);
    }
    return cost;
}

static double tree_cost(const Graph *graph, const EliminationTree *tree) {
    double cost = 0;
    for (uint32_t vertex = 0; vertex < graph->count; vertex++)
        cost = add_cost(cost, (double)tree->bags[vertex].count * graph->bits, tree->size[vertex]);
    return cost;
}

static void consider(Candidate *best, const uint32_t *order, double cost) {
    if (cost < best->cost)
        *best = (Candidate){order, cost};
}

static void consider_linear(Candidate *best, const Graph *graph, const uint32_t *order) {
    consider(best, order, linear_cost(graph, order));
}

/* Costs are for the worst case. Where a large graph has a narrow tree, propagation leaves few of a bag's assignments,
 * and that tree still beats branching by score (Korhonen and Jarvisalo, CP 2021). The best such one is `narrow`. */
static bool consider_tree(Candidate *best, Candidate *narrow, const Graph *graph, uint64_t attempt) {
    EliminationTree tree;
    if (!eliminate_vertices(graph, attempt, &tree))
        return false;
    /* Only the first attempt breaks ties in the given order, which lets the cache see symmetries. */
    double irregularity = attempt ? 0.25 : 0;
    if (tree.width * graph->bits * VERTICES_PER_BIT <= graph->count &&
        pool_context(graph->pool)->tuning->count_narrow_trees)
        consider(narrow, tree.order, tree_cost(graph, &tree) + irregularity);
    if (!graph->separable) {
        consider_linear(best, graph, tree.order);
        return true;
    }
    consider(best, tree.order, tree_cost(graph, &tree) + irregularity);
    /* A piece of a dissection has a bag on either side, and then gets one in the middle. */
    double cost = 2.5 * tree.width * graph->bits + log2(graph->count * log2(graph->count + 1.0));
    if (cost < best->cost && pool_context(graph->pool)->tuning->count_dissection)
        *best = (Candidate){dissection_order(graph, &tree), cost};
    return true;
}

/* An order pays when the residuals it meets are far fewer than the assignments. Where they are still far too many, the
 * hope lies in symmetry, which the cache sees only while the nodes stay in their given order. */
static double highest_useful_cost(const Links *links, const Graph *graph) {
    size_t leaves = 0;
    VEC_EACH (node, &links->residual.nodes)
        leaves += node->kind <= NODE_CELL;
    return fmin(HOPELESS_BITS, 0.3 * graph->bits * (double)leaves) + 2 * log2(graph->count);
}

/* Planning goes on while it is cheap beside the search that it would save, and a useful order is within reach. */
static bool deserves_attempt(const Graph *graph, uint64_t attempt, double cost, double useful_cost) {
    uint64_t effort = attempt * (graph->count + graph->first[graph->count]);
    return attempt <= MOST_ATTEMPTS && effort <= MOST_PLANNING && log2((double)effort) + PLANNING_BITS < cost &&
           cost < useful_cost + REACHABLE_BITS;
}

/* NULL if none is of use. */
static const uint32_t *best_order(const Graph *graph, double useful_cost) {
    uint32_t *given = POOL_ARRAY(graph->pool, uint32_t, graph->count);
    for (uint32_t vertex = 0; vertex < graph->count; vertex++)
        given[vertex] = vertex;
    /* The given order is regular, which lets the cache see symmetries, so another has to be clearly better. */
    Candidate best = {given, linear_cost(graph, given) - GIVEN_ORDER_BITS};
    const Tuning *tuning = pool_context(graph->pool)->tuning;
    if (tuning->count_sweeps) {
        consider_linear(&best, graph, sweep_order(graph, 1));
        consider_linear(&best, graph, sweep_order(graph, 16));
    }
    Candidate narrow = {NULL, INFINITY};
    double record = INFINITY;
    for (uint64_t attempt = 1, last_gain = 0; tuning->count_trees && consider_tree(&best, &narrow, graph, attempt - 1);
         attempt++) {
        last_gain = best.cost < record ? attempt : last_gain;
        record = best.cost;
        bool needs_narrow = narrow.order && best.cost >= useful_cost && attempt <= NARROW_ATTEMPTS;
        if (attempt - last_gain >= VAIN_ATTEMPTS ||
            (!needs_narrow && !deserves_attempt(graph, attempt, best.cost, useful_cost)))
            break;
    }
    return best.cost < useful_cost ? best.order : narrow.order;
}

static void list_nodes(const Residual *residual, const Graph *graph, const uint32_t *order, IndexVec *nodes) {
    bool *is_listed = POOL_ARRAY(graph->pool, bool, residual->nodes.count);
    for (uint32_t i = 0; i < graph->count; i++) {
        NodeId first = graph->nodes[order[i]];
        const Node *node = &residual->nodes.items[first];
        for (NodeId id = first; id <= first + (node->kind == NODE_CELL ? node->equals_count : 0); id++) {
            vec_push(residual->pool, nodes, id);
            is_listed[id] = true;
        }
    }
    for (NodeId id = 1; id < residual->nodes.count; id++)
        if (!is_listed[id])
            vec_push(residual->pool, nodes, id);
}

Plan plan_order(const Links *links, bool for_masks, IndexVec *order) {
    Graph graph = graph_of(pool_new(links->residual.pool), links);
    graph.separable |= for_masks && !links->has_hidden;
    const uint32_t *vertices = best_order(&graph, highest_useful_cost(links, &graph));
    if (vertices)
        list_nodes(&links->residual, &graph, vertices, order);
    pool_free(graph.pool);
    return vertices ? PLAN_IN_ORDER : PLAN_BY_SCORE;
}
