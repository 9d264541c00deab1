/* Plans in which order to branch, from the graph of a residual.
 *
 * A sweep keeps few nodes between what is decided and what is not, so that the cache meets few different residuals.
 * An elimination tree finds separators, after which the residual falls apart. The cheapest candidate wins. */
#ifndef ENGINE_COUNT_ORDER_H
#define ENGINE_COUNT_ORDER_H

#include "engine/count/draft.h"

/* If the plan is PLAN_IN_ORDER, `order` gets all nodes. Masks can branch on a wide clause, which the plan then uses. */
Plan plan_order(const Links *links, bool for_masks, IndexVec *order);

enum { LARGEST_CLIQUE = 6 };

/* A cell and its equalities are one vertex. A rule of at most LARGEST_CLIQUE operands links them directly. */
typedef struct Graph {
    Pool *pool;
    uint32_t count;
    NodeId *nodes;   /* of each vertex */
    uint32_t *first; /* in `neighbours`; one more than there are vertices */
    uint32_t *neighbours;
    bool *decidable;
    bool separable; /* deciding a vertex always takes it out of the graph */
    double bits;    /* the binary logarithm of the number of values of a typical vertex */
} Graph;

Graph graph_of(Pool *pool, const Links *links);

static inline uint32_t graph_degree(const Graph *graph, uint32_t vertex) {
    return graph->first[vertex + 1] - graph->first[vertex];
}

#define EACH_NEIGHBOUR(neighbour, graph, vertex)                                                                       \
    for (const uint32_t *neighbour = (graph)->neighbours + (graph)->first[vertex],                                     \
                        *neighbour##_end_ = neighbour + graph_degree(graph, vertex);                                   \
         neighbour < neighbour##_end_; neighbour++)

/* A heap of vertices, lowest key first and then lowest vertex. A vertex may be in it more than once. */
typedef VEC(uint64_t) VertexQueue;
void vertex_queue_push(Pool *pool, VertexQueue *queue, uint32_t key, uint32_t vertex);
uint32_t vertex_queue_pop(VertexQueue *queue, uint32_t *key);

/* `greed` weighs keeping the front small against moving on towards the far end. */
uint32_t *sweep_order(const Graph *graph, uint32_t greed);

/* A vertex's bag is its neighbours when it was eliminated. They are all among its ancestors. */
typedef struct EliminationTree {
    uint32_t *order; /* ancestors first, and of two subtrees the smaller */
    uint32_t *parent, *size;
    IndexVec *bags;
    uint32_t width;
} EliminationTree;

/* Attempt 0 goes by least degree. The others go by least fill, which is slower and better, each breaking ties in its
 * own way. False if the tree would be too wide to be of use. */
bool eliminate_vertices(const Graph *graph, uint64_t attempt, EliminationTree *tree);

/* Bags that halve what is left come first. */
uint32_t *dissection_order(const Graph *graph, const EliminationTree *tree);

#endif
