/* A sentence as the ways in which it can fail: its clausal form, as far as that keeps the sentence's size. */
#ifndef GROUNDER_LAZY_BREACHES_H
#define GROUNDER_LAZY_BREACHES_H

#include "grounder/compile/node.h"

/* There is no binding of the variables under which all the conditions hold. */
typedef struct Breach {
    VariableVec variables;
    ConditionVec conditions; /* `possibly` is set in those that are not known */
    Demand *source;
    bool is_branch; /* it came from splitting a condition that stood beside an unknown one */
} Breach;

typedef VEC(Breach) BreachVec;

/* An unknown function with too many values to list. Root clauses may be what bounds those. */
bool is_wide_function(Database *database, const Symbol *symbol);
bool has_wide_function(Grounding *grounding, const Formula *formula);

/* Together they say what the sentence says, by Kleene's tables too. None if they would be many, or if it has a wide
 * function. */
BreachVec breaches_of(Grounding *grounding, Pool *pool, Demand *sentence);

bool mentions_all(const Formula *formula, const VariableVec *variables);
Variables breach_variables(const Breach *breach);

/* The breach as a sentence of its own. */
Demand breach_demand(Pool *pool, const Breach *breach);

/* About how many instances grounding it would take. */
double breach_instances(Grounding *grounding, const Breach *breach);

/* The product of the sizes of the types of all variables in the formula: more than it can have instances. */
double most_instances(Grounding *grounding, const Formula *formula);

#endif
