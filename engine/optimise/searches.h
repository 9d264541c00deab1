/* Three complete searches take turns, and share their bounds. */
#ifndef ENGINE_OPTIMISE_SEARCHES_H
#define ENGINE_OPTIMISE_SEARCHES_H

#include "engine/optimise/branch.h"
#include "engine/optimise/cores.h"
#include "engine/optimise/descent.h"

typedef enum Method { METHOD_DESCENT, METHOD_TREE, METHOD_CORES, METHOD_COUNT } Method;

/* Start one zeroed. A search is set up at its first turn. */
typedef struct Searches {
    Descent descent;
    Tree *tree;
    Cores *cores;
    bool takes_turns;
    bool is_unfit[METHOD_COUNT];    /* for this cost */
    uint64_t charged[METHOD_COUNT]; /* work, weighed by how little the search was favoured then */
} Searches;

void searches_step(Searches *searches, Progress *progress);

#endif
