/* Telling amounts from labels. Of a fuel level, what matters is whether there is enough, and a bound says that in one
 * literal where values need one each. A *measure* is an open function that the theory adds to or subtracts from, and
 * whose value is never an argument, nor equated with a variable. */
#include "eval/partly_known.h"
#include "grounder/compile/node.h"

enum { USE_SUMMED = 1, USE_NAMED = 2 };

static bool is_sum(const Term *term) {
    return term->kind == TERM_ARITHMETIC && (term->operation == OPERATOR_ADD || term->operation == OPERATOR_SUBTRACT);
}

static void note_use(Grounding *grounding, const Term *term, uint8_t use) {
    if (term->kind == TERM_APPLY && term->symbol->id < grounding->symbol_count)
        grounding->uses[term->symbol->id] |= use;
    for (uint32_t at = 0; is_sum(term) && use == USE_NAMED && at < term->count; at++)
        note_use(grounding, term->arguments[at], use);
}

static bool note_term(void *data, const Term *term) {
    for (uint32_t at = 0; term->kind != TERM_AGGREGATE && at < term->count; at++)
        note_use(data, term->arguments[at], is_sum(term) ? USE_SUMMED : USE_NAMED);
    return true;
}

static bool note_formula(void *data, const Formula *formula) {
    bool is_equation = formula->kind == FORMULA_COMPARE && formula->comparison == COMPARE_EQUAL;
    for (uint32_t at = 0; (formula->kind == FORMULA_ATOM || is_equation) && at < formula->count; at++)
        if (!is_equation || formula->terms[!at]->kind == TERM_VARIABLE)
            note_use(data, formula->terms[at], USE_NAMED);
    return true;
}

static void survey_uses(Grounding *grounding) {
    const Visitor visitor = {note_formula, note_term, grounding};
    const Theory *theory = grounding->request.theory;
    grounding->uses = POOL_ARRAY(grounding->pool, uint8_t, grounding->symbol_count);
    VEC_EACH (sentence, &theory->sentences)
        formula_visit(sentence->formula, &visitor);
    VEC_EACH (definition, &theory->definitions)
        VEC_EACH (rule, &definition->rules) {
            formula_visit(rule->body, &visitor);
            for (uint32_t at = 0; at < rule->head->width; at++)
                note_use(grounding, rule->terms[at], USE_NAMED);
        }
}

bool is_measure(Compiler *compiler, const Operand *operand) {
    Grounding *grounding = compiler->grounding;
    while (!operand->known && is_sum(operand->term) && (operand->arguments[0]->known || operand->arguments[1]->known))
        operand = operand->arguments[operand->arguments[0]->known != NULL];
    if (!operand->store || operand->store->layer || operand->size <= grounding->context->tuning->measured_values ||
        grounding->request.lists_factors || !is_integer_term(grounding->base, operand->term) ||
        operand->term->symbol->id >= grounding->symbol_count)
        return false;
    if (!grounding->uses)
        survey_uses(grounding);
    return grounding->uses[operand->term->symbol->id] == USE_SUMMED;
}
