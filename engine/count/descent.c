#include "engine/count/descent.h"

#include "core/context.h"

#include <assert.h>

/* A cell's values were renamed: value n is now the one at position n of these intervals. */
typedef struct Renaming {
    const struct Renaming *earlier;
    size_t count;
    Interval values[];
} Renaming;

/* What a node is in the theory. */
typedef struct Origin {
    uint32_t subject; /* an atom or a cell */
    const Renaming *renaming;
} Origin;

/* A part, and the draws that have reached it. */
typedef struct Stop {
    Pool *pool;
    Part part;
    const uint8_t *bytes;
    const Origin *origins; /* by node; of a mask, by that of its base */
    mpz_ptr count;
    IndexVec draws;
} Stop;

typedef struct Descent {
    Pool *pool;
    CountSearch *counter;
    CountSearch *walker; /* only its top frame is used, to branch and rewrite */
    Random *random;
    Draws *draws;
    VEC(Stop) stops;
    VEC(mpz_ptr) tickets;     /* by position among a stop's draws: what is left of a number below its count */
    VEC(mpz_ptr) part_counts; /* of the branch at hand */
    IndexVec takers;          /* the draws that take that branch */
    IntervalVec values;
    mpz_ptr number;
} Descent;

static void draw_below(Random *random, mpz_srcptr bound, mpz_ptr number) {
    assert(mpz_sgn(bound) > 0);
    size_t bits = mpz_sizeinbase(bound, 2);
    mp_size_t size = (mp_size_t)mpz_size(bound);
    do {
        mp_limb_t *limbs = mpz_limbs_write(number, size);
        for (mp_size_t at = 0; at < size; at++)
            limbs[at] = (mp_limb_t)random_next(random);
        mpz_limbs_finish(number, size);
        mpz_tdiv_r_2exp(number, number, bits);
    } while (mpz_cmp(number, bound) >= 0);
}

static int64_t value_at(const Interval *values, uint64_t position) {
    for (; position > (uint64_t)values->high - (uint64_t)values->low; values++)
        position -= (uint64_t)values->high - (uint64_t)values->low + 1;
    return (int64_t)((uint64_t)values->low + position);
}

static bool *truth_in(const Descent *descent, uint32_t draw, Origin origin) {
    return &descent->draws->truths[draw * descent->draws->atom_count + origin.subject];
}

static void draw_cell(Descent *descent, NodeId id, Origin origin) {
    draft_old_values(&descent->walker->draft, id, descent->pool, &descent->values);
    uint64_t size = 0;
    VEC_EACH (interval, &descent->values)
        size += (uint64_t)interval->high - (uint64_t)interval->low + 1;
    assert(size && "a cell has a value");
    VEC_EACH (draw, &descent->takers) {
        int64_t value = value_at(descent->values.items, random_exactly_below(descent->random, size));
        for (const Renaming *renaming = origin.renaming; renaming; renaming = renaming->earlier)
            value = value_at(renaming->values, (uint64_t)value);
        descent->draws->values[*draw * descent->draws->cell_count + origin.subject] = value;
    }
}

/* What the branch has fixed, and what it has left free, is in no part. */
static void draw_leaves(Descent *descent, const Origin *origins) {
    const CountSearch *walker = descent->walker;
    for (NodeId id = 1; id < walker->links.residual.nodes.count; id++) {
        const Node *node = &walker->links.residual.nodes.items[id];
        if (node->kind > NODE_CELL || node->hidden || walker->draft.roles.items[id])
            continue;
        context_poll(pool_context(descent->pool));
        int8_t value = walker->valuation.values.items[positive(id)];
        if (node->kind == NODE_CELL)
            draw_cell(descent, id, origins[id]);
        else
            VEC_EACH (draw, &descent->takers)
                *truth_in(descent, *draw, origins[id]) = value ? value > 0 : random_next(descent->random) >> 63;
    }
}

/* How many of `size` atoms are true, from `least` up to `end`, where `ways` selections have such a number. Tossing
 * coins until it fits is quick unless those are rare. */
