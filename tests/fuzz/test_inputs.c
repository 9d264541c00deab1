/* The fuzzer's seeds, and the inputs that once showed a fault. The target aborts on any that still does. */
#include "tests/fuzz/target.h"
#include "tests/support/harness.h"

#include <glob.h>
#include <stdio.h>

START_TEST(kept_inputs_show_no_fault) {
    glob_t found;
    ck_assert_int_eq(glob("tests/fuzz/inputs/*", 0, NULL, &found), 0);
    ck_assert_int_eq(glob("examples/*.idp", GLOB_APPEND, NULL, &found), 0);
    for (size_t at = 0; at < found.gl_pathc; at++) {
        static uint8_t bytes[1 << 16];
        FILE *file = fopen(found.gl_pathv[at], "rb");
        ck_assert_ptr_nonnull(file);
        size_t length = fread(bytes, 1, sizeof bytes, file);
        ck_assert_msg(feof(file), "%s is too long", found.gl_pathv[at]);
        fclose(file);
        LLVMFuzzerTestOneInput(bytes, length);
    }
    globfree(&found);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, kept_inputs_show_no_fault);
}
