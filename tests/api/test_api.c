#include "api/justid.h"
#include "tests/support/harness.h"

#include <pthread.h>
#include <time.h>

#define OK(call) ck_assert_int_eq(call, JUSTID_OK)

static const char path_colouring[] = "vocabulary V { type Node type Colour constructed from {Red, Green, Blue}\n"
                                     "  Edge(Node,Node) Of(Node):Colour }\n"
                                     "theory T : V { !x y: Edge(x,y) => Of(x) ~= Of(y). }\n"
                                     "structure S : V { Node = {1..3} Edge = {1,2; 2,3} }\n"
                                     "term Reds : V { #{x: Of(x) = Red} }\n"
                                     "query Starts : V { {x: ?y: Edge(x,y)} }\n";

static const char pigeons[] = "vocabulary V { type P type H In(P,H) }\n"
                              "theory T : V { !p: ?h: In(p,h). !p q h: p < q => ~(In(p,h) & In(q,h)). }\n"
                              "structure S : V { P = {1..41} H = {1..40} }\n";

static justid_base *load(const char *text) {
    justid_base *base;
    OK(justid_new(&base));
    OK(justid_load_text(base, "input.idp", text));
    return base;
}

static void expect_count(justid_base *base, const char *expected) {
    const char *count;
    OK(justid_count(base, &count));
    ck_assert_str_eq(count, expected);
}

static void expect_truth(justid_model *model, const char *fact, justid_truth expected) {
    justid_truth truth;
    OK(justid_model_truth(model, fact, &truth));
    ck_assert_int_eq(truth, expected);
}

START_TEST(a_fraction_reads_back_in_either_dialect) {
    static const char *const texts[] = {
        "vocabulary V { Share:float } theory T : V { 3 * Share = -1. }",
        "vocabulary V { share: () -> Real }\ntheory T : V { 3 * share() = -1. }\n",
    };
    justid_base *base = load(texts[_i]);
    justid_search *search;
    justid_model *model;
    justid_rows *rows;
    justid_session *session;
    justid_truth truth;
    OK(justid_expand(base, &search));
    OK(justid_next(search, &model));
    OK(justid_model_rows(model, _i ? "share" : "Share", JUSTID_TRUE, &rows));
    const char *formula =
        pool_format(test_pool(), "%s = %s", _i ? "share()" : "Share", justid_row_values(rows)->source);
    OK(justid_session_new(base, &session));
    OK(justid_session_truth(session, formula, &truth));
    ck_assert_int_eq(truth, JUSTID_TRUE);
    justid_free(base);
}
END_TEST

START_TEST(facts_and_options_change_the_count) {
    justid_base *base = load(path_colouring);
    expect_count(base, "12");
    OK(justid_add_fact(base, "Edge(1,3)"));
    expect_count(base, "6");
    OK(justid_add_fact(base, "Of(1) = Red"));
    expect_count(base, "2");
    OK(justid_load_text(base, "more.idp", "vocabulary Out { extern V::Edge/2 }"));
    OK(justid_set(base, "output", "Out"));
    expect_count(base, "1");
    OK(justid_set(base, "output", NULL));
    expect_count(base, "2");
    justid_free(base);
}
END_TEST

START_TEST(models_come_one_at_a_time_and_outlive_their_search) {
    justid_base *base = load(path_colouring);
    justid_search *search;
    justid_model *model, *last = NULL;
    OK(justid_set(base, "total", "on"));
    OK(justid_expand(base, &search));
    int found = 0;
    for (; justid_next(search, &model) == JUSTID_OK; found++) {
        ck_assert_str_eq(justid_model_covers(model), "1");
        justid_model_free(last);
        last = model;
    }
    ck_assert_int_eq(found, 12);
    justid_search_free(search);
    const char *text;
    OK(justid_model_text(last, &text));
    OK(justid_load_text(base, "model.idp", text));
    OK(justid_set(base, "structure", "Model"));
    expect_count(base, "1");
    justid_free(base);
}
END_TEST

START_TEST(the_optimum_has_its_value_and_rows) {
    justid_base *base = load(path_colouring);
    justid_search *search;
    justid_model *model;
    justid_rows *rows;
    OK(justid_maximize(base, "Reds", &search));
    OK(justid_next(search, &model));
    ck_assert_str_eq(justid_model_optimum(model), "2");
    OK(justid_model_rows(model, "Of", JUSTID_TRUE, &rows));
    ck_assert_uint_eq(justid_column_count(rows), 2);
    ck_assert_str_eq(justid_row_text(rows, 0, 1), "Red");
    ck_assert_ptr_null(justid_row_text(rows, 3, 0));
    OK(justid_minimize(base, NULL, &search));
    OK(justid_next(search, &model));
    ck_assert_str_eq(justid_model_optimum(model), "0");
    justid_free(base);
}
END_TEST

