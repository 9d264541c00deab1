/* Grounding on demand against the eager grounding, on shapes and sizes that tests/random does not reach. */
#include "core/random.h"
#include "inference/blocks.h"
#include "inference/counting.h"
#include "inference/models.h"
#include "inference/why_model.h"
#include "logic/tuples.h"
#include "tests/grounder/specimen.h"
#include "tests/support/harness.h"

#include <stdio.h>

#define PICK(random, ...)                                                                                              \
    ((const char *[]){__VA_ARGS__})[random_below(random, COUNT_OF(((const char *[]){__VA_ARGS__})))]

static const char *count_under(Pool *pool, Problem problem, GroundingMode mode) {
    problem.settings.grounding = mode;
    return problem_count_text(pool, &problem);
}

static bool are_equal(Pool *pool, const Count *left, const Count *right) {
    mpz_ptr first = big_new(pool), second = big_new(pool);
    return count_value(left, first) && count_value(right, second) && !mpz_cmp(first, second);
}

/* Every filling of a model must be one, so the eager count over the model is its cover. Returns how many there were. */
static unsigned check_first_models(Pool *pool, Problem problem, unsigned most, const char *theory) {
    problem.settings.grounding = GROUNDING_LAZY;
    Models *models = models_new(pool, &problem, NULL);
    unsigned found = 0;
    for (; found < most && models_next(models); found++) {
        problem.structure = models_structure(models, pool);
        Count *covers = models_covers(models, pool);
        ck_assert_msg(are_equal(pool, problem_count(pool, &problem), covers),
                      "model %u does not cover what it says:\n%s", found + 1, theory);
    }
    return found;
}

static const char *random_breach(Pool *pool, Random *random) {
    const char *text = PICK(random, "R(x,y)", "P(x,a)", "~P(y,b)", "F(x) = a");
    for (uint32_t left = 1 + random_below(random, 4); left; left--)
        text = pool_format(pool, "%s & %s", text,
                           PICK(random, "R(y,x)", "~R(x,y)", "P(y,b)", "P(y,a)", "~P(x,b)", "Q(a,b)", "~Q(b,a)", "D(y)",
                                "~D(x)", "F(y) > b", "x < y", "x ~= y", "a =< b", "x % 5 > y % 7", "x / (a - 1) ~= y",
                                "x + a >= y - b", "(x * y + a) % 3 = 0", "flag", "(R(x,y) <=> Q(a,b))",
                                "(?c[B]: P(y,c) & c > a)", "(P(x,a) | ~P(y,b))"));
    return pool_format(pool, "!x[A] y[A] a[B] b[B]: ~(%s).\n", text);
}

/* A has more elements than a word has bits. */
START_TEST(schemas_and_windows_give_models_of_the_theory) {
    Random random = {test_seed()};
    unsigned satisfiable = 0, rounds = test_rounds(40);
    for (unsigned round = 0; round < rounds; round++) {
        Pool *pool = pool_new(test_pool());
        const char *theory =
            pool_format(pool, "{ !x: D(x) <- P(x,1) & ~P(x,2). }\n%s\n%s%s",
                        PICK(&random, "!x: ?a: P(x,a).", "!x: ?y: R(x,y) & x ~= y.", "?x: D(x) & R(x,x). ?a b: Q(a,b).",
                             "!x: ?1 a: P(x,a). flag.", "?x y: R(x,y) & x > 65 & P(y,3). !x: ?=<2 y: R(x,y)."),
                        random_breach(pool, &random), random_breach(pool, &random));
        Problem problem = specimen_problem(
            pool, (Specimen){"type A = {1..67} isa int type B = {1..3} isa int R(A,A) P(A,B) Q(B,B) D(A) F(A):B flag()",
                             theory, NULL});
        unsigned found = check_first_models(pool, problem, 2, theory);
        problem.settings.grounding = GROUNDING_EAGER;
        ck_assert_msg(found || !models_next(models_new(pool, &problem, NULL)), "no model was found:\n%s", theory);
        satisfiable += found > 0;
        pool_free(pool);
    }
    ck_assert_uint_ge(satisfiable, rounds / 4);
}
END_TEST

static Statistics first_model_statistics(Specimen specimen, GroundingMode mode) {
    Statistics statistics = {.pool = test_pool()};
    Problem problem = specimen_problem(test_pool(), specimen);
    problem.settings.grounding = mode;
    problem.statistics = &statistics;
    ck_assert(models_next(models_new(test_pool(), &problem, NULL)));
    return statistics;
}

