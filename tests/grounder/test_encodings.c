/* The size of what the grounder emits, and its refusals. */
#include "tests/grounder/specimen.h"
#include "tests/support/harness.h"

typedef struct Size {
    Specimen specimen;
    size_t opens, rules, clauses; /* at most */
} Size;

#define TEN "type N = {1..10} isa int\n"
#define WIDE "type W = {1..1000000000} isa int\n"

static const Size sizes[] = {
    {{TEN "P(N)\n Q(N)\n R(N)", "!x[N]: P(x) => Q(x) & R(x).", NULL}, 30, 0, 20},
    {{TEN "P(N,N)", "!x[N]: ?1 y[N]: P(x,y).", NULL}, 100, 10, 20},
    {{TEN "F(N):N", "!x[N] y[N]: x < y => F(x) ~= F(y).", NULL}, 100, 10, 20},
    {{TEN "F(N):N", "!x[N]: F(x) ~= F(x + 1).", NULL}, 100, 0, 90},
    {{TEN "P(N)\n Q(N)", "!x[N]: P(x) => !y[N]: Q(y).", NULL}, 20, 1, 10},
    {{TEN "E(N,N)\n C(N,N)", "!x[N] y[N]: C(x,y) => E(x,y). ?x[N] y[N]: C(x,y).", "E = {1,2; 2,3}"}, 2, 0, 1},
    {{TEN "R(N,N,N)\n A:N\n B:N\n C:N", "R(A,B,C).", "R = {1,2,3; 1,2,4; 5,6,7}"}, 30, 0, 100},
    {{WIDE "A:W\n B:W", "A + 5 =< B.", NULL}, 0, 1, 1},
    {{WIDE "P(W)\n Q(W)", "{ !x[W]: P(x) <- Q(x). } P(77).", NULL}, 1, 1, 1},
};

START_TEST(encodings_are_no_larger_than_they_must_be) {
    const Defnf *defnf = grounding_defnf(specimen_grounding(test_pool(), sizes[_i].specimen));
    size_t opens = 0;
    for (Atom atom = 0; atom < defnf->atoms.count; atom++)
        opens += defnf_is_open(defnf, atom);
    ck_assert_uint_le(opens, sizes[_i].opens);
    ck_assert_uint_le(defnf->atoms.count - 1 - opens, sizes[_i].rules);
    ck_assert_uint_le(defnf_clause_count(defnf), sizes[_i].clauses);
    ck_assert_uint_gt(defnf_clause_count(defnf), 0);
}
END_TEST

START_TEST(a_long_chain_takes_no_stack) {
    Specimen chain = {"type T = {0..200000} isa int\n On(T)\n Step(T)",
                      "{ On(0). !t[T]: On(t + 1) <- On(t) & Step(t). } On(200000).", NULL};
    const Defnf *defnf = grounding_defnf(specimen_grounding(test_pool(), chain));
    ck_assert_uint_ge(defnf->atoms.count, 400000);
    ck_assert_uint_le(defnf->atoms.count, 400001);
}
END_TEST

typedef struct Refusal {
    Specimen specimen;
    Status status;
    const char *message;
} Refusal;

static const Refusal refusals[] = {
    {{WIDE "P(W)\n Q(W)", "!x[W]: P(x) | Q(x).", NULL}, STATUS_MEMORY_LIMIT, "too large to ground"},
    {{"A:int\n B:int", "A ^ B = 12.", NULL}, STATUS_BAD_INPUT, "infinitely many"},
    {{"type N = {60..70} isa int\n A:N", "2 ^ A > 5.", NULL}, STATUS_BAD_INPUT, "overflows"},
};

static void ground_refused(void *data) {
    const Refusal *refusal = data;
    specimen_grounding(test_pool(), refusal->specimen);
}

START_TEST(what_cannot_be_grounded_is_named) {
    Context *context = pool_context(test_pool());
    ck_assert_int_eq(context_protect(context, ground_refused, (void *)&refusals[_i]), refusals[_i].status);
    const Diagnostic *error = &vec_last(&context->diagnostics.list);
    ck_assert_ptr_nonnull(strstr(error->message, refusals[_i].message));
    ck_assert_uint_gt(error->line, 3);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, encodings_are_no_larger_than_they_must_be, 0, COUNT_OF(sizes));
    tcase_add_test(tests, a_long_chain_takes_no_stack);
    tcase_add_loop_test(tests, what_cannot_be_grounded_is_named, 0, COUNT_OF(refusals));
}
