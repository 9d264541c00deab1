/* For a justification: instances that were never built, each with the defaults that it rests on. They can be too many
 * to list, so a plain guard gets one instance for each of its atoms. */
#include "grounder/lazy/unbuilt.h"

#include "grounder/lazy/state.h"
#include "grounder/model/model.h"

#include <math.h>

/* For each guard. */
enum { MOST_ATOMS = 1000, MOST_STEPS = 1 << 20 };

typedef struct Listing {
    Grounding *grounding;
    Pool *pool, *scratch;
    Database *chosen; /* without defaults */
    const Structure *model;
    Value *binding;
    const Delay *delay;
    const DelayGuard *guard;
    TupleMap listed; /* the bindings of the delay's instances in `part` */
    Unbuilt *part;
} Listing;

static bool is_default(const Listing *listing, const Value *tuple) {
    const Symbol *symbol = listing->guard->atom->symbol;
    const Store *store = store_of(listing->grounding, symbol);
    return database_truth(listing->chosen, symbol, tuple) == TRUTH_UNKNOWN &&
           (!store->is_mapped || tuple_map_find(&store->map, tuple) == NO_ENTRY) &&
           structure_truth(listing->model, symbol, tuple) == TRUTH_FALSE;
}

/* Of the conditions, those that are known or are atoms. The others may be dear to evaluate. */
static Plan *plan_simply(const Listing *listing, Variables variables, const ConditionVec *conditions) {
    ConditionVec simple = {0};
    VEC_EACH (condition, conditions)
        if (!condition->possibly || condition->formula->kind == FORMULA_ATOM)
            vec_push(listing->scratch, &simple, *condition);
    return plan_new(listing->scratch, listing->chosen, variables, simple.items, simple.count);
}

/* The guard's atoms in the instance at hand. False unless they are all defaults, and fit in `room`. */
static bool read_atoms(const Listing *listing, Plan *members, Expression *const *terms, Table *atoms, size_t room) {
    Value tuple[MAX_ARITY + 1] = {0};
    atoms->count = 0;
    for (plan_open(members, listing->binding); plan_next(members);) {
        for (uint32_t at = 0; at < atoms->width; at++)
            tuple[at] = evaluate_term(terms[at], listing->binding);
        if (atoms->count == room || !is_default(listing, tuple))
            return false;
        table_append(atoms, tuple);
    }
    return atoms->count;
}

/* False if it has been built or listed. */
static bool list_instance(Listing *listing, const Table *atoms) {
    const Delay *delay = listing->delay;
    const VariableVec *variables = &delay->breach.variables;
    Value key[variables->count];
    for (size_t at = 0; at < variables->count; at++)
        key[at] = listing->binding[variables->items[at]->slot];
    if (tuple_map_find_hashed(&listing->listed, key) != NO_ENTRY ||
        (delay->body && tuple_map_find_hashed(&delay->built, key) != NO_ENTRY))
        return false;
    tuple_map_add(&listing->listed, key, 0);
    Origin origin = {ORIGIN_SENTENCE, delay->breach.source->sentence.span,
                     binding_text(listing->pool, variables->items, variables->count, listing->binding)};
    vec_push(listing->pool, &listing->part->instances,
             (UnbuiltInstance){origin, listing->guard->atom->symbol, table_copy(listing->pool, atoms)});
    return true;
}

static void list_guard(void *data) {
    Listing *listing = data;
    const DelayGuard *guard = listing->guard;
    const Breach *breach = &listing->delay->breach;
    Plan *instances = plan_simply(listing, breach_variables(breach), &breach->conditions);
    Plan *members = plan_simply(listing, guard->inner, &guard->members);
    Expression *terms[MAX_ARITY + 1] = {0};
    for (uint32_t at = 0; at < guard->atom->count; at++)
        terms[at] = compile_term(listing->scratch, listing->chosen, guard->atom->terms[at]);
    Table atoms = table_empty(listing->scratch, guard->atom->count);
    TupleMap seen = tuple_map_hashed(listing->scratch, guard->atom->count);
    bool has_one_atom = !guard->inner.count && guard->atom->count;
    size_t room = isfinite(plan_cost(instances) + plan_cost(members)) ? MOST_ATOMS : 0;
    for (plan_open(instances, listing->binding); room && plan_next(instances);) {
        if (!read_atoms(listing, members, terms, &atoms, room) ||
            (has_one_atom && tuple_map_find_hashed(&seen, atoms.values) != NO_ENTRY) || !list_instance(listing, &atoms))
            continue;
        if (has_one_atom)
            tuple_map_add(&seen, atoms.values, 0);
        room -= atoms.count;
    }
}

