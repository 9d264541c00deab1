/* Sorting of 32-bit items by 32-bit ranks, for the paths where qsort is too slow. */
#ifndef SOLVER_SORT_H
#define SOLVER_SORT_H

#include "solver/state.h"

static inline uint64_t sort_key(uint32_t rank, uint32_t item) {
    return (uint64_t)rank << 32 | item;
}

/* The solver's one scratch array, with room for `count` keys and for sorting them. */
static inline uint64_t *sort_keys_reserve(Solver *solver, size_t count) {
    vec_reserve(solver->pool, &solver->analysis.keys, 2 * count);
    return solver->analysis.keys.items;
}

/* By ascending rank; equal ranks keep their order. `keys` comes from sort_keys_reserve. */
void sort_keys(uint64_t *keys, size_t count);

#endif
