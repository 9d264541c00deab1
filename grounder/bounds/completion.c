/* A function that rules define without recursion, but with too many possible values to give each an atom, stays open.
 * Sentences then say that every rule holds, and that some rule gives each value that it has. */
#include "grounder/bounds/bounds.h"
#include "grounder/compile/node.h"

/* That the rule's body holds and its head lies within the types; with `arguments`, also that they are the head's. */
static const Formula *rule_fires(Pool *pool, const Rule *rule, const Term *const *arguments) {
    FormulaVec conjuncts = {0};
    vec_push(pool, &conjuncts, rule->body);
    for (uint32_t at = 0; at < rule->head->width; at++) {
        const Term *term = rule->terms[at];
        vec_push(pool, &conjuncts,
                 arguments && at < rule->head->arity
                     ? formula_compare(pool, COMPARE_EQUAL, term, arguments[at], term->span)
                     : formula_in_type(pool, rule->head->types[at], term, term->span));
    }
    return formula_junction(pool, FORMULA_AND, conjuncts.items, conjuncts.count, rule->span);
}

static void add_implication(Grounding *grounding, Variables variables, const Formula *premise,
                            const Formula *conclusion, uint32_t slot_count, Span span) {
    const Formula *body = formula_binary(grounding->pool, FORMULA_IMPLIES, premise, conclusion, span);
    const Formula *formula = formula_quantified(grounding->pool, FORMULA_FORALL, variables, body, span);
    vec_push(grounding->pool, &grounding->sentences, (Demand){.sentence = {formula, slot_count, span}});
}

void add_completion(Grounding *grounding, const Layer *layer) {
    Pool *pool = grounding->pool;
    const Symbol *function = layer->stratum.defined.items[0];
    uint32_t slot_count = 0;
    VEC_EACH (rule, &layer->stratum.definition.rules) {
        const Term *head = term_apply(pool, function, rule->terms, rule->span);
        add_implication(grounding, rule->variables, rule_fires(pool, rule, NULL),
                        formula_compare(pool, COMPARE_EQUAL, head, rule->terms[function->arity], rule->span),
                        rule->slot_count, rule->span);
        slot_count = rule->slot_count > slot_count ? rule->slot_count : slot_count;
    }
    Span span = layer_span(layer);
    Variables variables = {POOL_ARRAY(pool, Variable *, function->arity), function->arity};
    const Term **arguments = POOL_ARRAY(pool, const Term *, function->arity);
    for (uint32_t at = 0; at < function->arity; at++) {
        variables.items[at] = fresh_variable(pool, &slot_count, function->types[at], span);
        variables.items[at]->name = function->types[at]->name;
        arguments[at] = term_variable(pool, variables.items[at], span);
    }
    FormulaVec supports = {0};
    VEC_EACH (rule, &layer->stratum.definition.rules)
        vec_push(pool, &supports,
                 formula_quantified(pool, FORMULA_EXISTS, rule->variables, rule_fires(pool, rule, arguments), span));
    const Term *application = term_apply(pool, function, arguments, span);
    add_implication(grounding, variables,
                    function->partial ? formula_compare(pool, COMPARE_EQUAL, application, application, span)
                                      : formula_constant(pool, true, span),
                    formula_junction(pool, FORMULA_OR, supports.items, supports.count, span), slot_count, span);
}
