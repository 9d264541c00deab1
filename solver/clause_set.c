#include "solver/clause_set.h"

enum { MOST_CANDIDATES = 200 };

ClauseSet *clause_set_new(Pool *pool, uint32_t var_count) {
    Pool *own = pool_new(pool);
    ClauseSet *set = POOL_NEW(own, ClauseSet);
    *set = (ClauseSet){.pool = own, .var_count = var_count, .store.pool = own};
    set->occurrences = pool_block(own, 2 * (size_t)var_count, sizeof *set->occurrences);
    set->counts = pool_block(own, 2 * (size_t)var_count, sizeof *set->counts);
    set->marked = pool_block(own, 2 * (size_t)var_count, sizeof *set->marked);
    set->touched = pool_block(own, var_count, sizeof *set->touched);
    memset(set->touched, true, var_count);
    return set;
}

void clause_set_add(ClauseSet *set, const Lit *lits, uint32_t size, bool derived) {
    size_t ref = set->arena.count;
    if (ref + SET_CLAUSE_HEADER + size > UINT32_MAX)
        context_fail(pool_context(set->pool), STATUS_OUT_OF_MEMORY);
    vec_resize(set->pool, &set->arena, ref + SET_CLAUSE_HEADER);
    vec_append(set->pool, &set->arena, lits, size);
    *set_clause_at(set, ref) = (SetClause){.size = size, .derived = derived};
    for (uint32_t i = 0; i < size; i++) {
        watches_push(&set->store, &set->occurrences[lits[i]], (uint32_t)ref);
        set->counts[lits[i]]++;
        set_clause_at(set, ref)->signature |= 1U << var_of(lits[i]) % 32;
    }
    vec_push(set->pool, &set->queue, (uint32_t)ref);
}

void clause_set_remove(ClauseSet *set, SetClause *clause) {
    clause->removed = true;
    for (uint32_t i = 0; i < clause->size; i++) {
        set->counts[clause->lits[i]]--;
        set->touched[var_of(clause->lits[i])] = true;
    }
}

WatchList *clause_set_occurrences(ClauseSet *set, Lit lit) {
    WatchList *list = &set->occurrences[lit];
    if (list->size == set->counts[lit])
        return list;
    uint32_t kept = 0;
    for (uint32_t at = 0; at < list->size; at++)
        if (!set_clause_at(set, list->words[at])->removed)
            list->words[kept++] = list->words[at];
    set->steps_left -= list->size;
    list->size = kept;
    return list;
}

/* Adding a clause moves the others, so the shorter one waits in `shortened`: a size and a flag, then its literals. */
static void shorten(ClauseSet *set, SetClause *clause, Lit needless, LitVec *shortened) {
    vec_push(set->pool, shortened, (clause->size - 1U) << 1 | clause->derived);
    for (uint32_t i = 0; i < clause->size; i++)
        if (clause->lits[i] != needless)
            vec_push(set->pool, shortened, clause->lits[i]);
    clause_set_remove(set, clause);
}

/* The literals of `small` are marked. */
static void try_to_subsume(ClauseSet *set, SetClause *small, SetClause *large, LitVec *shortened) {
    if (large == small || large->removed || large->size < small->size || (small->signature & ~large->signature))
        return;
    uint32_t shared = 0, opposed = 0;
    Lit needless = NO_LIT;
    for (uint32_t i = 0; i < large->size; i++) {
        shared += set->marked[large->lits[i]];
        if (set->marked[negate(large->lits[i])] && !opposed++)
            needless = large->lits[i];
    }
    set->steps_left -= large->size / 8;
    if (shared == small->size) {
        small->derived &= large->derived;
        clause_set_remove(set, large);
    } else if (opposed == 1 && shared + 1 == small->size) {
        shorten(set, large, needless, shortened);
    }
}

static uint32_t variable_count(const ClauseSet *set, Lit lit) {
    return set->counts[lit] + set->counts[negate(lit)];
}

static void subsume_with(ClauseSet *set, SetClause *clause, LitVec *shortened) {
    Lit rarest = clause->lits[0];
    for (uint32_t i = 1; i < clause->size; i++)
        rarest = variable_count(set, clause->lits[i]) < variable_count(set, rarest) ? clause->lits[i] : rarest;
    if (clause->size > 1 && variable_count(set, rarest) > MOST_CANDIDATES)
        return;
    clause_set_mark(set, clause, true);
    for (unsigned sign = 0; sign < 2; sign++) {
        const WatchList *list = clause_set_occurrences(set, rarest ^ sign);
        set->steps_left -= 1 + list->size;
        for (uint32_t at = 0; at < list->size; at++)
            try_to_subsume(set, clause, set_clause_at(set, list->words[at]), shortened);
    }
    clause_set_mark(set, clause, false);
}

void clause_set_subsume(ClauseSet *set) {
    LitVec shortened = {0};
    while (set->queue.count && set->steps_left > 0) {
        context_poll(pool_context(set->pool));
        SetClause *clause = set_clause_at(set, vec_pop(&set->queue));
        if (!clause->removed && clause->size)
            subsume_with(set, clause, &shortened);
        for (size_t at = 0; at < shortened.count; at += 1 + shortened.items[at] / 2)
            clause_set_add(set, shortened.items + at + 1, shortened.items[at] / 2, shortened.items[at] % 2);
        shortened.count = 0;
    }
    vec_release(set->pool, &shortened);
}

const SetClause *clause_set_next(const ClauseSet *set, size_t *ref) {
    while (*ref < set->arena.count) {
        const SetClause *clause = set_clause_at(set, *ref);
        *ref += SET_CLAUSE_HEADER + clause->size;
        if (!clause->removed)
            return clause;
    }
    return NULL;
}
