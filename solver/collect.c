#include "solver/collect.h"

#include "solver/at_most_one.h"
#include "solver/backtrack.h"
#include "solver/clauses.h"
#include "solver/cliques.h"
#include "solver/propagate.h"
#include "solver/weights.h"

Var collect_implied_var(const Solver *solver, ClauseRef ref) {
    const Lit *lits = clause_at(solver, ref)->lits;
    for (int i = 0; i < 2; i++)
        if (is_true(solver, lits[i]) && level_of(solver, lits[i]) &&
            solver->assigned[var_of(lits[i])].reason == make_reason(REASON_CLAUSE, ref))
            return var_of(lits[i]);
    return NO_VAR;
}

static void unwatch_from(WatchList *list, ClauseRef first) {
    uint32_t *words = list->words;
    uint32_t kept = 0;
    for (uint32_t at = 0; at < list->size;) {
        uint32_t word = words[at++];
        if (watch_length(word) == 1) {
            words[kept++] = word;
        } else if (watch_kind(word) == WATCH_EVENT || words[at] < first) {
            words[kept++] = word;
            words[kept++] = words[at++];
        } else {
            at++;
        }
    }
    list->size = kept;
}

/* Only lists that watch a moving clause are visited, so the cost does not grow with the size of the theory. */
static void unwatch_moving_clauses(Solver *solver, ClauseRef first) {
    IndexVec *visited = &solver->analysis.seen;
    for (size_t ref = first; ref < solver->arena.count; ref = next_clause(solver, ref)) {
        context_poll(solver->context);
        for (int i = 0; i < 2; i++) {
            Lit lit = clause_at(solver, ref)->lits[i];
            uint8_t bit = sign_bit(lit);
            if (solver->marks[var_of(lit)] & bit)
                continue;
            solver->marks[var_of(lit)] |= bit;
            vec_push(solver->pool, visited, var_of(lit));
            unwatch_from(&solver->watches[lit], first);
        }
    }
    while (visited->count)
        solver->marks[vec_pop(visited)] = 0;
}

void collect_learnt(Solver *solver) {
    if (solver->first_learnt == NO_INDEX)
        return;
    size_t to = solver->first_learnt;
    unwatch_moving_clauses(solver, (ClauseRef)to);
    solver->first_learnt = NO_INDEX;
    for (size_t from = to, next; from < solver->arena.count; from = next) {
        next = next_clause(solver, from);
        const Clause *clause = clause_at(solver, from);
        if (clause->garbage)
            continue;
        if (clause->learnt && solver->first_learnt == NO_INDEX)
            solver->first_learnt = (ClauseRef)to;
        Var implied = collect_implied_var(solver, (ClauseRef)from);
        if (implied != NO_VAR)
            solver->assigned[implied].reason = make_reason(REASON_CLAUSE, (uint32_t)to);
        memmove(clause_at(solver, to), clause, (next - from) * sizeof(uint32_t));
        clause_watch(solver, (ClauseRef)to);
        to += next - from;
    }
    solver->arena.count = solver->watched_arena = to;
}

/* It is due once the search has cost enough to pay for a sweep, and sooner the first time or if much is settled. */
bool simplify_is_due(const Solver *solver) {
    const Schedule *schedule = &solver->schedule;
    uint32_t units = root_size(solver) - schedule->simplified_units;
    bool first = !schedule->simplified_ticks;
    if ((!units && !first) ||
        solver->statistics.conflicts < solver->strategy.period / solver->context->tuning->simplify_delay)
        return false;
    uint64_t cost = solver->arena.count + solver->defnf->clause_literals.count + 4 * (uint64_t)solver->var_count;
    bool many = first || units > (solver->var_count - schedule->simplified_units) / 4;
    return solver->ticks >
           schedule->simplified_ticks + (many ? cost / 4 : cost * solver->context->tuning->simplify_ticks);
}

