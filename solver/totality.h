/* Cycles through negation. An atom on one may be undefined in a model, and then its completion need not hold:
 * `p <- ~p` has none. So its completion stands under a guard, which is true where p_T demands `p | ~p`, or where the
 * guards of its body are. A ground theory normally demands that of every such atom, and the guards are constants. */
#ifndef SOLVER_TOTALITY_H
#define SOLVER_TOTALITY_H

#include "solver/state.h"

typedef struct Totality {
    LitVec guards;    /* by atom; LIT_TRUE or missing for one that is sure to obey its completion */
    LitVec heads;     /* by guarded atom: a literal that always does */
    LitVec selectors; /* by literal; 0 or missing until it is assumed */
} Totality;

/* At level 0, for the atoms and components from these on. The first is called when only forced atoms have their
 * literals, and the second when all do. */
void totality_choose_guards(Solver *solver, Atom first_atom, size_t first_component);
void totality_tie_guards(Solver *solver, Atom first_atom);

static inline Lit totality_guard(const Solver *solver, Atom atom) {
    const Totality *totality = solver->totality;
    return totality && atom < totality->guards.count ? totality->guards.items[atom] : LIT_TRUE;
}

static inline bool totality_is_sure(const Solver *solver, Atom atom) {
    return totality_guard(solver, atom) == LIT_TRUE;
}

/* The literal that the atom's rule defines. */
static inline Lit totality_head(const Solver *solver, Atom atom) {
    return totality_is_sure(solver, atom) ? lit_of(solver, positive(atom)) : solver->totality->heads.items[atom];
}

/* A literal that stands for `literal must be justified`, which says more than that it is true. It is made, at level 0,
 * by the second function; the first returns NO_LIT until then. */
Lit totality_find_selector(const Solver *solver, Literal literal);
void totality_add_selector(Solver *solver, Literal literal);

#endif
