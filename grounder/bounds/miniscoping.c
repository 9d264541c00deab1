/* Miniscoping of rules. In `P(t,x) <- P(t - 1,x) & Does(t,u)`, only one conjunct has u, and it lacks x. Under a
 * quantifier of its own it is grounded once for each t, and not once for each t and x. */
#include "grounder/bounds/bounds.h"
#include "grounder/compile/node.h"
#include "logic/transform.h"

enum { MOST_CONJUNCTS = 32, FEW_BINDINGS = 8 };

/* Conjuncts that are connected by variables which the head lacks, as a bit set, and those variables. */
typedef struct Part {
    uint32_t conjuncts;
    VariableVec variables;
} Part;

typedef struct Body {
    Grounding *grounding;
    const Stratum *stratum;
    VariableVec variables;
    ConditionVec conjuncts;
    VEC(Part) parts;
    bool is_recursive; /* of the formula that was visited last */
} Body;

static void note_symbol(Body *body, const Symbol *symbol) {
    VEC_EACH (defined, &body->stratum->defined)
        body->is_recursive |= *defined == symbol;
}

static bool note_atom(void *body, const Formula *formula) {
    if (formula->kind == FORMULA_ATOM)
        note_symbol(body, formula->symbol);
    return true;
}

static bool note_application(void *body, const Term *term) {
    if (term->kind == TERM_APPLY)
        note_symbol(body, term->symbol);
    return true;
}

static void add_variable(Body *body, Pool *pool, Variable *variable) {
    Part joined = {0};
    for (size_t at = 0; at < body->conjuncts.count; at++)
        joined.conjuncts |= (uint32_t)mentions_variable(body->conjuncts.items[at].formula, variable) << at;
    vec_push(pool, &joined.variables, variable);
    size_t kept = 0;
    VEC_EACH (part, &body->parts) {
        if (!(part->conjuncts & joined.conjuncts)) {
            body->parts.items[kept++] = *part;
            continue;
        }
        joined.conjuncts |= part->conjuncts;
        vec_append(pool, &joined.variables, part->variables.items, part->variables.count);
    }
    body->parts.count = kept;
    vec_push(pool, &body->parts, joined);
}

static const Formula *conjoin_set(Pool *pool, const Body *body, uint32_t set, FormulaVec formulas, Span span) {
    for (size_t at = 0; at < body->conjuncts.count; at++) {
        Condition conjunct = body->conjuncts.items[at];
        if (set >> at & 1)
            vec_push(pool, &formulas, conjunct.negated ? formula_not(pool, conjunct.formula, span) : conjunct.formula);
    }
    return formula_junction(pool, FORMULA_AND, formulas.items, formulas.count, span);
}

static double bindings_of(const Body *body, const Variable *variable) {
    return (double)database_domain(body->grounding->database, variable->type)->size;
}

/* A join needs the recursive atoms at its own level, and what is known adds nothing to the grounding. */
static bool is_worth_quantifying(Body *body, const Part *part, const Formula *formula) {
    double own = 1, others = 1;
    VEC_EACH (variable, &part->variables)
        own *= bindings_of(body, *variable);
    VEC_EACH (variable, &body->variables)
        others *= mentions_variable(formula, *variable) ? 1 : bindings_of(body, *variable);
    body->is_recursive = false;
    formula_visit(formula, &(Visitor){note_atom, note_application, body});
    return (own > FEW_BINDINGS || body->grounding->request.laziness == LAZINESS_ALWAYS) && others > 1 &&
           !body->is_recursive && !formula_is_known(body->grounding->database, formula);
}

/* False if it is long, or has a variable that only its conjuncts together may bound. */
static bool read_body(Body *body, Pool *pool, const Rule *rule) {
    const Formula *formula = rule->body;
    vec_append(pool, &body->variables, rule->variables.items, rule->variables.count);
    for (; formula->kind == FORMULA_EXISTS; formula = formula->operands[0])
        vec_append(pool, &body->variables, formula->variables.items, formula->variables.count);
    VEC_EACH (variable, &body->variables)
        if (bindings_of(body, *variable) > MOST_SPELT_OUT)
            return false;
    add_conjuncts(pool, &body->conjuncts, formula, false);
    return body->conjuncts.count <= MOST_CONJUNCTS;
}

/* Returns whether it has changed the rule. */
static bool miniscope_rule(Grounding *grounding, Pool *scratch, const Stratum *stratum, Rule *rule) {
    Pool *pool = grounding->pool;
    Body body = {grounding, .stratum = stratum};
    if (!rule->slot_count || !read_body(&body, scratch, rule))
        return false;
    const Formula *head = formula_over(scratch, rule->head, rule->terms, rule->span);
    VariableVec outer = {0};
    VEC_EACH (variable, &body.variables) {
        if (mentions_variable(head, *variable))
            vec_push(scratch, &outer, *variable);
        else
            add_variable(&body, scratch, *variable);
    }
    FormulaVec quantified = {0};
    uint32_t rest = UINT32_MAX;
    VEC_EACH (part, &body.parts) {
        if (!is_worth_quantifying(&body, part,
                                  conjoin_set(scratch, &body, part->conjuncts, (FormulaVec){0}, rule->span))) {
            vec_append(scratch, &outer, part->variables.items, part->variables.count);
            continue;
        }
        Variables inner = {pool_copy(pool, part->variables.items, part->variables.count, sizeof(Variable *)),
                           (uint32_t)part->variables.count};
        const Formula *formula = conjoin_set(pool, &body, part->conjuncts, (FormulaVec){0}, rule->span);
        vec_push(pool, &quantified, formula_close(pool, FORMULA_EXISTS, inner, formula));
        rest &= ~part->conjuncts;
    }
    if (!quantified.count)
        return false;
    rule->variables = (Variables){pool_copy(pool, outer.items, outer.count, sizeof(Variable *)), (uint32_t)outer.count};
    rule->body = conjoin_set(pool, &body, rest, quantified, rule->span);
    return true;
}

void miniscope_rules(Grounding *grounding, Stratum *stratum) {
    Pool *scratch = pool_new(grounding->pool);
    Definition *definition = &stratum->definition;
    bool is_copied = false;
    for (size_t at = 0; at < definition->rules.count; at++) {
        context_poll(grounding->context);
        Rule rule = definition->rules.items[at];
        if (!miniscope_rule(grounding, scratch, stratum, &rule))
            continue;
        if (!is_copied) { /* they may be the theory's own */
            definition->rules.items =
                pool_copy(grounding->pool, definition->rules.items, definition->rules.count, sizeof rule);
            definition->rules.capacity = definition->rules.count;
        }
        is_copied = true;
        definition->rules.items[at] = rule;
    }
    pool_free(scratch);
}
