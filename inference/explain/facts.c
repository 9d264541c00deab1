/* The given facts that the needed instances rest on. Their symbols are made unknown, and each fact that the grounding
 * then mentions is an assumption. Selectors are assumptions too, or the grounder would settle atoms that facts deny. */
#include "inference/explain/inquiry.h"
#include "logic/tuples.h"

#include <stdlib.h>

/* More facts would help no reader. */
enum { MOST_FACTS = 10000, MOST_VALUES = 1 << 18 };

typedef struct Candidates {
    Pool *pool;
    const Structure *given;
    Grounding *grounding;
    LiteralVec literals;
    VEC(Fact) facts;
} Candidates;

static void add_candidate(Candidates *candidates, Fact fact, Literal literal) {
    if (literal == LITERAL_TRUE)
        return;
    fact.tuple = pool_copy(candidates->pool, fact.tuple, fact.symbol->width, sizeof(Value));
    vec_push(candidates->pool, &candidates->literals, literal);
    vec_push(candidates->pool, &candidates->facts, fact);
}

static void add_tuple(Candidates *candidates, const Symbol *symbol, const Value *tuple, bool holds) {
    context_poll(pool_context(candidates->pool));
    Literal literal = grounding_literal(candidates->grounding, symbol, tuple);
    add_candidate(candidates, (Fact){symbol, tuple, holds}, holds ? literal : negate(literal));
}

static void add_denied_values(Candidates *candidates, const Symbol *function, const Table *denied,
                              const Value *arguments) {
    for (size_t row = denied->count ? table_lower_bound(denied, arguments, function->arity) : 0;
         row < denied->count && !row_compare(table_row(denied, row), arguments, function->arity); row++)
        add_tuple(candidates, function, table_row(denied, row), false);
}

static void add_cell(Candidates *candidates, Unknown cell) {
    Defnf *defnf = grounding_defnf(candidates->grounding);
    const Symbol *symbol = cell.symbol;
    Value tuple[MAX_ARITY + 1], *value = &tuple[symbol->arity];
    for (uint32_t at = 0; at < symbol->arity; at++)
        tuple[at] = cell.tuple[at];
    *value = structure_apply(candidates->given, symbol, tuple);
    if (*value == VALUE_UNDEFINED) {
        size_t count;
        add_candidate(candidates, (Fact){symbol, tuple, true},
                      defnf_equals(defnf, cell.cell, defnf_intervals(defnf, cell.cell, &count)->low));
        return;
    }
    if (*value != VALUE_UNKNOWN) {
        add_tuple(candidates, symbol, tuple, true);
        return;
    }
    const Interpretation *given = structure_get(candidates->given, symbol);
    if (given->rest == TRUTH_UNKNOWN) {
        add_denied_values(candidates, symbol, &given->tables[TRUTH_FALSE], tuple);
        return;
    }
    const Domain *range = structure_domain(candidates->given, symbol->types[symbol->arity]);
    if (range->size > MOST_VALUES)
        context_error(pool_context(candidates->pool), symbol->span, "'%s' has too many values", symbol->name);
    for (uint64_t at = 0; at < range->size; at++) {
        *value = domain_at(range, at);
        if (structure_truth(candidates->given, symbol, tuple) == TRUTH_FALSE)
            add_tuple(candidates, symbol, tuple, false);
    }
}

/* A fact on a defined symbol asks something of the rules, so it counts though no sentence mentions it. */
static void add_symbol(Candidates *candidates, const Symbol *symbol, bool is_defined) {
    Pool *pool = candidates->pool;
    UnknownVec unknowns = grounding_unknowns(candidates->grounding, pool, symbol, is_defined);
    VEC_EACH (unknown, &unknowns) {
        if (unknown->literal == NO_LITERAL) {
            add_cell(candidates, *unknown);
            continue;
        }
        Truth truth = structure_truth(candidates->given, symbol, unknown->tuple);
        bool is_implied = symbol->kind == SYMBOL_FUNCTION &&
                          value_is_element(structure_apply(candidates->given, symbol, unknown->tuple));
        if (is_defined ? truth == TRUTH_FALSE && !is_implied : truth != TRUTH_UNKNOWN)
            add_tuple(candidates, symbol, unknown->tuple, truth == TRUTH_TRUE);
    }
    TupleCursor *cursor = is_defined ? tuples_open(pool, candidates->given, symbol, SELECT_TRUE) : NULL;
    for (const Value *tuple; cursor && (tuple = tuples_next(cursor));)
        add_tuple(candidates, symbol, tuple, true);
}

