/* Models of products that may need irrational numbers, as `x * x = 2` does. Such a model is shown to exist, and the
 * simplex is left at a point so near to it that both round alike. */
#ifndef SOLVER_IRRATIONALS_H
#define SOLVER_IRRATIONALS_H

#include "solver/planes.h"

/* From values that nearly meet the products. False proves nothing; the values may have moved within their bounds. */
bool approach_real_model(PlaneSpace *space);

#endif
