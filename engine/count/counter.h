/* Counts the models of a ground theory exactly: the ways to give every open atom a truth value, and every cell one of
 * its values, such that p_T is justified. Atoms and cells that no rule mentions count too.
 *
 * The search branches only on what is relevant, splits what is left into independent components, and caches their
 * counts. Cells of an infinite type are first confined (confine.h). */
#ifndef ENGINE_COUNT_COUNTER_H
#define ENGINE_COUNT_COUNTER_H

#include "core/count.h"
#include "defnf/defnf.h"
#include "engine/settings.h"

/* Models that agree on these atoms and cells count once. An atom may be open or defined. */
typedef struct Projection {
    const Atom *atoms;
    size_t atom_count;
    const Cell *cells;
    size_t cell_count;
} Projection;

/* Zeroed, it asks for all models. */
typedef struct CountRequest {
    const Literal *assumptions; /* each is one more conjunct of p_T */
    size_t assumption_count;
    const Projection *projection; /* NULL for none */
    size_t cache_bytes;           /* 0 for a default, which heeds the memory limit */
} CountRequest;

typedef struct CountStatistics {
    uint64_t decisions, conflicts, components, cache_hits;
} CountStatistics;

/* The result lives in `pool`. The theory is only read. `statistics`, unless NULL, is added to as the search goes, so
 * it is up to date when a limit stops it. */
Count *count_models(Pool *pool, const Defnf *defnf, const CountRequest *request, CountStatistics *statistics);

Count *count_of_big(Pool *pool, mpz_srcptr number);

/* `statistics` may be NULL. */
void add_count_statistics(Statistics *statistics, CountStatistics more);

#endif
