/* What sentences say of open symbols outright. `!x y: Cycle(x,y) => Edge(x,y)` makes Edge the generator of every
 * Cycle, and `Start = 3` makes Start known. Defined symbols get no bound here: their rules must not see one. */
#include "grounder/bounds/bounds.h"
#include "grounder/compile/node.h"
#include "logic/transform.h"
#include "logic/tuples.h"

#include <math.h>

/* No bound is worth more steps than the first. One that takes more than the second waits for the others, which may
 * leave it few tuples to look at. */
#define MOST_STEPS 3e7
#define QUICK_STEPS 1e6
#define FEW_STEPS 1e4

/* A justification should show the sentence behind each fact, so with origins only large symbols get bounds. */
#define FEW_TUPLES ((uint64_t)1 << 16)

/* Values that a function cannot have are listed, so only for so many tuples, and if one value in so many is left. */
enum { MOST_RESTRICTED = 1 << 20, SPARSEST = 8 };

typedef struct Walk {
    Grounding *grounding;
    Pool *scratch; /* for one sentence */
    Value *binding;
    uint32_t slot_count;    /* of the sentence; the binding has one more */
    bool *is_defined;       /* by Symbol.id */
    Interpretation **facts; /* by Symbol.id: the tuples found true or false */
    bool may_wait, has_waited;
    VariableVec variables;
    ConditionVec premises; /* known; what is being walked holds wherever they all do */
} Walk;

/* An atom of a predicate or of a function's graph. */
typedef struct Target {
    const Symbol *symbol;
    const Term *terms[MAX_ARITY + 1];
} Target;

static bool has_known_terms(const Walk *walk, const Target *target) {
    for (uint32_t at = 0; at < target->symbol->width; at++)
        if (!term_is_known(walk->grounding->database, target->terms[at]))
            return false;
    return true;
}

static bool find_target(const Walk *walk, const Formula *formula, Target *target) {
    Grounding *grounding = walk->grounding;
    if (formula->kind == FORMULA_ATOM) {
        target->symbol = formula->symbol;
        for (uint32_t at = 0; at < formula->count; at++)
            target->terms[at] = formula->terms[at];
    } else if (formula->kind == FORMULA_COMPARE && formula->comparison == COMPARE_EQUAL) {
        int side = term_is_known(grounding->database, formula->terms[0]);
        const Term *application = formula->terms[side];
        if (application->kind != TERM_APPLY)
            return false;
        target->symbol = application->symbol;
        for (uint32_t at = 0; at < application->count; at++)
            target->terms[at] = application->arguments[at];
        target->terms[application->count] = formula->terms[!side];
    } else {
        return false;
    }
    const Symbol *symbol = target->symbol;
    return !walk->is_defined[symbol->id] && !database_is_known(grounding->database, symbol) &&
           (!grounding->request.origins || tuples_over(grounding->given, symbol, symbol->width) > FEW_TUPLES) &&
           has_known_terms(walk, target);
}

/* The walk's variables, by whether a formula has them. */
typedef struct Scope {
    VariableVec own, others;
} Scope;

static Variables variables_of(const VariableVec *variables) {
    return (Variables){variables->items, (uint32_t)variables->count};
}

static Scope scope_of(const Walk *walk, const Formula *formula) {
    Scope scope = {0};
    VEC_EACH (variable, &walk->variables)
        vec_push(walk->scratch, mentions_variable(formula, *variable) ? &scope.own : &scope.others, *variable);
    return scope;
}

static Scope target_scope(const Walk *walk, const Target *target) {
    return scope_of(walk, formula_over(walk->scratch, target->symbol, target->terms, NO_SPAN));
}

/* Whether the variables have some bindings, and few enough to quantify over. */
static bool can_quantify(const Walk *walk, const VariableVec *variables) {
    double bindings = 1;
    VEC_EACH (variable, variables)
        bindings *= (double)database_domain(walk->grounding->database, (*variable)->type)->size;
    return walk->grounding->request.restates && bindings > 0 && bindings <= MOST_STEPS;
}