/* Gathers the binary clauses again without repeats, and keeps only the events that still matter. */
static void strip_list(Solver *solver, Lit lit, WatchList *list) {
    uint32_t *words = list->words;
    uint32_t kept = 0;
    size_t first_binary = solver->unwatched_binaries.count;
    for (uint32_t at = 0, length; at < list->size && !solver->values[lit]; at += length) {
        length = watch_length(words[at]);
        Lit other = watch_payload(words[at]);
        if (watch_kind(words[at]) == WATCH_EVENT && !weights_owns_event(words[at + 1])) {
            words[kept++] = words[at];
            words[kept++] = words[at + 1];
        } else if (watch_kind(words[at]) == WATCH_BINARY && lit < other && !solver->values[other] &&
                   !(solver->marks[var_of(other)] & sign_bit(other))) {
            solver->marks[var_of(other)] |= sign_bit(other);
            clause_add_binary(solver, lit, other);
        }
    }
    for (size_t i = first_binary + 1; i < solver->unwatched_binaries.count; i += 2)
        solver->marks[var_of(solver->unwatched_binaries.items[i])] = 0;
    *list = (WatchList){0};
    if (kept) {
        watches_grow(&solver->watch_store, list, kept);
        memcpy(list->words, words, kept * sizeof *words);
        list->size = kept;
    }
}

static void strip_watches(Solver *solver) {
    Pool *old = solver->watch_store.pool;
    solver->watch_store = (WatchStore){.pool = pool_new(solver->pool)};
    for (Lit lit = 0; lit < 2 * solver->var_count; lit++) {
        context_poll(solver->context);
        strip_list(solver, lit, &solver->watches[lit]);
    }
    pool_free(old);
}

/* Returns the number of literals left, or 0 if the clause is satisfied. */
static uint32_t drop_false_literals(const Solver *solver, Clause *clause) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < clause->size; i++) {
        if (is_true(solver, clause->lits[i]))
            return 0;
        if (!is_false(solver, clause->lits[i]))
            clause->lits[kept++] = clause->lits[i];
    }
    return kept;
}

/* Learnt clauses go last, since each reduction moves all from the first of them on. */
static void simplify_arena(Solver *solver) {
    size_t to = 0;
    IndexVec learnt = {0};
    for (size_t from = 0, next; from < solver->arena.count; from = next) {
        context_poll(solver->context);
        next = next_clause(solver, from);
        Clause *clause = clause_at(solver, from);
        uint32_t size = clause->garbage ? 0 : drop_false_literals(solver, clause);
        if (size && size <= 2)
            clause_add_binary(solver, clause->lits[0], clause->lits[size - 1]);
        if (size <= 2)
            continue;
        clause->size = size;
        clause->searched = 2;
        if (clause->learnt) {
            vec_append(solver->pool, &learnt, solver->arena.items + from, CLAUSE_HEADER + size);
        } else {
            memmove(clause_at(solver, to), clause, (CLAUSE_HEADER + size) * sizeof(uint32_t));
            to += CLAUSE_HEADER + size;
        }
    }
    solver->arena.count = to;
    solver->first_learnt = learnt.count ? (ClauseRef)to : NO_INDEX;
    vec_append(solver->pool, &solver->arena, learnt.items, learnt.count);
    vec_release(solver->pool, &learnt);
    solver->watched_arena = 0;
}

void simplify_with(Solver *solver, void (*change)(Solver *solver)) {
    trail_backtrack(solver, 0);
    if (!trail_propagate_root(solver))
        return;
    solver->schedule.simplified_units = solver->trail_size;
    strip_watches(solver);
    groups_simplify(solver);
    if (!solver->schedule.simplified_ticks)
        cliques_to_groups(solver);
    simplify_arena(solver);
    if (solver->weights)
        weights_simplify(solver);
    if (change) {
        change(solver);
        simplify_arena(solver);
    }
    trail_propagate_root(solver);
    solver->schedule.simplified_ticks = solver->ticks + 1;
}
