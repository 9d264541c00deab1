/* What `justid page` puts in its template. web/tests drives the real one in a browser. */
#include "tests/cli/program.h"

#include <stdlib.h>
#include <sys/stat.h>

#define TAG "<script type=\"application/json\" id=\"problem\">"

static const char knowledge[] = "vocabulary V { type N P(N) } theory T:V { ?x: P(x). } // </script><!--\n";

/* A copy of the program, so that it does not matter whether the pages have been built. */
static void install(const char *template) {
    const char *named = getenv("JUSTID");
    const char *command =
        pool_format(test_pool(), "mkdir -p '%s' '%s' && cp '%s' '%s'", in_folder("bin"), in_folder("share/justid"),
                    named ? named : "build/debug/justid", in_folder("bin"));
    ck_assert_int_eq(system(command), 0);
    setenv("JUSTID", in_folder("bin/justid"), 1);
    if (template)
        put_file("share/justid/consultant.html", template);
    put_file("a.idp", knowledge);
}

START_TEST(a_page_holds_every_file_and_option_as_inert_json) {
    install("before" TAG "</script>after");
    put_file("all.idp", "include \"a.idp\"");
    put_file("n.csv", "caf\xE9\n");
    Ran ran = LAUNCH((Launch){0}, "page", "all.idp", "--data", "N=n.csv", "--header", "no", "--encoding", "latin1",
                     "--show", "P", "--title", "<b>", "-o", "a.html");
    ck_assert_msg(!ran.code && !*ran.output && !*ran.errors, "%s", ran.errors);
    const char *page = file_text(in_folder("a.html")), *start = page + strlen("before" TAG), *end = strchr(start, '<');
    ck_assert_str_eq(end, "</script>after");
    yajl_val problem =
        parsed_output((Ran){.output = pool_format(test_pool(), "%.*s\n", (int)(end - start), start), .errors = ""});
    ck_assert_str_eq(YAJL_GET_STRING(json_at(problem, "files.1.text")), knowledge);
    ck_assert_str_eq(YAJL_GET_STRING(json_at(problem, "files.2.text")), "café\n");
    assert_json(problem, "inputs", "['all.idp']");
    assert_json(problem, "tables", "['N=n.csv']");
    assert_json(problem, "options", "{header:'no'}");
    assert_json(problem, "shown", "['P']");
    assert_json(problem, "title", "'<b>'");
}
END_TEST

static void assert_refused(Ran ran, const char *message) {
    ck_assert_int_eq(ran.code, 2);
    assert_contains(ran.errors, message);
    ck_assert_int_ne(stat(in_folder("a.html"), &(struct stat){0}), 0);
}

START_TEST(without_the_pages_it_says_what_to_run) {
    install(NULL);
    assert_refused(LAUNCH((Launch){0}, "page", "a.idp", "-o", "a.html"), "run 'make web'");
}
END_TEST

START_TEST(what_would_make_a_dead_page_is_refused) {
    install(TAG);
    assert_refused(LAUNCH((Launch){0}, "page", "a.idp"), "-o page.html");
    assert_refused(LAUNCH((Launch){0}, "page", "a.idp", "-o", "./a.idp"), "would overwrite");
    ck_assert_str_eq(file_text(in_folder("a.idp")), knowledge);
    assert_refused(LAUNCH((Launch){0}, "page", "a.idp", "-o", "absent/a.html"), "cannot write");
    assert_refused(LAUNCH((Launch){0}, "page", "a.idp", "--term", "Cost", "-o", "a.html"), "Cost");
    assert_refused(JUSTID("vocabulary V { p } theory T:V { q. }", "page", "-o", "a.html"), "'q'");
    assert_refused(JUSTID("p cnf 1 1\n1 0\n", "page", "-o", "a.html"), "ground input has none");
    assert_refused(JUSTID("vocabulary V { p } theory T:V { } procedure f() { return true }\n"
                          "structure S:V { p = procedure f }",
                          "page", "-o", "a.html"),
                   "runs no Lua");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_page_holds_every_file_and_option_as_inert_json);
    tcase_add_test(tests, without_the_pages_it_says_what_to_run);
    tcase_add_test(tests, what_would_make_a_dead_page_is_refused);
}
