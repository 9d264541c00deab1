/* Which elements count as interchangeable, and that breaking their symmetry keeps verdicts and optima. */
#include "core/random.h"
#include "grounder/symmetries.h"
#include "inference/blocks.h"
#include "inference/load.h"
#include "inference/models.h"
#include "tests/grounder/specimen.h"
#include "tests/support/harness.h"

typedef struct Expected {
    Specimen specimen;
    size_t swaps;
} Expected;

#define PATH "type N = {1..4} isa int\n type C = {1..3} isa int\n Link(N,N)\n"
#define LINKS "Link = {1,2; 2,3; 3,4}"
#define DIFFER "!x[N] y[N]: Link(x,y) => Of(x) ~= Of(y)."
#define TASKS "type T = {1..4} isa int\n Size(T):int\n Done(T)\n"

static const Expected expected[] = {
    {{PATH "Of(N):C", DIFFER, LINKS}, 2},
    {{PATH "partial Of(N):C", DIFFER, LINKS}, 2},
    {{PATH "Of(N):C", DIFFER " Of(1) ~= 2.", LINKS}, 1},
    {{PATH "Of(N):C", DIFFER, LINKS "\n Of<cf> = {1->2}"}, 1},
    {{PATH "Of(N):C", DIFFER " Of(1) < Of(4).", LINKS}, 0},
    {{PATH "Of(N):C", DIFFER " sum{x[N]: true: Of(x)} > 6.", LINKS}, 0},
    {{PATH "Of(N):C", "!x[N] y[N]: x < y => Of(x) ~= Of(y) | Of(x) = 1.", LINKS}, 1},
    {{TASKS, "sum{t[T]: Done(t): Size(t)} >= 8.", "Size = {1->3; 2->5; 3->3; 4->5}"}, 2},
    {{TASKS, "sum{t[T]: Done(t): Size(t)} >= 8.", "Size = {1->2; 2->3; 3->4; 4->5}"}, 0},
    {{"type N = {1..4} isa int\n Road(N,N)\n Reached(N)",
      "{ Reached(1). !x[N] y[N]: Reached(y) <- Reached(x) & Road(x,y). } !x[N]: Reached(x).", NULL},
     2},
};

START_TEST(just_the_true_swaps_are_found) {
    Grounding *grounding = specimen_grounding(test_pool(), expected[_i].specimen);
    const Symmetries *found =
        grounding_symmetries(grounding, test_pool(), (CostedTheory){.defnf = grounding_defnf(grounding)});
    ck_assert_uint_eq(found ? found->ends.count : 0, expected[_i].swaps);
}
END_TEST

enum { JOBS = 6, MACHINES = 3, ASSIGNMENTS = 729, NO_PLAN = 1000 };

/* Few sizes, prices and rivals, so that most rounds have some symmetry and few have all. */
typedef struct Plant {
    int sizes[JOBS], prices[MACHINES], capacity;
    int rivals[2], banned[2];
} Plant;

static Plant random_plant(Random *random) {
    Plant plant = {.capacity = 3 + (int)random_below(random, 4),
                   .rivals = {(int)random_below(random, 2), 2 + (int)random_below(random, 2)},
                   .banned = {(int)random_below(random, 2 * JOBS), (int)random_below(random, MACHINES)}};
    for (int job = 0; job < JOBS; job++)
        plant.sizes[job] = 1 + (int)random_below(random, 3);
    for (int machine = 0; machine < MACHINES; machine++)
        plant.prices[machine] = 2 + !random_below(random, 3);
    return plant;
}

static int price_of(const Plant *plant, int assignment) {
    int on[JOBS], loads[MACHINES] = {0}, price = 0;
    for (int job = 0; job < JOBS; job++, assignment /= MACHINES)
        loads[on[job] = assignment % MACHINES] += plant->sizes[job];
    if (on[plant->rivals[0]] == on[plant->rivals[1]] ||
        (plant->banned[0] < JOBS && on[plant->banned[0]] == plant->banned[1]))
        return NO_PLAN;
    for (int machine = 0; machine < MACHINES; machine++) {
        if (loads[machine] > plant->capacity)
            return NO_PLAN;
        price += loads[machine] ? plant->prices[machine] : 0;
    }
    return price;
}

