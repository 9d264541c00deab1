/* Floats, wide products, priorities and bounds, on problems whose answers can be worked out by hand. */
#include "api/justid.h"
#include "tests/cli/program.h"

#include <stdlib.h>

#define FLOATS "X : float  Y : float"
#define WIDE "type W = {1..1000000} isa int  A : W  B : W  p"
#define PRICES "type I = {1..12} isa int  Has(I)  Total : float"
#define TOTAL "{ Total = sum{i: Has(i): 100.01 + i / 100}. }"

static const struct {
    const char *vocabulary, *theory, *command, *term, *key, *answer;
} answers[] = {
    {FLOATS, "X + Y = 1.5. X - Y = 0.25.", "expand", NULL, "models.0.symbols.X.true", "[[0.875]]"},
    {FLOATS, "X + Y = 1.5. X - Y = 0.25.", "count", NULL, "count", "'1'"},
    {FLOATS, "X + Y = 1.5. abs(X) = 1.", "count", NULL, "count", "'2'"},
    {FLOATS, "X + Y = 1.5. 0 < X < 0.001.", "count", NULL, "count", "'infinite'"},
    {FLOATS, "X < Y. Y =< X.", "count", NULL, "count", "'0'"},
    {FLOATS, "X =< Y =< 3 =< X.", "count", NULL, "count", "'1'"},
    {FLOATS, "X % 1 = 0.25. 3 < X < 5. Y = X.", "count", NULL, "count", "'2'"},
    {FLOATS, "X * Y = 12. X + Y = 7.", "count", NULL, "count", "'2'"},
    {FLOATS, "X * X = 4. Y = X + 1.", "count", NULL, "count", "'2'"},
    {FLOATS, "25 = Y / (X * X). Y = 81. X > 0.", "count", NULL, "count", "'1'"},
    {FLOATS, "X * Y > 1.", "count", NULL, "count", "'infinite'"},
    {FLOATS " p", "p | X > Y.", "expand", NULL, "models.0.covers", "'infinite'"},
    {FLOATS, "X + Y = 1.5. X > 1. X < 9. Y > 1.", "explain", NULL, "core.2.text", "'Y > 1'"},
    {FLOATS, "X >= 1.5. X ~= 1.5. Y = 3 * X.", "minimize", "Y", "bound", "4.5"},
    {FLOATS, "X > 1 | X = 1. Y = 0.", "minimize", "X", "optimum", "1"},
    {FLOATS, "X < Y.", "minimize", "X - Y", "status", "'error'"},
    {FLOATS, "X + Y = 10. X >= 0. Y >= 0.", "maximize", "X * Y", "optimum", "25"},
    {FLOATS, "1 =< X =< 3. 2 =< Y =< X + 5.", "minimize", "(X + 1) / Y", "optimum_exact", "'1/3'"},
    {FLOATS, "X + Y = 3.", "minimize", "max(X, 2 * Y)", "optimum", "2"},
    {"type I = {1..2} isa int  partial F(I) : float", "F(1) + F(1) = 3. ~(F(2) = F(2)).", "count", NULL, "count",
     "'1'"},
    {PRICES, TOTAL, "count", NULL, "count", "'4096'"},
    {PRICES, TOTAL "#{i: Has(i)} = 2.", "maximize", "Total", "optimum", "200.25"},
    {PRICES, TOTAL "Total = 200.055.", "expand", NULL, "status", "'unsat'"},
    {PRICES " Mean : float", TOTAL "Mean = Total / #{i: Has(i)}. Total > 300.", "maximize", "Mean", "optimum",
     "100.12"},
    {"type I = {1..30} isa int  A : I  B : I  G(I) : I  R : float", "{ R = A * 0.5 + B * 0.25. } G(R) = 2.", "maximize",
     "R", "optimum", "22"},
    {FLOATS " " WIDE, "(0 * X) * A + Y = 2.", "minimize", "Y", "optimum", "2"},
    {"A : int  B : int", "A * B = 12.", "count", NULL, "count", "'12'"},
    {"A : nat  B : nat", "A ^ 3 + B ^ 2 = 1025.", "count", NULL, "count", "'4'"},
    {WIDE, "p | A * B = 999999999989.", "expand", NULL, "models.0.covers", "'1000000000000'"},
    {WIDE, "A * B > 5000000. A * B < 5000000.", "expand", NULL, "status", "'unsat'"},
    {WIDE, "A % B = 499999.", "minimize", "A + B", "optimum", "999999"},
    {WIDE, "A + 3 * B = 6000.", "maximize", "A * B", "optimum", "3000000"},
    {WIDE, "A / B > 2.5. B > 1000.", "minimize", "A", "optimum", "2503"},
    {WIDE, "A =< 2 * B + 7. B >= 100.", "maximize", "A / B", "optimum", "2.07"},
};

