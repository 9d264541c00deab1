/* Random sequences of assume and retract through justid.h, with every question held against brute force. All of a
 * puzzle's sentences but the first are taken out of its theory, to serve as formulas beside facts. */
#include "api/justid.h"
#include "core/random.h"
#include "logic/print.h"
#include "tests/random/trial.h"
#include "tests/support/harness.h"

#include <limits.h>
#include <stdlib.h>

enum { CLAIMS = 7, STEPS = 6, MOST_MODELS = 3000, READ_MODELS = 4, NO_CLAIM = -1 };

typedef struct Sitting {
    Trial *trial;
    Puzzle puzzle;
    WorldVec models;
    unsigned *truths; /* by model: a bit for each claim that it has */
    const char *claims[CLAIMS];
    int claim_count;
    unsigned assumed; /* a bit for each claim */
    justid_base *base;
    justid_session *session;
    justid_search *search; /* is gone through only after the next step */
    unsigned searched;     /* what was assumed at its start */
} Sitting;

#define EXPECT(sitting, holds)                                                                                         \
    REQUIRE((sitting)->trial, holds, "%s, assuming %s %.300s", #holds, assumed_text(sitting),                          \
            justid_message((sitting)->base))

static const char *assumed_text(const Sitting *sitting) {
    Writer text = {.pool = sitting->trial->pool};
    for (int claim = 0; claim < sitting->claim_count; claim++)
        write_format(&text, "%s %.300s\n", sitting->assumed >> claim & 1 ? "+" : "-", sitting->claims[claim]);
    return writer_text(&text);
}

static const char *fact_text(const Trial *trial, int sign, int fact, bool as_question) {
    Value tuple[3];
    Writer text = {.pool = trial->pool};
    trial_tuple(trial, sign, fact, tuple);
    bool is_application = as_question && trial->puzzle->signs[sign].function;
    (is_application ? write_application : write_atom)(&text, trial->symbols[sign], tuple, NULL);
    return writer_text(&text);
}

static void add_sentences(Sitting *sitting, Random *random) {
    const Trial *trial = sitting->trial;
    for (int at = 1; at < trial->puzzle->sentence_count; at++) {
        Span span = trial->problem.theory->sentences.items[at].span;
        bool holds = random_below(random, 3);
        for (size_t model = 0; model < sitting->models.count; model++) {
            Reading reading = {.puzzle = trial->puzzle, .world = &sitting->models.items[model]};
            sitting->truths[model] |= (unsigned)(truth_in(&reading, trial->puzzle->sentences[at]) == truth_of(holds))
                                      << sitting->claim_count;
        }
        sitting->claims[sitting->claim_count++] =
            pool_format(trial->pool, "%s(%.*s) | %d = 0", holds ? "" : "~", (int)span.length - 1,
                        span.source->text + span.offset, at);
    }
}

static void add_facts(Sitting *sitting, Random *random) {
    const Puzzle *puzzle = &sitting->puzzle;
    bool is_used[MAX_FACTS] = {0};
    for (int tries = 0; tries < 40 && sitting->claim_count < CLAIMS; tries++) {
        int sign = (int)random_below(random, (uint32_t)puzzle->sign_count);
        if (!puzzle->signs[sign].facts)
            continue;
        int fact = puzzle->signs[sign].first + (int)random_below(random, (uint32_t)puzzle->signs[sign].facts);
        if (is_used[fact] || (puzzle->given.facts[fact] != TRUTH_UNKNOWN && tries < 30))
            continue;
        is_used[fact] = true;
        bool holds = random_below(random, 2);
        for (size_t model = 0; model < sitting->models.count; model++)
            sitting->truths[model] |= (unsigned)(sitting->models.items[model].facts[fact] == truth_of(holds))
                                      << sitting->claim_count;
        sitting->claims[sitting->claim_count++] =
            pool_format(sitting->trial->pool, holds ? "%s" : "~(%s)", fact_text(sitting->trial, sign, fact, false));
    }
}