static const char *plant_text(Pool *pool, const Plant *plant) {
    const int *sizes = plant->sizes, *prices = plant->prices;
    return pool_format(
        pool,
        "vocabulary V { type J = {0..5} isa int  type M = {0..2} isa int  Size(J):int  Price(M):int  "
        "On(J):M }\n"
        "theory T:V { !m[M]: sum{j[J]: On(j) = m: Size(j)} =< %d. On(%d) ~= On(%d). "
        "!j[J]: j = %d => On(j) ~= %d. }\n"
        "term t:V { sum{m[M]: ?j[J]: On(j) = m: Price(m)} }\n"
        "structure S:V { Size = {0->%d; 1->%d; 2->%d; 3->%d; 4->%d; 5->%d} Price = {0->%d; 1->%d; 2->%d} }",
        plant->capacity, plant->rivals[0], plant->rivals[1], plant->banned[0], plant->banned[1], sizes[0], sizes[1],
        sizes[2], sizes[3], sizes[4], sizes[5], prices[0], prices[1], prices[2]);
}

START_TEST(verdicts_and_optima_agree_with_brute_force) {
    pool_context(test_pool())->tuning =
        tuning_read(test_pool(), "symmetry_delay=0,descent_head_start=0,descent_passes=0");
    for (uint64_t seed = test_seed(); seed < test_seed() + test_rounds(60); seed++) {
        Pool *pool = pool_new(test_pool());
        Plant plant = random_plant(&(Random){seed});
        int least = NO_PLAN;
        for (int assignment = 0; assignment < ASSIGNMENTS; assignment++)
            least = price_of(&plant, assignment) < least ? price_of(&plant, assignment) : least;
        KnowledgeBase *base = base_new(pool);
        const char *text = plant_text(pool, &plant);
        load_text(base, "plant", text, strlen(text));
        Problem problem = {base, choose_theory(pool, base, NULL, 0), choose_structure(pool, base, NULL, 0),
                           .settings.threads = 1 + (seed % 4 == 0)};
        ck_assert_msg(models_next(models_new(pool, &problem, NULL)) == (least != NO_PLAN), "%s", text);
        Models *best = models_new(pool, &problem, &(Goal){.term = choose_block(base, BLOCK_TERM, NULL)->term});
        ck_assert_msg((models_next(best) ? models_value(best) : NO_PLAN) == least, "%s", text);
        pool_free(pool);
    }
}
END_TEST

/* Clauses alone need a number of conflicts that is exponential in the colours. */
START_TEST(a_clique_with_too_few_colours_is_refuted_quickly) {
    pool_context(test_pool())->tuning =
        tuning_read(test_pool(), "symmetry_delay=10,clique_steps=0,relaxation_least_share=0");
    Statistics statistics = {.pool = test_pool()};
    Problem problem = specimen_problem(
        test_pool(), (Specimen){"type N = {1..13} isa int\n type C = {1..12} isa int\n Has(N,C)",
                                "!x[N]: ?c[C]: Has(x,c). !x[N] y[N] c[C]: x < y => ~(Has(x,c) & Has(y,c)).", NULL});
    problem.statistics = &statistics;
    ck_assert(!models_next(models_new(test_pool(), &problem, NULL)));
    ck_assert_uint_lt(statistics.conflicts, 2000);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, just_the_true_swaps_are_found, 0, COUNT_OF(expected));
    tcase_add_test(tests, verdicts_and_optima_agree_with_brute_force);
    tcase_add_test(tests, a_clique_with_too_few_colours_is_refuted_quickly);
}
