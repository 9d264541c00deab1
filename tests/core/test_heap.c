/* Blocks on both sides of the size at which they get a mapping of their own. */
#include "core/heap.h"
#include "core/pool.h"
#include "core/random.h"
#include "tests/support/harness.h"

enum { MARKS = 64, MOST_BYTES = 40 << 20, STRIDE = MOST_BYTES / MARKS };

static size_t random_size(Random *random) {
    return 1 + random_below(random, random_below(random, 3) ? MOST_BYTES : 1 << 18);
}

START_TEST(a_resized_block_keeps_its_bytes) {
    heap_use_huge_pages();
    Random random = {test_seed()};
    size_t size = 0;
    signed char *block = NULL;
    for (size_t round = 1; round < 40; round++) {
        size_t old_size = size;
        size = random_size(&random);
        block = pool_resize(test_pool(), block, size, 1);
        for (size_t at = 0; at < size; at += STRIDE) {
            ck_assert(at >= old_size || block[at] == (signed char)(round - 1 + at / STRIDE));
            block[at] = (signed char)(round + at / STRIDE);
        }
        ck_assert(!old_size || old_size > size || old_size % STRIDE == 1 || block[old_size - 1] == -1);
        if (size % STRIDE != 1)
            block[size - 1] = -1;
    }
}
END_TEST

START_TEST(a_new_block_is_zero) {
    heap_use_huge_pages();
    Random random = {test_seed()};
    for (int round = 0; round < 12; round++) {
        size_t size = random_size(&random);
        char *block = pool_block(test_pool(), size, 1);
        for (size_t at = 0; at < size; at += STRIDE)
            ck_assert_int_eq(block[at]++, 0);
        pool_release(test_pool(), block);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_resized_block_keeps_its_bytes);
    tcase_add_test(tests, a_new_block_is_zero);
}
