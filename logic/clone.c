/* Deep copies of theories. */
#include "logic/transform.h"

typedef struct Renaming {
    Variable **copies; /* by old slot */
    uint32_t offset;
} Renaming;

static Variables copy_variables(const Rewriter *rewriter, Variables variables) {
    const Renaming *renaming = rewriter->data;
    Variables copies = {POOL_ARRAY(rewriter->pool, Variable *, variables.count), variables.count};
    for (uint32_t at = 0; at < variables.count; at++) {
        const Variable *old = variables.items[at];
        copies.items[at] = variable_new(rewriter->pool, old->name, old->type, old->slot + renaming->offset, old->span);
        renaming->copies[old->slot] = copies.items[at];
    }
    return copies;
}

static const Formula *copy_quantified(const Rewriter *rewriter, const Formula *formula) {
    if (formula->kind < FORMULA_FORALL)
        return NULL;
    Variables variables = copy_variables(rewriter, formula->variables);
    const Formula *body = formula_rewrite(formula->operands[0], rewriter);
    return formula_quantified(rewriter->pool, formula->kind, variables, body, formula->span);
}

static const Term *copy_term(const Rewriter *rewriter, const Term *term) {
    const Renaming *renaming = rewriter->data;
    if (term->kind == TERM_VARIABLE)
        return term_variable(rewriter->pool, renaming->copies[term->variable->slot], term->span);
    if (term->kind != TERM_AGGREGATE)
        return NULL;
    Set *sets = POOL_ARRAY(rewriter->pool, Set, term->count);
    for (uint32_t at = 0; at < term->count; at++) {
        sets[at].variables = copy_variables(rewriter, term->sets[at].variables);
        sets[at].condition = formula_rewrite(term->sets[at].condition, rewriter);
        sets[at].term = term_rewrite(term->sets[at].term, rewriter);
    }
    return term_aggregate(rewriter->pool, term->aggregate, sets, term->count, term->type, term->span);
}

Rule rule_clone(Pool *pool, const Rule *rule, uint32_t offset) {
    Renaming renaming = {POOL_ARRAY(pool, Variable *, rule->slot_count), offset};
    Rewriter rewriter = {pool, copy_quantified, copy_term, &renaming};
    Rule copy = *rule;
    copy.variables = copy_variables(&rewriter, rule->variables);
    copy.terms = POOL_ARRAY(pool, const Term *, rule->head->width);
    for (uint32_t at = 0; at < rule->head->width; at++)
        copy.terms[at] = term_rewrite(rule->terms[at], &rewriter);
    copy.body = formula_rewrite(rule->body, &rewriter);
    copy.slot_count += offset;
    return copy;
}

Theory *theory_like(Pool *pool, const Theory *theory, const Vocabulary *vocabulary) {
    Theory *like = POOL_NEW(pool, Theory);
    *like = (Theory){.name = theory->name, .vocabulary = vocabulary, .span = theory->span, .tables = theory->tables};
    return like;
}

Theory *theory_clone(Pool *pool, const Theory *theory) {
    Theory *clone = theory_like(pool, theory, theory->vocabulary);
    VEC_EACH (sentence, &theory->sentences) {
        Renaming renaming = {POOL_ARRAY(pool, Variable *, sentence->slot_count), 0};
        const Formula *copy =
            formula_rewrite(sentence->formula, &(Rewriter){pool, copy_quantified, copy_term, &renaming});
        vec_push(pool, &clone->sentences, (Sentence){copy, sentence->slot_count, sentence->span});
    }
    VEC_EACH (definition, &theory->definitions) {
        Definition copy = {.span = definition->span};
        VEC_EACH (rule, &definition->rules)
            vec_push(pool, &copy.rules, rule_clone(pool, rule, 0));
        vec_push(pool, &clone->definitions, copy);
    }
    return clone;
}

/* Each sentence becomes the body of a rule first, to be given slots of its own. */
void theory_deny(Pool *pool, Theory *theory, const Theory *claims) {
    static const Symbol proposition;
    FormulaVec faults = {0};
    uint32_t slot_count = 0;
    VEC_EACH (claim, &claims->sentences) {
        Rule rule = {.head = &proposition,
                     .terms = POOL_ARRAY(pool, const Term *, 0),
                     .body = claim->formula,
                     .slot_count = claim->slot_count};
        rule = rule_clone(pool, &rule, slot_count);
        slot_count = rule.slot_count;
        vec_push(pool, &faults, formula_not(pool, rule.body, claim->span));
    }
    const Formula *some = formula_junction(pool, FORMULA_OR, faults.items, faults.count, claims->span);
    vec_push(pool, &theory->sentences, (Sentence){some, slot_count, claims->span});
}
