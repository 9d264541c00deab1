/* The questions that need no search. A structure may be over any vocabulary, or NULL for an empty one. Results live in
 * `pool`, and may borrow tables from the structure. */
#ifndef INFERENCE_EVALUATE_H
#define INFERENCE_EVALUATE_H

#include "inference/problem.h"

/* The tuples for which the query's formula is certainly true, sorted. */
Table answer_query(Pool *pool, const Query *query, const Structure *structure);

/* An element, VALUE_UNDEFINED, an infinity, or VALUE_UNKNOWN if the structure does not tell. */
Value value_of_term(Pool *pool, const NamedTerm *term, const Structure *structure);

Truth value_of_theory(Pool *pool, const Theory *theory, const Structure *structure);

/* The structure with the symbols of each definition whose open symbols are, or thereby become, two-valued. NULL if
 * such a definition is not total or contradicts the structure. With an output vocabulary, the result is over that. */
Structure *calculate_definitions(Pool *pool, const Problem *problem);

/* The same for every definition, with what its three-valued well-founded model makes certain. */
Structure *refine_definitions(Pool *pool, const Problem *problem);

#endif
