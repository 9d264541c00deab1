#include "solver/equal_rules.h"

#include "core/hash.h"
#include "solver/sort.h"
#include "solver/totality.h"

static bool is_candidate(const Solver *solver, Atom atom) {
    const Defnf *defnf = solver->defnf;
    return defnf_kind(defnf, atom) == ATOM_OR &&
           defnf_size(defnf, atom) >= solver->context->tuning->shortest_equal_rule &&
           solver->mapping.lits.items[atom] == NO_LIT && totality_is_sure(solver, atom);
}

/* The same for any order. */
static uint32_t hash_body(const Defnf *defnf, Atom atom) {
    uint64_t sum = 0;
    for (uint32_t i = 0; i < defnf_size(defnf, atom); i++)
        sum += hash_step(hash_step(0, defnf_body(defnf, atom)[i]), 0);
    return (uint32_t)sum;
}

static bool lies_within(const Defnf *defnf, Atom inner, Atom outer, bool *marked) {
    bool within = true;
    for (uint32_t i = 0; i < defnf_size(defnf, outer); i++)
        marked[defnf_body(defnf, outer)[i]] = true;
    for (uint32_t i = 0; i < defnf_size(defnf, inner); i++)
        within &= marked[defnf_body(defnf, inner)[i]];
    for (uint32_t i = 0; i < defnf_size(defnf, outer); i++)
        marked[defnf_body(defnf, outer)[i]] = false;
    return within;
}

Atom *find_equal_rules(Solver *solver, Atom first) {
    const Defnf *defnf = solver->defnf;
    Atom *equals = pool_block(solver->pool, defnf->atoms.count - first, sizeof *equals);
    VEC(uint64_t) keys = {0};
    for (Atom atom = first; atom < defnf->atoms.count; atom++) {
        context_poll(solver->context);
        if (is_candidate(solver, atom))
            vec_push(solver->pool, &keys, sort_key(hash_body(defnf, atom), atom));
    }
    vec_reserve(solver->pool, &keys, 2 * keys.count);
    sort_keys(keys.items, keys.count);
    bool *marked = NULL;
    for (size_t at = 1; at < keys.count; at++) {
        if (keys.items[at] >> 32 != keys.items[at - 1] >> 32)
            continue;
        Atom earlier = (Atom)keys.items[at - 1], atom = (Atom)keys.items[at];
        marked = marked ? marked : pool_block(solver->pool, 2 * defnf->atoms.count, sizeof *marked);
        if (lies_within(defnf, earlier, atom, marked) && lies_within(defnf, atom, earlier, marked))
            equals[atom - first] = earlier;
    }
    pool_release(solver->pool, marked);
    vec_release(solver->pool, &keys);
    return equals;
}
