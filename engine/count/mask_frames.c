/* The steps of the search on a frame that is a mask. */
#include "engine/count/search.h"

#include "core/hash.h"

#include <math.h>

void work_on_base(CountSearch *search, CountFrame *frame, size_t start) {
    Packed *bytes = &search->stack.bytes;
    frame->base_pool = pool_new(search->pool);
    const MaskBase *base = mask_base_new(frame->base_pool, bytes->items + start, bytes->count - start, search->cache);
    bytes->count = start;
    frame->work = whole_mask(&search->masker, base, frame->work.plan, bytes);
}

/* Into the residual of `links`. */
static void unmask_top(CountSearch *search) {
    search->linked = 0;
    unmask(&search->masker, top_frame(search)->work, search->stack.bytes.items, &search->links.residual);
    search->effort += residual_size(&search->links.residual) / 4;
}

Decision decide_mask(CountSearch *search, CountFrame *frame) {
    const MaskBase *base = frame->work.base;
    const uint8_t *bytes = search->stack.bytes.items;
    NodeId vertex = first_in_mask(frame->work, bytes, search->only_adds ? base->shown : base->splitting);
    frame->only_existence = vertex == NO_NODE;
    if (frame->work.plan == PLAN_BY_SCORE) {
        unmask_top(search);
        NodeId best = best_scoring_atom(&search->decider);
        vertex = search->masker.atoms.items[best];
    } else if (frame->only_existence) {
        vertex = first_in_mask(frame->work, bytes, base->hidden);
    }
    bool is_atom = base->links.residual.nodes.items[vertex].kind == NODE_OPEN;
    return (Decision){is_atom ? DECIDE_ATOM : DECIDE_COMPLEMENT, vertex, 0};
}

bool mask_branch(CountSearch *search, CountFrame *frame) {
    Masker *masker = &search->masker;
    bool consistent = branch_on_mask(masker, frame->work, frame->decision, frame->branch, &search->stack);
    search->effort += masker->visits;
    frame->next_branch = frame->branch ? NO_BRANCH : 1;
    mpz_set_si(frame->product, 0);
    mpz_setbit(frame->product, masker->free_atoms.count);
    if (frame->branch && frame->decision.kind == DECIDE_COMPLEMENT)
        mpz_neg(frame->product, frame->product);
    return consistent;
}

void note_mask_effort(const CountSearch *search, const CountFrame *frame) {
    uint64_t *usual = &frame->key.base->efforts[frame->decision.node];
    *usual = (*usual + search->effort - frame->effort_at_start) / 2;
}

/* A mask hides that a part is like another but for its atoms, which can cost a symmetric problem exponential time. So a
 * dear one is looked up as a residual too, and the more often that succeeds, the less dear it has to be. */
bool find_unmasked(CountSearch *search, CountFrame *frame) {
    Part mask = frame->key;
    if (!mask.base || search->unmasking_effort == 0 ||
        (double)mask.base->efforts[frame->decision.node] < search->unmasking_effort * mask.vertex_count)
        return false;
    Packed *bytes = &search->stack.bytes;
    if (mask.plan != PLAN_BY_SCORE)
        unmask_top(search);
    Part key = {.start = bytes->count};
    residual_pack_all(&search->links.residual, search->pool, bytes);
    key.length = bytes->count - key.start;
    key.hash = hash_bytes(0, bytes->items + key.start, key.length);
    search->effort += residual_size(&search->links.residual);
    frame->branch_bytes_start = bytes->count;
    bool is_known = count_cache_find(search->cache, part_key(search, key), search->result);
    frame->unmasked = is_known ? (Part){0} : key;
    search->statistics->cache_hits += is_known;
    search->unmasking_effort = is_known
                                   ? fmax(search->unmasking_effort / 2, 1)
                                   : fmin(search->unmasking_effort * 1.1, tuning_of(&search->links)->count_unmasking);
    return is_known;
}
