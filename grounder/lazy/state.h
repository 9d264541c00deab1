/* What lasts from one window to the next; see grounder/window.h. */
#ifndef GROUNDER_LAZY_STATE_H
#define GROUNDER_LAZY_STATE_H

#include "grounder/lazy/breaches.h"

/* A condition of a breach that cannot hold while atoms of an open predicate keep their default, false. */
typedef struct DelayGuard {
    size_t position; /* among the conditions */
    const Formula *atom;
    Variables inner;      /* of the quantifier or set around the atom, if there is one */
    ConditionVec members; /* what that asks of a binding; the atom is among them */
    const Formula *holds; /* the condition implies it, and it has no unknown symbol but the atom's */
} DelayGuard;

/* A breach that gets an instance only where something has mentioned an atom of each guard. */
typedef struct Delay {
    Breach breach;
    VEC(DelayGuard) guards;
    double instances, weight; /* of the whole */
    bool is_finished;         /* it is an ordinary sentence from now on */

    /* In the window at hand. */
    Node *body;
    Value *binding;
    TupleMap built;
    size_t mentions; /* 1 + the atoms of its guards' symbols at the last join */
    double steps;
} Delay;

/* A fact of a model: an atom or, for an open function, a value that a cell has or lacks. */
typedef struct Leaf {
    const Symbol *symbol;
    const Value *tuple; /* the value may be VALUE_UNDEFINED */
    bool holds;
} Leaf;

/* A model that has been given, in terms that do not depend on the window. */
typedef struct Exclusion {
    VEC(Leaf) leaves;
    const Structure *defaults; /* NULL if it has none */
} Exclusion;

typedef struct Windows {
    Pool *pool;
    Grounding start; /* as the bounds left it */
    DemandVec eager; /* the sentences that are not delayed */
    VEC(Delay) delays;
    SymbolList guarded; /* the symbols that have a default */
    VEC(Exclusion) exclusions;
    Exclusion misfits;    /* no blocking clause: only atoms to be mentioned, which grounding_fit has found */
    size_t accounts;      /* in the profile at the start */
    double weight, spent; /* of the whole theory, and the size of the windows so far */
    double last_size;
    uint64_t width;
    bool is_open; /* the Defnf at hand is a window */
} Windows;

/* plan.c. NULL if windows promise no saving. */
Windows *plan_windows(Grounding *grounding);

/* weights.c. About how many literals grounding takes: all of it, and with the grounding's cut. */
typedef struct Weight {
    double whole, cut;
} Weight;

Weight formula_weight(Grounding *grounding, const Formula *formula, uint32_t slot_count);

/* polarity.c */
void find_positive_layers(Grounding *grounding);

/* guards.c. `may_guard` is by Symbol.id. False if the breach has none. */
bool find_guards(Grounding *grounding, const bool *may_guard, Delay *delay);

/* delays.c. Adds instances until all that are left hold by default. */
void ground_delays(Grounding *grounding);
bool has_delays(const Windows *windows);

/* Sorted: the atoms of the symbol that the Defnf mentions, and those that are known to be true. */
Table tuples_off_default(Grounding *grounding, Pool *pool, const Symbol *symbol);

/* defaults.c. What is known, and the defaults that the delayed instances rest on, given these choices. */
Structure *structure_with_defaults(Grounding *grounding, Pool *pool, const Choices *choices);

/* exclusions.c */
void record_model(Grounding *grounding, const Choices *choices);
void mention_leaves(Grounding *grounding, const Exclusion *exclusion);
void exclude_model(Grounding *grounding, const Exclusion *exclusion);

#endif
