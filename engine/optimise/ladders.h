/* A cost over literals that exclude each other, as a ladder of differences: the cheapest choice is paid for in the
 * constant, and a step costs the difference to the next once all cheaper choices are false. A bound then propagates
 * before any choice is made, and a core speaks of "at least this dear". */
#ifndef ENGINE_OPTIMISE_LADDERS_H
#define ENGINE_OPTIMISE_LADDERS_H

#include "engine/optimise/progress.h"

/* The same cost in every model, over atoms that are added to the prover's theory. It lasts as long as the prover. */
Cost cost_with_ladders(Prover *prover, const Cost *cost);

#endif
