/* Model-improving search: asks for a model below the best, by steps that double while they succeed and never pass the
 * middle of the bounds. It works for every cost. */
#ifndef INFERENCE_OPTIMISE_DESCENT_H
#define INFERENCE_OPTIMISE_DESCENT_H

#include "inference/optimise/progress.h"

/* Start one zeroed. */
typedef struct Descent {
    Prover prover;
    int64_t excluded; /* a root clause keeps the cost below this */
    uint64_t step;
    size_t stale_terms; /* in bounds that have been passed, which the solver still propagates */
} Descent;

void descent_step(Descent *descent, Progress *progress);

#endif
