/* From a justification over ground atoms to one in the user's terms. */
#ifndef INFERENCE_WHY_GRAPH_H
#define INFERENCE_WHY_GRAPH_H

#include "grounder/grounder.h"
#include "inference/why.h"
#include "relevance/justification.h"

/* The grounding was made with origins. */
Why *why_of(Pool *pool, Grounding *grounding, const Justification *justification);

#endif
