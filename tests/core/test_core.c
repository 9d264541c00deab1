#include "tests/support/harness.h"

static void note_freed(void *flag) {
    *(bool *)flag = true;
}

START_TEST(a_pool_frees_and_refunds_all_below_it) {
    Limits *limits = pool_context(test_pool())->limits;
    size_t before = limits->memory_used;
    bool freed = false;
    Pool *top = pool_new(test_pool()), *bottom = top;
    for (int depth = 0; depth < 100000; depth++)
        bottom = pool_new(bottom);
    pool_on_free(bottom, note_freed, &freed);
    IndexVec squares = {0};
    for (uint32_t n = 0; n < 1000; n++)
        vec_push(bottom, &squares, n * n);
    ck_assert_uint_eq(vec_last(&squares), 998001);
    ck_assert_uint_gt(limits->memory_used, before + 4000);
    pool_free(top);
    ck_assert(freed);
    ck_assert_uint_eq(limits->memory_used, before);
}
END_TEST

static void allocate_a_megabyte(void *pool) {
    pool_alloc(pool, 1 << 20, 1);
}

static void poll_for_ever(void *context) {
    for (;;)
        context_poll(context);
}

START_TEST(limits_stop_the_work) {
    Context *context = pool_context(test_pool());
    context->limits->memory_limit = 1 << 19;
    ck_assert_int_eq(context_protect(context, allocate_a_megabyte, test_pool()), STATUS_MEMORY_LIMIT);
    context->limits->memory_limit = 1 << 21;
    ck_assert_int_eq(context_protect(context, allocate_a_megabyte, test_pool()), STATUS_OK);
    context->limits->deadline = clock_seconds();
    ck_assert_int_eq(context_protect(context, poll_for_ever, context), STATUS_TIME_LIMIT);
    context->limits->interrupted = true;
    ck_assert_int_eq(context_protect(context, poll_for_ever, context), STATUS_INTERRUPTED);
}
END_TEST

START_TEST(a_diagnostic_points_at_a_character_not_a_byte) {
    const char *text = "first\n\tcaf\xC3\xA9 x\n";
    Source *source = source_new(test_pool(), "a.idp", text, (uint32_t)strlen(text));
    Context *context = pool_context(test_pool());
    report(context, SEVERITY_ERROR, (Span){source, 13, 1}, "no '%s' here", "x");
    Writer out = {.pool = test_pool()};
    write_diagnostic(&out, &context->diagnostics.list.items[0], false);
    ck_assert_str_eq(writer_text(&out), "a.idp:2:7: error: no 'x' here\n    2 |  caf\xC3\xA9 x\n      |       ^\n");
}
END_TEST

START_TEST(the_extreme_integers_print) {
    Writer out = {.pool = test_pool()};
    write_integer(&out, INT64_MIN);
    write_integer(&out, 0);
    ck_assert_str_eq(writer_text(&out), "-92233720368547758080");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_pool_frees_and_refunds_all_below_it);
    tcase_add_test(tests, limits_stop_the_work);
    tcase_add_test(tests, a_diagnostic_points_at_a_character_not_a_byte);
    tcase_add_test(tests, the_extreme_integers_print);
}
