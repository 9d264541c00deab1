#include "solver/lean.h"

#include "solver/backtrack.h"
#include "solver/clauses.h"
#include "solver/collect.h"
#include "solver/eliminate.h"
#include "solver/order.h"
#include "solver/phases.h"
#include "solver/relevant.h"
#include "solver/unfounded.h"

enum { MOST_WAITS = 20 };

typedef enum Role {
    ROLE_WITNESS = 3, /* a sign_bit for each of its literals that the extension may make true */
    ROLE_GONE = 4,    /* no clause has it any more */
} Role;

typedef struct Lean {
    Removed removed;
    VEC(uint8_t) roles; /* by variable */
    uint32_t rounds;
} Lean;

static uint8_t role_of(const Solver *solver, Var var) {
    return var < solver->lean->roles.count ? solver->lean->roles.items[var] : 0;
}

/* Of search, in ticks, before an elimination pays. */
static uint64_t least_effort(const Solver *solver) {
    const Defnf *defnf = solver->defnf;
    uint64_t words = 3 * (uint64_t)defnf->bodies.count + defnf->clause_literals.count + solver->var_count;
    return words * solver->context->tuning->lean_ticks;
}

/* Schemas, rationals and cycles through negation read atoms in ways that the watches do not show. */
bool lean_is_due(const Solver *solver) {
    const Schedule *schedule = &solver->schedule;
    const Tuning *tuning = solver->context->tuning;
    return tuning->lean_ticks &&
           solver->ticks - schedule->lean_since >=
               (least_effort(solver) * solver->strategy.period / tuning->period << schedule->lean_waits) &&
           solver->statistics.conflicts >= solver->strategy.period / tuning->simplify_delay && !solver->relaxing &&
           !solver->options.exact_relevance && !solver->totality && !solver->schemas && !solver->rationals &&
           !solver->products;
}

static void need_both(bool *needed, Lit lit) {
    needed[lit] = needed[negate(lit)] = true;
}

/* Only events are watched at this point, and each waits for a literal to turn false. */
static bool *needed_literals(const Solver *solver, Pool *pool) {
    bool *needed = pool_block(pool, 2 * (size_t)solver->var_count, sizeof *needed);
    for (Lit lit = 0; lit < 2 * solver->var_count; lit++)
        needed[lit] = solver->watches[lit].size;
    for (size_t at = 0; at < solver->groups.count; at += 1 + solver->groups.items[at])
        for (uint32_t i = 1; i <= solver->groups.items[at]; i++)
            needed[negate(solver->groups.items[at + i])] = true;
    VEC_EACH (lit, &solver->assumed)
        needed[*lit] = true;
    for (size_t at = 0; solver->loops && at < solver->loops->nodes.count; at++)
        need_both(needed, solver->loops->nodes.items[at].lit);
    for (size_t at = 0; solver->loops && at < solver->loops->edges.count; at++)
        need_both(needed, solver->loops->edges.items[at].lit);
    return needed;
}

static void hand_over(Solver *solver, ClauseSet *set, const Lit *lits, uint32_t size, bool derived) {
    context_poll(solver->context);
    vec_append(solver->pool, &solver->clause, lits, size);
    if (clause_simplify(solver))
        clause_set_add(set, solver->clause.items, (uint32_t)solver->clause.count, derived);
    solver->clause.count = 0;
}

static ClauseSet *take_clauses(Solver *solver) {
    ClauseSet *set = clause_set_new(solver->pool, solver->var_count);
    for (size_t at = 0; at < solver->unwatched_binaries.count; at += 2)
        hand_over(solver, set, solver->unwatched_binaries.items + at, 2, false);
    solver->unwatched_binaries.count = 0;
    for (size_t ref = 0; ref < solver->arena.count; ref = next_clause(solver, ref)) {
        Clause *clause = clause_at(solver, ref);
        if (!clause->learnt)
            hand_over(solver, set, clause->lits, clause->size, clause->derived);
        clause->garbage = !clause->learnt;
    }
    return set;
}

static void add_clause(Solver *solver, const Lit *lits, uint32_t size, bool derived) {
    size_t ref = solver->arena.count;
    context_poll(solver->context);
    vec_append(solver->pool, &solver->clause, lits, size);
    clause_finish(solver);
    if (ref < solver->arena.count)
        clause_at(solver, ref)->derived = derived;
}

