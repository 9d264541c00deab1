/* Comparisons of the same two cells, against every pair of values. */
#include "core/random.h"
#include "tests/solver/problems.h"
#include "tests/support/harness.h"

enum { REACH = 4, WIDTH = 2 * REACH + 1, ATOMS = 8 };

/* `sign * (x - y) >= bound` */
typedef struct Comparison {
    int64_t sign, bound;
    Literal literal;
} Comparison;

typedef struct Pairs {
    Defnf *defnf;
    bool allowed[WIDTH][WIDTH];
    Comparison comparisons[ATOMS];
} Pairs;

static Cell cell_with_hole(Defnf *defnf, Random *random) {
    int64_t hole = 1 + random_below(random, WIDTH - 2);
    return defnf_add_cell(defnf, (Interval[]){{0, hole - 1}, {hole + 1, WIDTH - 1}}, 2, false);
}

/* One difference is ruled out, but in some rounds for all pairs but one. */
static Pairs random_pairs(Pool *pool, Random *random) {
    Pairs pairs = {.defnf = defnf_new(pool)};
    Defnf *defnf = pairs.defnf;
    Cell x = cell_with_hole(defnf, random), y = cell_with_hole(defnf, random);
    int64_t gap = (int64_t)random_below(random, 3) - 1, spared = random_below(random, 2 * WIDTH);
    for (int64_t left = 0; left < WIDTH; left++)
        for (int64_t right = 0; right < WIDTH; right++) {
            Literal first = defnf_equals(defnf, x, left), second = defnf_equals(defnf, y, right);
            bool is_excluded = left - right == gap && left != spared;
            if (is_excluded)
                demand_either(defnf, negate(first), negate(second));
            pairs.allowed[left][right] = !is_excluded && first != LITERAL_FALSE && second != LITERAL_FALSE;
        }
    for (Comparison *made = pairs.comparisons; made != pairs.comparisons + ATOMS; made++) {
        *made = (Comparison){.sign = random_below(random, 2) ? 1 : -1, .bound = (int64_t)random_below(random, 5) - 2};
        made->literal = two_term_sum(defnf, made->sign, x, -made->sign, y, made->bound);
        demand_either(defnf, made->literal, negate(made->literal));
    }
    return pairs;
}

static bool can_hold_without(const Pairs *pairs, Comparison held, Comparison failed) {
    for (int64_t left = 0; left < WIDTH; left++)
        for (int64_t right = 0; right < WIDTH; right++)
            if (pairs->allowed[left][right] && held.sign * (left - right) >= held.bound &&
                failed.sign * (left - right) < failed.bound)
                return true;
    return false;
}

START_TEST(no_pair_of_values_is_lost) {
    for (uint64_t seed = test_seed(); seed < test_seed() + test_rounds(100); seed++) {
        Pool *pool = pool_new(test_pool());
        Pairs pairs = random_pairs(pool, &(Random){seed});
        Solver *solver = solver_new(pool, pairs.defnf, (SolverOptions){.relevance = seed % 2});
        for (size_t at = 0; at < ATOMS * ATOMS; at++) {
            Comparison held = pairs.comparisons[at / ATOMS], failed = pairs.comparisons[at % ATOMS];
            Verdict verdict = solver_solve(solver, (Literal[]){held.literal, negate(failed.literal)}, 2, NO_BUDGET);
            ck_assert_msg((verdict == VERDICT_SAT) == can_hold_without(&pairs, held, failed), "seed %llu",
                          (unsigned long long)seed);
        }
        pool_free(pool);
    }
}
END_TEST

START_TEST(of_two_cells_that_differ_one_is_less) {
    Defnf *defnf = defnf_new(test_pool());
    Cell x = defnf_add_cell(defnf, &(Interval){1, WIDTH}, 1, false);
    Cell y = defnf_add_cell(defnf, &(Interval){1, WIDTH}, 1, false);
    for (int64_t value = 1; value <= WIDTH; value++)
        demand_either(defnf, negate(defnf_equals(defnf, x, value)), negate(defnf_equals(defnf, y, value)));
    Literal above = two_term_sum(defnf, 1, x, -1, y, 1), below = two_term_sum(defnf, -1, x, 1, y, 1);
    Solver *solver = solver_new(test_pool(), defnf, (SolverOptions){0});
    ck_assert(solver_propagate(solver, &(Literal){negate(above)}, 1));
    ck_assert_int_eq(solver_value(solver, below), TRUTH_TRUE);
    ck_assert(solver_propagate(solver, &above, 1));
    ck_assert_int_eq(solver_value(solver, below), TRUTH_FALSE);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, no_pair_of_values_is_lost);
    tcase_add_test(tests, of_two_cells_that_differ_one_is_less);
}
