/* The counter on problems that are beyond brute force, against closed forms. Where the point is a short search, the
 * number of decisions is checked too. */
#include "core/context.h"
#include "engine/count/counter.h"
#include "tests/count/theories.h"
#include "tests/support/harness.h"

enum { BILLION = 1000000000 };

/* The bound is on decisions that rewrite. Masks take more, but cheaper ones. */
static void expect_big(const Defnf *defnf, mpz_srcptr expected, uint64_t most_decisions) {
    for (int masks = 0; masks < 2; masks++) {
        CountStatistics statistics = {0};
        mpz_ptr value = big_new(test_pool());
        pool_context(test_pool())->tuning = masks ? &default_tuning : tuning_read(test_pool(), "count_masks=0");
        ck_assert(count_value(count_models(test_pool(), defnf, &(CountRequest){0}, &statistics), value));
        ck_assert_msg(!mpz_cmp(value, expected), "counted about %g, not %g", mpz_get_d(value), mpz_get_d(expected));
        ck_assert_uint_le(statistics.decisions, masks ? 20 * most_decisions + 100 : most_decisions);
    }
}

static void expect_text(const Defnf *defnf, const char *expected) {
    ck_assert_str_eq(count_text(test_pool(), count_models(test_pool(), defnf, &(CountRequest){0}, NULL)), expected);
}

static Literal *open_atoms(Defnf *defnf, size_t count) {
    Literal *literals = POOL_ARRAY(defnf->pool, Literal, count);
    for (size_t i = 0; i < count; i++)
        literals[i] = positive(defnf_add_open(defnf));
    return literals;
}

static void demand(Defnf *defnf, Literal literal) {
    defnf_add_clause(defnf, &literal, 1);
}

static Cell add_range(Defnf *defnf, int64_t low, int64_t high) {
    return defnf_add_cell(defnf, &(Interval){low, high}, 1, false);
}

/* first_weight * first + second_weight * second >= bound */
static Literal pair_sum(Defnf *defnf, int64_t first_weight, Cell first, int64_t second_weight, Cell second,
                        int64_t bound) {
    return defnf_linear(
        defnf, (LinearTerm[]){{first_weight, first, LITERAL_TRUE}, {second_weight, second, LITERAL_TRUE}}, 2, bound);
}

START_TEST(a_shared_cell_joins_parts) {
    Defnf *defnf = defnf_new(test_pool());
    Cell cell = add_range(defnf, 1, 2);
    for (int64_t value = 1; value <= 2; value++)
        defnf_add_clause(defnf, (Literal[]){defnf_equals(defnf, cell, value), open_atoms(defnf, 1)[0]}, 2);
    expect_text(defnf, "4");
}
END_TEST

START_TEST(copies_cost_no_more_than_one) {
    Defnf *defnf = defnf_new(test_pool());
    mpz_ptr expected = big_new(test_pool());
    for (int copy = 0; copy < 200; copy++)
        add_queens(defnf, 6);
    mpz_ui_pow_ui(expected, 4, 200);
    expect_big(defnf, expected, 100);
}
END_TEST

START_TEST(queens) {
    Defnf *defnf = defnf_new(test_pool());
    add_queens(defnf, 9);
    expect_text(defnf, "352");
}
END_TEST

START_TEST(a_long_chain_is_halved) {
    enum { LENGTH = 20000 };
    Defnf *defnf = defnf_new(test_pool());
    Literal *atoms = open_atoms(defnf, LENGTH);
    for (size_t i = 1; i < LENGTH; i++)
        defnf_add_clause(defnf, atoms + i - 1, 2);
    mpz_ptr expected = big_new(test_pool());
    mpz_fib_ui(expected, LENGTH + 2);
    expect_big(defnf, expected, 2000);
}
END_TEST

