#include "solver/clauses.h"

enum { LOOKAHEAD = 64 };

static ClauseRef allocate_clause(Solver *solver, const Lit *lits, uint32_t size) {
    size_t ref = solver->arena.count;
    size_t end = checked_payload(solver, ref + CLAUSE_HEADER + size);
    vec_reserve(solver->pool, &solver->arena, end);
    solver->arena.count = end;
    Clause *clause = clause_at(solver, ref);
    *clause = (Clause){.size = size, .searched = 2};
    memcpy(clause->lits, lits, size * sizeof *lits);
    return (ClauseRef)ref;
}

void clause_add_unit(Solver *solver, Lit lit) {
    assert(!solver->level);
    if (is_false(solver, lit))
        solver->inconsistent = true;
    else if (!is_true(solver, lit))
        assign(solver, lit, REASON_DECISION);
}

void clause_add_binary(Solver *solver, Lit first, Lit second) {
    if (is_true(solver, first) || is_true(solver, second) || first == negate(second))
        return;
    if (is_false(solver, first) || first == second) {
        clause_add_unit(solver, second);
    } else if (is_false(solver, second)) {
        clause_add_unit(solver, first);
    } else {
        vec_push(solver->pool, &solver->unwatched_binaries, first);
        vec_push(solver->pool, &solver->unwatched_binaries, second);
    }
}

void clause_add_ternary(Solver *solver, Lit first, Lit second, Lit third) {
    clause_push(solver, first);
    clause_push(solver, second);
    clause_push(solver, third);
    clause_finish(solver);
}

bool clause_simplify(Solver *solver) {
    LitVec *clause = &solver->clause;
    size_t kept = 0;
    bool holds = false;
    for (size_t i = 0; i < clause->count && !holds; i++) {
        Lit lit = clause->items[i];
        uint8_t *mark = &solver->marks[var_of(lit)];
        holds = is_true(solver, lit) || *mark == sign_bit(negate(lit));
        if (!solver->values[lit] && !*mark) {
            *mark = sign_bit(lit);
            clause->items[kept++] = lit;
        }
    }
    clause->count = kept;
    VEC_EACH (lit, clause)
        solver->marks[var_of(*lit)] = 0;
    return !holds;
}

void clause_finish(Solver *solver) {
    LitVec *clause = &solver->clause;
    if (clause_simplify(solver)) {
        if (clause->count > 2)
            allocate_clause(solver, clause->items, (uint32_t)clause->count);
        else if (clause->count)
            clause_add_binary(solver, clause->items[0], vec_last(clause));
        else
            solver->inconsistent = true;
    }
    clause->count = 0;
}

void clause_watch(Solver *solver, ClauseRef ref) {
    const Lit *lits = clause_at(solver, ref)->lits;
    watches_push_pair(&solver->watch_store, &solver->watches[lits[0]], make_watch(WATCH_CLAUSE, lits[1]), ref);
    watches_push_pair(&solver->watch_store, &solver->watches[lits[1]], make_watch(WATCH_CLAUSE, lits[0]), ref);
}

void clause_watch_binary(Solver *solver, Lit first, Lit second) {
    watches_push(&solver->watch_store, &solver->watches[first], make_watch(WATCH_BINARY, second));
    watches_push(&solver->watch_store, &solver->watches[second], make_watch(WATCH_BINARY, first));
}

static Lit unwatched_ahead(const Solver *solver, size_t at) {
    return at < solver->unwatched_binaries.count ? solver->unwatched_binaries.items[at] : LIT_TRUE;
}

/* The compiler drops a call that only prefetches. */
static inline __attribute__((always_inline)) void prefetch_watches(const Solver *solver, size_t at) {
    const WatchList *list = &solver->watches[unwatched_ahead(solver, at + LOOKAHEAD)];
    if (list->words)
        __builtin_prefetch(list->words + list->size);
    __builtin_prefetch(&solver->watches[unwatched_ahead(solver, at + 2 * LOOKAHEAD)]);
}

