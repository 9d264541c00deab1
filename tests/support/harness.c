#include "tests/support/harness.h"

#include <stdlib.h>

static Limits limits;
static Context context;

static void start_test(void) {
    limits = (Limits){0};
    ck_assert(context_init(&context, &limits));
}

static void end_test(void) {
    context_destroy(&context);
}

static double number_from_environment(const char *name) {
    const char *text = getenv(name);
    return text ? strtod(text, NULL) : 1;
}

Pool *test_pool(void) {
    return context.pool;
}

unsigned test_rounds(unsigned usual) {
    unsigned rounds = (unsigned)(usual * number_from_environment("JUSTID_TEST_SCALE"));
    return rounds ? rounds : 1;
}

uint64_t test_seed(void) {
    return (uint64_t)number_from_environment("JUSTID_TEST_SEED");
}

int main(int argc, char **argv) {
    Suite *suite = suite_create(argc ? argv[0] : "tests");
    TCase *tests = tcase_create("all");
    tcase_add_checked_fixture(tests, start_test, end_test);
    tcase_set_timeout(tests, 300.0 * test_rounds(1)); /* only to end a hang */
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
