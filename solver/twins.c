#include "solver/twins.h"

#include "core/hash.h"
#include "defnf/quantities.h"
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

static void find_equal_rules(Solver *solver, Atom first, Twin *twins) {
    const Defnf *defnf = solver->defnf;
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
            twins[atom - first] = (Twin){positive(earlier), true};
    }
    pool_release(solver->pool, marked);
    vec_release(solver->pool, &keys);
}

/* Cells, sums and comparisons of rationals have reasons of their own to choose a variable. */
static bool is_free_to_share(const Solver *solver, Atom atom) {
    AtomKind kind = defnf_kind(solver->defnf, atom);
    return (kind == ATOM_OPEN || kind == ATOM_AND || kind == ATOM_OR) && !is_rational_test(solver->defnf, atom) &&
           solver->mapping.lits.items[atom] == NO_LIT;
}

static bool has_literal(const Literal *pair, Literal literal) {
    return pair[0] == literal || pair[1] == literal;
}

/* An equivalence is written as two clauses in a row. */
static void find_equivalences(Solver *solver, Atom first, Twin *twins) {
    const Defnf *defnf = solver->defnf;
    for (size_t clause = solver->mapping.clause_count + 1; clause < defnf_clause_count(defnf); clause++) {
        size_t size, other_size;
        const Literal *pair = defnf_clause(defnf, (ClauseId)clause, &size);
        const Literal *other = defnf_clause(defnf, (ClauseId)clause - 1, &other_size);
        if (size != 2 || other_size != 2 || !has_literal(other, negate(pair[0])) ||
            !has_literal(other, negate(pair[1])))
            continue;
        Literal later = pair[pair[1] > pair[0]], earlier = pair[pair[1] < pair[0]];
        Atom atom = atom_of(later);
        if (atom >= first && atom != atom_of(earlier) && !twins[atom - first].earlier &&
            is_free_to_share(solver, atom) && totality_is_sure(solver, atom) &&
            totality_is_sure(solver, atom_of(earlier)))
            twins[atom - first].earlier = earlier ^ !is_negative(later);
    }
}

Twin *find_twins(Solver *solver, Atom first) {
    Twin *twins = pool_block(solver->pool, solver->defnf->atoms.count - first, sizeof *twins);
    find_equal_rules(solver, first, twins);
    if (solver->context->tuning->shared_equivalents)
        find_equivalences(solver, first, twins);
    return twins;
}
