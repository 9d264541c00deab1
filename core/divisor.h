/* The greatest common divisor of two integers that are not negative. That of 0 and n is n. */
#ifndef CORE_DIVISOR_H
#define CORE_DIVISOR_H

#include <stdint.h>

static inline int64_t common_divisor(int64_t left, int64_t right) {
    while (right) {
        int64_t rest = left % right;
        left = right;
        right = rest;
    }
    return left;
}

#endif
