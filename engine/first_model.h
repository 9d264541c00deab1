/* The first model of an enumeration, where that may be hard to find or to refute. Once plain search has had its chance,
 * a second solver takes turns with it, on a copy of the theory whose symmetries are broken. That one is far better at
 * refuting, but may be worse at finding, and could not go on to list the other models. */
#ifndef ENGINE_FIRST_MODEL_H
#define ENGINE_FIRST_MODEL_H

#include "defnf/symmetry.h"
#include "engine/enumerate.h"

/* In place of the first enumeration_next, of an enumeration of `defnf` under these settings. */
const Choices *first_model(Pool *pool, Enumeration *enumeration, const Defnf *defnf, SymmetrySource source,
                           const Settings *settings, Statistics *statistics);

#endif
