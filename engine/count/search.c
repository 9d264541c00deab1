#include "engine/count/search.h"

#include "core/context.h"
#include "engine/count/order.h"
#include "engine/prepare/prepare.h"

/* In bytes. Two workers that count a smaller residual at once lose less than it costs to keep them apart. */
enum { LEAST_CLAIMED = 1024 };

enum { CHEAP_BRANCHES = 32 };

static void link_top(CountSearch *search) {
    Part work = top_frame(search)->work;
    residual_unpack(&search->links.residual, search->stack.bytes.items + work.start);
    links_build(&search->links, work.may_loop);
    search->linked = search->depth;
}

/* The residual to branch on is what has been packed from `start` on. */
static void work_on(CountSearch *search, CountFrame *frame, size_t start) {
    frame->work.start = start;
    frame->work.length = search->stack.bytes.count - start;
    link_top(search);
}

static void plan_frame(CountSearch *search, CountFrame *frame) {
    bool for_masks = tuning_of(&search->links)->count_masks && can_be_base(&search->links);
    frame->work.plan = plan_order(&search->links, for_masks, &search->order);
    if (for_masks)
        order_as_base(&search->links, &search->order);
    if (!search->order.count)
        return;
    size_t start = search->stack.bytes.count;
    residual_pack_in_order(&search->links.residual, &search->order, search->pool, &search->stack.bytes);
    (for_masks ? work_on_base : work_on)(search, frame, start);
}

static Decision plan_and_decide(CountSearch *search, CountFrame *frame) {
    search->order.count = 0;
    link_top(search);
    frame->only_existence = !search->links.has_shown;
    if (frame->work.unfinished)
        return (Decision){DECIDE_NOTHING, 0, 0};
    bool needs_plan = frame->work.plan == PLAN_NONE &&
                      search->links.residual.nodes.count >= tuning_of(&search->links)->count_least_planned;
    NodeId clause = needs_plan ? find_binding_clause(&search->links) : NO_NODE;
    if (clause != NO_NODE && !search->only_adds)
        return (Decision){DECIDE_COMPLEMENT, clause, 0};
    search->statistics->decisions++;
    size_t start = search->stack.bytes.count;
    Decision halving;
    if (halve_sums(&search->links, &search->decider, &search->stack.bytes, &halving)) {
        work_on(search, frame, start);
        return halving;
    }
    if (needs_plan && clause == NO_NODE)
        plan_frame(search, frame);
    return frame->work.base ? decide_mask(search, frame) : decide_residual(&search->decider, frame->work.plan);
}

void push_count_frame(CountSearch *search, Part part) {
    if (search->depth == search->frames.count)
        vec_push(search->pool, &search->frames,
                 (CountFrame){.sum = big_new(search->pool), .product = big_new(search->pool)});
    CountFrame *frame = &search->frames.items[search->depth++];
    *frame = (CountFrame){.key = part,
                          .work = part,
                          .first_part = search->stack.parts.count,
                          .bytes_start = search->stack.bytes.count,
                          .sum = frame->sum,
                          .product = frame->product,
                          .whole = search->depth > 1,
                          .effort_at_start = search->effort,
                          .branches_at_start = search->branches,
                          .dead_ends_at_start = search->dead_ends};
    mpz_set_si(frame->sum, 0);
    search->statistics->decisions += part.base != NULL;
    frame->decision = part.base ? decide_mask(search, frame) : plan_and_decide(search, frame);
    frame->branch_bytes_start = search->stack.bytes.count;
}

void pop_count_frame(CountSearch *search) {
    CountFrame *frame = top_frame(search);
    dismiss_fallback(frame);
    pool_free(frame->base_pool);
    search->stack.parts.count = frame->first_part;
    search->stack.bytes.count = frame->bytes_start;
    search->depth--;
    search->linked = 0;
}

/* Pushes the parts of the branch, and sets its product to its weight. False on a conflict. */
static bool rewrite_branch(CountSearch *search, CountFrame *frame) {
    if (search->linked != search->depth)
        link_top(search);
    search->effort += residual_size(&search->links.residual);
    frame->next_branch =
        enter_branch(&search->decider, frame->decision, frame->branch, &search->valuation, frame->product);
    if (!valuation_propagate(&search->valuation))
        return false;
    draft_rewrite(&search->draft, frame->work.plan, &search->stack, frame->product);
    return true;
}

