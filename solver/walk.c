#include "solver/walk.h"

#include "solver/backtrack.h"
#include "solver/landscape.h"
#include "solver/phases.h"

#include <math.h>

enum { VISITS_PER_TICK = 16, MOST_TRIED = 16, LONGEST_TABU = 3, LEAST_PASSES = 2 };

/* Two literals to make true in turn. The second may be NO_LIT. */
typedef struct Move {
    Lit lits[2];
    float cost;
} Move;

typedef struct Walk {
    Solver *solver;
    Landscape landscape;
    IndexVec broken;
    uint32_t *broken_places; /* by demand */
    uint32_t *banned_until;  /* by literal: the first step that may make it true again */
    uint32_t *raised;        /* a ring of the demands whose penalties were raised last */
    uint32_t memory, raises, step;
    uint64_t visits;
    Move best;
    uint32_t ties;
} Walk;

static inline float missing(float slack) {
    return slack < 0 ? -slack : 0;
}

/* What the total penalty gains if the literal turns true, for `sign` 1, or false, for -1. */
static inline float cost_of(Walk *walk, Lit lit, float sign) {
    const Landscape *landscape = &walk->landscape;
    float cost = 0;
    walk->visits += 2 + landscape->first_share[lit + 1] - landscape->first_share[lit];
    for (uint32_t at = landscape->first_share[lit]; at < landscape->first_share[lit + 1]; at++) {
        Share share = landscape->shares[at];
        Demand demand = landscape->demands.items[share.demand];
        cost += demand.penalty * (missing(demand.slack + sign * share.weight) - missing(demand.slack));
    }
    return cost;
}

static float flip_cost(Walk *walk, Lit lit) {
    return cost_of(walk, lit, 1) + cost_of(walk, negate(lit), -1);
}

static void mark_broken(Walk *walk, uint32_t demand) {
    walk->broken_places[demand] = (uint32_t)walk->broken.count;
    vec_push(walk->landscape.pool, &walk->broken, demand);
}

static void shift_slacks(Walk *walk, Lit lit, float sign) {
    Landscape *landscape = &walk->landscape;
    walk->visits += 2 + landscape->first_share[lit + 1] - landscape->first_share[lit];
    for (uint32_t at = landscape->first_share[lit]; at < landscape->first_share[lit + 1]; at++) {
        Share share = landscape->shares[at];
        float *slack = &landscape->demands.items[share.demand].slack;
        bool was_broken = *slack < 0;
        *slack += sign * share.weight;
        if (was_broken == (*slack < 0))
            continue;
        if (was_broken) {
            uint32_t moved = vec_pop(&walk->broken);
            walk->broken.items[walk->broken_places[moved] = walk->broken_places[share.demand]] = moved;
        } else {
            mark_broken(walk, share.demand);
        }
    }
}

static void flip(Walk *walk, Lit lit) {
    Landscape *landscape = &walk->landscape;
    landscape->holds[lit] = true;
    landscape->holds[negate(lit)] = false;
    shift_slacks(walk, lit, 1);
    shift_slacks(walk, negate(lit), -1);
    if (choice_with(landscape, lit))
        choice_with(landscape, lit)->chosen = lit;
    else if (choice_with(landscape, negate(lit)))
        choice_with(landscape, negate(lit))->chosen = NO_LIT;
}

/* Keeps one of the cheapest moves, each as likely as the others. */
static void offer(Walk *walk, Move move) {
    if (move.cost > walk->best.cost || walk->banned_until[move.lits[move.lits[1] != NO_LIT]] > walk->step)
        return;
    walk->ties = move.cost < walk->best.cost ? 1 : walk->ties + 1;
    if (!random_below(&walk->solver->random, walk->ties))
        walk->best = move;
}

/* Offers to put each of some members in the place of the chosen one. */
static void offer_swaps(Walk *walk, Lit chosen, const Lit *members, uint32_t size) {
    float cost = flip_cost(walk, negate(chosen));
    flip(walk, negate(chosen));
    uint32_t at = size > MOST_TRIED ? random_below(&walk->solver->random, size) : 0;
    for (uint32_t tried = 0; tried < size && tried < MOST_TRIED; tried++, at = at + 1 < size ? at + 1 : 0)
        if (members[at] != chosen)
            offer(walk, (Move){{negate(chosen), members[at]}, cost + flip_cost(walk, members[at])});
    flip(walk, chosen);
}

static void offer_moves(Walk *walk, Lit lit) {
    const Choice *joined = choice_with(&walk->landscape, lit), *left = choice_with(&walk->landscape, negate(lit));
    if (left)
        offer_swaps(walk, negate(lit), left->members, left->size);
    if (joined && joined->chosen != NO_LIT)
        offer_swaps(walk, joined->chosen, &lit, 1);
    else
        offer(walk, (Move){{lit, NO_LIT}, flip_cost(walk, lit)});
}

