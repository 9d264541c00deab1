/* Defaults as part of a model. An atom that the Defnf does not mention is false if a delayed instance rests on it, and
 * free otherwise. Guards take turns, and each sees what those before it have fixed, so an instance fixes one atom.
 * The branches of one disjunction have its other disjuncts in common, and a later turn may make one of those true. So
 * they take a second turn, which gives back what is then needless. */
#include "grounder/lazy/state.h"
#include "grounder/model/model.h"
#include "logic/transform.h"

#include <assert.h>
#include <math.h>

/* With no more instances, each is evaluated in full. With more, only the conditions that are cheap. */
#define FEW_INSTANCES 4096.0

/* What a guard has fixed in one turn. */
typedef struct Fixing {
    const DelayGuard *guard;
    Interpretation atoms;
} Fixing;

typedef struct Resting {
    Grounding *grounding;
    Pool *pool, *scratch;
    const Structure *chosen;
    VEC(Fixing) fixings;
    Database *model; /* the choices, and the defaults so far */
    Database *known; /* the same without the choices */
    const Delay *delay;
    const DelayGuard *guard;
    Value *binding;
} Resting;

static bool is_plain(const Resting *resting, const Formula *formula) {
    for (uint32_t at = 0; formula->kind == FORMULA_ATOM && at < formula->count; at++)
        if (!term_is_known(resting->grounding->database, formula->terms[at]))
            return false;
    return formula->kind == FORMULA_ATOM;
}

/* A plain atom, or a small formula that many instances share. */
static bool is_cheap(const Resting *resting, const Formula *formula) {
    const Breach *breach = &resting->delay->breach;
    return is_plain(resting, formula) || (breach->is_branch && !mentions_all(formula, &breach->variables) &&
                                          most_instances(resting->grounding, formula) <= FEW_INSTANCES);
}

/* Those under which an instance may yet fail, and the guard's atom counts in it. Fewer would fix more atoms. */
static ConditionVec breach_conditions(const Resting *resting) {
    ConditionVec all = {0}, kept = {0};
    const ConditionVec *outer = &resting->delay->breach.conditions;
    for (size_t at = 0; at < outer->count; at++)
        if (at != resting->guard->position)
            vec_push(resting->scratch, &all, outer->items[at]);
    vec_append(resting->scratch, &all, resting->guard->members.items, resting->guard->members.count);
    VEC_EACH (condition, &all)
        if (!condition->possibly || resting->delay->weight <= FEW_INSTANCES || is_cheap(resting, condition->formula))
            vec_push(resting->scratch, &kept, *condition);
    return kept;
}

static VariableVec all_variables(const Resting *resting) {
    VariableVec variables = {0};
    const VariableVec *outer = &resting->delay->breach.variables;
    vec_append(resting->scratch, &variables, outer->items, outer->count);
    vec_append(resting->scratch, &variables, resting->guard->inner.items, resting->guard->inner.count);
    return variables;
}

static Plan *plan_resting(const Resting *resting) {
    VariableVec variables = all_variables(resting);
    ConditionVec conditions = breach_conditions(resting);
    return plan_new(resting->scratch, resting->model, (Variables){variables.items, (uint32_t)variables.count},
                    conditions.items, conditions.count);
}

static bool mentions_any(const Formula *formula, const VariableVec *variables) {
    VEC_EACH (variable, variables)
        if (mentions_variable(formula, *variable))
            return true;
    return false;
}

/* The atoms on which no instance rests. NULL unless the guard's arguments are just variables for all of its atoms.
 * An atom of a symbol that is mostly unknown is taken to be possible for some value of the other variables. */
