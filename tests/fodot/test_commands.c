/* FO-dot through the program: main(), printed models, readings, and files of both dialects together. */
#include "tests/cli/program.h"
#include "tests/support/harness.h"

static const char base[] = "vocabulary { type C := {red, blue, 'dark green'} type N := {1..3}\n"
                           "p, q: () -> Bool e: C * C -> Bool f: C -> N free: () -> N }\n"
                           "theory { [p rules q out] p() => ~q().\n"
                           "{ !c: e(c, red) <- f(c) = 2. } f(blue) = 2. f('dark green') < 3. }\n"
                           "structure { p := true. f >> {red -> 2}. }\n";

#define FIRST_MODEL                                                                                                    \
    "q := false.\ne := {(red, red), (blue, red), ('dark green', red)}.\nf := {red -> 2, blue -> 2, 'dark green' -> "   \
    "2}.\n"

static const struct {
    const char *body, *output;
} scripts[] = {
    {"print(model_check(T, S), 2, [1, \"a\"])", "sat 2 [1, 'a']\n"},
    {"pretty_print(model_expand(T, S, sort=True))",
     "\nModel 1\n==========\n" FIRST_MODEL "// free := *.\n\n"
     "\nModel 2\n==========\nq := false.\ne := {(red, red), (blue, red)}.\n"
     "f := {red -> 2, blue -> 2, 'dark green' -> 1}.\n// free := *.\n\n\nNo more models.\n"},
    {"n = len(list(model_expand(T, S, max=0, complete=True))) print(f\"{n} lines\")", "7 lines\n"},
    {"t = Theory(T, S) t.assert_(\"free()\", 3) pretty_print(maximize(t, term=\"f('dark green')\"))",
     FIRST_MODEL "free := 3.\n\n"},
    {"pretty_print(model_propagate(T, S))",
     "Not q()\ne(red, red)\nNot e(red, blue)\nNot e(red, 'dark green')\ne(blue, red)\nNot e(blue, blue)\n"
     "Not e(blue, 'dark green')\nNot e('dark green', blue)\nNot e('dark green', 'dark green')\nf(blue) -> 2\n"
     "No more consequences.\n"},
    {"pretty_print(determine_relevance(T, S))", "? f('dark green')\n"},
    {"print(Theory(T, S).get_range(\"f('dark green')\"))", "['1', '2']\n"},
    {"t = Theory(T, S) t.assert_(\"q()\", True) pretty_print(t.expand()) pretty_print(t.explain())\n"
     "t.disable_law(\"p() ⇒ ¬q()\") print(model_check(t))",
     "No models.\np()\np rules q out\nq()\nsat\n"},
};

static Ran run_main(const char *body) {
    return LAUNCH((Launch){.input = pool_format(test_pool(), "%sprocedure main() {\n%s\n}", base, body)}, "-");
}

START_TEST(main_prints_as_idp_z3_does) {
    Ran ran = run_main(scripts[_i].body);
    ck_assert_str_eq(ran.errors, "");
    ck_assert_str_eq(ran.output, scripts[_i].output);
}
END_TEST

START_TEST(a_call_that_is_lacking_is_named) {
    Ran ran = run_main("print(1) decision_table(T)");
    ck_assert_str_eq(ran.output, "1\n");
    assert_contains(ran.errors, "7:10: error: justid has no function 'decision_table'");
    ck_assert_int_eq(ran.code, 2);
    assert_contains(run_main("Theory(T).sexpr()").errors, "no method 'sexpr'");
    assert_contains(run_main("model_expand(T, most=1)").errors, "no argument 'most'");
    assert_contains(run_main("pretty_print(model_expand(T, max=1))").output, "Change the max argument");
}
END_TEST

START_TEST(a_partial_model_reads_back) {
    put_file("kb.idp", "vocabulary { type T p: T -> Bool f: T -> T r, s: () -> Bool }\n"
                       "theory { #{x: p(x)} >= 1. ?x: ~p(x) & f(x) ~= x. { (stable) r() <- ~s(). s() <- ~r(). } }\n"
                       "structure { T := {a, 'b c', \"it's\"}. }");
    Ran ran = LAUNCH((Launch){0}, "expand", "kb.idp");
    assert_contains(ran.output, "p >> {");
    ck_assert_ptr_null(strstr(ran.output, "_assumed"));
    ck_assert_ptr_null(strstr(LAUNCH((Launch){0}, "expand", "kb.idp", "--format", "json").output, "_assumed"));
    put_file("model.idp", ran.output);
    const char *covers = strstr(ran.output, "covers ") + strlen("covers ");
    ck_assert_str_eq(LAUNCH((Launch){0}, "count", "kb.idp", "model.idp", "--structure", "Model1").output,
                     pool_substring(test_pool(), covers, strcspn(covers, "\n") + 1));
}
END_TEST