static bool is_left(const Sitting *sitting, size_t model) {
    return (sitting->truths[model] & sitting->assumed) == sitting->assumed;
}

static size_t count_with(const Sitting *sitting, unsigned true_claims, unsigned false_claims) {
    size_t count = 0;
    for (size_t model = 0; model < sitting->models.count; model++)
        count += (sitting->truths[model] & true_claims) == true_claims && !(sitting->truths[model] & false_claims);
    return count;
}

static World agreed_world(const Sitting *sitting) {
    World agreed = {{0}};
    for (size_t model = 0, seen = 0; model < sitting->models.count; model++) {
        const unsigned char *facts = sitting->models.items[model].facts;
        for (int fact = 0; is_left(sitting, model) && fact < sitting->puzzle.fact_count; fact++)
            agreed.facts[fact] = seen && agreed.facts[fact] != facts[fact] ? TRUTH_UNKNOWN : facts[fact];
        seen += is_left(sitting, model);
    }
    return agreed;
}

static void check_propagation(Sitting *sitting, size_t count) {
    justid_model *certain;
    World agreed = agreed_world(sitting);
    EXPECT(sitting, justid_propagate(sitting->session, &certain) == (count ? JUSTID_OK : JUSTID_NO_MODEL));
    for (int sign = 0; count && sign < sitting->puzzle.sign_count; sign++) {
        const Sign *info = &sitting->puzzle.signs[sign];
        for (int fact = info->first; fact < info->first + info->facts; fact++) {
            justid_truth truth;
            const char *text = fact_text(sitting->trial, sign, fact, false);
            REQUIRE(sitting->trial, !justid_model_truth(certain, text, &truth) && truth == agreed.facts[fact],
                    "%s has truth %d, assuming %s", text, truth, assumed_text(sitting));
        }
    }
    justid_model_free(certain);
}

static bool has_row(const justid_rows *rows, size_t column, const char *text) {
    for (size_t row = 0; row < justid_row_count(rows); row++)
        if (!strcmp(justid_row_text(rows, row, column), text))
            return true;
    return false;
}

/* An open atom that does not matter, and is not settled, is true in exactly half of the models. */
static void check_relevance(Sitting *sitting, size_t count) {
    justid_rows *rows;
    EXPECT(sitting, justid_relevant(sitting->session, NULL, &rows) == (count ? JUSTID_OK : JUSTID_NO_MODEL));
    for (int sign = 0; count && sign < sitting->puzzle.sign_count; sign++) {
        const Sign *info = &sitting->puzzle.signs[sign];
        for (int fact = info->first; !info->function && !info->defined_in && fact < info->first + info->facts; fact++) {
            size_t true_in = 0;
            for (size_t model = 0; model < sitting->models.count; model++)
                true_in += is_left(sitting, model) && sitting->models.items[model].facts[fact] == TRUTH_TRUE;
            bool is_relevant = has_row(rows, 1, fact_text(sitting->trial, sign, fact, true));
            EXPECT(sitting, true_in % count == 0 ? !is_relevant : is_relevant || 2 * true_in == count);
        }
    }
}

/* How many models of the claims fill in a partial one. */
static size_t count_fillings(const Sitting *sitting, justid_model *model, unsigned claims) {
    World fixed = {{0}};
    for (int sign = 0; sign < sitting->puzzle.sign_count; sign++) {
        const Sign *info = &sitting->puzzle.signs[sign];
        for (int fact = info->first; fact < info->first + info->facts; fact++) {
            justid_truth truth;
            EXPECT(sitting, !justid_model_truth(model, fact_text(sitting->trial, sign, fact, false), &truth));
            fixed.facts[fact] = truth;
        }
    }
    size_t count = 0;
    for (size_t at = 0; at < sitting->models.count; at++) {
        bool fills = (sitting->truths[at] & claims) == claims;
        for (int fact = 0; fills && fact < sitting->puzzle.fact_count; fact++)
            fills = fixed.facts[fact] == TRUTH_UNKNOWN || fixed.facts[fact] == sitting->models.items[at].facts[fact];
        count += fills;
    }
    return count;
}

