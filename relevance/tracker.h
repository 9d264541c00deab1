/* The relevance tracker: which literals are justified, and which can still help to justify p_T.
 *
 * An open literal is justified when it is true, and a defined one when its copy in the justification definition Δ_j
 * follows from the true open literals by unit and unfounded-set propagation. An unjustified literal is relevant when
 * it is a goal, or in an unjustified root clause, or a child of a relevant literal.
 *
 * Notifications only take note. The work is done by the first question that needs it, so a branch that ends before
 * anything is asked costs next to nothing. They may come in any order, but last in, first out is cheapest. */
#ifndef RELEVANCE_TRACKER_H
#define RELEVANCE_TRACKER_H

#include "defnf/defnf.h"

typedef struct Tracker Tracker;

/* The tracker lives in a child of `pool`. It knows the theory as it is now, and only ever reads it. */
Tracker *tracker_new(Pool *pool, const Defnf *defnf);

/* The theory has grown: takes up all its new atoms, rules, cells and root clauses. Allowed at any time. */
void notify_new_rule(Tracker *tracker);

/* Literals that must be justified along with p_T, in place of the earlier ones: a solver's assumptions. */
void notify_goals(Tracker *tracker, const Literal *goals, size_t count);

/* Tell of every literal, defined ones too: they justify nothing, but tracker_focus follows them. */
void notify_becomes_true(Tracker *tracker, Literal literal);
void notify_becomes_unknown(Tracker *tracker, Literal literal); /* either literal of an assigned atom */

/* Only linear atoms heed these. The ATOM_EQUALS literals of the cell are told of like any other. */
void notify_becomes_fixed(Tracker *tracker, Cell cell, int64_t value);
void notify_becomes_unfixed(Tracker *tracker, Cell cell);

bool is_relevant(Tracker *tracker, Literal literal);
bool has_relevant_literal(Tracker *tracker, Atom atom);

/* The solver's own assignment, for a question that needs no notifications. */
typedef struct Valuation {
    const uint32_t *codes; /* by atom: the solver's code for its positive literal; flipping the low bit negates it */
    const int8_t *values;  /* by code: positive if it is true */
} Valuation;

static inline bool is_true_in(Valuation valuation, Literal literal) {
    return valuation.values[valuation.codes[atom_of(literal)] ^ is_negative(literal)] > 0;
}

/* For an unassigned atom: whether it is in a root clause over open atoms that has no true literal. Then it has a
 * relevant literal, so on plain clauses a solver seldom has to tell of its assignment at all. */
bool is_plainly_relevant(Tracker *tracker, Atom atom, Valuation valuation);

/* For an unassigned atom or an unfixed cell: true only if it is relevant in some sign, by a short path to p_T that the
 * assignment shows to be unjustified. These need no notifications either, but for the goals. The assignment must be
 * closed under the completion of every conjunction and disjunction that rests on no cycle. */
bool has_witness(Tracker *tracker, Atom atom, Valuation valuation);
bool cell_has_witness(Tracker *tracker, Cell cell, Valuation valuation);

/* Whether the cell is unfixed, and a relevant linear literal has it under a guard that is not justified false. */
bool is_relevant_cell(Tracker *tracker, Cell cell);

/* 1 or -1 if only that sign of the atom can ever be relevant, and otherwise 0. It needs no notifications. */
int tracker_polarity(Tracker *tracker, Atom atom);

bool is_justified(Tracker *tracker, Literal literal);

/* Whether p_T and all goals are justified: the search is over. */
bool is_root_justified(Tracker *tracker);

/* The disjunct through which alone p_T reaches the atom, or NO_LITERAL. A search does well to take such an option
 * before it decides on what the option owns, and to leave the atom alone if the option is false or not wanted. */
Literal tracker_owner(Tracker *tracker, Atom atom);

/* Whether a choice that has this option still has too few that are true. */
bool is_option_wanted(Tracker *tracker, Literal option);

/* What to decide next in order to finish the justification that has been begun. At most one of the two is set. */
typedef struct Focus {
    Literal literal; /* relevant and unassigned, or NO_LITERAL */
    Cell cell;       /* relevant, or NO_CELL */
} Focus;

/* Goes depth-first from an unjustified goal or root clause, through literals that are true but not yet justified.
 * Call it after propagation, with every goal true and the root not justified. If it finds nothing, the assignment is
 * in conflict with a definition that is not total. */
Focus tracker_focus(Tracker *tracker);

/* After a tracker_focus that found nothing: a clause that holds in every model and whose literals are all false. It
 * may be empty, and lasts until the next call. */
const LiteralVec *tracker_conflict(Tracker *tracker);

/* The steps taken so far, for a solver that bounds what it spends on relevance. */
uint64_t tracker_effort(const Tracker *tracker);

#endif
