/* An elimination tree by a greedy rule, and the order that halves it again and again. */
#include "engine/count/order.h"

#include "core/context.h"

#include "core/hash.h"

enum { WIDEST_BAG = 96, EFFORT_PER_EDGE = 200, LEAST_EFFORT = 1000000 };

#define NO_VERTEX UINT32_MAX

typedef struct Eliminator {
    const Graph *graph;
    IndexVec *bags;     /* until a vertex goes: its neighbours, of which some may be gone */
    uint32_t *degree;   /* those that are not */
    uint32_t *rank;     /* from 1, in the order of going; 0 until then */
    uint32_t *sequence; /* the inverse */
    uint64_t *seen, stamp;
    uint32_t *key;
    bool *lacks_fill;
    uint64_t attempt;
    int64_t effort_left;
    VertexQueue queue;
} Eliminator;

static void purge(Eliminator *eliminator, uint32_t vertex) {
    IndexVec *bag = &eliminator->bags[vertex];
    size_t kept = 0;
    eliminator->effort_left -= (int64_t)bag->count;
    eliminator->stamp++;
    for (size_t i = 0; i < bag->count; i++) {
        if (eliminator->rank[bag->items[i]])
            continue;
        eliminator->seen[bag->items[i]] = eliminator->stamp;
        bag->items[kept++] = bag->items[i];
    }
    bag->count = kept;
}

static void link_one_way(Eliminator *eliminator, uint32_t from, uint32_t to) {
    vec_push(eliminator->graph->pool, &eliminator->bags[from], to);
    eliminator->degree[from]++;
}

/* The vertex of highest degree goes last, where its neighbours need no scan. */
static void put_hub_last(const Eliminator *eliminator, uint32_t *members, size_t count) {
    for (size_t i = 0; i + 1 < count; i++) {
        if (eliminator->degree[members[i]] > eliminator->degree[members[count - 1]]) {
            uint32_t higher = members[i];
            members[i] = members[count - 1];
            members[count - 1] = higher;
        }
    }
}

static void make_clique(Eliminator *eliminator, uint32_t *members, size_t count) {
    put_hub_last(eliminator, members, count);
    for (size_t i = 0; i + 1 < count; i++) {
        purge(eliminator, members[i]);
        for (size_t j = i + 1; j < count; j++) {
            if (eliminator->seen[members[j]] != eliminator->stamp) {
                link_one_way(eliminator, members[i], members[j]);
                link_one_way(eliminator, members[j], members[i]);
            }
        }
    }
}

/* The number of edges that eliminating the vertex would add. */
static uint32_t fill_of(Eliminator *eliminator, uint32_t vertex) {
    IndexVec *bag = &eliminator->bags[vertex];
    uint32_t degree = eliminator->degree[vertex], fill = degree * (degree - 1) / 2;
    purge(eliminator, vertex);
    put_hub_last(eliminator, bag->items, bag->count);
    for (size_t at = 0; at + 1 < bag->count; at++) {
        const IndexVec *others = &eliminator->bags[bag->items[at]];
        eliminator->effort_left -= (int64_t)others->count / 8;
        eliminator->seen[bag->items[at]] = 0;
        for (size_t other = 0; other < others->count; other++)
            fill -= eliminator->seen[others->items[other]] == eliminator->stamp;
    }
    return fill;
}

/* The fill is dear, and changes often at a hub. So it is left out of a key until the vertex would go without it. */
static void offer(Eliminator *eliminator, uint32_t vertex, bool with_fill) {
    uint32_t key = eliminator->degree[vertex];
    if (key > WIDEST_BAG)
        key = UINT32_MAX;
    else if (eliminator->attempt)
        key += (with_fill ? 4 * fill_of(eliminator, vertex) : 0) + hash_step(eliminator->attempt, vertex) % 8;
    eliminator->key[vertex] = key;
    eliminator->lacks_fill[vertex] = eliminator->attempt && !with_fill && eliminator->degree[vertex] > 1;
    vertex_queue_push(eliminator->graph->pool, &eliminator->queue, key, vertex);
}

static bool eliminate_all(Eliminator *eliminator) {
    const Graph *graph = eliminator->graph;
    for (uint32_t gone = 0, key; gone < graph->count;) {
        context_poll(pool_context(graph->pool));
        uint32_t vertex = vertex_queue_pop(&eliminator->queue, &key);
        if (eliminator->rank[vertex] || key != eliminator->key[vertex])
            continue;
        if (key == UINT32_MAX || eliminator->effort_left < 0)
            return false;
        if (eliminator->lacks_fill[vertex]) {
            offer(eliminator, vertex, true);
            continue;
        }
        eliminator->sequence[gone] = vertex;
        eliminator->rank[vertex] = ++gone;
        purge(eliminator, vertex);
        IndexVec *bag = &eliminator->bags[vertex];
        make_clique(eliminator, bag->items, bag->count);
        VEC_EACH (member, bag)
            eliminator->degree[*member]--;
        VEC_EACH (member, bag)
            offer(eliminator, *member, false);
    }
    return true;
}