static void size_watch_lists(Solver *solver) {
    uint32_t *wanted = pool_block(solver->pool, 2 * (size_t)solver->var_count, sizeof *wanted);
    for (size_t i = 0; i < solver->unwatched_binaries.count; i++) {
        __builtin_prefetch(&wanted[unwatched_ahead(solver, i + LOOKAHEAD)]);
        wanted[solver->unwatched_binaries.items[i]]++;
    }
    const Lit *groups = solver->groups.items;
    for (size_t at = solver->watched_groups; at < solver->groups.count; at += 1 + groups[at])
        for (uint32_t i = 1; i <= groups[at]; i++)
            wanted[negate(groups[at + i])]++;
    for (size_t ref = solver->watched_arena; ref < solver->arena.count; ref = next_clause(solver, ref)) {
        wanted[clause_at(solver, ref)->lits[0]] += 2;
        wanted[clause_at(solver, ref)->lits[1]] += 2;
    }
    for (Lit lit = 0; lit < 2 * solver->var_count; lit++) {
        WatchList *list = &solver->watches[lit];
        context_poll(solver->context);
        if (wanted[lit] > list->capacity - list->size)
            watches_grow(&solver->watch_store, list, wanted[lit]);
    }
    pool_release(solver->pool, wanted);
}

static void watch_groups(Solver *solver) {
    const Lit *groups = solver->groups.items;
    for (size_t at = solver->watched_groups; at < solver->groups.count; at += 1 + groups[at]) {
        context_poll(solver->context);
        for (uint32_t i = 1; i <= groups[at]; i++)
            watches_push(&solver->watch_store, &solver->watches[negate(groups[at + i])],
                         make_watch(WATCH_GROUP, (uint32_t)at));
    }
    solver->watched_groups = solver->groups.count;
}

void clauses_connect(Solver *solver) {
    LitVec *binaries = &solver->unwatched_binaries;
    size_t gathered =
        binaries->count + solver->groups.count - solver->watched_groups + solver->arena.count - solver->watched_arena;
    if (gathered > solver->var_count / 4)
        size_watch_lists(solver);
    for (size_t i = 0; i < binaries->count; i += 2) {
        context_poll(solver->context);
        prefetch_watches(solver, i);
        prefetch_watches(solver, i + 1);
        clause_watch_binary(solver, binaries->items[i], binaries->items[i + 1]);
    }
    vec_release(solver->pool, binaries);
    watch_groups(solver);
    for (size_t ref = solver->watched_arena; ref < solver->arena.count; ref = next_clause(solver, ref)) {
        context_poll(solver->context);
        clause_watch(solver, (ClauseRef)ref);
    }
    solver->watched_arena = solver->arena.count;
}

Reason clause_learn(Solver *solver, const Lit *lits, uint32_t size, uint32_t glue) {
    assert(size >= 2 && solver->watched_arena == solver->arena.count);
    if (size == 2) {
        clause_watch_binary(solver, lits[0], lits[1]);
        return make_reason(REASON_BINARY, lits[1]);
    }
    ClauseRef ref = allocate_clause(solver, lits, size);
    Clause *clause = clause_at(solver, ref);
    clause->learnt = true;
    clause->glue = glue < MAX_GLUE ? glue : MAX_GLUE;
    clause->used = glue <= CORE_GLUE ? MAX_USED : glue <= TIER_GLUE;
    clause_watch(solver, ref);
    solver->watched_arena = solver->arena.count;
    if (ref < solver->first_learnt)
        solver->first_learnt = ref;
    return make_reason(REASON_CLAUSE, ref);
}

void clause_finish_learnt(Solver *solver, uint32_t glue) {
    LitVec *clause = &solver->clause;
    if (clause_simplify(solver)) {
        if (clause->count > 1)
            clause_learn(solver, clause->items, (uint32_t)clause->count, glue);
        else
            clause_add_unit(solver, clause->count ? clause->items[0] : LIT_FALSE);
    }
    clause->count = 0;
}
