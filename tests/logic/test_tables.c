/* Tables and domains against plain arrays. */
#include "core/random.h"
#include "logic/base.h"
#include "tests/support/harness.h"

#include <stdlib.h>

enum { WIDTH = 3, SPREAD = 40 };

/* Few integers, integers far apart, or elements of every kind. */
static Value random_value(Universe *universe, Random *random, unsigned style) {
    int64_t number = (int64_t)random_below(random, SPREAD) - SPREAD / 2;
    if (style < 2)
        return style ? number * (SMALL_LIMIT / SPREAD) : number;
    const char text[] = {(char)('z' + number % 5 - 5), 'x'};
    return random_below(random, 2) ? value_ratio(universe, number, 2)
                                   : value_string(universe, text, 1 + random_below(random, 2));
}

static int compare_rows(const void *left, const void *right) {
    return row_compare(left, right, WIDTH);
}

static Table random_table(Pool *pool, Universe *universe, Random *random, const unsigned *styles) {
    size_t count = random_below(random, 2) ? random_below(random, 9) : random_below(random, 900);
    Value *rows = POOL_ARRAY(pool, Value, count * WIDTH);
    Table table = table_empty(pool, WIDTH);
    for (size_t at = 0; at < count * WIDTH; at++)
        rows[at] = random_value(universe, random, styles[at % WIDTH]);
    for (size_t row = 0; row < 2 * count; row++)
        table_append(&table, rows + row % count * WIDTH);
    table_sort(&table);
    qsort(rows, count, WIDTH * sizeof(Value), compare_rows);
    size_t distinct = 0;
    bool agrees = true;
    for (size_t row = 0; row < count; row++)
        if (!row || compare_rows(rows + (row - 1) * WIDTH, rows + row * WIDTH))
            agrees =
                agrees && distinct < table.count && !compare_rows(table_row(&table, distinct++), rows + row * WIDTH);
    ck_assert(agrees && distinct == table.count);
    return table;
}

static void assert_same_rows(const Table *left, const Table *right) {
    ck_assert_uint_eq(left->count, right->count);
    ck_assert(!left->count || !memcmp(left->values, right->values, left->count * WIDTH * sizeof(Value)));
}

START_TEST(tables_sort_and_change_like_sets) {
    Random random = {test_seed()};
    Universe *universe = universe_new(test_pool());
    for (unsigned round = test_rounds(150); round--;) {
        Pool *pool = pool_new(test_pool());
        unsigned styles[WIDTH] = {random_below(&random, 3), random_below(&random, 3), random_below(&random, 3)};
        Table first = random_table(pool, universe, &random, styles),
              second = random_table(pool, universe, &random, styles);
        Table before = table_copy(pool, &first), both = table_copy(pool, &first), rest = table_empty(pool, WIDTH);
        Table in_bulk = table_borrow(pool, &first), singly = table_borrow(pool, &first);
        for (size_t row = 0; row < second.count; row++) {
            table_append(&both, table_row(&second, row));
            table_insert(&singly, table_row(&second, row));
        }
        table_sort(&both);
        table_insert_all(&in_bulk, &second);
        assert_same_rows(&in_bulk, &both);
        assert_same_rows(&singly, &both);
        for (size_t row = 0; row < first.count; row++)
            if (!table_contains(&second, table_row(&first, row)))
                table_append(&rest, table_row(&first, row));
        table_remove_all(&in_bulk, &second);
        assert_same_rows(&in_bulk, &rest);
        assert_same_rows(&first, &before);
        pool_free(pool);
    }
}
END_TEST

