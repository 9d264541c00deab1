/* Filling a schema's grids. */
#include "grounder/emit/emit.h"
#include "grounder/lazy/schemas.h"

/* Goes through bindings of some of a layout's variables. */
typedef struct Sweep {
    Compiler compiler;
    Plan *plan;
    const Domain *domains[MOST_SCHEMA_VARIABLES];
    uint32_t strides[MOST_SCHEMA_VARIABLES];
} Sweep;

static Sweep sweep_open(Grounding *grounding, Pool *pool, const Layout *layout, const Grid *grid,
                        const ConditionVec *conditions) {
    Sweep sweep = {.compiler = compiler_new(grounding, pool, NULL, layout->breach.source->sentence.slot_count)};
    VariableVec *bound = &sweep.compiler.bound;
    for (size_t at = 0; at < layout->breach.variables.count; at++) {
        Variable *variable = layout->breach.variables.items[at];
        if (!grid->strides[at])
            continue;
        sweep.domains[bound->count] = database_domain(grounding->database, variable->type);
        sweep.strides[bound->count] = grid->strides[at];
        vec_push(pool, bound, variable);
    }
    sweep.plan = plan_new(pool, grounding->database, (Variables){bound->items, (uint32_t)bound->count},
                          conditions->items, conditions->count);
    return sweep;
}

/* After all has been compiled. */
static void sweep_start(Sweep *sweep) {
    Grounding *grounding = sweep->compiler.grounding;
    grounding->binding = POOL_ARRAY(sweep->compiler.pool, Value, sweep->compiler.slot_count);
    plan_open(sweep->plan, grounding->binding);
}

/* Moves on, and sets the binding's offset in the grid. */
static bool sweep_next(Sweep *sweep, uint32_t *offset) {
    Grounding *grounding = sweep->compiler.grounding;
    context_poll(grounding->context);
    if (!plan_next(sweep->plan))
        return false;
    *offset = 0;
    for (size_t at = 0; at < sweep->compiler.bound.count; at++) {
        Value value = grounding->binding[sweep->compiler.bound.items[at]->slot];
        *offset += sweep->strides[at] * (uint32_t)domain_position(sweep->domains[at], value);
    }
    return true;
}

/* Where the plan gives no binding the condition, or a known one beside it, is false, and the entry stays true. */
static Grid fill_disjunct(Grounding *grounding, Pool *pool, const Layout *layout, size_t position) {
    const ConditionVec *all = &layout->breach.conditions;
    Condition own = all->items[position];
    Grid grid = defnf_add_grid(grounding->defnf, &layout->schema, layout->variables[position]);
    ConditionVec conditions = {0};
    for (size_t at = 0; at < all->count; at++)
        if (!all->items[at].possibly && !(layout->variables[at] & ~layout->variables[position]))
            vec_push(pool, &conditions, all->items[at]);
    if (own.possibly && own.formula->kind == FORMULA_ATOM &&
        database_get(grounding->database, own.formula->symbol)->rest != TRUTH_UNKNOWN)
        vec_push(pool, &conditions, own);
    Sweep sweep = sweep_open(grounding, pool, layout, &grid, &conditions);
    Node *node = own.possibly ? compile_node(&sweep.compiler, own.formula, !own.negated) : NULL;
    if (node && layout->breach.is_branch) /* as in the other branches, so that one justification serves all */
        cut_node(grounding, node);
    sweep_start(&sweep);
    for (uint32_t offset; sweep_next(&sweep, &offset);) {
        Literal literal = node ? node_literal(grounding, node) : LITERAL_FALSE;
        grounding->defnf->grid_entries.items[grid.first + offset] = literal;
    }
    return grid;
}

/* The term's values by offset. Those that are elements are also appended to `seen`. */
static const Value *tabulate(Grounding *grounding, Pool *pool, const Layout *layout, const Grid *grid, const Term *term,
                             Table *seen) {
    Value *values = POOL_ARRAY(pool, Value, grid->size);
    Sweep sweep = sweep_open(grounding, pool, layout, grid, &(ConditionVec){0});
    Expression *expression = compile_term(pool, grounding->database, term);
    sweep_start(&sweep);
    for (uint32_t offset; sweep_next(&sweep, &offset);) {
        values[offset] = evaluate_term(expression, grounding->binding);
        if (value_is_element(values[offset]))
            table_append(seen, &values[offset]);
    }
    return values;
}

