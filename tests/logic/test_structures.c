/* Random three-valued interpretations of one binary symbol, against a grid of truth values. */
#include "core/random.h"
#include "logic/base.h"
#include "logic/fillings.h"
#include "logic/print.h"
#include "logic/tuples.h"
#include "parser/parser.h"
#include "tests/support/harness.h"

enum { SIDE = 3, TUPLES = SIDE * SIDE };

static const char declarations[] =
    "vocabulary V { type A  P(A,A)  F(A):A  partial G(A):A } structure S : V { A = {0..2} }";

typedef struct Sample {
    KnowledgeBase *base;
    const Symbol *symbol;
    Structure *structure;
    Truth grid[TUPLES];
} Sample;

#define TUPLE(at) ((Value[]){(at) / SIDE, (at) % SIDE})

static bool is_valued(const Sample *sample, int at) {
    const Truth *cell = sample->grid + at - at % SIDE;
    return sample->symbol->kind == SYMBOL_FUNCTION &&
           (cell[0] == TRUTH_TRUE || cell[1] == TRUTH_TRUE || cell[2] == TRUTH_TRUE);
}

static Selection kind_of(const Sample *sample, int at) {
    return sample->grid[at] != TRUTH_TRUE && is_valued(sample, at) ? SELECT_IMPLIED : selection_of(sample->grid[at]);
}

static Truth truth_at(const Sample *sample, int at) {
    return kind_of(sample, at) == SELECT_IMPLIED ? TRUTH_FALSE : sample->grid[at];
}

static Sample random_sample(KnowledgeBase *base, const Symbol *symbol, Random *random) {
    Sample sample = {base, symbol,
                     .structure = structure_clone(base->pool, base_find(base, BLOCK_STRUCTURE, "S")->structure)};
    Truth rest = structure_edit(sample.structure, symbol)->rest =
        random_below(random, symbol->kind == SYMBOL_PREDICATE ? 3 : 2);
    unsigned listed = random_below(random, 5);
    for (int at = 0; at < TUPLES; at++) {
        Truth truth = random_below(random, 4) < listed ? random_below(random, 3) : rest;
        sample.grid[at] = truth == TRUTH_TRUE && is_valued(&sample, at) ? rest : truth;
        structure_set_truth(sample.structure, symbol, TUPLE(at), sample.grid[at]);
    }
    return sample;
}

static void check_cursors(const Sample *sample) {
    for (Selection selection = 1; selection <= (SELECT_TRUE | SELECT_UNKNOWN | SELECT_FALSE); selection++) {
        TupleCursor *cursor = tuples_open(sample->base->pool, sample->structure, sample->symbol, selection);
        uint64_t count = 0;
        bool agrees = true;
        for (int at = 0; at < TUPLES; at++) {
            if (kind_of(sample, at) & selection) {
                const Value *tuple = tuples_next(cursor);
                agrees = agrees && tuple && !row_compare(tuple, TUPLE(at), 2);
                count++;
            }
        }
        ck_assert(agrees && !tuples_next(cursor) &&
                  tuples_count(sample->structure, sample->symbol, selection) == count);
    }
}

static bool is_filling(const Sample *sample, unsigned bits) {
    for (int at = 0; at < TUPLES; at++) {
        int values = __builtin_popcount(bits >> (at - at % SIDE) & ((1U << SIDE) - 1));
        if (truth_at(sample, at) == truth_of(!(bits >> at & 1)) ||
            (sample->symbol->kind == SYMBOL_FUNCTION && (values > 1 || (!values && !sample->symbol->partial))))
            return false;
    }
    return true;
}

static void check_fillings(const Sample *sample) {
    Pool *pool = sample->base->pool;
    SymbolVec symbols = {(Symbol *[]){(Symbol *)sample->symbol}, 1, 0};
    bool seen[1 << TUPLES] = {0}, agrees = true;
    unsigned found = 0, expected = 0;
    Fillings *fillings = fillings_new(pool, sample->structure, &symbols);
    for (const Structure *filled; (filled = fillings_next(fillings)); found++) {
        unsigned bits = 0;
        for (int at = 0; at < TUPLES; at++)
            bits |= (unsigned)(structure_truth(filled, sample->symbol, TUPLE(at)) == TRUTH_TRUE) << at;
        agrees = agrees && !seen[bits] && is_filling(sample, bits) && structure_is_two_valued(filled, sample->symbol);
        seen[bits] = true;
    }
    for (unsigned bits = 0; bits < COUNT_OF(seen); bits++)
        expected += is_filling(sample, bits);
    Count *count = count_new(pool);
    mpz_ptr counted = big_new(pool);
    fillings_count(sample->structure, &symbols, count);
    ck_assert(agrees && found == expected && count_value(count, counted) && mpz_get_ui(counted) == expected);
    ck_assert(structure_is_consistent(sample->structure) == (expected > 0));
}

