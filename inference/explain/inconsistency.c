/* A structure that has no model whatever the theory says. */
#include "inference/explain/inquiry.h"

/* A true tuple that is also false, or that gives its cell a second value. */
static bool find_clashing_tuples(Inquiry *inquiry, const Symbol *symbol) {
    const Table *tables = structure_get(inquiry->problem.structure, symbol)->tables, *held = &tables[TRUTH_TRUE];
    for (size_t row = 0; row < held->count; row++) {
        context_poll(inquiry->context);
        const Value *tuple = table_row(held, row);
        if (table_contains(&tables[TRUTH_FALSE], tuple)) {
            add_fact_cause(inquiry, (Fact){symbol, tuple, true});
            add_fact_cause(inquiry, (Fact){symbol, tuple, false});
            return true;
        }
        if (row && !row_compare(table_row(held, row - 1), tuple, symbol->arity)) {
            add_fact_cause(inquiry, (Fact){symbol, table_row(held, row - 1), true});
            add_fact_cause(inquiry, (Fact){symbol, tuple, true});
            add_cause(inquiry, CAUSE_FUNCTION, symbol->span,
                      pool_format(inquiry->pool, "%s is a function: it has at most one value for each argument",
                                  symbol->name));
            return true;
        }
    }
    return false;
}

bool find_inconsistency(Inquiry *inquiry) {
    const Structure *given = inquiry->problem.structure;
    VEC_EACH (symbol, &given->vocabulary->symbols) {
        if (structure_is_consistent_on(given, *symbol))
            continue;
        if (find_clashing_tuples(inquiry, *symbol))
            return true;
        if (!structure_is_silent(given, *symbol))
            add_fact_cause(inquiry, (Fact){.symbol = *symbol});
        add_totality_cause(inquiry, *symbol);
        return true;
    }
    return false;
}
