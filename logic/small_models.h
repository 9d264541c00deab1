/* How large the types of a model need be, where no structure gives them.
 *
 * The elements that functions and existential quantifiers make from one another form a model of their own, so where no
 * type feeds itself their number is a bound (the stratified fragment; Abadi, Rabinovich and Sagiv, LPAR 2007). */
#ifndef LOGIC_SMALL_MODELS_H
#define LOGIC_SMALL_MODELS_H

#include "logic/structure.h"
#include "logic/theory.h"

/* Fills in a size for each of `types`, which are all that `empty` has to give: if the theory has a model, it has one in
 * which none is larger, and in which it does not matter what their elements are. False if no such sizes are known. */
bool bound_small_models(Pool *pool, const Theory *theory, const Structure *empty, const TypeVec *types,
                        uint64_t *sizes);

#endif
