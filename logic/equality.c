#include "logic/equality.h"

#include "logic/tuples.h"

bool tables_are_equal(const Table *left, const Table *right) {
    size_t size = left->count * left->width * sizeof(Value);
    return left->count == right->count && (!left->count || left->width == right->width) &&
           (!size || !memcmp(left->values, right->values, size));
}

static bool are_equal_domains(const Domain *left, const Domain *right) {
    return left->runs.count == right->runs.count &&
           (!left->runs.count || !memcmp(left->runs.items, right->runs.items, left->runs.count * sizeof(Run)));
}

static bool agree_on(Pool *scratch, const Structure *left, const Structure *right, const Symbol *symbol) {
    const Selection parts[] = {SELECT_TRUE, SELECT_UNKNOWN, SELECT_DENIED};
    const Interpretation *given = structure_get(left, symbol);
    if (symbol->kind == SYMBOL_CONSTRUCTOR ||
        (given->procedure && given->procedure == structure_get(right, symbol)->procedure))
        return true;
    /* Where two of the three parts agree, so does the rest. */
    for (size_t at = 0; at < COUNT_OF(parts); at++) {
        if (parts[at] == selection_of(given->rest))
            continue;
        if (tuples_count(left, symbol, parts[at]) != tuples_count(right, symbol, parts[at]))
            return false;
        Table first = tuples_collect(scratch, left, symbol, parts[at]);
        Table second = tuples_collect(scratch, right, symbol, parts[at]);
        if (!tables_are_equal(&first, &second))
            return false;
    }
    return true;
}

bool structures_are_equal(Pool *scratch, const Structure *left, const Structure *right) {
    bool agree = vocabulary_includes(left->vocabulary, right->vocabulary) &&
                 vocabulary_includes(right->vocabulary, left->vocabulary);
    VEC_EACH (type, &left->vocabulary->types)
        agree = agree && are_equal_domains(structure_domain(left, *type), structure_domain(right, *type));
    VEC_EACH (symbol, &left->vocabulary->symbols)
        agree = agree && agree_on(scratch, left, right, *symbol);
    return agree;
}