static const char *specification(const char *vocabulary, const char *theory) {
    return pool_format(test_pool(), "vocabulary V { %s }\ntheory T : V { %s }\n", vocabulary, theory);
}

START_TEST(a_problem_has_its_answer) {
    const char *text = specification(answers[_i].vocabulary, answers[_i].theory);
    Ran ran = answers[_i].term ? JUSTID(text, answers[_i].command, "--format", "json", "--term", answers[_i].term)
                               : JUSTID(text, answers[_i].command, "--format", "json");
    assert_json(parsed_output(ran), answers[_i].key, answers[_i].answer);
}
END_TEST

START_TEST(why_shows_the_operands_and_no_derived_cell) {
    Ran ran = JUSTID(specification("X : float " WIDE, "A * B = 49. A = B. X + X = 5."), "--why");
    assert_contains(ran.output, "B = 7  (chosen)");
    assert_contains(ran.output, "X = 2.5  (chosen)");
    ck_assert_ptr_null(strstr(ran.output, "cell@"));
}
END_TEST

#define REALS "X : float  Y : float  p()"

/* Each with the first digits of X. */
static const char *const irrationals[][2] = {
    {"X * X = 2. X > 0.", "X = 1.41421356237309"},
    {"X * X * X = 2.", "X = 1.25992104989487"},
    {"Y * Y = 2. X * X = Y. X < 0.", "X = -1.18920711500272"},
    {"X * Y = 1. X + Y = 3. X > Y.", "X = 2.61803398874989"},
    {"5 / X = X. X > 0. Y = 1 / 3.", "X = 2.23606797749978"},
};

START_TEST(an_irrational_value_is_printed_rounded) {
    Ran ran = JUSTID(specification(REALS, irrationals[_i][0]), "expand", "--threads", _i % 2 ? "2" : "1");
    ck_assert_int_eq(ran.code, 0);
    assert_contains(ran.output, irrationals[_i][1]);
    assert_contains(ran.errors, "is rounded");
}
END_TEST

/* Each misses a model by less than a double can tell. */
static const char *const near_misses[] = {
    "X * X = 2. X * Y = 1. Y * Y = 0.5 + 0.000000000000000001.",
    "X * X = 2. Y * Y = 2. X > Y. Y > 0.",
    "X * X = 2. X > 1.414213562373095049.",
};

START_TEST(a_near_miss_is_no_model) {
    ck_assert_int_ne(JUSTID(specification(REALS, near_misses[_i]), "expand").code, 0);
}
END_TEST

START_TEST(nothing_is_derived_from_a_rounded_value) {
    Ran ran = JUSTID(specification(REALS, "X * X * X = 2. { p <- X * X * X = 2. }"), "expand");
    assert_contains(ran.output, "p = unknown");
    ran = JUSTID(specification(REALS, "X * X * X = 2. { p <- X * X * X = 2. }"), "expand", "--total");
    ck_assert_int_eq(ran.code, 2);
    assert_contains(ran.errors, "whose value is rounded");
}
END_TEST

#define TINY "10000000000 * Y = 1. 10000000000 * X = Y | X = 1. { p <- X > 0.5. }"

