/* What sentences say of open symbols outright. `!x y: Cycle(x,y) => Edge(x,y)` makes Edge the generator of every
 * Cycle, and `Start = 3` makes Start known. Defined symbols get no bound here: their rules must not see one. */
#include "grounder/bounds/bounds.h"
#include "grounder/compile/node.h"
#include "logic/tuples.h"

/* No bound is worth more steps than this. */
#define MOST_STEPS 3e7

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

static Plan *affordable_plan(Walk *walk, const Condition *conditions, size_t count) {
    Variables variables = {walk->variables.items, (uint32_t)walk->variables.count};
    Plan *plan = plan_new(walk->scratch, walk->grounding->database, variables, conditions, count);
    return plan_cost(plan) <= MOST_STEPS ? plan : NULL;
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
    Plan *plan = affordable_plan(walk, walk->premises.items, walk->premises.count);
    if (!plan)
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

/* Whether the bindings of the variables are exactly the tuples of the symbol. */
static bool is_every_tuple(const Walk *walk, const Target *target) {
    VariableVec seen = {0};
    for (uint32_t at = 0; at < target->symbol->width; at++)
        if (!is_every_element(walk, target->terms[at], target->symbol->types[at], &seen))
            return false;
    return seen.count && seen.count == walk->variables.count;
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
    Plan *plan = affordable_plan(walk, &(Condition){escape, false, true}, 1);
    const Symbol *symbol = target->symbol;
    uint64_t all = tuples_over(walk->grounding->given, symbol, symbol->width);
    if (!plan || plan_cost(plan) > 4 * (double)all || plan_size(plan) >= (double)all)
        return false;
    Interpretation *bound = interpretation_new(walk->grounding->pool, symbol, TRUTH_FALSE);
    collect(walk, plan, target, &bound->tables[TRUTH_UNKNOWN]);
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

/* P(F(x)) over a known P leaves F(x) only values in P. Where those are many, a clause would have search try them all.
 */
static void restrict_values(Walk *walk, const Formula *atom) {
    if (!database_is_known(walk->grounding->database, atom->symbol))
        return;
    uint32_t position = only_unknown_argument(walk, atom), slot_count = walk->slot_count;
    const Term *application = position < atom->count ? atom->terms[position] : NULL;
    if (!application || application->kind != TERM_APPLY || application->symbol->kind != SYMBOL_FUNCTION)
        return;
    const Symbol *function = application->symbol;
    Type *type = function->types[function->arity];
    uint64_t allowed = database_get(walk->grounding->database, atom->symbol)->tables[TRUTH_TRUE].count;
    if (allowed <= MANY_VALUES || allowed * SPARSEST < database_domain(walk->grounding->database, type)->size ||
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
    vec_push(walk->scratch, &walk->premises, (Condition){test, true, false});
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
    else if (unknown.negated && unknown.formula->kind == FORMULA_ATOM)
        restrict_values(walk, unknown.formula);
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

void bound_by_sentences(Grounding *grounding) {
    Pool *pool = pool_new(grounding->pool);
    bool *is_defined = POOL_ARRAY(pool, bool, grounding->base->symbol_count);
    Interpretation **facts = POOL_ARRAY(pool, Interpretation *, grounding->base->symbol_count);
    VEC_EACH (layer, &grounding->layers)
        VEC_EACH (symbol, &layer->stratum.defined)
            is_defined[(*symbol)->id] = true;
    for (size_t at = 0; at < grounding->sentences.count && !grounding->is_refuted; at++) {
        const Sentence *sentence = &grounding->sentences.items[at].sentence;
        if (is_repeating_clause(sentence->formula))
            continue;
        charge_to(grounding, &grounding->sentences.items[at].account, sentence->span);
        Walk walk = {.grounding = grounding, .scratch = pool_new(pool), .is_defined = is_defined, .facts = facts};
        walk.binding = POOL_ARRAY(walk.scratch, Value, sentence->slot_count + 1);
        walk.slot_count = sentence->slot_count;
        walk_formula(&walk, sentence->formula, false);
        pool_free(walk.scratch);
    }
    VEC_EACH (symbol, &grounding->given->vocabulary->symbols)
        if (facts[(*symbol)->id] && !grounding->is_refuted)
            publish_facts(grounding, *symbol, facts[(*symbol)->id]);
    pool_free(pool);
}
