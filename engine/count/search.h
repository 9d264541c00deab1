/* The counter's search, which can be paused, and can give work away.
 *
 * The count of a residual is a sum over branches. A branch is its weight times the counts of the parts that are left.
 * A path names one such part by a branch and a part's position at each level, starting from the whole theory. */
#ifndef ENGINE_COUNT_SEARCH_H
#define ENGINE_COUNT_SEARCH_H

#include "engine/count/decision.h"
#include "engine/count/mask.h"

/* One residual whose count is under way. */
typedef struct CountFrame {
    Part key;
    Part work;       /* the same residual, perhaps in another order, or as the mask of a base */
    Pool *base_pool; /* if that base is its own */
    Part unmasked;   /* a second key for a mask, unless its length is 0 */
    Decision decision;
    uint32_t branch, next_branch;
    size_t first_part, next_part; /* of the branch at hand; its parts reach to the next frame's first, or to the top */
    size_t part_end, bytes_start, branch_bytes_start;
    mpz_ptr sum, product;
    bool in_branch;
    bool only_existence; /* nothing in it is shown, so its count is 0 or 1 */
    bool whole;          /* no branch or part has been left to others */
    bool has_model;
    bool reversed; /* its two branches go in the other order */
    uint64_t effort_at_start, branches_at_start, dead_ends_at_start;
    struct Fallback *fallback;
    bool beyond_solver; /* the solver has done what it can for this frame */
} CountFrame;

typedef struct CountSearch {
    Pool *pool;
    CountCache *cache;
    CountStatistics *statistics;
    const Defnf *defnf;    /* as it was prepared */
    Projection projection; /* on that, if there is one */
    IndexVec subjects;     /* as residual_load gives them */
    Part theory;
    IndexVec order; /* the nodes of the frame that was pushed last, if a plan has reordered them */
    bool only_adds; /* no branch counts negatively */
    PartStack stack;
    VEC(CountFrame) frames; /* those beyond `depth` are kept for their numbers */
    size_t depth;
    size_t base;   /* the frames below it belong to others */
    size_t linked; /* the depth of the frame whose residual is in `links`; 0 for none */
    Links links;
    Valuation valuation;
    Draft draft;
    Decider decider;
    Masker masker;
    mpz_ptr result;
    size_t least_claimed;    /* bytes; on smaller residuals workers are not kept apart */
    uint64_t effort;         /* nodes and operands rewritten */
    double unmasking_effort; /* for each vertex: a mask that is likely to take more is looked up as a residual too */
    uint64_t branches, dead_ends, next_fallback;
} CountSearch;

CountSearch *count_search_new(Pool *pool, const Defnf *defnf, const CountRequest *request, CountCache *cache,
                              CountStatistics *statistics);

/* A cube is a seal, then a path as pairs of a branch and a position, and then either one more branch, for the sum of
 * the branches from there on, or FIRST_BRANCH_ALONE, or one more pair, for the product of that branch's parts from
 * there on. The seal is a digest of where the path leads, lest two builds of the program that branch differently take
 * each other's cubes. */
enum { SEAL_WORDS = 2 };

#define FIRST_BRANCH_ALONE (NO_BRANCH - 1)

static const uint32_t whole_count_cube[SEAL_WORDS + 1] = {0};

/* False if the cube does not belong to this search. */
bool count_search_start(CountSearch *search, const uint32_t *cube, size_t length);

/* Works for about `effort`. True once the cube's count is in `result`. */
bool count_search_run(CountSearch *search, uint64_t effort);

/* What is given away. The count of the cube was  sum + scale * later_branches + factor * later_parts * kept,  where the
 * search goes on with `kept` alone. A cube that is empty is not there. */
typedef struct CountSplit {
    mpz_ptr sum, scale, factor;
    IndexVec later_branches, later_parts, kept;
} CountSplit;

/* False if there is nothing to give just now. The cubes grow in `pool`. */
bool count_search_split(CountSearch *search, Pool *pool, CountSplit *split);

/* For the sampler. A walker has no theory and counts nothing: it only branches and rewrites. The first call drops all
 * frames and starts one on the part's own bytes, which lie outside the search. */
CountFrame *start_on_part(CountSearch *search, const uint8_t *bytes, Part part);
mpz_srcptr count_part(CountSearch *search, const uint8_t *bytes, Part part);
CountSearch *count_walker_new(Pool *pool, CountCache *cache);

/* Between the files of the search. */
void push_count_frame(CountSearch *search, Part part);
void pop_count_frame(CountSearch *search);
void start_count_branch(CountSearch *search, CountFrame *frame);

static inline CountFrame *top_frame(CountSearch *search) {
    return &search->frames.items[search->depth - 1];
}

static inline CacheKey part_key(const CountSearch *search, Part part) {
    return (CacheKey){search->stack.bytes.items + part.start, part.length, part.hash};
}

/* mask_frames.c. What has been packed from `start` on becomes the frame's base. */
void work_on_base(CountSearch *search, CountFrame *frame, size_t start);
Decision decide_mask(CountSearch *search, CountFrame *frame);
bool mask_branch(CountSearch *search, CountFrame *frame); /* false on a conflict */
void note_mask_effort(const CountSearch *search, const CountFrame *frame);
bool find_unmasked(CountSearch *search, CountFrame *frame); /* whether the frame's count is in `result` */

/* About as many as the part takes when it is packed. */
static inline size_t packed_bytes(Part part) {
    return part.base ? 8 * (size_t)part.vertex_count : part.length;
}

/* Lets the solver try a frame where branching without learning does badly. Returns
 * the depth of a frame whose count it has put in `result`, or 0. */
size_t run_fallback(CountSearch *search);
void dismiss_fallback(CountFrame *frame);

#endif
