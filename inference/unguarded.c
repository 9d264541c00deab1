/* The theory is loosened: an atom in which such an application leaves its domain gets the truth of an open atom of its
 * own. That allows all that any values outside the domains would. */
#include "inference/unguarded.h"

#include "inference/attempt.h"
#include "inference/models.h"
#include "logic/assembly.h"
#include "logic/transform.h"

/* An open symbol that stands in for what an application leaves unspecified. */
typedef struct StandIn {
    const Symbol *symbol;
    Span application;
} StandIn;

typedef struct Loosening {
    Pool *pool;
    const Problem *problem;
    Vocabulary *vocabulary;
    Theory *theory;
    VEC(StandIn) stand_ins;
    Span last;    /* the application that was met last */
    Span culprit; /* one that a model rests on */
} Loosening;

static bool meet_unguarded(Loosening *loosening, Span application) {
    bool is_unguarded = unguarded_domain(loosening->problem->base, application);
    loosening->last = is_unguarded ? application : loosening->last;
    return is_unguarded;
}

static void add_misses(Loosening *loosening, const Term *term, FormulaVec *misses);

static void add_misses_in_set(Loosening *loosening, const Set *set, FormulaVec *misses) {
    Pool *pool = loosening->pool;
    FormulaVec inner = {0};
    add_misses(loosening, set->term, &inner);
    VEC_EACH (miss, &inner)
        vec_push(pool, misses,
                 formula_close(pool, FORMULA_EXISTS, set->variables,
                               formula_junction(pool, FORMULA_AND, (const Formula *[]){set->condition, *miss}, 2,
                                                set->term->span)));
}

/* A miss is a formula that holds where an unguarded application leaves its domain. */
static void add_misses(Loosening *loosening, const Term *term, FormulaVec *misses) {
    Pool *pool = loosening->pool;
    for (uint32_t at = 0; at < term->count; at++)
        if (term->kind == TERM_AGGREGATE)
            add_misses_in_set(loosening, &term->sets[at], misses);
        else
            add_misses(loosening, term->arguments[at], misses);
    if (term->kind == TERM_APPLY && meet_unguarded(loosening, term->span))
        vec_push(pool, misses, formula_not(pool, formula_in_type(pool, term->type, term, term->span), term->span));
}

static void add_predicate_misses(Pool *pool, const Formula *atom, FormulaVec *misses) {
    Span span = atom->span;
    for (uint32_t at = 0; at < atom->count; at++)
        vec_push(pool, misses,
                 formula_not(pool, formula_in_type(pool, atom->symbol->types[at], atom->terms[at], span), span));
    VEC_EACH (guard, &atom->symbol->guards)
        if (!guard->is_superset)
            vec_push(pool, misses,
                     formula_not(pool, formula_atom(pool, guard->predicate, atom->terms + guard->first, span), span));
}

typedef struct Scope {
    Pool *pool;
    VEC(const Variable *) seen; /* the bound ones too */
    TermVec free;
    TypeVec types;
} Scope;

static void note_bound(Scope *scope, Variables variables) {
    for (uint32_t at = 0; at < variables.count; at++)
        vec_push(scope->pool, &scope->seen, variables.items[at]);
}

static bool note_quantifier(void *data, const Formula *formula) {
    if (formula->kind == FORMULA_FORALL || formula->kind == FORMULA_EXISTS)
        note_bound(data, formula->variables);
    return true;
}

static bool note_variable(void *data, const Term *term) {
    Scope *scope = data;
    for (uint32_t at = 0; term->kind == TERM_AGGREGATE && at < term->count; at++)
        note_bound(scope, term->sets[at].variables);
    if (term->kind != TERM_VARIABLE || scope->free.count == MAX_ARITY)
        return true;
    VEC_EACH (seen, &scope->seen)
        if ((*seen)->slot == term->variable->slot)
            return true;
    vec_push(scope->pool, &scope->seen, term->variable);
    vec_push(scope->pool, &scope->free, term);
    vec_push(scope->pool, &scope->types, term->variable->type);
    return true;
}

/* Over the free variables of the terms, which `scope` gets. With a range it is a function. */
static const Symbol *new_stand_in(Loosening *loosening, const Term *const *terms, uint32_t count, Type *range,
                                  Scope *scope) {
    Pool *pool = loosening->pool;
    *scope = (Scope){.pool = pool};
    for (uint32_t at = 0; at < count; at++)
        term_visit(terms[at], &(Visitor){note_quantifier, note_variable, scope});
    vec_push(pool, &scope->types, range);
    Symbol *symbol = symbol_new(pool, loosening->problem->base, range ? SYMBOL_FUNCTION : SYMBOL_PREDICATE,
                                "unspecified", scope->types.items, (uint32_t)scope->free.count, loosening->last);
    vocabulary_add_symbol(loosening->vocabulary, symbol);
    vec_push(pool, &loosening->stand_ins, (StandIn){symbol, loosening->last});
    return symbol;
}

static const Formula *both_of(Pool *pool, const Formula *left, const Formula *right) {
    return formula_junction(pool, FORMULA_AND, (const Formula *[]){left, right}, 2, left->span);
}

