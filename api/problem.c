/* What a question is about: the chosen blocks, and the data that was added. */
#include "api/handles.h"

#include "inference/blocks.h"
#include "logic/print.h"
#include "logic/procedure.h"

#include <math.h>

/* A base without a theory is asked about an empty one. */
static Problem chosen_blocks(justid_base *base, Pool *pool, const Vocabulary *more) {
    KnowledgeBase *knowledge = base->knowledge;
    Problem problem = {.base = knowledge, .settings = base->settings, .statistics = &base->statistics};
    problem.structure = choose_structure(pool, knowledge, base->structures.items, base->structures.count);
    if (base->theories.count || base_has_block(knowledge, BLOCK_THEORY) ||
        !base_has_block(knowledge, BLOCK_VOCABULARY)) {
        problem.theory = choose_theory(pool, knowledge, base->theories.items, base->theories.count);
    } else {
        Theory empty = {.vocabulary = problem.structure ? problem.structure->vocabulary
                                                        : choose_block(knowledge, BLOCK_VOCABULARY, NULL)->vocabulary};
        problem.theory = pool_copy(pool, &empty, 1, sizeof empty);
    }
    const Vocabulary *vocabulary = problem.theory->vocabulary;
    if (base->output) {
        problem.output = choose_block(knowledge, BLOCK_VOCABULARY, base->output)->vocabulary;
        vocabulary = vocabulary_union(vocabulary, problem.output);
    }
    problem.structure =
        structure_widen(pool, problem.structure, more ? vocabulary_union(vocabulary, more) : vocabulary);
    return problem;
}

static Problem with_tables(justid_base *base, Pool *pool, const Vocabulary *more) {
    Problem problem = chosen_blocks(base, pool, more);
    if (!base->tables.count && !data_count(&base->data))
        return problem_widen(pool, &problem, NULL);
    enter_phase(&base->context, &base->statistics, PHASE_READING);
    Structure *structure = structure_view(pool, problem.structure, problem.structure->vocabulary);
    parser_load_rows(structure, base->tables.items, base->tables.count);
    if (data_count(&base->data))
        load_data(structure, &base->data);
    problem.structure = structure;
    return problem_widen(pool, &problem, NULL);
}

Problem api_problem(justid_base *base, Pool *pool, const Vocabulary *more) {
    Problem problem = with_tables(base, pool, more);
    problem.structure = structure_gather_values(pool, problem.structure);
    if (!base->facts.count)
        return problem;
    Structure *structure = structure_view(pool, problem.structure, problem.structure->vocabulary);
    VEC_EACH (text, &base->facts) {
        Fact fact = read_fact(pool, structure, *text);
        structure_set_truth(structure, fact.symbol, fact.tuple, truth_of(fact.holds));
    }
    problem.structure = structure;
    return problem;
}

typedef struct Hold {
    const justid_base *base;
    Snapshot *snapshot;
} Hold;

/* When the base is freed, the snapshot may be gone already. */
static void let_go(void *data) {
    const Hold *hold = data;
    if (!hold->base->is_closing && !--hold->snapshot->holders)
        pool_free(hold->snapshot->pool);
}

void api_hold(justid_base *base, Pool *holder, Snapshot *snapshot) {
    pool_on_free(holder, let_go, pool_copy(holder, &(Hold){base, snapshot}, 1, sizeof(Hold)));
    snapshot->holders++;
}

Snapshot *api_snapshot(Call *call) {
    Pool *pool = pool_new(call->base->context.pool);
    Snapshot *snapshot = POOL_NEW(pool, Snapshot);
    snapshot->pool = pool;
    api_hold(call->base, call->pool, snapshot);
    return snapshot;
}

Type *api_find_type(const Vocabulary *vocabulary, const char *name) {
    const TypeVec *named = vocabulary_types_named(vocabulary, name);
    for (Builtin builtin = BUILTIN_NAT; !named->count && builtin < BUILTIN_COUNT; builtin++)
        if (!strcmp(vocabulary->base->builtins[builtin]->name, name) &&
            !vocabulary_symbols_named(vocabulary, name)->count)
            return vocabulary->base->builtins[builtin];
    return named->count ? named->items[0] : NULL;
}

Symbol *api_symbol(Call *call, const Vocabulary *vocabulary, const char *name) {
    api_require(call, name, "symbol's name");
    const SymbolVec *named = vocabulary_symbols_named(vocabulary, pool_substring(call->pool, name, strcspn(name, "[")));
    VEC_EACH (symbol, named) {
        Writer typed = {.pool = call->pool};
        write_typed_name(&typed, *symbol, NULL);
        bool matches = strchr(name, '[') ? !strcmp(writer_text(&typed), name) : named->count == 1;
        if (matches && (*symbol)->kind != SYMBOL_CONSTRUCTOR)
            return *symbol;
    }
    context_error(&call->base->context, NO_SPAN,
                  named->count > 1 ? "'%s' does not pick one symbol; add its types, as in P[A,B] or F[A:B]"
                                   : "there is no predicate or function '%s'",
                  name);
}