static const struct {
    Specimen specimen;
    uint64_t most_literals;
    double least_unbuilt;
} large[] = {
    {{"type N = {1..100} isa int R(N,N)", "!x y: x ~= y => (R(x,y) <=> ~R(y,x)). !x y z: R(x,y) & R(y,z) => R(x,z).",
      NULL},
     100000,
     9e5},
    {{"type N = {1..1000000000} isa int P(N) Q(N)", "?x: P(x) & x > 70. !x: P(x) => Q(x).", NULL}, 10, 1e9},
    {{"type N = {1..1000000} isa int type M = {1..50} isa int P(N,M) D(N) goal()",
      "{ !x: D(x) <- !m: P(x,m). goal <- D(x) & x % 9 = 0. } goal.", NULL},
     200,
     1e4},
    {{"type T = {0..100000} isa int type N = {1..9} isa int Go(T,N) At(T,N)",
      "{ At(0,1). !t n: At(t,n) <- t > 0 & Go(t,n). } !t: ?=<1 n: Go(t,n). !t n: Go(t,n) => At(t - 1, n - 1)."
      "?t: At(t,9).",
      NULL},
     2000,
     9e5},
    {{"type N = {1..300} isa int type M = {1..3000} isa int P(N,M)", "!x: ?y: P(x,y). !y: ?=<1 x: P(x,y).", NULL},
     200000,
     5e5},
};

START_TEST(little_of_a_large_theory_is_built) {
    Statistics statistics = first_model_statistics(large[_i].specimen, GROUNDING_AUTO);
    ck_assert_uint_le(statistics.literals, large[_i].most_literals);
    ck_assert(statistics.unbuilt >= large[_i].least_unbuilt);
}
END_TEST

static const char *random_ranks(Pool *pool, Random *random, const char *name, uint32_t size) {
    Writer text = {.pool = pool};
    write_format(&text, "%s = {", name);
    for (uint32_t pair = 0; pair < size * size; pair++)
        write_format(&text, "%u,%u -> %u; ", pair / size, pair % size, random_below(random, 1000));
    write_string(&text, "}");
    return writer_text(&text);
}

static Specimen matching(Pool *pool, Random *random, uint32_t size, const char *sentences) {
    return (Specimen){
        pool_format(pool, "type N = {0..%u} isa int type Rank = {0..999} isa int M(N,N) L(N,N):Rank R(N,N):Rank",
                    size - 1),
        pool_format(pool, "!s: ?1 p: M(s,p). !p: ?1 s: M(s,p). %s", sentences),
        pool_format(pool, "%s %s", random_ranks(pool, random, "L", size), random_ranks(pool, random, "R", size))};
}

static const char *const stability = "!s p t q: M(s,p) & M(t,q) & L(s,q) > L(s,p) => R(q,t) >= R(q,s).";

/* Enumerating them has conflicts enough for arc consistency to set in. */
START_TEST(excluded_pairs_lose_no_model) {
    static const char *const others[] = {"", "!s p q: M(s,p) & M(p,q) => (L(s,p) + R(p,q)) % 23 > 0.",
                                         "!s p t q: M(s,p) & M(t,q) & L(s,t) < 90 => R(p,q) > 90.",
                                         "!s p t: M(s,p) & ~M(p,t) & s < t => L(s,p) + 5 * R(p,t) > 40."};
    Random random = {test_seed()};
    unsigned satisfiable = 0, rounds = test_rounds(12);
    for (unsigned round = 0; round < rounds; round++) {
        Pool *pool = pool_new(test_pool());
        const char *sentences = pool_format(pool, "%s %s", stability, others[round % COUNT_OF(others)]);
        Problem problem = specimen_problem(pool, matching(pool, &random, 16, sentences));
        unsigned counts[2] = {0};
        for (int lazy = 0; lazy < 2; lazy++) {
            problem.settings.grounding = lazy ? GROUNDING_LAZY : GROUNDING_EAGER;
            for (Models *models = models_new(pool, &problem, NULL); models_next(models);)
                counts[lazy]++;
        }
        ck_assert_uint_eq(counts[1], counts[0]);
        satisfiable += counts[0] > 0;
        pool_free(pool);
    }
    ck_assert_uint_ge(satisfiable, rounds / 4);
}
END_TEST

