#include "inference/why_model.h"

#include "engine/search.h"
#include "grounder/lazy/unbuilt.h"
#include "inference/grounding.h"
#include "inference/why_graph.h"
#include "inference/windows.h"
#include "logic/tuples.h"

static void assume_values(Pool *pool, Grounding *grounding, const Structure *model, LiteralVec *assumptions) {
    Defnf *defnf = grounding_defnf(grounding);
    Value tuple[MAX_ARITY + 1];
    VEC_EACH (symbol, &model->vocabulary->symbols) {
        UnknownVec cells =
            (*symbol)->kind == SYMBOL_FUNCTION ? grounding_unknowns(grounding, pool, *symbol, false) : (UnknownVec){0};
        VEC_EACH (cell, &cells) {
            if (cell->literal != NO_LITERAL)
                continue;
            size_t count;
            memcpy(tuple, cell->tuple, (*symbol)->arity * sizeof *tuple);
            Value value = tuple[(*symbol)->arity] = structure_apply(model, *symbol, tuple);
            if (value_is_element(value))
                vec_push(pool, assumptions, grounding_literal(grounding, *symbol, tuple));
            else if (value == VALUE_UNDEFINED)
                vec_push(pool, assumptions,
                         negate(cell_at_least(defnf, cell->cell, defnf_intervals(defnf, cell->cell, &count)->low + 1)));
        }
    }
}

/* A model over an output vocabulary may say no more than what is defined. */
static void assume_atoms(Pool *pool, Grounding *grounding, const Structure *model, bool with_defined,
                         LiteralVec *assumptions) {
    const Defnf *defnf = grounding_defnf(grounding);
    for (Atom atom = 1; atom < defnf->atoms.count; atom++) {
        context_poll(pool_context(pool));
        if (!with_defined && !defnf_is_open(defnf, atom))
            continue;
        Unknown meaning = grounding_atom_meaning(grounding, atom);
        if (!meaning.symbol || !vocabulary_has_symbol(model->vocabulary, meaning.symbol) ||
            (meaning.symbol->width && !value_is_element(meaning.tuple[meaning.symbol->width - 1])))
            continue;
        Truth truth = structure_truth(model, meaning.symbol, meaning.tuple);
        if (truth != TRUTH_UNKNOWN)
            vec_push(pool, assumptions, positive(atom) + (truth == TRUTH_FALSE));
    }
}

/* With what is cut off assumed false, propagation alone may take up the justification of another model. */
static bool has_all_choices(Pool *pool, Grounding *grounding, const Structure *model, const Choices *choices) {
    const Structure *chosen = grounding_choices(grounding, pool, choices);
    VEC_EACH (symbol, grounding_open_symbols(grounding)) {
        const Table *tables = structure_get(chosen, *symbol)->tables;
        for (Truth truth = TRUTH_FALSE; truth <= TRUTH_TRUE; truth++)
            for (size_t row = 0; truth != TRUTH_UNKNOWN && row < tables[truth].count; row++) {
                const Value *tuple = table_row(&tables[truth], row);
                if (structure_truth(model, *symbol, tuple) != structure_truth(chosen, *symbol, tuple))
                    return false;
            }
    }
    return true;
}

/* NULL if the Defnf, as it is now, has none. Search would decide atoms that the model leaves free, so it is the last
 * resort, but for hidden symbols. */
static const Justification *justify(Pool *pool, const Problem *problem, Grounding *grounding, const Structure *model) {
    LiteralVec assumptions = {0};
    bool is_cut = grounding_beyond(grounding) != LITERAL_FALSE;
    if (is_cut)
        vec_push(pool, &assumptions, negate(grounding_beyond(grounding)));
    assume_values(pool, grounding, model, &assumptions);
    assume_atoms(pool, grounding, model, problem->output, &assumptions);
    Search search = search_new(pool, grounding_defnf(grounding), &problem->settings, problem->statistics);
    bool is_justified =
        solver_propagate(search.solver, assumptions.items, assumptions.count) && solver_is_justified(search.solver);
    if (!is_justified && (!is_cut || problem->output))
        is_justified = search_solve_within(&search, &assumptions, window_conflict_budget(grounding)) == VERDICT_SAT;
    if (!is_justified)
        return NULL;
    const Justification *justification = solver_justification(search.solver, pool);
    bool is_own = !is_cut || problem->output || has_all_choices(pool, grounding, model, &justification->choices);
    return is_own ? justification : NULL;
}

/* NULL if it has had to ground anew. */
static Why *why_in_grounding(Pool *pool, const Problem *problem, Grounding *grounding, const Structure *model) {
    Pool *scratch = pool_new(pool);
    const Justification *justification = justify(scratch, problem, grounding, model);
    if (!justification && grounding_beyond(grounding) == LITERAL_FALSE)
        context_error(pool_context(pool), NO_SPAN, "this is no model of the problem, so it has no justification");
    Fit fit = justification ? grounding_fit(grounding, &justification->choices, model) : FIT_NEVER;
    Why *why = fit == FIT_NOW ? why_of(pool, grounding, justification) : NULL;
    void (*step)(Grounding *) = !justification ? grounding_widen : fit == FIT_ANEW ? grounding_renew : grounding_finish;
    pool_free(scratch);
    if (!why)
        ground_again(problem, grounding, step);
    return why;
}

Why *why_of_model(Pool *pool, const Problem *problem, const Structure *model) {
    Problem traced = *problem;
    traced.settings = (Settings){.why = true, .grounding = problem->settings.grounding};
    Grounding *grounding = ground_for_models(pool, &traced, NULL);
    Why *why = NULL;
    while (!why)
        why = why_in_grounding(pool, &traced, grounding, model);
    return why;
}
