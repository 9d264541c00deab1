/* Comparisons of rational cells, as a theory solver over the exact simplex method. A true literal puts a bound on a
 * column: a cell, a guarded term, or a sum of those. An integer cell takes part with its present range, so the
 * reasoning is exact as soon as the guards and integer cells of a comparison are settled, as a justification demands.
 *
 * A rational cell is never decided on. It takes the value that the simplex method has left it. */
#ifndef SOLVER_RATIONALS_H
#define SOLVER_RATIONALS_H

#include "solver/decide.h"
#include "solver/exact/simplex.h"

/* The bound holds where the literal does. */
typedef struct Trigger {
    Number value;
    Column column;
    End end;
    Lit lit;
    uint32_t next_of_lit, next_of_column; /* all lists here count from 1, and end in 0 */
} Trigger;

typedef struct RationalProduct {
    Column product, factors[2];
    bool has_lemmas;
} RationalProduct;

typedef struct Rationals {
    ExactSimplex *simplex;
    IndexVec columns; /* by cell, plus one */
    struct NamedColumn *named;
    IndexVec key; /* the name being made */
    VEC(Trigger) triggers;
    IndexVec of_lit, of_column; /* the first trigger */
    VEC(RationalProduct) products;
    LitVec splits;    /* the comparisons in laws and lemmas, which nothing makes relevant, but a model must decide */
    IndexVec passing; /* sums that served while a factor was fixed */
    uint32_t rounds, late_rounds, refuted_values;
    bool is_approximate; /* a model has come from solver/irrationals.h */
    size_t loaded_tests, loaded_products;
    uint32_t told_trail, told_bounds;
    IndexVec heights; /* by level: of the simplex's bounds when it began */
    Number number;    /* scratch */
    mpq_ptr factor, scratch;
} Rationals;

/* rationals_load.c */

/* At level 0: takes up the theory's new comparisons and rational products. */
void rationals_load(Solver *solver);
void rationals_note_law(Solver *solver, Literal law);

/* NO_COLUMN if nothing has mentioned the cell. */
static inline Column rationals_column(const Rationals *rationals, Cell cell) {
    return rationals && cell < rationals->columns.count ? rationals->columns.items[cell] - 1 : NO_COLUMN;
}

/* The terms add up to `factor` times this column. Above level 0, they must be those of a comparison. */
Column rationals_sum(Solver *solver, const LinearTerm *terms, size_t size, mpq_ptr factor);

/* At level 0: `lit` holds exactly if the column is at least `bound`, or with `strictly` more. */
void rationals_tie(Solver *solver, Lit lit, Column column, mpq_srcptr bound, bool strictly);

/* rationals.c */

/* False on a conflict. */
bool rationals_propagate(Solver *solver);
void rationals_undo(Rationals *rationals, uint32_t level, const Frame *frame);

/* The literal of its variable that the present values satisfy, or `lit` itself if it puts no bound. */
Lit rationals_phase(const Solver *solver, Lit lit);

/* A literal that takes an unfixed integer cell towards its present value, or NO_LIT if it has no column. */
Lit rationals_guide(Solver *solver, Cell cell);

/* The column's value for this δ. */
void rationals_value(const Rationals *rationals, Column column, mpq_srcptr delta, mpq_ptr value);

/* Gives the rational cells among the choices their values. */
void rationals_complete(Solver *solver, Pool *pool, Choices *choices);

/* rational_products.c */

/* Once all else is solved: makes the products hold too, or learns why they do not. */
Step rational_products_check(Solver *solver);

/* In a model: adds bounds under which its products are linear, and so hold however the values move. */
void rational_products_pin(Solver *solver);

#endif
