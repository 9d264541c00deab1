/* uthash on pools, for names, scopes and other cold maps. Where a HASH_ macro adds or deletes, a `Pool *map_pool`
 * must be in scope. A map needs no clearing: it goes with its pool. */
#ifndef CORE_MAP_H
#define CORE_MAP_H

#include "core/pool.h"

#define uthash_malloc(size) pool_block(map_pool, 1, size)
#define uthash_free(block, size) pool_release(map_pool, block)

#include <uthash.h>

#endif