START_TEST(a_domain_numbers_its_elements_in_order) {
    Random random = {test_seed()};
    Universe *universe = universe_new(test_pool());
    for (unsigned round = test_rounds(300); round--;) {
        Domain *domain = domain_new(test_pool(), universe, NULL);
        Table expected = table_empty(test_pool(), 1);
        for (unsigned parts = random_below(&random, 12); parts--;) {
            Value low = random_value(universe, &random, 2),
                  high = value_is_small(low) ? low + random_below(&random, 6) : low;
            domain_add(domain, low, high);
            for (Value element = low; element <= high; element++)
                table_append(&expected, &element);
            if (!random_below(&random, 5))
                domain_seal(domain);
        }
        domain_seal(domain);
        table_sort(&expected);
        ck_assert_uint_eq(domain->size, expected.count);
        Value walked = domain_first(domain), previous = VALUE_UNDEFINED;
        for (size_t at = 0; at < expected.count; at++, previous = walked, walked = domain_next(domain, walked))
            ck_assert(walked == expected.values[at] && domain_at(domain, at) == walked &&
                      domain_position(domain, walked) == at && domain_previous(domain, walked) == previous);
        ck_assert(walked == VALUE_UNDEFINED && domain_last(domain) == previous);
        Value probe = random_value(universe, &random, 2);
        ck_assert(domain_contains(domain, probe) == table_contains(&expected, &probe));
    }
}
END_TEST

static Type *add_type(Vocabulary *vocabulary, const char *name) {
    Type *type = type_new(vocabulary->pool, vocabulary->base, name, NO_SPAN);
    vocabulary_add_type(vocabulary, type);
    return type;
}

static void add_constructor(Vocabulary *vocabulary, const char *name, Type *const *types, uint32_t arity) {
    Symbol *symbol = symbol_new(vocabulary->pool, vocabulary->base, SYMBOL_CONSTRUCTOR, name, types, arity, NO_SPAN);
    vec_push(vocabulary->pool, &types[arity]->constructors, symbol);
    vocabulary_add_symbol(vocabulary, symbol);
}

START_TEST(constructed_types_follow_their_arguments) {
    KnowledgeBase *base = base_new(test_pool());
    Vocabulary *vocabulary = vocabulary_new(base->pool, base, "V", NO_SPAN);
    Type *item = add_type(vocabulary, "Item"), *list = add_type(vocabulary, "List");
    Type *pair = add_type(vocabulary, "Pair"), *loop = add_type(vocabulary, "Loop");
    add_constructor(vocabulary, "Nil", (Type *[]){list}, 0);
    add_constructor(vocabulary, "Cons", (Type *[]){item, list, list}, 2);
    add_constructor(vocabulary, "Two", (Type *[]){item, item, pair}, 2);
    add_constructor(vocabulary, "None", (Type *[]){pair}, 0);
    add_constructor(vocabulary, "Again", (Type *[]){loop, loop}, 1);
    Structure *structure = structure_new(base->pool, vocabulary, NULL);
    ck_assert(structure_domain(structure, list)->size == 1 && structure_domain(structure, pair)->size == 1);
    Domain *items = domain_new(base->pool, base->universe, item);
    domain_add(items, 1, 3);
    domain_seal(items);
    structure_set_domain(structure, item, items);
    const Domain *lists = structure_domain(structure, list), *pairs = structure_domain(structure, pair);
    ck_assert(lists->size == SIZE_INFINITE && pairs->size == 10 && structure_domain(structure, loop)->size == 0);
    Value walked = domain_first(pairs);
    for (uint64_t at = 0; at < pairs->size; at++, walked = domain_next(pairs, walked))
        ck_assert(walked == domain_at(pairs, at) && domain_position(pairs, walked) == at &&
                  !domain_contains(lists, walked));
    ck_assert(walked == VALUE_UNDEFINED && domain_last(lists) == VALUE_UNDEFINED);
    Table samples = table_empty(base->pool, 1);
    for (uint64_t at = 0; at < 50; at++) {
        ck_assert(domain_contains(lists, domain_sample(lists, at)));
        table_insert(&samples, (Value[]){domain_sample(lists, at)});
    }
    ck_assert_uint_eq(samples.count, 50);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, tables_sort_and_change_like_sets);
    tcase_add_test(tests, a_domain_numbers_its_elements_in_order);
    tcase_add_test(tests, constructed_types_follow_their_arguments);
}
