/* The same random theories on 2 and 4 threads. */
#include "tests/random/promises.h"
#include "tests/support/harness.h"

static void compare_on_threads(Trial *trial) {
    trial->problem.settings.threads = trial->seed % 2 ? 2 : 4;
    trial->problem.settings.no_relevance = trial->seed % 3 == 0;
    trial->problem.settings.split_seconds = trial->seed % 5 ? 1000 : 0; /* which starts all threads at once */
    trial->step = "count on threads";
    check_count(trial);
    trial->step = "expand on threads";
    check_expansion(trial);
    trial->step = "expand --output on threads";
    check_projection(trial);
    trial->step = "minimize on threads";
    check_optimum(trial, false);
}

START_TEST(threads_agree_with_brute_force) {
    run_trials(test_seed() + 100000, test_rounds(400), compare_on_threads);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, threads_agree_with_brute_force);
}
