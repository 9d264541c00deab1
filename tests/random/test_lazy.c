/* The same random theories, with all delayed that can be. */
#include "inference/models.h"
#include "inference/why_model.h"
#include "logic/print.h"
#include "tests/random/promises.h"
#include "tests/support/harness.h"

enum { BATCHES = 5 };

static void compare_lazily(Trial *trial) {
    Settings *settings = &trial->problem.settings;
    Context *context = pool_context(trial->pool);
    const Tuning *usual = context->tuning;
    static const char *const tunings[] = {"window_models=64", "window_models=1", "window_models=0", "window_models=3"};
    context->tuning = tuning_read(trial->pool, tunings[trial->seed / 4 % COUNT_OF(tunings)]);
    settings->grounding = GROUNDING_LAZY;
    trial->step = "lazy expand";
    check_expansion(trial);
    trial->step = "lazy expand --output";
    check_projection(trial);
    trial->step = trial->seed % 2 ? "lazy maximize" : "lazy minimize";
    check_optimum(trial, trial->seed % 2);
    settings->no_relevance = trial->seed % 4 == 0;
    settings->total = trial->seed % 4 == 1;
    settings->exact_relevance = trial->seed % 4 == 2;
    settings->threads = trial->seed % 4 == 3 ? 2 : 1;
    trial->step = "lazy expand with --relevance off, --total, --relevance exact or threads";
    check_expansion(trial);
    context->tuning = usual;
}

START_TEST(lazy_grounding_agrees_with_brute_force) {
    unsigned rounds = test_rounds(200);
    run_trials(test_seed() + 200000 + (uint64_t)_i * rounds, rounds, compare_lazily);
}
END_TEST

static void expand_lazily(Trial *trial) {
    trial->problem.settings.grounding = GROUNDING_LAZY;
    trial->step = "lazy expand";
    check_expansion(trial);
}

/* Only those are held to promise 4. */
START_TEST(plain_theories_get_no_needless_default) {
    uint64_t seed = test_seed() + 300000;
    for (unsigned left = test_rounds(150); left; seed++) {
        Pool *pool = pool_new(test_pool());
        bool is_plain = puzzle_new(pool, seed)->plain;
        pool_free(pool);
        run_trials(seed, is_plain, expand_lazily);
        left -= is_plain;
    }
}
END_TEST

static bool has_leaf(const Why *why, const char *text) {
    VEC_EACH (node, &why->nodes)
        if (node->kind == WHY_CHOSEN && !strcmp(node->text, text))
            return true;
    return false;
}

/* The leaves are facts of the model, and in a plain puzzle they alone leave nothing but models. */
static void check_leaves(const Trial *trial, const Why *why, const Structure *model) {
    const Puzzle *puzzle = trial->puzzle;
    World leaves = puzzle->given;
    unsigned open = 0;
    for (int index = 0; index < puzzle->sign_count; index++) {
        const Symbol *symbol = trial->symbols[index];
        open |= (unsigned)!puzzle->signs[index].defined_in << index;
        for (int number = 0; number < 2 * puzzle->signs[index].facts && symbol->kind == SYMBOL_PREDICATE; number++) {
            int fact = puzzle->signs[index].first + number / 2;
            Value tuple[3];
            Writer text = {.pool = trial->pool};
            trial_tuple(trial, index, fact, tuple);
            write_ground_literal(&text, symbol, tuple, number % 2);
            if (!has_leaf(why, writer_text(&text)))
                continue;
            leaves.facts[fact] = truth_of(number % 2);
            REQUIRE(trial, structure_truth(model, symbol, tuple) == leaves.facts[fact], "%s is no fact of the model",
                    writer_text(&text));
        }
    }
    if (!puzzle->plain)
        return;
    size_t extensions = 0;
    VEC_EACH (world, &trial->models) {
        bool extends = true;
        for (int fact = 0; fact < puzzle->fact_count; fact++)
            extends &= leaves.facts[fact] == TRUTH_UNKNOWN || leaves.facts[fact] == world->facts[fact];
        extensions += extends;
    }
    REQUIRE(trial, extensions == fillings_of(trial->pool, puzzle, &leaves, open).count,
            "the leaves justify too little");
}

static void justify_lazily(Trial *trial) {
    Context *context = pool_context(trial->pool);
    const Tuning *usual = context->tuning;
    context->tuning = tuning_read(trial->pool, "shown_instances=0");
    trial->problem.settings = (Settings){.grounding = GROUNDING_LAZY, .why = true};
    Models *models = models_new(trial->pool, &trial->problem, NULL);
    for (int left = 3; left && models_next(models); left--) {
        const Structure *model = models_structure(models, trial->pool);
        trial->step = "lazy expand --why";
        check_leaves(trial, models_why(models, trial->pool), model);
        trial->step = "the justification of a lazy model";
        check_leaves(trial, why_of_model(trial->pool, &trial->problem, model), model);
    }
    context->tuning = usual;
}

START_TEST(delayed_instances_are_justified_by_the_model) {
    run_trials(test_seed() + 400000, test_rounds(200), justify_lazily);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, delayed_instances_are_justified_by_the_model);
    tcase_add_test(tests, plain_theories_get_no_needless_default);
    tcase_add_loop_test(tests, lazy_grounding_agrees_with_brute_force, 0, BATCHES);
}
