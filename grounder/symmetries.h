/* Interchangeable elements. The vocabulary proposes them: two elements of a type change places in every tuple and
 * value. The ground theory decides, so it does not matter whether a sentence names or orders them, only whether that
 * makes a difference. */
#ifndef GROUNDER_SYMMETRIES_H
#define GROUNDER_SYMMETRIES_H

#include "defnf/symmetry.h"
#include "grounder/store/request.h"

/* `theory` has the grounding's Defnf, or a copy that has grown. NULL if none is found within `symmetry_steps`. */
const Symmetries *grounding_symmetries(const Grounding *grounding, Pool *pool, CostedTheory theory);

#endif
