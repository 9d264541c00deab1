/* The transformations that keep a theory's models. */
#include "logic/base.h"
#include "logic/transform.h"

/* The state of unnesting one sentence or rule. The other transformations leave it alone. */
typedef struct Unnesting {
    uint32_t slot_count;
    VariableVec variables; /* of the atom at hand */
    FormulaVec equations;
} Unnesting;

typedef const Formula *FormulaStep(const Rewriter *rewriter, const Formula *formula);
typedef void HeadStep(const Rewriter *rewriter, Rule *rule);

static Theory *transform(Pool *pool, const Theory *theory, FormulaStep *step, HeadStep *head_step) {
    Theory *result = theory_like(pool, theory, theory->vocabulary);
    VEC_EACH (sentence, &theory->sentences) {
        Unnesting state = {.slot_count = sentence->slot_count};
        const Formula *formula = formula_rewrite(sentence->formula, &(Rewriter){pool, step, NULL, &state});
        vec_push(pool, &result->sentences, (Sentence){formula, state.slot_count, sentence->span});
    }
    VEC_EACH (definition, &theory->definitions) {
        Definition changed = {.span = definition->span};
        VEC_EACH (given, &definition->rules) {
            Unnesting state = {.slot_count = given->slot_count};
            Rewriter rewriter = {pool, step, NULL, &state};
            Rule rule = *given;
            rule.body = formula_rewrite(rule.body, &rewriter);
            if (head_step)
                head_step(&rewriter, &rule);
            rule.slot_count = state.slot_count;
            vec_push(pool, &changed.rules, rule);
        }
        vec_push(pool, &result->definitions, changed);
    }
    return result;
}

static const Formula *flatten_quantifier(const Rewriter *rewriter, const Formula *formula) {
    VariableVec variables = {0};
    const Formula *body = formula;
    for (; body->kind == formula->kind; body = body->operands[0])
        vec_append(rewriter->pool, &variables, body->variables.items, body->variables.count);
    return formula_quantified(rewriter->pool, formula->kind, (Variables){variables.items, (uint32_t)variables.count},
                              formula_rewrite(body, rewriter), formula->span);
}

static const Formula *flatten(const Rewriter *rewriter, const Formula *formula) {
    if (formula->kind >= FORMULA_FORALL)
        return flatten_quantifier(rewriter, formula);
    if (formula->kind != FORMULA_AND && formula->kind != FORMULA_OR)
        return NULL;
    FormulaVec operands = {0};
    for (uint32_t at = 0; at < formula->count; at++) {
        const Formula *operand = formula_rewrite(formula->operands[at], rewriter);
        if (operand->kind == formula->kind)
            vec_append(rewriter->pool, &operands, operand->operands, operand->count);
        else
            vec_push(rewriter->pool, &operands, operand);
    }
    if (operands.count == 1)
        return operands.items[0];
    return formula_junction(rewriter->pool, formula->kind, operands.items, operands.count, formula->span);
}

Theory *theory_flatten(Pool *pool, const Theory *theory) {
    return transform(pool, theory, flatten, NULL);
}

static const Formula *push_negation(const Rewriter *rewriter, const Formula *negation) {
    static const FormulaKind duals[] = {[FORMULA_AND] = FORMULA_OR,        [FORMULA_OR] = FORMULA_AND,
                                        [FORMULA_IMPLIES] = FORMULA_AND,   [FORMULA_EQUIVALENT] = FORMULA_EQUIVALENT,
                                        [FORMULA_FORALL] = FORMULA_EXISTS, [FORMULA_EXISTS] = FORMULA_FORALL};
    if (negation->kind != FORMULA_NOT || negation->operands[0]->kind < FORMULA_NOT)
        return NULL;
    const Formula *formula = negation->operands[0];
    if (formula->kind == FORMULA_NOT)
        return formula_rewrite(formula->operands[0], rewriter);
    Formula *dual =
        formula_junction(rewriter->pool, duals[formula->kind], formula->operands, formula->count, negation->span);
    dual->variables = formula->variables;
    bool keeps_first = formula->kind == FORMULA_IMPLIES || formula->kind == FORMULA_EQUIVALENT;
    for (uint32_t at = keeps_first; at < dual->count; at++)
        dual->operands[at] = formula_not(rewriter->pool, dual->operands[at], dual->operands[at]->span);
    return formula_rewrite(dual, rewriter);
}

