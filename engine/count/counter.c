#include "engine/count/counter.h"

#include "engine/count/confine.h"
#include "engine/count/points.h"
#include "engine/count/search.h"

Count *count_of_big(Pool *pool, mpz_srcptr number) {
    Count *count = count_new(pool);
    mp_limb_t one = 1;
    mpz_t exponent;
    count_multiply_power(count, number, mpz_roinit_n(exponent, &one, 1));
    return count;
}

Count *count_models(Pool *pool, const Defnf *defnf, const CountRequest *request, CountStatistics *statistics) {
    CountStatistics unread = {0};
    if (needs_points(defnf))
        return count_points(pool, defnf, request, statistics ? statistics : &unread);
    Pool *scratch = pool_new(pool);
    Count *settled = count_new(pool);
    defnf = confine_cells(scratch, defnf, request, settled);
    if (!defnf) {
        pool_free(scratch);
        return settled;
    }
    CountCache *cache = count_cache_new(scratch, request->cache_bytes, 1);
    CountSearch *search = count_search_new(scratch, defnf, request, cache, statistics ? statistics : &unread);
    count_search_start(search, whole_count_cube, COUNT_OF(whole_count_cube));
    count_search_run(search, UINT64_MAX);
    Count *count = count_of_big(pool, search->result);
    pool_free(scratch);
    return count;
}

void add_count_statistics(Statistics *statistics, CountStatistics more) {
    if (!statistics)
        return;
    statistics->decisions += more.decisions;
    statistics->conflicts += more.conflicts;
    statistics->components += more.components;
    statistics->cache_hits += more.cache_hits;
}