void start_count_branch(CountSearch *search, CountFrame *frame) {
    search->stack.parts.count = frame->next_part = frame->first_part;
    search->stack.bytes.count = frame->branch_bytes_start;
    search->branches++;
    frame->in_branch = true;
    frame->branch = frame->next_branch;
    bool consistent = frame->work.base ? mask_branch(search, frame) : rewrite_branch(search, frame);
    if (frame->reversed)
        frame->next_branch = frame->branch ? 0 : NO_BRANCH;
    frame->part_end = search->stack.parts.count;
    if (!consistent || (frame->decision.kind == DECIDE_LAST && frame->part_end > frame->first_part)) {
        search->statistics->conflicts++;
        search->dead_ends += !frame->reversed; /* which say nothing of how rare models are */
        mpz_set_si(frame->product, 0);
    }
}

static void finish_branch(CountFrame *frame) {
    frame->in_branch = false;
    if (!mpz_sgn(frame->product))
        return;
    mpz_add(frame->sum, frame->sum, frame->product);
    frame->has_model = true;
    if (frame->only_existence)
        frame->next_branch = NO_BRANCH;
}

/* One power costs far less than a long run of products. */
static size_t skip_copies(const CountSearch *search, CountFrame *frame, Part part) {
    const uint8_t *bytes = search->stack.bytes.items;
    size_t first = frame->next_part;
    for (; frame->next_part < frame->part_end; frame->next_part++) {
        Part next = search->stack.parts.items[frame->next_part];
        if (next.hash != part.hash || next.length != part.length ||
            memcmp(bytes + next.start, bytes + part.start, part.length) != 0)
            break;
    }
    return frame->next_part - first;
}

static bool is_worth_claiming(const CountSearch *search, const CountFrame *frame) {
    return frame->whole && packed_bytes(frame->key) >= search->least_claimed && frame->decision.kind == DECIDE_ATOM &&
           !frame->only_existence;
}

/* Along a chain all cubes lead to the same few residuals, and workers that met there would go on in step for good. So
 * the second to come takes the branches in the other order. */
static void claim_frame(CountSearch *search, CountFrame *frame) {
    frame->reversed =
        is_worth_claiming(search, frame) && count_cache_claim(search->cache, part_key(search, frame->key));
    frame->next_branch = frame->reversed ? 1 : 0;
}

/* The top frame's count is in `result`. */
static void finish_frame(CountSearch *search) {
    CountFrame *frame = top_frame(search);
    bool was_cheap = search->branches - frame->branches_at_start < CHEAP_BRANCHES;
    if (frame->whole)
        count_cache_store(search->cache, part_key(search, frame->key), search->result, was_cheap);
    if (frame->whole && frame->unmasked.length)
        count_cache_store(search->cache, part_key(search, frame->unmasked), search->result, was_cheap);
    if (frame->key.base && search->branches > frame->branches_at_start)
        note_mask_effort(search, frame);
    pop_count_frame(search);
    if (search->depth > search->base)
        mpz_mul(top_frame(search)->product, top_frame(search)->product, search->result);
}

static void start_part(CountSearch *search, CountFrame *frame) {
    Part part = search->stack.parts.items[frame->next_part++];
    search->statistics->components++;
    if (count_cache_find(search->cache, part_key(search, part), search->result)) {
        search->statistics->cache_hits++;
        size_t copies = 1 + skip_copies(search, frame, part);
        if (copies > 1)
            mpz_pow_ui(search->result, search->result, copies);
        mpz_mul(frame->product, frame->product, search->result);
    } else {
        push_count_frame(search, part);
        if (find_unmasked(search, top_frame(search)))
            finish_frame(search);
        else
            claim_frame(search, top_frame(search));
    }
}

/* Another worker may have finished the frame since its first branch began. */
static void go_to_next_branch(CountSearch *search, CountFrame *frame) {
    if (search->branches > frame->branches_at_start && is_worth_claiming(search, frame) &&
        count_cache_find(search->cache, part_key(search, frame->key), search->result)) {
        frame->whole = false; /* so that it is not stored twice */
        finish_frame(search);
    } else {
        start_count_branch(search, frame);
    }
}

static void take_fallback_turn(CountSearch *search) {
    size_t depth = run_fallback(search);
    while (depth && search->depth > depth)
        pop_count_frame(search);
    if (depth)
        finish_frame(search);
}