static Plan *plan_free(const Resting *resting) {
    Pool *pool = resting->scratch;
    const Formula *atom = resting->guard->atom;
    if (!is_most_general(atom->symbol, atom->terms))
        return NULL;
    VariableVec all = all_variables(resting), own = {0}, others = {0}, used = {0};
    VEC_EACH (variable, &all) {
        VariableVec *side = mentions_variable(atom, *variable) ? &own : &others;
        vec_push(pool, side, *variable);
    }
    ConditionVec conditions = breach_conditions(resting), near = {0}, far = {0};
    VEC_EACH (condition, &conditions) {
        const Formula *formula = condition->formula;
        if (formula == atom)
            continue;
        if (!mentions_any(formula, &others))
            vec_push(pool, &near, *condition);
        else if (formula->kind != FORMULA_ATOM || database_get(resting->model, formula->symbol)->rest != TRUTH_UNKNOWN)
            vec_push(pool, &far, *condition);
    }
    const Formula *witnessed = conjunction_of(pool, far.items, far.count);
    VEC_EACH (variable, &others)
        if (mentions_variable(witnessed, *variable))
            vec_push(pool, &used, *variable);
    witnessed = formula_close(pool, FORMULA_EXISTS, (Variables){used.items, (uint32_t)used.count}, witnessed);
    if (far.count)
        vec_push(pool, &near, (Condition){witnessed, false, true});
    return plan_new(pool, resting->model, (Variables){own.items, (uint32_t)own.count},
                    &(Condition){conjunction_of(pool, near.items, near.count), true, false}, 1);
}

/* Appends the guard's atoms that are unknown and not mentioned. */
static void collect(const Resting *resting, Plan *plan, Table *tuples) {
    const Formula *atom = resting->guard->atom;
    const Store *store = store_of(resting->grounding, atom->symbol);
    Expression *terms[atom->count + 1];
    Value tuple[MAX_ARITY + 1] = {0};
    for (uint32_t at = 0; at < atom->count; at++)
        terms[at] = compile_term(resting->scratch, resting->model, atom->terms[at]);
    for (plan_open(plan, resting->binding); plan_next(plan);) {
        context_poll(resting->grounding->context);
        for (uint32_t at = 0; at < atom->count; at++)
            tuple[at] = evaluate_term(terms[at], resting->binding);
        if (database_truth(resting->known, atom->symbol, tuple) == TRUTH_UNKNOWN &&
            (!store->is_mapped || tuple_map_find(&store->map, tuple) == NO_ENTRY))
            table_append(tuples, tuple);
    }
    table_sort(tuples);
}

/* It lists the false atoms or the free ones, whichever is cheaper. If neither can be listed, none is left free. */
static Interpretation atoms_to_fix(const Resting *resting) {
    const Symbol *symbol = resting->guard->atom->symbol;
    Plan *resting_atoms = plan_resting(resting);
    Plan *free_atoms = plan_cost(resting_atoms) > FEW_INSTANCES ? plan_free(resting) : NULL;
    double free_cost = free_atoms ? plan_cost(free_atoms) : INFINITY;
    Table empty = table_empty(resting->pool, symbol->width);
    Interpretation fixed = {{empty, empty, empty}, TRUTH_UNKNOWN, NULL};
    if (plan_cost(resting_atoms) <= fmin(free_cost, MOST_SPELT_OUT)) {
        collect(resting, resting_atoms, &fixed.tables[TRUTH_FALSE]);
    } else {
        fixed.rest = TRUTH_FALSE;
        fixed.tables[TRUTH_UNKNOWN] = tuples_off_default(resting->grounding, resting->pool, symbol);
        if (free_cost <= MOST_SPELT_OUT)
            collect(resting, free_atoms, &fixed.tables[TRUTH_UNKNOWN]);
    }
    return fixed;
}

static void apply_fixing(const Resting *resting, const Fixing *fixing) {
    const Symbol *symbol = fixing->guard->atom->symbol;
    bool is_consistent = database_tighten(resting->model, symbol, &fixing->atoms);
    is_consistent &= database_tighten(resting->known, symbol, &fixing->atoms);
    assert(is_consistent && "only what is unknown and not mentioned is fixed");
    (void)is_consistent;
}

