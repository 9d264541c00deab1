/* How the models of a residual are split into branches. A decision depends on the residual and its plan alone, so
 * that another worker can retrace a path of branches. */
#ifndef ENGINE_COUNT_DECISION_H
#define ENGINE_COUNT_DECISION_H

#include "engine/count/draft.h"

typedef enum DecisionKind {
    DECIDE_NOTHING,    /* one branch, which only propagates */
    DECIDE_LAST,       /* the same with nothing left to choose: what stays unjustified is undefined */
    DECIDE_ATOM,       /* true, then false */
    DECIDE_RANGE,      /* a cell is at most `split`, then above it */
    DECIDE_SYMMETRIC,  /* how many are true of the open atoms that have just the uses of this one */
    DECIDE_COMPLEMENT, /* the models without a clause, less those that break it */
    DECIDE_SHARE,      /* how many are true of the `split` nodes from this one on, of which each implies those before */
} DecisionKind;

typedef struct Decision {
    DecisionKind kind;
    NodeId node;
    int64_t split;
} Decision;

/* Branches are numbered upward from 0, with gaps. */
#define NO_BRANCH UINT32_MAX

/* Start one as (Decider){.links = links}. */
typedef struct Decider {
    const Links *links;
    IndexVec symmetric;
    VEC(float) scores;
    mpz_ptr binomial;
} Decider;

Decision decide_residual(Decider *decider, Plan plan);

/* Of a residual that was a mask, which has its atoms first. It needs no links. */
NodeId best_scoring_atom(Decider *decider);

/* A clause that alone holds the residual together, or NO_NODE. */
NodeId find_binding_clause(const Links *links);

/* Whether the residual hangs together by sums that can be halved. If so, it appends to `packed` the residual that the
 * decision is about, which has the same nodes and more, and leaves `links` fit only to be built again. */
bool halve_sums(Links *links, Decider *decider, Packed *packed, Decision *decision);

/* Starts the valuation with the branch's assumptions, and sets `weight` to how often each of its models counts.
 * Returns the next branch. */
uint32_t enter_branch(Decider *decider, Decision decision, uint32_t branch, Valuation *valuation, mpz_ptr weight);

/* Between the files of the decider. */
NodeId best_scoring_node(Decider *decider);
void find_symmetric(Decider *decider, NodeId atom);
void count_selections(Decider *decider, uint32_t from, uint32_t to, mpz_ptr result); /* with from .. to - 1 true */
uint32_t enter_symmetric(Decider *decider, NodeId atom, uint32_t true_count, Valuation *valuation, mpz_ptr weight);
uint32_t enter_share(Decision decision, uint32_t share, Valuation *valuation);

/* By node, the connected piece that it is in once the given nodes are left out. `sizes` gets that of each piece. */
const uint32_t *find_pieces(Pool *pool, const Links *links, const IndexVec *left_out, IndexVec *sizes);

#endif