START_TEST(a_stable_matching_takes_little_propagation) {
    Random random = {test_seed()};
    Specimen specimen = matching(test_pool(), &random, 60, stability);
    ck_assert_uint_lt(first_model_statistics(specimen, GROUNDING_AUTO).propagations, 200000);
}
END_TEST

START_TEST(a_default_is_fixed_only_where_an_instance_rests_on_it) {
    Problem problem = specimen_problem(test_pool(), (Specimen){"type N = {1..1000000000} isa int P(N) Q(N)",
                                                               "?x: P(x) & x > 70. !x: P(x) & x > 5 => Q(x).", NULL});
    const Symbol *guarded = vocabulary_symbols_named(problem.theory->vocabulary, "P")->items[0];
    Models *models = models_new(test_pool(), &problem, NULL);
    for (int number = 0; number < 3; number++) {
        ck_assert(models_next(models));
        const Structure *model = models_structure(models, test_pool());
        ck_assert_int_eq(structure_truth(model, guarded, &(Value){5}), TRUTH_UNKNOWN);
        ck_assert_int_eq(structure_truth(model, guarded, &(Value){6}), TRUTH_FALSE);
        ck_assert_int_eq(structure_truth(model, guarded, &(Value){1000000000}), TRUTH_FALSE);
        ck_assert_uint_ge(tuples_count(model, guarded, SELECT_TRUE), 1);
    }
}
END_TEST

/* The second disjunct holds by default. The first never does, though some of its branches do. */
static const struct {
    const char *sentence;
    int size;
} disjunctions[] = {
    {"(!x y: ~(P(y) <=> y ~= x)) | (!x: R(x) => S(x)).", 3},
    {"(!x y: ~(P(y) <=> y ~= x)) | (!x: R(x) => S(x)).", 300},
    {"!x: (~P(x) & Q(x)) | (~R(x) & ~S(x)).", 3},
    {"!x: (~P(x) & Q(x)) | (~R(x) & ~S(x)).", 100000},
    {"!x: (!y: ~P(y) & (x = y => Q(y))) | ~R(x).", 3},
};

START_TEST(defaults_justify_only_one_disjunct) {
    Pool *pool = test_pool();
    const char *vocabulary = pool_format(pool, "type N = {1..%d} isa int P(N) Q(N) R(N) S(N)", disjunctions[_i].size);
    Problem problem = specimen_problem(pool, (Specimen){vocabulary, disjunctions[_i].sentence, NULL});
    problem.settings.grounding = GROUNDING_LAZY;
    Models *models = models_new(pool, &problem, NULL);
    ck_assert(models_next(models));
    const Structure *model = models_structure(models, pool);
    const Vocabulary *symbols = problem.theory->vocabulary;
    ck_assert_uint_eq(tuples_count(model, vocabulary_symbols_named(symbols, "R")->items[0], SELECT_UNKNOWN), 0);
    ck_assert_uint_eq(tuples_count(model, vocabulary_symbols_named(symbols, "P")->items[0], SELECT_UNKNOWN),
                      disjunctions[_i].size);
}
END_TEST

/* One branch is delayed and the other becomes a schema, and the quantifier that they share is cut. */
START_TEST(branches_share_their_justification) {
    Specimen specimen = {"type N = {1..2} isa int p() Q(N) R(N)",
                         "{ !x[N]: Q(x) <- p. } (!x[N] y[N]: ~p & x ~= y) | (?x[N]: R(x) | Q(x)).", NULL};
    Problem problem = specimen_problem(test_pool(), specimen);
    problem.settings.grounding = GROUNDING_LAZY;
    Models *models = models_new(test_pool(), &problem, NULL);
    ck_assert(models_next(models));
    Writer covers = {.pool = test_pool()};
    write_count(&covers, models_covers(models, test_pool()), 9);
    ck_assert_str_eq(writer_text(&covers), "4");
}
END_TEST

