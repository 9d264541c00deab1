#include "tests/defnf/oracle.h"

World *world_new(Pool *pool, const Defnf *defnf) {
    size_t atoms = defnf->atoms.count, cells = defnf->cells.count;
    World *world = POOL_NEW(pool, World);
    world->defnf = defnf;
    world->truth = POOL_ARRAY(pool, Truth, atoms);
    world->fixed = POOL_ARRAY(pool, bool, cells);
    world->values = POOL_ARRAY(pool, int64_t, cells);
    world->certain = POOL_ARRAY(pool, bool, atoms);
    world->possible = POOL_ARRAY(pool, bool, atoms);
    for (Atom atom = 0; atom < atoms; atom++)
        world->truth[atom] = TRUTH_UNKNOWN;
    return world;
}

Truth world_truth(const World *world, Literal literal) {
    Truth truth = world->truth[atom_of(literal)];
    return is_negative(literal) ? truth_not(truth) : truth;
}

/* Reads the guards from the last round of the fixpoint, which is sound since they are on no cycle with the atom. */
static Truth linear_truth(const World *world, Atom atom) {
    const LinearTerm *terms = defnf_terms(world->defnf, atom);
    __int128_t sum = 0;
    for (size_t i = 0; i < defnf_size(world->defnf, atom); i++) {
        Truth guard = world_truth(world, terms[i].guard);
        Cell cell = terms[i].cell;
        if (guard == TRUTH_UNKNOWN || (guard == TRUTH_TRUE && cell != NO_CELL && !world->fixed[cell]))
            return TRUTH_UNKNOWN;
        if (guard == TRUTH_TRUE)
            sum += (__int128_t)terms[i].coefficient * (cell == NO_CELL ? 1 : world->values[cell]);
    }
    return truth_of(sum >= defnf_sum(world->defnf, atom)->bound);
}

static bool derives(const World *world, Atom atom, const bool *derived, const bool *other, Truth least) {
    const Defnf *defnf = world->defnf;
    AtomKind kind = defnf_kind(defnf, atom);
    if (defnf_is_open(defnf, atom))
        return world->truth[atom] >= least;
    if (kind == ATOM_LINEAR)
        return linear_truth(world, atom) >= least;
    int64_t sum = 0, size = defnf_size(defnf, atom);
    for (int64_t i = 0; i < size; i++) {
        Literal literal = defnf_body(defnf, atom)[i];
        if (is_negative(literal) ? !other[atom_of(literal)] : derived[atom_of(literal)])
            sum += kind == ATOM_WEIGHT ? defnf_weight_at(defnf, atom, i) : 1;
    }
    return sum >= (kind == ATOM_WEIGHT ? defnf_sum(defnf, atom)->bound : kind == ATOM_AND ? size : 1);
}

static void least_fixpoint(const World *world, bool *derived, const bool *other, Truth least) {
    size_t atoms = world->defnf->atoms.count;
    memset(derived, 0, atoms);
    for (bool changed = true; changed;) {
        changed = false;
        for (Atom atom = 0; atom < atoms; atom++)
            if (!derived[atom] && derives(world, atom, derived, other, least))
                changed = derived[atom] = true;
    }
}

void world_derive(World *world) {
    size_t atoms = world->defnf->atoms.count;
    for (Atom atom = 0; atom < atoms; atom++) {
        if (!defnf_is_open(world->defnf, atom))
            world->truth[atom] = TRUTH_UNKNOWN;
        world->certain[atom] = world->truth[atom] == TRUTH_TRUE;
    }
    for (bool changed = true; changed;) {
        changed = false;
        least_fixpoint(world, world->possible, world->certain, TRUTH_UNKNOWN);
        least_fixpoint(world, world->certain, world->possible, TRUTH_TRUE);
        for (Atom atom = 0; atom < atoms; atom++) {
            Truth truth = world->certain[atom] ? TRUTH_TRUE : world->possible[atom] ? TRUTH_UNKNOWN : TRUTH_FALSE;
            changed |= truth != world->truth[atom];
            world->truth[atom] = truth;
        }
    }
}

static bool derive_filling(World *world) {
    for (Atom atom = 0; atom < world->defnf->atoms.count; atom++)
        if (defnf_kind(world->defnf, atom) == ATOM_EQUALS) {
            Equality equality = defnf_equality(world->defnf, atom);
            world->truth[atom] = truth_of(world->values[equality.cell] == equality.value);
        }
    world_derive(world);
    return true;
}

bool world_first(World *world) {
    size_t count;
    for (Atom atom = 0; atom < world->defnf->atoms.count; atom++)
        world->truth[atom] = TRUTH_FALSE;
    for (Cell cell = 0; cell < world->defnf->cells.count; cell++) {
        world->fixed[cell] = true;
        world->values[cell] = defnf_intervals(world->defnf, cell, &count)->low;
    }
    return derive_filling(world);
}

static bool next_value(World *world, Cell cell) {
    size_t count;
    const Interval *intervals = defnf_intervals(world->defnf, cell, &count);
    int64_t *value = &world->values[cell];
    for (size_t i = 0; i < count; i++)
        if (*value < intervals[i].high) {
            *value = *value < intervals[i].low ? intervals[i].low : *value + 1;
            return true;
        }
    *value = intervals->low;
    return false;
}

bool world_next(World *world) {
    for (Atom atom = 0; atom < world->defnf->atoms.count; atom++)
        if (defnf_kind(world->defnf, atom) == ATOM_OPEN) {
            world->truth[atom] = truth_not(world->truth[atom]);
            if (world->truth[atom] == TRUTH_TRUE)
                return derive_filling(world);
        }
    for (Cell cell = 0; cell < world->defnf->cells.count; cell++)
        if (next_value(world, cell))
            return derive_filling(world);
    return false;
}

static size_t count_true(const World *world, const Literal *literals, size_t count) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        found += world_truth(world, literals[i]) == TRUTH_TRUE;
    return found;
}

bool world_is_model(const World *world) {
    for (ClauseId clause = 0; clause < defnf_clause_count(world->defnf); clause++) {
        size_t size;
        const Literal *literals = defnf_clause(world->defnf, clause, &size);
        if (!count_true(world, literals, size))
            return false;
    }
    return true;
}

bool world_extends(const World *world, const Choices *choices) {
    VEC_EACH (fixed, &choices->fixed)
        if (world->values[fixed->cell] != fixed->value)
            return false;
    return count_true(world, choices->literals.items, choices->literals.count) == choices->literals.count;
}

int64_t world_sum(const World *world, const LinearTerm *terms, size_t count) {
    int64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        if (world_truth(world, terms[i].guard) == TRUTH_TRUE)
            sum += terms[i].coefficient * (terms[i].cell == NO_CELL ? 1 : world->values[terms[i].cell]);
    return sum;
}

uint64_t oracle_count(Pool *pool, const Defnf *defnf, const Literal *assumptions, size_t count) {
    World *world = world_new(pool, defnf);
    uint64_t models = 0;
    for (bool more = world_first(world); more; more = world_next(world))
        models += world_is_model(world) && count_true(world, assumptions, count) == count;
    return models;
}

bool oracle_accepts(Pool *pool, const Defnf *defnf, const Choices *choices, const Literal *assumptions, size_t count) {
    World *world = world_new(pool, defnf);
    bool filled = false;
    for (bool more = world_first(world); more; more = world_next(world)) {
        if (!world_extends(world, choices))
            continue;
        if (!world_is_model(world) || count_true(world, assumptions, count) < count)
            return false;
        filled = true;
    }
    return filled;
}
