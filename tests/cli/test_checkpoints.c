/* Checkpoints of other releases and other groundings. They are in the machine's byte order, and the stored ones are
 * little-endian. */
#include "tests/cli/program.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct Stored {
    const char *checkpoint, *input;
    const char *arguments[6];
    const char *key, *answer;
} Stored;

/* Ten queens stand in 724 ways, and the shortest Golomb ruler of eight marks has length 34. */
static const Stored stored[] = {
    {"count-1", "queens", {"count"}, "count", "'724'"},
    {"count-finished-1", "queens", {"count"}, "count", "'724'"},
    {"endless-finished-1", "endless", {"count"}, "count", "'infinite'"},
    {"expand-finished-1", "queens", {"expand"}, "model_count", "1"},
    {"expand-finished-1", "queens", {"expand", "-n", "0"}, "model_count", "724"},
    {"listing-1", "queens", {"expand", "-n", "0"}, "model_count", "724"},
    {"ruler-minimize-1", "ruler", {"minimize"}, "optimum", "34"},
    {"ruler-minimize-finished-1", "ruler", {"minimize"}, "optimum", "34"},
    {"ruler-maximize-finished-1", "ruler", {"maximize"}, "optimum", "40"},
    {"ruler-short-1", "ruler", {"expand", "--theory", "T", "--theory", "Short"}, "status", "'unsat'"},
    {"ruler-short-finished-1", "ruler", {"expand", "--theory", "T", "--theory", "Short"}, "status", "'unsat'"},
    {"count-finished-2", "queens", {"count"}, "count", "'724'"},
    {"listing-2", "queens", {"expand", "-n", "0"}, "model_count", "724"},
    {"ruler-minimize-finished-2", "ruler", {"minimize"}, "optimum", "34"},
};

static const char *stored_path(const char *name, const char *extension) {
    return pool_format(test_pool(), "tests/cli/stored/%s.%s", name, extension);
}

static yajl_val resume(const char *input, const char *const *arguments) {
    const char *all[16] = {"--checkpoint", "run", "--format", "json", "--stats", "-"};
    for (size_t at = 0; arguments[at]; at++)
        all[6 + at] = arguments[at];
    return parsed_output(launch_program((Launch){.input = input}, all));
}

#define RESUME(input, ...) resume(input, (const char *[]){__VA_ARGS__, NULL})

static struct stat facts_of(const char *name) {
    struct stat facts = {0};
    lstat(in_folder(name), &facts);
    return facts;
}

/* Whatever is done again is said, and the old file is kept. */
START_TEST(a_stored_checkpoint_resumes) {
    const Stored *one = &stored[_i];
    copy_file(stored_path(one->checkpoint, "ckpt"), "run");
    off_t size = facts_of("run").st_size;
    yajl_val answer = resume(file_text(stored_path(one->input, "idp")), one->arguments);
    assert_json(answer, one->key, one->answer);
    ck_assert_int_eq(facts_of("run.old").st_size, json_at(answer, "warnings") ? size : 0);
}
END_TEST

START_TEST(version_1_for_other_input_is_not_believed) {
    copy_file(stored_path("count-finished-1", "ckpt"), "run");
    yajl_val answer = RESUME("vocabulary V { p\n q } theory T : V { p | q. }", "count");
    assert_json(answer, "count", "'3'");
    assert_contains(json_text(answer, "warnings.0.message"), "is done again");
    ck_assert_int_gt(facts_of("run.old").st_size, 0);
}
END_TEST

/* --why gives each rule instance an atom, and so another grounding. */
static const char *const crew = "vocabulary V { type N = {1..5} isa int type Day constructed from {Mon, Tue}\n"
                                "  Pick(N) Near(N) partial Off(Day):N }\n"
                                "theory T : V { { !x: Near(x) <- Pick(x). !x: Near(x) <- Pick(x + 1) & Pick(x - 1). }\n"
                                "  !x: Near(x) | Off(Mon) = x | Off(Tue) = x. }\n"
                                "theory None : V { !x: Pick(x) => Near(x + 1) & ~Pick(x + 1) & Off(Mon) = Off(Tue). }\n"
                                "term t : V { 7 + sum{x: Pick(x): x * x} }";

static void assert_carried(yajl_val answer) {
    assert_json(answer, "warnings", "absent");
    assert_json(answer, "stats.decisions", "0");
}

static void assert_other_grounding(yajl_val before, yajl_val after) {
    ck_assert_str_ne(json_text(before, "stats.atoms"), json_text(after, "stats.atoms"));
}