static Plan *plan_over(const Walk *walk, const VariableVec *variables, const Condition *conditions, size_t count) {
    return plan_new(walk->scratch, walk->grounding->database, variables_of(variables), conditions, count);
}

static bool must_wait(Walk *walk, const Plan *plan) {
    bool must = walk->may_wait && plan_cost(plan) > QUICK_STEPS;
    walk->has_waited |= must;
    return must;
}

/* Adds that the target may hold, if that lets a plan run over the tuples that an earlier bound has left. */
static void add_earlier_bound(const Walk *walk, const Target *target, ConditionVec *conditions) {
    const Grounding *grounding = walk->grounding;
    if (grounding->request.restates && database_get(grounding->database, target->symbol)->rest == TRUTH_FALSE)
        vec_push(walk->scratch, conditions,
                 (Condition){formula_over(walk->scratch, target->symbol, target->terms, NO_SPAN), false, true});
}

/* The bindings under which the premises hold. Variables that the target lacks would only repeat its tuples. */
static Plan *plan_premises(const Walk *walk, const Target *target, Truth truth) {
    ConditionVec all = {0}, projected = {0};
    if (truth == TRUTH_FALSE)
        add_earlier_bound(walk, target, &all);
    vec_append(walk->scratch, &projected, all.items, all.count);
    vec_append(walk->scratch, &all, walk->premises.items, walk->premises.count);
    Plan *plan = plan_over(walk, &walk->variables, all.items, all.count);
    Scope scope = plan_cost(plan) > FEW_STEPS ? target_scope(walk, target) : (Scope){0};
    if (!scope.others.count || !can_quantify(walk, &scope.others))
        return plan;
    const Formula *some = formula_close(walk->scratch, FORMULA_EXISTS, variables_of(&scope.others),
                                        conjunction_of(walk->scratch, walk->premises.items, walk->premises.count));
    vec_push(walk->scratch, &projected, (Condition){some, false, false});
    Plan *shorter = plan_over(walk, &scope.own, projected.items, projected.count);
    return plan_cost(plan) <= MOST_STEPS && plan_cost(shorter) <= plan_cost(plan) ? shorter : plan;
}

static void collect(Walk *walk, Plan *plan, const Target *target, Table *table) {
    const Symbol *symbol = target->symbol;
    Expression *terms[symbol->width + 1];
    Value tuple[symbol->width + 1];
    for (uint32_t at = 0; at < symbol->width; at++)
        terms[at] = compile_term(walk->scratch, walk->grounding->database, target->terms[at]);
    for (plan_open(plan, walk->binding); plan_next(plan);) {
        for (uint32_t at = 0; at < symbol->width; at++)
            tuple[at] = evaluate_term(terms[at], walk->binding);
        if (structure_admits(walk->grounding->given, symbol, tuple, symbol->width))
            table_append(table, tuple);
    }
}

static Interpretation *interpretation_new(Pool *pool, const Symbol *symbol, Truth rest) {
    Table empty = table_empty(pool, symbol->width);
    return pool_copy(pool, &(Interpretation){{empty, empty, empty}, rest, NULL}, 1, sizeof(Interpretation));
}

static void add_facts(Walk *walk, const Target *target, Truth truth) {
    Plan *plan = plan_premises(walk, target, truth);
    if (must_wait(walk, plan) || plan_cost(plan) > MOST_STEPS)
        return;
    Interpretation **facts = &walk->facts[target->symbol->id];
    if (!*facts)
        *facts = interpretation_new(walk->grounding->pool, target->symbol, TRUTH_UNKNOWN);
    collect(walk, plan, target, &(*facts)->tables[truth]);
}

/* Whether the term stands for each element of the type once: a variable that is not among `seen`, or the type's only
 * constructor over such terms. */
