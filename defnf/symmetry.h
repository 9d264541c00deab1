/* Symmetries of a ground theory that exchange atoms, cells and values in pairs, and laws that break them.
 *
 * Of the models that symmetries turn into each other, the laws keep at least the one that is greatest as a string of
 * truths in the order of the atoms (lex-leader; Crawford, Ginsberg, Luks and Roy, KR 1996). So they keep the verdict
 * and the optimum, but no count, listing or consequence. */
#ifndef DEFNF_SYMMETRY_H
#define DEFNF_SYMMETRY_H

#include "defnf/defnf.h"

typedef struct CellImage {
    Cell cell;
    int64_t swapped[2]; /* two of its values that change places, or twice the same number */
} CellImage;

typedef struct Swap {
    Atom *atoms; /* by atom; NO_ATOM for one that follows its operands or its cell */
    CellImage *cells;
} Swap;

/* A ground theory with a cost, which may have no terms. */
typedef struct CostedTheory {
    const Defnf *defnf;
    const LinearTerm *cost;
    size_t cost_size;
} CostedTheory;

/* It moves nothing. Open atoms, and those that a cycle can pass through, get an image; the caller may give more one. */
Swap swap_new(Pool *pool, const Defnf *defnf);

/* By atom and by cell, a summary of how it is used, which every symmetry keeps. */
typedef struct Roles {
    uint64_t *of_atom, *of_cell;
} Roles;

Roles find_roles(Pool *pool, CostedTheory theory);

/* 128 bits that tell the theory, as the swap turns it, from any other. For a symmetry they are what they are where the
 * same atoms have images and nothing moves. */
typedef struct Fingerprint {
    uint64_t halves[2];
} Fingerprint;

Fingerprint fingerprint_of(Pool *pool, CostedTheory theory, Swap swap);

/* Whether it is its own inverse, each cell's values become those of its image, and no sum uses a cell whose values
 * change places. The fingerprint shows none of that. */
bool swap_is_proper(CostedTheory theory, Swap swap);

/* An open atom that a symmetry moves, and its image: an atom, or else an equality. */
typedef struct Moved {
    Atom atom, image;
    Equality equality;
} Moved;

typedef struct Symmetries {
    VEC(Moved) moved; /* the first few of each symmetry */
    IndexVec ends;
} Symmetries;

void symmetries_add(Pool *pool, Symmetries *symmetries, const Defnf *defnf, Swap swap);

/* `copy` has the atoms of the theory that they were found in. The laws are no part of p_T, so they add no leaves. */
void break_symmetries(Defnf *copy, const Symmetries *symmetries);

/* Finds them when a search has proven hard. It returns NULL if there are none. */
typedef struct SymmetrySource {
    const Symmetries *(*find)(void *data);
    void *data;
} SymmetrySource;

#endif
