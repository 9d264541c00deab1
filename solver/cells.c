#include "solver/cells.h"

#include "solver/at_most_one.h"
#include "solver/clauses.h"
#include "solver/variables.h"

enum { SPARE_VALUES = 8 };

typedef struct Enumeration {
    uint32_t first, size; /* in `value_lits`; the size is 0 unless the cell is enumerated */
    uint32_t first_rank;
    uint32_t named; /* how many ATOM_EQUALS name it */
} Enumeration;

typedef struct Cells {
    VEC(Enumeration) enumerations; /* by cell */
    LitVec value_lits;
    IndexVec ranks;  /* for each interval of each enumerated cell: the number of values below it */
    IndexVec newest; /* the cells first named by the atoms being loaded */
} Cells;

const Interval *cells_interval_from(const Defnf *defnf, Cell cell, int64_t value) {
    size_t count;
    const Interval *intervals = defnf_intervals(defnf, cell, &count);
    while (count > 1) {
        size_t half = count / 2;
        if (intervals[half - 1].high < value) {
            intervals += half;
            count -= half;
        } else {
            count = half;
        }
    }
    return intervals;
}

static const Enumeration *enumeration_of(const Solver *solver, Cell cell) {
    const Cells *cells = solver->cells;
    bool enumerated = cells && cell < cells->enumerations.count && cells->enumerations.items[cell].size;
    return enumerated ? &cells->enumerations.items[cell] : NULL;
}

const Lit *cells_value_literals(const Solver *solver, Cell cell) {
    const Enumeration *enumeration = enumeration_of(solver, cell);
    return enumeration ? solver->cells->value_lits.items + enumeration->first : NULL;
}

static void enumerate_if_dense(Solver *solver, Cell cell) {
    Cells *cells = solver->cells;
    Enumeration *enumeration = &cells->enumerations.items[cell];
    size_t count;
    const Interval *intervals = defnf_intervals(solver->defnf, cell, &count);
    enumeration->first_rank = (uint32_t)cells->ranks.count;
    uint64_t size = 0;
    for (size_t i = 0; i < count; i++) {
        vec_push(solver->pool, &cells->ranks, (uint32_t)size);
        size += (uint64_t)intervals[i].high - (uint64_t)intervals[i].low + 1;
        if (size > 2 * (uint64_t)enumeration->named + SPARE_VALUES)
            return;
    }
    enumeration->first = (uint32_t)cells->value_lits.count;
    enumeration->size = (uint32_t)size;
    vec_resize(solver->pool, &cells->value_lits, checked_payload(solver, enumeration->first + size));
    memset(cells->value_lits.items + enumeration->first, 0xFF, size * sizeof(Lit));
}

void cells_begin_loading(Solver *solver, Atom first) {
    const Defnf *defnf = solver->defnf;
    if (!solver->cells)
        solver->cells = POOL_NEW(solver->pool, Cells);
    Cells *cells = solver->cells;
    vec_resize(solver->pool, &cells->enumerations, defnf->cells.count);
    for (Atom atom = first; atom < defnf->atoms.count; atom++) {
        if (defnf_kind(defnf, atom) != ATOM_EQUALS)
            continue;
        Cell cell = defnf_equality(defnf, atom).cell;
        if (!cells->enumerations.items[cell].named++ && !bounds_find(solver, cell))
            vec_push(solver->pool, &cells->newest, cell);
    }
    VEC_EACH (cell, &cells->newest) {
        context_poll(solver->context);
        enumerate_if_dense(solver, *cell);
    }
}

/* Nothing lies below "undefined", also where the type goes on past the edge. */
static void tie_to_range(Solver *solver, CellRange *range, int64_t value, Lit lit) {
    bool is_undefined = means_undefined(solver->defnf, (Equality){value, range->cell});
    Lit from = is_undefined ? LIT_TRUE : bounds_literal(solver, range, 0, value);
    Lit upto = bounds_literal(solver, range, 1, -value);
    clause_add_binary(solver, negate(lit), from);
    clause_add_binary(solver, negate(lit), upto);
    clause_add_ternary(solver, lit, negate(from), negate(upto));
}

/* A cell with two values needs only one variable. */
static Lit new_value_literal(Solver *solver, const Enumeration *enumeration, uint32_t rank) {
    Lit other = enumeration->size == 2 ? solver->cells->value_lits.items[enumeration->first + !rank] : NO_LIT;
    return other == NO_LIT ? variables_add(solver) : negate(other);
}