static bool is_every_element(const Walk *walk, const Term *term, const Type *type, VariableVec *seen) {
    if (term->kind == TERM_VARIABLE) {
        VEC_EACH (other, seen)
            if ((*other)->slot == term->variable->slot)
                return false;
        vec_push(walk->scratch, seen, (Variable *)term->variable);
        return type_is_subtype(type, term->variable->type);
    }
    bool is_every = walk->grounding->request.restates && term->kind == TERM_APPLY && type->constructors.count == 1 &&
                    type->constructors.items[0] == term->symbol &&
                    database_domain(walk->grounding->database, type)->kind == DOMAIN_CONSTRUCTED;
    for (uint32_t at = 0; is_every && at < term->count; at++)
        is_every = is_every_element(walk, term->arguments[at], term->symbol->types[at], seen);
    return is_every;
}

/* Whether the bindings of its variables are exactly the tuples of the symbol. */
static bool is_every_tuple(const Walk *walk, const Target *target) {
    VariableVec seen = {0};
    for (uint32_t at = 0; at < target->symbol->width; at++)
        if (!is_every_element(walk, target->terms[at], target->symbol->types[at], &seen))
            return false;
    return seen.count;
}

/* Whether what is known rules the formula out nowhere. It often has far fewer variables than what it would bound. */
static bool is_always_possible(const Walk *walk, const Formula *formula) {
    Scope scope = scope_of(walk, formula);
    if (!scope.others.count)
        return false;
    Plan *plan = plan_over(walk, &scope.own, &(Condition){formula, true, false}, 1);
    if (plan_cost(plan) > FEW_STEPS)
        return false;
    plan_open(plan, walk->binding);
    return !plan_next(plan);
}

/* The bindings of the target's variables under which the escape may hold for all values of the others. Those are among
 * the ones under which it may hold for some, which a plan can generate. NULL if the others are too many. */
static Plan *plan_escapes(const Walk *walk, const Target *target, const Formula *escape) {
    Scope scope = target_scope(walk, target);
    if (scope.others.count && !can_quantify(walk, &scope.others))
        return NULL;
    Variables others = variables_of(&scope.others);
    ConditionVec conditions = {0};
    vec_push(walk->scratch, &conditions,
             (Condition){formula_close(walk->scratch, FORMULA_EXISTS, others, escape), false, true});
    if (others.count)
        vec_push(walk->scratch, &conditions,
                 (Condition){formula_close(walk->scratch, FORMULA_FORALL, others, escape), false, true});
    add_earlier_bound(walk, target, &conditions);
    return plan_over(walk, &scope.own, conditions.items, conditions.count);
}

typedef struct Collection {
    Walk *walk;
    Plan *plan;
    const Target *target;
    Table *table;
} Collection;

static void run_collection(void *data) {
    Collection *collection = data;
    collect(collection->walk, collection->plan, collection->target, collection->table);
}

/* The target, which is the breach at `position`, can hold only where the premises and the other breaches do not. */
static bool add_upper_bound(Walk *walk, const Target *target, const ConditionVec *breaches, size_t position) {
    Pool *scratch = walk->scratch;
    FormulaVec escapes = {0};
    for (size_t at = 0; at < walk->premises.count + breaches->count; at++) {
        Condition other = at < breaches->count ? breaches->items[at] : walk->premises.items[at - breaches->count];
        if (at != position)
            vec_push(scratch, &escapes, other.negated ? other.formula : formula_not(scratch, other.formula, NO_SPAN));
    }
    const Formula *escape = formula_junction(scratch, FORMULA_OR, escapes.items, escapes.count, NO_SPAN);
    Plan *plan = plan_escapes(walk, target, escape);
    const Symbol *symbol = target->symbol;
    uint64_t all = tuples_over(walk->grounding->given, symbol, symbol->width);
    if (plan && must_wait(walk, plan))
        return true;
    if (!plan || plan_cost(plan) > fmin(MOST_STEPS, 4 * (double)all) || plan_size(plan) >= (double)all)
        return false;
    if (is_always_possible(walk, escape))
        return true;
    Interpretation *bound = interpretation_new(walk->grounding->pool, symbol, TRUTH_FALSE);
    Collection collection = {walk, plan, target, &bound->tables[TRUTH_UNKNOWN]};
    if (!database_try(walk->grounding->database, 4 * (uint64_t)MOST_STEPS, run_collection, &collection))
        return false;
    table_sort(&bound->tables[TRUTH_UNKNOWN]);
    if (bound->tables[TRUTH_UNKNOWN].count < all)
        tighten(walk->grounding, symbol, bound);
    return true;
}