START_TEST(queries_and_explanations_give_rows) {
    justid_base *base = load(path_colouring);
    justid_rows *rows;
    int64_t number;
    OK(justid_query(base, NULL, &rows));
    ck_assert_uint_eq(justid_row_count(rows), 2);
    OK(justid_row_integer(rows, 1, 0, &number));
    ck_assert_int_eq(number, 2);
    OK(justid_explain(base, NULL, &rows));
    ck_assert_uint_eq(justid_row_count(rows), 0);
    OK(justid_add_fact(base, "Edge(2,2)"));
    OK(justid_explain(base, NULL, &rows));
    ck_assert_str_eq(justid_row_text(rows, 0, 0), "input.idp");
    ck_assert_str_eq(justid_row_text(rows, 0, 1), "3");
    ck_assert_int_eq(justid_row_integer(rows, 0, 2, &number), JUSTID_BAD_INPUT);
    justid_free(base);
}
END_TEST

START_TEST(a_session_assumes_propagates_and_retracts) {
    justid_base *base = load(path_colouring);
    justid_session *session;
    justid_model *known;
    OK(justid_session_new(base, &session));
    OK(justid_assume(session, "Of(1) = Red"));
    OK(justid_assume(session, "Of(3) = Green"));
    OK(justid_propagate(session, &known));
    expect_truth(known, "Of(2) = Blue", JUSTID_TRUE);
    OK(justid_assume(session, "Of(2) ~= Blue"));
    ck_assert_int_eq(justid_propagate(session, &known), JUSTID_NO_MODEL);
    ck_assert_int_eq(justid_retract(session, "Of(2) = Blue"), JUSTID_BAD_INPUT);
    OK(justid_retract(session, "Of(2) ~= Blue"));
    OK(justid_retract(session, "Of(3) = Green"));
    OK(justid_propagate(session, &known));
    expect_truth(known, "Of(2) = Blue", JUSTID_UNKNOWN);
    expect_truth(known, "Of(2) ~= Red", JUSTID_TRUE);
    justid_free(base);
}
END_TEST

START_TEST(sheets_are_read_and_slips_named) {
    justid_base *base;
    OK(justid_new(&base));
    OK(justid_load_file(base, "examples/ward/ward.idp"));
    OK(justid_load_table(base, "examples/ward/leave.csv"));
    OK(justid_load_table(base, "examples/ward/staff.csv"));
    OK(justid_load_text(base, "more", "theory U : V { ~Senior(\"Zoe\"). }"));
    OK(justid_set(base, "theory", "T,U"));
    justid_search *search;
    justid_model *model;
    OK(justid_minimize(base, NULL, &search));
    ck_assert_ptr_nonnull(strstr(justid_message(base), "did you mean 'Zoë'?"));
    OK(justid_next(search, &model));
    ck_assert_str_eq(justid_model_optimum(model), "1960");
    expect_truth(model, "Works(\"Bas\", #2026-12-31) = Early", JUSTID_TRUE);
    justid_free(base);
}
END_TEST

START_TEST(bad_input_gives_a_status_and_a_message) {
    justid_base *base = load(path_colouring);
    justid_search *search;
    ck_assert_int_eq(justid_add_fact(base, "Edge(1,9)"), JUSTID_BAD_INPUT);
    ck_assert_int_eq(justid_add_fact(base, NULL), JUSTID_BAD_INPUT);
    ck_assert_int_eq(justid_minimize(base, "Blues", &search), JUSTID_BAD_INPUT);
    ck_assert_ptr_null(search);
    ck_assert_int_eq(justid_set(base, "seed", "-1"), JUSTID_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(justid_message(base), "whole number"));
    expect_count(base, "12");
    ck_assert_str_eq(justid_message(base), "");
    ck_assert_int_eq(justid_load_text(base, "bad.idp", "theory U : V { Edge(1). }"), JUSTID_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(justid_message(base), "bad.idp:1:16: error:"));
    ck_assert_int_eq(justid_expand(base, &search), JUSTID_BAD_INPUT);
    justid_free(base);
}
END_TEST