START_TEST(a_window_can_prove_an_optimum) {
    Specimen specimen = {"type N = {1..1000000000} isa int P(N) Q(N) type M = {1..9} isa int Cost:M",
                         "?x: P(x) & x > 5. !x: P(x) => Q(x). !x: P(x) & x < 40 => Cost > 6. Cost > 2. }"
                         "term Least : V { Cost",
                         NULL};
    Problem problem = specimen_problem(test_pool(), specimen);
    Goal goal = {.term = choose_block(problem.base, BLOCK_TERM, NULL)->term};
    Models *models = models_new(test_pool(), &problem, &goal);
    for (int number = 0; number < 2; number++) {
        ck_assert(models_next(models));
        ck_assert_int_eq(models_value(models), 3);
    }
}
END_TEST

START_TEST(a_window_can_show_that_there_is_no_model) {
    Specimen specimen = {"type N = {1..1000000000} isa int P(N) Q(N)",
                         "?x: P(x). !x: P(x) => Q(x). P(7) | P(8). ~Q(7) & ~Q(8) | ~P(7) & ~P(8).", NULL};
    Problem problem = specimen_problem(test_pool(), specimen);
    ck_assert(!models_next(models_new(test_pool(), &problem, NULL)));
}
END_TEST

/* How many instances of transitivity are listed. Each must rest on one of its own three literals. */
static size_t count_transitive_instances(const Why *why) {
    size_t count = 0;
    VEC_EACH (node, &why->nodes) {
        char x[8], y[8], z[8];
        if (sscanf(node->binding, "x = %7[0-9], y = %7[0-9], z = %7[0-9]", x, y, z) != 3 || node->edges.count != 1)
            continue;
        const char *leaf = why->nodes.items[node->edges.items[0].target].text;
        const char *own = pool_format(test_pool(), " ~R(%s,%s) ~R(%s,%s) R(%s,%s) ", x, y, y, z, x, z);
        ck_assert_msg(strstr(own, pool_format(test_pool(), " %s ", leaf)), "%s with %s", leaf, node->binding);
        count++;
    }
    return count;
}

/* A schema, defaults, and defaults in a window that is cut. */
static const Specimen transitive[] = {
    {"type N = {1..170} isa int R(N,N)", "!x y: x ~= y => (R(x,y) <=> ~R(y,x)). !x y z: R(x,y) & R(y,z) => R(x,z).",
     NULL},
    {"type N = {1..2000} isa int R(N,N)", "R(1,2) | R(1,3). R(2,3). !x y z: R(x,y) & R(y,z) => R(x,z).", NULL},
    {"type N = {1..100000} isa int R(N,N)",
     "?u v w: u > 9 & v > u & w > v & R(u,v) & R(v,w). !x y z: R(x,y) & R(y,z) => R(x,z).", NULL},
};

START_TEST(a_justification_lists_delayed_instances) {
    Problem problem = specimen_problem(test_pool(), transitive[_i]);
    problem.settings.why = true;
    Models *models = models_new(test_pool(), &problem, NULL);
    ck_assert(models_next(models));
    ck_assert_uint_ge(count_transitive_instances(models_why(models, test_pool())), 100);
    const Structure *model = models_structure(models, test_pool());
    ck_assert_uint_ge(count_transitive_instances(why_of_model(test_pool(), &problem, model)), 100);
}
END_TEST

static const struct {
    const char *rules;
    bool is_closure;
} recursions[] = {
    {"R(x,y) <- E(x,y). R(x,z) <- R(x,y) & R(y,z).", true},
    {"R(x,y) <- E(x,y). R(x,z) <- R(y,z) & R(x,y) & x ~= z.", true},
    {"R(x,y) <- E(x,y) | ?z: R(x,z) & R(z,y) & ~C(z).", true},
    {"R(x,y) <- E(x,y) & x < y. R(x,y) <- R(y,x). R(x,z) <- R(x,y) & R(y,z).", true},
    {"R(x, x + 1) <- C(x). R(x,1) <- E(x,x). R(x,z) <- R(x,y) & R(y,z).", true},
    {"R(x,y) <- E(x,y). R(x,z) <- R(x,y) & R(y,z) & C(x).", false},
    {"R(x,y) <- E(x,y). R(x,z) <- R(x,y) & R(y,z) & x < z.", false},
    {"R(x,y) <- E(x,y). R(z,x) <- R(x,y) & R(y,z).", false},
    {"R(x,y) <- E(x,y). R(x,z) <- R(x,y) & R(z,y).", false},
    {"R(x,y) <- E(x,y). R(x,z) <- R(x,y) & R(y,z). R(x,x) <- R(x,y) & C(y).", false},
};

