/* Unknown integers use all of 64 bits, and no answer rests in silence on there being no more. */
#include "inference/blocks.h"
#include "inference/load.h"
#include "inference/models.h"
#include "tests/grounder/specimen.h"
#include "tests/support/harness.h"

typedef struct Example {
    const char *vocabulary, *theory;
    const char *answer; /* or a part of the error */
    const char *output; /* a vocabulary to count over; for an optimum, the term */
} Example;

#define FIBONACCI(n)                                                                                                   \
    "type N = {1.." n "} isa int F(N):int", "F(1) = 1. F(2) = 1. !x[N]: x > 2 => F(x) = F(x-1) + F(x-2)."

static const Example counts[] = {
    {FIBONACCI("92"), "1", NULL},
    {FIBONACCI("93"), "'F(93)' beyond 64 bits", NULL},
    {FIBONACCI("200"), "beyond 64 bits", NULL},
    {"A:int", "9223372036854775800 =< A =< 9223372036854775805.", "6", NULL},
    {"A:int", "-9223372036854775805 =< A =< -9223372036854775800.", "6", NULL},
    {"partial A:int", "~(A < 9223372036854775800). ~(A > 9223372036854775805).", "7", NULL},
    {"A:int", "-9000000000000000000 < A < 9000000000000000000.", "17999999999999999999", NULL},
    {"A:int", "A > 9223372036854775800.", "infinite", NULL},
    {"A:int B:nat", "A = 1125899906842624 * B.", "infinite", NULL},
    {"A:int B:nat", "A = 1000000000000 * B. B < 9000000.", "9000000", NULL},
    {"A:int B:nat", "A = 1000000000000 * B. B < 10000000.", "'A' beyond 64 bits", NULL},
    {"A:int", "9223372036854775806 =< A =< 9223372036854775807.", "2", NULL},
    {"A:int B:int", "9223372036854775804 < B < 9223372036854775807. A = B + 1.", "2", NULL},
    {"partial A:int", "A < -9223372036854775806.", "'A' beyond 64 bits", NULL},
    {"type T = {0..4000000000} isa int type C constructed from {K(T,T)} A:C", "A ~= K(1,1) | A = K(2,2).",
     "too many elements", NULL},
    {"A:int B:int", "A < B. B < A.", "0", NULL},
    {"A:int B:int p", "A > 9000000000000000000. p => B = 2 * A. ~p => B < B.", "beyond 64 bits", NULL},
    {"A:int", "A % 1000 = 7. A > 9223372036854775500.", "beyond 64 bits", NULL},
    {"type T = {0..9223372036854775807} isa int A:T", "A > 9223372036854775800.", "7", NULL},
    {"type T = {0..9223372036854775807} isa int A:T B:T", "A = 2 * B. B > 4611686018427387900.", "3", NULL},
    {"p; q",
     "sum(sum{x[int]: x = 1 & p: 5000000000000000000}, sum{x[int]: x = 1 & q: 4000000000000000000}) > "
     "4000000000000000000.",
     "2", NULL},
    {"p; q; A:int B:int", "p => A > B + 5. q => B > A.", "3", "p q"},
    {"p; q; A:int B:int C:int", "p => A > 3 * B + C. q => 7 * C > A.", "4", "p q"},
    {"p; A:int B:int", "p => A > 9000000000000000000 & B = 2 * A.", "beyond 64 bits", "p"},
};

static const Example maxima[] = {
    {"A:int B:int", "0 =< A =< 3000000000. B = 1000000000 * A.", "3000000000000000000", "B"},
    {"A:int B:int", "0 =< A =< 9000000000. B = 1000000000 * A.", "9000000000000000000", "B"},
    {"A:int B:int", "0 =< A =< 9900000000. B = 1000000000 * A.", "64 bits", "A"},
    {"A:int", "A =< 9223372036854775807.", "9223372036854775807", "A"},
    {"Bytes:nat Tb:nat", "Bytes >= 1000000000000 * Tb.", "'t' has no greatest value", "Tb"},
    {"partial A:int B:int", "A < B.", "'t' has no greatest value", "-A"},
    {"partial A:int B:int", "A > B. B > -5000000000000000000.", "4999999999999999998", "-A"},
};

