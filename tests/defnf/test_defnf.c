#include "defnf/components.h"
#include "tests/defnf/generate.h"
#include "tests/defnf/oracle.h"
#include "tests/support/harness.h"

START_TEST(equal_rules_share_an_atom) {
    Defnf *defnf = defnf_new(test_pool());
    Literal a = positive(defnf_add_open(defnf)), b = positive(defnf_add_open(defnf));
    Literal both = defnf_and(defnf, (Literal[]){a, b}, 2);
    ck_assert_uint_eq(defnf_and(defnf, (Literal[]){b, LITERAL_TRUE, a, b}, 4), both);
    ck_assert_uint_eq(defnf_weight(defnf, (Literal[]){a, b}, (int64_t[]){2, 3}, 2, 4), both);
    ck_assert_uint_ne(defnf_or(defnf, (Literal[]){a, b}, 2), both);
    ck_assert_uint_eq(defnf_or(defnf, (Literal[]){LITERAL_FALSE, a}, 2), a);
    ck_assert_uint_eq(defnf_and(defnf, (Literal[]){LITERAL_TRUE, a, LITERAL_FALSE}, 3), LITERAL_FALSE);
    ck_assert_uint_eq(defnf_or(defnf, (Literal[]){LITERAL_TRUE, a, LITERAL_FALSE}, 3), LITERAL_TRUE);
    ck_assert_uint_ne(defnf_or(defnf, (Literal[]){a, negate(a)}, 2), LITERAL_TRUE);
    ck_assert_uint_eq(defnf_and(defnf_copy(test_pool(), defnf), (Literal[]){b, a}, 2), both);
}
END_TEST

START_TEST(many_rules_on_one_atom_are_shared_too) {
    enum { OTHERS = 500 };
    Defnf *defnf = random_defnf(test_pool(), &(Random){0}, (Shape){.opens = OTHERS + 1});
    for (int pass = 0; pass < 2; pass++)
        for (Atom other = 1; other <= OTHERS; other++)
            ck_assert_uint_eq(defnf_or(defnf, (Literal[]){positive(OTHERS + 1), negative(other)}, 2),
                              positive(OTHERS + 1 + other));
}
END_TEST

START_TEST(a_value_has_one_atom) {
    Defnf *defnf = defnf_new(test_pool());
    Interval intervals[] = {{-3, 2}, {5, 5}, {9, 20}, {1000, CELL_UNBOUNDED}};
    for (size_t count = 3; count <= 4; count++) {
        Cell cell = defnf_add_cell(defnf, intervals, count, false);
        for (int64_t value = -5; value < 25; value++) {
            Literal literal = defnf_equals(defnf, cell, value);
            bool possible = (value >= -3 && value <= 2) || value == 5 || (value >= 9 && value <= 20);
            ck_assert_int_eq(literal != LITERAL_FALSE, possible);
            ck_assert_uint_eq(defnf_equals(defnf, cell, value), literal);
            ck_assert(!possible || defnf_equality(defnf, atom_of(literal)).value == value);
        }
    }
}
END_TEST

START_TEST(simplified_sums_keep_their_meaning) {
    for (unsigned round = 0; round < test_rounds(1000); round++) {
        Pool *pool = pool_new(test_pool());
        Random random = {test_seed() + round};
        Defnf *defnf = random_defnf(pool, &random, (Shape){.opens = 3, .cells = 1});
        LinearTerm terms[6], scratch[6];
        size_t size = random_below(&random, 7);
        for (size_t i = 0; i < size; i++) {
            terms[i].coefficient = (int64_t)random_below(&random, 9) - 4;
            terms[i].cell = round % 2 && random_below(&random, 2) ? 0 : NO_CELL;
            terms[i].guard = random_below(&random, 8);
            scratch[i] = terms[i];
        }
        int64_t bound = (int64_t)random_below(&random, 11) - 5;
        Literal literal = defnf_linear(defnf, scratch, size, bound);
        World *world = world_new(pool, defnf);
        for (bool more = world_first(world); more; more = world_next(world))
            if (world_truth(world, literal) != truth_of(world_sum(world, terms, size) >= bound))
                ck_abort_msg("round %u", round);
        pool_free(pool);
    }
}
END_TEST

/* The transitive closure of the dependency graph, or of its positive edges, as a matrix. */
static bool *closure(Pool *pool, const Defnf *defnf, bool only_positive) {
    size_t atoms = defnf->atoms.count;
    bool *reaches = POOL_ARRAY(pool, bool, atoms *atoms);
    for (Atom atom = 0; atom < atoms; atom++)
        for (size_t i = 0; i < defnf_size(defnf, atom); i++) {
            Literal child = defnf_body(defnf, atom)[i];
            reaches[atom * atoms + atom_of(child)] |= !only_positive || !is_negative(child);
        }
    for (size_t via = 0; via < atoms; via++)
        for (size_t from = 0; from < atoms; from++)
            for (size_t to = 0; to < atoms && reaches[from * atoms + via]; to++)
                reaches[from * atoms + to] |= reaches[via * atoms + to];
    return reaches;
}

static bool components_are_right(const Components *components, const Defnf *defnf) {
    size_t atoms = defnf->atoms.count;
    bool *reaches = closure(components->pool, defnf, false), *positively = closure(components->pool, defnf, true);
    for (Atom atom = 0; atom < atoms; atom++) {
        uint32_t number = component_of(components, atom);
        bool loop = false, negation = false;
        for (Atom other = 0; other < atoms; other++) {
            bool together = reaches[atom * atoms + other] && reaches[other * atoms + atom];
            if (together != (number != NO_COMPONENT && number == component_of(components, other)))
                return false;
            loop |= together && positively[other * atoms + other];
            for (size_t i = 0; together && i < defnf_size(defnf, other); i++)
                negation |= defnf_body(defnf, other)[i] == negative(atom);
        }
        if (loop != in_positive_loop(components, atom) || (negation && !components->list.items[number].negation))
            return false;
    }
    return true;
}

START_TEST(components_match_the_closure) {
    for (unsigned round = 0; round < test_rounds(500); round++) {
        Random random = {test_seed() + round};
        Components components = {.pool = pool_new(test_pool())};
        Defnf *defnf = defnf_new(components.pool);
        for (int step = 0; step < 2; step++) {
            grow_random_defnf(defnf, &random, (Shape){.opens = 2, .rules = 8, .loops = true, .negation = round % 2});
            components_update(&components, defnf);
            ck_assert_msg(components_are_right(&components, defnf), "round %u", round);
        }
        VEC_EACH (component, &components.list)
            ck_assert(round % 2 || !component->negation);
        pool_free(components.pool);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, equal_rules_share_an_atom);
    tcase_add_test(tests, many_rules_on_one_atom_are_shared_too);
    tcase_add_test(tests, a_value_has_one_atom);
    tcase_add_test(tests, simplified_sums_keep_their_meaning);
    tcase_add_test(tests, components_match_the_closure);
}
