/* A number of models under construction: an integer, or infinite. Zero times infinite is zero. It is negative only as
 * a term of an inclusion and exclusion, which never has an infinite one. */
#ifndef ENGINE_COUNT_TALLY_H
#define ENGINE_COUNT_TALLY_H

#include "core/count.h"

typedef struct Tally {
    mpz_ptr value; /* without meaning if `infinite` */
    bool infinite;
} Tally;

static inline Tally tally_new(Pool *pool) {
    return (Tally){big_new(pool), false};
}

static inline bool tally_is_zero(const Tally *tally) {
    return !tally->infinite && !mpz_sgn(tally->value);
}

static inline void tally_set_small(Tally *tally, int64_t value) {
    mpz_set_si(tally->value, value);
    tally->infinite = false;
}

static inline void tally_set(Tally *tally, const Tally *source) {
    mpz_set(tally->value, source->value);
    tally->infinite = source->infinite;
}

static inline void tally_add(Tally *tally, const Tally *term) {
    mpz_add(tally->value, tally->value, term->value);
    tally->infinite |= term->infinite;
}

static inline void tally_multiply(Tally *tally, const Tally *factor) {
    tally->infinite = (tally->infinite || factor->infinite) && !tally_is_zero(tally) && !tally_is_zero(factor);
    mpz_mul(tally->value, tally->value, factor->value);
}

static inline Count *tally_to_count(Pool *pool, const Tally *tally) {
    Count *count = count_new(pool);
    mp_limb_t one = 1;
    mpz_t exponent;
    if (tally->infinite)
        count_multiply_infinite(count);
    else
        count_multiply_power(count, tally->value, mpz_roinit_n(exponent, &one, 1));
    return count;
}

#endif
