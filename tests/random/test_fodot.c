/* The random theories in FO-dot, against the same brute force. Their printed models read back. */
#include <string.h>

#include "inference/blocks.h"
#include "inference/load.h"
#include "inference/models.h"
#include "logic/print.h"
#include "tests/random/promises.h"
#include "tests/support/harness.h"

enum { BATCHES = 4 };

static void load_writing(KnowledgeBase *base, Writer *text) {
    load_text(base, "puzzle.idp", writer_text(text), strlen(writer_text(text)));
}

/* False if FO-dot has no way to say it. The puzzles leave domains freely and mean our reading of that, so the problem
 * is a trial: that it has no model is then an answer, whatever it rests on. */
static bool restate(Trial *trial) {
    Puzzle *puzzle = pool_copy(trial->pool, trial->puzzle, 1, sizeof(Puzzle));
    puzzle->constructed = true;
    Writer text = {.pool = trial->pool}, questions = {.pool = trial->pool};
    if (!write_puzzle_in_fodot(&text, puzzle, trial->seed))
        return false;
    trial->puzzle = puzzle;
    trial->step = writer_text(&text);
    write_puzzle_questions(&questions, puzzle);
    KnowledgeBase *base = base_new(trial->pool);
    load_writing(base, &text);
    load_writing(base, &questions);
    trial->problem = (Problem){.base = base,
                               .theory = choose_theory(trial->pool, base, NULL, 0),
                               .structure = choose_structure(trial->pool, base, NULL, 0),
                               .is_trial = true};
    for (int index = 0; index < puzzle->sign_count; index++) {
        const char *name = pool_format(trial->pool, "s%d", index);
        trial->symbols[index] = vocabulary_symbols_named(trial->problem.theory->vocabulary, name)->items[0];
    }
    return true;
}

static void check_reading_back(Trial *trial) {
    Models *models = models_new(trial->pool, &trial->problem, NULL);
    if (!models_next(models))
        return;
    const Structure *model = models_structure(models, trial->pool);
    Writer text = {.pool = trial->pool};
    write_structure(&text, model, &(Layout){.name = "Again"});
    load_writing(trial->problem.base, &text);
    World printed = trial_world(trial, model, ~0U);
    World read = trial_world(trial, choose_block(trial->problem.base, BLOCK_STRUCTURE, "Again")->structure, ~0U);
    REQUIRE(trial, !memcmp(&printed, &read, sizeof read), "this reads back as something else:\n%s", writer_text(&text));
}

static void compare_in_fodot(Trial *trial) {
    if (!restate(trial))
        return;
    check_count(trial);
    check_optimum(trial, trial->seed % 2);
    check_consequences(trial);
    check_projection(trial);
    check_reading_back(trial);
    trial->problem.settings.total = true;
    check_expansion(trial);
}

START_TEST(fodot_agrees_with_brute_force) {
    unsigned rounds = test_rounds(150);
    run_trials(test_seed() + (uint64_t)_i * rounds, rounds, compare_in_fodot);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, fodot_agrees_with_brute_force, 0, BATCHES);
}
