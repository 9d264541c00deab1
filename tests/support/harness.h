/* What every test program shares. A program defines add_tests; the harness has main. */
#ifndef TESTS_SUPPORT_HARNESS_H
#define TESTS_SUPPORT_HARNESS_H

#include "core/context.h"

#include <check.h>

void add_tests(TCase *tests);

/* A fresh pool, in a fresh context, for each test. A failure that the test does not catch fails the test. */
Pool *test_pool(void);

/* How many rounds a property test runs: `usual`, times the environment's JUSTID_TEST_SCALE. */
unsigned test_rounds(unsigned usual);

/* The seed of the first round: the environment's JUSTID_TEST_SEED, or 1. */
uint64_t test_seed(void);

#endif
