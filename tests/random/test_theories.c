/* Random first-order theories through the whole path, against brute force.
 * JUSTID_TEST_SEED=N JUSTID_TEST_SCALE=0 starts with the puzzle of seed N, and tries only a few. */
#include "tests/random/promises.h"
#include "tests/support/harness.h"

enum { BATCHES = 10 };

static void compare_everything(Trial *trial) {
    trial->step = "count";
    check_count(trial);
    trial->step = "expand";
    check_expansion(trial);
    trial->step = "expand --output";
    check_projection(trial);
    trial->step = trial->seed % 2 ? "maximize" : "minimize";
    check_optimum(trial, trial->seed % 2);
    trial->step = "propagate";
    check_consequences(trial);
    trial->problem.settings.no_relevance = trial->seed % 4;
    trial->problem.settings.total = !trial->problem.settings.no_relevance;
    trial->step = trial->seed % 4 ? "expand --relevance off" : "expand --total";
    check_expansion(trial);
    if (trial->seed % 4 == 1) {
        trial->step = "count, minimize and --output with --relevance off";
        check_count(trial);
        check_optimum(trial, false);
        check_projection(trial);
    }
}

START_TEST(every_inference_agrees_with_brute_force) {
    unsigned rounds = test_rounds(100);
    if (_i % 2) /* what is chosen only for large types */
        pool_context(test_pool())->tuning =
            tuning_read(test_pool(), "measured_values=0,factored_share=1,"
                                     "listed_combinations=0,restricting_rows=0,ordered_pairs=0,symmetry_delay=0");
    run_trials(test_seed() + (uint64_t)_i * rounds, rounds, compare_everything);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_inference_agrees_with_brute_force, 0, BATCHES);
}