START_TEST(half_of_many_atoms) {
    enum { COUNT = 5000 };
    Defnf *defnf = defnf_new(test_pool());
    Literal *atoms = open_atoms(defnf, COUNT);
    demand(defnf, defnf_weight(defnf, atoms, NULL, COUNT, COUNT / 2));
    demand(defnf, negate(defnf_weight(defnf, atoms, NULL, COUNT, COUNT / 2 + 1)));
    mpz_ptr expected = big_new(test_pool());
    mpz_bin_uiui(expected, COUNT, COUNT / 2);
    expect_big(defnf, expected, 1);
}
END_TEST

START_TEST(one_of_many_pairs) {
    enum { COUNT = 5000 };
    Defnf *defnf = defnf_new(test_pool());
    Literal *pairs = POOL_ARRAY(test_pool(), Literal, COUNT);
    for (size_t i = 0; i < COUNT; i++)
        pairs[i] = defnf_and(defnf, open_atoms(defnf, 2), 2);
    defnf_add_clause(defnf, pairs, COUNT);
    mpz_ptr expected = big_new(test_pool()), none = big_new(test_pool());
    mpz_ui_pow_ui(expected, 4, COUNT);
    mpz_ui_pow_ui(none, 3, COUNT);
    mpz_sub(expected, expected, none);
    expect_big(defnf, expected, 5);
}
END_TEST

/* The ends of a bridge network are joined in 16 of its 32 states. */
START_TEST(bridges_in_series) {
    enum { BRIDGES = 40 };
    VEC(Link) links = {0};
    for (unsigned start = 0; start < 3 * BRIDGES; start += 3)
        for (unsigned from = 0; from < 3; from++)
            for (unsigned to = from + 1; to <= 3 && to - from < 3; to++)
                vec_push(test_pool(), &links, (Link){start + from, start + to, true});
    Defnf *defnf = defnf_new(test_pool());
    demand(defnf, positive(add_network(defnf, 3 * BRIDGES + 1, links.items, links.count)[3 * BRIDGES]));
    mpz_ptr expected = big_new(test_pool());
    mpz_ui_pow_ui(expected, 16, BRIDGES);
    expect_big(defnf, expected, 50 * BRIDGES);
}
END_TEST

START_TEST(ordered_triples_of_a_huge_type) {
    Defnf *defnf = defnf_new(test_pool());
    for (Cell cell = 0; cell < 3; cell++)
        add_range(defnf, 1, BILLION);
    demand(defnf, pair_sum(defnf, -1, 0, 1, 1, 1));
    demand(defnf, pair_sum(defnf, -1, 1, 1, 2, 1));
    mpz_ptr expected = big_new(test_pool());
    mpz_bin_uiui(expected, BILLION, 3);
    expect_big(defnf, expected, 20000);
}
END_TEST

START_TEST(infinite_types) {
    Defnf *defnf = defnf_new(test_pool());
    Cell x = add_range(defnf, 0, CELL_UNBOUNDED), y = add_range(defnf, -CELL_UNBOUNDED, CELL_UNBOUNDED);
    expect_text(defnf, "infinite");
    demand(defnf, pair_sum(defnf, 1, x, 2, y, 0));
    demand(defnf, negate(pair_sum(defnf, 1, x, 2, y, 1)));
    expect_text(defnf, "infinite");
    demand(defnf, pair_sum(defnf, -1, x, 1, y, -30));
    expect_text(defnf, "11");
    add_range(defnf, 0, CELL_UNBOUNDED);
    demand(defnf, pair_sum(defnf, -1, x, 1, y, 1));
    expect_text(defnf, "0");
}
END_TEST

START_TEST(undefined_is_one_value) {
    Defnf *defnf = defnf_new(test_pool());
    Cell x = defnf_add_cell(defnf, &(Interval){-CELL_UNBOUNDED, CELL_UNBOUNDED}, 1, true);
    Literal undefined = negate(defnf_linear(defnf, &(LinearTerm){1, x, LITERAL_TRUE}, 1, 1 - CELL_UNBOUNDED));
    demand(defnf, defnf_linear(defnf, &(LinearTerm){-1, x, LITERAL_TRUE}, 1, -3));
    expect_text(defnf, "infinite");
    defnf_add_clause(defnf, (Literal[]){undefined, defnf_linear(defnf, &(LinearTerm){1, x, LITERAL_TRUE}, 1, 1)}, 2);
    expect_text(defnf, "4");
}
END_TEST

