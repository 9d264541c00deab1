/* Transformed and reprinted theories keep the models that brute force finds for the original. */
#include "core/random.h"
#include "inference/counting.h"
#include "inference/load.h"
#include "logic/print.h"
#include "logic/transform.h"
#include "tests/random/promises.h"
#include "tests/support/harness.h"

static const Theory *reprinted(Trial *trial, const Theory *theory, const char *name) {
    Theory renamed = *theory;
    Writer writer = {.pool = trial->pool};
    renamed.name = name;
    write_theory(&writer, &renamed, trial->seed % 2);
    load_text(trial->problem.base, name, writer_text(&writer), strlen(writer_text(&writer)));
    return base_find(trial->problem.base, BLOCK_THEORY, name)->theory;
}

static void compare_transformations(Trial *trial) {
    static const struct {
        const char *name;
        Theory *(*apply)(Pool *, const Theory *);
    } transformations[] = {{"clone", theory_clone},
                           {"flatten", theory_flatten},
                           {"push", theory_push_negations},
                           {"unnest", theory_remove_nesting}};
    const Theory *original = trial->problem.theory;
    for (size_t at = 0; at < COUNT_OF(transformations); at++) {
        trial->step = transformations[at].name;
        trial->problem.theory = reprinted(trial, transformations[at].apply(trial->pool, original), trial->step);
        check_count(trial);
    }
}

START_TEST(transformations_keep_the_models) {
    run_trials(test_seed(), test_rounds(200), compare_transformations);
}
END_TEST

enum { ATOMS = 4, RULES = 6 };

/* head <- the atoms of `positive`, and none of `negative` */
typedef struct NormalRule {
    unsigned head, positive, negative;
} NormalRule;

/* The heads of the rules whose positive atoms are in `derived` and whose negative ones are not in `assumed`. */
static unsigned consequences(const NormalRule *rules, unsigned derived, unsigned assumed) {
    unsigned heads = 0;
    for (int at = 0; at < RULES; at++)
        if (!(rules[at].positive & ~derived) && !(rules[at].negative & assumed))
            heads |= 1U << rules[at].head;
    return heads;
}

static const char *program_text(Pool *pool, const NormalRule *rules, Random *random) {
    static const char *const denials[] = {" & ~p%d", " & (p%d => false)", " & (p%d <=> false)", " & #{ : p%d} < 1",
                                          " & sum{ : p%d : -2} > -1"};
    static const char *const claims[] = {" & p%d", " & ~~p%d", " & #{ : p%d} = 1", " & 1 =< sum{ : p%d : 3}"};
    Writer writer = {.pool = pool};
    write_string(&writer, "vocabulary V { p0() p1() p2() p3() } theory T : V { {");
    for (int at = 0; at < RULES; at++) {
        write_format(&writer, " p%u <- true", rules[at].head);
        for (int atom = 0; atom < ATOMS; atom++) {
            if (rules[at].positive >> atom & 1)
                write_format(&writer, claims[random_below(random, COUNT_OF(claims))], atom);
            if (rules[at].negative >> atom & 1)
                write_format(&writer, denials[random_below(random, COUNT_OF(denials))], atom);
        }
        write_char(&writer, '.');
    }
    write_string(&writer, " } }");
    return writer_text(&writer);
}

static unsigned long count_of(KnowledgeBase *base, const Theory *theory) {
    mpz_ptr count = big_new(base->pool);
    ck_assert(count_value(problem_count(base->pool, &(Problem){.base = base, .theory = theory}), count));
    return mpz_get_ui(count);
}

static unsigned random_atoms(Random *random) {
    unsigned some = random_below(random, 1 << ATOMS);
    return some & random_below(random, 1 << ATOMS);
}

START_TEST(stable_and_supported_models_are_those_of_the_definitions) {
    Random random = {test_seed()};
    for (unsigned round = test_rounds(400); round--;) {
        KnowledgeBase *base = base_new(pool_new(test_pool()));
        NormalRule rules[RULES];
        unsigned long stable = 0, supported = 0;
        for (unsigned at = 0; at < RULES; at++) {
            rules[at] = (NormalRule){at < ATOMS ? at : random_below(&random, ATOMS), .positive = random_atoms(&random)};
            rules[at].negative = random_atoms(&random) & ~rules[at].positive;
        }
        for (unsigned world = 0; world < 1U << ATOMS; world++) {
            unsigned least = 0;
            for (int step = 0; step < ATOMS; step++)
                least = consequences(rules, least, world);
            stable += least == world;
            supported += consequences(rules, world, world) == world;
        }
        const char *text = program_text(base->pool, rules, &random);
        load_text(base, "program", text, strlen(text));
        const Theory *theory = base_find(base, BLOCK_THEORY, "T")->theory;
        ck_assert_msg(count_of(base, theory_stable(base->pool, theory, &(SymbolVec){0})) == stable, "%lu stable: %s",
                      stable, text);
        ck_assert_msg(count_of(base, theory_complete(base->pool, theory)) == supported, "%lu supported: %s", supported,
                      text);
        pool_free(base->pool);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, transformations_keep_the_models);
    tcase_add_test(tests, stable_and_supported_models_are_those_of_the_definitions);
}