/* Only the last few raises count, since old ones bury the real constraints. */
static void raise_penalty(Walk *walk, uint32_t demand) {
    uint32_t *oldest = &walk->raised[walk->raises % walk->memory];
    if (walk->raises++ >= walk->memory)
        walk->landscape.demands.items[*oldest].penalty--;
    *oldest = demand;
    walk->landscape.demands.items[demand].penalty++;
}

static void take_step(Walk *walk) {
    const Landscape *landscape = &walk->landscape;
    Random *random = &walk->solver->random;
    uint32_t demand = walk->broken.items[random_below(random, (uint32_t)walk->broken.count)];
    const Lit *lits = landscape->lits.items + landscape->starts.items[demand];
    uint32_t size = landscape->starts.items[demand + 1] - landscape->starts.items[demand];
    walk->best = (Move){{NO_LIT, NO_LIT}, INFINITY};
    walk->step++;
    uint32_t at = size > MOST_TRIED ? random_below(random, size) : 0;
    for (uint32_t seen = 0, tried = 0; seen < size && tried < MOST_TRIED; seen++, at = at + 1 < size ? at + 1 : 0) {
        walk->visits++;
        if (!landscape->holds[lits[at]]) {
            offer_moves(walk, lits[at]);
            tried++;
        }
    }
    if (walk->best.cost >= 0)
        raise_penalty(walk, demand);
    for (const Lit *lit = walk->best.lits; lit != walk->best.lits + 2 && *lit != NO_LIT; lit++) {
        flip(walk, *lit);
        walk->banned_until[negate(*lit)] = walk->step + 2 + random_below(random, LONGEST_TABU);
    }
}

/* How long a penalty should last depends on the problem, so walks differ in that. */
static Walk walk_new(Solver *solver) {
    static const uint32_t memories[] = {25, 100, 25, 10, 25, 400};
    Walk walk = {solver, landscape_new(solver), .memory = memories[solver->schedule.walks++ % COUNT_OF(memories)]};
    const Landscape *landscape = &walk.landscape;
    walk.broken_places = pool_block(landscape->pool, landscape->demands.count, sizeof *walk.broken_places);
    walk.banned_until = pool_block(landscape->pool, 2 * (size_t)solver->var_count, sizeof *walk.banned_until);
    walk.raised = pool_block(landscape->pool, walk.memory, sizeof *walk.raised);
    walk.visits = VISITS_PER_TICK * landscape->lits.count;
    for (uint32_t demand = 0; demand < landscape->demands.count; demand++)
        if (landscape->demands.items[demand].slack < 0)
            mark_broken(&walk, demand);
    return walk;
}

/* A flip cannot carry along the atoms that are defined by it, so a walk is of little use where there are many. Of an
 * open atom and a defined one that are equivalent, elimination may have left either. */
static double promise_of(Solver *solver) {
    double open = 0, left = 1;
    for (Var var = 0; var < solver->var_count; var++) {
        Atom atom = solver->mapping.first_atom[var];
        if (root_value(solver, positive(var)))
            continue;
        open += atom == NO_ATOM || defnf_is_open(solver->defnf, atom);
        left += solver->watches[positive(var)].size || solver->watches[negative(var)].size;
    }
    return pow(fmin(1, open / left), 4);
}

/* In ticks: a shorter walk would spend them on setting out. */
static uint64_t least_effort(const Solver *solver) {
    const Defnf *defnf = solver->defnf;
    return LEAST_PASSES * (defnf->bodies.count + defnf->clause_literals.count + solver->var_count);
}

static uint64_t earned_effort(const Solver *solver) {
    return (solver->ticks - solver->schedule.walked_ticks) * solver->context->tuning->walk_percent / 100;
}

bool walk_is_due(const Solver *solver) {
    return solver->ticks >= solver->schedule.next_walk && earned_effort(solver) > least_effort(solver) &&
           !solver->loops && !solver->bounds && !solver->linears && !solver->schemas;
}

static void set_out(Solver *solver, uint64_t effort) {
    trail_backtrack(solver, (uint32_t)solver->assumed.count);
    Walk walk = walk_new(solver);
    while (walk.broken.count && walk.visits < effort * VISITS_PER_TICK) {
        context_poll(solver->context);
        take_step(&walk);
    }
    for (Var var = 0; var < solver->var_count && !walk.broken.count; var++)
        phases_set(solver, positive(var) + walk.landscape.holds[negative(var)]);
    pool_free(walk.landscape.pool);
    solver->schedule.walked_ticks = solver->ticks += walk.visits / VISITS_PER_TICK;
}

void walk_for_phases(Solver *solver) {
    uint64_t effort = (uint64_t)(promise_of(solver) * (double)earned_effort(solver));
    if (effort >= least_effort(solver))
        set_out(solver, effort);
    solver->schedule.next_walk = solver->ticks + solver->ticks / 2;
}
