/* Files that a pool closes, so that a failure leaves none open. */
#ifndef CORE_OPEN_H
#define CORE_OPEN_H

#include "core/pool.h"

#include <stdio.h>

/* Open for reading until the pool is freed. NULL, with errno set, if it cannot be. */
FILE *open_in_pool(Pool *pool, const char *path);

#endif
