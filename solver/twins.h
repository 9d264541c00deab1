/* Atoms that can take the variable of an earlier one: disjunctions with the same body, as the two directions of a
 * symmetric relation are, and the two sides of an equivalence among the root clauses. Auxiliary atoms are shared as
 * they are made, but a defined atom has its number before its body is known. */
#ifndef SOLVER_TWINS_H
#define SOLVER_TWINS_H

#include "solver/state.h"

typedef struct Twin {
    Literal earlier; /* that the atom equals; LITERAL_TRUE if there is none */
    bool has_same_rule;
} Twin;

/* By atom from `first` on, for the caller to release. Call it once forced atoms and guards are chosen. */
Twin *find_twins(Solver *solver, Atom first);

#endif