static Specimen recursion(int index, int size, const char *sentences) {
    return (Specimen){pool_format(test_pool(), "type N = {1..%d} isa int E(N,N) R(N,N) C(N)", size),
                      pool_format(test_pool(), "{ %s } %s", recursions[index].rules, sentences), NULL};
}

START_TEST(a_closure_keeps_its_models_when_it_becomes_linear) {
    static const char *const demands[] = {"R(1,4) & ~R(4,2).", "!x: R(x,2) <=> x ~= 3.", "#{x: R(x,x)} = 2 & ~R(1,3)."};
    for (size_t at = 0; at < COUNT_OF(demands); at++) {
        const char *sentences = pool_format(test_pool(), "%s !x y: E(x,y) => (x + 2 * y) %% 5 < 3.", demands[at]);
        Problem problem = specimen_problem(test_pool(), recursion(_i, 4, sentences));
        ck_assert_str_eq(count_under(test_pool(), problem, GROUNDING_AUTO),
                         count_under(test_pool(), problem, GROUNDING_EAGER));
    }
    Specimen wide = recursion(_i, 12, "~R(1,12).");
    uint64_t eager = first_model_statistics(wide, GROUNDING_EAGER).literals;
    ck_assert_int_eq(first_model_statistics(wide, GROUNDING_AUTO).literals < eager / 2, recursions[_i].is_closure);
}
END_TEST

static const struct {
    const char *definitions;
    bool is_one;
} circles[] = {
    {"{ P(0) <- C(0). P(t + 1) <- Q(t). } { Q(t) <- P(t) & C(t). }", true},
    {"{ P(t) <- ?u: u < t & ~Q(u). } { Q(t) <- P(t) & C(t). }", true},
    {"{ P(t) <- Q(t + 1) | P(t) | C(t). } { Q(t) <- #{u: u >= t & P(u)} > 1. }", true},
    {"{ N(t) = t + 1 <- ~Q(t). } { P(0) <- C(0). P(N(t)) <- Q(t) | C(t). } { Q(t) <- P(t) & C(t). }", true},
    {"{ N(0) = 1. N(0) = 2 <- ~P(2). } { P(t) <- N(0) ~= t. Q(t) <- false. }", false},
    {"{ P(t) <- Q(t). } { Q(t) <- P(t) & C(t). }", false},
    {"{ P(t) <- Q(t + 1). } { Q(t) <- P(t - 1) & C(t). }", false},
    {"{ P(t) <- Q((t + 1) % 4). } { Q(t) <- P(t) & C(t). }", false},
    {"{ P(t) <- ?u: u < t | Q(u). } { Q(t) <- P(t) & C(t). }", false},
};

START_TEST(a_circle_of_definitions_is_one_only_without_a_ground_cycle) {
    Specimen specimen = {"type T = {0..3} isa int P(T) Q(T) C(T) partial N(T):T", circles[_i].definitions, NULL};
    Problem problem = specimen_problem(test_pool(), specimen);
    ck_assert_str_eq(count_under(test_pool(), problem, GROUNDING_AUTO),
                     count_under(test_pool(), problem, GROUNDING_EAGER));
    /* Copies are tied to their symbols by root clauses. */
    uint64_t eager = first_model_statistics(specimen, GROUNDING_EAGER).clauses;
    ck_assert_int_eq(first_model_statistics(specimen, GROUNDING_AUTO).clauses < eager, circles[_i].is_one);
}
END_TEST

static const char *const frames[] = {
    "P(t + 1,x) <- P(t,x) & D(t,u,v).",
    "P(t + 1,x) <- ?u v: ~Q(t,x) & D(t,u,v) & u < v.",
    "P(t,x) <- D(t,u,v) & Q(t,y) & y ~= x & ~D(t,w,z) & w + z = 5.",
    "P(t,x) <- ~D(t,u,v) & u * v = t + 2 & ~P(t,x + 1).",
};