static uint32_t draw_true_count(Descent *descent, uint32_t size, uint32_t least, uint32_t end, mpz_srcptr ways) {
    while (mpz_sizeinbase(ways, 2) + 4 > size) {
        uint32_t heads = 0;
        for (uint32_t at = 0; at < size; at++)
            heads += random_next(descent->random) >> 63;
        if (least <= heads && heads < end)
            return heads;
    }
    Pool *scratch = pool_new(descent->pool);
    mpz_ptr binomial = big_new(scratch);
    draw_below(descent->random, ways, descent->number);
    for (mpz_bin_uiui(binomial, size, least); mpz_cmp(descent->number, binomial) >= 0; least++) {
        context_poll(pool_context(scratch));
        mpz_sub(descent->number, descent->number, binomial);
        mpz_mul_ui(binomial, binomial, size - least);
        mpz_divexact_ui(binomial, binomial, least + 1);
    }
    pool_free(scratch);
    return least;
}

/* The branch was rewritten for one selection of the atoms, but stands for many. */
static void draw_symmetric(Descent *descent, const CountFrame *frame, const Origin *origins) {
    const IndexVec *atoms = &descent->walker->decider.symmetric;
    uint32_t size = (uint32_t)atoms->count, end = frame->next_branch == NO_BRANCH ? size + 1 : frame->next_branch;
    Pool *scratch = pool_new(descent->pool);
    mpz_ptr ways = big_new(scratch);
    count_selections(&descent->walker->decider, frame->branch, end, ways);
    VEC_EACH (draw, &descent->takers) {
        context_poll(pool_context(scratch));
        uint32_t left = draw_true_count(descent, size, frame->branch, end, ways);
        for (uint32_t at = 0; at < size; at++) {
            bool is_true = random_exactly_below(descent->random, size - at) < left;
            *truth_in(descent, *draw, origins[atoms->items[at]]) = is_true;
            left -= is_true;
        }
    }
    pool_free(scratch);
}

static Origin origin_after(Descent *descent, NodeId id, Origin origin) {
    const Node *node = &descent->walker->links.residual.nodes.items[id];
    IntervalVec *values = &descent->values;
    if (node->kind != NODE_CELL || node->hidden ||
        !draft_old_values(&descent->walker->draft, id, descent->pool, values))
        return origin;
    Renaming *renaming = pool_alloc(descent->pool, 1, sizeof(Renaming) + values->count * sizeof(Interval));
    *renaming = (Renaming){origin.renaming, values->count};
    memcpy(renaming->values, values->items, values->count * sizeof(Interval));
    return (Origin){origin.subject, renaming};
}

static Stop *add_stop(Descent *descent, const uint8_t *bytes, Part part, mpz_srcptr count) {
    Pool *pool = pool_new(descent->pool);
    Stop stop = {pool, part, pool_copy(pool, bytes + part.start, part.length, 1), .count = big_new(pool)};
    mpz_set(stop.count, count);
    vec_append(pool, &stop.draws, descent->takers.items, descent->takers.count);
    vec_push(descent->pool, &descent->stops, stop);
    return &vec_last(&descent->stops);
}

static void take_masked_branch(Descent *descent, const CountFrame *frame, const Origin *origins) {
    const CountSearch *walker = descent->walker;
    const Node *nodes = frame->work.base->links.residual.nodes.items;
    VEC_EACH (draw, &descent->takers) {
        context_poll(pool_context(descent->pool));
        VEC_EACH (literal, &walker->masker.trail)
            if (!nodes[atom_of(*literal)].hidden)
                *truth_in(descent, *draw, origins[atom_of(*literal)]) = !is_negative(*literal);
        VEC_EACH (atom, &walker->masker.free_atoms)
            *truth_in(descent, *draw, origins[*atom]) = random_next(descent->random) >> 63;
    }
    for (size_t at = frame->first_part; at < frame->part_end; at++)
        add_stop(descent, walker->stack.bytes.items, walker->stack.parts.items[at], descent->part_counts.items[at])
            ->origins = origins;
}

static void take_branch(Descent *descent, const CountFrame *frame, const Origin *origins) {
    const CountSearch *walker = descent->walker;
    draw_leaves(descent, origins);
    if (frame->decision.kind == DECIDE_SYMMETRIC)
        draw_symmetric(descent, frame, origins);
    for (size_t at = frame->first_part; at < frame->part_end; at++) {
        Part part = walker->stack.parts.items[at];
        const NodeId *nodes = walker->draft.sorted.items + part.first_node;
        size_t count = residual_node_count(walker->stack.bytes.items + part.start);
        Stop *stop = add_stop(descent, walker->stack.bytes.items, part, descent->part_counts.items[at]);
        Origin *own = POOL_ARRAY(stop->pool, Origin, count + 1);
        for (size_t place = 0; place < count; place++)
            own[place + 1] = origin_after(descent, nodes[place], origins[nodes[place]]);
        stop->origins = own;
    }
}