START_TEST(pythagorean_triples) {
    enum { MOST = 50 };
    Defnf *defnf = defnf_new(test_pool());
    for (Cell cell = 0; cell < 3; cell++)
        add_range(defnf, 1, MOST);
    for (int64_t bound = 0; bound < 2; bound++) {
        LinearTermVec terms = {0};
        for (Cell cell = 0; cell < 3; cell++)
            for (int64_t value = 1; value <= MOST; value++)
                vec_push(test_pool(), &terms,
                         (LinearTerm){cell < 2 ? value : -value, cell, defnf_equals(defnf, cell, value)});
        demand(defnf, defnf_linear(defnf, terms.items, terms.count, bound) ^ (Literal)bound);
    }
    mpz_ptr expected = big_new(test_pool());
    for (int a = 1; a <= MOST; a++)
        for (int b = 1; b <= MOST; b++)
            for (int c = 1; c <= MOST; c++)
                mpz_add_ui(expected, expected, a * a + b * b == c * c);
    expect_big(defnf, expected, MOST * MOST);
}
END_TEST

START_TEST(a_product_beyond_64_bits) {
    Defnf *defnf = defnf_new(test_pool());
    int64_t large = (int64_t)1 << 40;
    Cell x = add_range(defnf, large, large + 2), y = add_range(defnf, large, large + 2);
    Literal *guards = open_atoms(defnf, 2);
    demand(defnf, defnf_linear(defnf, (LinearTerm[]){{large, x, guards[0]}, {-large, y, guards[1]}}, 2, 0));
    expect_text(defnf, "24"); /* 9 without a guard, 9 with the first, 6 with both */
}
END_TEST

START_TEST(counts_stay_products_of_powers) {
    Count *count = count_new(test_pool());
    count_multiply_small(count, 2, BILLION);
    count_multiply_small(count, 7, 1);
    count_multiply_small(count, 2, 1);
    ck_assert(!count_value(count, big_new(test_pool())));
    ck_assert_str_eq(count_text(test_pool(), count), "2^1000000001 * 7");
    count_multiply_infinite(count);
    ck_assert_str_eq(count_text(test_pool(), count), "infinite");
    count_multiply_small(count, 0, 1);
    ck_assert_str_eq(count_text(test_pool(), count), "0");

    Count *factorial = count_new(test_pool());
    for (uint64_t factor = 1; factor <= 21; factor++)
        count_multiply_small(factorial, factor, 1);
    ck_assert_str_eq(count_text(test_pool(), factorial), "51090942171709440000");
}
END_TEST

/* Each chosen thing needs its own partner, and the others leave theirs free. */
START_TEST(a_wide_sum_is_halved) {
    enum { THINGS = 3001 };
    for (int64_t chosen = 1; chosen <= 3; chosen++) {
        Defnf *defnf = defnf_new(test_pool());
        Literal *things = open_atoms(defnf, THINGS), *partners = open_atoms(defnf, THINGS);
        for (size_t at = 0; at < THINGS; at++)
            defnf_add_clause(defnf, (Literal[]){negate(things[at]), partners[at]}, 2);
        demand(defnf, defnf_weight(defnf, things, NULL, THINGS, chosen));
        demand(defnf, negate(defnf_weight(defnf, things, NULL, THINGS, chosen + 1)));
        mpz_ptr expected = big_new(test_pool());
        mpz_bin_uiui(expected, THINGS, (unsigned long)chosen);
        mpz_mul_2exp(expected, expected, (mp_bitcnt_t)(THINGS - chosen));
        expect_big(defnf, expected, THINGS / 10);
    }
}
END_TEST

