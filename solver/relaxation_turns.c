/* When the relaxation leads. Without an objective it gets a share of the effort that plain search has spent, in turns
 * that come ever further apart. The share doubles after a turn that paid, and halves after one that did not. */
#include "solver/backtrack.h"
#include "solver/linear.h"
#include "solver/relaxation_state.h"
#include "solver/weights.h"

#include <math.h>

enum { LOADING_TICKS_PER_LITERAL = 4, LEAST_TURN = 5000 };

/* Ticks for a first look at a small theory of groups, which refutes too few holes for the pigeons at once. */
enum { ADVANCE = 60000 };

#define IDLE_DECAY 0.7
#define SUM_WORTH 3 /* a term of a sum takes about so many of the words that loaded_size counts */

typedef struct Turns {
    double share;
    uint64_t rested_at;      /* the ticks of search when the last turn ended */
    uint64_t end;            /* of this turn, in all ticks */
    uint64_t first_conflict; /* of this turn */
    uint32_t first_units;
    VEC(int8_t) phases; /* as they were before it */
} Turns;

/* Halves meet every clause, so without sums or groups there is nothing to find. */
bool relaxation_is_due(const Solver *solver) {
    return !solver->relaxing && solver->ticks >= solver->schedule.next_relaxation &&
           (solver->linears || solver->weights || solver->groups.count) &&
           solver->statistics.conflicts >= solver->context->tuning->relaxation_delay &&
           solver->context->tuning->relaxation_least_share > 0;
}

/* Clauses are weakest on sums that are more than a difference. */
static bool has_long_sum(const Solver *solver) {
    const Linears *linears = solver->linears;
    for (size_t at = 0; linears && at < linears->list.count; at++) {
        const LinearConstraint *constraint = &linears->list.items[at];
        const Addend *addends = linears->addends.items + constraint->first;
        if (constraint->size > 2 || (constraint->size == 2 && addends[0].magnitude != addends[1].magnitude))
            return true;
    }
    return solver->weights && solver->weights->list.count;
}

static Turns *turns_of(Solver *solver) {
    const Tuning *tuning = solver->context->tuning;
    if (!solver->turns) {
        solver->turns = POOL_NEW(solver->pool, Turns);
        solver->turns->share = has_long_sum(solver) ? tuning->relaxation_first_share : tuning->relaxation_least_share;
    }
    return solver->turns;
}

static void wait_for(Solver *solver, uint64_t ticks) {
    solver->schedule.next_relaxation = solver->ticks + ticks + 1;
}

static bool is_outdated(const Solver *solver) {
    const Relaxation *relaxation = solver->relaxation;
    return !relaxation || relaxation->sum_count < solver->defnf->sums.count ||
           relaxation_theory_size(solver) > relaxation->theory_size + relaxation->theory_size / 4;
}

static uint64_t sum_size(const Solver *solver) {
    return solver->groups.count + (solver->weights ? solver->weights->terms.count : 0) +
           (solver->linears ? solver->linears->addends.count : 0);
}

/* Once cliques have become groups, this can be far below the size of the theory. */
static uint64_t loaded_size(const Solver *solver) {
    uint64_t size = sum_size(solver) + (solver->first_learnt == NO_INDEX ? solver->arena.count : solver->first_learnt);
    for (Lit lit = 0; lit < 2 * solver->var_count; lit++)
        size += solver->watches[lit].size;
    return size;
}

void relaxation_take_turn(Solver *solver) {
    Turns *turns = turns_of(solver);
    uint64_t loading = is_outdated(solver) ? LOADING_TICKS_PER_LITERAL * loaded_size(solver) : 0;
    uint64_t earned = (uint64_t)(turns->share * (double)(solver->ticks - turns->rested_at));
    if (!solver->relaxation && !solver->linears)
        earned += ADVANCE;
    if (earned < 2 * loading + LEAST_TURN) {
        wait_for(solver, solver->ticks / 2);
        return;
    }
    trail_backtrack(solver, (uint32_t)solver->assumed.count);
    turns->end = solver->ticks + solver->relaxed_ticks + earned;
    if (is_outdated(solver)) {
        if (solver->relaxation)
            pool_free(solver->relaxation->pool);
        solver->relaxation = NULL;
        solver->relaxation = relaxation_load(solver, NULL, 0);
        solver->relaxed_ticks += loading;
    }
    Relaxation *relaxation = solver->relaxation;
    relaxation->solution = SOLUTION_STALE;
    relaxation->conflicts = relaxation->cut_rounds = relaxation->idle_cut_rounds = 0;
    relaxation->equalities = relaxation->loops = (Backoff){0};
    relaxation->is_cut = false;
    turns->first_conflict = solver->statistics.conflicts;
    turns->first_units = root_size(solver);
    turns->phases.count = 0;
    vec_append(solver->pool, &turns->phases, solver->phases.saved, solver->var_count);
    solver->relaxing = true;
}

/* The more of the theory is sums, the longer a root is worth waiting for. */
static double idle_share(const Solver *solver) {
    const Tuning *tuning = solver->context->tuning;
    double part = SUM_WORTH * (double)sum_size(solver) / (double)(loaded_size(solver) + 1);
    return fmax(tuning->relaxation_least_share, tuning->relaxation_first_share * part);
}

/* A turn has paid if the simplex found most of its conflicts. One without conflicts has shown nothing yet, and
 * may be a long root, so its share falls more slowly and less far. */
static void end_turn(Solver *solver) {
    const Tuning *tuning = solver->context->tuning;
    Turns *turns = solver->turns;
    uint64_t conflicts = solver->statistics.conflicts - turns->first_conflict;
    bool paid = 2 * solver->relaxation->conflicts > conflicts;
    if (conflicts)
        turns->share = paid ? fmin(2 * turns->share, tuning->relaxation_most_share)
                            : fmax(turns->share / 2, tuning->relaxation_least_share);
    else
        turns->share = fmax(turns->share * IDLE_DECAY, fmin(turns->share, idle_share(solver)));
    solver->relaxing = false;
    turns->rested_at = solver->ticks;
    wait_for(solver, solver->ticks / 2);
    if (!paid) {
        trail_backtrack(solver, (uint32_t)solver->assumed.count);
        memcpy(solver->phases.saved, turns->phases.items, turns->phases.count);
    }
}

bool relaxation_turn_is_over(Solver *solver) {
    if (!solver->turns || solver->ticks + solver->relaxed_ticks < solver->turns->end)
        return false;
    end_turn(solver);
    return true;
}
