/* Leaving one cause out of a problem. A fact becomes unknown, and a whole block goes. An instance stays in the theory
 * as it was written, and is switched off whenever that is grounded. */
#include "inference/explain/inquiry.h"
#include "logic/tuples.h"

enum { MOST_VALUES = 1 << 18 };

static void forget_value(Structure *structure, Fact fact) {
    const Symbol *function = fact.symbol;
    const Domain *range = structure_domain(structure, function->types[function->arity]);
    Interpretation *given = structure_edit(structure, function);
    Value tuple[MAX_ARITY + 1];
    memcpy(tuple, fact.tuple, function->width * sizeof *tuple);
    bool is_all_given = given->tables[TRUTH_TRUE].count + (tuple[function->arity] == VALUE_UNDEFINED) ==
                        tuples_over(structure, function, function->arity);
    if (fact.tuple[function->arity] != VALUE_UNDEFINED)
        table_remove(&given->tables[TRUTH_TRUE], tuple);
    if (given->rest == TRUTH_FALSE && is_all_given) {
        given->rest = TRUTH_UNKNOWN;
        return;
    }
    if (range->size > MOST_VALUES && given->rest == TRUTH_UNKNOWN)
        return;
    if (range->size > MOST_VALUES)
        context_error(pool_context(structure->pool), function->span,
                      "'%s' has too many values to leave just one of them unknown", function->name);
    Table values = table_empty(structure->pool, function->width);
    for (uint64_t at = 0; at < range->size; at++) {
        tuple[function->arity] = domain_at(range, at);
        table_append(&values, tuple);
    }
    table_sort(&values);
    if (given->rest == TRUTH_FALSE)
        table_insert_all(&given->tables[TRUTH_UNKNOWN], &values);
    else
        table_remove_all(&given->tables[TRUTH_FALSE], &values);
}

static void exclude_fact(Inquiry *inquiry, Fact fact) {
    const Structure *given = inquiry->problem.structure;
    Structure *structure = structure_view(inquiry->pool, given, given->vocabulary);
    if (!fact.tuple)
        forget_symbol(structure, fact.symbol);
    else if (fact.symbol->kind == SYMBOL_FUNCTION && fact.holds)
        forget_value(structure, fact);
    else
        structure_set_truth(structure, fact.symbol, fact.tuple, TRUTH_UNKNOWN);
    inquiry->problem.structure = structure;
}

static bool is_instance_of(const Cause *cause, const Rule *rule) {
    return cause->rule && start_together(cause->span, rule->span) && cause->rule->terms == rule->terms;
}

static void exclude_block(Inquiry *inquiry, const Cause *cause) {
    const Theory *whole = inquiry->problem.theory;
    Theory *theory = POOL_NEW(inquiry->pool, Theory);
    *theory = (Theory){.name = whole->name, .vocabulary = whole->vocabulary, .span = whole->span};
    VEC_EACH (sentence, &whole->sentences)
        if (sentence->formula != cause->formula)
            vec_push(inquiry->pool, &theory->sentences, *sentence);
    VEC_EACH (definition, &whole->definitions) {
        bool is_blamed = cause->kind == CAUSE_DEFINITION && start_together(cause->span, definition->span);
        VEC_EACH (rule, &definition->rules)
            is_blamed |= is_instance_of(cause, rule);
        if (!is_blamed)
            vec_push(inquiry->pool, &theory->definitions, *definition);
    }
    inquiry->problem.theory = theory;
}

bool exclude(Inquiry *inquiry, const Cause *cause) {
    if (cause->kind == CAUSE_FUNCTION || cause->kind == CAUSE_UNDEFINED)
        return false;
    if (cause->kind == CAUSE_FACT) {
        exclude_fact(inquiry, cause->fact);
    } else if (cause->rule ? cause->variables.count < cause->rule->variables.count : !cause->variables.count) {
        exclude_block(inquiry, cause);
    } else {
        const Symbol *free = cause->rule ? fresh_predicate(inquiry, (Variables){0}, cause->span) : NULL;
        vec_push(inquiry->pool, &inquiry->exclusions, (Exclusion){cause, free});
    }
    return true;
}

static const Formula *is_that_instance(Pool *pool, const Cause *cause) {
    const Formula **equations = POOL_ARRAY(pool, const Formula *, cause->variables.count);
    for (uint32_t at = 0; at < cause->variables.count; at++) {
        const Variable *variable = cause->variables.items[at];
        equations[at] =
            formula_compare(pool, COMPARE_EQUAL, term_variable(pool, variable, cause->span),
                            term_value(pool, cause->values[variable->slot], variable->type, cause->span), cause->span);
    }
    return formula_junction(pool, FORMULA_AND, equations, cause->variables.count, cause->span);
}

/* The instances of one body that are left out. */
typedef struct Escape {
    const Formula *body;
    FormulaVec disjuncts;
} Escape;

static const Formula *add_escape(const Rewriter *rewriter, const Formula *formula) {
    Escape *escape = rewriter->data;
    if (formula != escape->body)
        return NULL;
    vec_push(rewriter->pool, &escape->disjuncts, formula);
    return formula_junction(rewriter->pool, FORMULA_OR, escape->disjuncts.items, escape->disjuncts.count,
                            formula->span);
}

static Sentence loosened_sentence(const Inquiry *inquiry, Pool *pool, Sentence sentence) {
    Escape escape = {0};
    VEC_EACH (exclusion, &inquiry->exclusions) {
        if (exclusion->free || !start_together(exclusion->cause->span, sentence.span))
            continue;
        escape.body = exclusion->cause->formula;
        vec_push(pool, &escape.disjuncts, is_that_instance(pool, exclusion->cause));
    }
    if (escape.body)
        sentence.formula = formula_rewrite(sentence.formula, &(Rewriter){pool, add_escape, NULL, &escape});
    return sentence;
}

static Rule loosened_rule(const Inquiry *inquiry, Pool *pool, Rule rule) {
    VEC_EACH (exclusion, &inquiry->exclusions)
        if (is_instance_of(exclusion->cause, &rule))
            rule.body = formula_choice(pool, is_that_instance(pool, exclusion->cause),
                                       formula_atom(pool, exclusion->free, NULL, rule.span), rule.body);
    return rule;
}

const Theory *without_exclusions(const Inquiry *inquiry, Pool *pool, const Theory *theory) {
    if (!inquiry->exclusions.count)
        return theory;
    Theory *loosened = POOL_NEW(pool, Theory);
    *loosened = (Theory){.name = theory->name, .vocabulary = inquiry->vocabulary, .span = theory->span};
    VEC_EACH (sentence, &theory->sentences)
        vec_push(pool, &loosened->sentences, loosened_sentence(inquiry, pool, *sentence));
    VEC_EACH (definition, &theory->definitions) {
        Definition loose = {.span = definition->span};
        VEC_EACH (rule, &definition->rules)
            vec_push(pool, &loose.rules, loosened_rule(inquiry, pool, *rule));
        vec_push(pool, &loosened->definitions, loose);
    }
    return loosened;
}
