/* The strongly connected components of a directed graph, or of any part of it, without recursion. */
#ifndef CORE_GRAPH_H
#define CORE_GRAPH_H

#include "core/vec.h"

/* Node n has edges to targets[starts[n] .. starts[n + 1] - 1]. */
typedef struct Digraph {
    uint32_t node_count;
    const uint32_t *starts, *targets;
} Digraph;

typedef struct Splitter Splitter;

Splitter *splitter_new(Pool *pool, Digraph graph);

/* Reorders `nodes` so that the components of the subgraph on them stand together, each after those that it has edges
 * to. Gives the end of each component in `nodes`, valid until the next call. */
const IndexVec *split_components(Splitter *splitter, uint32_t *nodes, uint32_t count);

#endif
