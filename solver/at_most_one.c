#include "solver/at_most_one.h"

#include "solver/clauses.h"

#include <stdlib.h>

/* Makes repeated members false. Returns the position of a true member, if there is one. */
static size_t settle_members(Solver *solver, const LitVec *members) {
    size_t chosen = members->count;
    for (size_t i = 0; i < members->count; i++) {
        Lit lit = members->items[i];
        uint8_t bit = sign_bit(lit);
        if (solver->marks[var_of(lit)] & bit)
            clause_add_unit(solver, negate(lit));
        solver->marks[var_of(lit)] |= bit;
    }
    for (size_t i = 0; i < members->count; i++) {
        solver->marks[var_of(members->items[i])] = 0;
        if (is_true(solver, members->items[i]))
            chosen = i;
    }
    return chosen;
}

static void store_group(Solver *solver, const Lit *members, size_t size, size_t largest_pairwise) {
    if (size > largest_pairwise) {
        vec_push(solver->pool, &solver->groups, (uint32_t)size);
        vec_append(solver->pool, &solver->groups, members, size);
        checked_payload(solver, solver->groups.count);
        return;
    }
    for (size_t i = 0; i < size; i++)
        for (size_t j = i + 1; j < size; j++)
            clause_add_binary(solver, negate(members[i]), negate(members[j]));
}

static void add_group(Solver *solver, size_t largest_pairwise) {
    LitVec *members = &solver->clause;
    size_t chosen = settle_members(solver, members);
    size_t kept = 0;
    for (size_t i = 0; i < members->count; i++) {
        Lit lit = members->items[i];
        if (chosen < members->count && i != chosen)
            clause_add_unit(solver, negate(lit));
        else if (!solver->values[lit])
            members->items[kept++] = lit;
    }
    store_group(solver, members->items, kept, largest_pairwise);
    members->count = 0;
}

void group_finish(Solver *solver) {
    add_group(solver, solver->context->tuning->largest_pairwise);
}

/* A group stays one however small it gets, since dives are guided by groups. */
void groups_simplify(Solver *solver) {
    LitVec old = solver->groups;
    solver->groups = (LitVec){0};
    solver->watched_groups = 0;
    for (size_t at = 0; at < old.count; at += 1 + old.items[at]) {
        context_poll(solver->context);
        vec_append(solver->pool, &solver->clause, old.items + at + 1, old.items[at]);
        add_group(solver, 1);
    }
    vec_release(solver->pool, &old);
}

/* The same for any order of the literals that level 0 leaves open. A collision would only mislead a heuristic. */
static uint64_t signature(const Solver *solver, const Lit *lits, uint32_t size) {
    uint64_t sum = 0;
    for (uint32_t i = 0; i < size; i++)
        if (root_value(solver, lits[i]) >= 0)
            sum += hash_step(hash_step(0, lits[i]), 0);
    return sum;
}

static bool has_binary(const Solver *solver, Lit first, Lit second) {
    const WatchList *list = &solver->watches[first];
    for (uint32_t at = 0; at < list->size; at += watch_length(list->words[at]))
        if (list->words[at] == make_watch(WATCH_BINARY, second))
            return true;
    return false;
}

static int compare_signatures(const void *left, const void *right) {
    return (*(const uint64_t *)left > *(const uint64_t *)right) - (*(const uint64_t *)left < *(const uint64_t *)right);
}

bool *groups_find_exact(Solver *solver, Pool *pool) {
    bool *is_exact = POOL_ARRAY(pool, bool, solver->groups.count);
    bool *is_member = pool_block(pool, 2 * (size_t)solver->var_count, sizeof *is_member);
    for (size_t at = 0; at < solver->groups.count; at += 1 + solver->groups.items[at])
        for (uint32_t i = 1; i <= solver->groups.items[at]; i++)
            is_member[solver->groups.items[at + i]] = true;
    VEC(uint64_t) clauses = {0};
    vec_push(pool, &clauses, 0);
    for (size_t ref = 0; ref < solver->arena.count; ref = next_clause(solver, ref)) {
        const Clause *clause = clause_at(solver, ref);
        context_poll(solver->context);
        if (!clause->learnt && is_member[clause->lits[0]] && is_member[clause->lits[1]])
            vec_push(pool, &clauses, signature(solver, clause->lits, clause->size));
    }
    qsort(clauses.items, clauses.count, sizeof *clauses.items, compare_signatures);
    for (size_t at = 0; at < solver->groups.count; at += 1 + solver->groups.items[at]) {
        const Lit *members = solver->groups.items + at + 1;
        uint64_t key = signature(solver, members, members[-1]);
        is_exact[at] = members[-1] == 2
                           ? has_binary(solver, members[0], members[1])
                           : bsearch(&key, clauses.items, clauses.count, sizeof key, compare_signatures) != NULL;
    }
    vec_release(pool, &clauses);
    pool_release(pool, is_member);
    return is_exact;
}
