/* The ground theory: one definition with a root p_T. It only grows, so a reader can take up what is new by
 * remembering how many atoms, cells and clauses it has seen.
 *
 * p_T is the conjunction of the root clauses. Each stands for a rule `c <- l1 | ... | ln` that needs no atom.
 * A model gives each open atom a truth value and each cell one of its values, such that p_T is justified. */
#ifndef DEFNF_DEFNF_H
#define DEFNF_DEFNF_H

#include "core/vec.h"

#include <stdbool.h>

typedef uint32_t Atom;
typedef uint32_t Literal; /* twice the atom, plus one if negated */
typedef uint32_t Cell;
typedef uint32_t ClauseId;

typedef VEC(Literal) LiteralVec;

#define TRUE_ATOM ((Atom)0) /* an empty conjunction */
#define LITERAL_TRUE ((Literal)0)
#define LITERAL_FALSE ((Literal)1)
#define NO_ATOM UINT32_MAX
#define NO_LITERAL UINT32_MAX
#define NO_CELL UINT32_MAX

static inline Literal positive(Atom atom) {
    return 2 * atom;
}

static inline Literal negative(Atom atom) {
    return 2 * atom + 1;
}

static inline Literal negate(Literal literal) {
    return literal ^ 1;
}

static inline Atom atom_of(Literal literal) {
    return literal >> 1;
}

static inline bool is_negative(Literal literal) {
    return literal & 1;
}

typedef enum AtomKind {
    ATOM_OPEN,
    ATOM_EQUALS, /* cell = value. Open too: either of its literals is justified by being true. */
    ATOM_AND,
    ATOM_OR,
    ATOM_WEIGHT, /* the weights of the true body literals reach the bound */
    ATOM_LINEAR, /* the terms add up to the bound or more; never on a cycle */
} AtomKind;

typedef struct Interval {
    int64_t low, high;
} Interval;

typedef VEC(Interval) IntervalVec;

/* coefficient * cell where the guard holds, and 0 where it does not. NO_CELL counts as 1.
 * A linear literal is justified once its guards are justified either way, its cells are fixed, and it holds. */
typedef struct LinearTerm {
    int64_t coefficient;
    Cell cell;
    Literal guard;
} LinearTerm;

typedef VEC(LinearTerm) LinearTermVec;

/* A cell takes exactly one of its values, by type and not under p_T. A partial function's cell has one extra value,
 * its lowest, for "undefined". No ATOM_EQUALS of the grounder names that one, as a structure cannot say "defined, but
 * free"; a linear atom tests it. An end at -CELL_UNBOUNDED or CELL_UNBOUNDED stands for an infinite type
 * (defnf/edge.h). */
typedef struct CellInfo {
    uint32_t first_interval, interval_count; /* ascending, apart, and at least one */
    bool partial;
    bool endless[2];        /* below, and above */
    bool rational, derived; /* see defnf/quantities.h */
} CellInfo;

#define CELL_UNBOUNDED INT64_MAX

typedef struct AtomInfo {
    uint32_t start;     /* AND, OR: in `bodies`. WEIGHT, LINEAR: in `sums`. EQUALS: in `equalities`. */
    uint32_t size : 29; /* of the body, or the number of terms */
    uint32_t kind : 3;
} AtomInfo;

typedef struct Sum {
    int64_t bound;
    uint32_t first;        /* WEIGHT: in `bodies`. LINEAR: in `terms`. */
    uint32_t first_weight; /* in `weights`; UNIT_WEIGHTS if each is 1 */
} Sum;

#define UNIT_WEIGHTS UINT32_MAX

typedef struct Equality {
    int64_t value;
    Cell cell;
} Equality;

/* For qsort: by cell, and then by value. */
int compare_equalities(const void *left, const void *right);

/* These four are explained in defnf/quantities.h. */
typedef struct RationalTest {
    Atom atom;
    uint32_t first, size; /* in the quantities' `terms` */
    uint32_t bound;       /* in their `numbers` */
    uint32_t is_strict;
} RationalTest;

typedef struct Support {
    Cell cell;
    uint32_t first, size;
} Support;

typedef struct Product {
    Cell product, left, right;
} Product;

typedef struct Quantities {
    VEC(RationalTest) tests;
    VEC(Support) supports; /* ascending */
    VEC(Product) products;
    LiteralVec laws;
    LinearTermVec terms;
    IndexVec numbers;
} Quantities;

/* What defnf_rest_on_edge does. */
typedef struct EdgeHandler {
    void (*handle)(void *data, Context *context, Cell cell);
    void *data;
} EdgeHandler;

typedef struct Defnf {
    Pool *pool;
    VEC(AtomInfo) atoms;
    LiteralVec bodies; /* that of a weight rule is sorted, without repeats */
    VEC(Sum) sums;
    VEC(int64_t) weights; /* positive, and a rule's total is below 2^62 */
    LinearTermVec terms;  /* an atom's terms are sorted by cell, and their magnitudes add up to less than 2^126 */
    VEC(Equality) equalities;
    VEC(CellInfo) cells;
    VEC(Interval) intervals;
    LiteralVec clause_literals;
    IndexVec clause_starts; /* one more than there are clauses */
    Quantities quantities;
    EdgeHandler at_edge;
    VEC(struct Schema) schemas; /* more root clauses; see defnf/schema.h. Only a solver and its tracker read them. */
    IndexVec grid_entries;
    bool has_branches; /* some root clauses, or schemas, are one disjunction multiplied out */
    struct Sharing *sharing;
} Defnf;

/* What a partial model fixes: the leaves of one justification of p_T. */
typedef struct Choices {
    LiteralVec literals; /* true ATOM_OPEN literals, and negative ATOM_EQUALS literals of cells that are not fixed */
    VEC(Equality) fixed; /* each cell at most once */
    IndexVec rationals;  /* the values of fixed rational cells, for choices_rational */
} Choices;

