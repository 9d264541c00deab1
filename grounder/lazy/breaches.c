#include "grounder/lazy/breaches.h"

#include "logic/transform.h"

/* These also bound the recursion. */
enum { MOST_BREACHES = 16, MOST_CONDITIONS = 16, MOST_STEPS = 64 };

typedef struct Branching {
    Grounding *grounding;
    Pool *pool;
    BreachVec breaches;
    size_t steps;
} Branching;

bool mentions_all(const Formula *formula, const VariableVec *variables) {
    VEC_EACH (variable, variables)
        if (!mentions_variable(formula, *variable))
            return false;
    return true;
}

/* A formula can stand in two places, and then its variables do too. */
static bool binds_again(const Breach *breach, const Formula *quantifier) {
    for (uint32_t at = 0; at < quantifier->variables.count; at++)
        VEC_EACH (condition, &breach->conditions)
            if (condition->formula != quantifier &&
                mentions_variable(condition->formula, quantifier->variables.items[at]))
                return true;
    return false;
}

static bool is_existential(Condition condition) {
    return condition.formula->kind == (condition.negated ? FORMULA_FORALL : FORMULA_EXISTS);
}

/* add_conjuncts leaves a connective only if it is no conjunction. */
static bool is_alternative(Condition condition) {
    return condition.formula->kind >= FORMULA_AND && condition.formula->kind <= FORMULA_EQUIVALENT;
}

/* A copy that has `formula`, or its negation, for the condition at `position`. */
static Breach replaced(Branching *branching, const Breach *breach, size_t position, const Formula *formula,
                       bool negated) {
    Breach copy = {.source = breach->source, .is_branch = breach->is_branch};
    vec_append(branching->pool, &copy.variables, breach->variables.items, breach->variables.count);
    for (size_t at = 0; at < breach->conditions.count; at++) {
        copy.is_branch |= at != position && breach->conditions.items[at].possibly;
        if (at == position)
            add_conjuncts(branching->pool, &copy.conditions, formula, negated);
        else
            vec_push(branching->pool, &copy.conditions, breach->conditions.items[at]);
    }
    return copy;
}

static bool split(Branching *branching, Breach breach);

static bool split_alternative(Branching *branching, const Breach *breach, size_t position) {
    Condition condition = breach->conditions.items[position];
    const Formula *formula = condition.formula;
    for (uint32_t at = 0; at < formula->count; at++) {
        bool negated = condition.negated != (formula->kind == FORMULA_IMPLIES && !at);
        Breach branch = formula->kind == FORMULA_EQUIVALENT
                            ? replaced(branching, breach, position, formula->operands[0], at)
                            : replaced(branching, breach, position, formula->operands[at], negated);
        if (formula->kind == FORMULA_EQUIVALENT)
            add_conjuncts(branching->pool, &branch.conditions, formula->operands[1], at != condition.negated);
        if (!split(branching, branch))
            return false;
    }
    return true;
}

/* A condition that lacks a variable is left whole, since one atom for it serves many instances. */
static bool split(Branching *branching, Breach breach) {
    if (++branching->steps > MOST_STEPS || breach.conditions.count > MOST_CONDITIONS)
        return false;
    VEC_EACH (condition, &breach.conditions)
        condition->possibly = !formula_is_known(branching->grounding->database, condition->formula);
    for (size_t at = 0; at < breach.conditions.count; at++) {
        const Condition *condition = &breach.conditions.items[at];
        if (!condition->possibly || !mentions_all(condition->formula, &breach.variables))
            continue;
        if (is_alternative(*condition))
            return split_alternative(branching, &breach, at);
        if (is_existential(*condition) && !binds_again(&breach, condition->formula)) {
            Variables inner = condition->formula->variables;
            Breach wider = replaced(branching, &breach, at, condition->formula->operands[0], condition->negated);
            vec_append(branching->pool, &wider.variables, inner.items, inner.count);
            return split(branching, wider);
        }
    }
    vec_push(branching->pool, &branching->breaches, breach);
    return branching->breaches.count <= MOST_BREACHES;
}

typedef struct Survey {
    Database *database;
    bool is_found;
} Survey;

bool is_wide_function(Database *database, const Symbol *symbol) {
    return symbol->kind == SYMBOL_FUNCTION && !database_is_known(database, symbol) &&
           database_domain(database, symbol->types[symbol->arity])->size > MOST_SPELT_OUT;
}

static bool look_for_wide_function(void *data, const Term *term) {
    Survey *survey = data;
    survey->is_found |= term->kind == TERM_APPLY && is_wide_function(survey->database, term->symbol);
    return true;
}

bool has_wide_function(Grounding *grounding, const Formula *formula) {
    Survey survey = {grounding->database, false};
    formula_visit(formula, &(Visitor){.term = look_for_wide_function, .data = &survey});
    return survey.is_found;
}

BreachVec breaches_of(Grounding *grounding, Pool *pool, Demand *sentence) {
    if (has_wide_function(grounding, sentence->sentence.formula))
        return (BreachVec){0};
    Branching branching = {grounding, .pool = pool};
    Breach whole = {.source = sentence, .is_branch = sentence->is_branch};
    add_conjuncts(pool, &whole.conditions, sentence->sentence.formula, true);
    return split(&branching, whole) ? branching.breaches : (BreachVec){0};
}

Variables breach_variables(const Breach *breach) {
    return (Variables){breach->variables.items, (uint32_t)breach->variables.count};
}

Demand breach_demand(Pool *pool, const Breach *breach) {
    Demand demand = *breach->source;
    demand.is_branch = breach->is_branch;
    const Formula *fails = conjunction_of(pool, breach->conditions.items, breach->conditions.count);
    demand.sentence.formula =
        formula_close(pool, FORMULA_FORALL, breach_variables(breach), formula_not(pool, fails, demand.sentence.span));
    return demand;
}

double breach_instances(Grounding *grounding, const Breach *breach) {
    Compiler compiler = compiler_new(grounding, pool_new(grounding->pool), NULL, breach->source->sentence.slot_count);
    const Formula *fails = conjunction_of(compiler.pool, breach->conditions.items, breach->conditions.count);
    Loop loop = compile_loop(&compiler, NODE_FORALL, breach_variables(breach), (Condition){fails, false, true}, NULL);
    double instances = loop.plan ? plan_size(loop.plan) : 1;
    pool_free(compiler.pool);
    return instances;
}

typedef struct Tally {
    const Database *database;
    double size;
} Tally;

static void multiply(Tally *tally, Variables variables) {
    for (uint32_t at = 0; at < variables.count; at++)
        tally->size *= 1 + (double)database_domain(tally->database, variables.items[at]->type)->size;
}

static bool multiply_by_quantifier(void *data, const Formula *formula) {
    if (formula->kind >= FORMULA_FORALL)
        multiply(data, formula->variables);
    return true;
}

static bool multiply_by_sets(void *data, const Term *term) {
    for (uint32_t at = 0; term->kind == TERM_AGGREGATE && at < term->count; at++)
        multiply(data, term->sets[at].variables);
    return true;
}

double most_instances(Grounding *grounding, const Formula *formula) {
    Tally tally = {grounding->database, 1};
    formula_visit(formula, &(Visitor){multiply_by_quantifier, multiply_by_sets, &tally});
    return tally.size;
}
