#include "engine/prepare/cnf.h"

/* Beside those for each literal, so that a small formula gets all that it can use. */
enum { LEAST_TICKS = 100000 };

void cnf_add(Cnf *cnf, const Literal *literals, size_t size) {
    vec_push(cnf->pool, &cnf->clauses, (CnfClause){(uint32_t)cnf->literals.count, .size = (uint32_t)size});
    vec_append(cnf->pool, &cnf->literals, literals, size);
}

Literal cnf_resolve(Cnf *cnf, Literal literal) {
    Literal *alias = cnf->alias;
    for (Atom atom = atom_of(literal); alias[atom] != positive(atom); atom = atom_of(literal)) {
        alias[atom] = alias[atom_of(alias[atom])] ^ is_negative(alias[atom]);
        literal = alias[atom] ^ is_negative(literal);
    }
    return literal;
}

static void assign(Cnf *cnf, Literal literal) {
    cnf->values[literal] = 1;
    cnf->values[negate(literal)] = -1;
    cnf->trail.items[cnf->trail.count++] = literal;
}

/* False if the literal is false. */
static bool imply(Cnf *cnf, Literal literal) {
    if (!cnf->values[literal])
        assign(cnf, literal);
    return cnf->values[literal] > 0;
}

/* The watched literals stand first. Returns whether the watch has moved from the false one to another. */
static bool move_watch(Cnf *cnf, CnfWatch *watch, Literal falsified) {
    const CnfClause *clause = &cnf->clauses.items[watch->clause];
    Literal *literals = cnf_literals(cnf, clause), other = literals[0] ^ literals[1] ^ falsified;
    watch->other = other;
    cnf->ticks -= 2;
    for (uint32_t at = 2; at < clause->size && cnf->values[other] <= 0; at++) {
        if (cnf->values[literals[at]] < 0)
            continue;
        literals[0] = other;
        literals[1] = literals[at];
        literals[at] = falsified;
        cnf->watches[cnf->ranges[literals[1]].end++] = *watch;
        return true;
    }
    return false;
}

static bool visit_watches(Cnf *cnf, Literal falsified) {
    WatchRange *range = &cnf->ranges[falsified];
    cnf->ticks -= 1 + range->end - range->start;
    for (uint32_t at = range->start; at < range->end; at++) {
        CnfWatch *watch = &cnf->watches[at];
        if (cnf->values[watch->other] > 0 || cnf->clauses.items[watch->clause].is_removed)
            continue;
        if (at >= range->binary_end && move_watch(cnf, watch, falsified))
            cnf->watches[at--] = cnf->watches[--range->end];
        else if (!imply(cnf, watch->other))
            return false;
    }
    return true;
}

static bool propagate(Cnf *cnf) {
    while (cnf->propagated < cnf->trail.count) {
        context_poll(pool_context(cnf->pool));
        if (!visit_watches(cnf, negate(cnf->trail.items[cnf->propagated++])))
            return false;
    }
    return true;
}

bool cnf_assume(Cnf *cnf, Literal literal) {
    return imply(cnf, literal) && propagate(cnf);
}

void cnf_undo(Cnf *cnf, size_t trail_count) {
    while (cnf->trail.count > trail_count) {
        Literal literal = vec_pop(&cnf->trail);
        cnf->values[literal] = cnf->values[negate(literal)] = 0;
    }
    cnf->propagated = trail_count;
}

void cnf_fix(Cnf *cnf, Literal literal) {
    cnf->is_unsatisfiable = cnf->is_unsatisfiable || !cnf_assume(cnf, literal);
}

/* `marks` holds the stamp for each literal that has been kept. False if the clause is satisfied. */
static bool simplify_clause(Cnf *cnf, CnfClause *clause, uint32_t *marks, uint32_t stamp) {
    Literal *literals = cnf_literals(cnf, clause);
    uint32_t kept = 0;
    for (uint32_t at = 0; at < clause->size; at++) {
        Literal literal = cnf_resolve(cnf, literals[at]);
        if (cnf->values[literal] > 0 || marks[negate(literal)] == stamp)
            return false;
        if (!cnf->values[literal] && marks[literal] != stamp)
            literals[kept++] = literal;
        marks[literal] = stamp;
    }
    clause->size = kept;
    return true;
}