START_TEST(rounding_one_model_leaves_the_others_whole) {
    Ran ran = JUSTID(specification(REALS, TINY), "expand", "-n", "0");
    assert_contains(ran.errors, "is rounded");
    assert_contains(ran.output, "p = true");
    ck_assert_ptr_null(strstr(ran.output, "X = 0\n"));
}
END_TEST

START_TEST(a_root_with_a_long_fraction_is_exact_and_listed_once) {
    Ran ran = JUSTID(specification("X : float", "18609625 * X * X * X = 5451776."), "expand", "-n", "0");
    assert_contains(ran.output, "X = 176/265");
    assert_contains(ran.output, "1 model, and there are no more");
}
END_TEST

START_TEST(irrational_models_are_neither_listed_nor_counted) {
    const char *text = specification("X : float", "X * X = 2.");
    Ran runs[] = {JUSTID(text, "expand", "-n", "0"), JUSTID(text, "count")};
    for (size_t at = 0; at < COUNT_OF(runs); at++) {
        ck_assert_int_eq(runs[at].code, 2);
        assert_contains(runs[at].errors, "irrational");
    }
}
END_TEST

#define BAG "type I = {1..4} isa int  In(I)"

static justid_base *load(const char *text) {
    justid_base *base;
    ck_assert_int_eq(justid_new(&base), JUSTID_OK);
    ck_assert_int_eq(justid_load_text(base, "input.idp", text), JUSTID_OK);
    return base;
}

/* The subsets of {1, 2, 3, 4} that have neither 1 and 2 nor nothing: by size, and then by their mean. */
START_TEST(ranked_models_come_in_order) {
    static const char *const expected[] = {"1 1",   "1 2", "1 3",   "1 4",     "2 2", "2 2.5",
                                           "2 2.5", "2 3", "2 3.5", "3 2.666", "3 3"};
    justid_base *base = load(specification(BAG, "~(In(1) & In(2))."));
    justid_set(base, "threads", _i ? "2" : "1");
    justid_search *search;
    justid_model *model;
    const char *terms[] = {"#{i: In(i)}", "sum{i: In(i): i} / #{i: In(i)}"};
    ck_assert_int_eq(justid_optimize(base, terms, 2, JUSTID_RANKED, &search), JUSTID_OK);
    for (size_t at = 0; at < COUNT_OF(expected); at++) {
        ck_assert_int_eq(justid_next(search, &model), JUSTID_OK);
        ck_assert_str_eq(
            pool_format(test_pool(), "%s %.5s", justid_model_optimum(model), justid_model_optimum_at(model, 1)),
            expected[at]);
        ck_assert_ptr_null(justid_model_optimum_at(model, 2));
    }
    ck_assert_int_eq(justid_next(search, &model), JUSTID_NO_MODEL);
    ck_assert_int_eq(justid_best_so_far(search, &model), JUSTID_BAD_INPUT);
    ck_assert_int_eq(justid_optimize(base, NULL, 1, 0, &search), JUSTID_BAD_INPUT);
    ck_assert_int_eq(justid_optimize(base, terms, 2, 4, &search), JUSTID_BAD_INPUT);
    justid_free(base);
}
END_TEST

START_TEST(best_goes_past_the_optimum) {
    const char *text = specification(BAG, "?i: In(i).");
    yajl_val json =
        parsed_output(JUSTID(text, "maximize", "--term", "sum{i: In(i): i}", "--best", "5", "--format", "json"));
    for (int at = 0; at < 5; at++)
        assert_json(json, pool_format(test_pool(), "models.%d.value", at), ((char *[]){"10", "9", "8", "7", "7"})[at]);
    assert_json(json, "optimum", "10");
    ck_assert_int_eq(JUSTID(text, "maximize", "--term", "1", "--best", "0").code, 2);
    ck_assert_int_eq(JUSTID(text, "maximize", "--term", "1", "--best", "2", "-n", "2").code, 2);
    assert_contains(JUSTID(text, "maximize", "--term", "Cost").errors, "there is no term 'Cost'");
    assert_contains(JUSTID(text, "maximize", "--term", "1 + Cost").errors, "--term:1:5");
}
END_TEST

