/* The learnt clauses that a worker has for the others, and those that it has from them. Each of its solvers reads the
 * latter at its own pace, and one that falls far behind misses some. */
#ifndef INFERENCE_PARALLEL_SWAP_H
#define INFERENCE_PARALLEL_SWAP_H

#include "inference/parallel/words.h"
#include "solver/solver.h"

typedef struct Swap {
    Words exported, received;
    uint64_t forgotten; /* words that came before `received` */
    bool refuses;       /* what comes is dropped */
} Swap;

/* `clauses` is what another swap has exported. */
void swap_receive(Swap *swap, Reader clauses);

/* For a solver in `pool`, on a theory whose first `atom_count` atoms all workers have. */
Exchange swap_join(Swap *swap, Pool *pool, size_t atom_count);

#endif