static Origin origin_of_rest(Pool *pool, const Delay *delay) {
    Writer text = {.pool = pool};
    write_string(&text, "any other values, by a fact that is shown");
    VEC_EACH (guard, &delay->guards)
        write_format(&text, " or a false %s", span_summary(pool, guard->atom->span));
    return (Origin){ORIGIN_SENTENCE, delay->breach.source->sentence.span, writer_text(&text)};
}

static Unbuilt list_delay(Listing *listing, const Delay *delay) {
    Unbuilt part = {.rest = origin_of_rest(listing->pool, delay)};
    listing->part = &part;
    listing->delay = delay;
    listing->binding = POOL_ARRAY(listing->scratch, Value, delay->breach.source->sentence.slot_count);
    listing->listed = tuple_map_hashed(listing->scratch, (uint32_t)delay->breach.variables.count);
    VEC_EACH (guard, &delay->guards) {
        listing->guard = guard;
        database_try(listing->chosen, MOST_STEPS, list_guard, listing);
    }
    listing->part = NULL;
    return part;
}

static bool has_unbuilt(const Windows *windows) {
    return windows && windows->is_open && has_delays(windows);
}

UnbuiltVec grounding_unbuilt_parts(Grounding *grounding, Pool *pool, const Choices *choices) {
    UnbuiltVec parts = {0};
    if (!has_unbuilt(grounding->windows))
        return parts;
    Listing listing = {grounding, pool, .scratch = pool_new(pool)};
    Structure *known = grounding->known;
    grounding->known = grounding->windows->start.known;
    listing.chosen = database_new(listing.scratch, grounding_choices(grounding, listing.scratch, choices));
    listing.model = known != grounding->known ? known : structure_with_defaults(grounding, listing.scratch, choices);
    grounding->known = known;
    VEC_EACH (delay, &grounding->windows->delays)
        if (!delay->is_finished)
            vec_push(pool, &parts, list_delay(&listing, delay));
    pool_free(listing.scratch);
    return parts;
}

static void mention_misfits(Windows *windows, const Symbol *symbol, const Table *atoms, const Structure *defaults,
                            const Structure *model) {
    for (size_t row = 0; row < atoms->count; row++) {
        context_poll(pool_context(windows->pool));
        const Value *tuple = table_row(atoms, row);
        if (structure_truth(defaults, symbol, tuple) == TRUTH_FALSE &&
            structure_truth(model, symbol, tuple) != TRUTH_FALSE)
            vec_push(windows->pool, &windows->misfits.leaves,
                     (Leaf){symbol, pool_copy(windows->pool, tuple, symbol->width, sizeof *tuple), true});
    }
}

Fit grounding_fit(Grounding *grounding, const Choices *choices, const Structure *model) {
    Windows *windows = grounding->windows;
    if (!has_unbuilt(windows) || grounding->request.output)
        return FIT_NOW;
    Pool *scratch = pool_new(grounding->pool);
    const Structure *defaults = structure_with_defaults(grounding, scratch, choices);
    size_t misfits = windows->misfits.leaves.count;
    bool can_list = true;
    VEC_EACH (symbol, &windows->guarded) {
        const Interpretation *fixed = structure_get(defaults, *symbol), *shown = structure_get(model, *symbol);
        can_list &= fixed->rest != TRUTH_FALSE || shown->rest == TRUTH_FALSE;
        mention_misfits(windows, *symbol, &fixed->tables[TRUTH_FALSE], defaults, model);
        for (Truth truth = TRUTH_UNKNOWN; fixed->rest == TRUTH_FALSE && truth <= TRUTH_TRUE; truth++)
            mention_misfits(windows, *symbol, &shown->tables[truth], defaults, model);
    }
    pool_free(scratch);
    return !can_list ? FIT_NEVER : windows->misfits.leaves.count > misfits ? FIT_ANEW : FIT_NOW;
}