/* The least number of edges that a cut of a dense graph leaves whole: any cut is a model, and no test could prove one
 * best. Before that, the first node is to be on one side. */
static const char cut[] =
    "vocabulary V { type I = {1..70} isa int  In(I) }  theory T : V { }  structure S : V { }\n"
    "term First : V { #{i: i = 1 & In(i)} }\n"
    "term Whole : V { 7 + #{i j: i < j & (i * i * j + j * j + 3 * i) % 7 < 3 & (In(i) <=> In(j))} }\n";

/* The limit grows until even a loaded machine has come to the second term. */
START_TEST(a_limit_leaves_a_bound) {
    yajl_val json = NULL;
    for (double seconds = 0.1; !json || !json_at(json, "optimum") || !json_at(json, "best"); seconds *= 2) {
        Ran ran = JUSTID(cut, "minimize", "--term", "First", "--term", "Whole", "--quiet", "--format", "json",
                         "--threads", _i ? "2" : "1", "--time-limit", pool_format(test_pool(), "%g", seconds));
        ck_assert_int_eq(ran.code, 3);
        json = parsed_output(ran);
    }
    assert_json(json, "optima", "[0]");
    double bound = YAJL_GET_DOUBLE(json_at(json, "bound")), best = YAJL_GET_DOUBLE(json_at(json, "best"));
    ck_assert(7 <= bound && bound < best);
    ck_assert_double_eq_tol(YAJL_GET_DOUBLE(json_at(json, "gap")), 1 - bound / best, 1e-5);
}
END_TEST

START_TEST(the_library_hands_over_the_best_so_far) {
    justid_base *base = load(cut);
    justid_model *model = NULL;
    for (double seconds = 0.1; !model; seconds *= 2) {
        justid_search *search;
        justid_set(base, "time-limit", NULL);
        ck_assert_int_eq(justid_minimize(base, "Whole", &search), JUSTID_OK);
        justid_set(base, "time-limit", pool_format(test_pool(), "%g", seconds));
        ck_assert_int_eq(justid_next(search, &model), JUSTID_TIME_LIMIT);
        justid_best_so_far(search, &model);
    }
    long bound = strtol(justid_model_bound(model), NULL, 10);
    ck_assert(7 <= bound && bound < strtol(justid_model_optimum(model), NULL, 10));
    justid_free(base);
}
END_TEST

START_TEST(lua_gets_the_bound) {
    const char *lua = "local models, proven, value, bound stdoptions.mxtimeout = 0.1 "
                      "repeat models, proven, value, bound = minimize(T, S, Whole) "
                      "stdoptions.mxtimeout = 2 * stdoptions.mxtimeout until value "
                      "print(#models == 1 and not proven and 7 <= bound and bound < value)";
    Ran ran = JUSTID(cut, "--nowarnings", "-e", lua);
    ck_assert_str_eq(ran.output, "true\n");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_problem_has_its_answer, 0, COUNT_OF(answers));
    tcase_add_test(tests, why_shows_the_operands_and_no_derived_cell);
    tcase_add_loop_test(tests, an_irrational_value_is_printed_rounded, 0, COUNT_OF(irrationals));
    tcase_add_loop_test(tests, a_near_miss_is_no_model, 0, COUNT_OF(near_misses));
    tcase_add_test(tests, nothing_is_derived_from_a_rounded_value);
    tcase_add_test(tests, rounding_one_model_leaves_the_others_whole);
    tcase_add_test(tests, a_root_with_a_long_fraction_is_exact_and_listed_once);
    tcase_add_test(tests, irrational_models_are_neither_listed_nor_counted);
    tcase_add_loop_test(tests, ranked_models_come_in_order, 0, 2);
    tcase_add_test(tests, best_goes_past_the_optimum);
    tcase_add_loop_test(tests, a_limit_leaves_a_bound, 0, 2);
    tcase_add_test(tests, the_library_hands_over_the_best_so_far);
    tcase_add_test(tests, lua_gets_the_bound);
}
