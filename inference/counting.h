/* The exact number of a problem's two-valued models, or of their projections on its output vocabulary. */
#ifndef INFERENCE_COUNTING_H
#define INFERENCE_COUNTING_H

#include "core/count.h"
#include "inference/problem.h"

Count *problem_count(Pool *pool, const Problem *problem);

#endif
