/* The four operations in which an exact simplex spends its time, in place of mini-gmp's, which allocate at each call
 * and find a gcd bit by bit. Division is Hensel's, from the low end (Jebelean, 1993), and the gcd is Lehmer's (Knuth,
 * algorithm 4.5.2 L). tests/core/test_quick.c holds them against GMP. */
#include <gmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

enum { STACK_LIMBS = 128, LEHMER_BITS = 62 };

static mp_size_t size_of(mpz_srcptr big) {
    return (mp_size_t)mpz_size(big);
}

/* Neither is zero. Gives the signed size. */
static mp_size_t multiply(mp_ptr product, mpz_srcptr left, mpz_srcptr right) {
    mpz_srcptr longer = size_of(left) < size_of(right) ? right : left, other = longer == left ? right : left;
    mpn_mul(product, mpz_limbs_read(longer), size_of(longer), mpz_limbs_read(other), size_of(other));
    return (size_of(left) + size_of(right)) * mpz_sgn(left) * mpz_sgn(right);
}

static bool has_short_product(mpz_srcptr left, mpz_srcptr right) {
    return mpz_sgn(left) && mpz_sgn(right) && size_of(left) + size_of(right) <= STACK_LIMBS;
}

void quick_mul(mpz_ptr result, mpz_srcptr left, mpz_srcptr right) {
    mp_limb_t limbs[STACK_LIMBS];
    mpz_t product;
    if (has_short_product(left, right))
        mpz_set(result, mpz_roinit_n(product, limbs, multiply(limbs, left, right)));
    else
        mpz_mul(result, left, right);
}

void quick_submul(mpz_ptr result, mpz_srcptr left, mpz_srcptr right) {
    mp_limb_t limbs[STACK_LIMBS];
    mpz_t product;
    if (has_short_product(left, right))
        mpz_sub(result, result, mpz_roinit_n(product, limbs, multiply(limbs, left, right)));
    else
        mpz_submul(result, left, right);
}

/* Modulo 2^64, by Newton's method. An odd number is its own inverse in three bits, and each step doubles those. */
static mp_limb_t inverse_of(mp_limb_t odd) {
    mp_limb_t inverse = odd;
    for (int bits = 3; bits < GMP_NUMB_BITS; bits *= 2)
        inverse *= 2 - odd * inverse;
    return inverse;
}

/* The magnitude without its lowest `zeros` bits. Gives the size. */
static mp_size_t shift_down(mp_ptr limbs, mpz_srcptr big, mp_bitcnt_t zeros) {
    mp_size_t whole = (mp_size_t)(zeros / GMP_NUMB_BITS), size = size_of(big) - whole;
    if (zeros % GMP_NUMB_BITS)
        mpn_rshift(limbs, mpz_limbs_read(big) + whole, size, zeros % GMP_NUMB_BITS);
    else
        mpn_copyi(limbs, mpz_limbs_read(big) + whole, size);
    return size - !limbs[size - 1];
}

/* The size of the quotient's magnitude. It is 0 if there is a remainder, or if a number is zero or too long. */
static mp_size_t divide(mp_ptr quotient, mpz_srcptr dividend, mpz_srcptr divisor) {
    if (!mpz_sgn(divisor) || size_of(dividend) < size_of(divisor) || size_of(dividend) > STACK_LIMBS)
        return 0;
    mp_bitcnt_t zeros = mpn_scan1(mpz_limbs_read(divisor), 0);
    if (mpn_scan1(mpz_limbs_read(dividend), 0) < zeros)
        return 0;
    mp_limb_t rest[STACK_LIMBS + 1], odd[STACK_LIMBS];
    mp_size_t size = shift_down(rest, dividend, zeros), odd_size = shift_down(odd, divisor, zeros), at = 0;
    mp_limb_t inverse = inverse_of(*odd);
    for (rest[size] = 0; at + odd_size <= size; at++) {
        quotient[at] = rest[at] * inverse;
        mp_limb_t borrow = mpn_submul_1(rest + at, odd, odd_size, quotient[at]);
        if (mpn_sub_1(rest + at + odd_size, rest + at + odd_size, size + 1 - at - odd_size, borrow))
            return 0;
    }
    return mpn_zero_p(rest + at, size + 1 - at) ? at : 0;
}

void quick_divexact(mpz_ptr result, mpz_srcptr dividend, mpz_srcptr divisor) {
    mp_limb_t limbs[STACK_LIMBS];
    mpz_t quotient;
    mp_size_t size = divide(limbs, dividend, divisor);
    if (size)
        mpz_set(result, mpz_roinit_n(quotient, limbs, size * mpz_sgn(dividend) * mpz_sgn(divisor)));
    else
        mpz_divexact(result, dividend, divisor);
}

/* Takes all the steps of Euclid's algorithm that the top bits decide, or else one. The first of `pair` is the larger.
 */
static void reduce(mpz_t pair[2], mpz_t scratch[2]) {
    int64_t top[2], rows[2][2] = {{1, 0}, {0, 1}};
    for (int side = 0; side < 2; side++) {
        mpz_tdiv_q_2exp(scratch[0], pair[side], mpz_sizeinbase(pair[0], 2) - LEHMER_BITS);
        top[side] = mpz_get_si(scratch[0]);
    }
    while (top[1] + rows[1][0] > 0 && top[1] + rows[1][1] > 0) {
        int64_t quotient = (top[0] + rows[0][0]) / (top[1] + rows[1][0]);
        if (quotient != (top[0] + rows[0][1]) / (top[1] + rows[1][1]))
            break;
        int64_t rest = top[0] - quotient * top[1];
        top[0] = top[1];
        top[1] = rest;
        for (int column = 0; column < 2; column++) {
            rest = rows[0][column] - quotient * rows[1][column];
            rows[0][column] = rows[1][column];
            rows[1][column] = rest;
        }
    }
    if (!rows[0][1]) {
        mpz_tdiv_r(pair[0], pair[0], pair[1]);
        mpz_swap(pair[0], pair[1]);
        return;
    }
    for (int side = 0; side < 2; side++) {
        mpz_t factor;
        mp_limb_t magnitudes[] = {(mp_limb_t)llabs(rows[side][0]), (mp_limb_t)llabs(rows[side][1])};
        quick_mul(scratch[side], pair[0], mpz_roinit_n(factor, magnitudes, 1));
        quick_submul(scratch[side], pair[1], mpz_roinit_n(factor, magnitudes + 1, 1));
        mpz_abs(scratch[side], scratch[side]); /* the two of a row have opposite signs */
    }
    mpz_swap(pair[0], scratch[0]);
    mpz_swap(pair[1], scratch[1]);
}

/* Over a row of the tableau, the gcd so far mostly divides the next number. */
void quick_gcd(mpz_ptr result, mpz_srcptr left, mpz_srcptr right) {
    mpz_srcptr larger = mpz_cmpabs(left, right) < 0 ? right : left, smaller = larger == left ? right : left;
    mp_limb_t quotient[STACK_LIMBS];
    if (divide(quotient, larger, smaller)) {
        mpz_abs(result, smaller);
        return;
    }
    mpz_t pair[2], scratch[2];
    mpz_inits(pair[0], pair[1], scratch[0], scratch[1], NULL);
    mpz_abs(pair[0], larger);
    mpz_abs(pair[1], smaller);
    while (size_of(pair[1]) > 1)
        reduce(pair, scratch);
    mpz_gcd(result, pair[0], pair[1]);
    mpz_clears(pair[0], pair[1], scratch[0], scratch[1], NULL);
}
