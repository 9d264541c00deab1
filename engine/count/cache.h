/* The counts of residuals that have been met, by their whole packed form, within a bound on memory. Several threads
 * may use one cache. It never fails: when memory is short it forgets. */
#ifndef ENGINE_COUNT_CACHE_H
#define ENGINE_COUNT_CACHE_H

#include "core/count.h"

typedef struct CountCache CountCache;

typedef struct CacheKey {
    const uint8_t *bytes;
    size_t length;
    uint64_t hash;
} CacheKey;

/* With 0 `bytes` it takes a share of the memory that is to be had. */
CountCache *count_cache_new(Pool *pool, size_t bytes, unsigned threads);

/* One thread's way into the cache. It keeps small counts that were cheap to itself: those are most of the look-ups, and
 * counting one again costs less than the threads would lose at the locks. */
CountCache *count_cache_join(Pool *pool, CountCache *shared);

bool count_cache_find(CountCache *cache, CacheKey key, mpz_ptr count);
void count_cache_store(CountCache *cache, CacheKey key, mpz_srcptr count, bool was_cheap);

/* A number that no other key has had. The same key gets it again, until the cache forgets. */
uint64_t count_cache_name(CountCache *cache, Pool *pool, CacheKey key);

/* Says that the caller begins to count this residual, and returns whether it is the second to do so, or the fourth, and
 * so on. That is only a hint, and is always false in a cache for one thread. */
bool count_cache_claim(CountCache *cache, CacheKey key);

#endif
