/* Random arithmetic against z3: the verdict, that every filling of a model is one, and the optimum. */
#include "inference/blocks.h"
#include "inference/load.h"
#include "inference/models.h"
#include "tests/quantities/twins.h"
#include "tests/support/harness.h"
#include "tests/support/referee.h"

#include <inttypes.h>

enum { MODELS_CHECKED = 3, Z3_STEPS = 300000 };

/* One claim of ours, as a verdict that z3 must give. */
typedef struct Claim {
    const char *assertion, *specification;
    bool is_satisfiable;
} Claim;

typedef struct Trial {
    Pool *pool;
    Twins twins;
    Problem problem;
    Scoreboard standing;
    Writer script;
    VEC(Claim) claims;
    unsigned given_up;
} Trial;

static void claim(Trial *trial, bool is_satisfiable, const char *assertion) {
    write_format(&trial->script, "(reset)\n(set-option :rlimit %d)\n%s(assert %s)\n(check-sat)\n", Z3_STEPS,
                 trial->twins.declarations, assertion);
    vec_push(trial->pool, &trial->claims, (Claim){assertion, trial->twins.specification, is_satisfiable});
}

static const char *smt_number(Pool *pool, Value number) {
    int64_t numerator = value_to_integer(number);
    return pool_format(pool, "(/ (%s %" PRId64 ".0) %" PRId64 ".0)", numerator < 0 ? "-" : "+", imaxabs(numerator),
                       value_is_small(number) ? 1 : value_box(number)->denominator);
}

/* All that the model says. */
static const char *smt_model(Pool *pool, const Structure *model) {
    Writer text = {.pool = pool};
    write_string(&text, "(and true");
    VEC_EACH (place, &model->vocabulary->symbols) {
        const Symbol *symbol = *place;
        for (Truth truth = TRUTH_FALSE; !symbol->arity && truth <= TRUTH_TRUE; truth += 2) {
            const Table *table = &structure_get(model, symbol)->tables[truth];
            const char *sign = truth == TRUTH_TRUE ? "and" : "not";
            if (!symbol->width && structure_truth(model, symbol, &(Value){0}) == truth)
                write_format(&text, " (%s %s)", sign, symbol->name);
            for (size_t row = 0; symbol->width && row < table->count; row++)
                write_format(&text, " (%s (= (%s %s) %s))", sign, *symbol->name == 'N' ? "to_real" : "+", symbol->name,
                             smt_number(pool, *table_row(table, row)));
        }
    }
    write_char(&text, ')');
    return writer_text(&text);
}

static void check_models(void *data) {
    Trial *trial = data;
    Pool *pool = trial->pool;
    Models *models = models_new(pool_new(trial->problem.base->pool), &trial->problem, NULL);
    const char *earlier = "false";
    for (int found = 0; found < MODELS_CHECKED; found++) {
        if (!models_next(models)) {
            claim(trial, false, pool_format(pool, "(and theory (not %s))", earlier));
            return;
        }
        const char *model = smt_model(pool, models_structure(models, trial->problem.base->pool));
        claim(trial, false, pool_format(pool, "(and %s (or (not theory) %s))", model, earlier));
        earlier = pool_format(pool, "(or %s %s)", earlier, model);
    }
}

static void claim_cost(Trial *trial, bool is_satisfiable, const char *order, const char *number) {
    claim(trial, is_satisfiable, pool_format(trial->pool, "(and theory has_cost (%s cost %s))", order, number));
}

static void check_optimum(void *data) {
    Trial *trial = data;
    Pool *pool = trial->pool, *scratch = trial->problem.base->pool;
    trial->standing = (Scoreboard){.pool = pool};
    Goal goal = {choose_block(trial->problem.base, BLOCK_TERM, NULL)->term, .standing = &trial->standing};
    Models *models = models_new(pool_new(scratch), &trial->problem, &goal);
    if (!models_next(models)) {
        claim(trial, false, "(and theory has_cost)");
        return;
    }
    const char *least = smt_number(pool, models_value(models));
    claim_cost(trial, false, "<", least);
    claim(trial, false,
          pool_format(pool, "(and %s (not (and theory has_cost (= cost %s))))",
                      smt_model(pool, models_structure(models, scratch)), least));
}

static bool has_rounded(const Context *context) {
    VEC_EACH (diagnostic, &context->diagnostics.list)
        if (strstr(diagnostic->message, "is rounded"))
            return true;
    return false;
}

/* A model with rounded values claims only that there is one. */
static void run(Trial *trial, void (*check)(void *), Family family) {
    Context *context = pool_context(trial->pool);
    size_t claims = trial->claims.count, written = trial->script.buffer.count;
    context->diagnostics.list.count = 0;
    Status status = context_protect(context, check, trial);
    const char *message = context->diagnostics.list.count ? vec_last(&context->diagnostics.list).message : "";
    if (has_rounded(context)) {
        trial->claims.count = claims;
        trial->script.buffer.count = written;
        claim(trial, true, "theory");
    } else if (strstr(message, "does not bound it")) {
        claim_cost(trial, true, "<", "(- 1000000000000.0)");
    } else if (strstr(message, "never reaches")) {
        const char *infimum = smt_number(trial->pool, trial->standing.bound);
        claim_cost(trial, false, "<=", infimum);
        claim_cost(trial, true, "<", pool_format(trial->pool, "(+ %s 0.000000001)", infimum));
    } else if (status != STATUS_OK) {
        ck_assert_msg(family >= FAMILY_MIXED && (strstr(message, "irrational") || strstr(message, "overflow")),
                      "%s in\n%s", message, trial->twins.specification);
        trial->given_up += check == check_models;
    }
}

/* Returns how many z3 could not decide. */
static unsigned ask_z3(const Trial *trial) {
    const char *verdict = z3_output(trial->pool, writer_text((Writer *)&trial->script));
    unsigned unknown = 0;
    VEC_EACH (claim, &trial->claims) {
        bool is_unknown = !strncmp(verdict, "unknown", strlen("unknown"));
        ck_assert_msg(is_unknown || (*verdict == 's') == claim->is_satisfiable, "z3 says %.5s to\n%s\nin\n%s", verdict,
                      claim->assertion, claim->specification);
        unknown += is_unknown;
        verdict = strchr(verdict, '\n') + 1;
    }
    return unknown;
}

START_TEST(agrees_with_z3) {
    Trial trial = {test_pool(), .script.pool = test_pool()};
    unsigned rounds = test_rounds(_i == FAMILY_LINEAR ? 16 : 8);
    for (uint64_t seed = test_seed(); seed < test_seed() + rounds; seed++) {
        Pool *scratch = pool_new(trial.pool);
        KnowledgeBase *base = base_new(scratch);
        trial.twins = twins_new(trial.pool, &(Random){seed * FAMILY_COUNT + _i}, _i);
        load_text(base, "twin", trial.twins.specification, strlen(trial.twins.specification));
        trial.problem = (Problem){base, choose_theory(scratch, base, NULL, 0), .settings.threads = 1 + (seed % 8 == 0)};
        run(&trial, check_models, _i);
        if (_i != FAMILY_RATIONAL) /* where the optimum is mostly irrational */
            run(&trial, check_optimum, _i);
        pool_free(scratch);
    }
    ck_assert_uint_le(ask_z3(&trial), trial.claims.count / 4);
    ck_assert_uint_le(trial.given_up, rounds / 8);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, agrees_with_z3, 0, FAMILY_COUNT);
}
