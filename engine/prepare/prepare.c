#include "engine/prepare/prepare.h"

#include "engine/prepare/cnf.h"

static bool is_over_open_atoms(const Defnf *defnf, const Literal *literals, size_t size) {
    for (size_t at = 0; at < size; at++)
        if (defnf_kind(defnf, atom_of(literals[at])) != ATOM_OPEN)
            return false;
    return true;
}

static bool has_work(const Defnf *defnf) {
    for (ClauseId clause = 0; clause < defnf_clause_count(defnf); clause++) {
        size_t size;
        const Literal *literals = defnf_clause(defnf, clause, &size);
        if (size > 1 && literals[0] != negate(literals[1]) && is_over_open_atoms(defnf, literals, size))
            return true;
    }
    return false;
}

static void take_clause(Cnf *cnf, const Literal *literals, size_t size) {
    context_poll(pool_context(cnf->pool));
    if (is_over_open_atoms(cnf->defnf, literals, size)) {
        cnf_add(cnf, literals, size);
        return;
    }
    defnf_add_clause(cnf->defnf, literals, size);
    for (size_t at = 0; at < size; at++)
        cnf->is_frozen[atom_of(literals[at])] = true;
}

static void take_clauses(Cnf *cnf, const Defnf *original) {
    cnf->defnf->clause_literals.count = 0;
    cnf->defnf->clause_starts.count = 1;
    for (ClauseId clause = 0; clause < defnf_clause_count(original); clause++) {
        size_t size;
        const Literal *literals = defnf_clause(original, clause, &size);
        take_clause(cnf, literals, size);
    }
    VEC_EACH (literal, &original->bodies)
        cnf->is_frozen[atom_of(*literal)] = true;
    VEC_EACH (term, &original->terms)
        cnf->is_frozen[atom_of(term->guard)] = true;
}

static Cnf cnf_of(Pool *pool, const Defnf *original, bool *is_shown) {
    Pool *scratch = pool_new(pool);
    size_t count = original->atoms.count;
    Cnf cnf = {.pool = scratch,
               .defnf = defnf_copy(pool, original),
               .atom_count = (uint32_t)count,
               .is_shown = is_shown,
               .is_frozen = POOL_ARRAY(scratch, bool, count),
               .alias = POOL_ARRAY(scratch, Literal, count),
               .values = POOL_ARRAY(scratch, int8_t, 2 * count),
               .trail.items = POOL_ARRAY(scratch, Literal, count),
               .ranges = POOL_ARRAY(scratch, WatchRange, 2 * count)};
    for (Atom atom = 0; atom < count; atom++)
        cnf.alias[atom] = positive(atom);
    take_clauses(&cnf, original);
    return cnf;
}

static void take_step(Cnf *cnf, bool (*step)(Cnf *), bool is_on) {
    if (cnf->is_unsatisfiable || !is_on)
        return;
    int64_t ticks = cnf->ticks;
    bool has_changed = step(cnf);
    cnf->ticks = ticks;
    if (has_changed)
        cnf_rebuild(cnf);
}

/* Returns whether it has taken out enough to promise more. */
static bool run_round(Cnf *cnf, const Tuning *tuning) {
    take_step(cnf, cnf_show_determined, cnf->is_shown && tuning->prepare_resolving);
    take_step(cnf, cnf_group, tuning->prepare_groups);
    uint64_t size = cnf->size;
    take_step(cnf, cnf_probe, tuning->prepare_probing);
    take_step(cnf, cnf_vivify, tuning->prepare_vivifying);
    take_step(cnf, cnf_eliminate, tuning->prepare_resolving);
    return 100 * (uint64_t)cnf->size < (100 - tuning->prepare_yield) * size;
}

static void give_back(Cnf *cnf) {
    VEC_EACH (clause, &cnf->clauses)
        defnf_add_clause(cnf->defnf, cnf_literals(cnf, clause), clause->size);
    for (Atom atom = 1; atom < cnf->atom_count; atom++) {
        Literal same = cnf_resolve(cnf, positive(atom));
        if (cnf->values[same])
            cnf_define(cnf, atom, cnf->values[same] > 0 ? LITERAL_TRUE : LITERAL_FALSE);
        else if (same != positive(atom))
            cnf_define(cnf, atom, same);
    }
}

const Defnf *prepare_for_counting(Pool *pool, const Defnf *defnf, const Literal *assumptions, size_t count,
                                  bool *is_shown) {
    const Tuning *tuning = pool_context(pool)->tuning;
    if (!has_work(defnf))
        return defnf;
    Cnf cnf = cnf_of(pool, defnf, is_shown);
    for (size_t at = 0; at < count; at++)
        take_clause(&cnf, &assumptions[at], 1);
    cnf_rebuild(&cnf);
    for (uint32_t round = 0; round < tuning->prepare_rounds && run_round(&cnf, tuning); round++)
        continue;
    if (cnf.is_unsatisfiable)
        defnf_add_clause(cnf.defnf, NULL, 0);
    else
        give_back(&cnf);
    pool_free(cnf.pool);
    return cnf.defnf;
}
