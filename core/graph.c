/* Tarjan's algorithm. */
#include "core/graph.h"

#include "core/context.h"

/* A node that is finished, or outside the subgraph, has 0. One on the stack has the lowest place that it reaches. */
#define UNVISITED UINT32_MAX

typedef struct Frame {
    uint32_t node, edge, place;
} Frame;

struct Splitter {
    Pool *pool;
    Digraph graph;
    uint32_t *lows;
    VEC(Frame) frames;
    IndexVec stack, order, ends;
};

Splitter *splitter_new(Pool *pool, Digraph graph) {
    Splitter *splitter = POOL_NEW(pool, Splitter);
    *splitter = (Splitter){.pool = pool, .graph = graph, .lows = POOL_ARRAY(pool, uint32_t, graph.node_count)};
    return splitter;
}

static void enter(Splitter *splitter, uint32_t node) {
    vec_push(splitter->pool, &splitter->stack, node);
    splitter->lows[node] = (uint32_t)splitter->stack.count;
    vec_push(splitter->pool, &splitter->frames, (Frame){node, splitter->graph.starts[node], splitter->lows[node]});
}

static void leave(Splitter *splitter) {
    Frame frame = vec_pop(&splitter->frames);
    if (splitter->lows[frame.node] < frame.place)
        return;
    while (splitter->stack.count >= frame.place) {
        uint32_t node = vec_pop(&splitter->stack);
        splitter->lows[node] = 0;
        vec_push(splitter->pool, &splitter->order, node);
    }
    vec_push(splitter->pool, &splitter->ends, (uint32_t)splitter->order.count);
}

static void explore(Splitter *splitter, uint32_t root) {
    uint32_t *lows = splitter->lows;
    for (enter(splitter, root); splitter->frames.count;) {
        context_poll(pool_context(splitter->pool));
        Frame *frame = &vec_last(&splitter->frames);
        if (frame->edge == splitter->graph.starts[frame->node + 1]) {
            leave(splitter);
            continue;
        }
        uint32_t target = splitter->graph.targets[frame->edge];
        if (lows[target] == UNVISITED) {
            enter(splitter, target);
            continue;
        }
        if (lows[target] && lows[target] < lows[frame->node])
            lows[frame->node] = lows[target];
        frame->edge++;
    }
}

const IndexVec *split_components(Splitter *splitter, uint32_t *nodes, uint32_t count) {
    splitter->order.count = splitter->ends.count = 0;
    for (uint32_t at = 0; at < count; at++)
        splitter->lows[nodes[at]] = UNVISITED;
    for (uint32_t at = 0; at < count; at++)
        if (splitter->lows[nodes[at]])
            explore(splitter, nodes[at]);
    for (uint32_t at = 0; at < count; at++)
        nodes[at] = splitter->order.items[at];
    return &splitter->ends;
}
