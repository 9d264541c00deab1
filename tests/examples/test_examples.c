/* The examples' answers, and the transcripts in the manual. */
#include "tests/cli/program.h"

#include <glob.h>
#include <stdio.h>

/* Runs a shell command in the project's root, with `justid` standing for the program under test. */
static const char *shell_output(const char *command, size_t length) {
    FILE *pipe =
        popen(pool_format(test_pool(), "justid() { \"$JUSTID\" \"$@\"; }; { %.*s\n} 2>&1", (int)length, command), "r");
    ck_assert_ptr_nonnull(pipe);
    Writer output = {.pool = test_pool()};
    for (int byte; (byte = fgetc(pipe)) != EOF;)
        write_char(&output, (char)byte);
    pclose(pipe);
    return writer_text(&output);
}

/* What the command on the example's second line prints, or `justid COMMAND` on it. */
static const struct {
    const char *name, *command, *answer;
} answers[] = {
    {"access", NULL, "Approved<ct> = { 1 }"},
    {"access", "count", "8\n"},           /* all 32 sets of approvals were tried */
    {"bicycle", NULL, "optimum: 685 "},   /* city frame, single gear, belt, dynamo, lights */
    {"bicycle", "count", "66\n"},         /* all 288 combinations were tried */
    {"camper", NULL, "optimum: 31000 "},  /* the compact van, bare */
    {"channels", NULL, "highest := 3."},  /* a ring of five needs three */
    {"blend", NULL, "optimum: 266 "},     /* z3 finds the same */
    {"deliveries", NULL, "optimum: 60 "}, /* all 5040 rounds were tried */
    {"exams", NULL, "given: ExaminerAway(\"statistics\",3)"},
    {"matches", NULL, "0 2 7 9 14 16 21\n"},             /* the piles that leave 0 or 2 over 7 */
    {"network", NULL, "1135\n"},                         /* all 4096 patterns were tried */
    {"parcel", NULL, "given: base_price(Express) = 11"}, /* 11 + 2 is past the budget */
    {"renovation", NULL, "optimum: 62 "},                /* the builder's 38 hours, then cabinets, then the sink */
    {"river", NULL, "2 models, and there are no more"},
    {"roster", NULL, "optimum: 4 "}, /* clingo finds the same */
    {"shifts", NULL, "opener(Mon) -> Cy\nopener(Wed) -> Ada\nopener(Fri) -> Bo\n"},
    {"sudoku", NULL, "0,0->5; 0,1->3; 0,2->1; 0,3->8; 0,4->6; 0,5->4; 0,6->2; 0,7->7; 0,8->9;"},
    {"sudoku", "count", "1\n"},
    {"wishes", NULL, "optimum for Pay: 5438.5 "},                          /* all 32768 rosters were tried */
    {"paper/irrelevant-rule", "expand --structure Chosen", "covers 16\n"}, /* f, g, h and i are free */
    {"paper/justification", NULL, "j(@c3) <- ~b | e | ~j(f)."},
    {"paper/loop", NULL, "a  (chosen)"},
};

START_TEST(an_example_has_its_answer) {
    const char *path = pool_format(test_pool(), "examples/%s.idp", answers[_i].name);
    const char *command = answers[_i].command ? pool_format(test_pool(), "justid %s %s", answers[_i].command, path)
                                              : strchr(file_text(path), '\n') + strlen("\n// ");
    const char *output = shell_output(command, strcspn(command, "\n"));
    if (answers[_i].command && !strcmp(answers[_i].command, "count"))
        ck_assert_str_eq(output, answers[_i].answer);
    assert_contains(output, answers[_i].answer);
    ck_assert_msg(!strstr(output, "warning"), "%s", output);
}
END_TEST

START_TEST(no_example_lacks_an_answer) {
    glob_t found;
    ck_assert_int_eq(glob("examples/*.idp", 0, NULL, &found), 0);
    for (size_t file = 0; file < found.gl_pathc; file++) {
        bool listed = false;
        for (size_t index = 0; index < COUNT_OF(answers); index++)
            listed |= !strcmp(found.gl_pathv[file], pool_format(test_pool(), "examples/%s.idp", answers[index].name));
        ck_assert_msg(listed, "%s has no checked answer", found.gl_pathv[file]);
    }
    globfree(&found);
}
END_TEST

static const char *const pages[] = {"README.md", "docs/tutorial.md", "docs/optimisation.md", "docs/data.md"};

/* Each `$ ` line is a command, and what follows up to the next one or the fence is its whole output. */
START_TEST(a_page_shows_true_transcripts) {
    int commands = 0;
    for (const char *at = file_text(pages[_i]); (at = strstr(at, "\n$ ")); commands++) {
        const char *command = at + strlen("\n$ "), *end = strchr(command, '\n');
        const char *next = strstr(end, "\n$ "), *fence = strstr(end, "\n```");
        at = next && next < fence ? next : fence;
        ck_assert_ptr_nonnull(at);
        ck_assert_str_eq(shell_output(command, (size_t)(end - command)),
                         pool_substring(test_pool(), end + 1, (size_t)(at - end)));
    }
    ck_assert_int_gt(commands, 0);
}
END_TEST

/* Only `explain` may find that there is no model. */
static void assert_runs(const char *example) {
    const char *command = pool_format(test_pool(), "cd examples; %s 2>&1 >/dev/null; echo exit $?", example);
    const char *output = shell_output(command, strlen(command));
    bool may_fail = strstr(example, "justid explain") && !strcmp(output, "exit 1\n");
    ck_assert_msg((may_fail || strstr(output, "exit 0")) && !strstr(output, "warning"), "%s\n%s", example, output);
}

/* Two spaces or more part an example from its explanation. */
/* But for `page`, which needs `make web` and writes a file. */
START_TEST(every_example_of_the_help_runs) {
    int examples = 0;
    for (const char *at = shell_output("justid --help", strlen("justid --help")); (at = strstr(at + 1, "\n  justid "));
         examples++)
        if (strncmp(at + 3, "justid page ", strlen("justid page ")) != 0)
            assert_runs(pool_substring(test_pool(), at + 3, (size_t)(strstr(at + 3, "  ") - at - 3)));
    ck_assert_int_gt(examples, 10);
}
END_TEST

START_TEST(every_example_of_the_man_page_runs) {
    const char *plain = "sed -n '/^.SH EXAMPLES/,$p' docs/justid.1 | sed -e 's/\\\\-/-/g' -e \"s/\\\\\\\\(aq/'/g\"";
    int examples = 0;
    for (const char *at = shell_output(plain, strlen(plain)); (at = strstr(at + 1, "\njustid ")); examples++)
        assert_runs(pool_substring(test_pool(), at + 1, strcspn(at + 1, "\n")));
    ck_assert_int_gt(examples, 3);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, an_example_has_its_answer, 0, COUNT_OF(answers));
    tcase_add_test(tests, every_example_of_the_help_runs);
    tcase_add_test(tests, every_example_of_the_man_page_runs);
    tcase_add_test(tests, no_example_lacks_an_answer);
    tcase_add_loop_test(tests, a_page_shows_true_transcripts, 0, COUNT_OF(pages));
}
