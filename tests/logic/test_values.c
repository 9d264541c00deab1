/* Numbers, their order and their arithmetic, against GMP's rationals and known answers. */
#include "core/random.h"
#include "logic/base.h"
#include "tests/support/harness.h"

#include <gmp.h>

static const char *text_of(Value value) {
    Writer writer = {.pool = test_pool()};
    write_value(&writer, value);
    return writer_text(&writer);
}

static Value decimal(Universe *universe, const char *text) {
    return value_decimal(universe, text, strlen(text));
}

static Value operate(Universe *universe, Operator operation, Value left, Value right) {
    Value result;
    ck_assert(value_operate(universe, operation, left, right, &result));
    return result;
}

START_TEST(a_number_has_one_form) {
    Universe *universe = universe_new(test_pool());
    ck_assert(decimal(universe, "0.1") == value_ratio(universe, -2, -20));
    ck_assert(value_float(universe, 0.1) == value_ratio(universe, 1, 10));
    ck_assert_int_eq(decimal(universe, "-12.000"), -12);
    ck_assert_int_eq(decimal(universe, "1.5e3"), 1500);
    ck_assert(value_float(universe, 1e30) == decimal(universe, "1000000000000000000000000000000.0"));
    ck_assert(value_to_integer(value_integer(universe, INT64_MIN)) == INT64_MIN);
    ck_assert(decimal(universe, "1e999") == VALUE_UNDEFINED);
    const char *const texts[] = {"0.125",
                                 "-0.001",
                                 "3.75",
                                 "-9223372036854775808",
                                 "0.00000000000000000000000000025",
                                 "12000000000000000000000000.0"};
    for (size_t at = 0; at < COUNT_OF(texts); at++)
        ck_assert_str_eq(text_of(decimal(universe, texts[at])), texts[at]);
    ck_assert_str_eq(text_of(value_string(universe, "a\"b\\\n", 5)), "\"a\\\"b\\\\\\n\"");
}
END_TEST

START_TEST(the_corner_cases_of_arithmetic) {
    Universe *universe = universe_new(test_pool());
    Value least = value_integer(universe, INT64_MIN), result;
    ck_assert_int_eq(operate(universe, OPERATOR_MODULO, -7, 3), 2);
    ck_assert_int_eq(operate(universe, OPERATOR_MODULO, 7, -3), 1);
    ck_assert_int_eq(operate(universe, OPERATOR_MODULO, least, -1), 0);
    ck_assert(operate(universe, OPERATOR_MODULO, 7, 0) == VALUE_UNDEFINED);
    Value half = value_ratio(universe, 1, 2), third = value_ratio(universe, 1, 3);
    ck_assert(operate(universe, OPERATOR_MODULO, value_ratio(universe, 11, 2), 2) == value_ratio(universe, 3, 2));
    ck_assert(operate(universe, OPERATOR_MODULO, value_ratio(universe, -1, 3), half) == value_ratio(universe, 1, 6));
    ck_assert(operate(universe, OPERATOR_MODULO, half, value_ratio(universe, -1, 3)) == value_ratio(universe, 1, 6));
    ck_assert(operate(universe, OPERATOR_MODULO, third, 0) == VALUE_UNDEFINED);
    ck_assert_int_eq(operate(universe, OPERATOR_MODULO, value_float(universe, -0x1p70), 3), 2);
    Value five_thirds = value_ratio(universe, 5, 3), tiny = value_float(universe, -0x1p-100);
    ck_assert_int_lt(value_compare(operate(universe, OPERATOR_MODULO, tiny, five_thirds), five_thirds), 0);
    ck_assert(operate(universe, OPERATOR_MODULO, VALUE_PLUS_INFINITY, 3) == VALUE_UNDEFINED);
    ck_assert(operate(universe, OPERATOR_POWER, 0, -1) == VALUE_UNDEFINED);
    ck_assert(operate(universe, OPERATOR_POWER, -2, -3) == value_ratio(universe, -1, 8));
    ck_assert(operate(universe, OPERATOR_POWER, -2, 63) == least);
    ck_assert(operate(universe, OPERATOR_ADD, VALUE_UNDEFINED, 1) == VALUE_UNDEFINED);
    ck_assert(operate(universe, OPERATOR_NEGATE, VALUE_PLUS_INFINITY, 0) == VALUE_MINUS_INFINITY);
    ck_assert(!value_operate(universe, OPERATOR_POWER, 2, 63, &result));
    ck_assert(!value_operate(universe, OPERATOR_DIVIDE, least, -1, &result));
    ck_assert(!value_operate(universe, OPERATOR_ABS, least, 0, &result));
    ck_assert(value_satisfies(COMPARE_LESS, 5, VALUE_PLUS_INFINITY));
    ck_assert(!value_satisfies(COMPARE_EQUAL, VALUE_PLUS_INFINITY, VALUE_PLUS_INFINITY));
    ck_assert(!value_satisfies(COMPARE_GREATER_EQUAL, 5, VALUE_UNDEFINED));
}
END_TEST

static Value random_ratio(Universe *universe, Random *random, mpq_t twin) {
    int64_t numerator = (int64_t)random_below(random, 2001) - 1000, denominator = 1 + random_below(random, 12);
    mpq_set_si(twin, numerator, (unsigned long)denominator);
    mpq_canonicalize(twin);
    return value_ratio(universe, numerator, denominator);
}

START_TEST(ratios_are_exact) {
    void (*const twins[])(mpq_ptr, mpq_srcptr, mpq_srcptr) = {mpq_add, mpq_sub, mpq_mul, mpq_div};
    Universe *universe = universe_new(test_pool());
    Random random = {test_seed()};
    mpq_t first, second, expected;
    mpq_inits(first, second, expected, NULL);
    for (unsigned round = test_rounds(2000); round--;) {
        Value left = random_ratio(universe, &random, first), right = random_ratio(universe, &random, second);
        Operator operation = random_below(&random, right ? 4 : 3);
        twins[operation](expected, first, second);
        ck_assert(operate(universe, operation, left, right) ==
                  value_ratio(universe, mpz_get_si(mpq_numref(expected)), mpz_get_si(mpq_denref(expected))));
        ck_assert((value_compare(left, right) < 0) == (mpq_cmp(first, second) < 0));
    }
    mpq_clears(first, second, expected, NULL);
}
END_TEST

static void nest_without_end(void *data) {
    KnowledgeBase *base = data;
    Type *type = type_new(base->pool, base, "List", NO_SPAN);
    const Symbol *wrap = symbol_new(base->pool, base, SYMBOL_CONSTRUCTOR, "Wrap", (Type *[]){type, type}, 1, NO_SPAN);
    for (Value term = 0, other = 1;;) {
        term = value_compound(base->universe, wrap, &term);
        other = value_compound(base->universe, wrap, &other);
        if (value_box(term)->id % 2000 == 0)
            ck_assert_int_lt(value_compare(term, other), 0);
    }
}

START_TEST(terms_nest_up_to_a_limit) {
    KnowledgeBase *base = base_new(test_pool());
    ck_assert_int_eq(context_protect(base->context, nest_without_end, base), STATUS_BAD_INPUT);
    ck_assert(strstr(base->context->diagnostics.list.items[0].message, "nests more than 10000 deep"));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_number_has_one_form);
    tcase_add_test(tests, the_corner_cases_of_arithmetic);
    tcase_add_test(tests, ratios_are_exact);
    tcase_add_test(tests, terms_nest_up_to_a_limit);
}
