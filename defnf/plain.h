/* Rewrites a ground theory to one of only open atoms, conjunctions and disjunctions, with the same models. */
#ifndef DEFNF_PLAIN_H
#define DEFNF_PLAIN_H

#include "defnf/defnf.h"

/* The old atoms keep their numbers. A cell with few values becomes an open atom for each value, and one with many
 * an open atom for each bit. */
typedef struct Plain {
    Defnf *defnf;
    const Defnf *named; /* the original, with an ATOM_EQUALS for each of those values: what the first atoms mean */
} Plain;

/* An infinite cell is an error. */
Plain defnf_plain(Pool *pool, const Defnf *defnf);

/* By atom. The rewriting leaves some rules that nothing needs. */
bool *plain_used_atoms(Pool *pool, Plain plain);

#endif