static void grow_tree(const Eliminator *eliminator, EliminationTree *tree) {
    for (uint32_t i = 0; i < eliminator->graph->count; i++) {
        uint32_t vertex = eliminator->sequence[i], parent = NO_VERTEX;
        VEC_EACH (member, &tree->bags[vertex])
            if (parent == NO_VERTEX || eliminator->rank[*member] < eliminator->rank[parent])
                parent = *member;
        tree->parent[vertex] = parent;
        tree->size[vertex]++;
        if (parent != NO_VERTEX)
            tree->size[parent] += tree->size[vertex];
        if (tree->bags[vertex].count > tree->width)
            tree->width = (uint32_t)tree->bags[vertex].count;
    }
}

/* Larger subtrees are given their room first, from the end of their parent's. */
static void order_tree(const Graph *graph, EliminationTree *tree) {
    VertexQueue queue = {0};
    for (uint32_t vertex = 0; vertex < graph->count; vertex++)
        vertex_queue_push(graph->pool, &queue, graph->count - tree->size[vertex], vertex);
    uint32_t *end = POOL_ARRAY(graph->pool, uint32_t, graph->count), root_end = graph->count, key;
    while (queue.count) {
        context_poll(pool_context(graph->pool));
        uint32_t vertex = vertex_queue_pop(&queue, &key);
        uint32_t *room = tree->parent[vertex] == NO_VERTEX ? &root_end : &end[tree->parent[vertex]];
        end[vertex] = *room;
        *room -= tree->size[vertex];
        tree->order[*room] = vertex;
    }
}

bool eliminate_vertices(const Graph *graph, uint64_t attempt, EliminationTree *tree) {
    Pool *pool = graph->pool;
    Eliminator eliminator = {.graph = graph,
                             .bags = POOL_ARRAY(pool, IndexVec, graph->count),
                             .degree = POOL_ARRAY(pool, uint32_t, graph->count),
                             .rank = POOL_ARRAY(pool, uint32_t, graph->count),
                             .sequence = POOL_ARRAY(pool, uint32_t, graph->count),
                             .seen = POOL_ARRAY(pool, uint64_t, graph->count),
                             .key = POOL_ARRAY(pool, uint32_t, graph->count),
                             .lacks_fill = POOL_ARRAY(pool, bool, graph->count),
                             .attempt = attempt,
                             .effort_left = LEAST_EFFORT + (int64_t)EFFORT_PER_EDGE * graph->first[graph->count]};
    for (uint32_t vertex = 0; vertex < graph->count; vertex++) {
        context_poll(pool_context(pool));
        EACH_NEIGHBOUR (neighbour, graph, vertex)
            link_one_way(&eliminator, vertex, *neighbour);
    }
    for (uint32_t vertex = 0; vertex < graph->count; vertex++) {
        context_poll(pool_context(pool));
        offer(&eliminator, vertex, false);
    }
    if (!eliminate_all(&eliminator))
        return false;
    *tree = (EliminationTree){.order = POOL_ARRAY(pool, uint32_t, graph->count),
                              .parent = POOL_ARRAY(pool, uint32_t, graph->count),
                              .size = POOL_ARRAY(pool, uint32_t, graph->count),
                              .bags = eliminator.bags};
    grow_tree(&eliminator, tree);
    order_tree(graph, tree);
    return true;
}

static void place_once(IndexVec *order, bool *placed, uint32_t vertex) {
    if (!placed[vertex])
        order->items[order->count++] = vertex;
    placed[vertex] = true;
}

/* Each round cuts every piece of the tree at the lowest vertex that has more than half of the piece below it. */
uint32_t *dissection_order(const Graph *graph, const EliminationTree *tree) {
    uint32_t count = graph->count;
    IndexVec order = {.items = POOL_ARRAY(graph->pool, uint32_t, count)};
    uint32_t *below = POOL_ARRAY(graph->pool, uint32_t, count), *top = POOL_ARRAY(graph->pool, uint32_t, count);
    uint32_t *centre = POOL_ARRAY(graph->pool, uint32_t, count);
    bool *cut = POOL_ARRAY(graph->pool, bool, count), *placed = POOL_ARRAY(graph->pool, bool, count);
    while (order.count < count) {
        context_check(pool_context(graph->pool));
        memset(below, 0, count * sizeof *below);
        for (uint32_t i = count; i--;) {
            uint32_t vertex = tree->order[i];
            below[vertex] = cut[vertex] ? 0 : below[vertex] + 1;
            if (tree->parent[vertex] != NO_VERTEX)
                below[tree->parent[vertex]] += below[vertex];
        }
        for (uint32_t i = 0; i < count; i++) {
            uint32_t vertex = tree->order[i], parent = tree->parent[vertex];
            top[vertex] = parent == NO_VERTEX || cut[parent] ? vertex : top[parent];
            if (!cut[vertex] && 2 * below[vertex] > below[top[vertex]])
                centre[top[vertex]] = vertex;
        }
        for (uint32_t vertex = 0; vertex < count; vertex++) {
            if (!below[vertex] || top[vertex] != vertex)
                continue;
            cut[centre[vertex]] = true;
            VEC_EACH (member, &tree->bags[centre[vertex]])
                place_once(&order, placed, *member);
            place_once(&order, placed, centre[vertex]);
        }
    }
    return order.items;
}
