/* Disjoint partial models of a ground theory, without a clause for each.
 *
 * The models not yet given are those under the branches left on a stack of assumptions. A model's leaves l1 ... ln
 * split what is left under the current assumptions into ~l1, then l1 & ~l2, and so on. Assumptions are justified like
 * p_T, so each later model holds the literal that tells it from the earlier ones. */
#ifndef INFERENCE_ENUMERATE_H
#define INFERENCE_ENUMERATE_H

#include "inference/search.h"

typedef struct Enumeration Enumeration;

/* With `outputs`, which every model must justify or fix, models that agree on those are given once. It adds atoms and
 * rules to the theory, but keeps its models. */
Enumeration *enumeration_new(Pool *pool, Defnf *defnf, const UnknownVec *outputs, const Problem *problem);

/* The next model, valid until the next call, or NULL if there are no more. */
const Choices *enumeration_next(Enumeration *enumeration);

/* In place of the first enumeration_next: goes on from a model that was found elsewhere, and that outlives the next
 * call. */
void enumeration_start_at(Enumeration *enumeration, const Choices *choices);

/* Of the current model. */
struct Justification *enumeration_justification(Enumeration *enumeration, Pool *pool);

#endif
