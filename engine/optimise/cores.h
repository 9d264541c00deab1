/* Core-guided search (OLL). It assumes that nothing costly holds, and each refutation raises the lower bound and is
 * relaxed by a weight rule. Heavy literals are assumed first, and relaxing waits until the rest has a model.
 *
 * Where the lower bound stalls, most turns go to *closing* the gap: a search for any better model, under a bound on the
 * cost as the cores have left it. That starts at the lower bound, and so prunes far sooner than the cost as it was
 * given (core boosting; Berg, Demirović and Stuckey, CPAIOR 2019). */
#ifndef ENGINE_OPTIMISE_CORES_H
#define ENGINE_OPTIMISE_CORES_H

#include "engine/optimise/progress.h"

/* Above this, cores are taken in sweeps. */
enum { MANY_TERMS = 1000 };

typedef struct Cores Cores;

/* NULL unless the cost can be spelt out as a moderate number of weighted literals. */
Cores *cores_new(Progress *progress);

void cores_step(Cores *cores);

/* What this search alone has proven. */
int64_t cores_lower_bound(const Cores *cores);

#endif
