#include "logic/procedure.h"

#include "logic/clean.h"
#include "logic/odometer.h"
#include "logic/print.h"
#include "logic/tuples.h"

static void warn_of_stray(KnowledgeBase *base, const Procedure *procedure, const Symbol *symbol, const Value *arguments,
                          Value value) {
    VEC_EACH (stray, &base->strays)
        if (*stray == symbol)
            return;
    vec_push(base->pool, &base->strays, symbol);
    Writer term = {.pool = base->pool}, text = {.pool = base->pool};
    write_application(&term, symbol, arguments, NULL);
    write_element(&text, value, symbol->types[symbol->arity]);
    report(base->context, SEVERITY_WARNING, procedure->block->span,
           "procedure '%s' gave %s, which is not in '%s', so %s is undefined; widen the type, or make '%s' partial",
           procedure->name, writer_text(&text), symbol->types[symbol->arity]->name, writer_text(&term), symbol->name);
}

Value listed_value(const Procedure *procedure, const Value *arguments) {
    const Table *table = procedure->table;
    size_t row = table_lower_bound(table, arguments, table->width - 1);
    bool is_listed = row < table->count && !row_compare(table_row(table, row), arguments, table->width - 1);
    return is_listed ? table_row(table, row)[table->width - 1] : procedure->otherwise;
}

static Value part_of(const Symbol *symbol, Value term) {
    bool matches = value_kind(term) == VALUE_COMPOUND && value_box(term)->constructor == symbol->takes_apart;
    return symbol->kind == SYMBOL_PREDICATE ? matches
           : matches                        ? value_box(term)->arguments[symbol->field]
                                            : VALUE_UNDEFINED;
}

static Value run_in_lua(KnowledgeBase *base, const Procedure *procedure, const Symbol *symbol, const Value *arguments) {
    if (!base->run_procedure)
        context_error(base->context, symbol->span, "'%s' is given by procedure '%s', but Lua is not available here",
                      symbol->name, procedure->name);
    return base->run_procedure(base->runner_data, procedure, symbol, arguments);
}

Value procedure_answer(KnowledgeBase *base, const Procedure *procedure, const Symbol *symbol, const Value *arguments,
                       const Domain *range) {
    if (symbol->takes_apart)
        return part_of(symbol, *arguments);
    if (procedure->table)
        return listed_value(procedure, arguments);
    Value answer = run_in_lua(base, procedure, symbol, arguments);
    if (symbol->kind == SYMBOL_PREDICATE || answer == VALUE_UNDEFINED || domain_contains(range, answer))
        return answer;
    if (!symbol->partial)
        warn_of_stray(base, procedure, symbol, arguments, answer);
    return VALUE_UNDEFINED;
}

static bool feeds(const Symbol *source, const Symbol *target) {
    for (uint32_t at = 0; at < target->arity; at++)
        if (type_is_subtype(source->types[source->arity], target->types[at]))
            return true;
    return false;
}

/* A function that feeds itself would have no last value. */
static bool can_fill(const Structure *structure, const Symbol *symbol) {
    const Procedure *procedure = structure_get(structure, symbol)->procedure;
    if (symbol->kind != SYMBOL_FUNCTION || !procedure || procedure->table || symbol->takes_apart)
        return false;
    const Type *range = symbol->types[symbol->arity];
    return !range->fixed && !range->constructors.count && !structure_domain(structure, range)->given &&
           !feeds(symbol, symbol) && tuples_over(structure, symbol, symbol->arity) < SIZE_HUGE;
}

static bool may_join(const Structure *structure, const Type *type, Value value) {
    VEC_EACH (above, &type->ancestors) {
        const Domain *domain = structure_domain(structure, *above);
        if (((*above)->fixed || (*above)->constructors.count || domain->given) && !domain_contains(domain, value))
            return false;
    }
    return value != VALUE_UNDEFINED;
}

static void gather_values(Structure *structure, const Symbol *symbol) {
    KnowledgeBase *base = structure->vocabulary->base;
    const Procedure *procedure = structure_get(structure, symbol)->procedure;
    const Type *range = symbol->types[symbol->arity];
    Domain *values = domain_new(structure->pool, base->universe, range);
    Value arguments[symbol->width];
    for (Odometer cell = odometer_new(structure->pool, structure, symbol, 0, symbol->arity, arguments); !cell.done;
         odometer_advance(&cell)) {
        context_poll(base->context);
        Value value = run_in_lua(base, procedure, symbol, arguments);
        if (may_join(structure, range, value))
            domain_add(values, value, value);
    }
    domain_seal(values);
    structure_widen_type(structure, range, values);
}

/* The first that no other feeds, if there is one. */
static const Symbol *take_next(SymbolVec *waiting) {
    size_t chosen = waiting->count - 1;
    for (size_t at = 0; at < waiting->count; at++) {
        bool is_fed = false;
        VEC_EACH (other, waiting)
            is_fed |= feeds(*other, waiting->items[at]);
        if (!is_fed) {
            chosen = at;
            break;
        }
    }
    const Symbol *symbol = waiting->items[chosen];
    waiting->items[chosen] = vec_last(waiting);
    waiting->count--;
    return symbol;
}

const Structure *structure_gather_values(Pool *pool, const Structure *structure) {
    SymbolVec waiting = {0};
    VEC_EACH (symbol, &structure->vocabulary->symbols)
        if (can_fill(structure, *symbol))
            vec_push(pool, &waiting, *symbol);
    if (!waiting.count)
        return structure;
    Structure *filled = structure_view(pool, structure, structure->vocabulary);
    while (waiting.count)
        gather_values(filled, take_next(&waiting));
    VEC_EACH (symbol, &structure->vocabulary->symbols)
        if (structure_is_consistent_on(structure, *symbol) && !structure_is_consistent_on(filled, *symbol))
            context_error(
                pool_context(pool), structure_place(structure, *symbol, NO_SPAN),
                "'%s' is a total function, but has no value for an element that a procedure adds to its types",
                (*symbol)->name);
    return filled;
}
