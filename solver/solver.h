/* Search for a justification of p_T: CDCL with unfounded sets, weight rules and integer cells.
 *
 * Every Literal here is a literal of the theory. A solver only reads its theory, so solvers in several threads may
 * share one while nobody adds to it. Each call that propagates first takes up the atoms, cells and root clauses that
 * were added since the last one. A new rule may use old atoms, but an old rule must stay as it was. */
#ifndef SOLVER_SOLVER_H
#define SOLVER_SOLVER_H

#include "core/truth.h"
#include "defnf/defnf.h"
#include "defnf/rational.h"

typedef struct Solver Solver;

typedef struct SolverOptions {
    bool relevance;         /* decide only on relevant atoms, and stop once p_T is justified */
    bool exact_relevance;   /* with that: every decision is known to be relevant, whatever it costs */
    bool random_phases;     /* each atom starts every solve with a value drawn from the seed */
    unsigned configuration; /* 0 is the default; each other number gives a portfolio a different search */
    uint64_t seed;
} SolverOptions;

typedef enum Verdict {
    VERDICT_UNKNOWN, /* the budget ran out */
    VERDICT_SAT,
    VERDICT_UNSAT,
} Verdict;

typedef struct SolverStatistics {
    uint64_t decisions, conflicts, propagations, restarts;
    uint64_t unchecked_decisions; /* taken without knowing that they are relevant */
} SolverStatistics;

/* Adds what has been done between two readings. */
void add_solver_work(SolverStatistics *total, SolverStatistics before, SolverStatistics now);

#define NO_BUDGET UINT64_MAX

/* The solver lives in a child of `pool`, and goes with `pool` or by solver_free. Nothing is read from `defnf` yet. */
Solver *solver_new(Pool *pool, const Defnf *defnf, SolverOptions options);
void solver_free(Solver *solver);

/* Looks for a justification of p_T and of every assumption, for at most `budget` more conflicts. The part of the trail
 * that belongs to a prefix shared with the previous call's assumptions is kept. */
Verdict solver_solve(Solver *solver, const Literal *assumptions, size_t count, uint64_t budget);

/* Straight after VERDICT_UNKNOWN: goes on as if the budget had been larger, without a restart. */
Verdict solver_resume(Solver *solver, uint64_t budget);

/* From now on a search also gives up once it has this many decisions beyond its assumptions; with 0, never. That keeps
 * a try at a refutation from building a whole model. */
void solver_limit_depth(Solver *solver, uint32_t decisions);

/* After VERDICT_UNSAT or a false solver_propagate: assumptions that cannot all be justified along with p_T. None if
 * p_T itself cannot. Lasts until the next solver_solve or solver_propagate. */
const LiteralVec *solver_failed_assumptions(const Solver *solver);

/* After VERDICT_SAT, and before the theory is next taken up: the leaves of one justification of p_T and the
 * assumptions, or with relevance off the value of every ATOM_OPEN and cell. `choices` is emptied first and grows in
 * `pool`. */
void solver_choices(Solver *solver, Pool *pool, Choices *choices);

/* At the same moment: that justification whole (relevance/justification.h), with relevance on or off. */
struct Justification *solver_justification(Solver *solver, Pool *pool);

/* Propagates the assumptions without search. False if they clash; otherwise solver_value and solver_cell_bounds tell
 * what follows from them. */
bool solver_propagate(Solver *solver, const Literal *assumptions, size_t count);

/* After a true solver_propagate: whether that alone has justified p_T and the assumptions, so that solver_justification
 * may be called. Never with rational cells. */
bool solver_is_justified(Solver *solver);

/* The assignment as the last call left it. After VERDICT_SAT it may hold more than the justification needs, and
 * whatever is justified is true in it. A defined literal that is true here but not justified promises nothing, even
 * with relevance off: a rule that is needed in one direction only may be propagated in that direction only. */
Truth solver_value(const Solver *solver, Literal literal);
Interval solver_cell_bounds(const Solver *solver, Cell cell); /* low == high once the cell is fixed */

/* Rational cells (defnf/quantities.h). The terms must all be among those of comparisons that have been taken up. */

/* While this is set, a model's products may hold only at real numbers that lie within 2^-255 of its values. Such a
 * model can be read, but not moved or excluded. */
void solver_admit_irrationals(Solver *solver, bool admits);
bool solver_has_approximated(const Solver *solver);

typedef enum Lowest { LOWEST_REACHED, LOWEST_APPROACHED, LOWEST_NONE } Lowest;

/* After VERDICT_SAT: moves the rational cells, within the comparisons as they stand, to where the sum is least or all
 * but least. The model stays one. */
Lowest solver_lower_rationals(Solver *solver, const LinearTerm *terms, size_t size, mpq_ptr infimum);

/* At the same moment: true only if the cell can move along a line of models. */
bool solver_can_slide(Solver *solver, Cell cell);

/* After a true solver_propagate, by the linear relaxation: a number that the sum is never below, if there is one; and
 * whether the cell can have only this value. */
bool solver_bound_rationals(Solver *solver, const LinearTerm *terms, size_t size, mpq_ptr bound);
bool solver_pins(Solver *solver, Cell cell, mpq_srcptr value);

/* The next decision on this literal's atom makes the literal true. */
void solver_hint_phase(Solver *solver, Literal literal);

/* After a true solver_propagate: up to `most` literals of unassigned ATOM_OPEN and ATOM_EQUALS atoms, relevant ones if
 * relevance is on, the most active first and each in its preferred phase. Returns how many. */
size_t solver_branching_literals(Solver *solver, Literal *literals, size_t most);

/* A literal of the theory if `cell` is NO_CELL. Otherwise `cell >= value`, or with LITERAL_FALSE its negation. */
typedef struct SharedLiteral {
    Literal literal;
    Cell cell;
    int64_t value;
} SharedLiteral;

/* How solvers of one theory share what they learn. A shared clause holds in every model, whatever the assumptions, and
 * need not be justified. It may rest on every root clause that its sender has taken up, and may name only atoms that
 * its receiver has taken up. */
typedef struct Exchange {
    /* Gets each learnt clause of at most EXCHANGE_MAX_SIZE literals and `most_glue`. May be NULL. */
    void (*export_clause)(void *data, const SharedLiteral *literals, size_t size);
    /* Asked at starts and restarts until it returns 0. Writes one clause and returns its size. May be NULL. */
    size_t (*import_clause)(void *data, SharedLiteral *literals);
    void *data;
    size_t atom_count; /* later atoms are the sender's own, and no clause with one is exported */
    uint32_t most_glue;
} Exchange;

enum { EXCHANGE_MAX_SIZE = 32 };

void solver_set_exchange(Solver *solver, Exchange exchange);

SolverStatistics solver_statistics(const Solver *solver);

#endif