static void check_reading_back(const Sample *sample) {
    Writer writer = {.pool = sample->base->pool};
    write_structure(&writer, sample->structure, &(Layout){.name = "Again"});
    const char *text = writer_text(&writer);
    parser_load_text(sample->base, "printed", text, writer.buffer.count, NULL);
    const Structure *again = base_find(sample->base, BLOCK_STRUCTURE, "Again")->structure;
    for (int at = 0; at < TUPLES; at++)
        ck_assert_msg(structure_truth(again, sample->symbol, TUPLE(at)) == truth_at(sample, at), "%s", text);
}

static void check_merging(const Sample *left, const Sample *right) {
    const Structure *merged = structure_merge(left->base->pool, left->structure, right->structure);
    bool has_common_filling = false, agrees = true;
    for (unsigned bits = 0; bits < 1U << TUPLES; bits++)
        has_common_filling |= is_filling(left, bits) && is_filling(right, bits);
    for (int at = 0; has_common_filling && at < TUPLES; at++)
        agrees &= structure_truth(merged, left->symbol, TUPLE(at)) ==
                  (truth_at(left, at) == TRUTH_UNKNOWN ? truth_at(right, at) : truth_at(left, at));
    ck_assert(agrees && structure_is_consistent(merged) == has_common_filling);
}

START_TEST(every_view_of_an_interpretation_agrees_with_its_grid) {
    Random random = {test_seed() + (uint64_t)_i};
    for (unsigned round = test_rounds(300); round--;) {
        KnowledgeBase *base = base_new(pool_new(test_pool()));
        parser_load_text(base, "declarations", declarations, strlen(declarations), NULL);
        const Symbol *symbol = base_find(base, BLOCK_VOCABULARY, "V")->vocabulary->symbols.items[_i];
        Sample sample = random_sample(base, symbol, &random), other = random_sample(base, symbol, &random);
        check_cursors(&sample);
        check_fillings(&sample);
        check_merging(&sample, &other);
        if (structure_is_consistent(sample.structure))
            check_reading_back(&sample);
        pool_free(base->pool);
    }
}
END_TEST

static const char *printed_structure(const char *vocabulary, const char *structure, bool like_idp3) {
    KnowledgeBase *base = base_new(test_pool());
    Writer writer = {.pool = test_pool()};
    const char *text = pool_format(test_pool(), "%s %s", vocabulary, structure);
    parser_load_text(base, "test", text, strlen(text), NULL);
    write_structure(&writer, base_find(base, BLOCK_STRUCTURE, "S")->structure, &(Layout){.like_idp3 = like_idp3});
    return writer_text(&writer);
}

START_TEST(namesakes_odd_strings_and_huge_types_read_back) {
    const char *vocabulary =
        "vocabulary V { type A  type B  type N isa int  type C constructed from {Red, Box(A)}"
        " P(A) P(B) P(A,A) P() P(A):B  A(B)  K:A  K:B  partial L:A  Big(N,N)  Most(N,N)  In(C)  R:float  Red2:C }";
    const char *structure =
        "structure S : V { A = {\"a \\\"b\\\"\"; \"x\\\\y\\n\"; Z} B = {-1; 2.5; \"Red\"} N = {1..1000000000}"
        " P[A] = {Z} P[B]<ct> = {2.5} P[A,A] = {} P[A:B]<cf> = {Z->-1} K[:A] = Z L = {} R = -0.25"
        " Big<ct> = {1,2} Big<u> = {3,4} Most<cf> = {5,6} Most<u> = {} In = {Red; Box(Z)} Red2 = Red }";
    const char *printed = printed_structure(vocabulary, structure, _i);
    ck_assert_str_eq(printed_structure(vocabulary, printed, _i), printed);
    const char *const lines[] = {"N = { 1..1000000000 }", "Big<u> = { 3,4 }", "Most<cf> = { 5,6 }",
                                 "P[B]<ct> = { 2.5 }",    "K[:A] = \"Z\"",    "In = { Box(\"Z\"); Red }"};
    for (size_t at = 0; at < COUNT_OF(lines); at++)
        ck_assert_msg(strstr(printed, lines[at]), "'%s' is not in %s", lines[at], printed);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_view_of_an_interpretation_agrees_with_its_grid, 0, 3);
    tcase_add_loop_test(tests, namesakes_odd_strings_and_huge_types_read_back, 0, 2);
}
