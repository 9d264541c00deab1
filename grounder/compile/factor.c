/* Factoring a conjunction under a quantifier (early projection): `?z s: A(z,u) & R(z,s) & B(s,v)` is
 * `?z: A(z,u) & (?s: R(z,s) & B(s,v))`, where the inner part is grounded once for all u. It is the helper predicate
 * that an expert would write, and Kleene's tables give both the same truth. */
#include "grounder/compile/node.h"

#include <math.h>

enum { MOST_IN_SCOPE = 64 };

typedef uint64_t Scope; /* a bit for each of `variables` */

typedef struct Factoring {
    Compiler *compiler;
    VariableVec variables; /* those that are bound further out, then the quantifier's own */
    ConditionVec conjuncts;
    VEC(Scope) scopes; /* by conjunct */
} Factoring;

static void survey_conjuncts(Factoring *factoring) {
    factoring->scopes.count = 0;
    VEC_EACH (conjunct, &factoring->conjuncts) {
        Scope scope = 0;
        context_poll(factoring->compiler->grounding->context);
        for (size_t at = 0; at < factoring->variables.count; at++)
            scope |= (Scope)mentions_variable(conjunct->formula, factoring->variables.items[at]) << at;
        vec_push(factoring->compiler->pool, &factoring->scopes, scope);
    }
}

/* How often an inner quantifier over this variable would be used again; 0 if it would save nothing. */
static double reuse_of(const Factoring *factoring, size_t position) {
    Database *database = factoring->compiler->database;
    Scope inside = 0, outside = 0;
    bool is_unknown = false;
    for (size_t at = 0; at < factoring->conjuncts.count; at++) {
        Scope scope = factoring->scopes.items[at];
        bool is_known = formula_is_known(database, factoring->conjuncts.items[at].formula);
        if (scope >> position & 1) {
            inside |= scope;
            is_unknown |= !is_known;
        } else if (!is_known) {
            outside |= scope;
        }
    }
    double reuse = 0;
    for (size_t at = 0; is_unknown && at < factoring->variables.count; at++)
        if ((outside & ~inside) >> at & 1)
            reuse = fmax(reuse, (double)database_domain(database, factoring->variables.items[at]->type)->size);
    return reuse;
}

/* Without the variable at `position`, and the conjuncts that mention it. */
static Factoring without(const Factoring *factoring, size_t position) {
    Factoring rest = {.compiler = factoring->compiler};
    Pool *pool = factoring->compiler->pool;
    for (size_t at = 0; at < factoring->variables.count; at++)
        if (at != position)
            vec_push(pool, &rest.variables, factoring->variables.items[at]);
    for (size_t at = 0; at < factoring->conjuncts.count; at++)
        if (!(factoring->scopes.items[at] >> position & 1))
            vec_push(pool, &rest.conjuncts, factoring->conjuncts.items[at]);
    return rest;
}

static Variables own_variables(const Factoring *factoring) {
    size_t bound = factoring->compiler->bound.count;
    return (Variables){factoring->variables.items + bound, (uint32_t)(factoring->variables.count - bound)};
}

static double instances_of(const Factoring *factoring) {
    return count_bindings(factoring->compiler, own_variables(factoring), &factoring->conjuncts);
}

/* The conjuncts that mention the variable at `position`. */
static const Formula *conjunction_with(const Factoring *factoring, size_t position) {
    Pool *pool = factoring->compiler->pool;
    ConditionVec inside = {0};
    for (size_t at = 0; at < factoring->conjuncts.count; at++)
        if (factoring->scopes.items[at] >> position & 1)
            vec_push(pool, &inside, factoring->conjuncts.items[at]);
    return conjunction_of(pool, inside.items, inside.count);
}

/* Moves the variable that saves most into a quantifier of its own. False if none saves enough. */
static bool factor_once(Factoring *factoring, Span span) {
    Pool *pool = factoring->compiler->pool;
    size_t best = SIZE_MAX;
    double whole = 0, least = factoring->compiler->grounding->context->tuning->factored_share;
    for (size_t at = factoring->compiler->bound.count; at < factoring->variables.count; at++) {
        double reuse = reuse_of(factoring, at);
        if (reuse * least <= 1)
            continue;
        Factoring rest = without(factoring, at);
        whole = whole > 0 ? whole : instances_of(factoring);
        double left = whole > 0 ? instances_of(&rest) / whole + 1 / reuse : 1;
        best = left < least ? at : best;
        least = fmin(left, least);
    }
    if (best == SIZE_MAX)
        return false;
    Variables inner = {&factoring->variables.items[best], 1};
    const Formula *part = formula_quantified(pool, FORMULA_EXISTS, inner, conjunction_with(factoring, best), span);
    *factoring = without(factoring, best);
    vec_push(pool, &factoring->conjuncts, (Condition){part, false, true});
    survey_conjuncts(factoring);
    return true;
}

Loop compile_factored_loop(Compiler *compiler, NodeKind kind, Variables variables, Condition condition) {
    size_t in_scope = compiler->bound.count + variables.count;
    if (!variables.count || in_scope < 2 || in_scope > MOST_IN_SCOPE || compiler->grounding->request.origins)
        return compile_loop(compiler, kind, variables, condition, NULL);
    Factoring factoring = {.compiler = compiler};
    Span span = condition.formula->span;
    vec_append(compiler->pool, &factoring.variables, compiler->bound.items, compiler->bound.count);
    vec_append(compiler->pool, &factoring.variables, variables.items, variables.count);
    add_conjuncts(compiler->pool, &factoring.conjuncts, condition.formula, condition.negated);
    if (factoring.conjuncts.count > 1)
        survey_conjuncts(&factoring);
    while (factoring.conjuncts.count > 1 && factor_once(&factoring, span))
        continue;
    if (factoring.variables.count < in_scope)
        condition = (Condition){conjunction_of(compiler->pool, factoring.conjuncts.items, factoring.conjuncts.count),
                                false, true};
    return compile_loop(compiler, kind, own_variables(&factoring), condition, NULL);
}
