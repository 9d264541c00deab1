/* Branches that rewrite nothing. A part of a base is a mask: the vertices that are left, and the bound that is left to
 * each of its rules (the component coding of sharpSAT; Thurley, SAT 2006). A branch propagates on the base itself, and
 * floods what is left to find the next masks.
 *
 * That is several times cheaper than a rewrite. But a mask has no normal form, so parts that differ only in their atoms
 * get different keys. */
#ifndef ENGINE_COUNT_MASK_H
#define ENGINE_COUNT_MASK_H

#include "engine/count/decision.h"
#include "engine/count/mask_base.h"

/* So many of a rule's literals must still turn true, and so many may turn false. */
typedef struct Leeway {
    uint16_t need, slack;
} Leeway;

/* Start one as (Masker){.pool = pool}. It can be used again and again, on any base. */
typedef struct Masker {
    Pool *pool;
    const MaskBase *base;
    Plan plan;
    VEC(Chunk) chunks;     /* of the mask at hand */
    VEC(uint64_t) left;    /* those of its vertices that are neither settled nor flooded */
    VEC(uint64_t) flooded; /* and those of the part that is being found */
    VEC(int8_t) values;    /* by literal, of the atoms that this branch has settled */
    VEC(Leeway) leeways;   /* by bounded rule */
    LiteralVec trail;
    IndexVec free_atoms; /* the shown ones that the branch has left in no part */
    VEC(Chunk) frontier;
    IndexVec places; /* by atom, while a mask is unmasked */
    IndexVec atoms;  /* and the inverse */
    uint64_t visits; /* of vertices in this branch */
} Masker;

/* Appends the mask of all of the base. */
Part whole_mask(Masker *masker, const MaskBase *base, Plan plan, Packed *packed);

/* The mask's first vertex that is in the set, or NO_NODE. */
NodeId first_in_mask(Part part, const uint8_t *bytes, const uint64_t *among);

/* Of DECIDE_ATOM or DECIDE_COMPLEMENT: pushes the parts that the branch leaves. False on a conflict. */
bool branch_on_mask(Masker *masker, Part part, Decision decision, uint32_t branch, PartStack *stack);

/* Makes the residual that the mask stands for. */
void unmask(Masker *masker, Part part, const uint8_t *bytes, Residual *residual);

/* Between the files of masks. */
void read_mask(Masker *masker, Part part, const uint8_t *bytes);

static inline bool is_left(const Masker *masker, NodeId vertex) {
    return masker->left.items[vertex / WORD_BITS] & vertex_bit(vertex);
}

#endif