START_TEST(a_listing_is_carried_to_another_grounding) {
    yajl_val before = RESUME(crew, "expand", "-n", "0"), after = RESUME(crew, "expand", "-n", "0", "--why");
    assert_other_grounding(before, after);
    assert_json(after, "warnings", "absent");
    assert_json(after, "model_count", json_text(before, "model_count"));
    for (long long at = 0; at < YAJL_GET_INTEGER(json_at(before, "model_count")); at++) {
        const char *path = pool_format(test_pool(), "models.%lld.symbols", at);
        assert_json(after, path, json_text(before, path));
    }
}
END_TEST

static long long covered_by(yajl_val answer) {
    long long covered = 0;
    for (long long at = 0; at < YAJL_GET_INTEGER(json_at(answer, "model_count")); at++)
        covered += strtoll(json_at(answer, pool_format(test_pool(), "models.%lld.covers", at))->u.string, NULL, 10);
    return covered;
}

START_TEST(a_begun_listing_goes_on_in_another_grounding) {
    RESUME(crew, "expand", "-n", "3", "--split-after", "0.000001");
    yajl_val after = RESUME(crew, "expand", "-n", "0", "--why");
    assert_json(after, "warnings", "absent");
    ck_assert_int_eq(covered_by(after), strtoll(JUSTID(crew, "count").output, NULL, 10));
}
END_TEST

START_TEST(an_optimum_is_carried_to_another_grounding) {
    const char *command = _i ? "maximize" : "minimize";
    yajl_val before = RESUME(crew, command), after = RESUME(crew, command, "--why");
    assert_other_grounding(before, after);
    assert_json(after, "warnings", "absent");
    assert_json(after, "stats.conflicts", "0");
    assert_json(after, "optimum", _i ? "62" : "17");
    assert_json(after, "models.0.symbols.Pick", json_text(before, "models.0.symbols.Pick"));
}
END_TEST

START_TEST(a_refutation_is_carried_to_another_grounding) {
    RESUME(crew, "expand", "--theory", "T", "--theory", "None");
    yajl_val after = RESUME(crew, "expand", "--theory", "T", "--theory", "None", "--why");
    assert_json(after, "status", "'unsat'");
    assert_carried(after);
}
END_TEST

START_TEST(a_finished_count_is_carried_to_another_grounding) {
    yajl_val before = RESUME(crew, "count"), after = RESUME(crew, "count", "--why", "--nowarnings");
    assert_other_grounding(before, after);
    assert_json(after, "count", json_text(before, "count"));
    assert_carried(after);
    ck_assert_int_eq(facts_of("run.old").st_size, 0);
}
END_TEST

START_TEST(another_question_is_refused) {
    RESUME(crew, "minimize");
    assert_contains(json_text(RESUME(crew, "maximize"), "errors.0.message"), "other input");
    const char *changed = pool_format(test_pool(), "%s structure S : V { Pick<cf> = {1} }", crew);
    assert_contains(json_text(RESUME(changed, "minimize"), "errors.0.message"), "other input");
}
END_TEST

START_TEST(a_link_and_permissions_stay) {
    ck_assert_int_eq(symlink("elsewhere", in_folder("run")), 0);
    mode_t mask = umask(022);
    RESUME(crew, "expand");
    umask(mask);
    ck_assert_int_eq(facts_of("elsewhere").st_mode & 0777, 0644);
    ck_assert_int_eq(chmod(in_folder("elsewhere"), 0640), 0);
    off_t size = facts_of("elsewhere").st_size;
    RESUME(crew, "expand", "-n", "0");
    ck_assert(S_ISLNK(facts_of("run").st_mode));
    ck_assert_int_gt(facts_of("elsewhere").st_size, size);
    ck_assert_int_eq(facts_of("elsewhere").st_mode & 0777, 0640);
}
END_TEST

void add_tests(TCase *tests) {
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        tcase_add_loop_test(tests, a_stored_checkpoint_resumes, 0, COUNT_OF(stored));
        tcase_add_test(tests, version_1_for_other_input_is_not_believed);
    }
    tcase_add_test(tests, a_listing_is_carried_to_another_grounding);
    tcase_add_test(tests, a_begun_listing_goes_on_in_another_grounding);
    tcase_add_loop_test(tests, an_optimum_is_carried_to_another_grounding, 0, 2);
    tcase_add_test(tests, a_refutation_is_carried_to_another_grounding);
    tcase_add_test(tests, a_finished_count_is_carried_to_another_grounding);
    tcase_add_test(tests, another_question_is_refused);
    tcase_add_test(tests, a_link_and_permissions_stay);
}