/* Something that a model gives a value, and that an answer may be about. */
typedef struct Observable {
    Literal literal; /* NO_LITERAL for a cell */
    Cell cell;       /* NO_CELL for an atom */
} Observable;

typedef VEC(Observable) ObservableVec;

Defnf *defnf_new(Pool *pool);

/* The same theory under the same numbers, to be added to apart from the original. */
Defnf *defnf_copy(Pool *pool, const Defnf *defnf);

/* Frees what only building needs. More can still be added, but a later conjunction or disjunction may then get an atom
 * of its own although an equal one is there. */
void defnf_trim(Defnf *defnf);

Atom defnf_add_open(Defnf *defnf);
Cell defnf_add_cell(Defnf *defnf, const Interval *intervals, size_t count, bool partial);

bool defnf_has_value(const Defnf *defnf, Equality equality);

/* One atom for each cell and value; LITERAL_FALSE if the cell cannot take the value. */
Literal defnf_equals(Defnf *defnf, Cell cell, int64_t value);

/* These four give a literal for the formula. They simplify by Kleene's tables only (constants, repeats, a single
 * operand), share equal rules, and may reorder or overwrite their argument. None of them makes a negated auxiliary
 * atom, so a body in negation normal form keeps its meaning on a cycle. */
Literal defnf_and(Defnf *defnf, Literal *body, size_t size);
Literal defnf_or(Defnf *defnf, Literal *body, size_t size);
/* Weights are not negative; NULL means 1 each. */
Literal defnf_weight(Defnf *defnf, Literal *body, int64_t *weights, size_t size, int64_t bound);
/* Not for use on a cycle. Coefficients have any sign. Without cells it gives a weight rule. */
Literal defnf_linear(Defnf *defnf, LinearTerm *terms, size_t size, int64_t bound);

/* For recursion: an atom now, its rule later. It is false until then, and must have its rule before anything
 * reads the theory. `kind` is ATOM_AND or ATOM_OR. The body is kept as given. */
Atom defnf_reserve(Defnf *defnf);
void defnf_define(Defnf *defnf, Atom head, AtomKind kind, const Literal *body, size_t size);

/* Adds a conjunct to p_T. Constants and repeats are simplified, but `p | ~p` stays: it demands that p be justified
 * either way. An empty clause makes p_T false. */
void defnf_add_clause(Defnf *defnf, const Literal *literals, size_t size);

static inline size_t defnf_clause_count(const Defnf *defnf) {
    return defnf->clause_starts.count - 1;
}

static inline const Literal *defnf_clause(const Defnf *defnf, ClauseId clause, size_t *size) {
    *size = defnf->clause_starts.items[clause + 1] - defnf->clause_starts.items[clause];
    return defnf->clause_literals.items + defnf->clause_starts.items[clause];
}

static inline AtomKind defnf_kind(const Defnf *defnf, Atom atom) {
    return (AtomKind)defnf->atoms.items[atom].kind;
}

static inline bool defnf_is_open(const Defnf *defnf, Atom atom) {
    return defnf_kind(defnf, atom) <= ATOM_EQUALS;
}

static inline uint32_t defnf_size(const Defnf *defnf, Atom atom) {
    return defnf->atoms.items[atom].size;
}

/* Of an ATOM_WEIGHT or ATOM_LINEAR. */
static inline const Sum *defnf_sum(const Defnf *defnf, Atom atom) {
    return &defnf->sums.items[defnf->atoms.items[atom].start];
}

/* Of an ATOM_AND, ATOM_OR or ATOM_WEIGHT. Pointers into the theory last until it next grows. */
static inline const Literal *defnf_body(const Defnf *defnf, Atom atom) {
    AtomInfo info = defnf->atoms.items[atom];
    return defnf->bodies.items + (info.kind == ATOM_WEIGHT ? defnf->sums.items[info.start].first : info.start);
}

static inline int64_t defnf_weight_at(const Defnf *defnf, Atom atom, size_t position) {
    uint32_t first = defnf_sum(defnf, atom)->first_weight;
    return first == UNIT_WEIGHTS ? 1 : defnf->weights.items[first + position];
}

static inline const LinearTerm *defnf_terms(const Defnf *defnf, Atom atom) {
    return defnf->terms.items + defnf_sum(defnf, atom)->first;
}

/* The body literal or guard at a position of a defined atom. */
static inline Literal defnf_operand(const Defnf *defnf, Atom atom, size_t position) {
    return defnf_kind(defnf, atom) == ATOM_LINEAR ? defnf_terms(defnf, atom)[position].guard
                                                  : defnf_body(defnf, atom)[position];
}

static inline Equality defnf_equality(const Defnf *defnf, Atom atom) {
    return defnf->equalities.items[defnf->atoms.items[atom].start];
}

static inline const Interval *defnf_intervals(const Defnf *defnf, Cell cell, size_t *count) {
    *count = defnf->cells.items[cell].interval_count;
    return defnf->intervals.items + defnf->cells.items[cell].first_interval;
}

static inline uint64_t defnf_value_count(const Defnf *defnf, Cell cell) {
    size_t count;
    const Interval *intervals = defnf_intervals(defnf, cell, &count);
    uint64_t values = 0;
    for (size_t i = 0; i < count; i++)
        values += (uint64_t)intervals[i].high - (uint64_t)intervals[i].low + 1;
    return values;
}

/* Whether the value is a partial cell's extra one. */
static inline bool means_undefined(const Defnf *defnf, Equality equality) {
    const CellInfo *info = &defnf->cells.items[equality.cell];
    return info->partial && equality.value == defnf->intervals.items[info->first_interval].low;
}

#endif
