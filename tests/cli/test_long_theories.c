/* Ground clauses take a fast path once a theory has many. A comment before each sentence keeps it from them, so the
 * same theory is read both ways. */
#include "core/random.h"
#include "core/writer.h"
#include "tests/cli/program.h"

enum { SENTENCES = 700 };

/* Of these, Known is given, D is defined, and P(99) lies outside its type. Mostly one atom satisfies all. */
static const char *theory_text(uint64_t seed, const char *gap, const char *last) {
    static const char *const atoms[] = {"p",        "q",        "P(1)", "P(2)", "P( 3 )", "P(99)", "R(1,a)",  "R(2,b)",
                                        "Known(1)", "Known(2)", "D(1)", "D(2)", "P(C)",   "C = 2", "(p & q)", "true"};
    Random random = {seed};
    Writer writer = {.pool = test_pool()};
    write_string(
        &writer,
        "vocabulary V { type N isa int type K constructed from {a, b} p; q; C:N P(N) R(N,K) Known(N) D(N) Big(N) }\n"
        "structure S : V { N = {1..40} Known = {1} }\ntheory T : V { { !x: D(x) <- P(x) & p. }\n");
    for (unsigned at = 0; at < SENTENCES; at++) {
        write_format(&writer, "%s%sBig(%u)", gap, at > 300 && !random_below(&random, 100) ? "~" : "",
                     1 + random_below(&random, 3));
        for (unsigned left = 1 + random_below(&random, 4); left; left--)
            write_format(&writer, "%s%s%s", left % 2 ? " | " : "|\n", random_below(&random, 2) ? "~" : "",
                         atoms[random_below(&random, at % 8 ? 12 : COUNT_OF(atoms))]);
        write_string(&writer, ".\n");
    }
    write_format(&writer, "%s\n}\n", last);
    return writer_text(&writer);
}

START_TEST(both_ways_give_the_same_answers) {
    static const char *const commands[] = {"count", "propagate"};
    for (uint64_t seed = test_seed(), end = seed + test_rounds(8); seed < end; seed++) {
        for (size_t at = 0; at < COUNT_OF(commands); at++) {
            Ran fast = JUSTID(theory_text(seed, "", ""), commands[at]),
                slow = JUSTID(theory_text(seed, "/**/", ""), commands[at]);
            ck_assert_int_lt(fast.code, 2);
            ck_assert_str_eq(fast.output, slow.output);
        }
    }
}
END_TEST

static const char *after_many_clauses(const char *last) {
    Writer writer = {.pool = test_pool()};
    write_string(&writer, "vocabulary V { p; q; r; s }\ntheory T : V {\n");
    for (unsigned at = 0; at < SENTENCES; at++)
        write_string(&writer, "p | q | r | s.\n");
    write_format(&writer, "%s\n}\n", last);
    return writer_text(&writer);
}

START_TEST(what_follows_keeps_its_place) {
    assert_contains(JUSTID(after_many_clauses("p | t."), "check").errors, ":703:5: error");
    assert_contains(JUSTID(after_many_clauses("p || q."), "check").errors, ":703:3: error");
    assert_contains(JUSTID(after_many_clauses("p | q"), "check").errors, ":703:6: error: a full stop");
    ck_assert_str_eq(JUSTID(after_many_clauses("p | q => r. ~s | p & q."), "count").output, "5\n");
    yajl_val clash =
        parsed_output(JUSTID(after_many_clauses("p | q.\n~p | q.\np | ~q.\n~p | ~q."), "explain", "--format=json"));
    assert_json(clash, "core.3.line", "706");
    assert_json(clash, "core.3.text", "'~p | ~q'");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, both_ways_give_the_same_answers);
    tcase_add_test(tests, what_follows_keeps_its_place);
}
