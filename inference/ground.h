/* Writing a problem's ground theory. */
#ifndef INFERENCE_GROUND_H
#define INFERENCE_GROUND_H

#include "inference/problem.h"

/* Zeroed, it asks for the DEFNF as it is. */
typedef struct GroundFormat {
    bool justification; /* adds the justification definition */
    bool plain;         /* only conjunctions and disjunctions */
    bool dimacs;
} GroundFormat;

/* Without a writer it only grounds, for the statistics. */
void write_grounding(Writer *writer, Pool *pool, const Problem *problem, GroundFormat format);

#endif
