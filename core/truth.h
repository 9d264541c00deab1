/* Kleene's three truth values, in the truth order: conjunction is the minimum and disjunction the maximum. */
#ifndef CORE_TRUTH_H
#define CORE_TRUTH_H

#include <stdbool.h>

typedef enum Truth { TRUTH_FALSE, TRUTH_UNKNOWN, TRUTH_TRUE } Truth;

static inline Truth truth_of(bool holds) {
    return holds ? TRUTH_TRUE : TRUTH_FALSE;
}

static inline Truth truth_not(Truth truth) {
    return (Truth)(TRUTH_TRUE - truth);
}

#endif