START_TEST(readings_stand_beside_formulas) {
    assert_contains(JUSTID(base, "expand", "--why").output, "p rules q out");
    Ran ran = JUSTID(base, "explain", "--atom", "q()");
    assert_contains(ran.output, "p rules q out");
    assert_contains(ran.output, "p() => ~q()");
    assert_contains(JUSTID(base, "explain", "--atom", "e('dark green', blue)").output, "is false in every model");
}
END_TEST

START_TEST(the_dialects_serve_each_other) {
    put_file("v.idp", "vocabulary V { type T type N cost: T -> N take: T -> Bool }");
    put_file("t.idp", "theory T:V { sum{{cost(x) | x in take}} =< 3. }");
    put_file("old.idp", "theory Old : V { ?x[T]: take(x). }");
    put_file("cost.csv", "a,1\nb,2\nc,3\n");
    Ran ran = LAUNCH((Launch){0}, "count", "v.idp", "t.idp", "old.idp", "--theory", "T", "--theory", "Old", "--data",
                     "cost=cost.csv");
    ck_assert_str_eq(ran.errors, "");
    ck_assert_str_eq(ran.output, "4\n");
    ran =
        LAUNCH((Launch){0}, "maximize", "v.idp", "t.idp", "--data", "cost=cost.csv", "--term", "#{x in take} * 7 / 4");
    assert_contains(ran.output, "optimum: 3");
    ran = JUSTID(base, "-e", "print(#allmodels(T, S))");
    ck_assert_int_eq(ran.code, 0);
    ck_assert_int_eq(JUSTID(base, "check", "--dialect", "idp3").code, 2);
    ck_assert_int_eq(JUSTID("vocabulary V { p }", "check", "--dialect", "fodot").code, 2);
    ran = JUSTID("vocabulary { type T p: T -> Bool q: p -> Bool } theory { T := {a, b}. }", "count");
    ck_assert_str_eq(ran.errors, "");
    ck_assert_str_eq(ran.output, "9\n");
}
END_TEST

START_TEST(a_quoted_name_is_plain_text_in_data) {
    assert_contains(JUSTID(base, "expand", "--show", "f", "--total", "--format", "json").output, "\"dark green\"");
    assert_contains(JUSTID(base, "expand", "--show", "f", "--total", "--format", "csv").output, "\ndark green,");
}
END_TEST

START_TEST(facts_on_a_function_into_int_are_weighed_one_by_one) {
    Ran ran = JUSTID("vocabulary { type P := {a, b, c} f: P -> Int } theory { f(a) < f(b) < 3. f(b) < f(c). 0 < f(a). }"
                     "structure { f >> {a -> ~1, a -> ~7, c -> 9}. }",
                     "explain");
    assert_contains(ran.output, "given: f(a) ~= 1\n");
    ck_assert(!strstr(ran.output, "~= 7") && !strstr(ran.output, "= 9") && !strstr(ran.output, "table"));
}
END_TEST

START_TEST(lua_sees_the_tables_of_all_blocks) {
    Ran ran = JUSTID("vocabulary { type T p: T -> Bool f: p -> T } theory { T := {a}. } structure { p := {a}. }", "-e",
                     "print(sat(T, S))");
    ck_assert_str_eq(ran.output, "true\n");
    ck_assert_str_eq(ran.errors, "");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, lua_sees_the_tables_of_all_blocks);
    tcase_add_test(tests, a_quoted_name_is_plain_text_in_data);
    tcase_add_test(tests, facts_on_a_function_into_int_are_weighed_one_by_one);
    tcase_add_loop_test(tests, main_prints_as_idp_z3_does, 0, COUNT_OF(scripts));
    tcase_add_test(tests, a_call_that_is_lacking_is_named);
    tcase_add_test(tests, a_partial_model_reads_back);
    tcase_add_test(tests, readings_stand_beside_formulas);
    tcase_add_test(tests, the_dialects_serve_each_other);
}
