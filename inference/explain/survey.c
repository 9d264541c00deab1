/* Which symbols the needed instances use, and whether their facts can be weighed one by one. */
#include "inference/explain/inquiry.h"

/* Without the data to prune them, quantifiers are grounded over their whole types. */
enum { MOST_BINDINGS = 1 << 18 };

typedef struct Survey {
    const Structure *structure;
    Use *uses; /* by Symbol.id */
    Use use;
    uint64_t bindings, most_bindings;
} Survey;

static void note_symbol(Survey *survey, const Symbol *symbol) {
    if (survey->uses[symbol->id] < survey->use)
        survey->uses[symbol->id] = survey->use;
}

static Visitor surveyor(Survey *survey);

static void survey_under(Survey *survey, Variables variables, const Formula *formula, const Term *term) {
    uint64_t outer = survey->bindings;
    Visitor visitor = surveyor(survey);
    survey->bindings = size_multiply(outer, binding_count(survey->structure, variables));
    if (survey->bindings > survey->most_bindings)
        survey->most_bindings = survey->bindings;
    formula_visit(formula, &visitor);
    if (term)
        term_visit(term, &visitor);
    survey->bindings = outer;
}

static bool survey_formula(void *survey, const Formula *formula) {
    if (formula->kind == FORMULA_ATOM)
        note_symbol(survey, formula->symbol);
    if (formula->kind != FORMULA_FORALL && formula->kind != FORMULA_EXISTS)
        return true;
    survey_under(survey, formula->variables, formula->operands[0], NULL);
    return false;
}

static bool survey_term(void *survey, const Term *term) {
    if (term->kind == TERM_APPLY)
        note_symbol(survey, term->symbol);
    for (uint32_t at = 0; term->kind == TERM_AGGREGATE && at < term->count; at++)
        survey_under(survey, term->sets[at].variables, term->sets[at].condition, term->sets[at].term);
    return term->kind != TERM_AGGREGATE;
}

static Visitor surveyor(Survey *survey) {
    return (Visitor){survey_formula, survey_term, survey};
}

static void survey_part(Survey *survey, const Part *part, Use use) {
    Visitor visitor = surveyor(survey);
    survey->use = use;
    survey->bindings = part->is_granted ? binding_count(survey->structure, part->variables) : part->instances.count;
    survey->most_bindings = survey->bindings;
    if (survey->bindings)
        formula_visit(part->body, &visitor);
    if (!part->rule)
        return;
    note_symbol(survey, part->rule->head);
    for (uint32_t at = 0; at < part->rule->head->width; at++)
        term_visit(part->rule->terms[at], &visitor);
}

bool *used_symbols(const Inquiry *inquiry) {
    size_t count = inquiry->problem.base->symbol_count;
    Survey survey = {inquiry->problem.structure, .uses = POOL_ARRAY(inquiry->pool, Use, count)};
    VEC_EACH (part, &inquiry->parts)
        survey_part(&survey, part, USE_FACTS);
    bool *is_used = POOL_ARRAY(inquiry->pool, bool, count);
    for (size_t id = 0; id < count; id++)
        is_used[id] = survey.uses[id] != USE_NONE;
    return is_used;
}

Use *survey_uses(const Inquiry *inquiry, bool coarse) {
    const Structure *given = inquiry->problem.structure;
    Survey survey = {given, .uses = POOL_ARRAY(inquiry->pool, Use, inquiry->problem.base->symbol_count)};
    VEC_EACH (part, &inquiry->parts) {
        survey_part(&survey, part, USE_FACTS);
        if (coarse || !part->selector || survey.most_bindings > MOST_BINDINGS)
            survey_part(&survey, part, USE_WHOLE);
    }
    VEC_EACH (symbol, &given->vocabulary->symbols) {
        Use *use = &survey.uses[(*symbol)->id];
        if ((*symbol)->kind == SYMBOL_CONSTRUCTOR || structure_is_silent(given, *symbol))
            *use = USE_NONE;
        else if (*use && structure_get(given, *symbol)->procedure)
            *use = USE_WHOLE;
    }
    return survey.uses;
}
