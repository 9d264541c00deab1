/* FO-dot leaves an application outside its symbol's domain unspecified, and its manual demands that no such value bear
 * on a statement. Here it has none, which can take away every model that IDP-Z3 finds. */
#ifndef INFERENCE_UNGUARDED_H
#define INFERENCE_UNGUARDED_H

#include "inference/problem.h"

/* To be called before answering that a problem has no model. It is an error if there would be one, were the
 * applications that the reader warned of free to be anything outside their domains. */
void confirm_no_model(Pool *pool, const Problem *problem);

#endif