/* Leaves the branch's count in its product. */
static void count_branch(Descent *descent, CountFrame *frame) {
    const PartStack *stack = &descent->walker->stack;
    while (descent->part_counts.count < frame->part_end)
        vec_push(descent->pool, &descent->part_counts, big_new(descent->pool));
    for (size_t at = frame->first_part; at < frame->part_end && mpz_sgn(frame->product); at++) {
        Part part = stack->parts.items[at];
        mpz_srcptr count = count_part(descent->counter, stack->bytes.items + part.start, part);
        mpz_set(descent->part_counts.items[at], count);
        mpz_mul(frame->product, frame->product, count);
    }
}

/* The draws whose tickets fall within the branch leave the stop. */
static void find_takers(Descent *descent, Stop *stop, mpz_srcptr count) {
    mpz_ptr *tickets = descent->tickets.items;
    size_t kept = 0;
    descent->takers.count = 0;
    for (size_t at = 0; at < stop->draws.count; at++) {
        if (mpz_cmp(tickets[at], count) < 0) {
            vec_push(descent->pool, &descent->takers, stop->draws.items[at]);
            continue;
        }
        mpz_sub(tickets[kept], tickets[at], count);
        stop->draws.items[kept++] = stop->draws.items[at];
    }
    stop->draws.count = kept;
}

/* By node of the residual that the walker branches on, which a plan may have reordered and a halving extended. */
static const Origin *origins_at_work(const Descent *descent, const Stop *stop, Pool *pool) {
    const IndexVec *order = &descent->walker->order;
    size_t count = residual_node_count(stop->bytes);
    Origin *origins = POOL_ARRAY(pool, Origin, descent->walker->links.residual.nodes.count);
    for (size_t at = 0; at < count; at++)
        origins[at + 1] = stop->origins[order->count ? order->items[at] : at + 1];
    return origins;
}

/* A cell that is fixed counts here, as its value is still to be noted. */
static bool has_shown_leaf(const Residual *residual) {
    VEC_EACH (node, &residual->nodes)
        if (node->kind <= NODE_CELL && !node->hidden)
            return true;
    return false;
}

static void pass_stop(Descent *descent, Stop *stop) {
    CountFrame *frame = start_on_part(descent->walker, stop->bytes, stop->part);
    if (stop->part.base ? frame->only_existence : !has_shown_leaf(&descent->walker->links.residual))
        return;
    /* A base and its origins serve later stops, so they stay until the walker goes. */
    const Origin *origins = stop->part.base
                                ? stop->origins
                                : origins_at_work(descent, stop, frame->base_pool ? frame->base_pool : stop->pool);
    frame->base_pool = NULL;
    for (size_t at = 0; at < stop->draws.count; at++)
        draw_below(descent->random, stop->count, descent->tickets.items[at]);
    while (stop->draws.count) {
        assert(frame->next_branch != NO_BRANCH && "the counts of the branches add up to that of the part");
        start_count_branch(descent->walker, frame);
        count_branch(descent, frame);
        find_takers(descent, stop, frame->product);
        if (descent->takers.count)
            (frame->work.base ? take_masked_branch : take_branch)(descent, frame, origins);
    }
}

void draw_models(CountSearch *search, mpz_srcptr total, Random *random, Draws *draws) {
    Pool *pool = pool_new(search->pool);
    Descent descent = {pool, search, count_walker_new(pool, search->cache), random, draws, .number = big_new(pool)};
    for (uint32_t draw = 0; draw < draws->count; draw++) {
        vec_push(pool, &descent.takers, draw);
        vec_push(pool, &descent.tickets, big_new(pool));
    }
    Origin *origins = POOL_ARRAY(pool, Origin, search->subjects.count);
    for (NodeId id = 1; id < search->subjects.count; id++)
        origins[id].subject = search->subjects.items[id];
    add_stop(&descent, search->stack.bytes.items, search->theory, total)->origins = origins;
    while (descent.stops.count) {
        context_poll(pool_context(pool));
        Stop stop = vec_pop(&descent.stops);
        pass_stop(&descent, &stop);
        pool_free(stop.pool);
    }
    pool_free(pool);
}
