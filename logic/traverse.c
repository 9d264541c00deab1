/* Visiting and rewriting terms and formulas. */
#include "core/context.h"
#include "logic/formula.h"

static bool has_terms(const Formula *formula) {
    return formula->kind <= FORMULA_COMPARE;
}

void formula_visit(const Formula *formula, const Visitor *visitor) {
    if (visitor->formula && !visitor->formula(visitor->data, formula))
        return;
    for (uint32_t at = 0; at < formula->count; at++) {
        if (has_terms(formula))
            term_visit(formula->terms[at], visitor);
        else
            formula_visit(formula->operands[at], visitor);
    }
}

void term_visit(const Term *term, const Visitor *visitor) {
    if (visitor->term && !visitor->term(visitor->data, term))
        return;
    for (uint32_t at = 0; at < term->count; at++) {
        if (term->kind == TERM_AGGREGATE) {
            formula_visit(term->sets[at].condition, visitor);
            term_visit(term->sets[at].term, visitor);
        } else {
            term_visit(term->arguments[at], visitor);
        }
    }
}

static const Term **rewrite_terms(const Term *const *terms, uint32_t count, const Rewriter *rewriter) {
    const Term **rewritten = POOL_ARRAY(rewriter->pool, const Term *, count);
    for (uint32_t at = 0; at < count; at++)
        rewritten[at] = term_rewrite(terms[at], rewriter);
    return rewritten;
}

const Formula *formula_rewrite(const Formula *formula, const Rewriter *rewriter) {
    context_poll(pool_context(rewriter->pool));
    const Formula *replacement = rewriter->formula ? rewriter->formula(rewriter, formula) : NULL;
    if (replacement)
        return replacement;
    Formula *copy = pool_copy(rewriter->pool, formula, 1, sizeof *formula);
    if (is_repeating_clause(copy))
        copy->repeats_atoms = false;
    if (has_terms(formula)) {
        copy->terms = rewrite_terms(formula->terms, formula->count, rewriter);
        return copy;
    }
    copy->operands = POOL_ARRAY(rewriter->pool, const Formula *, formula->count);
    for (uint32_t at = 0; at < formula->count; at++)
        copy->operands[at] = formula_rewrite(formula->operands[at], rewriter);
    return copy;
}

const Term *term_rewrite(const Term *term, const Rewriter *rewriter) {
    const Term *replacement = rewriter->term ? rewriter->term(rewriter, term) : NULL;
    if (replacement)
        return replacement;
    Term *copy = pool_copy(rewriter->pool, term, 1, sizeof *term);
    if (term->kind != TERM_AGGREGATE) {
        copy->arguments = term->count ? rewrite_terms(term->arguments, term->count, rewriter) : NULL;
        return copy;
    }
    Set *sets = pool_copy(rewriter->pool, term->sets, term->count, sizeof *sets);
    for (uint32_t at = 0; at < term->count; at++) {
        sets[at].condition = formula_rewrite(sets[at].condition, rewriter);
        sets[at].term = term_rewrite(sets[at].term, rewriter);
    }
    copy->sets = sets;
    return copy;
}