static void fill_ranks(Grounding *grounding, const Grid *grid, const Value *values, const Table *seen) {
    for (uint32_t offset = 0; offset < grid->size; offset++) {
        context_poll(grounding->context);
        grounding->defnf->grid_entries.items[grid->first + offset] =
            value_is_element(values[offset]) ? (uint32_t)table_lower_bound(seen, &values[offset], 1) : NO_RANK;
    }
}

static Filter fill_filter(Grounding *grounding, Pool *pool, const Layout *layout, Condition condition) {
    static const uint32_t outcomes[] = {
        [COMPARE_EQUAL] = OUTCOME_EQUAL,
        [COMPARE_LESS] = OUTCOME_LESS,
        [COMPARE_LESS_EQUAL] = OUTCOME_LESS | OUTCOME_EQUAL,
        [COMPARE_GREATER] = OUTCOME_GREATER,
        [COMPARE_GREATER_EQUAL] = OUTCOME_GREATER | OUTCOME_EQUAL,
    };
    const Formula *formula = condition.formula;
    Table seen = table_empty(pool, 1);
    Grid grids[2];
    const Value *values[2];
    for (int side = 0; side < 2; side++) {
        const Term *term = formula->terms[side];
        grids[side] = defnf_add_grid(grounding->defnf, &layout->schema, variables_in_term(&layout->breach, term));
        values[side] = tabulate(grounding, pool, layout, &grids[side], term, &seen);
    }
    table_sort(&seen);
    for (int side = 0; side < 2; side++)
        fill_ranks(grounding, &grids[side], values[side], &seen);
    return (Filter){grids[0], grids[1], outcomes[formula->comparison] ^ (condition.negated ? ~0U : 0)};
}

static void emit_schema(Grounding *grounding, Layout *layout) {
    Demand *source = layout->breach.source;
    Schema *schema = &layout->schema;
    charge_to(grounding, &source->account, source->sentence.span);
    begin_origin(grounding, ORIGIN_SENTENCE, source->sentence.span);
    grounding->origin.text = ""; /* for the clauses of auxiliary cells */
    for (size_t at = 0; at < layout->breach.conditions.count; at++) {
        Pool *scratch = pool_new(grounding->pool);
        if (has_grid(layout, at)) {
            defnf_add_disjunct(grounding->defnf, schema, fill_disjunct(grounding, scratch, layout, at));
        } else if (is_filter(layout, at)) {
            Filter filter = fill_filter(grounding, scratch, layout, layout->breach.conditions.items[at]);
            schema->filters[schema->filter_count++] = filter;
        }
        pool_free(scratch);
    }
    grounding->defnf->has_branches |= layout->breach.is_branch;
    defnf_add_schema(grounding->defnf, *schema);
    grounding->origin = (Origin){ORIGIN_SENTENCE, source->sentence.span, "any other values, by a fact that is shown"};
    Value *binding = POOL_ARRAY(grounding->pool, Value, source->sentence.slot_count);
    vec_push(grounding->pool, &grounding->schema_origins,
             (SchemaOrigin){source->sentence.span, breach_variables(&layout->breach), binding});
    for (ClauseId demand = vec_last(&grounding->defnf->schemas).first_demand;
         grounding->request.origins && demand < defnf_clause_count(grounding->defnf); demand++) {
        vec_resize(grounding->pool, &grounding->clause_origins, demand + 1);
        vec_last(&grounding->clause_origins) = grounding->origin;
    }
    note_unbuilt(grounding, layout->instances);
}

void ground_with_schemas(Grounding *grounding) {
    LayoutVec layouts = choose_schemas(grounding);
    ground_sentences(grounding);
    VEC_EACH (layout, &layouts)
        if (!grounding->is_refuted)
            emit_schema(grounding, layout);
}
