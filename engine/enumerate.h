/* Disjoint partial models of a ground theory, without a clause for each.
 *
 * The models not yet given are those under the branches left on a stack of assumptions. A model's leaves l1 ... ln
 * split what is left under the current assumptions into ~l1, then l1 & ~l2, and so on. Assumptions are justified like
 * p_T, so each later model holds the literal that tells it from the earlier ones. */
#ifndef ENGINE_ENUMERATE_H
#define ENGINE_ENUMERATE_H

#include "engine/search.h"

typedef struct Enumeration Enumeration;

/* With `outputs`, which every model must justify or fix, models that agree on those are given once. It adds atoms and
 * rules to the theory. It keeps its models. */
Enumeration *enumeration_new(Pool *pool, Defnf *defnf, const ObservableVec *outputs, const Settings *settings,
                             Statistics *statistics);

/* The next model, valid until the next call, or NULL if there are no more. */
const Choices *enumeration_next(Enumeration *enumeration);

/* In place of the first enumeration_next: goes on from a model that was found elsewhere, and that outlives the next
 * call. */
void enumeration_start_at(Enumeration *enumeration, const Choices *choices);

/* Before anything else: gives only the models that justify the literal. */
void enumeration_stay_within(Enumeration *enumeration, Literal literal);

/* Before anything else: the first model may have irrational values, which it holds only nearly. It cannot be excluded,
 * so asking for the next is then an error. */
void enumeration_admit_irrational_start(Enumeration *enumeration);

/* With outputs, and after enumeration_stay_within: a literal that holds where they are as in the current model. */
Literal enumeration_shown_literal(Enumeration *enumeration);

/* Of the current model. */
struct Justification *enumeration_justification(Enumeration *enumeration, Pool *pool);

/* The rest is for workers, which go step by step and pass parts of their stacks to each other. */

typedef enum Side { SIDE_NONE, SIDE_BELOW, SIDE_ABOVE } Side;

/* What is left to try in place of one assumption. */
typedef struct Branch {
    Equality equality; /* the cell's value that was assumed at first; NO_CELL for an atom */
    Side side;         /* where the cell is now assumed to lie, if it is split into ranges */
    bool is_last;
} Branch;

typedef struct Level {
    Literal literal; /* enumeration_resume makes that of a range anew */
    Branch branch;
} Level;

/* Searches one branch, for at most so many conflicts. VERDICT_UNSAT means that no branch is left. */
Verdict enumeration_step(Enumeration *enumeration, uint64_t conflicts);
const Choices *enumeration_model(const Enumeration *enumeration);
SolverStatistics enumeration_statistics(const Enumeration *enumeration);

/* Leaves the current model behind. What is left is then under the branches that are not last, and unless the stack is
 * spent, under all of its assumptions. */
void enumeration_pass_model(Enumeration *enumeration);
size_t enumeration_depth(const Enumeration *enumeration);
Level enumeration_level(const Enumeration *enumeration, size_t at);
bool enumeration_is_spent(const Enumeration *enumeration);

void enumeration_close_level(Enumeration *enumeration, size_t at);
void enumeration_resume(Enumeration *enumeration, const Level *levels, size_t count, bool is_spent);

#endif
