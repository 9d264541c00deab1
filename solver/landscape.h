/* What the current assignment leaves of a solver's clauses, groups and weight constraints, in one form for local
 * search: each demands that its true literals reach a weight. A group whose members are in no earlier one becomes a
 * *choice* instead, which a walk keeps by making the old member false whenever it makes a new one true. */
#ifndef SOLVER_LANDSCAPE_H
#define SOLVER_LANDSCAPE_H

#include "solver/state.h"

typedef struct Demand {
    float slack;   /* the weight of its true literals, less what it needs; a weight of 1 is a usual one */
    float penalty; /* for each unit of weight that is missing */
} Demand;

typedef struct Share {
    uint32_t demand;
    float weight;
} Share;

typedef struct Choice {
    const Lit *members;
    uint32_t size;
    Lit chosen; /* or NO_LIT */
} Choice;

typedef struct Landscape {
    Pool *pool;
    VEC(Demand) demands;
    LitVec lits;
    IndexVec starts;       /* by demand, and one more: in `lits` */
    VEC(float) weights;    /* beside `lits` */
    uint32_t *first_share; /* by literal, and one more: in `shares` */
    Share *shares;
    VEC(Choice) choices;
    uint32_t *choice_of; /* by literal, counting from 1 */
    bool *holds;         /* by literal */
} Landscape;

/* At the saved phases, but for a choice's members after the first true one. Free it by its pool. */
Landscape landscape_new(Solver *solver);

/* The choice that the literal is a member of, or NULL. */
static inline Choice *choice_with(const Landscape *landscape, Lit lit) {
    uint32_t number = landscape->choice_of[lit];
    return number ? &landscape->choices.items[number - 1] : NULL;
}

#endif
