#include "core/count.h"

#include "core/context.h"
#include "core/map.h"

#include <assert.h>
#include <math.h>

/* GMP aborts when it cannot allocate, and cannot be interrupted, so it is never asked for more than this. */
enum { MOST_BITS = 1 << 25 };

_Static_assert(sizeof(mpz_get_ui(NULL)) == sizeof(uint64_t) && GMP_NUMB_BITS == 64,
               "GMP's small operands must hold 64 bits");

typedef struct Power {
    mpz_ptr base, exponent; /* at least 2, and at least 1 */
    UT_hash_handle hh;      /* by the limbs of the base, in order of arrival */
} Power;

struct Count {
    Pool *pool;
    Power *powers;
    bool zero, infinite;
};

static void clear_big(void *big) {
    mpz_clear(big);
}

mpz_ptr big_new(Pool *pool) {
    mpz_ptr big = pool_alloc(pool, 1, sizeof(mpz_t));
    mpz_init(big); /* allocates nothing yet */
    pool_on_free(pool, clear_big, big);
    return big;
}

Count *count_new(Pool *pool) {
    Count *count = POOL_NEW(pool, Count);
    count->pool = pool;
    return count;
}

static Power *power_of(Count *count, mpz_srcptr base) {
    Pool *map_pool = count->pool;
    size_t bytes = mpz_size(base) * sizeof(mp_limb_t);
    Power *power;
    HASH_FIND(hh, count->powers, mpz_limbs_read(base), bytes, power);
    if (power)
        return power;
    power = POOL_NEW(count->pool, Power);
    power->base = big_new(count->pool);
    power->exponent = big_new(count->pool);
    mpz_set(power->base, base);
    HASH_ADD_KEYPTR(hh, count->powers, mpz_limbs_read(power->base), bytes, power);
    return power;
}

void count_multiply_power(Count *count, mpz_srcptr base, mpz_srcptr exponent) {
    assert(mpz_sgn(base) >= 0 && mpz_sgn(exponent) >= 0);
    if (!mpz_sgn(exponent) || !mpz_cmp_ui(base, 1))
        return;
    if (!mpz_sgn(base)) {
        count->zero = true;
        return;
    }
    Power *power = power_of(count, base);
    mpz_add(power->exponent, power->exponent, exponent);
}

void count_multiply_small(Count *count, uint64_t base, uint64_t exponent) {
    mp_limb_t limbs[] = {base, exponent};
    mpz_t big_base, big_exponent;
    count_multiply_power(count, mpz_roinit_n(big_base, limbs, 1), mpz_roinit_n(big_exponent, limbs + 1, 1));
}

void count_multiply(Count *count, const Count *factor) {
    count->zero |= factor->zero;
    count->infinite |= factor->infinite;
    for (const Power *power = factor->powers; power; power = power->hh.next)
        count_multiply_power(count, power->base, power->exponent);
}

void count_multiply_infinite(Count *count) {
    count->infinite = true;
}

bool count_is_zero(const Count *count) {
    return count->zero;
}

bool count_is_infinite(const Count *count) {
    return count->infinite && !count->zero;
}

/* The binary logarithm of a finite count other than zero, or infinity if it is beyond all use. */
static double bits_of(const Count *count) {
    double bits = 0;
    for (const Power *power = count->powers; power; power = power->hh.next) {
        if (!mpz_fits_uint_p(power->exponent))
            return INFINITY;
        long scale;
        double fraction = mpz_get_d_2exp(&scale, power->base);
        bits += ((double)scale + log2(fraction)) * mpz_get_d(power->exponent);
    }
    return bits;
}

bool count_value(const Count *count, mpz_ptr value) {
    if (count->zero) {
        mpz_set_ui(value, 0);
        return true;
    }
    if (count->infinite || bits_of(count) > MOST_BITS)
        return false;
    Pool *scratch = pool_new(count->pool);
    /* Factors are merged as in a binary counter, so that operands of like size meet. */
    mpz_ptr partial[64];
    size_t depth = 0, seen = 0;
    for (const Power *power = count->powers; power; power = power->hh.next) {
        context_poll(pool_context(scratch));
        partial[depth] = big_new(scratch);
        mpz_pow_ui(partial[depth++], power->base, mpz_get_ui(power->exponent));
        for (size_t carry = ++seen; !(carry & 1) && depth > 1; carry >>= 1, depth--) {
            mpz_mul(partial[depth - 2], partial[depth - 2], partial[depth - 1]);
            mpz_realloc2(partial[depth - 1], 1);
        }
    }
    mpz_set_ui(value, 1);
    while (depth)
        mpz_mul(value, value, partial[--depth]);
    pool_free(scratch);
    return true;
}

static const char *digits_of(Pool *pool, mpz_srcptr big) {
    return mpz_get_str(pool_alloc(pool, mpz_sizeinbase(big, 10) + 2, 1), 10, big);
}

static void write_powers(Writer *writer, const Count *count, Pool *scratch) {
    for (const Power *power = count->powers; power; power = power->hh.next) {
        if (power != count->powers)
            write_string(writer, " * ");
        write_string(writer, digits_of(scratch, power->base));
        if (mpz_cmp_ui(power->exponent, 1)) {
            write_char(writer, '^');
            write_string(writer, digits_of(scratch, power->exponent));
        }
    }
}

void write_count(Writer *writer, const Count *count, size_t most_digits) {
    if (count->zero || count->infinite || !count->powers) {
        write_string(writer, count->zero ? "0" : count->infinite ? "infinite" : "1");
        return;
    }
    Pool *scratch = pool_new(writer->pool);
    mpz_ptr value = big_new(scratch);
    bool may_fit = bits_of(count) * log10(2) < (double)most_digits + 1 && count_value(count, value);
    const char *digits = may_fit ? digits_of(scratch, value) : NULL;
    if (digits && strlen(digits) <= most_digits)
        write_string(writer, digits);
    else
        write_powers(writer, count, scratch);
    pool_free(scratch);
}
