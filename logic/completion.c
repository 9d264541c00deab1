/* Clark's completion, and what it takes to speak of all tuples of a symbol. */
#include "logic/base.h"
#include "logic/transform.h"

Variables symbol_variables(Pool *pool, const Symbol *symbol, Span span) {
    Variables variables = {POOL_ARRAY(pool, Variable *, symbol->width), symbol->width};
    for (uint32_t at = 0; at < symbol->width; at++)
        variables.items[at] = variable_new(pool, pool_format(pool, "_x%u", at + 1), symbol->types[at], at, span);
    return variables;
}

const Term **variable_terms(Pool *pool, Variables variables) {
    const Term **terms = POOL_ARRAY(pool, const Term *, variables.count);
    for (uint32_t at = 0; at < variables.count; at++)
        terms[at] = term_variable(pool, variables.items[at], variables.items[at]->span);
    return terms;
}

const Formula *formula_over(Pool *pool, const Symbol *symbol, const Term *const *terms, Span span) {
    if (symbol->kind == SYMBOL_PREDICATE)
        return formula_atom(pool, symbol, terms, span);
    return formula_compare(pool, COMPARE_EQUAL, term_apply(pool, symbol, terms, span), terms[symbol->arity], span);
}

const Formula *formula_close(Pool *pool, FormulaKind kind, Variables variables, const Formula *body) {
    return variables.count ? formula_quantified(pool, kind, variables, body, body->span) : body;
}

SymbolVec definition_heads(Pool *pool, const Definition *definition) {
    SymbolVec heads = {0};
    VEC(bool) seen = {0};
    VEC_EACH (rule, &definition->rules) {
        if (rule->head->id >= seen.count)
            vec_resize(pool, &seen, rule->head->id + 1);
        if (!seen.items[rule->head->id])
            vec_push(pool, &heads, (Symbol *)rule->head);
        seen.items[rule->head->id] = true;
    }
    vec_release(pool, &seen);
    return heads;
}

/* That the rule derives the tuple `terms`. */
static const Formula *derives(Pool *pool, const Rule *rule, const Term *const *terms) {
    uint32_t width = rule->head->width;
    const Formula *conjuncts[width + 1];
    for (uint32_t at = 0; at < width; at++)
        conjuncts[at] = formula_compare(pool, COMPARE_EQUAL, terms[at], rule->terms[at], rule->span);
    conjuncts[width] = rule->body;
    const Formula *body = width ? formula_junction(pool, FORMULA_AND, conjuncts, width + 1, rule->span) : rule->body;
    return formula_close(pool, FORMULA_EXISTS, rule->variables, body);
}

static Sentence complete_symbol(Pool *pool, const Definition *definition, const Symbol *head) {
    Span span = definition->span;
    Variables variables = symbol_variables(pool, head, span);
    const Term **terms = variable_terms(pool, variables);
    uint32_t slot_count = head->width;
    FormulaVec cases = {0};
    VEC_EACH (rule, &definition->rules) {
        context_poll(pool_context(pool));
        if (rule->head != head)
            continue;
        Rule renamed = rule_clone(pool, rule, slot_count);
        slot_count = renamed.slot_count;
        vec_push(pool, &cases, derives(pool, &renamed, terms));
    }
    const Formula *some =
        cases.count == 1 ? cases.items[0] : formula_junction(pool, FORMULA_OR, cases.items, cases.count, span);
    const Formula *body = formula_binary(pool, FORMULA_EQUIVALENT, formula_over(pool, head, terms, span), some, span);
    return (Sentence){formula_close(pool, FORMULA_FORALL, variables, body), slot_count, span};
}

Theory *theory_complete(Pool *pool, const Theory *theory) {
    Theory *result = theory_like(pool, theory, theory->vocabulary);
    vec_append(pool, &result->sentences, theory->sentences.items, theory->sentences.count);
    VEC_EACH (definition, &theory->definitions) {
        SymbolVec heads = definition_heads(pool, definition);
        VEC_EACH (head, &heads)
            vec_push(pool, &result->sentences, complete_symbol(pool, definition, *head));
    }
    return result;
}