START_TEST(a_conjunct_with_variables_of_its_own_is_grounded_once) {
    const char *theory = pool_format(test_pool(), "{ P(0,2). %s } P(1,2) & ~P(1,1). #{t x: P(t,x)} < 5.", frames[_i]);
    Specimen specimen = {"type T = {0..1} isa int type N = {1..3} isa int P(T,N) Q(T,N) D(T,N,N)", theory, NULL};
    Problem problem = specimen_problem(test_pool(), specimen);
    ck_assert_str_eq(count_under(test_pool(), problem, GROUNDING_AUTO),
                     count_under(test_pool(), problem, GROUNDING_EAGER));
    specimen.vocabulary = "type T = {0..1} isa int type N = {1..9} isa int P(T,N) Q(T,N) D(T,N,N)";
    specimen.theory = pool_format(test_pool(), "{ P(0,2). P(0,x) <- Q(0,x). %s } #{t x: P(t,x)} > 5.", frames[_i]);
    ck_assert_uint_lt(first_model_statistics(specimen, GROUNDING_AUTO).literals,
                      first_model_statistics(specimen, GROUNDING_EAGER).literals);
}
END_TEST

START_TEST(a_sentence_on_the_only_constructor_bounds_a_predicate) {
    Specimen specimen = {"type N = {1..9} isa int type Who constructed from {me} type Move constructed from {go(N,N)}"
                         "Does(Who,Move)",
                         "!x y: Does(me, go(x,y)) => y = x + 1. #{w m: Does(w,m)} = 2.", NULL};
    ck_assert_str_eq(count_under(test_pool(), specimen_problem(test_pool(), specimen), GROUNDING_AUTO), "28");
    ck_assert_uint_lt(first_model_statistics(specimen, GROUNDING_AUTO).atoms, 20);
}
END_TEST

/* Each leaves Does few tuples. The second has a variable more, and in the third a weak bound comes first. */
static const struct {
    const char *sentences, *count;
} legalities[] = {
    {"!t x y: Does(t, go(x,y)) => Road(x,y).", "64"},
    {"!t x y z[Side]: Does(t, go(x,y)) => Road(x,y) & x + z ~= 3.", "4"},
    {"!t m: Does(t,m) => t < 2. !t x y: Does(t, go(x,y)) => Road(x,y).", "8"},
    {"!t x y: Does(t, go(x,y)) => Road(x,y). !t x y z[None]: Does(t, go(x,y)) => Road(z,y).", "64"},
};

START_TEST(sentences_bound_a_predicate_that_is_too_large_to_list) {
    Specimen specimen = {"type N = {1..2000} isa int type Side = {1..2} isa N type None isa N type T = {1..2} isa int "
                         "type Move constructed from {go(N,N)} Does(T,Move) Road(N,N)",
                         pool_format(test_pool(), "%s !t: ?=<3 m: Does(t,m).", legalities[_i].sentences),
                         "Road = {1,2; 2,3; 3,4} None = {}"};
    ck_assert_str_eq(count_under(test_pool(), specimen_problem(test_pool(), specimen), GROUNDING_AUTO),
                     legalities[_i].count);
    ck_assert_uint_lt(first_model_statistics(specimen, GROUNDING_AUTO).atoms, 20);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, schemas_and_windows_give_models_of_the_theory);
    tcase_add_loop_test(tests, little_of_a_large_theory_is_built, 0, COUNT_OF(large));
    tcase_add_test(tests, excluded_pairs_lose_no_model);
    tcase_add_test(tests, a_stable_matching_takes_little_propagation);
    tcase_add_test(tests, a_default_is_fixed_only_where_an_instance_rests_on_it);
    tcase_add_loop_test(tests, defaults_justify_only_one_disjunct, 0, COUNT_OF(disjunctions));
    tcase_add_test(tests, branches_share_their_justification);
    tcase_add_test(tests, a_window_can_prove_an_optimum);
    tcase_add_test(tests, a_window_can_show_that_there_is_no_model);
    tcase_add_loop_test(tests, a_justification_lists_delayed_instances, 0, COUNT_OF(transitive));
    tcase_add_loop_test(tests, sentences_bound_a_predicate_that_is_too_large_to_list, 0, COUNT_OF(legalities));
    tcase_add_loop_test(tests, a_conjunct_with_variables_of_its_own_is_grounded_once, 0, COUNT_OF(frames));
    tcase_add_test(tests, a_sentence_on_the_only_constructor_bounds_a_predicate);
    tcase_add_loop_test(tests, a_closure_keeps_its_models_when_it_becomes_linear, 0, COUNT_OF(recursions));
    tcase_add_loop_test(tests, a_circle_of_definitions_is_one_only_without_a_ground_cycle, 0, COUNT_OF(circles));
}
