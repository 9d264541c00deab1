/* The arithmetic that the web pages use in place of mini-gmp's, against GMP. */
#include "tests/support/harness.h"
#include "web/wasm/quick.c" // NOLINT(bugprone-suspicious-include): it is in no library of this build

typedef void Operation(mpz_ptr result, mpz_srcptr left, mpz_srcptr right);

/* Also with the result in the place of each operand. */
static void compare(Operation *ours, Operation *theirs, mpz_srcptr left, mpz_srcptr right) {
    mpz_t found, expected;
    mpz_inits(found, expected, NULL);
    for (int shared = 0; shared < 3; shared++) {
        mpz_set(found, shared == 1 ? left : right);
        mpz_set(expected, found);
        theirs(expected, left, right);
        ours(found, shared == 1 ? found : left, shared == 2 ? found : right);
        if (mpz_cmp(found, expected))
            ck_abort_msg("on %.900s and %.900s", mpz_get_str(NULL, 16, left), mpz_get_str(NULL, 16, right));
    }
    mpz_clears(found, expected, NULL);
}

/* Long runs of equal bits find the carries. Some are zero, and some too long for the stack. */
static void draw(mpz_ptr big, gmp_randstate_t random) {
    static const unsigned most_bits[] = {2, 66, 130, 400, 9000};
    mp_bitcnt_t bits = gmp_urandomm_ui(random, most_bits[gmp_urandomm_ui(random, COUNT_OF(most_bits))]);
    (gmp_urandomm_ui(random, 2) ? mpz_rrandomb : mpz_urandomb)(big, random, bits);
    mpz_mul_2exp(big, big, gmp_urandomm_ui(random, 4) ? 0 : gmp_urandomm_ui(random, 200));
    if (gmp_urandomm_ui(random, 2))
        mpz_neg(big, big);
}

START_TEST(each_operation_agrees_with_gmp) {
    gmp_randstate_t random;
    gmp_randinit_default(random);
    gmp_randseed_ui(random, test_seed());
    mpz_t left, right, common;
    mpz_inits(left, right, common, NULL);
    for (uint64_t round = test_rounds(4000); round--;) {
        draw(left, random);
        draw(right, random);
        draw(common, random);
        compare(quick_mul, mpz_mul, left, right);
        compare(quick_submul, mpz_submul, left, right);
        compare(quick_gcd, mpz_gcd, left, right);
        mpz_mul(left, left, common);
        mpz_mul(right, right, common);
        compare(quick_gcd, mpz_gcd, left, right);
        compare(quick_gcd, mpz_gcd, left, common);
        if (mpz_sgn(common))
            compare(quick_divexact, mpz_divexact, left, common);
    }
    mpz_clears(left, right, common, NULL);
    gmp_randclear(random);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, each_operation_agrees_with_gmp);
}
