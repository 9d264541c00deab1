/* Building atoms, cells, conjunctions, disjunctions and root clauses. */
#include "core/context.h"
#include "defnf/schema.h"
#include "defnf/sharing.h"

#include <assert.h>
#include <stdlib.h>

enum {
    MOST_ATOMS = 1 << 29, /* leaves readers room for tags beside a literal; also the longest body */
    FEW_VALUES = 64,      /* a cell that spans no more finds its atoms by offset */
    FEW_LITERALS = 24,
};

static _Noreturn void too_large(const Defnf *defnf) {
    Context *context = pool_context(defnf->pool);
    context_error(context, context->activity.span, "the grounding is too large: it passes %d atoms or %d literals",
                  MOST_ATOMS, INT32_MAX);
}

void check_offset(const Defnf *defnf, uint64_t offset) {
    if (offset >= INT32_MAX)
        too_large(defnf);
}

Atom append_atom(Defnf *defnf, AtomKind kind, size_t start, size_t size) {
    if (defnf->atoms.count >= MOST_ATOMS || size >= MOST_ATOMS)
        too_large(defnf);
    check_offset(defnf, start + size);
    vec_push(defnf->pool, &defnf->atoms, (AtomInfo){(uint32_t)start, (uint32_t)size, kind});
    return (Atom)defnf->atoms.count - 1;
}

Defnf *defnf_new(Pool *pool) {
    Defnf *defnf = POOL_NEW(pool, Defnf);
    defnf->pool = pool;
    defnf->sharing = POOL_NEW(pool, Sharing);
    vec_reserve(pool, &defnf->bodies, 1);
    vec_reserve(pool, &defnf->clause_literals, 1);
    vec_push(pool, &defnf->clause_starts, 0);
    append_atom(defnf, ATOM_AND, 0, 0);
    return defnf;
}

#define EACH_ARRAY(DO)                                                                                                 \
    DO(atoms);                                                                                                         \
    DO(bodies);                                                                                                        \
    DO(sums);                                                                                                          \
    DO(weights);                                                                                                       \
    DO(terms);                                                                                                         \
    DO(equalities);                                                                                                    \
    DO(cells);                                                                                                         \
    DO(intervals);                                                                                                     \
    DO(clause_literals);                                                                                               \
    DO(clause_starts);                                                                                                 \
    DO(quantities.tests);                                                                                              \
    DO(quantities.supports);                                                                                           \
    DO(quantities.products);                                                                                           \
    DO(quantities.laws);                                                                                               \
    DO(quantities.terms);                                                                                              \
    DO(quantities.numbers);                                                                                            \
    DO(schemas);                                                                                                       \
    DO(grid_entries);                                                                                                  \
    DO(sharing->links);                                                                                                \
    DO(sharing->slots);                                                                                                \
    DO(sharing->value_starts);                                                                                         \
    DO(sharing->value_atoms)

Defnf *defnf_copy(Pool *pool, const Defnf *defnf) {
    Defnf *copy = defnf_new(pool);
#define COPY(vec)                                                                                                      \
    (copy->vec.count = 0);                                                                                             \
    vec_append(pool, &copy->vec, defnf->vec.items, defnf->vec.count)
    EACH_ARRAY(COPY);
#undef COPY
    copy->at_edge = defnf->at_edge;
    copy->has_branches = defnf->has_branches;
    copy->sharing->used = defnf->sharing->used;
    return copy;
}

void defnf_trim(Defnf *defnf) {
    vec_release(defnf->pool, &defnf->sharing->links);
#define TRIM(vec) vec_trim(defnf->pool, &defnf->vec)
    EACH_ARRAY(TRIM);
#undef TRIM
}

Atom defnf_add_open(Defnf *defnf) {
    return append_atom(defnf, ATOM_OPEN, 0, 0);
}

/* Cells come in runs of one type, which can have one copy of its intervals. */
static size_t store_intervals(Defnf *defnf, const Interval *intervals, size_t count) {
    size_t stored = defnf->intervals.count;
    if (stored >= count && !memcmp(defnf->intervals.items + stored - count, intervals, count * sizeof *intervals))
        return stored - count;
    check_offset(defnf, stored + count);
    vec_append(defnf->pool, &defnf->intervals, intervals, count);
    return stored;
}

Cell defnf_add_cell(Defnf *defnf, const Interval *intervals, size_t count, bool partial) {
    assert(count > 0);
    if (defnf->cells.count >= MOST_ATOMS)
        too_large(defnf);
    size_t first = store_intervals(defnf, intervals, count);
    vec_push(defnf->pool, &defnf->cells,
             (CellInfo){(uint32_t)first, (uint32_t)count, .partial = partial,
                        .endless = {intervals->low <= -CELL_UNBOUNDED, intervals[count - 1].high >= CELL_UNBOUNDED}});
    vec_push(defnf->pool, &defnf->sharing->value_starts, 0);
    return (Cell)defnf->cells.count - 1;
}

static bool intervals_contain(const Interval *intervals, size_t count, int64_t value) {
    while (count > 1) {
        size_t half = count / 2;
        if (intervals[half].low <= value)
            intervals += half;
        count -= half;
    }
    return intervals->low <= value && value <= intervals->high;
}

bool defnf_has_value(const Defnf *defnf, Equality equality) {
    size_t count;
    const Interval *intervals = defnf_intervals(defnf, equality.cell, &count);
    return intervals_contain(intervals, count, equality.value);
}