static void finish_search(Sitting *sitting) {
    justid_model *model;
    justid_rows *nodes, *edges;
    size_t covered = 0;
    for (int number = 0; justid_next(sitting->search, &model) == JUSTID_OK; number++) {
        size_t covers = strtoul(justid_model_covers(model), NULL, 10);
        EXPECT(sitting, number || (!justid_model_why(model, &nodes, &edges) && justid_row_count(nodes)));
        EXPECT(sitting, number >= READ_MODELS || count_fillings(sitting, model, sitting->searched) == covers);
        covered += covers;
        justid_model_free(model);
    }
    EXPECT(sitting, covered == count_with(sitting, sitting->searched, 0));
    justid_search_free(sitting->search);
    sitting->search = NULL;
}

static void check_optimum(Sitting *sitting, size_t count, int sign) {
    long best = LONG_MAX;
    size_t ties = 0;
    for (size_t at = 0; at < sitting->models.count; at++) {
        long value =
            is_left(sitting, at) ? sign * objective_in(&sitting->puzzle, &sitting->models.items[at]) : LONG_MAX;
        ties = value < best ? 1 : ties + (value == best && is_left(sitting, at));
        best = value < best ? value : best;
    }
    justid_search *search;
    EXPECT(sitting, !(sign > 0 ? justid_session_minimize : justid_session_maximize)(sitting->session, "t", &search));
    for (justid_model *model; justid_next(search, &model) == JUSTID_OK; justid_model_free(model)) {
        EXPECT(sitting, count && sign * strtol(justid_model_optimum(model), NULL, 10) == best);
        ties -= strtoul(justid_model_covers(model), NULL, 10);
    }
    EXPECT(sitting, !ties);
    justid_search_free(search);
}

static void check_searches(Sitting *sitting, size_t count, Random *random) {
    sitting->searched = sitting->assumed;
    EXPECT(sitting, !justid_session_expand(sitting->session, &sitting->search));
    check_optimum(sitting, count, random_below(random, 2) ? 1 : -1);
}

static unsigned claims_in(const Sitting *sitting, const justid_rows *rows, size_t column) {
    unsigned claims = 0;
    for (size_t row = 0; row < justid_row_count(rows); row++)
        for (int claim = 0; claim < sitting->claim_count; claim++)
            if ((!column || !strcmp(justid_row_text(rows, row, 1), "assumption")) &&
                !strcmp(justid_row_text(rows, row, column), sitting->claims[claim]))
                claims |= 1U << claim;
    return claims;
}

static void check_blamed(Sitting *sitting, justid_finding finding, unsigned bit, unsigned blamed) {
    unsigned with = finding == JUSTID_FAILS ? bit : 0, without = finding == JUSTID_HOLDS ? bit : 0;
    EXPECT(sitting, !(blamed & ~sitting->assumed));
    EXPECT(sitting, finding == JUSTID_OPEN ? !blamed : !count_with(sitting, blamed | with, without));
    for (unsigned one = 1; one <= blamed; one *= 2)
        EXPECT(sitting, !(blamed & one) || count_with(sitting, (blamed ^ one) | with, without));
}

static void check_explanation(Sitting *sitting, size_t count, int asked) {
    unsigned bit = 1U << asked;
    size_t true_in = count_with(sitting, sitting->assumed | bit, 0);
    justid_finding finding, expected = !count             ? JUSTID_CLASH
                                       : !true_in         ? JUSTID_FAILS
                                       : true_in == count ? JUSTID_HOLDS
                                                          : JUSTID_OPEN;
    justid_truth truth;
    justid_rows *rows;
    EXPECT(sitting, justid_session_truth(sitting->session, sitting->claims[asked], &truth) == !count);
    EXPECT(sitting, !count || truth == (!true_in ? JUSTID_FALSE : true_in == count ? JUSTID_TRUE : JUSTID_UNKNOWN));
    EXPECT(sitting, !justid_session_explain(sitting->session, sitting->claims[asked], 1, &finding, &rows));
    EXPECT(sitting, finding == expected);
    EXPECT(sitting, finding != JUSTID_OPEN || !justid_row_count(rows));
    check_blamed(sitting, finding, bit, claims_in(sitting, rows, 4));
    EXPECT(sitting, !justid_blame(sitting->session, sitting->claims[asked], &finding, &rows) && finding == expected);
    check_blamed(sitting, finding, bit, claims_in(sitting, rows, 0));
}

