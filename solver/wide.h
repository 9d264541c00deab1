/* Arithmetic on 128-bit integers. Their division is slow, so the usual cases avoid it. */
#ifndef SOLVER_WIDE_H
#define SOLVER_WIDE_H

#include "solver/types.h"

/* Of a number that is not negative by one that is positive. */
static inline Wide wide_quotient(Wide dividend, Wide divisor) {
    if (divisor == 1)
        return dividend;
    return (dividend | divisor) >> 64 ? dividend / divisor : (uint64_t)dividend / (uint64_t)divisor;
}

/* The divisor is positive. */
static inline Wide wide_ceiling(Wide dividend, Wide divisor) {
    return dividend > 0 ? wide_quotient(dividend - 1, divisor) + 1 : -wide_quotient(-dividend, divisor);
}

/* Of numbers that are not negative. */
static inline Wide wide_gcd(Wide first, Wide second) {
    while (second) {
        Wide rest = first - wide_quotient(first, second) * second;
        first = second;
        second = rest;
    }
    return first;
}

#endif