static LiteralVec selector_literals(const Inquiry *inquiry, Pool *pool, Grounding *grounding) {
    LiteralVec literals = {0};
    const Structure *known = grounding_known(grounding, pool);
    VEC_EACH (part, &inquiry->parts) {
        if (!part->selector)
            continue;
        UnknownVec atoms = grounding_unknowns(grounding, pool, part->selector, false);
        VEC_EACH (atom, &atoms)
            vec_push(pool, &literals, atom->literal);
        for (size_t row = 0; row < part->instances.count; row++)
            if (structure_truth(known, part->selector, table_row(&part->instances, row)) == TRUTH_FALSE)
                vec_push(pool, &literals, LITERAL_FALSE);
    }
    return literals;
}

static void weigh_facts(Inquiry *inquiry, const Structure *blank, const Use *uses) {
    Pool *pool = inquiry->scratch;
    Problem problem = trial_problem(inquiry, pool, inquiry->guarded, blank);
    Candidates candidates = {pool, inquiry->problem.structure, .grounding = ground_problem(pool, &problem, NULL)};
    const bool *is_defined = defined_symbols(pool, problem.theory);
    /* Defined symbols go first, as grounding them mentions more of the others. */
    for (int defined = 1; defined >= 0; defined--)
        VEC_EACH (symbol, &candidates.given->vocabulary->symbols)
            if (uses[(*symbol)->id] == USE_FACTS && is_defined[(*symbol)->id] == defined)
                add_symbol(&candidates, *symbol, defined);
    Clash clash = clash_on(inquiry, candidates.grounding);
    clash.hard = selector_literals(inquiry, pool, candidates.grounding);
    clash.soft = candidates.literals;
    if (inquiry->blame != BLAME_STRUCTURE) {
        clash.most_needed = MOST_FACTS;
        clash.patience = patience_of(inquiry);
    }
    if (clash_start(&clash) != VERDICT_UNSAT || !clash_minimise(&clash))
        context_error(inquiry->context, NO_SPAN, "the facts are too hard to weigh one by one");
    for (size_t at = 0; at < candidates.facts.count; at++) {
        if (clash.standings[at] == STANDING_DROPPED)
            continue;
        Fact fact = candidates.facts.items[at];
        fact.tuple = pool_copy(inquiry->pool, fact.tuple, fact.symbol->width, sizeof(Value));
        vec_push(inquiry->pool, &inquiry->facts, fact);
    }
}

static int compare_facts(const void *left, const void *right) {
    const Fact *first = left, *second = right;
    if (first->symbol != second->symbol)
        return first->symbol->id < second->symbol->id ? -1 : 1;
    return row_compare(first->tuple, second->tuple, first->symbol->width);
}

void forget_symbol(Structure *structure, const Symbol *symbol) {
    Table empty = table_empty(structure->pool, symbol->width);
    *structure_edit(structure, symbol) = (Interpretation){{empty, empty, empty}, .rest = TRUTH_UNKNOWN};
}

void find_facts(Inquiry *inquiry, bool coarse) {
    const Structure *given = inquiry->problem.structure;
    const Use *uses = survey_uses(inquiry, coarse);
    Structure *blank = structure_view(inquiry->pool, given, inquiry->guarded->vocabulary);
    bool has_facts = false;
    inquiry->facts.count = 0;
    VEC_EACH (symbol, &given->vocabulary->symbols) {
        if (uses[(*symbol)->id] == USE_FACTS)
            forget_symbol(blank, *symbol);
        if (uses[(*symbol)->id] == USE_WHOLE)
            vec_push(inquiry->pool, &inquiry->facts, (Fact){.symbol = *symbol});
        has_facts |= uses[(*symbol)->id] == USE_FACTS;
    }
    select_instances(inquiry, blank, TRUTH_UNKNOWN);
    if (has_facts)
        weigh_facts(inquiry, blank, uses);
    if (inquiry->facts.count)
        qsort(inquiry->facts.items, inquiry->facts.count, sizeof(Fact), compare_facts);
    /* A structure says that a cell is undefined only by listing all that it is not. */
    VEC_EACH (fact, &inquiry->facts) {
        const Symbol *symbol = fact->symbol;
        if (fact->tuple && symbol->kind == SYMBOL_FUNCTION && fact->tuple[symbol->arity] == VALUE_UNDEFINED)
            *structure_edit(blank, symbol) =
                *structure_get(structure_view(inquiry->pool, given, given->vocabulary), symbol);
        else if (fact->tuple)
            structure_set_truth(blank, symbol, fact->tuple, truth_of(fact->holds));
    }
    inquiry->core = blank;
}
