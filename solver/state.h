/* All that a solver holds, and the operations on the assignment that must be inlined.
 *
 * Every clause and constraint here holds in each model of the theory, so nothing has to be taken back when the theory
 * grows. The trail is ordered by level. Each propagator has finished before the next level opens, so a Frame can record
 * the heights of all the undo logs. */
#ifndef SOLVER_STATE_H
#define SOLVER_STATE_H

#include "core/context.h"
#include "core/random.h"
#include "defnf/components.h"
#include "defnf/justified.h"
#include "solver/watches.h"

#include <assert.h>

typedef struct Assignment {
    uint32_t level, position;
    Reason reason;
} Assignment;

/* How things stood when a level was opened. */
typedef struct Frame {
    uint32_t trail, stored_reasons, weight_log, bound_log, dormant, parked, next_cell;
    /* Scratch for analysis: the learnt clause's literals on this level, and the earliest of them. */
    uint32_t used, earliest;
} Frame;

typedef struct Link {
    Var colder, hotter;
    int32_t stamp;
} Link;

/* The decision order: a queue, until there is a heap. */
typedef struct Order {
    Link *links;
    Var hottest, coldest;
    Var cursor; /* all that is hotter is assigned or parked */
    double *scores;
    double increment;
    Var *heap;
    uint32_t *heap_positions;
    uint32_t heap_size;
} Order;

typedef struct Phases {
    int8_t *saved, *target, *best; /* 1, -1, or 0 for none yet */
    uint32_t target_size, best_size;
    bool steering; /* towards the target */
} Phases;

typedef struct Average {
    double value, weight; /* the weight tends to 1, and corrects the start from zero */
} Average;

/* When each periodic task is next due, and how often it has run. */
typedef struct Schedule {
    Average fast_glue, slow_glue;
    uint64_t last_restart, luby_index, luby_value;
    uint64_t next_reduce, reductions;
    uint64_t next_rephase, rephasings;
    uint64_t next_walk, walks, walked_ticks; /* in ticks */
    uint64_t mode_start, mode_length, mode_switches;
    uint64_t simplified_ticks;
    uint32_t simplified_units;
    uint32_t longest_trail;
    uint64_t longest_trail_at; /* this many conflicts */
    uint64_t next_dive, dives; /* in ticks */
    uint64_t next_relaxation;  /* in ticks */
    uint64_t lean_since;       /* the ticks at the last model, growth or elimination */
    uint32_t lean_waits;       /* each doubles the wait for the next elimination */
    bool has_related_sums;
} Schedule;

/* See solver/lean.h. */
typedef enum Leanness { LEANNESS_WHOLE, LEANNESS_LEAN, LEANNESS_FOLLOWING } Leanness;

typedef enum ModePolicy { MODES_ALTERNATE, MODES_FOCUSED, MODES_STABLE } ModePolicy;

/* What differs between the members of a portfolio. */
typedef struct Strategy {
    double decay;
    ModePolicy modes;
    uint32_t period; /* in conflicts: the unit of every schedule */
    int8_t initial_phase;
    uint32_t shuffle; /* how far variables move from the order of the theory, at the first call */
} Strategy;

typedef struct Analysis {
    LitVec conflict; /* all false */
    ClauseRef conflict_clause;
    LitVec learnt, explained;
    IndexVec seen, marked, levels;
    VEC(uint64_t) keys; /* for sorting */
} Analysis;

/* The way between the theory's atoms and the solver's literals. */
typedef struct Mapping {
    LitVec lits;         /* by atom */
    IndexVec next_atom;  /* by atom: another with the same variable; it ends with the last atom that shares one */
    Atom *first_atom;    /* by variable */
    VEC(uint8_t) needed; /* by atom: a bit for each of its literals that p_T or an assumption may need justified */
    size_t clause_count, cell_count, law_count; /* taken up so far */
} Mapping;

struct Solver {
    Pool *pool;
    Context *context;
    const Defnf *defnf;
    SolverOptions options;
    Strategy strategy;
    Random random;
    bool inconsistent, stable;

    uint32_t var_count, var_capacity;
    int8_t *values; /* by literal: 1, -1, or 0 if unassigned */
    WatchList *watches;
    Assignment *assigned;
    uint8_t *marks; /* by variable; zero between uses */
    Lit *trail;
    uint32_t trail_size, propagated, level;
    VEC(Frame) frames;     /* frames.items[i] is for level i */
    LitVec stored_reasons; /* each is a size, then false literals */

