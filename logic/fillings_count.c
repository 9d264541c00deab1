#include "core/context.h"
#include "logic/cells.h"
#include "logic/fillings.h"
#include "logic/tuples.h"

typedef struct Counter {
    const Structure *structure;
    Count *count;
    mpz_ptr base, exponent;
} Counter;

static uint64_t exact_size(const Counter *counter, const Type *type) {
    uint64_t size = structure_domain(counter->structure, type)->size;
    if (size == SIZE_HUGE)
        context_error(pool_context(counter->structure->pool), type->span,
                      "'%s' has too many elements to count the ways to fill in a symbol over it", type->name);
    return size;
}

/* Multiplies by `choices` for each cell of the symbol but the `listed` ones. */
static void multiply_unlisted(const Counter *counter, const Symbol *symbol, uint64_t listed, uint64_t choices) {
    bool is_infinite = false;
    if (choices == 1)
        return;
    mpz_set_ui(counter->exponent, 1);
    for (uint32_t at = 0; at < symbol->arity; at++) {
        uint64_t size = exact_size(counter, symbol->types[at]);
        is_infinite |= size == SIZE_INFINITE;
        mpz_mul_ui(counter->exponent, counter->exponent, size);
    }
    mpz_sub_ui(counter->exponent, counter->exponent, listed);
    if (mpz_sgn(counter->exponent) <= 0)
        return;
    mpz_set_ui(counter->base, choices);
    if (!choices)
        count_multiply_small(counter->count, 0, 1);
    else if (is_infinite || choices == SIZE_INFINITE)
        count_multiply_infinite(counter->count);
    else
        count_multiply_power(counter->count, counter->base, counter->exponent);
}

static void count_predicate(const Counter *counter, const Symbol *symbol, const Interpretation *interpretation) {
    const Table *tables = interpretation->tables;
    if (interpretation->rest == TRUTH_UNKNOWN)
        multiply_unlisted(counter, symbol, tables[TRUTH_TRUE].count + tables[TRUTH_FALSE].count, 2);
    else if (tables[TRUTH_UNKNOWN].count)
        count_multiply_small(counter->count, 2, tables[TRUTH_UNKNOWN].count);
}

static void count_function(const Counter *counter, const Symbol *symbol, const Interpretation *interpretation) {
    uint64_t listed = 0, range = structure_domain(counter->structure, symbol->types[symbol->arity])->size;
    for (CellWalk walk = cells_walk(interpretation, symbol); cells_next(&walk); listed++) {
        context_poll(pool_context(counter->structure->pool));
        if (walk.counts[TRUTH_TRUE])
            continue;
        uint64_t choices = size_add(cell_candidates(&walk, range), symbol->partial);
        if (choices == SIZE_HUGE)
            exact_size(counter, symbol->types[symbol->arity]);
        if (choices == SIZE_INFINITE)
            count_multiply_infinite(counter->count);
        else
            count_multiply_small(counter->count, choices, 1);
    }
    if (listed >= tuples_over(counter->structure, symbol, symbol->arity))
        return;
    uint64_t candidates = interpretation->rest == TRUTH_FALSE ? 0 : exact_size(counter, symbol->types[symbol->arity]);
    multiply_unlisted(counter, symbol, listed, size_add(candidates, symbol->partial));
}

void fillings_count(const Structure *structure, const SymbolVec *symbols, Count *count) {
    Pool *scratch = pool_new(structure->pool);
    Counter counter = {structure, count, big_new(scratch), big_new(scratch)};
    VEC_EACH (symbol, symbols ? symbols : &structure->vocabulary->symbols) {
        const Interpretation *interpretation = structure_get(structure, *symbol);
        if (!interpretation->procedure && (*symbol)->kind != SYMBOL_CONSTRUCTOR)
            ((*symbol)->kind == SYMBOL_PREDICATE ? count_predicate : count_function)(&counter, *symbol, interpretation);
    }
    pool_free(scratch);
}