static const Formula *loosen_atom(const Rewriter *rewriter, const Formula *atom) {
    if (atom->kind > FORMULA_COMPARE)
        return NULL;
    Loosening *loosening = rewriter->data;
    Pool *pool = rewriter->pool;
    const Term **terms = POOL_ARRAY(pool, const Term *, atom->count);
    for (uint32_t at = 0; at < atom->count; at++)
        terms[at] = term_rewrite(atom->terms[at], rewriter);
    Formula *copy = pool_copy(pool, atom, 1, sizeof *atom);
    copy->terms = terms;
    FormulaVec misses = {0};
    for (uint32_t at = 0; at < atom->count; at++)
        add_misses(loosening, atom->terms[at], &misses);
    if (atom->kind == FORMULA_ATOM && meet_unguarded(loosening, atom->span))
        add_predicate_misses(pool, atom, &misses);
    if (!misses.count)
        return copy;
    Scope scope;
    const Symbol *open = new_stand_in(loosening, atom->terms, atom->count, NULL, &scope);
    const Formula *miss = formula_junction(pool, FORMULA_OR, misses.items, misses.count, atom->span);
    const Formula *cases[] = {both_of(pool, formula_not(pool, miss, atom->span), copy),
                              both_of(pool, miss, formula_atom(pool, open, scope.free.items, atom->span))};
    return formula_junction(pool, FORMULA_OR, cases, COUNT_OF(cases), atom->span);
}

/* Where the value that a rule gives a function is unspecified, a second rule gives it any. */
static void loosen_rule(const Rewriter *rewriter, Rule rule, Definition *definition) {
    Pool *pool = rewriter->pool;
    uint32_t arity = rule.head->arity;
    FormulaVec misses = {0};
    rule.body = formula_rewrite(rule.body, rewriter);
    vec_push(pool, &definition->rules, rule);
    if (rule.head->kind == SYMBOL_FUNCTION)
        add_misses(rewriter->data, rule.terms[arity], &misses);
    if (!misses.count)
        return;
    Scope scope;
    const Symbol *open = new_stand_in(rewriter->data, rule.terms, arity, rule.head->types[arity], &scope);
    rule.terms = pool_copy(pool, rule.terms, arity + 1, sizeof(Term *));
    rule.terms[arity] = term_apply(pool, open, scope.free.items, rule.span);
    rule.body = both_of(pool, rule.body, formula_junction(pool, FORMULA_OR, misses.items, misses.count, rule.span));
    vec_push(pool, &definition->rules, rule);
}

static void loosen_theory(Loosening *loosening) {
    Pool *pool = loosening->pool;
    const Theory *strict = loosening->problem->theory;
    Rewriter rewriter = {pool, loosen_atom, .data = loosening};
    loosening->vocabulary = vocabulary_new(pool, loosening->problem->base, strict->vocabulary->name, NO_SPAN);
    vocabulary_add_all(loosening->vocabulary, loosening->problem->structure->vocabulary);
    Theory *theory = loosening->theory = theory_like(pool, strict, loosening->vocabulary);
    VEC_EACH (sentence, &strict->sentences) {
        context_poll(pool_context(pool));
        vec_push(pool, &theory->sentences, *sentence);
        vec_last(&theory->sentences).formula = formula_rewrite(sentence->formula, &rewriter);
    }
    VEC_EACH (definition, &strict->definitions) {
        vec_push(pool, &theory->definitions, (Definition){.span = definition->span});
        VEC_EACH (rule, &definition->rules)
            loosen_rule(&rewriter, *rule, &vec_last(&theory->definitions));
    }
}

/* NULL if there is none. */
static Models *first_model(const Loosening *loosening, const Theory *theory) {
    const Problem *asked = loosening->problem;
    Problem problem = {asked->base,          theory,
                       asked->structure,     .settings.grounding = asked->settings.grounding,
                       .is_assembled = true, .is_trial = true};
    Models *models = models_new(loosening->pool, &problem, NULL);
    return models_next(models) ? models : NULL;
}

/* The problem as it stands is tried too, since what left no model may have been an objective without a value. */
static void find_culprit(void *data) {
    Loosening *loosening = data;
    Models *models = first_model(loosening, loosening->theory);
    if (!models || first_model(loosening, loosening->problem->theory))
        return;
    loosening->culprit = loosening->stand_ins.items->application;
    models_show(models, &(SymbolVec){0});
    const Structure *model = models_structure(models, loosening->pool);
    VEC_EACH (stand_in, &loosening->stand_ins)
        if (!structure_is_silent(model, stand_in->symbol)) {
            loosening->culprit = stand_in->application;
            return;
        }
}

void confirm_no_model(Pool *pool, const Problem *problem) {
    if (problem->is_trial || !problem->theory->vocabulary->is_fodot)
        return;
    Context *context = pool_context(pool);
    Pool *scratch = pool_new(pool);
    Problem wide = problem_widen(scratch, problem, NULL);
    Loosening loosening = {scratch, .problem = &wide};
    loosen_theory(&loosening);
    if (loosening.stand_ins.count)
        try_quietly(context, find_culprit, &loosening);
    pool_free(scratch);
    if (!loosening.culprit.source)
        return;
    report(context, SEVERITY_ERROR, loosening.culprit,
           "whether there is a model depends on the value of this outside '%s', which is unspecified",
           unguarded_domain(problem->base, loosening.culprit));
    report(context, SEVERITY_HINT, NO_SPAN, "guard it, so that it is applied only within its domain");
    context_fail(context, STATUS_BAD_INPUT);
}
