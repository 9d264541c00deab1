/* A residual that stays as it is for a whole search, whose parts are then masks over its nodes (mask.h). It has only
 * open atoms, and rules over those that p_T demands.
 *
 * Its atoms and rules are the vertices of a graph, but for the binary clauses, which are edges: such a clause is left
 * exactly if both of its atoms are. A vertex has the number of its node, and the binary clauses come last. */
#ifndef ENGINE_COUNT_MASK_BASE_H
#define ENGINE_COUNT_MASK_BASE_H

#include "engine/count/cache.h"
#include "engine/count/links.h"

enum { WORD_BITS = 64 };

/* Some vertices that share a word of a bit set. */
typedef struct __attribute__((packed)) Chunk {
    uint64_t bits;
    uint32_t word;
} Chunk;

/* What an atom is in one rule. Of a binary clause `other` is the other literal, and otherwise the rule itself. */
typedef struct Tie {
    Literal own, other;
} Tie;

typedef struct MaskBase {
    Links links;
    uint64_t name; /* no other base in the cache has it */
    uint64_t hash; /* which, unlike the name, is the same in every process */
    uint32_t vertex_count, word_count;
    uint32_t *first_chunk; /* by vertex, in `neighbours`; one more than there are vertices */
    Chunk *neighbours;
    Tie *ties;                /* as the uses of `links` */
    uint64_t *shown, *hidden; /* the atoms */
    uint64_t *bounded;        /* the rules that are no clauses, and so have a bound left */
    uint64_t *splitting;      /* the shown atoms, and the clauses that have no others */
    uint64_t *efforts;        /* by vertex: about what the last masks took that were split on it */
} MaskBase;

static inline uint64_t vertex_bit(NodeId vertex) {
    return (uint64_t)1 << vertex % WORD_BITS;
}

static inline NodeId lowest_vertex(Chunk chunk) {
    return chunk.word * WORD_BITS + (NodeId)__builtin_ctzll(chunk.bits);
}

#define EACH_VERTEX(vertex, ...)                                                                                       \
    for (Chunk vertex##_left_ = __VA_ARGS__; vertex##_left_.bits; vertex##_left_.bits &= vertex##_left_.bits - 1)      \
        for (NodeId vertex = lowest_vertex(vertex##_left_); vertex; vertex = 0)

#define EACH_TIE(tie, base, atom)                                                                                      \
    for (const Tie *tie = (base)->ties + (base)->links.first_use.items[atom],                                          \
                   *tie##_end_ = (base)->ties + (base)->links.first_use.items[(atom) + 1];                             \
         tie < tie##_end_; tie++)

static inline bool is_atom_vertex(const MaskBase *base, NodeId vertex) {
    return (base->shown[vertex / WORD_BITS] | base->hidden[vertex / WORD_BITS]) & vertex_bit(vertex);
}

bool can_be_base(const Links *links);

/* Reorders a list of all nodes, or fills an empty one, as a base needs them. Atoms and wide clauses keep their order,
 * and any other rule follows its last atom. */
void order_as_base(const Links *links, IndexVec *order);

/* From a residual that was packed in such an order. */
const MaskBase *mask_base_new(Pool *pool, const uint8_t *packed, size_t length, CountCache *cache);

#endif
