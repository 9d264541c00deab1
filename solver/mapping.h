/* Giving each new atom its literal. An atom that p_T forces is a constant, and a rule that comes down to one operand is
 * that operand, so neither costs a variable. */
#ifndef SOLVER_MAPPING_H
#define SOLVER_MAPPING_H

#include "solver/state.h"

/* Gives constants to the new atoms that new unit clauses force, and NO_LIT to the others. */
void mapping_force_atoms(Solver *solver);

/* Gives literals to the rest of the atoms from `first` on. */
void mapping_bind_atoms(Solver *solver, Atom first, const Literal *equivalents); /* see solver/equivalents.h */

/* A literal of the theory that `lit` stands for, or NO_LITERAL. Open atoms are preferred. */
static inline Literal literal_of(const Solver *solver, Lit lit) {
    Atom atom = solver->mapping.first_atom[var_of(lit)];
    return atom == NO_ATOM ? NO_LITERAL : positive(atom) + (solver->mapping.lits.items[atom] != lit);
}

static inline Atom next_atom_of(const Mapping *mapping, Atom atom) {
    return atom < mapping->next_atom.count ? mapping->next_atom.items[atom] : NO_ATOM;
}

#endif