static void *interrupt_soon(void *base) {
    nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    justid_interrupt(base);
    return NULL;
}

START_TEST(limits_and_interrupts_stop_a_call_and_spare_the_base) {
    justid_base *base = load(pigeons);
    const char *count;
    OK(justid_set(base, "memory-limit", "1"));
    ck_assert_int_eq(justid_count(base, &count), JUSTID_MEMORY_LIMIT);
    OK(justid_set(base, "memory-limit", NULL));
    OK(justid_set(base, "time-limit", "0.05"));
    ck_assert_int_eq(justid_count(base, &count), JUSTID_TIME_LIMIT);
    OK(justid_set(base, "time-limit", NULL));
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, interrupt_soon, base), 0);
    ck_assert_int_eq(justid_count(base, &count), JUSTID_INTERRUPTED);
    pthread_join(thread, NULL);
    OK(justid_load_text(base, "few.idp", "structure Few : V { P = {1..3} H = {1..3} }"));
    OK(justid_set(base, "structure", "Few"));
    expect_count(base, "6");
    justid_free(base);
}
END_TEST

static void *count_often(void *right) {
    for (int round = 0; round < 50; round++) {
        justid_base *base;
        const char *count;
        *(int *)right += !justid_new(&base) && !justid_load_text(base, "a.idp", path_colouring) &&
                         !justid_count(base, &count) && !strcmp(count, "12");
        justid_free(base);
    }
    return NULL;
}

START_TEST(two_bases_work_in_two_threads) {
    int right[2] = {0};
    pthread_t thread;
    ck_assert_int_eq(pthread_create(&thread, NULL, count_often, &right[0]), 0);
    count_often(&right[1]);
    pthread_join(thread, NULL);
    ck_assert_int_eq(right[0] + right[1], 100);
}
END_TEST

START_TEST(settings_give_constants_and_types_and_are_checked) {
    justid_base *base = load("vocabulary V { type N isa int Most:int P(N) } theory T:V { #{x: P(x)} =< Most. }");
    OK(justid_give(base, "N=1..4"));
    OK(justid_give(base, "Most=1"));
    OK(justid_check(base));
    expect_count(base, "5");
    OK(justid_give(base, "Least=0"));
    ck_assert_int_eq(justid_check(base), JUSTID_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(justid_message(base), "Least"));
    justid_free(base);
}
END_TEST

/* Of the 12 colourings, 4 start with red. 600 draws give 200 such, with a standard deviation of 12. */
START_TEST(draws_are_uniform_and_as_many_as_asked) {
    justid_base *base = load(path_colouring);
    justid_search *search;
    justid_model *model;
    ck_assert_int_eq(justid_sample(base, 0, &search), JUSTID_BAD_INPUT);
    OK(justid_sample(base, 600, &search));
    int draws = 0, reds = 0;
    for (justid_truth truth; justid_next(search, &model) == JUSTID_OK; draws++) {
        OK(justid_model_truth(model, "Of(1) = Red", &truth));
        reds += truth == JUSTID_TRUE;
        if (truth == JUSTID_TRUE)
            expect_truth(model, "Of(2) = Red", JUSTID_FALSE);
        justid_model_free(model);
    }
    ck_assert_int_eq(draws, 600);
    ck_assert(reds > 150 && reds < 250);
    OK(justid_add_fact(base, "Edge(1,1)"));
    OK(justid_sample(base, 1, &search));
    ck_assert_int_eq(justid_next(search, &model), JUSTID_NO_MODEL);
    justid_free(base);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, settings_give_constants_and_types_and_are_checked);
    tcase_add_test(tests, draws_are_uniform_and_as_many_as_asked);
    tcase_add_test(tests, facts_and_options_change_the_count);
    tcase_add_test(tests, models_come_one_at_a_time_and_outlive_their_search);
    tcase_add_test(tests, the_optimum_has_its_value_and_rows);
    tcase_add_test(tests, queries_and_explanations_give_rows);
    tcase_add_test(tests, a_session_assumes_propagates_and_retracts);
    tcase_add_loop_test(tests, a_fraction_reads_back_in_either_dialect, 0, 2);
    tcase_add_test(tests, sheets_are_read_and_slips_named);
    tcase_add_test(tests, bad_input_gives_a_status_and_a_message);
    tcase_add_test(tests, limits_and_interrupts_stop_a_call_and_spare_the_base);
    tcase_add_test(tests, two_bases_work_in_two_threads);
}