/* Of a value that the cell has. */
static uint32_t rank_of(const Solver *solver, Equality equality) {
    const Interval *interval = cells_interval_from(solver->defnf, equality.cell, equality.value);
    size_t count;
    size_t place = (size_t)(interval - defnf_intervals(solver->defnf, equality.cell, &count));
    return solver->cells->ranks.items[enumeration_of(solver, equality.cell)->first_rank + place] +
           (uint32_t)(equality.value - interval->low);
}

Lit cells_value_literal(const Solver *solver, Cell cell, Wide value) {
    Interval hull = cells_hull(solver->defnf, cell);
    if (value < hull.low || value > hull.high || !defnf_has_value(solver->defnf, (Equality){(int64_t)value, cell}))
        return LIT_FALSE;
    return cells_value_literals(solver, cell)[rank_of(solver, (Equality){(int64_t)value, cell})];
}

Lit cells_equality(Solver *solver, Equality equality, Lit forced) {
    const Enumeration *enumeration = enumeration_of(solver, equality.cell);
    if (!enumeration) {
        Lit lit = forced == NO_LIT ? variables_add(solver) : forced;
        tie_to_range(solver, cells_range(solver, equality.cell), equality.value, lit);
        return lit;
    }
    uint32_t rank = rank_of(solver, equality);
    Lit *slot = &solver->cells->value_lits.items[enumeration->first + rank];
    if (*slot == NO_LIT)
        *slot = forced == NO_LIT ? new_value_literal(solver, enumeration, rank) : forced;
    else if (forced != NO_LIT)
        clause_add_unit(solver, *slot ^ forced);
    return forced == NO_LIT ? *slot : forced;
}

static void demand_one_value(Solver *solver, const Enumeration *enumeration) {
    Lit *lits = solver->cells->value_lits.items + enumeration->first;
    for (uint32_t rank = 0; rank < enumeration->size; rank++)
        if (lits[rank] == NO_LIT)
            lits[rank] = new_value_literal(solver, enumeration, rank);
    vec_append(solver->pool, &solver->clause, lits, enumeration->size);
    group_finish(solver);
    vec_append(solver->pool, &solver->clause, lits, enumeration->size);
    clause_finish(solver);
}

void cells_finish_loading(Solver *solver) {
    VEC_EACH (cell, &solver->cells->newest) {
        context_poll(solver->context);
        const Enumeration *enumeration = enumeration_of(solver, *cell);
        if (enumeration)
            demand_one_value(solver, enumeration);
    }
    vec_release(solver->pool, &solver->cells->newest);
}

CellRange *cells_range(Solver *solver, Cell cell) {
    CellRange *range = bounds_find(solver, cell);
    if (range)
        return range;
    range = bounds_new_range(solver, cell);
    const Enumeration *enumeration = enumeration_of(solver, cell);
    if (!enumeration)
        return range;
    const Lit *lit = solver->cells->value_lits.items + enumeration->first;
    size_t count;
    const Interval *intervals = defnf_intervals(solver->defnf, cell, &count);
    for (size_t i = 0; i < count; i++) {
        for (int64_t value = intervals[i].low; value <= intervals[i].high; value++) {
            context_poll(solver->context);
            tie_to_range(solver, range, value, *lit++);
        }
    }
    return range;
}

Interval cells_current_bounds(const Solver *solver, Cell cell) {
    const CellRange *range = bounds_find(solver, cell);
    if (range)
        return (Interval){range->limit[0], -range->limit[1]};
    const Enumeration *enumeration = enumeration_of(solver, cell);
    Interval hull = cells_hull(solver->defnf, cell);
    if (!enumeration)
        return hull;
    const Lit *lit = solver->cells->value_lits.items + enumeration->first;
    Interval possible = {hull.high, hull.low};
    size_t count;
    const Interval *intervals = defnf_intervals(solver->defnf, cell, &count);
    for (size_t i = 0; i < count; i++) {
        for (int64_t value = intervals[i].low; value <= intervals[i].high; value++) {
            if (is_false(solver, *lit++))
                continue;
            possible.low = value < possible.low ? value : possible.low;
            possible.high = value;
        }
    }
    return possible;
}