/* The position of the atom's one argument that is not known, or its count if there is no such one. */
static uint32_t only_unknown_argument(const Walk *walk, const Formula *atom) {
    uint32_t found = atom->count;
    for (uint32_t at = 0; at < atom->count; at++) {
        if (term_is_known(walk->grounding->database, atom->terms[at]))
            continue;
        if (found < atom->count)
            return atom->count;
        found = at;
    }
    return found;
}

/* P(F(x)) over a known P leaves F(x) only values in P, and its negation only the others. Where P is large, a clause
 * would have search try them all, and other sentences would be grounded over values that are ruled out. */
static void restrict_values(Walk *walk, const Formula *atom, bool holds) {
    if (!database_is_known(walk->grounding->database, atom->symbol))
        return;
    uint32_t position = only_unknown_argument(walk, atom), slot_count = walk->slot_count;
    const Term *application = position < atom->count ? atom->terms[position] : NULL;
    if (!application || application->kind != TERM_APPLY || application->symbol->kind != SYMBOL_FUNCTION)
        return;
    const Symbol *function = application->symbol;
    Type *type = function->types[function->arity];
    uint64_t rows = database_get(walk->grounding->database, atom->symbol)->tables[TRUTH_TRUE].count;
    if (rows <= walk->grounding->context->tuning->restricting_rows ||
        (holds && rows * SPARSEST < database_domain(walk->grounding->database, type)->size) ||
        tuples_over(walk->grounding->given, function, function->width) > MOST_RESTRICTED)
        return;
    Variable *value = fresh_variable(walk->scratch, &slot_count, type, atom->span);
    Formula *test = formula_atom(walk->scratch, atom->symbol, atom->terms, atom->span);
    test->terms[position] = term_variable(walk->scratch, value, atom->span);
    Target target = {0};
    if (!find_target(walk,
                     formula_compare(walk->scratch, COMPARE_EQUAL, application, test->terms[position], atom->span),
                     &target))
        return;
    vec_push(walk->scratch, &walk->variables, value);
    vec_push(walk->scratch, &walk->premises, (Condition){test, holds, false});
    add_facts(walk, &target, TRUTH_FALSE);
    walk->variables.count--;
}

static void walk_formula(Walk *walk, const Formula *formula, bool negated);

/* The breaches do not all hold. */
static void walk_clause(Walk *walk, const ConditionVec *breaches, bool may_descend) {
    enum { MOST_BREACHES = 16 };
    size_t premises = walk->premises.count, unknown_count = 0;
    Condition unknown = {0};
    Target target = {0};
    for (size_t at = 0; at < breaches->count && breaches->count <= MOST_BREACHES; at++) {
        Condition breach = breaches->items[at];
        if (formula_is_known(walk->grounding->database, breach.formula))
            continue;
        if (!breach.negated && find_target(walk, breach.formula, &target) && is_every_tuple(walk, &target) &&
            add_upper_bound(walk, &target, breaches, at))
            return;
        unknown = breach;
        unknown_count++;
    }
    if (unknown_count != 1)
        return;
    VEC_EACH (breach, breaches)
        if (breach->formula != unknown.formula)
            vec_push(walk->scratch, &walk->premises, (Condition){breach->formula, breach->negated, false});
    if (find_target(walk, unknown.formula, &target))
        add_facts(walk, &target, truth_of(unknown.negated));
    else if (unknown.formula->kind == FORMULA_ATOM)
        restrict_values(walk, unknown.formula, unknown.negated);
    else if (may_descend && breaches->count > 1)
        walk_formula(walk, unknown.formula, !unknown.negated);
    walk->premises.count = premises;
}

