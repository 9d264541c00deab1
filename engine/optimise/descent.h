/* Model-improving search: asks for a model below the best, by steps that double while they succeed and never pass the
 * middle of the bounds. It works for every cost. Where that stalls, it also searches near the best model, by keeping
 * a random part of what that model saves. */
#ifndef ENGINE_OPTIMISE_DESCENT_H
#define ENGINE_OPTIMISE_DESCENT_H

#include "core/random.h"
#include "engine/optimise/progress.h"

/* Start one zeroed. */
typedef struct Descent {
    Prover prover;
    Cost cost;        /* over the prover's atoms, once it has been bounded */
    int64_t excluded; /* a root clause keeps the cost below this */
    uint64_t step;
    uint64_t budget;    /* of conflicts, for the whole search */
    size_t stale_terms; /* in bounds that have been passed, which the solver still propagates */
    Random random;
    uint32_t freed; /* how many of the savings a search near the best model gives up, on average */
    int64_t lead;   /* the fruitless work of the whole search less that of those */
    LiteralVec kept;
} Descent;

void descent_step(Descent *descent, Progress *progress);

#endif