static void take_turn(Resting *resting, const Delay *delay, const DelayGuard *guard) {
    resting->delay = delay;
    resting->guard = guard;
    resting->binding = POOL_ARRAY(resting->scratch, Value, delay->breach.source->sentence.slot_count);
    Fixing fixing = {guard, atoms_to_fix(resting)};
    apply_fixing(resting, &fixing);
    if (fixing.atoms.rest == TRUTH_FALSE || fixing.atoms.tables[TRUTH_FALSE].count)
        vec_push(resting->scratch, &resting->fixings, fixing);
}

/* Whatever was fixed before, every delayed instance holds afterwards. */
static void take_all_turns(Resting *resting) {
    VEC_EACH (delay, &resting->grounding->windows->delays)
        for (size_t at = 0; !delay->is_finished && at < delay->guards.count; at++)
            take_turn(resting, delay, &delay->guards.items[at]);
}

/* Starts again from the choices, and what the other guards have fixed. */
static void withdraw(Resting *resting, const DelayGuard *guard) {
    resting->model = database_new(resting->scratch, resting->chosen);
    resting->known = database_new(resting->pool, resting->grounding->known);
    size_t kept = 0;
    VEC_EACH (fixing, &resting->fixings)
        if (fixing->guard != guard) {
            apply_fixing(resting, fixing);
            resting->fixings.items[kept++] = *fixing;
        }
    resting->fixings.count = kept;
}

static bool are_same_tables(const Table *left, const Table *right) {
    return left->count == right->count &&
           (!left->count || !row_compare(left->values, right->values, (uint32_t)(left->count * left->width)));
}

static bool are_same_fixings(const Fixing *left, const Fixing *right) {
    return left->guard == right->guard && left->atoms.rest == right->atoms.rest &&
           are_same_tables(&left->atoms.tables[TRUTH_FALSE], &right->atoms.tables[TRUTH_FALSE]) &&
           are_same_tables(&left->atoms.tables[TRUTH_UNKNOWN], &right->atoms.tables[TRUTH_UNKNOWN]);
}

/* Other instances may have rested on what the guard gives back, so then all take their turn again. */
static void take_second_turn(Resting *resting, const Delay *delay, const DelayGuard *guard) {
    Fixing before = {0};
    size_t turns = 0;
    VEC_EACH (fixing, &resting->fixings)
        if (fixing->guard == guard && !turns++)
            before = *fixing;
    if (!turns || turns == resting->fixings.count)
        return;
    withdraw(resting, guard);
    take_turn(resting, delay, guard);
    if (turns > 1 || !are_same_fixings(&before, &vec_last(&resting->fixings)))
        take_all_turns(resting);
}

static bool has_small_delay(const Windows *windows) {
    VEC_EACH (delay, &windows->delays)
        if (!delay->is_finished && delay->weight <= FEW_INSTANCES)
            return true;
    return false;
}

Structure *structure_with_defaults(Grounding *grounding, Pool *pool, const Choices *choices) {
    const Windows *windows = grounding->windows;
    Pool *scratch = pool_new(pool);
    const Structure *model =
        (has_small_delay(windows) ? grounding_model : grounding_choices)(grounding, scratch, choices);
    Resting resting = {grounding, pool, scratch, .chosen = model};
    withdraw(&resting, NULL);
    take_all_turns(&resting);
    VEC_EACH (delay, &windows->delays)
        for (size_t at = 0; delay->breach.is_branch && at < delay->guards.count; at++)
            take_second_turn(&resting, delay, &delay->guards.items[at]);
    pool_free(scratch);
    Structure *known = grounding_known(grounding, pool);
    VEC_EACH (symbol, &windows->guarded)
        borrow_interpretation(known, *symbol, database_get(resting.known, *symbol));
    return known;
}
