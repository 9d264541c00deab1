/* One slip gives one message, with its place. */
#include "tests/cli/program.h"
#include "tests/support/harness.h"

static const char vocabulary[] = "vocabulary { type T := {a, b} type N := {1..3} type U p, q: () -> Bool x: () -> N "
                                 "P: T -> Bool e: T * T -> Bool f: T -> N g: N -> N h: P -> N }\n";

typedef struct Slip {
    const char *text, *message, *hint;
} Slip;

static const Slip slips[] = {
    {"theory { ~x() = 1. }", "2:11: error: expected a formula", "'~' binds more tightly"},
    {"theory { x() <= 1. }", "error: expected a formula", "'=<'"},
    {"theory { p() => q() => p(). }", "2:21: error: '=>' does not chain", "parentheses"},
    {"theory { x() != 1. }", "2:14: error", "'~='"},
    {"theory { p. }", "2:10: error: 'p' is a symbol", "write 'p()'"},
    {"theory { P(y). P(y). }", "2:12: error: 'y' is neither", "quantify it"},
    {"theory { !y: p(). }", "2:11: error: nothing tells the type", "'y in T'"},
    {"theory { !y: P(y) & g(y) = 1. }", "2:23: error: 'y' is in 'N' here", ""},
    {"theory { !y z in T: e(y, z). }", "2:15: error", "','"},
    {"theory { !y[T]: P(y). }", "2:12: error", "'x in T'"},
    {"theory { !y in t: P(y). }", "2:16: error", "did you mean 'T'?"},
    {"theory { !y in int: y = y. }", "2:16: error", "did you mean 'Int'?"},
    {"theory { P(1). }", "2:12: error: 'P' takes a T as its argument, but '1' is an Int", "note"},
    {"theory { e(a). }", "2:10: error: 'e' takes 2 arguments", ""},
    {"theory { a < b. }", "2:10: error: only numbers and dates are ordered", ""},
    {"theory { p() + 1 = 2. }", "2:10: error: this needs a number", "then 1 else 0"},
    {"theory { #2021-02-29 < #TODAY. }", "2:10: error", "no date"},
    {"theory { p()\n q(). }", "2:13: error: a full stop is missing", ""},
    {"theory { p() <- q(). }", "error: '<-' makes a rule", "braces"},
    {"theory { { ~p() <- q(). } }", "2:12: error: the head of a rule", ""},
    {"theory { P(a) is enumerated. }", "2:10: error", "function"},
    {"theory { [open p(). }", "2:10: error: this annotation is never closed", ""},
    {"theory { p().\nstructure { }", "2:8: error: this '{' is never closed", "3:1: note"},
    {"theroy { }", "2:1: error", "did you mean 'theory'?"},
    {"theory T:W { p(). }", "2:10: error: there is no vocabulary 'W'", ""},
    {"structure { P := {a, B}. }", "2:22: error: 'B' is not an element of 'T'", "did you mean 'b'?"},
    {"structure { P := {a; b}. }", "2:20: error", "put ','"},
    {"structure { e := {a, b}. }", "2:19: error: 'e' needs tuples of 2", "parentheses"},
    {"structure { f := {a -> 1}. }", "2:13: error: f(b) has no value", "'else'"},
    {"structure { f := {a -> 1, a -> 2, b -> 1}. }", "error: f(a) has two values", ""},
    {"structure { f := {a -> 4} else 1. }", "2:24: error", "not an element of 'N'"},
    {"structure { P := {a}. h := {a -> 1, b -> 1}. }", "2:23: error: h(b) = 1 is given, but lies outside 'P'", ""},
    {"structure { p := true. p := false. }", "2:24: error: 'p' is given more than once", "2:13: note"},
    {"structure { T := {a}. }", "2:13: error: the elements of 'T' are fixed", ""},
    {"vocabulary W { type A := {a} type B := {a} }", "2:41: error: 'a' is declared twice", "<:"},
    {"vocabulary W { type A\n r: A, A -> Bool\n s: A -> Bool }", "3:6: error", "'*'"},
    {"display { goal_symbol := {`z}. }", "2:27: error: no vocabulary has a symbol 'z'", ""},
    {"procedure main() { for i in x: print(i) }", "error", "no operators, conditions or loops"},
};

