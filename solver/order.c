/* Variable 0, which is always true, is the cold end of the queue, so that the cursor always has somewhere to rest. */
#include "solver/order.h"

#include "solver/sort.h"

#define MAX_SCORE 1e150

static void sift_up(Order *order, Var var, uint32_t position) {
    double score = order->scores[var];
    while (position) {
        uint32_t above = (position - 1) / 2;
        Var parent = order->heap[above];
        if (order->scores[parent] >= score)
            break;
        order->heap[position] = parent;
        order->heap_positions[parent] = position;
        position = above;
    }
    order->heap[position] = var;
    order->heap_positions[var] = position;
}

static void pop_heap(Order *order) {
    Var *heap = order->heap;
    const double *scores = order->scores;
    order->heap_positions[heap[0]] = NO_INDEX;
    uint32_t size = --order->heap_size;
    if (!size)
        return;
    Var var = heap[size];
    double score = scores[var];
    uint32_t position = 0;
    for (uint32_t below = 1; below < size; below = 2 * position + 1) {
        below += scores[heap[below + 1]] > scores[heap[below]];
        Var child = heap[below];
        if (scores[child] <= score)
            break;
        heap[position] = child;
        order->heap_positions[child] = position;
        position = below;
    }
    heap[position] = var;
    order->heap_positions[var] = position;
}

void order_heap_insert(Order *order, Var var) {
    sift_up(order, var, order->heap_size++);
}

static void rescale_scores(Solver *solver) {
    for (Var var = 0; var < solver->var_count; var++)
        solver->order.scores[var] /= MAX_SCORE;
    solver->order.increment /= MAX_SCORE;
}

static void bump_scores(Solver *solver, const Var *vars, size_t count) {
    Order *order = &solver->order;
    for (size_t i = 0; i < count; i++) {
        order->scores[vars[i]] += order->increment;
        if (order->heap_positions[vars[i]] != NO_INDEX)
            sift_up(order, vars[i], order->heap_positions[vars[i]]);
    }
    order->increment /= solver->strategy.decay;
    if (order->increment > MAX_SCORE)
        rescale_scores(solver);
}

static void renumber_stamps(Link *links) {
    int32_t stamp = 0;
    for (Var var = links[0].hotter; var != NO_VAR; var = links[var].hotter)
        links[var].stamp = stamp++;
}

static void move_to_front(Order *order, Var var) {
    Link *links = order->links;
    Link *link = &links[var];
    if (var == order->hottest)
        return;
    if (links[order->hottest].stamp == INT32_MAX)
        renumber_stamps(links);
    if (var == order->cursor)
        order->cursor = link->colder;
    if (var == order->coldest)
        order->coldest = link->hotter;
    links[link->colder].hotter = link->hotter;
    links[link->hotter].colder = link->colder;
    *link = (Link){order->hottest, NO_VAR, links[order->hottest].stamp + 1};
    links[order->hottest].hotter = var;
    order->hottest = var;
}

/* Bumped variables keep their order among themselves. */
static void bump_queue(Solver *solver, const Var *vars, size_t count) {
    Order *order = &solver->order;
    uint64_t *keys = sort_keys_reserve(solver, count);
    for (size_t i = 0; i < count; i++)
        keys[i] = sort_key((uint32_t)order->links[vars[i]].stamp - (uint32_t)INT32_MIN, vars[i]);
    sort_keys(keys, count);
    for (size_t i = 0; i < count; i++)
        move_to_front(order, (Var)keys[i]);
}

void order_bump(Solver *solver, const Var *vars, size_t count) {
    if (solver->order.heap)
        bump_scores(solver, vars, count);
    else
        bump_queue(solver, vars, count);
}

/* A new variable is the coldest, so the search starts in the order of the theory. */
static void enqueue(Order *order, Var var) {
    Link *links = order->links;
    if (!var) {
        links[0] = (Link){NO_VAR, NO_VAR, INT32_MIN};
        return;
    }
    Var above = order->coldest;
    links[var] = above ? (Link){0, above, links[above].stamp - 1} : (Link){0, NO_VAR, 0};
    if (above)
        links[above].colder = var;
    else
        order->hottest = var;
    links[0].hotter = order->coldest = var;
}

void order_add(Solver *solver, Var var) {
    Order *order = &solver->order;
    if (order->heap) {
        order->scores[var] = 0;
        order->heap_positions[var] = NO_INDEX;
    } else {
        enqueue(order, var);
    }
    order_restore(solver, var);
}

Var order_top(Solver *solver) {
    Order *order = &solver->order;
    if (solver->order.heap) {
        while (order->heap_size && is_assigned(solver, order->heap[0]))
            pop_heap(order);
        return order->heap_size ? order->heap[0] : NO_VAR;
    }
    Var var = order->cursor;
    while (var && is_assigned(solver, var))
        var = order->links[var].colder;
    order->cursor = var;
    return var ? var : NO_VAR;
}

void order_skip(Solver *solver) {
    Order *order = &solver->order;
    if (solver->order.heap)
        pop_heap(order);
    else
        order->cursor = order->links[order->cursor].colder;
}

bool order_precedes(const Solver *solver, Var first, Var second) {
    const Order *order = &solver->order;
    if (solver->order.heap)
        return order->scores[first] > order->scores[second];
    return order->links[first].stamp > order->links[second].stamp;
}

/* The first scores follow the queue. */
void order_use_scores(Solver *solver) {
    Order *order = &solver->order;
    if (order->heap)
        return;
    order->scores = pool_block(solver->pool, solver->var_capacity, sizeof *order->scores);
    order->heap = pool_block(solver->pool, solver->var_capacity, sizeof *order->heap);
    order->heap_positions = pool_block(solver->pool, solver->var_capacity, sizeof *order->heap_positions);
    order->increment = 1;
    for (Var var = order->hottest; var; var = order->links[var].colder) {
        order->scores[var] = 1.0 / (1 + order->heap_size);
        order_heap_insert(order, var);
    }
    pool_release(solver->pool, order->links);
    order->links = NULL;
}

void order_shuffle(Solver *solver, uint32_t reach) {
    for (Var var = solver->var_count; --var;) {
        uint32_t later = solver->var_count - var < reach ? solver->var_count - var : reach;
        move_to_front(&solver->order, var);
        move_to_front(&solver->order, var + random_below(&solver->random, later));
    }
    solver->order.cursor = solver->order.hottest;
}