static void add_fact(Call *call) {
    Pool *pool = call->base->context.pool;
    read_fact(call->pool, with_tables(call->base, call->pool, NULL).structure, api_require(call, call->text, "fact"));
    vec_push(pool, &call->base->facts, pool_string(pool, call->text));
}

justid_status justid_add_fact(justid_base *base, const char *fact) {
    return api_call(&(Call){.base = base, .text = fact}, add_fact);
}

static GivenRows table_named(Call *call, const Vocabulary *vocabulary) {
    Type *type = api_find_type(vocabulary, api_require(call, call->name, "table's name"));
    if (type && (type->fixed || type->constructors.count))
        context_error(&call->base->context, type->span, "the vocabulary already fixes the elements of '%s'",
                      type->name);
    const Symbol *symbol = type ? NULL : api_symbol(call, vocabulary, call->name);
    return (GivenRows){type, symbol, table_empty(call->pool, type ? 1 : symbol->width)};
}

/* Returns whether there was one. */
static bool drop_table(justid_base *base, GivenRows like) {
    VEC_EACH (given, &base->tables) {
        if (given->type == like.type && given->symbol == like.symbol) {
            pool_free(given->table.pool);
            *given = vec_pop(&base->tables);
            return true;
        }
    }
    return false;
}

/* VALUE_UNDEFINED if it is no element. */
static Value element_of(Universe *universe, const justid_value *value) {
    switch (value->kind) {
    case JUSTID_INTEGER:
        return value_integer(universe, value->integer);
    case JUSTID_FRACTION:
        return value->denominator ? value_wide_ratio(universe, value->integer, value->denominator) : VALUE_UNDEFINED;
    case JUSTID_REAL:
        return isfinite(value->real) ? value_float(universe, value->real) : VALUE_UNDEFINED;
    case JUSTID_STRING:
    case JUSTID_TERM:
    case JUSTID_DATE:
    case JUSTID_CLOCK:
        return value->text ? value_string(universe, value->text, strlen(value->text)) : VALUE_UNDEFINED;
    default:
        return VALUE_UNDEFINED;
    }
}

typedef struct Grid {
    const justid_value *values;
    size_t rows, columns;
} Grid;

static void set_table(Call *call) {
    justid_base *base = call->base;
    const Grid *grid = call->input;
    const Vocabulary *vocabulary = chosen_blocks(base, call->pool, NULL).structure->vocabulary;
    GivenRows given = table_named(call, vocabulary);
    if (grid->rows && grid->columns != given.table.width)
        context_error(&base->context, NO_SPAN, "the rows of '%s' take %u value%s, not %zu", call->name,
                      given.table.width, given.table.width == 1 ? "" : "s", grid->columns);
    if (grid->rows && grid->columns && !grid->values)
        context_error(&base->context, NO_SPAN, "the values are NULL");
    Value tuple[MAX_ARITY + 1];
    for (size_t row = 0; row < grid->rows; row++) {
        context_poll(&base->context);
        for (size_t at = 0; at < grid->columns; at++)
            if (!value_is_element(tuple[at] =
                                      element_of(base->knowledge->universe, &grid->values[row * grid->columns + at])))
                context_error(&base->context, NO_SPAN, "row %zu of '%s' has no element in column %zu", row + 1,
                              call->name, at + 1);
        table_append(&given.table, tuple);
    }
    parser_adapt_rows(vocabulary, &given);
    vec_reserve(base->context.pool, &base->tables, base->tables.count + 1);
    drop_table(base, given);
    vec_push(base->context.pool, &base->tables, given);
    call->handle = base;
}

justid_status justid_set_table(justid_base *base, const char *name, const justid_value *values, size_t rows,
                               size_t columns) {
    return api_call(&(Call){.base = base, .name = name, .input = &(Grid){values, rows, columns}}, set_table);
}

static void clear_table(Call *call) {
    const Vocabulary *vocabulary = chosen_blocks(call->base, call->pool, NULL).structure->vocabulary;
    if (!drop_table(call->base, table_named(call, vocabulary)))
        context_error(&call->base->context, NO_SPAN, "no table was set for '%s'", call->name);
}

justid_status justid_clear_table(justid_base *base, const char *name) {
    return api_call(&(Call){.base = base, .name = name}, clear_table);
}

static void load_table(Call *call) {
    Pool *pool = call->base->context.pool;
    vec_push(pool, &call->base->data.tables, pool_string(pool, api_require(call, call->text, "table's source")));
}

justid_status justid_load_table(justid_base *base, const char *source) {
    return api_call(&(Call){.base = base, .text = source}, load_table);
}

static void give(Call *call) {
    Pool *pool = call->base->context.pool;
    vec_push(pool, &call->base->data.settings, pool_string(pool, api_require(call, call->text, "setting")));
}

justid_status justid_give(justid_base *base, const char *setting) {
    return api_call(&(Call){.base = base, .text = setting}, give);
}