static void check_withdrawal(Sitting *sitting, int wanted) {
    unsigned bit = wanted == NO_CLAIM ? 0 : 1U << wanted;
    int fewest = -1;
    for (size_t model = 0; model < sitting->models.count; model++) {
        int broken = __builtin_popcount(sitting->assumed & ~sitting->truths[model]);
        if ((sitting->truths[model] & bit) == bit && (fewest < 0 || broken < fewest))
            fewest = broken;
    }
    justid_rows *rows;
    EXPECT(sitting, justid_withdraw(sitting->session, bit ? sitting->claims[wanted] : NULL, &rows) == (fewest < 0));
    EXPECT(sitting, fewest < 0 || justid_row_count(rows) == (size_t)fewest);
    EXPECT(sitting, fewest < 0 || count_with(sitting, (sitting->assumed & ~claims_in(sitting, rows, 0)) | bit, 0));
}

static void take_step(Sitting *sitting, Random *random) {
    int claim = (int)random_below(random, (uint32_t)sitting->claim_count);
    sitting->assumed ^= 1U << claim;
    EXPECT(sitting,
           !(sitting->assumed >> claim & 1 ? justid_assume : justid_retract)(sitting->session, sitting->claims[claim]));
    size_t count = count_with(sitting, sitting->assumed, 0);
    const char *counted;
    EXPECT(sitting, !justid_session_count(sitting->session, &counted) && strtoul(counted, NULL, 10) == count);
    check_propagation(sitting, count);
    if (sitting->search)
        finish_search(sitting);
    int other = (int)random_below(random, (uint32_t)sitting->claim_count);
    uint32_t question = random_below(random, 4);
    if (question == 0)
        check_relevance(sitting, count);
    else if (question == 1)
        check_searches(sitting, count, random);
    else if (question == 2)
        check_explanation(sitting, count, other);
    else
        check_withdrawal(sitting, random_below(random, 2) ? other : NO_CLAIM);
}

static unsigned sittings;

static void consult(Trial *trial) {
    Sitting sitting = {trial, .puzzle = *trial->puzzle};
    Random random = {trial->seed};
    trial->step = "a session on the first sentence";
    sitting.puzzle.sentence_count = sitting.puzzle.sentence_count > 0;
    sitting.models = models_of(trial->pool, &sitting.puzzle);
    if (sitting.models.count > MOST_MODELS || (!sitting.models.count && trial->seed % 8))
        return;
    sitting.truths = POOL_ARRAY(trial->pool, unsigned, sitting.models.count);
    add_sentences(&sitting, &random);
    add_facts(&sitting, &random);
    Writer text = {.pool = trial->pool};
    write_puzzle(&text, &sitting.puzzle);
    EXPECT(&sitting, !justid_new(&sitting.base) && !justid_load_text(sitting.base, "puzzle.idp", writer_text(&text)));
    EXPECT(&sitting, !justid_session_new(sitting.base, &sitting.session));
    for (int step = 0; step < STEPS && sitting.claim_count; step++)
        take_step(&sitting, &random);
    justid_session_free(sitting.session);
    if (sitting.search)
        finish_search(&sitting);
    justid_free(sitting.base);
    sittings++;
}

START_TEST(every_question_agrees_with_brute_force) {
    unsigned rounds = test_rounds(300);
    run_trials(test_seed(), rounds, consult);
    ck_assert_uint_ge(sittings, rounds / 4);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_question_agrees_with_brute_force);
}
