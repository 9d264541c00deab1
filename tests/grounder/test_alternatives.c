/* Where the grounder chooses between encodings, both have the same models. */
#include "core/random.h"
#include "inference/models.h"
#include "tests/grounder/specimen.h"
#include "tests/support/harness.h"

static void tune(Pool *pool, const char *overrides) {
    pool_context(pool)->tuning = tuning_read(test_pool(), overrides);
}

static size_t ground_size(Pool *pool, Specimen specimen) {
    const Defnf *defnf = grounding_defnf(specimen_grounding(pool, specimen));
    return defnf->bodies.count + defnf->clause_literals.count + defnf->terms.count;
}

static const char *pick(Random *random, const char *const *words, size_t count) {
    return words[random_below(random, (uint32_t)count)];
}

#define PICK(random, ...) pick(random, (const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))

static const char *random_link(Pool *pool, Random *random, const char *from, const char *to) {
    const char *sign = PICK(random, "", "", "~"), *symbol = PICK(random, "A", "A", "Known", "D", "F", "<");
    if (*symbol == 'F' || *symbol == '<')
        return pool_format(pool, *symbol == 'F' ? "%s(F(%s) = %s)" : "%s(%s < %s)", sign, from, to);
    return pool_format(pool, "%s%s(%s,%s)", sign, symbol, from, to);
}

/* A path from u to v, as the body of a rule that may be recursive, or under a quantifier of a sentence. */
static const char *random_join(Pool *pool, Random *random) {
    const char *first = random_link(pool, random, "u", "x"), *second = random_link(pool, random, "x", "y");
    const char *body =
        pool_format(pool, "%s & %s & %s", first, second, random_link(pool, random, "y", PICK(random, "v", "v", "u")));
    const char *rules = "!x[N]: D(x,F(x)) <- A(x,x).";
    switch (random_below(random, 3)) {
    case 0:
        return pool_format(pool, "{ %s !u[N] v[N] x[N] y[N]: D(u,v) <- %s. } D(1,3). ~D(3,2).", rules, body);
    case 1:
        return pool_format(pool, "{ %s } !u[N] v[N] x[N] y[N]: %s => v = 2.", rules, body);
    default:
        return pool_format(pool, "{ %s } !u[N]: ?=<1 v[N]: ?x[N] y[N]: %s.", rules, body);
    }
}

START_TEST(factoring_keeps_the_count) {
    unsigned rounds = test_rounds(60), changed = 0;
    for (uint64_t seed = test_seed(); seed < test_seed() + rounds; seed++) {
        Pool *pool = pool_new(test_pool());
        Specimen specimen = {"type N = {1..3} isa int\n A(N,N)\n Known(N,N)\n D(N,N)\n F(N):N",
                             random_join(pool, &(Random){seed}), "Known = {1,1; 1,2; 1,3; 2,3; 3,1; 3,2}"};
        const char *counts[2];
        size_t sizes[2];
        for (int factors = 0; factors < 2; factors++) {
            tune(pool, factors ? "factored_share=1" : "factored_share=0");
            Problem problem = specimen_problem(pool, specimen);
            counts[factors] = problem_count_text(pool, &problem);
            sizes[factors] = ground_size(pool, specimen);
        }
        ck_assert_msg(!strcmp(counts[0], counts[1]), "%s has %s models, not %s", specimen.theory, counts[0], counts[1]);
        changed += sizes[0] != sizes[1];
        pool_free(pool);
    }
    ck_assert_uint_gt(changed, rounds / 4);
}
END_TEST

START_TEST(a_path_of_three_steps_is_grounded_in_cubic_size) {
    Specimen specimen = {"type N = {1..20} isa int\n A(N,N)\n B(N,N)\n C(N,N)\n D(N,N)",
                         "!u[N] x[N] y[N] v[N]: A(u,x) & B(x,y) & C(y,v) => D(u,v).", NULL};
    ck_assert_uint_lt(ground_size(test_pool(), specimen), 10 * 20 * 20 * 20);
}
END_TEST

/* A count goes value by value, and so is the referee. */
START_TEST(amounts_as_bounds_keep_the_models) {
    unsigned rounds = test_rounds(60), changed = 0;
    for (uint64_t seed = test_seed(); seed < test_seed() + rounds; seed++) {
        Pool *pool = pool_new(test_pool());
        Random random = {seed};
        const char *connective = PICK(&random, "=>", "<=>", "|"), *step = PICK(&random, "- 1", "+ 2", "- t", "+ 9");
        Specimen specimen = {
            pool_format(pool, "type T = {1..3} isa int\n type L = {0; 1; 2; 4} isa int\n Go(T)\n %s Level(T):L",
                        PICK(&random, "", "partial")),
            pool_format(pool, "!t[T]: t > 1 => (Go(t) %s Level(t) = Level(t-1) %s). %s", connective, step,
                        PICK(&random, "", "Level(1) = Level(3).", "Go(1) <=> Level(3) = 3 - Level(2).")),
            NULL};
        tune(pool, "measured_values=100");
        size_t by_values = ground_size(pool, specimen);
        tune(pool, "measured_values=0");
        changed += ground_size(pool, specimen) != by_values;
        Problem problem = specimen_problem(pool, specimen);
        const char *count = problem_count_text(pool, &problem);
        unsigned listed = 0;
        problem.settings.total = true;
        for (Models *models = models_new(pool, &problem, NULL); models_next(models);)
            listed++;
        ck_assert_msg(!strcmp(count, pool_format(pool, "%u", listed)), "%s has %s models, not %u", specimen.theory,
                      count, listed);
        pool_free(pool);
    }
    ck_assert_uint_gt(changed, rounds / 2);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, factoring_keeps_the_count);
    tcase_add_test(tests, a_path_of_three_steps_is_grounded_in_cubic_size);
    tcase_add_test(tests, amounts_as_bounds_keep_the_models);
}
