/* Which sentences become schemas, and with which grids. */
#include "grounder/compile/restate.h"
#include "grounder/lazy/schemas.h"

#define MOST_ENTRIES 2e8

/* When all is to be delayed, so small a schema is made even if it is no smaller than its instances. */
#define FEW_ENTRIES 1024.0

typedef struct Mentions {
    const Breach *breach;
    unsigned variables;
} Mentions;

static bool note_variable(void *data, const Term *term) {
    Mentions *mentions = data;
    for (size_t at = 0; term->kind == TERM_VARIABLE && at < mentions->breach->variables.count; at++)
        mentions->variables |= (unsigned)(mentions->breach->variables.items[at]->slot == term->variable->slot) << at;
    return true;
}

unsigned variables_in_term(const Breach *breach, const Term *term) {
    Mentions mentions = {breach, 0};
    term_visit(term, &(Visitor){.term = note_variable, .data = &mentions});
    return mentions.variables;
}

static unsigned variables_in_formula(const Breach *breach, const Formula *formula) {
    Mentions mentions = {breach, 0};
    formula_visit(formula, &(Visitor){.term = note_variable, .data = &mentions});
    return mentions.variables;
}

static bool is_applied_in_grid(const Layout *layout, size_t position) {
    const ConditionVec *conditions = &layout->breach.conditions;
    for (size_t at = 0; at < conditions->count && !conditions->items[position].possibly; at++)
        if (conditions->items[at].possibly && !(layout->variables[position] & ~layout->variables[at]))
            return true;
    return false;
}

bool is_filter(const Layout *layout, size_t position) {
    Condition condition = layout->breach.conditions.items[position];
    if (condition.possibly || condition.formula->kind != FORMULA_COMPARE || is_applied_in_grid(layout, position))
        return false;
    for (int side = 0; side < 2; side++) {
        const Term *term = condition.formula->terms[side];
        if (may_be_infinite(term) || variables_in_term(&layout->breach, term) == layout->variables[position])
            return false;
    }
    return true;
}

bool has_grid(const Layout *layout, size_t position) {
    return !is_filter(layout, position) && !is_applied_in_grid(layout, position);
}

static double entries_over(const Layout *layout, unsigned variables) {
    double entries = 1;
    for (unsigned at = 0; at < layout->schema.variable_count; at++)
        entries *= variables >> at & 1 ? layout->schema.sizes[at] : 1;
    return entries;
}

static bool size_variables(Grounding *grounding, Layout *layout) {
    VEC_EACH (variable, &layout->breach.variables) {
        uint64_t size = database_domain(grounding->database, (*variable)->type)->size;
        if (!size || (double)size > MOST_ENTRIES)
            return false;
        layout->schema.sizes[layout->schema.variable_count++] = (uint32_t)size;
    }
    return true;
}

static bool size_grids(Layout *layout) {
    const Breach *breach = &layout->breach;
    size_t grids = 0, filters = 0, unknown = 0;
    for (size_t at = 0; at < breach->conditions.count; at++)
        layout->variables[at] = variables_in_formula(breach, breach->conditions.items[at].formula);
    for (size_t at = 0; at < breach->conditions.count; at++) {
        unknown += breach->conditions.items[at].possibly;
        grids += has_grid(layout, at);
        filters += is_filter(layout, at);
        if (has_grid(layout, at))
            layout->entries += entries_over(layout, layout->variables[at]);
        for (int side = 0; side < 2 && is_filter(layout, at); side++)
            layout->entries +=
                entries_over(layout, variables_in_term(breach, breach->conditions.items[at].formula->terms[side]));
    }
    return unknown && grids <= MOST_SCHEMA_PARTS && filters <= MOST_SCHEMA_PARTS && layout->entries <= MOST_ENTRIES;
}

static bool compares_variables(const Formula *formula) {
    return formula->kind == FORMULA_COMPARE && formula->terms[0]->kind == TERM_VARIABLE &&
           formula->terms[1]->kind == TERM_VARIABLE;
}

