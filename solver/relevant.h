/* Everything that touches the relevance tracker. The tracker hears of the trail only when it is about to be asked, so a
 * branch that ends in a conflict costs it nothing. With relevance off it is made only for a final check or a
 * justification. */
#ifndef SOLVER_RELEVANT_H
#define SOLVER_RELEVANT_H

#include "solver/decide.h"

/* For a solver that has a tracker: the theory has grown by the atoms from `first` on; the assumptions have changed; the
 * trail is about to be cut back to `frame`. */
void relevant_take_up(Solver *solver, Atom first);
void relevant_set_goals(Solver *solver);
void relevant_undo(Solver *solver, const Frame *frame);

/* Decides on something relevant, unless p_T and the assumptions are justified, or cannot be. */
Step relevant_decide(Solver *solver);

/* Whether search may decide on the unassigned variable: it is relevant, or relevance is off. */
bool relevant_allows(Solver *solver, Var var);

/* As relevant_decide, for a total assignment, where there is nothing to decide. */
Step relevant_check_total(Solver *solver);

bool relevant_has_atom(Solver *solver, Atom atom);
bool relevant_has_justification(Solver *solver);
void relevant_choices(Solver *solver, Pool *pool, Choices *choices);
struct Justification *relevant_justification(Solver *solver, Pool *pool);

#endif
