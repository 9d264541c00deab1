#include "inference/optimum.h"

#include "engine/optimise/ratio.h"
#include "engine/parallel/naming.h"
#include "engine/parallel/parallel.h"
#include "grounder/emit/objective.h"
#include "grounder/symmetries.h"
#include "logic/priorities.h"

/* The search for one term's optimum. Engines know only costs, which are least where the term is best. */
typedef struct Stage {
    Best *best;
    const Problem *problem;
    const Grounding *grounding;
    const Goal *goal;
    size_t position;
    const NamedTerm *term;
    Defnf *defnf;
    size_t shared_atoms; /* those of the grounding */
    Ratio ratio;
    bool is_integer;        /* then the cost is the dividend without its constant, and otherwise the ratio */
    mpq_ptr factor, offset; /* the term is (cost + offset) * factor */
    mpq_ptr cost, least, scratch;
    SolverStatistics statistics;
    Infimum outcome;
} Stage;

/* Rounded if it must be. VALUE_UNDEFINED if it is beyond 64 bits. */
static Value term_value_at(const Stage *stage, mpq_srcptr cost) {
    int64_t numerator, denominator;
    mpq_add(stage->scratch, cost, stage->offset);
    mpq_mul(stage->scratch, stage->scratch, stage->factor);
    rational_to_ratio(stage->best->pool, stage->scratch, &numerator, &denominator);
    return denominator ? value_ratio(stage->problem->base->universe, numerator, denominator) : VALUE_UNDEFINED;
}

static _Noreturn void overflow(const Stage *stage) {
    context_error(pool_context(stage->best->pool), stage->term->span, "the term '%s' overflows: integers have 64 bits",
                  stage->term->name);
}

/* The caller's standing is that of the optimum, and later ranks leave it alone. */
static void publish(const Stage *stage) {
    const Scoreboard *own = &stage->best->standing;
    Scoreboard *shown = stage->goal->standing;
    if (!shown || stage->best->rank)
        return;
    vec_resize(shown->pool, &shown->values, own->values.count);
    for (size_t at = 0; at < own->values.count; at++)
        shown->values.items[at] = own->values.items[at];
    *shown = (Scoreboard){shown->pool, shown->values, own->proven, own->has_bound, own->bound};
}

/* A model that is too poor for its value to fit is passed over, since the optimum may still fit. */
static void keep_model(void *data, mpq_srcptr cost, const Choices *choices) {
    const Stage *stage = data;
    Best *best = stage->best;
    Value value = term_value_at(stage, cost);
    if (value == VALUE_UNDEFINED && (mpq_sgn(stage->scratch) > 0) == stage->goal->maximise)
        overflow(stage);
    if (value == VALUE_UNDEFINED)
        return;
    /* All that can fail comes first. */
    vec_reserve(best->pool, &best->standing.values, stage->position + 1);
    choices_copy(best->pool, &best->choices, choices);
    best->choices.literals.count = 0;
    VEC_EACH (literal, &choices->literals)
        if (atom_of(*literal) < stage->shared_atoms)
            best->choices.literals.items[best->choices.literals.count++] = *literal;
    best->standing.values.count = stage->position + 1;
    vec_last(&best->standing.values) = value;
    best->exists = true;
    publish(stage);
}

static void keep_bound(void *data, mpq_srcptr cost) {
    const Stage *stage = data;
    Scoreboard *standing = &stage->best->standing;
    standing->bound = term_value_at(stage, cost);
    standing->has_bound = standing->bound != VALUE_UNDEFINED;
    publish(stage);
}

static void keep_integer_model(void *data, int64_t cost, const Choices *choices) {
    const Stage *stage = data;
    mpq_set_si(stage->cost, cost, 1);
    keep_model(data, stage->cost, choices);
}

static void keep_integer_bound(void *data, int64_t cost) {
    const Stage *stage = data;
    mpq_set_si(stage->cost, cost, 1);
    if (cost > -CELL_UNBOUNDED && cost < CELL_UNBOUNDED)
        keep_bound(data, stage->cost);
}

