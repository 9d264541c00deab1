/* Products, powers and decimal digits of numbers so long that mini-gmp, which is quadratic, would take minutes. The
 * count of a large model is one. They go to the BigInt of the browser, through binding/bigint.ts. */
#include <gmp.h>
#include <stdbool.h>

enum { LARGE_LIMBS = 200 };

#define HOST(name) __attribute__((import_module("bigint"), import_name(#name)))

/* Each is false if the browser has no BigInt so long. */
HOST(multiply) bool host_multiply(mp_ptr product, mp_srcptr left, size_t left_size, mp_srcptr right, size_t right_size);
HOST(decimal) bool host_decimal(char *digits, mp_srcptr limbs, size_t size);

void quick_mul(mpz_ptr result, mpz_srcptr left, mpz_srcptr right);

static bool multiply_in_host(mpz_ptr result, mpz_srcptr left, mpz_srcptr right) {
    mp_size_t size = (mp_size_t)(mpz_size(left) + mpz_size(right));
    mpz_t product;
    mpz_init(product);
    bool is_done = host_multiply(mpz_limbs_write(product, size), mpz_limbs_read(left), mpz_size(left),
                                 mpz_limbs_read(right), mpz_size(right));
    if (is_done) {
        mpz_limbs_finish(product, size * mpz_sgn(left) * mpz_sgn(right));
        mpz_swap(result, product);
    }
    mpz_clear(product);
    return is_done;
}

void large_mul(mpz_ptr result, mpz_srcptr left, mpz_srcptr right) {
    if (mpz_size(left) < LARGE_LIMBS || mpz_size(right) < LARGE_LIMBS || !multiply_in_host(result, left, right))
        quick_mul(result, left, right);
}

void large_pow_ui(mpz_ptr result, mpz_srcptr base, unsigned long long exponent) {
    mpz_t power;
    mpz_init_set_ui(power, 1);
    for (int bit = exponent ? 63 - __builtin_clzll(exponent) : -1; bit >= 0; bit--) {
        large_mul(power, power, power);
        if (exponent >> bit & 1)
            large_mul(power, power, base);
    }
    mpz_swap(result, power);
    mpz_clear(power);
}

void large_ui_pow_ui(mpz_ptr result, unsigned long long base, unsigned long long exponent) {
    mpz_t big;
    large_pow_ui(result, mpz_roinit_n(big, &(mp_limb_t){base}, 1), exponent);
}

/* As in GMP, it may be one too many. */
size_t large_sizeinbase(mpz_srcptr big, int base) {
    if (base != 10 || mpz_size(big) < LARGE_LIMBS)
        return mpz_sizeinbase(big, base);
    return (size_t)((double)mpz_sizeinbase(big, 2) * 0.30102999566398126) + 1;
}

char *large_get_str(char *digits, int base, mpz_srcptr big) {
    bool is_large = digits && base == 10 && mpz_sgn(big) > 0 && mpz_size(big) >= LARGE_LIMBS;
    return is_large && host_decimal(digits, mpz_limbs_read(big), mpz_size(big)) ? digits
                                                                                : mpz_get_str(digits, base, big);
}