bool count_search_run(CountSearch *search, uint64_t effort) {
    for (uint64_t start = search->effort; search->depth > search->base;) {
        if (search->effort - start >= effort)
            return false;
        context_poll(pool_context(search->pool));
        CountFrame *frame = top_frame(search);
        if (search->effort >= search->next_fallback) {
            take_fallback_turn(search);
        } else if (frame->in_branch && frame->next_part < frame->part_end && mpz_sgn(frame->product)) {
            start_part(search, frame);
        } else if (frame->in_branch) {
            finish_branch(frame);
        } else if (frame->next_branch != NO_BRANCH) {
            go_to_next_branch(search, frame);
        } else {
            mpz_set(search->result, frame->sum);
            finish_frame(search);
        }
    }
    return true;
}

CountFrame *start_on_part(CountSearch *search, const uint8_t *bytes, Part part) {
    while (search->depth)
        pop_count_frame(search);
    search->stack.bytes.count = search->theory.length;
    part.start = search->stack.bytes.count;
    vec_append(search->pool, &search->stack.bytes, bytes, part.length);
    push_count_frame(search, part);
    top_frame(search)->whole = true;
    return top_frame(search);
}

mpz_srcptr count_part(CountSearch *search, const uint8_t *bytes, Part part) {
    if (!count_cache_find(search->cache, (CacheKey){bytes, part.length, part.hash}, search->result)) {
        start_on_part(search, bytes, part);
        count_search_run(search, UINT64_MAX);
    }
    return search->result;
}

/* The atoms that become defined leave the projection, and others may join it. */
static void prepare_theory(CountSearch *search, const Defnf *defnf, const CountRequest *request) {
    const Projection *given = request->projection;
    bool *is_shown = given ? POOL_ARRAY(search->pool, bool, defnf->atoms.count) : NULL;
    for (size_t at = 0; given && at < given->atom_count; at++)
        is_shown[given->atoms[at]] = true;
    search->defnf =
        prepare_for_counting(search->pool, defnf, request->assumptions, request->assumption_count, is_shown);
    if (!given)
        return;
    Atom *atoms = POOL_ARRAY(search->pool, Atom, defnf->atoms.count);
    search->projection = (Projection){atoms, 0, given->cells, given->cell_count};
    for (size_t at = 0; at < given->atom_count; at++) {
        if (is_shown[given->atoms[at]])
            atoms[search->projection.atom_count++] = given->atoms[at];
        is_shown[given->atoms[at]] = false;
    }
    for (Atom atom = 0; atom < defnf->atoms.count; atom++)
        if (is_shown[atom])
            atoms[search->projection.atom_count++] = atom;
}

static void pack_theory(CountSearch *search, const Defnf *defnf, CountRequest request) {
    prepare_theory(search, defnf, &request);
    request.projection = request.projection ? &search->projection : NULL;
    request.assumption_count = search->defnf == defnf ? request.assumption_count : 0;
    Residual theory = {.pool = pool_new(search->pool)};
    residual_load(&theory, search->defnf, &request, search->pool, &search->subjects);
    residual_pack_all(&theory, search->pool, &search->stack.bytes);
    search->theory = (Part){.length = search->stack.bytes.count, .may_loop = true, .unfinished = true};
    pool_free(theory.pool);
}

static CountSearch *idle_search(Pool *pool, CountStatistics *statistics) {
    CountSearch *search = POOL_NEW(pool, CountSearch);
    *search = (CountSearch){.pool = pool, .statistics = statistics, .masker.pool = pool, .result = big_new(pool)};
    search->unmasking_effort = pool_context(pool)->tuning->count_unmasking;
    search->least_claimed = LEAST_CLAIMED;
    links_init(&search->links, pool);
    search->valuation.links = search->decider.links = &search->links;
    draft_init(&search->draft, &search->valuation);
    return search;
}

CountSearch *count_search_new(Pool *pool, const Defnf *defnf, const CountRequest *request, CountCache *cache,
                              CountStatistics *statistics) {
    CountSearch *search = idle_search(pool, statistics);
    search->cache = count_cache_join(pool, cache);
    pack_theory(search, defnf, *request);
    return search;
}

CountSearch *count_walker_new(Pool *pool, CountCache *cache) {
    CountSearch *walker = idle_search(pool, POOL_NEW(pool, CountStatistics));
    walker->cache = cache;
    walker->only_adds = true;
    return walker;
}
