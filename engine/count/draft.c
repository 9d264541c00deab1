#include "engine/count/draft.h"

#include "core/hash.h"

#include <stdlib.h>

void draft_init(Draft *draft, const Valuation *valuation) {
    Pool *pool = valuation->links->residual.pool;
    *draft = (Draft){.valuation = valuation, .links = valuation->links, .residual.pool = pool, .loops.pool = pool};
}

static void make_room(Draft *draft) {
    const Residual *old = &draft->links->residual;
    Pool *pool = old->pool;
    size_t count = old->nodes.count;
    vec_reserve(pool, &draft->residual.nodes, count);
    vec_reserve(pool, &draft->residual.operands, old->operands.count);
    draft->residual.nodes.count = count;
    draft->residual.operands.count = old->operands.count;
    draft->residual.intervals.count = draft->roles.count = 0;
    vec_resize(pool, &draft->roles, count);
    vec_reserve(pool, &draft->alias, count);
    vec_reserve(pool, &draft->group, count);
    vec_reserve(pool, &draft->place, count);
    vec_reserve(pool, &draft->sorted, count);
    vec_reserve(pool, &draft->work, count);
}

/* Lists the relevant nodes part by part, each in its old order, and gives each its place in its part. */
static void sort_by_part(Draft *draft) {
    uint32_t *group = draft->group.items, *place = draft->place.items, *tally = draft->work.items;
    const uint8_t *roles = draft->roles.items;
    size_t count = draft->residual.nodes.count;
    place[0] = 0;
    for (NodeId id = 1; id < count; id++) {
        if (!roles[id])
            continue;
        NodeId root = group[id] = group[group[id]]; /* a parent is lower, and so points at the root by now */
        if (root == id)
            tally[id] = 0;
        place[id] = ++tally[root];
    }
    uint32_t listed = 0;
    for (NodeId id = 1; id < count; id++) {
        if (!roles[id])
            continue;
        if (group[id] == id) {
            uint32_t size = tally[id];
            tally[id] = listed;
            listed += size;
        }
        draft->sorted.items[tally[group[id]] + place[id] - 1] = id;
    }
    draft->sorted.count = listed;
}

static int compare_parts(const void *left, const void *right) {
    const Part *first = left, *second = right;
    if (first->length != second->length)
        return first->length < second->length ? -1 : 1;
    if (first->hash != second->hash)
        return first->hash < second->hash ? -1 : 1;
    return (first->start > second->start) - (first->start < second->start);
}

static void push_parts(Draft *draft, Plan plan, PartStack *stack) {
    Pool *pool = draft->residual.pool;
    const NodeId *sorted = draft->sorted.items;
    size_t first_part = stack->parts.count;
    for (size_t first = 0, end = 0; first < draft->sorted.count; first = end) {
        Part part = {.start = stack->bytes.count, .first_node = (uint32_t)first, .plan = plan};
        for (; end < draft->sorted.count && draft->group.items[sorted[end]] == sorted[first]; end++) {
            part.may_loop |= (draft->valuation->marks.items[sorted[end]] & MARK_UNSETTLED) != 0;
            part.unfinished |= (draft->roles.items[sorted[end]] & ROLE_UNFINISHED) != 0;
        }
        residual_pack(&draft->residual, sorted + first, end - first, draft->place.items, pool, &stack->bytes);
        part.length = stack->bytes.count - part.start;
        part.hash = hash_bytes(0, stack->bytes.items + part.start, part.length);
        vec_push(pool, &stack->parts, part);
    }
    /* Small parts come first: if one has no model, the large ones need no counting. Equal ones end up together. */
    if (stack->parts.count > first_part + 1)
        qsort(stack->parts.items + first_part, stack->parts.count - first_part, sizeof(Part), compare_parts);
}

void draft_rewrite(Draft *draft, Plan plan, PartStack *stack, mpz_ptr choices) {
    make_room(draft);
    draft_reduce(draft);
    draft_merge_loops(draft);
    draft_collect(draft);
    draft_free_choices(draft, choices);
    sort_by_part(draft);
    push_parts(draft, plan, stack);
}