typedef struct Question {
    Example example;
    bool maximises;
    unsigned threads;
    Writer answer;
} Question;

static void ask(void *data) {
    Question *question = data;
    Example example = question->example;
    Pool *pool = pool_new(test_pool());
    Problem problem = specimen_problem(pool, (Specimen){example.vocabulary, example.theory, NULL});
    problem.settings.threads = question->threads;
    if (question->maximises) {
        const char *text = pool_format(pool, "term t : V { %s }", example.output);
        load_text(problem.base, "term", text, strlen(text));
        Goal goal = {.term = choose_block(problem.base, BLOCK_TERM, NULL)->term, .maximise = true};
        Models *models = models_new(pool, &problem, &goal);
        ck_assert(models_next(models));
        write_value(&question->answer, models_value(models));
        return;
    }
    if (example.output) {
        const char *text = pool_format(pool, "vocabulary Out { extern V::p/0 %s }",
                                       strchr(example.output, 'q') ? "extern V::q/0" : "");
        load_text(problem.base, "output", text, strlen(text));
        problem.output = choose_block(problem.base, BLOCK_VOCABULARY, "Out")->vocabulary;
    }
    write_string(&question->answer, problem_count_text(pool, &problem));
}

static void expect_answer(Example example, bool maximises) {
    Context *context = pool_context(test_pool());
    for (unsigned threads = 1; threads <= 2; threads++) {
        Question question = {example, maximises, threads, {.pool = test_pool()}};
        bool is_error = context_protect(context, ask, &question) != STATUS_OK;
        VEC_EACH (diagnostic, &context->diagnostics.list)
            if (diagnostic->severity == SEVERITY_ERROR)
                write_diagnostic(&question.answer, diagnostic, false);
        const char *answer = writer_text(&question.answer);
        ck_assert_msg(is_error ? strchr(example.answer, ' ') && strstr(answer, example.answer)
                               : !strcmp(answer, example.answer),
                      "%s on %u threads gives %s", example.theory, threads, answer);
        diagnostics_clear(context);
    }
}

START_TEST(a_count_is_exact_or_refused) {
    expect_answer(counts[_i], false);
}
END_TEST

START_TEST(an_optimum_is_exact_or_refused) {
    expect_answer(maxima[_i], true);
}
END_TEST

static const Specimen endless_lists[] = {
    {"A:int", "A > 9223372036854775805.", NULL},
    {"A:int", "A < -9223372036854775804.", NULL},
    {"partial A:int", "A > 9223372036854775805.", NULL},
    {"partial A:int", "A < -9223372036854775804.", NULL},
    {"partial A:int B:int", "A < B. B = -9223372036854775805.", NULL},
};

typedef struct Listing {
    Specimen specimen;
    int listed;
} Listing;

static void list_models(void *data) {
    Listing *listing = data;
    Problem problem = specimen_problem(test_pool(), listing->specimen);
    for (Models *models = models_new(test_pool(), &problem, NULL); models_next(models);)
        listing->listed++;
}

START_TEST(a_listing_does_not_end_at_the_edge) {
    Listing listing = {endless_lists[_i], 0};
    ck_assert(context_protect(pool_context(test_pool()), list_models, &listing) == STATUS_BAD_INPUT && listing.listed);
}
END_TEST

START_TEST(a_listing_goes_on_from_undefined) {
    Listing listing = {{"p; partial A:int", "p => A = 3. ~p => ~(?x[int]: A = x).", NULL}, 0};
    list_models(&listing);
    ck_assert_int_eq(listing.listed, 2);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_listing_goes_on_from_undefined);
    tcase_add_loop_test(tests, a_listing_does_not_end_at_the_edge, 0, COUNT_OF(endless_lists));
    tcase_add_loop_test(tests, a_count_is_exact_or_refused, 0, COUNT_OF(counts));
    tcase_add_loop_test(tests, an_optimum_is_exact_or_refused, 0, COUNT_OF(maxima));
}
