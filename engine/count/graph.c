#include "engine/count/order.h"

#include "core/context.h"

#include <math.h>

enum { MOST_BITS = 8 };

#define NO_VERTEX UINT32_MAX

typedef struct Edge {
    uint32_t from, to;
} Edge;

typedef struct Builder {
    Graph graph;
    const Links *links;
    uint32_t *vertex_of;
    IndexVec ends;
    VEC(Edge) edges;
} Builder;

static bool is_clique(const Links *links, NodeId id) {
    const Node *node = &links->residual.nodes.items[id];
    return node->size <= LARGEST_CLIQUE && !links->loops.loop.items[id] && (node->demand || splits_models(links, id));
}

static void add_vertices(Builder *builder) {
    const Links *links = builder->links;
    Graph *graph = &builder->graph;
    size_t leaves = 0;
    for (NodeId id = 1; id < links->residual.nodes.count; id++) {
        const Node *node = &links->residual.nodes.items[id];
        builder->vertex_of[id] = node->kind == NODE_EQUALS ? builder->vertex_of[node->start] : NO_VERTEX;
        if (node->kind == NODE_EQUALS || (node->demand && is_clique(links, id)))
            continue;
        builder->vertex_of[id] = graph->count;
        graph->nodes[graph->count] = id;
        graph->decidable[graph->count] = is_decidable(links, id);
        graph->separable &= graph->decidable[graph->count++] && is_clique(links, id);
        leaves += !is_defined(node);
        if (node->kind == NODE_CELL)
            graph->bits += fmin(log2((double)residual_domain_size(&links->residual, node)), MOST_BITS);
        else
            graph->bits += node->kind == NODE_OPEN;
    }
    graph->bits = leaves ? graph->bits / (double)leaves : 1;
}

static void add_end(Builder *builder, NodeId id) {
    if (id && builder->vertex_of[id] != NO_VERTEX)
        vec_push(builder->graph.pool, &builder->ends, builder->vertex_of[id]);
}

static void add_edges(Builder *builder, NodeId id) {
    const Residual *residual = &builder->links->residual;
    const Node *node = &residual->nodes.items[id];
    builder->ends.count = 0;
    add_end(builder, id);
    for (uint32_t i = 0; i < node->size; i++) {
        add_end(builder, atom_of(operands_of(residual, node)[i].literal));
        add_end(builder, operands_of(residual, node)[i].cell);
    }
    const uint32_t *ends = builder->ends.items;
    size_t sources = is_clique(builder->links, id) ? builder->ends.count : 1;
    for (size_t i = 0; i < sources; i++)
        for (size_t j = i + 1; j < builder->ends.count; j++)
            vec_push(builder->graph.pool, &builder->edges, (Edge){ends[i], ends[j]});
}

static void index_edges(Builder *builder) {
    Graph *graph = &builder->graph;
    graph->first = POOL_ARRAY(graph->pool, uint32_t, graph->count + 1);
    graph->neighbours = POOL_ARRAY(graph->pool, uint32_t, 2 * builder->edges.count);
    VEC_EACH (edge, &builder->edges) {
        graph->first[edge->from]++;
        graph->first[edge->to]++;
    }
    for (uint32_t vertex = 1; vertex <= graph->count; vertex++)
        graph->first[vertex] += graph->first[vertex - 1];
    VEC_EACH (edge, &builder->edges) {
        context_poll(pool_context(graph->pool));
        graph->neighbours[--graph->first[edge->from]] = edge->to;
        graph->neighbours[--graph->first[edge->to]] = edge->from;
    }
}

static void drop_repeated_edges(Graph *graph) {
    uint32_t *seen_from = POOL_ARRAY(graph->pool, uint32_t, graph->count), kept = 0;
    for (uint32_t vertex = 0; vertex < graph->count; vertex++) {
        uint32_t start = kept;
        seen_from[vertex] = vertex + 1;
        EACH_NEIGHBOUR (neighbour, graph, vertex) {
            if (seen_from[*neighbour] != vertex + 1)
                graph->neighbours[kept++] = *neighbour;
            seen_from[*neighbour] = vertex + 1;
        }
        graph->first[vertex] = start;
    }
    graph->first[graph->count] = kept;
}

Graph graph_of(Pool *pool, const Links *links) {
    size_t count = links->residual.nodes.count;
    Builder builder = {.links = links, .vertex_of = POOL_ARRAY(pool, uint32_t, count)};
    builder.graph = (Graph){.pool = pool,
                            .nodes = POOL_ARRAY(pool, NodeId, count),
                            .decidable = POOL_ARRAY(pool, bool, count),
                            .separable = true};
    add_vertices(&builder);
    for (NodeId id = 1; id < count; id++) {
        context_poll(pool_context(pool));
        if (links->residual.nodes.items[id].size)
            add_edges(&builder, id);
    }
    index_edges(&builder);
    vec_release(pool, &builder.edges);
    drop_repeated_edges(&builder.graph);
    return builder.graph;
}

void vertex_queue_push(Pool *pool, VertexQueue *queue, uint32_t key, uint32_t vertex) {
    uint64_t item = (uint64_t)key << 32 | vertex;
    vec_push(pool, queue, item);
    size_t at = queue->count - 1;
    for (; at && queue->items[(at - 1) / 2] > item; at = (at - 1) / 2)
        queue->items[at] = queue->items[(at - 1) / 2];
    queue->items[at] = item;
}

uint32_t vertex_queue_pop(VertexQueue *queue, uint32_t *key) {
    uint64_t top = queue->items[0], item = vec_pop(queue);
    size_t at = 0;
    for (size_t child = 1; child < queue->count; at = child, child = 2 * at + 1) {
        child += child + 1 < queue->count && queue->items[child + 1] < queue->items[child];
        if (queue->items[child] >= item)
            break;
        queue->items[at] = queue->items[child];
    }
    queue->items[at] = item;
    *key = (uint32_t)(top >> 32);
    return (uint32_t)top;
}