static int occurrences(const char *text, const char *part) {
    int count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

static Ran check(const char *text) {
    return JUSTID(pool_format(test_pool(), "%s%s", vocabulary, text), "check");
}

START_TEST(a_slip_has_one_message) {
    Ran ran = check(slips[_i].text);
    ck_assert_int_eq(ran.code, 2);
    assert_contains(ran.errors, slips[_i].message);
    assert_contains(ran.errors, slips[_i].hint);
    ck_assert_msg(occurrences(ran.errors, "error:") == 1, "%s", ran.errors);
}
END_TEST

START_TEST(reading_goes_on_after_a_slip) {
    ck_assert_int_eq(occurrences(check("theory { p() &. { q() <- (. } x() = . }").errors, "error:"), 3);
    ck_assert_int_eq(occurrences(check("theory { r(). P(1). e(a). }").errors, "error:"), 3);
}
END_TEST

START_TEST(only_an_unguarded_application_is_warned_of) {
    static const char *const unguarded[] = {"!n in N: g(n + 1) = 1.", "g(4) = 1.", "!y in T: h(y) = 1."};
    for (size_t at = 0; at < COUNT_OF(unguarded); at++)
        assert_contains(check(pool_format(test_pool(), "theory { %s }", unguarded[at])).errors,
                        "may be applied outside");
    Ran ran =
        check("theory { !n in N: n < 3 => g(n + 1) = g(g(n)). !y in P: h(y) = 1. !y in T: P(y) => h(y) = g(3). }");
    ck_assert_str_eq(ran.errors, "");
}
END_TEST

static Ran ask(const char *theory, const char *command) {
    return JUSTID(pool_format(test_pool(), "%stheory { U := {u}. %s }", vocabulary, theory), command);
}

START_TEST(no_model_never_rests_on_an_application_outside_its_domain) {
    static const char *const commands[] = {"expand", "count", "propagate", "sample"};
    static const char *const resting[] = {"!n in N: g(n) =< g(n + 1).", "~P(a). ~P(b). h(a) = 1.",
                                          "{ p() <- !n in N: g(n + 1) > 0. } p().", "{ !n in N: g(n) = g(n - 1). }",
                                          "!y in T: f(y) = 3. sum{{ g(f(y) + 1) | y in T }} = 2."};
    static const char *const refuted[] = {"!n in N: g(n) < g(n + 1). g(2) = 3.", "g(4) = 1. p(). ~p()."};
    for (size_t command = 0; command < COUNT_OF(commands); command++) {
        for (size_t at = 0; at < COUNT_OF(resting); at++)
            assert_contains(ask(resting[at], commands[command]).errors, "error: whether there is a model depends on");
        for (size_t at = 0; at < COUNT_OF(refuted); at++)
            ck_assert_int_eq(occurrences(ask(refuted[at], commands[command]).errors, "error:"), 0);
    }
    assert_contains(ask("g(x() + 0) = 1. g(4) = 1.", "expand").errors, "2:36: error: whether");
    assert_contains(ask("g(4) = 1.", "explain").output, "g(4) = 1");
    ck_assert_str_eq(
        ask("P := {}. e := {}. f := {} else 1. g := {} else 1. q(). g(x() + 1) = 1 | p().", "count").output, "5\n");
}
END_TEST

START_TEST(what_the_blocks_lack_together_is_an_error) {
    assert_contains(JUSTID("vocabulary { type T } theory { }", "count").errors,
                    "1:19: error: nothing gives the elements");
    const char *stray = "vocabulary { type T p: T -> Bool } theory { T := {a}. } structure { p := {b}. }";
    assert_contains(JUSTID(stray, "count").errors, "p(b) is given, but lies outside 'T'");
    const char *twice = "vocabulary { type T } theory { T := {a}. } structure { T := {b}. }";
    assert_contains(JUSTID(twice, "count").errors, "different elements");
    assert_contains(JUSTID("vocabulary { f: Int -> Int } theory { { f(1) = 2. } }", "count").errors, "reach only some");
}
END_TEST

static const char *nested(const char *opening, const char *middle, const char *closing, size_t depth) {
    Writer text = {.pool = test_pool()};
    write_string(&text, "theory { 1 = ");
    for (size_t at = 0; at < 2 * depth + 1; at++)
        write_string(&text, at < depth ? opening : at == depth ? middle : closing);
    write_string(&text, ". }");
    return writer_text(&text);
}

START_TEST(limits_are_errors) {
    assert_contains(check(nested("(", "1", ")", 100000)).errors, "nests");
    assert_contains(check(nested("-", "1", "", 100000)).errors, "nests");
    assert_contains(check(nested("", "x()", " / 2", 60)).errors, "too large");
    ck_assert_int_eq(check(nested("g(", "1", ")", 990)).code, 0);
    ck_assert_int_eq(check(nested("", "1", " + x()", 20000)).code, 0);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_slip_has_one_message, 0, COUNT_OF(slips));
    tcase_add_test(tests, reading_goes_on_after_a_slip);
    tcase_add_test(tests, only_an_unguarded_application_is_warned_of);
    tcase_add_test(tests, no_model_never_rests_on_an_application_outside_its_domain);
    tcase_add_test(tests, what_the_blocks_lack_together_is_an_error);
    tcase_add_test(tests, limits_are_errors);
}
