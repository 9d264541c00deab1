/* Clauses and literals that unit propagation shows to be needless: vivification (Piette, Hamadi and Sais, ECAI 2008).
 * A clause counts as removed while it is tested. */
#include "engine/prepare/cnf.h"

#include <stdlib.h>

/* Leaves the literals that the clause needs. False if the other clauses imply it. */
static bool find_needed(Cnf *cnf, const CnfClause *clause, LiteralVec *needed) {
    size_t root = cnf->trail.count;
    bool is_needed = true;
    needed->count = 0;
    for (uint32_t at = 0; at < clause->size && is_needed; at++) {
        Literal literal = cnf_literals(cnf, clause)[at];
        if (cnf->values[literal] < 0)
            continue;
        vec_push(cnf->pool, needed, literal);
        is_needed = cnf_assume(cnf, negate(literal));
    }
    cnf_undo(cnf, root);
    return is_needed;
}

/* Of a clause that is not watched. Returns whether it has changed. */
static bool vivify_and_watch(Cnf *cnf, uint32_t id, LiteralVec *needed) {
    CnfClause *clause = &cnf->clauses.items[id];
    uint32_t size = clause->size;
    if (cnf->ticks > 0) {
        clause->is_removed = !find_needed(cnf, clause, needed);
        if (clause->is_removed)
            return true;
        clause->size = (uint32_t)needed->count;
        memcpy(cnf_literals(cnf, clause), needed->items, needed->count * sizeof(Literal));
    }
    if (clause->size > 1)
        cnf_watch(cnf, id);
    return clause->size < size;
}

static int compare_keys(const void *left, const void *right) {
    uint64_t first = *(const uint64_t *)left, second = *(const uint64_t *)right;
    return (first > second) - (first < second);
}

/* Each is tested first against those that came before it, shortest first. Where most are needless that keeps the
 * propagation cheap. What stays is tested against all, longest first, as those widen the graph most. */
static bool vivify_long_clauses(Cnf *cnf) {
    VEC(uint64_t) order = {0};
    LiteralVec needed = {0};
    bool has_changed = false;
    for (uint32_t id = 0; id < cnf->clauses.count; id++)
        if (cnf->clauses.items[id].size > 2)
            vec_push(cnf->pool, &order, (uint64_t)cnf->clauses.items[id].size << 32 | id);
    if (!order.count)
        return false;
    vec_reserve(cnf->pool, &needed, 1);
    qsort(order.items, order.count, sizeof *order.items, compare_keys);
    for (Literal literal = 0; literal < 2 * cnf->atom_count; literal++)
        cnf->ranges[literal].end = cnf->ranges[literal].binary_end;
    VEC_EACH (key, &order)
        has_changed |= vivify_and_watch(cnf, (uint32_t)*key, &needed);
    while (order.count && cnf->ticks > 0) {
        uint32_t id = (uint32_t)vec_pop(&order);
        if (cnf->clauses.items[id].is_removed || cnf->clauses.items[id].size < 2)
            continue;
        cnf_unwatch(cnf, id);
        has_changed |= vivify_and_watch(cnf, id, &needed);
    }
    vec_release(cnf->pool, &order);
    vec_release(cnf->pool, &needed);
    return has_changed;
}

typedef VEC(CnfWatch) WatchVec;

/* Takes the literal's implications one at a time, and drops those that have followed already. Those that stay are left
 * in the opposite order. */
static void drop_implied(Cnf *cnf, Literal literal, WatchVec *implications) {
    size_t root = cnf->trail.count, kept = 0;
    VEC_EACH (watch, implications)
        cnf->clauses.items[watch->clause].is_removed = true;
    bool holds = cnf_assume(cnf, literal);
    VEC_EACH (watch, implications) {
        if (holds && cnf->values[watch->other] > 0)
            continue;
        cnf->clauses.items[watch->clause].is_removed = false;
        holds = holds && watch < &vec_last(implications) && cnf_assume(cnf, watch->other);
        implications->items[kept++] = *watch;
    }
    cnf_undo(cnf, root);
    implications->count = kept;
    for (size_t at = 0; at < kept / 2; at++) {
        CnfWatch first = implications->items[at];
        implications->items[at] = implications->items[kept - 1 - at];
        implications->items[kept - 1 - at] = first;
    }
}

/* All clauses of one literal cost two propagations together. For paths of implications, that is a transitive
 * reduction. */
static bool vivify_binary_clauses(Cnf *cnf) {
    WatchVec implications = {0};
    bool has_changed = false;
    for (Literal literal = 0; literal < 2 * cnf->atom_count && cnf->ticks > 0; literal++) {
        implications.count = 0;
        EACH_BINARY (watch, cnf, negate(literal))
            if (!cnf->clauses.items[watch->clause].is_removed)
                vec_push(cnf->pool, &implications, *watch);
        size_t count = implications.count;
        for (size_t pass = 0; pass < 2 && pass < implications.count; pass++)
            drop_implied(cnf, literal, &implications);
        has_changed |= implications.count < count;
    }
    vec_release(cnf->pool, &implications);
    return has_changed;
}

bool cnf_vivify(Cnf *cnf) {
    int64_t ticks = cnf->ticks;
    bool has_changed = vivify_long_clauses(cnf);
    cnf->ticks = ticks;
    return vivify_binary_clauses(cnf) || has_changed;
}