static void simplify_clauses(Cnf *cnf) {
    uint32_t *marks = pool_block(cnf->pool, 2 * (size_t)cnf->atom_count, sizeof *marks), stamp = 0;
    size_t kept = 0;
    VEC_EACH (clause, &cnf->clauses) {
        context_poll(pool_context(cnf->pool));
        if (clause->is_removed || !simplify_clause(cnf, clause, marks, ++stamp))
            continue;
        if (clause->size == 1)
            assign(cnf, *cnf_literals(cnf, clause));
        else if (clause->size)
            cnf->clauses.items[kept++] = (CnfClause){clause->start, .size = clause->size};
        else
            cnf->is_unsatisfiable = true;
    }
    cnf->clauses.count = kept;
    pool_release(cnf->pool, marks);
}

void cnf_watch(Cnf *cnf, uint32_t id) {
    const Literal *literals = cnf_literals(cnf, &cnf->clauses.items[id]);
    for (int side = 0; side < 2; side++)
        cnf->watches[cnf->ranges[literals[side]].end++] = (CnfWatch){literals[!side], id};
}

void cnf_unwatch(Cnf *cnf, uint32_t id) {
    for (int side = 0; side < 2; side++) {
        WatchRange *range = &cnf->ranges[cnf_literals(cnf, &cnf->clauses.items[id])[side]];
        uint32_t at = range->binary_end;
        while (cnf->watches[at].clause != id)
            at++;
        cnf->ticks -= at - range->binary_end;
        cnf->watches[at] = cnf->watches[--range->end];
    }
}

static void watch_clauses(Cnf *cnf) {
    for (uint32_t id = 0; id < cnf->clauses.count; id++)
        if (cnf->clauses.items[id].size == 2)
            cnf_watch(cnf, id);
    for (Literal literal = 0; literal < 2 * cnf->atom_count; literal++)
        cnf->ranges[literal].binary_end = cnf->ranges[literal].end;
    for (uint32_t id = 0; id < cnf->clauses.count; id++)
        if (cnf->clauses.items[id].size > 2)
            cnf_watch(cnf, id);
}

/* Returns the number of literals in the clauses. */
static uint32_t make_room(Cnf *cnf) {
    memset(cnf->ranges, 0, 2 * (size_t)cnf->atom_count * sizeof *cnf->ranges);
    VEC_EACH (clause, &cnf->clauses)
        for (uint32_t at = 0; at < clause->size; at++)
            cnf->ranges[cnf_literals(cnf, clause)[at]].end++;
    uint32_t total = 0;
    for (Literal literal = 0; literal < 2 * cnf->atom_count; literal++) {
        uint32_t room = cnf->ranges[literal].end;
        cnf->ranges[literal] = (WatchRange){total, total, total};
        total += room;
    }
    cnf->watches = pool_resize(cnf->pool, cnf->watches, total + 1, sizeof *cnf->watches);
    return total;
}

/* An atom may have got its value after it got its alias. */
static void pass_values_on(Cnf *cnf) {
    for (size_t at = 0; at < cnf->trail.count; at++)
        cnf->is_unsatisfiable |= !imply(cnf, cnf_resolve(cnf, cnf->trail.items[at]));
}

void cnf_rebuild(Cnf *cnf) {
    pass_values_on(cnf);
    for (bool is_stale = true; is_stale && !cnf->is_unsatisfiable;) {
        size_t fixed = cnf->propagated = cnf->trail.count;
        simplify_clauses(cnf);
        cnf->size = make_room(cnf);
        watch_clauses(cnf);
        cnf->is_unsatisfiable = cnf->is_unsatisfiable || !propagate(cnf);
        cnf->ticks = LEAST_TICKS + (int64_t)pool_context(cnf->pool)->tuning->prepare_ticks * cnf->size;
        is_stale = cnf->trail.count > fixed;
    }
}

void cnf_define(Cnf *cnf, Atom atom, Literal value) {
    cnf->defnf->atoms.items[atom] = (AtomInfo){.kind = ATOM_OR};
    defnf_define(cnf->defnf, atom, ATOM_OR, &value, 1);
    if (cnf->is_shown)
        cnf->is_shown[atom] = false;
}
