/* Inside the builder: the table that gives equal rules one atom, and scratch space. */
#ifndef DEFNF_SHARING_H
#define DEFNF_SHARING_H

#include "defnf/defnf.h"

typedef struct SharedSlot {
    uint32_t hash;
    Atom atom; /* TRUE_ATOM in an empty slot */
} SharedSlot;

typedef struct WeightedLiteral {
    int64_t weight;
    Literal literal;
} WeightedLiteral;

/* Conjunctions and disjunctions with the same last operand form a chain, until they are many. A grounder uses an atom
 * soon after making it, so a chain is in the cache where a slot of the table is not. */
typedef struct ChainLinks {
    Atom first; /* of the chain of this atom as an operand; NO_ATOM once that has moved to the table */
    Atom next;  /* after this atom as a rule; TRUE_ATOM ends a chain */
} ChainLinks;

typedef struct Sharing {
    VEC(ChainLinks) links; /* by atom */
    VEC(SharedSlot) slots; /* open-addressed; their number is a power of two */
    size_t used;
    IndexVec value_starts; /* by cell with few values: one more than its offset in `value_atoms`, or 0 */
    VEC(Atom) value_atoms;
    VEC(WeightedLiteral) weighted;
    LiteralVec literals;
} Sharing;

/* Appends an atom whose body, sum or equality is already stored from `start`. */
Atom append_atom(Defnf *defnf, AtomKind kind, size_t start, size_t size);

/* Keeps the last atom, or takes it back, with all that it stored, in favour of an earlier equal one. */
Atom share_last_atom(Defnf *defnf);

/* For qsort: by cell, so that terms without one come last, and then by guard. */
int compare_terms(const void *left, const void *right);

/* Of sorted terms. The second adds what their derived cells rest on. */
Literal store_linear_atom(Defnf *defnf, const LinearTerm *terms, size_t size, int64_t bound);
Literal supported_linear_atom(Defnf *defnf, const LinearTerm *terms, size_t size, int64_t bound);

/* Reports an error if an array of the theory has outgrown its 32-bit offsets. */
void check_offset(const Defnf *defnf, uint64_t offset);

#endif
