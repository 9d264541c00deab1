/* A weight rule as a circuit of conjunctions and disjunctions. The circuit has no negation, so it has the rule's
 * three-valued meaning, on a cycle too. Its size is O(n log² n) for each bit of the largest weight. */
#ifndef DEFNF_THRESHOLD_H
#define DEFNF_THRESHOLD_H

#include "defnf/defnf.h"

typedef struct Addend {
    __int128_t weight; /* positive */
    Literal literal;
} Addend;

/* Some of the rules that it adds are not needed for the result. */
Literal threshold_circuit(Defnf *defnf, const Addend *addends, size_t count, __int128_t bound);

#endif
