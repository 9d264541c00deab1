/* The meaning of formulas and definitions, by nested loops over whole types. It shares no code with the engine.
 * Functions are two-valued here, and an aggregate over an unknown condition stands directly in a comparison. */
#ifndef TESTS_EVAL_NAIVE_H
#define TESTS_EVAL_NAIVE_H

#include "logic/structure.h"
#include "logic/theory.h"

/* Binds the variables to their `number`th combination of elements. False after the last. */
bool naive_bind(const Structure *structure, Variables variables, uint64_t number, Value *binding);

/* The same for a tuple of the symbol. */
bool naive_tuple(const Structure *structure, const Symbol *symbol, uint64_t number, Value *tuple);

Truth naive_truth(const Structure *structure, const Formula *formula, Value *binding);

/* A copy of the structure with the well-founded model of a definition of predicates. */
Structure *naive_well_founded(Pool *pool, const Structure *structure, const Definition *definition);

#endif