Theory *theory_push_negations(Pool *pool, const Theory *theory) {
    return transform(pool, theory, push_negation, NULL);
}

static bool is_application(const Term *term) {
    return term->kind == TERM_APPLY && term->symbol->kind == SYMBOL_FUNCTION;
}

static const Formula *unnest_atom(const Rewriter *rewriter, const Formula *formula);

static const Term *unnest_arguments(const Rewriter *lifter, const Term *application) {
    const Term *arguments[application->count + 1];
    for (uint32_t at = 0; at < application->count; at++)
        arguments[at] = term_rewrite(application->arguments[at], lifter);
    return term_apply(lifter->pool, application->symbol, arguments, application->span);
}

/* Nothing is lifted out of an aggregate, whose variables it may use. */
static const Term *lift(const Rewriter *lifter, const Term *term) {
    Pool *pool = lifter->pool;
    Unnesting *state = lifter->data;
    if (term->kind == TERM_AGGREGATE)
        return term_rewrite(term, &(Rewriter){pool, unnest_atom, NULL, state});
    if (!is_application(term))
        return NULL;
    const Term *application = unnest_arguments(lifter, term);
    uint32_t slot = state->slot_count++;
    Variable *variable = variable_new(pool, pool_format(pool, "_v%u", slot), term->type, slot, term->span);
    const Term *stand_in = term_variable(pool, variable, term->span);
    vec_push(pool, &state->variables, variable);
    vec_push(pool, &state->equations, formula_compare(pool, COMPARE_EQUAL, application, stand_in, term->span));
    return stand_in;
}

static const Formula *with_equations(Pool *pool, Unnesting *state, const Formula *formula) {
    if (!state->equations.count)
        return formula;
    vec_push(pool, &state->equations, formula);
    return formula_junction(pool, FORMULA_AND, state->equations.items, state->equations.count, formula->span);
}

/* The quantifier is existential, so that an atom over an undefined term stays false. */
static const Formula *unnest_atom(const Rewriter *rewriter, const Formula *formula) {
    if (formula->kind > FORMULA_COMPARE)
        return NULL;
    Unnesting *outer = rewriter->data, state = {.slot_count = outer->slot_count};
    Rewriter lifter = {rewriter->pool, NULL, lift, &state};
    Formula *atom = pool_copy(lifter.pool, formula, 1, sizeof *formula);
    atom->terms = POOL_ARRAY(lifter.pool, const Term *, formula->count);
    bool may_keep = formula->kind == FORMULA_COMPARE && formula->comparison == COMPARE_EQUAL;
    for (uint32_t at = 0; at < formula->count; at++) {
        bool keeps = may_keep && is_application(formula->terms[at]);
        atom->terms[at] =
            keeps ? unnest_arguments(&lifter, formula->terms[at]) : term_rewrite(formula->terms[at], &lifter);
        may_keep &= !keeps;
    }
    outer->slot_count = state.slot_count;
    return formula_close(lifter.pool, FORMULA_EXISTS,
                         (Variables){state.variables.items, (uint32_t)state.variables.count},
                         with_equations(lifter.pool, &state, atom));
}

static void unnest_head(const Rewriter *rewriter, Rule *rule) {
    Unnesting *state = rewriter->data;
    Rewriter lifter = {rewriter->pool, NULL, lift, state};
    const Term **terms = POOL_ARRAY(lifter.pool, const Term *, rule->head->width);
    vec_append(lifter.pool, &state->variables, rule->variables.items, rule->variables.count);
    for (uint32_t at = 0; at < rule->head->width; at++)
        terms[at] = term_rewrite(rule->terms[at], &lifter);
    rule->terms = terms;
    rule->variables = (Variables){state->variables.items, (uint32_t)state->variables.count};
    rule->body = with_equations(lifter.pool, state, rule->body);
}

Theory *theory_remove_nesting(Pool *pool, const Theory *theory) {
    return transform(pool, theory, unnest_atom, unnest_head);
}