/* A price is a sum over options, and lies within a budget. */
START_TEST(options_come_before_wide_cells) {
    enum { OPTIONS = 6, MOST = 1000000, UNIT = 10007 };
    Defnf *defnf = defnf_new(test_pool());
    Cell budget = add_range(defnf, 0, MOST), price = add_range(defnf, 0, MOST);
    LinearTerm terms[OPTIONS + 1] = {[OPTIONS] = {-1, price, LITERAL_TRUE}};
    for (size_t at = 0; at < OPTIONS; at++)
        terms[at] = (LinearTerm){UNIT << at, NO_CELL, *open_atoms(defnf, 1)};
    demand(defnf, defnf_linear(defnf, terms, COUNT_OF(terms), 0));
    demand(defnf, negate(defnf_linear(defnf, terms, COUNT_OF(terms), 1)));
    demand(defnf, pair_sum(defnf, 1, budget, -1, price, 0));
    mpz_ptr expected = big_new(test_pool());
    for (unsigned units = 0; units < 1 << OPTIONS; units++)
        mpz_add_ui(expected, expected, MOST + 1 - units * UNIT);
    expect_big(defnf, expected, 2 << OPTIONS);
}
END_TEST

/* Hidden atoms carry the parity of the shown ones along a chain. */
START_TEST(hidden_gates_are_as_good_as_shown) {
    enum { INPUTS = 60 };
    Defnf *defnf = defnf_new(test_pool());
    Literal *inputs = open_atoms(defnf, INPUTS), parity = inputs[0];
    Atom shown[INPUTS] = {atom_of(parity)};
    for (size_t at = 1; at < INPUTS; at++) {
        Literal next = *open_atoms(defnf, 1);
        for (Literal signs = 0; signs < 4; signs++)
            defnf_add_clause(defnf, (Literal[]){parity ^ signs / 2, inputs[at] ^ signs % 2, next ^ (signs % 3 == 0)},
                             3);
        shown[at] = atom_of(inputs[at]);
        parity = next;
    }
    demand(defnf, parity);
    CountRequest request = {.projection = &(Projection){shown, .atom_count = INPUTS}};
    ck_assert_uint_eq(small_count(test_pool(), count_models(test_pool(), defnf, &request, NULL)),
                      (uint64_t)1 << (INPUTS - 1));
}
END_TEST

/* Alternatives that exclude each other in pairs, each with a part that it must have and one that it replaces. */
START_TEST(clauses_are_prepared) {
    enum { ALTERNATIVES = 60 };
    Defnf *defnf = defnf_new(test_pool());
    Literal *alternatives = open_atoms(defnf, ALTERNATIVES);
    for (size_t at = 0; at < ALTERNATIVES; at++) {
        Literal own = alternatives[at], *parts = open_atoms(defnf, 2);
        for (size_t other = 0; other < at; other++)
            defnf_add_clause(defnf, (Literal[]){negate(own), negate(alternatives[other])}, 2);
        for (Literal sign = 0; sign < 2; sign++) {
            defnf_add_clause(defnf, (Literal[]){own ^ sign, negate(parts[0]) ^ sign}, 2);
            defnf_add_clause(defnf, (Literal[]){own ^ sign, parts[1] ^ sign}, 2);
        }
    }
    mpz_ptr expected = big_new(test_pool());
    mpz_set_ui(expected, ALTERNATIVES + 1);
    expect_big(defnf, expected, 1);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_wide_sum_is_halved);
    tcase_add_test(tests, clauses_are_prepared);
    tcase_add_test(tests, options_come_before_wide_cells);
    tcase_add_test(tests, hidden_gates_are_as_good_as_shown);
    tcase_add_test(tests, a_shared_cell_joins_parts);
    tcase_add_test(tests, copies_cost_no_more_than_one);
    tcase_add_test(tests, queens);
    tcase_add_test(tests, a_long_chain_is_halved);
    tcase_add_test(tests, half_of_many_atoms);
    tcase_add_test(tests, one_of_many_pairs);
    tcase_add_test(tests, bridges_in_series);
    tcase_add_test(tests, ordered_triples_of_a_huge_type);
    tcase_add_test(tests, infinite_types);
    tcase_add_test(tests, undefined_is_one_value);
    tcase_add_test(tests, pythagorean_triples);
    tcase_add_test(tests, a_product_beyond_64_bits);
    tcase_add_test(tests, counts_stay_products_of_powers);
}