static Cost cost_of(const Stage *stage, const ScaledSum *sum, bool is_negated) {
    LinearTerm *terms = pool_copy(stage->best->search_pool, sum->terms.items, sum->terms.count, sizeof *terms);
    for (size_t at = 0; is_negated && at < sum->terms.count; at++)
        terms[at].coefficient = -terms[at].coefficient;
    return (Cost){is_negated ? -sum->constant : sum->constant, terms, sum->terms.count};
}

/* A checkpoint holds one question, which is the first. */
static bool is_recorded(const Stage *stage) {
    return stage->problem->settings.checkpoint && !stage->position && !stage->best->rank;
}

static void set_cost(Stage *stage, Objective objective) {
    Pool *pool = stage->best->search_pool;
    mpq_ptr *numbers[] = {&stage->factor, &stage->offset, &stage->cost, &stage->least, &stage->scratch};
    for (size_t at = 0; at < COUNT_OF(numbers); at++)
        *numbers[at] = rational_new(pool);
    Ratio *ratio = &stage->ratio;
    *ratio =
        (Ratio){cost_of(stage, &objective.dividend, stage->goal->maximise), cost_of(stage, &objective.divisor, false)};
    rational_set_wide(stage->factor, stage->goal->maximise ? -objective.divisor.scale : objective.divisor.scale,
                      objective.dividend.scale);
    stage->is_integer = !ratio->divisor.term_count && ratio->divisor.constant == 1 &&
                        !has_rational_term(stage->defnf, ratio->dividend.terms, ratio->dividend.term_count);
    if (stage->is_integer) {
        mpq_set_si(stage->offset, ratio->dividend.constant, 1);
        ratio->dividend.constant = 0;
    }
    Naming *naming = stage->problem->settings.naming;
    if (naming && is_recorded(stage)) {
        naming->offset = mpz_get_si(mpq_numref(stage->offset));
        naming->unit = objective.dividend.scale;
    }
}

static const Symmetries *find_symmetries(void *data) {
    const Stage *stage = data;
    const Cost *cost = &stage->ratio.dividend;
    return grounding_symmetries(stage->grounding, stage->best->search_pool,
                                (CostedTheory){stage->defnf, cost->terms, cost->term_count});
}

/* Workers get their theory once, so its symmetries are broken at the start. A checkpoint must hold every model. */
static Defnf *theory_for_workers(Stage *stage) {
    const Symmetries *symmetries = stage->problem->settings.checkpoint ? NULL : find_symmetries(stage);
    if (!symmetries)
        return stage->defnf;
    Defnf *copy = defnf_copy(stage->best->search_pool, stage->defnf);
    break_symmetries(copy, symmetries);
    return copy;
}

static Infimum minimise_integer(Stage *stage) {
    Settings settings = stage->problem->settings;
    settings.checkpoint = is_recorded(stage) ? settings.checkpoint : NULL;
    Optimisation optimisation = {.cost = stage->ratio.dividend,
                                 .name = stage->term->name,
                                 .span = stage->term->span,
                                 .solver = solver_options(&settings),
                                 .on_model = keep_integer_model,
                                 .on_bound = keep_integer_bound,
                                 .data = stage,
                                 .symmetries = {find_symmetries, stage},
                                 .statistics = &stage->statistics};
    Pool *pool = stage->best->search_pool;
    Optimum optimum = is_parallel(&settings) ? parallel_optimise(pool, theory_for_workers(stage), &optimisation,
                                                                 &settings, stage->problem->statistics)
                                             : optimise(pool, stage->defnf, &optimisation);
    mpq_set_si(stage->least, optimum.value, 1);
    return optimum.kind == OPTIMUM_FOUND       ? INFIMUM_REACHED
           : optimum.kind == OPTIMUM_UNBOUNDED ? INFIMUM_NONE
                                               : INFIMUM_NO_MODEL;
}

