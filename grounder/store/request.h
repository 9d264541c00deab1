/* What the grounder is asked to do. */
#ifndef GROUNDER_STORE_REQUEST_H
#define GROUNDER_STORE_REQUEST_H

#include "defnf/defnf.h"
#include "logic/base.h"

typedef struct Grounding Grounding;

/* What grounding one sentence or rule took. */
typedef struct GroundCost {
    Span span;
    double seconds;
    uint64_t atoms, clauses, literals;
    double unbuilt; /* about how many instances were delayed, and never built */
} GroundCost;

/* Start one as (Profile){.pool = pool}, with a pool that outlives the grounding's. After a failure it is up to date
 * once the grounding's pool has been freed. */
typedef struct Profile {
    Pool *pool;
    VEC(GroundCost) costs; /* in no order */
} Profile;

/* Whether the Defnf may hold less than every instance. Only a search for models can use it then. */
typedef enum Laziness { LAZINESS_NEVER, LAZINESS_IF_LARGE, LAZINESS_ALWAYS } Laziness;

/* What it points to must outlive the grounding, unchanged. */
typedef struct GroundRequest {
    const Theory *theory;
    const Structure *structure; /* over any vocabulary; NULL for an empty one */
    const NamedTerm *objective; /* may be NULL */
    const Vocabulary *output;   /* may be NULL; else every model justifies all of its atoms and fixes its cells */
    bool spares_infinite;       /* of infinitely many unknown output atoms, only those that the theory mentions count */
    bool origins;               /* for grounding_clause_origin and grounding_atom_origin; makes the Defnf larger */
    bool lists_factors;         /* goes value by value where it can, so that the Defnf has no derived cells */
    unsigned threads;           /* for the joins of sentences; 0 is 1 */
    Profile *profile;           /* may be NULL */
    bool restates;              /* definitions may give way to equivalent ones that are cheaper */
    bool windows;               /* see grounder/window.h; needs laziness */
    Laziness laziness;
    const SymbolVec *computed_floats; /* may be NULL; coded as numbers, for the sake of formulas that come later */
} GroundRequest;

double grounding_unbuilt(const Grounding *grounding);

/* The element that a cell's value stands for, or VALUE_UNDEFINED. */
Value grounding_cell_value(const Grounding *grounding, Cell cell, int64_t value);

/* The same for a cell that a model fixes, which may be a rational one. */
Value grounding_fixed_value(const Grounding *grounding, const Choices *choices, Equality fixed);

#endif
