/* Branching without learning does badly where models are rare, so there the CDCL solver gets a share of the effort.
 * It lists the models of the outermost frame, and looks for a first model of the outermost frame under which none is
 * known. Whichever side finishes a frame first settles its count. */
#include "engine/count/search.h"

#include "engine/count/lister.h"

enum {
    FALLBACK_INTERVAL = 100000,
    LEAST_DEAD_ENDS = 20,
    BRANCHES_PER_DEAD_END = 8,
    LEAST_AGE_PER_BYTE = 10,
    MOST_LISTED = 10000000
};

typedef struct Fallback {
    Pool *pool;
    Lister *lister; /* NULL if the solver cannot take the frame */
} Fallback;

void dismiss_fallback(CountFrame *frame) {
    if (frame->fallback)
        pool_free(frame->fallback->pool);
    frame->fallback = NULL;
}

static Fallback *fallback_new(CountSearch *search, const CountFrame *frame) {
    Pool *pool = pool_new(search->pool), *scratch = pool_new(pool);
    Links links;
    links_init(&links, scratch);
    if (frame->work.base)
        unmask(&search->masker, frame->work, search->stack.bytes.items, &links.residual);
    else
        residual_unpack(&links.residual, search->stack.bytes.items + frame->work.start);
    links_build(&links, frame->work.may_loop);
    Fallback *fallback = POOL_NEW(pool, Fallback);
    *fallback = (Fallback){pool, lister_new(pool, &links)};
    pool_free(scratch);
    return fallback;
}

/* Roughly how many models the counter has found from this level on. */
static double models_found(const CountSearch *search, size_t level) {
    double found = 0, factor = 1;
    for (; level < search->depth && found <= MOST_LISTED; level++) {
        const CountFrame *frame = &search->frames.items[level];
        if (mpz_sizeinbase(frame->sum, 2) > 32 || (frame->in_branch && mpz_sizeinbase(frame->product, 2) > 32))
            return MOST_LISTED + 1;
        found += factor * mpz_get_d(frame->sum);
        factor *= frame->in_branch && factor <= MOST_LISTED ? mpz_get_d(frame->product) : 1;
    }
    return found;
}

/* The solver gets most of the effort while it finds models clearly faster. */
static bool has_credit(const Lister *lister, double age, double found) {
    bool leads = (double)lister->models * age >= 2 * found * (double)lister->effort;
    return (double)lister->effort < (!leads ? 0.0625 : lister->models ? 4 : 2) * age;
}

/* Returns whether the frame's count is in `result`. */
static bool challenge(CountSearch *search, size_t level, bool listing) {
    CountFrame *frame = &search->frames.items[level];
    double found = listing ? models_found(search, level) : 0;
    bool may_be_few = found <= MOST_LISTED;
    if (may_be_few && !frame->fallback)
        frame->fallback = fallback_new(search, frame);
    Lister *lister = may_be_few ? frame->fallback->lister : NULL;
    while (lister && has_credit(lister, (double)(search->effort - frame->effort_at_start), found)) {
        Verdict verdict = lister_step(lister, search->statistics);
        if (verdict == VERDICT_UNSAT || (verdict == VERDICT_SAT && frame->only_existence)) {
            mpz_set_ui(search->result, lister->models);
            return true;
        }
        frame->has_model |= verdict == VERDICT_SAT;
        if (verdict == VERDICT_SAT && (!listing || lister->models > MOST_LISTED))
            lister = NULL;
    }
    if (!lister) {
        frame->beyond_solver = true;
        dismiss_fallback(frame);
    }
    return false;
}

static bool is_stuck(const CountSearch *search, const CountFrame *frame) {
    uint64_t dead_ends = search->dead_ends - frame->dead_ends_at_start;
    return dead_ends >= LEAST_DEAD_ENDS &&
           dead_ends * BRANCHES_PER_DEAD_END >= search->branches - frame->branches_at_start &&
           search->effort - frame->effort_at_start >= LEAST_AGE_PER_BYTE * packed_bytes(frame->work);
}

size_t run_fallback(CountSearch *search) {
    search->next_fallback = search->effort + FALLBACK_INTERVAL;
    if (!tuning_of(&search->links)->count_fallback)
        return 0;
    size_t fertile = search->depth;
    while (fertile > search->base && !search->frames.items[fertile - 1].has_model)
        fertile--;
    bool listing = true;
    for (size_t level = search->base; level < search->depth; level++) {
        CountFrame *frame = &search->frames.items[level];
        if (!frame->whole || frame->decision.kind == DECIDE_NOTHING || frame->decision.kind == DECIDE_COMPLEMENT)
            continue;
        if (!frame->beyond_solver && (listing || level >= fertile) && is_stuck(search, frame)) {
            if (challenge(search, level, listing))
                return level + 1;
            if (level >= fertile && !frame->beyond_solver)
                break;
        } else if (!listing && level < fertile) {
            dismiss_fallback(frame);
        }
        listing = false;
    }
    return 0;
}