static void note_roles(Solver *solver, const ClauseSet *set, const bool *needed) {
    Lean *lean = solver->lean;
    vec_resize(lean->removed.pool, &lean->roles, solver->var_count);
    for (size_t end = lean->removed.stack.count; end;) {
        Lit witness = previous_aside(&lean->removed, &end).witness;
        Var var = var_of(witness);
        lean->roles.items[var] |= sign_bit(witness);
        if (!set->counts[witness] && !set->counts[negate(witness)] && !needed[witness] && !needed[negate(witness)])
            lean->roles.items[var] |= ROLE_GONE;
    }
}

static void forget_clauses_over_gone(Solver *solver) {
    for (size_t ref = 0; ref < solver->arena.count; ref = next_clause(solver, ref)) {
        Clause *clause = clause_at(solver, ref);
        for (uint32_t i = 0; i < clause->size && !clause->garbage; i++)
            clause->garbage = role_of(solver, var_of(clause->lits[i])) & ROLE_GONE;
    }
}

static void set_clauses_aside(Solver *solver) {
    const Tuning *tuning = solver->context->tuning;
    Lean *lean = solver->lean;
    ClauseSet *set = take_clauses(solver);
    const bool *needed = needed_literals(solver, set->pool);
    uint64_t effort = solver->ticks - solver->schedule.lean_since;
    set->steps_left =
        (int64_t)((effort > least_effort(solver) ? effort : least_effort(solver)) * tuning->lean_percent / 100);
    eliminate_from(set, needed, lean->rounds++ * tuning->lean_slack, &lean->removed);
    note_roles(solver, set, needed);
    forget_clauses_over_gone(solver);
    size_t ref = 0;
    for (const SetClause *clause; (clause = clause_set_next(set, &ref));)
        add_clause(solver, clause->lits, clause->size, clause->derived);
    pool_free(set->pool);
}

void turn_lean(Solver *solver) {
    if (!solver->lean) {
        Pool *pool = pool_new(solver->pool);
        solver->lean = POOL_NEW(pool, Lean);
        solver->lean->removed.pool = pool;
    }
    solver->leanness = LEANNESS_LEAN;
    simplify_with(solver, set_clauses_aside);
    if (!solver->lean->removed.stack.count)
        make_whole(solver);
    if (solver->relevant)
        relevant_set_goals(solver);
    order_use_scores(solver);
    solver->schedule.lean_since = solver->ticks;
    if (solver->schedule.lean_waits < MOST_WAITS)
        solver->schedule.lean_waits += 2;
}

static void bring_clauses_back(Solver *solver) {
    for (size_t ref = 0; ref < solver->arena.count; ref = next_clause(solver, ref))
        clause_at(solver, ref)->garbage |= clause_at(solver, ref)->derived;
    for (size_t end = solver->lean->removed.stack.count; end;) {
        Aside aside = previous_aside(&solver->lean->removed, &end);
        if (!aside.derived)
            add_clause(solver, aside.lits, aside.size, false);
    }
}

void make_whole(Solver *solver) {
    solver->leanness = LEANNESS_WHOLE;
    solver->schedule.lean_since = solver->ticks;
    if (!solver->lean)
        return;
    simplify_with(solver, bring_clauses_back);
    for (Var var = 0; var < solver->lean->roles.count; var++)
        if (role_of(solver, var) & ROLE_GONE)
            order_restore(solver, var);
    pool_free(solver->lean->removed.pool);
    solver->lean = NULL;
}

void lean_admit(Solver *solver, const Literal *assumptions, size_t count) {
    for (size_t i = 0; i < count && solver->lean; i++) {
        Lit lit = lit_of(solver, assumptions[i]);
        if (role_of(solver, var_of(lit)) & (ROLE_GONE | sign_bit(negate(lit))))
            make_whole(solver);
    }
}

static void follow_model(Solver *solver) {
    uint32_t var_count = solver->var_count;
    bool *holds = pool_block(solver->pool, 2 * (size_t)var_count, sizeof *holds);
    for (Var var = 0; var < var_count; var++)
        holds[positive(var) + !is_true(solver, positive(var))] = true;
    extend_model(&solver->lean->removed, holds);
    make_whole(solver);
    for (Var var = 0; var < var_count; var++)
        phases_set(solver, positive(var) + holds[negative(var)]);
    pool_release(solver->pool, holds);
    solver->leanness = LEANNESS_FOLLOWING;
}

Step lean_decide(Solver *solver) {
    for (Var var; solver->lean && (var = order_top(solver)) != NO_VAR && (role_of(solver, var) & ROLE_GONE);)
        order_skip(solver);
    Step step = decide_next(solver);
    if (step != STEP_SOLVED || !solver->lean)
        return step;
    follow_model(solver);
    return STEP_DECIDED;
}
