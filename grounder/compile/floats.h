/* How the unknown functions into `float` are coded, chosen once from how the theory uses each:
 *
 *   by mention    if it is only ever equated with known terms, or takes few values that are needed in turn;
 *   scaled        if a sentence or its rules make it a whole multiple of some fraction, as with a total of prices;
 *   rational      otherwise. */
#ifndef GROUNDER_COMPILE_FLOATS_H
#define GROUNDER_COMPILE_FLOATS_H

#include "grounder/compile/node.h"

/* After bounds, and before any cell is made. */
void choose_float_codings(Grounding *grounding);

/* Whether a further formula or term, which may each be NULL, computes with floats that are not coded as numbers. It
 * adds those to `computed`, the request's list, for the next grounding. */
bool grounding_lacks_floats(Grounding *grounding, const Formula *formula, const Term *term, Pool *pool,
                            SymbolVec *computed);

/* Whether the operand applies a function into `float` that is rational; or one that goes value by value. */
bool is_rational(const Operand *operand);
bool is_listed_float(const Compiler *compiler, const Operand *operand);

#endif
