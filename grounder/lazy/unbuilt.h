/* What a justification in a window (grounder/window.h) leaves to the defaults. */
#ifndef GROUNDER_LAZY_UNBUILT_H
#define GROUNDER_LAZY_UNBUILT_H

#include "grounder/store/origins.h"

/* An instance that was never built, and holds because these atoms are false by default. */
typedef struct UnbuiltInstance {
    Origin origin;
    const Symbol *symbol;
    Table atoms;
} UnbuiltInstance;

/* A delayed part of a sentence: some of its instances, and what stands for the others. */
typedef struct Unbuilt {
    VEC(UnbuiltInstance) instances;
    Origin rest;
} Unbuilt;

typedef VEC(Unbuilt) UnbuiltVec;

/* What a justification with these choices lacks. */
UnbuiltVec grounding_unbuilt_parts(Grounding *grounding, Pool *pool, const Choices *choices);

/* Whether the model has all the defaults that go with these choices: now, or perhaps after grounding_renew, which
 * mentions those that it lacks, or in no window. */
typedef enum Fit { FIT_NOW, FIT_ANEW, FIT_NEVER } Fit;

Fit grounding_fit(Grounding *grounding, const Choices *choices, const Structure *model);

#endif
