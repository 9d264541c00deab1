/* The stable semantics by way of the well-founded one. A negative occurrence on a cycle reads an open copy of its
 * symbol, and a sentence ties the two. What is left is the reduct by the copy, whose least model is two-valued. */
#include "logic/base.h"
#include "logic/transform.h"

typedef struct Reduct {
    Pool *pool;
    Theory *result;
    Vocabulary *vocabulary;
    SymbolVec *copies; /* by the id of the original */
    SymbolVec *users;  /* by id: the heads whose rules, in the definition at hand, mention the symbol */
    bool *on_cycle;    /* by id: whether the symbol depends on the head at hand */
    const Symbol *head;
    bool found;
} Reduct;

/* A rewriter's data. */
typedef struct Reading {
    Reduct *reduct;
    bool positive;
} Reading;

static const Formula *read_formula(Reduct *reduct, const Formula *formula, bool positive);

static const Symbol *symbol_of_formula(const Formula *formula) {
    return formula->kind == FORMULA_ATOM ? formula->symbol : NULL;
}

static bool note_symbol(Reduct *reduct, const Symbol *symbol) {
    if (symbol && reduct->head)
        vec_push(reduct->pool, &reduct->users[symbol->id], (Symbol *)reduct->head);
    else if (symbol)
        reduct->found |= reduct->on_cycle[symbol->id];
    return true;
}

static bool note_formula(void *reduct, const Formula *formula) {
    return note_symbol(reduct, symbol_of_formula(formula));
}

static bool note_term(void *reduct, const Term *term) {
    return note_symbol(reduct, term->kind == TERM_APPLY ? term->symbol : NULL);
}

static bool mentions_cycle(Reduct *reduct, const Formula *formula) {
    reduct->found = false;
    formula_visit(formula, &(Visitor){note_formula, note_term, reduct});
    return reduct->found;
}

static void tie(Reduct *reduct, const Symbol *symbol, const Symbol *copy, Span span) {
    Pool *pool = reduct->pool;
    Variables variables = symbol_variables(pool, symbol, span);
    const Term **terms = variable_terms(pool, variables);
    const Formula *body = formula_binary(pool, FORMULA_EQUIVALENT, formula_over(pool, copy, terms, span),
                                         formula_over(pool, symbol, terms, span), span);
    vec_push(pool, &reduct->result->sentences,
             (Sentence){formula_close(pool, FORMULA_FORALL, variables, body), symbol->width, span});
}

static const Symbol *read_symbol(const Reading *reading, const Symbol *symbol, Span span) {
    Reduct *reduct = reading->reduct;
    KnowledgeBase *base = reduct->vocabulary->base;
    if (reading->positive || !reduct->on_cycle[symbol->id])
        return symbol;
    if (symbol->id >= reduct->copies->count)
        vec_resize(base->pool, reduct->copies, symbol->id + 1);
    Symbol **copy = &reduct->copies->items[symbol->id];
    if (!*copy) {
        const char *name = pool_format(reduct->pool, "_assumed_%s", symbol->name);
        *copy = symbol_new(base->pool, base, symbol->kind, name, symbol->types, symbol->arity, symbol->span);
        (*copy)->partial = symbol->partial;
        (*copy)->home = symbol->home;
    }
    if (!vocabulary_has_symbol(reduct->vocabulary, *copy)) {
        vocabulary_add_symbol(reduct->vocabulary, *copy);
        tie(reduct, symbol, *copy, span);
    }
    return *copy;
}

/* An aggregate inside another term has no direction, and keeps its well-founded reading. */
static const Term *read_application(const Rewriter *rewriter, const Term *term) {
    if (term->kind != TERM_APPLY)
        return term->kind == TERM_AGGREGATE ? term : NULL;
    const Term *arguments[term->count + 1];
    for (uint32_t at = 0; at < term->count; at++)
        arguments[at] = term_rewrite(term->arguments[at], rewriter);
    return term_apply(rewriter->pool, read_symbol(rewriter->data, term->symbol, term->span), arguments, term->span);
}

static const Term *read_term(Reduct *reduct, const Term *term, bool positive) {
    return term_rewrite(term, &(Rewriter){reduct->pool, NULL, read_application, &(Reading){reduct, positive}});
}

static Set read_set(Reduct *reduct, const Set *set, const Formula *condition, bool positive) {
    return (Set){set->variables, read_formula(reduct, condition, positive), read_term(reduct, set->term, positive)};
}

static const Formula *with_sign(Reduct *reduct, const Set *set, Comparison comparison) {
    Span span = set->condition->span;
    const Term *zero = term_value(reduct->pool, 0, reduct->vocabulary->base->builtins[BUILTIN_NAT], span);
    return formula_binary(reduct->pool, FORMULA_AND, set->condition,
                          formula_compare(reduct->pool, comparison, set->term, zero, span), span);
}

/* `rising`: whether a larger value of the term helps the body to hold. */
static const Term *read_side(Reduct *reduct, const Term *term, bool positive, bool rising) {
    if (term->kind != TERM_AGGREGATE)
        return read_term(reduct, term, positive);
    Set *sets = POOL_ARRAY(reduct->pool, Set, 2 * (size_t)term->count);
    uint32_t count = 0;
    for (const Set *set = term->sets; set < term->sets + term->count; set++) {
        if (term->aggregate != AGGREGATE_SUM) {
            sets[count++] = read_set(reduct, set, set->condition, rising != (term->aggregate == AGGREGATE_MIN));
            continue;
        }
        sets[count++] = read_set(reduct, set, with_sign(reduct, set, COMPARE_GREATER), rising);
        sets[count++] = read_set(reduct, set, with_sign(reduct, set, COMPARE_LESS), !rising);
    }
    return term_aggregate(reduct->pool, term->aggregate, sets, count, term->type, term->span);
}