static Atom append_equality(Defnf *defnf, Cell cell, int64_t value) {
    vec_push(defnf->pool, &defnf->equalities, (Equality){value, cell});
    return append_atom(defnf, ATOM_EQUALS, defnf->equalities.count - 1, 0);
}

int compare_equalities(const void *left, const void *right) {
    const Equality *first = left, *second = right;
    if (first->cell != second->cell)
        return first->cell < second->cell ? -1 : 1;
    return (first->value > second->value) - (first->value < second->value);
}

Literal defnf_equals(Defnf *defnf, Cell cell, int64_t value) {
    Sharing *sharing = defnf->sharing;
    size_t count;
    const Interval *intervals = defnf_intervals(defnf, cell, &count);
    if (!intervals_contain(intervals, count, value))
        return LITERAL_FALSE;
    uint64_t span = (uint64_t)intervals[count - 1].high - (uint64_t)intervals->low;
    if (span >= FEW_VALUES) {
        append_equality(defnf, cell, value);
        return positive(share_last_atom(defnf));
    }
    uint32_t *start = &sharing->value_starts.items[cell];
    if (!*start) {
        check_offset(defnf, sharing->value_atoms.count);
        *start = (uint32_t)sharing->value_atoms.count + 1;
        vec_resize(defnf->pool, &sharing->value_atoms, *start + span);
    }
    Atom *atom = &sharing->value_atoms.items[*start - 1 + (value - intervals->low)];
    if (*atom == TRUE_ATOM)
        *atom = append_equality(defnf, cell, value);
    return positive(*atom);
}

static int compare_literals(const void *left, const void *right) {
    Literal first = *(const Literal *)left, second = *(const Literal *)right;
    return (first > second) - (first < second);
}

static void sort_literals(Literal *literals, size_t count) {
    size_t sorted = 1;
    while (sorted < count && literals[sorted - 1] <= literals[sorted])
        sorted++;
    if (sorted + FEW_LITERALS < count) {
        qsort(literals, count, sizeof *literals, compare_literals);
        return;
    }
    for (; sorted < count; sorted++) {
        Literal literal = literals[sorted];
        size_t at = sorted;
        for (; at && literals[at - 1] > literal; at--)
            literals[at] = literals[at - 1];
        literals[at] = literal;
    }
}

/* Sorts, and drops repeats and the neutral constant. False if the other constant settles the matter. */
static inline bool simplify(Literal *literals, size_t *size, Literal neutral) {
    sort_literals(literals, *size);
    size_t kept = 0;
    Literal previous = neutral;
    for (size_t i = 0; i < *size; i++) {
        Literal literal = literals[i];
        if (literal == negate(neutral))
            return false;
        if (literal != previous && literal != neutral)
            literals[kept++] = literal;
        previous = literal;
    }
    *size = kept;
    return true;
}

static Literal junction(Defnf *defnf, AtomKind kind, Literal *body, size_t size) {
    Literal neutral = kind == ATOM_AND ? LITERAL_TRUE : LITERAL_FALSE;
    if (!simplify(body, &size, neutral))
        return negate(neutral);
    if (size <= 1)
        return size ? body[0] : neutral;
    append_atom(defnf, kind, defnf->bodies.count, size);
    vec_append(defnf->pool, &defnf->bodies, body, size);
    return positive(share_last_atom(defnf));
}

Literal defnf_and(Defnf *defnf, Literal *body, size_t size) {
    return junction(defnf, ATOM_AND, body, size);
}

Literal defnf_or(Defnf *defnf, Literal *body, size_t size) {
    return junction(defnf, ATOM_OR, body, size);
}

Atom defnf_reserve(Defnf *defnf) {
    return append_atom(defnf, ATOM_OR, 0, 0);
}

void defnf_define(Defnf *defnf, Atom head, AtomKind kind, const Literal *body, size_t size) {
    assert(defnf_kind(defnf, head) == ATOM_OR && !defnf_size(defnf, head) && (kind == ATOM_AND || kind == ATOM_OR));
    if (size >= MOST_ATOMS)
        too_large(defnf);
    check_offset(defnf, defnf->bodies.count + size);
    defnf->atoms.items[head] = (AtomInfo){(uint32_t)defnf->bodies.count, (uint32_t)size, kind};
    vec_append(defnf->pool, &defnf->bodies, body, size);
}

void defnf_add_clause(Defnf *defnf, const Literal *literals, size_t size) {
    size_t start = defnf->clause_literals.count;
    check_offset(defnf, start + size + defnf->clause_starts.count / 2);
    vec_reserve(defnf->pool, &defnf->clause_literals, start + size);
    Literal *clause = defnf->clause_literals.items + start;
    if (size == 2 && literals[0] > LITERAL_FALSE && literals[1] > LITERAL_FALSE && literals[0] != literals[1]) {
        bool swap = literals[0] > literals[1];
        clause[0] = literals[swap];
        clause[1] = literals[!swap];
    } else {
        for (size_t i = 0; i < size; i++)
            clause[i] = literals[i];
        if (!simplify(clause, &size, LITERAL_FALSE))
            return;
    }
    vec_push(defnf->pool, &defnf->clause_starts, (uint32_t)(start + size));
    defnf->clause_literals.count = start + size;
}
