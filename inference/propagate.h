/* What holds in every model, on one grounding and one incremental solver. Facts can be assumed and retracted between
 * questions, which is a configurator's loop. */
#ifndef INFERENCE_PROPAGATE_H
#define INFERENCE_PROPAGATE_H

#include "inference/problem.h"

typedef struct Propagator Propagator;

/* Grounds the problem. With an output vocabulary, only its symbols can be assumed and are reported. */
Propagator *propagator_new(Pool *pool, const Problem *problem);

/* Assumes that a tuple of symbol->width values is true or false, in place of what was assumed of it before.
 * TRUTH_UNKNOWN retracts. A tuple outside the symbol's types is an error. */
void propagator_assume(Propagator *propagator, const Symbol *symbol, const Value *tuple, Truth truth);

/* All that the models under the assumptions agree on, or NULL if there is no model. It lives in `pool`, and may borrow
 * tables from the problem's structure and from the propagator. */
Structure *propagator_run(Propagator *propagator, Pool *pool);

#endif