static const Formula *read_comparison(Reduct *reduct, const Formula *formula, Comparison comparison, bool positive) {
    const Term *left = formula->terms[0], *right = formula->terms[1];
    if (comparison == COMPARE_EQUAL && (left->kind == TERM_AGGREGATE || right->kind == TERM_AGGREGATE))
        return formula_binary(reduct->pool, FORMULA_AND, read_comparison(reduct, formula, COMPARE_LESS_EQUAL, positive),
                              read_comparison(reduct, formula, COMPARE_GREATER_EQUAL, positive), formula->span);
    bool left_rises = (comparison >= COMPARE_GREATER) == positive;
    left = read_side(reduct, left, positive, left_rises);
    right = read_side(reduct, right, positive, !left_rises);
    return formula_compare(reduct->pool, comparison, left, right, formula->span);
}

static const Formula *without_equivalence(Pool *pool, const Formula *formula) {
    Span span = formula->span;
    const Formula *left = formula->operands[0], *right = formula->operands[1];
    const Formula *neither = formula_not(pool, formula_binary(pool, FORMULA_OR, left, right, span), span);
    return formula_binary(pool, FORMULA_OR, formula_binary(pool, FORMULA_AND, left, right, span), neither, span);
}

static const Formula *read_formula(Reduct *reduct, const Formula *formula, bool positive) {
    Pool *pool = reduct->pool;
    context_poll(pool_context(pool));
    if (!mentions_cycle(reduct, formula))
        return formula;
    if (formula->kind == FORMULA_COMPARE)
        return read_comparison(reduct, formula, formula->comparison, positive);
    if (formula->kind == FORMULA_EQUIVALENT)
        return read_formula(reduct, without_equivalence(pool, formula), positive);
    Formula *copy = pool_copy(pool, formula, 1, sizeof *formula);
    if (is_repeating_clause(copy))
        copy->repeats_atoms = false;
    if (formula->kind == FORMULA_ATOM)
        copy->symbol = read_symbol(&(Reading){reduct, positive}, formula->symbol, formula->span);
    if (formula->kind < FORMULA_COMPARE) {
        copy->terms = POOL_ARRAY(pool, const Term *, formula->count);
        for (uint32_t at = 0; at < formula->count; at++)
            copy->terms[at] = read_term(reduct, formula->terms[at], positive);
        return copy;
    }
    copy->operands = POOL_ARRAY(pool, const Formula *, formula->count);
    for (uint32_t at = 0; at < formula->count; at++) {
        bool flips = formula->kind == FORMULA_NOT || (formula->kind == FORMULA_IMPLIES && !at);
        copy->operands[at] = read_formula(reduct, formula->operands[at], positive != flips);
    }
    return copy;
}

static void link_users(Reduct *reduct, const Definition *definition) {
    Visitor visitor = {note_formula, note_term, reduct};
    VEC_EACH (rule, &definition->rules) {
        reduct->head = rule->head;
        formula_visit(rule->body, &visitor);
        for (uint32_t at = 0; at < rule->head->width; at++)
            term_visit(rule->terms[at], &visitor);
    }
    reduct->head = NULL;
}

static void mark_dependants(Reduct *reduct, Symbol *head, size_t symbol_count) {
    SymbolVec pending = {0};
    memset(reduct->on_cycle, 0, symbol_count * sizeof(bool));
    vec_push(reduct->pool, &pending, head);
    while (pending.count) {
        const Symbol *symbol = vec_pop(&pending);
        context_poll(pool_context(reduct->pool));
        if (!reduct->on_cycle[symbol->id])
            vec_append(reduct->pool, &pending, reduct->users[symbol->id].items, reduct->users[symbol->id].count);
        reduct->on_cycle[symbol->id] = true;
    }
    vec_release(reduct->pool, &pending);
}

static Definition read_definition(Reduct *reduct, const Definition *definition) {
    size_t symbol_count = reduct->vocabulary->base->symbol_count;
    reduct->users = POOL_ARRAY(reduct->pool, SymbolVec, symbol_count);
    reduct->on_cycle = POOL_ARRAY(reduct->pool, bool, symbol_count);
    link_users(reduct, definition);
    Definition result = {.span = definition->span};
    vec_append(reduct->pool, &result.rules, definition->rules.items, definition->rules.count);
    SymbolVec heads = definition_heads(reduct->pool, definition);
    VEC_EACH (head, &heads) {
        mark_dependants(reduct, *head, symbol_count);
        VEC_EACH (rule, &result.rules)
            if (rule->head == *head)
                rule->body = read_formula(reduct, rule->body, true);
    }
    return result;
}

Theory *theory_stable(Pool *pool, const Theory *theory, SymbolVec *copies) {
    const Vocabulary *given = theory->vocabulary;
    Reduct reduct = {.pool = pool, .copies = copies};
    reduct.vocabulary = vocabulary_new(pool, given->base, given->name, given->span);
    vocabulary_add_all(reduct.vocabulary, given);
    reduct.result = theory_like(pool, theory, reduct.vocabulary);
    vec_append(pool, &reduct.result->sentences, theory->sentences.items, theory->sentences.count);
    VEC_EACH (definition, &theory->definitions)
        vec_push(pool, &reduct.result->definitions, read_definition(&reduct, definition));
    return reduct.result;
}
