#include "inference/models.h"

#include "defnf/quantities.h"
#include "engine/enumerate.h"
#include "engine/first_model.h"
#include "engine/parallel/parallel.h"
#include "grounder/symmetries.h"
#include "inference/grounding.h"
#include "inference/naming.h"
#include "inference/optimum.h"
#include "inference/unguarded.h"
#include "inference/why_graph.h"
#include "inference/windows.h"
#include "logic/fillings.h"

/* The two-valued models under one partial model. They are only counted until one is asked for. */
typedef struct Filling {
    Pool *pool;
    uint64_t index; /* of the current one */
    uint64_t total; /* 0 until it is needed */
    uint64_t built; /* how many `fillings` has given */
    Fillings *fillings;
    const Structure *filled;
} Filling;

struct Models {
    Pool *pool;
    Problem problem;
    Goal goal; /* without a term if there is none */
    Grounding *grounding;
    Best best;
    ObservableVec outputs;
    WindowSearch windows; /* finds the first models, for as long as the grounding is a window */
    Pool *rank_pool;      /* holds the enumeration of the models that are equally good */
    LiteralVec repeats;   /* with an output vocabulary: each holds in the models that show what one of those did */
    Enumeration *enumeration;
    ParallelModels *parallel; /* finds the models in its place; it then serves only to explain them */
    const Choices *choices;   /* of the current model */
    bool is_done;
    Filling filling;
    const SymbolVec *shown; /* see models_show */
    bool insists;
};

static void take_up_grounding(Models *models) {
    if (grounding_is_window(models->grounding))
        return;
    models->outputs = observables_of(models->pool, grounding_outputs(models->grounding));
    defnf_trim(grounding_defnf(models->grounding));
}

Models *models_of_grounding(Pool *pool, const Problem *problem, Grounding *grounding, const Goal *goal) {
    Models *models = POOL_NEW(pool, Models);
    *models = (Models){pool, *problem, goal ? *goal : (Goal){0}, grounding, .best = {.pool = pool}};
    name_for_checkpoint(pool, &models->problem, grounding);
    models->windows = (WindowSearch){pool, &models->problem, &models->goal, .grounding = grounding};
    take_up_grounding(models);
    return models;
}

Models *models_new(Pool *pool, const Problem *problem, const Goal *goal) {
    const NamedTerm *term = goal ? goal->term : NULL;
    Problem shrunk = problem_shrink(pool, problem, term);
    return models_of_grounding(pool, &shrunk, ground_for_models(pool, &shrunk, term), goal);
}

void models_show(Models *models, const SymbolVec *symbols) {
    models->shown = symbols;
    models->insists = models->problem.settings.total;
}

static bool is_filled_in(const Models *models) {
    return (models->problem.settings.total || models->problem.settings.no_relevance) && !models->problem.output;
}

static const ObservableVec *outputs_of(const Models *models) {
    return models->problem.output ? &models->outputs : NULL;
}

/* The first optimal model comes from the optimiser, so the enumeration starts only if more is asked. */
static Enumeration *enumeration_of(Models *models) {
    bool is_new = !models->enumeration;
    if (is_new) {
        models->rank_pool = pool_new(models->pool);
        models->enumeration = enumeration_new(models->rank_pool, grounding_defnf(models->grounding), outputs_of(models),
                                              &models->problem.settings, models->problem.statistics);
    }
    if (is_new && !models->goal.term)
        enumeration_admit_irrational_start(models->enumeration);
    if (is_new && models->goal.goes_on)
        enumeration_stay_within(models->enumeration, models->best.is_best);
    if (models->choices && (is_new || models->parallel))
        enumeration_start_at(models->enumeration, models->choices);
    return models->enumeration;
}

static const Choices *next_from_workers(Models *models) {
    if (!models->parallel)
        models->parallel = parallel_models(models->pool, grounding_defnf(models->grounding), outputs_of(models),
                                           models->choices, &models->problem.settings, models->problem.statistics);
    return parallel_next_model(models->parallel);
}

static const Symmetries *find_symmetries(void *data) {
    const Models *models = data;
    return grounding_symmetries(models->grounding, models->pool,
                                (CostedTheory){.defnf = grounding_defnf(models->grounding)});
}

/* Workers cannot tell each other the atoms that part one value of a rational cell from the next, nor admit
 * irrational ones. */
static const Choices *next_equal(Models *models) {
    const Defnf *defnf = grounding_defnf(models->grounding);
    bool may_be_irrational = defnf->quantities.products.count && !models->problem.settings.checkpoint;
    bool can_share = !models->goal.goes_on && !(defnf_has_rationals(defnf) && (models->choices || may_be_irrational));
    if (can_share && is_parallel(&models->problem.settings))
        return next_from_workers(models);
    Enumeration *enumeration = enumeration_of(models);
    models->parallel = NULL;
    if (models->choices || models->goal.term)
        return enumeration_next(enumeration);
    return first_model(models->pool, enumeration, defnf, (SymmetrySource){find_symmetries, models},
                       &models->problem.settings, models->problem.statistics);
}