/* An equation keeps few of the bindings that a filter has to try. And `x ~= y & P(r,x) & P(r,y)` says "at most one",
 * which the solver finds among binary clauses and then reasons about. */
static bool is_better_as_clauses(const Layout *layout) {
    unsigned shared = ~0U, unknown = 0;
    bool is_plain = true;
    for (size_t at = 0; at < layout->breach.conditions.count; at++) {
        Condition condition = layout->breach.conditions.items[at];
        if (is_filter(layout, at) && !condition.negated && condition.formula->comparison == COMPARE_EQUAL)
            return true;
        is_plain &= condition.possibly || is_applied_in_grid(layout, at) || compares_variables(condition.formula);
        unknown += condition.possibly;
        shared &= condition.possibly ? layout->variables[at] : ~0U;
    }
    return unknown == 2 && is_plain && shared;
}

/* An unknown condition over all the variables has a literal for each instance anyway. */
static bool is_decoupled(const Layout *layout) {
    for (size_t at = 0; at < layout->breach.conditions.count; at++)
        if (layout->breach.conditions.items[at].possibly &&
            layout->variables[at] == (1U << layout->schema.variable_count) - 1)
            return false;
    return true;
}

static bool pays(const Grounding *grounding, const Layout *layout) {
    const Tuning *tuning = grounding->context->tuning;
    return layout->instances >= tuning->schema_instances && is_decoupled(layout) &&
           layout->instances >= tuning->schema_saving * layout->entries &&
           (layout->instances >= tuning->affordable_instances || !is_better_as_clauses(layout));
}

bool lay_out(Grounding *grounding, const Breach *breach, Layout *layout) {
    *layout = (Layout){.breach = *breach};
    if (!breach->variables.count || breach->variables.count > MOST_SCHEMA_VARIABLES ||
        breach->conditions.count > COUNT_OF(layout->variables) || !size_variables(grounding, layout) ||
        !size_grids(layout))
        return false;
    layout->instances = breach_instances(grounding, breach);
    if (grounding->request.origins && layout->instances < grounding->context->tuning->shown_instances)
        return false;
    if (grounding->request.laziness == LAZINESS_ALWAYS &&
        (layout->entries <= FEW_ENTRIES || (is_decoupled(layout) && layout->instances >= layout->entries)))
        return true;
    return pays(grounding, layout);
}

/* Returns whether any part of the sentence has become a layout. Then its other parts are added to `kept`. */
static bool split_sentence(Grounding *grounding, Demand *sentence, LayoutVec *layouts, DemandVec *kept) {
    Pool *pool = grounding->pool;
    size_t first_layout = layouts->count, first_kept = kept->count;
    charge_to(grounding, &sentence->account, sentence->sentence.span);
    BreachVec breaches = breaches_of(grounding, pool, pool_copy(pool, sentence, 1, sizeof *sentence));
    VEC_EACH (breach, &breaches) {
        Layout layout;
        if (lay_out(grounding, breach, &layout))
            vec_push(pool, layouts, layout);
        else
            vec_push(pool, kept, breach_demand(pool, breach));
    }
    if (layouts->count == first_layout)
        kept->count = first_kept;
    return layouts->count > first_layout;
}

LayoutVec choose_schemas(Grounding *grounding) {
    LayoutVec layouts = {0};
    if (grounding->request.laziness == LAZINESS_NEVER || grounding->is_refuted)
        return layouts;
    double least = grounding->request.laziness == LAZINESS_ALWAYS ? 0 : grounding->context->tuning->schema_instances;
    DemandVec kept = {0};
    vec_reserve(grounding->pool, &kept, grounding->sentences.count);
    VEC_EACH (demand, &grounding->sentences) {
        context_poll(grounding->context);
        if (!demand->sentence.slot_count || most_instances(grounding, demand->sentence.formula) < least ||
            !split_sentence(grounding, demand, &layouts, &kept))
            vec_push(grounding->pool, &kept, *demand);
    }
    vec_release(grounding->pool, &grounding->sentences);
    grounding->sentences = kept;
    return layouts;
}