    WatchStore watch_store;
    IndexVec arena;
    size_t watched_arena;      /* clauses from this offset on, and the */
    LitVec unwatched_binaries; /* pairs here, wait for clauses_connect */
    ClauseRef first_learnt;    /* no learnt clause lies before it */
    LitVec groups;             /* each at-most-one group is a size, then literals */
    size_t watched_groups;
    LitVec clause; /* being built */

    Order order;
    Phases phases;
    Schedule schedule;
    Analysis analysis;
    Mapping mapping;
    Components components;
    Dependents dependents; /* for check.c */

    /* Each is NULL until the theory needs it. */
    struct Weights *weights;
    struct Cells *cells;
    struct Bounds *bounds;
    struct Linears *linears;
    struct Loops *loops;
    struct Schemas *schemas;
    struct Products *products;
    struct Rationals *rationals;
    struct Totality *totality; /* with it, a total assignment proves nothing, and the tracker has the last word */
    struct Relevant *relevant;
    struct Relaxation *relaxation;
    struct Turns *turns;
    struct Lean *lean;
    Leanness leanness;
    bool admits_irrationals;
    bool relaxing;  /* the relaxation leads the search */
    Cell next_cell; /* those before it need no decision on this branch */
    IndexVec parked;

    LiteralVec assumptions, failed; /* assumption i has level i + 1 */
    LitVec assumed;
    uint32_t most_depth; /* see solver_limit_depth */
    LiteralVec hints;    /* they wait for the next solve, since backtracking would overwrite them */
    Exchange exchange;
    SolverStatistics statistics;
    uint64_t ticks;         /* an estimate of the cache lines visited, which stands in for time */
    uint64_t relaxed_ticks; /* the same for the relaxation, which the other shares of effort leave out */
};

static inline uint32_t checked_payload(const Solver *solver, size_t number) {
    if (number >= MAX_PAYLOAD)
        context_fail(solver->context, STATUS_OUT_OF_MEMORY);
    return (uint32_t)number;
}

static inline bool is_tracking(const Solver *solver) {
    return solver->options.relevance && solver->leanness == LEANNESS_WHOLE;
}

static inline Lit lit_of(const Solver *solver, Literal literal) {
    return solver->mapping.lits.items[atom_of(literal)] ^ is_negative(literal);
}

static inline bool is_true(const Solver *solver, Lit lit) {
    return solver->values[lit] > 0;
}

static inline bool is_false(const Solver *solver, Lit lit) {
    return solver->values[lit] < 0;
}

static inline bool is_assigned(const Solver *solver, Var var) {
    return solver->values[positive(var)] != 0;
}

static inline uint32_t level_of(const Solver *solver, Lit lit) {
    return solver->assigned[var_of(lit)].level;
}

static inline uint32_t position_of(const Solver *solver, Lit lit) {
    return solver->assigned[var_of(lit)].position;
}

static inline bool was_false_before(const Solver *solver, Lit lit, uint32_t position) {
    return is_false(solver, lit) && position_of(solver, lit) < position;
}

static inline int root_value(const Solver *solver, Lit lit) {
    return solver->values[lit] && !level_of(solver, lit) ? solver->values[lit] : 0;
}

static inline uint32_t root_size(const Solver *solver) {
    return solver->level ? solver->frames.items[1].trail : solver->trail_size;
}

static inline Frame *current_frame(const Solver *solver) {
    return &solver->frames.items[solver->level];
}

static inline void assign(Solver *solver, Lit lit, Reason reason) {
    assert(!solver->values[lit]);
    solver->assigned[var_of(lit)] = (Assignment){solver->level, solver->trail_size, reason};
    solver->trail[solver->trail_size++] = lit;
    solver->values[lit] = 1;
    solver->values[negate(lit)] = -1;
}

/* Empties the conflict, for a propagator to fill with false literals. */
static inline LitVec *begin_conflict(Solver *solver) {
    solver->analysis.conflict.count = 0;
    solver->analysis.conflict_clause = NO_INDEX;
    return &solver->analysis.conflict;
}

#endif