static void walk_conjunct(Walk *walk, const Formula *formula, bool negated) {
    if (formula->kind == (negated ? FORMULA_EXISTS : FORMULA_FORALL)) {
        vec_append(walk->scratch, &walk->variables, formula->variables.items, formula->variables.count);
        walk_formula(walk, formula->operands[0], negated);
        walk->variables.count -= formula->variables.count;
        return;
    }
    ConditionVec breaches = {0};
    if (formula->kind != FORMULA_EQUIVALENT) {
        add_conjuncts(walk->scratch, &breaches, formula, !negated);
        walk_clause(walk, &breaches, true);
    }
    for (int side = 0; formula->kind == FORMULA_EQUIVALENT && side < 2; side++) {
        breaches.count = 0;
        add_conjuncts(walk->scratch, &breaches, formula->operands[0], side);
        add_conjuncts(walk->scratch, &breaches, formula->operands[1], side == negated);
        walk_clause(walk, &breaches, false);
    }
    vec_release(walk->scratch, &breaches);
}

static void walk_formula(Walk *walk, const Formula *formula, bool negated) {
    ConditionVec conjuncts = {0};
    add_conjuncts(walk->scratch, &conjuncts, formula, negated);
    VEC_EACH (conjunct, &conjuncts)
        if (!walk->grounding->is_refuted)
            walk_conjunct(walk, conjunct->formula, conjunct->negated);
    vec_release(walk->scratch, &conjuncts);
}

static void publish_facts(Grounding *grounding, const Symbol *symbol, Interpretation *facts) {
    const Table *values = &facts->tables[TRUTH_TRUE];
    table_sort(&facts->tables[TRUTH_TRUE]);
    table_sort(&facts->tables[TRUTH_FALSE]);
    for (size_t row = 0; row < values->count; row++) {
        context_poll(grounding->context);
        /* The sentences themselves will give the empty clause. */
        if (table_contains(&facts->tables[TRUTH_FALSE], table_row(values, row)) ||
            (row && !row_compare(table_row(values, row - 1), table_row(values, row), symbol->arity)))
            return;
    }
    tighten(grounding, symbol, facts);
}

/* Returns whether a bound has to wait. */
static bool walk_sentence(Walk walk, Demand *demand) {
    const Sentence *sentence = &demand->sentence;
    if (walk.grounding->is_refuted)
        return false;
    charge_to(walk.grounding, &demand->account, sentence->span);
    walk.scratch = pool_new(walk.scratch);
    walk.binding = POOL_ARRAY(walk.scratch, Value, sentence->slot_count + 1);
    walk.slot_count = sentence->slot_count;
    walk_formula(&walk, sentence->formula, false);
    pool_free(walk.scratch);
    return walk.has_waited;
}

void bound_by_sentences(Grounding *grounding) {
    Pool *pool = pool_new(grounding->pool);
    bool *is_defined = POOL_ARRAY(pool, bool, grounding->base->symbol_count);
    Interpretation **facts = POOL_ARRAY(pool, Interpretation *, grounding->base->symbol_count);
    VEC_EACH (layer, &grounding->layers)
        VEC_EACH (symbol, &layer->stratum.defined)
            is_defined[(*symbol)->id] = true;
    Walk start = {grounding, pool, .is_defined = is_defined, .facts = facts, .may_wait = grounding->request.restates};
    VEC(Demand *) waiting = {0};
    VEC_EACH (demand, &grounding->sentences)
        if (!is_repeating_clause(demand->sentence.formula) && walk_sentence(start, demand))
            vec_push(pool, &waiting, demand);
    start.may_wait = false;
    VEC_EACH (demand, &waiting)
        walk_sentence(start, *demand);
    VEC_EACH (symbol, &grounding->given->vocabulary->symbols)
        if (facts[(*symbol)->id] && !grounding->is_refuted)
            publish_facts(grounding, *symbol, facts[(*symbol)->id]);
    pool_free(pool);
}
