/* GMP's interface on mini-gmp, with the few functions that mini-gmp lacks.
 *
 * justid hands GMP 64-bit operands as `long`, which has 32 bits in WebAssembly. So library.mk widens each `long` in
 * mini-gmp to `long long`, and every call means what it does on a 64-bit machine. */
#ifndef WEB_WASM_GMP_H
#define WEB_WASM_GMP_H

#include <limits.h>
#include <math.h>
#include <mini-mpq.h>

#define GMP_NUMB_BITS 64

#define GMP_FOR_EACH(type, function, ...)                                                                              \
    for (type *each = (type[]){__VA_ARGS__}; *each; each++)                                                            \
    function(*each)
#define mpz_inits(...) GMP_FOR_EACH(mpz_ptr, mpz_init, __VA_ARGS__)
#define mpz_clears(...) GMP_FOR_EACH(mpz_ptr, mpz_clear, __VA_ARGS__)
#define mpq_inits(...) GMP_FOR_EACH(mpq_ptr, mpq_init, __VA_ARGS__)
#define mpq_clears(...) GMP_FOR_EACH(mpq_ptr, mpq_clear, __VA_ARGS__)

static inline int mpz_fits_uint_p(mpz_srcptr big) {
    return mpz_sgn(big) >= 0 && mpz_cmp_ui(big, UINT_MAX) <= 0;
}

static inline double mpz_get_d_2exp(long *exponent, mpz_srcptr big) {
    mp_size_t size = (mp_size_t)mpz_size(big), dropped = size > 2 ? size - 2 : 0;
    mpz_t top;
    int scale;
    double fraction = frexp(mpz_get_d(mpz_roinit_n(top, mpz_limbs_read(big) + dropped, size - dropped)), &scale);
    *exponent = scale + (long)dropped * GMP_NUMB_BITS;
    return mpz_sgn(big) * fraction;
}

#endif