/* What a model has shown must not come again at a worse value. */
static void leave_rank(Models *models) {
    Defnf *defnf = grounding_defnf(models->grounding);
    pool_free(models->rank_pool);
    models->rank_pool = NULL;
    models->enumeration = NULL;
    vec_push(models->pool, &models->repeats, models->best.is_best);
    while (models->repeats.count)
        defnf_add_clause(defnf, &(Literal){negate(vec_pop(&models->repeats))}, 1);
}

static const Choices *next_choices(Models *models) {
    if (grounding_is_window(models->grounding)) {
        models->choices = window_next_model(&models->windows);
        if (models->choices && models->goal.term)
            window_report_optimum(&models->windows, &models->best);
        if (grounding_is_window(models->grounding))
            return models->choices;
        take_up_grounding(models);
    }
    if (models->goal.goes_on && models->choices && models->problem.output)
        vec_push(models->pool, &models->repeats, enumeration_shown_literal(enumeration_of(models)));
    if (!models->goal.term || models->choices) {
        const Choices *choices = next_equal(models);
        if (choices || !models->goal.goes_on)
            return choices;
        models->choices = NULL;
        leave_rank(models);
    }
    find_optimum(&models->best, models->grounding, &models->problem, &models->goal);
    models->best.exists = models->best.exists && window_is_matched(&models->windows, &models->best);
    if (models->best.exists && !models->goal.goes_on)
        defnf_add_clause(grounding_defnf(models->grounding), &models->best.is_best, 1);
    return models->best.exists ? &models->best.choices : NULL;
}

static Grounding *grounding_to_read(const Models *models) {
    grounding_apply_defaults(models->grounding, models->choices);
    return models->grounding;
}

static Pool *filling_pool(Models *models) {
    if (!models->filling.pool)
        models->filling.pool = pool_new(models->pool);
    return models->filling.pool;
}

static bool next_filling(Models *models) {
    Filling *filling = &models->filling;
    if (!filling->total) {
        Count *covers = count_new(filling_pool(models));
        mpz_ptr value = big_new(filling->pool);
        grounding_covers(grounding_to_read(models), models->choices, covers);
        filling->total = count_value(covers, value) && mpz_fits_ulong_p(value) ? mpz_get_ui(value) : UINT64_MAX;
    }
    return ++filling->index < filling->total;
}

bool models_next(Models *models) {
    Context *context = pool_context(models->pool);
    if (models->is_done)
        return false;
    enter_phase(context, models->problem.statistics, PHASE_SEARCHING);
    context_poll(context);
    if (models->choices && is_filled_in(models) && next_filling(models))
        return true;
    pool_free(models->filling.pool);
    models->filling = (Filling){0};
    bool is_first = !models->choices;
    models->choices = next_choices(models);
    if (is_first && !models->choices)
        confirm_no_model(models->pool, &models->problem);
    models->is_done = !models->choices;
    return !models->is_done;
}

bool models_take_best(Models *models) {
    pool_free(models->best.search_pool);
    models->best.search_pool = NULL;
    models->best.exists &= !models->windows.given; /* else it may be worse than those */
    models->choices = models->best.exists ? &models->best.choices : NULL;
    models->is_done = true;
    return models->best.exists;
}

Structure *models_structure(Models *models, Pool *pool) {
    Filling *filling = &models->filling;
    enter_phase(pool_context(pool), models->problem.statistics, PHASE_PRINTING);
    Grounding *grounding = grounding_to_read(models);
    grounding_show(grounding, models->shown, models->insists);
    if (!is_filled_in(models))
        return grounding_model(grounding, pool, models->choices);
    if (!filling->fillings) {
        const Structure *partial = grounding_choices(grounding, filling_pool(models), models->choices);
        filling->fillings = fillings_new(filling->pool, partial, grounding_open_symbols(grounding));
    }
    for (; filling->built <= filling->index; filling->built++)
        filling->filled = fillings_next(filling->fillings);
    return grounding_complete(grounding, pool, filling->filled);
}

Count *models_covers(Models *models, Pool *pool) {
    Count *covers = count_new(pool);
    if (!is_filled_in(models) && !models->problem.output)
        grounding_covers(grounding_to_read(models), models->choices, covers);
    return covers;
}

Why *models_why(Models *models, Pool *pool) {
    if (grounding_is_window(models->grounding))
        return why_of(pool, models->grounding, solver_justification(models->windows.search.solver, pool));
    return why_of(pool, models->grounding, enumeration_justification(enumeration_of(models), pool));
}

Value models_value(const Models *models) {
    return models->best.standing.values.items[0];
}

const Scoreboard *models_standing(const Models *models) {
    return &models->best.standing;
}