static void run_stage(void *data) {
    Stage *stage = data;
    if (stage->is_integer) {
        stage->outcome = minimise_integer(stage);
        return;
    }
    if (is_recorded(stage))
        report(pool_context(stage->best->pool), SEVERITY_WARNING, stage->term->span,
               "no checkpoint is kept while a ratio or a sum of floats is optimised");
    RatioSearch search = {stage->ratio,      solver_options(&stage->problem->settings), keep_model, keep_bound, stage,
                          &stage->statistics};
    stage->outcome = minimise_ratio(stage->best->search_pool, stage->defnf, &search, stage->least);
}

static void record_stage(void *data) {
    const Stage *stage = data;
    add_solver_statistics(stage->problem->statistics, stage->statistics);
}

static _Noreturn void fail_without_best(Stage *stage) {
    Context *context = pool_context(stage->best->pool);
    const char *end = stage->goal->maximise ? "greatest" : "least";
    const char *next = stage->best->rank ? "next " : "";
    stage->best->exists = stage->best->standing.has_bound = false;
    stage->best->standing.values.count = stage->best->standing.proven = 0;
    publish(stage);
    if (stage->outcome == INFIMUM_APPROACHED)
        keep_bound(stage, stage->least);
    if (!stage->best->standing.has_bound)
        context_error(context, stage->term->span, "the term '%s' has no %s value: the theory does not bound it",
                      stage->term->name, end);
    Writer limit = {.pool = stage->best->pool};
    write_exact_value(&limit, stage->best->standing.bound);
    context_error(context, stage->term->span,
                  "the term '%s' has no %s%s value: it comes as close to %s as one likes, but never reaches it",
                  stage->term->name, next, end, writer_text(&limit));
}

static Literal at_optimum(const Stage *stage, Defnf *defnf) {
    return stage->is_integer ? cost_at_most(defnf, &stage->ratio.dividend, mpz_get_si(mpq_numref(stage->least)))
                             : ratio_at_most(defnf, &stage->ratio, stage->least);
}

/* Returns false if there is no model. */
static bool settle_stage(Stage *stage) {
    Scoreboard *standing = &stage->best->standing;
    context_finally(pool_context(stage->best->pool), run_stage, record_stage, stage);
    if (stage->outcome == INFIMUM_NO_MODEL) {
        standing->has_bound = false;
        publish(stage);
        return false;
    }
    if (stage->outcome != INFIMUM_REACHED)
        fail_without_best(stage);
    if (term_value_at(stage, stage->least) == VALUE_UNDEFINED)
        overflow(stage);
    standing->proven++;
    standing->has_bound = false;
    publish(stage);
    return true;
}

/* Later terms are optimised in a copy of the theory, which the earlier optima narrow. */
void find_optimum(Best *best, Grounding *grounding, const Problem *problem, const Goal *goal) {
    Defnf *original = grounding_defnf(grounding), *defnf = original;
    size_t count = priority_count(goal->term), shared_atoms = SIZE_MAX;
    best->search_pool = pool_new(best->pool);
    best->exists = best->standing.has_bound = false;
    best->standing.values.count = best->standing.proven = 0;
    best->is_best = LITERAL_TRUE;
    enter_phase(pool_context(best->pool), problem->statistics, PHASE_SEARCHING);
    for (size_t at = 0; at < count; at++) {
        Stage stage = {
            best, problem, grounding, goal, at, priority_at(goal->term, at), defnf, .shared_atoms = shared_atoms};
        set_cost(&stage, grounding_objective(grounding, at));
        if (!settle_stage(&stage))
            break;
        if (!at && count > 1) {
            shared_atoms = original->atoms.count;
            defnf = defnf_copy(best->search_pool, original);
        }
        if (at + 1 < count)
            defnf_add_clause(defnf, &(Literal){at_optimum(&stage, defnf)}, 1);
        best->is_best = defnf_and(original, (Literal[]){best->is_best, at_optimum(&stage, original)}, 2);
    }
    pool_free(best->search_pool);
    best->search_pool = NULL;
    best->rank++;
}
