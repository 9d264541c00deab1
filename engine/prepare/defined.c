/* Elimination of defined atoms by resolution (Lagniez, Lonca and Marquis, IJCAI 2016). Resolution projects an atom
 * away. That keeps the count if the atom is hidden, or if no model leaves it free to take both values.
 *
 * A hidden atom that shown ones determine may as well be shown, and can then be branched on. */
#include "engine/prepare/cnf.h"

enum { MOST_PAIRS = 256, MOST_NEIGHBOURS = 10 };

typedef struct Resolver {
    Cnf *cnf;
    Pool *pool;
    uint32_t *starts, *uses; /* by literal, the clauses that had it at the start */
    bool *is_touched;        /* by atom: its clauses have changed since */
    uint32_t *marks, stamp;  /* by literal */
    uint8_t *columns;        /* by atom that is marked: its place among the neighbours */
    IndexVec neighbours;
    IndexVec tabled; /* the clauses that those come from */
    LiteralVec resolvent;
} Resolver;

#define EACH_USE(clause, resolver, literal)                                                                            \
    for (const uint32_t *clause = (resolver)->uses + (resolver)->starts[literal],                                      \
                        *clause##_end_ = (resolver)->uses + (resolver)->starts[(literal) + 1];                         \
         clause < clause##_end_; clause++)

#define EACH_OTHER(literal, cnf, clause, atom)                                                                         \
    for (const Literal *literal = cnf_literals(cnf, &(cnf)->clauses.items[clause]),                                    \
                       *literal##_end_ = literal + (cnf)->clauses.items[clause].size;                                  \
         literal < literal##_end_; literal++)                                                                          \
        if (atom_of(*literal) != (atom))

static void index_uses(Resolver *resolver) {
    const Cnf *cnf = resolver->cnf;
    uint32_t *starts = resolver->starts = POOL_ARRAY(resolver->pool, uint32_t, 2 * (size_t)cnf->atom_count + 2);
    for (uint32_t clause = 0; clause < cnf->clauses.count; clause++)
        EACH_OTHER (literal, cnf, clause, NO_ATOM)
            starts[*literal + 2]++;
    for (Literal literal = 0; literal < 2 * cnf->atom_count; literal++)
        starts[literal + 2] += starts[literal + 1];
    resolver->uses = POOL_ARRAY(resolver->pool, uint32_t, starts[2 * cnf->atom_count + 1]);
    for (uint32_t clause = 0; clause < cnf->clauses.count; clause++)
        EACH_OTHER (literal, cnf, clause, NO_ATOM)
            resolver->uses[starts[*literal + 1]++] = clause;
}

static uint32_t use_count(const Resolver *resolver, Literal literal) {
    return resolver->starts[literal + 1] - resolver->starts[literal];
}

static bool is_neighbour(const Resolver *resolver, Literal literal) {
    return resolver->marks[literal | 1] == resolver->stamp;
}

/* Adds none, and gives false, if they would be too many or if one is hidden that may not be. */
static bool add_neighbours(Resolver *resolver, Atom atom, uint32_t clause, bool only_shown) {
    size_t count = resolver->neighbours.count;
    EACH_OTHER (literal, resolver->cnf, clause, atom) {
        count += !is_neighbour(resolver, *literal);
        if (count > MOST_NEIGHBOURS || (only_shown && !cnf_is_shown(resolver->cnf, atom_of(*literal))))
            return false;
    }
    EACH_OTHER (literal, resolver->cnf, clause, atom) {
        if (is_neighbour(resolver, *literal))
            continue;
        resolver->marks[*literal | 1] = resolver->stamp;
        resolver->columns[atom_of(*literal)] = (uint8_t)resolver->neighbours.count;
        vec_push(resolver->pool, &resolver->neighbours, atom_of(*literal));
    }
    vec_push(resolver->pool, &resolver->tabled, clause);
    return true;
}

/* Returns whether they are those of all its clauses. */
static bool find_neighbours(Resolver *resolver, Atom atom, bool only_shown) {
    bool has_all = true;
    resolver->neighbours.count = resolver->tabled.count = 0;
    resolver->stamp++;
    for (Literal side = positive(atom); side <= negative(atom); side++)
        EACH_USE (clause, resolver, side)
            has_all &= add_neighbours(resolver, atom, *clause, only_shown);
    return has_all;
}

/* 64 rows of a literal's column in the truth table of the neighbours. */
static uint64_t table_word(const Resolver *resolver, Literal literal, uint32_t word) {
    static const uint64_t patterns[] = {0xAAAAAAAAAAAAAAAAU, 0xCCCCCCCCCCCCCCCCU, 0xF0F0F0F0F0F0F0F0U,
                                        0xFF00FF00FF00FF00U, 0xFFFF0000FFFF0000U, 0xFFFFFFFF00000000U};
    uint32_t column = resolver->columns[atom_of(literal)];
    uint64_t rows = column < COUNT_OF(patterns) ? patterns[column] : -(uint64_t)(word >> (column - 6) & 1);
    return is_negative(literal) ? ~rows : rows;
}

/* No values of the neighbours satisfy the tabled clauses without it. */
static bool is_determined(const Resolver *resolver, Atom atom) {
    size_t count = resolver->neighbours.count;
    for (uint32_t word = 0; word < (count > 6 ? 1U << (count - 6) : 1); word++) {
        uint64_t free_rows = UINT64_MAX;
        VEC_EACH (clause, &resolver->tabled) {
            uint64_t satisfied = 0;
            EACH_OTHER (literal, resolver->cnf, *clause, atom)
                satisfied |= table_word(resolver, *literal, word);
            free_rows &= satisfied;
        }
        if (free_rows)
            return false;
    }
    return true;
}

/* False if the resolvent is a tautology. */
static bool resolve(Resolver *resolver, Atom atom, uint32_t first, uint32_t second) {
    resolver->resolvent.count = 0;
    resolver->stamp++;
    for (int side = 0; side < 2; side++) {
        EACH_OTHER (literal, resolver->cnf, side ? second : first, atom) {
            if (resolver->marks[negate(*literal)] == resolver->stamp)
                return false;
            if (resolver->marks[*literal] != resolver->stamp)
                vec_push(resolver->pool, &resolver->resolvent, *literal);
            resolver->marks[*literal] = resolver->stamp;
        }
    }
    return true;
}

static bool has_few_resolvents(Resolver *resolver, Atom atom) {
    uint32_t count = 0;
    EACH_USE (first, resolver, positive(atom))
        EACH_USE (second, resolver, negative(atom))
            count += resolve(resolver, atom, *first, *second);
    return count <= use_count(resolver, positive(atom)) + use_count(resolver, negative(atom));
}

/* The atom is true unless one of its negative clauses needs it false. */
static void define_by_clauses(Resolver *resolver, Atom atom) {
    Cnf *cnf = resolver->cnf;
    LiteralVec rests = {0}, *rest = &resolver->resolvent;
    vec_reserve(resolver->pool, &rests, 1);
    EACH_USE (clause, resolver, negative(atom)) {
        rest->count = 0;
        EACH_OTHER (literal, cnf, *clause, atom)
            vec_push(resolver->pool, rest, *literal);
        vec_push(resolver->pool, &rests, defnf_or(cnf->defnf, rest->items, rest->count));
    }
    cnf_define(cnf, atom, defnf_and(cnf->defnf, rests.items, rests.count));
    vec_release(resolver->pool, &rests);
}

static void eliminate(Resolver *resolver, Atom atom) {
    Cnf *cnf = resolver->cnf;
    EACH_USE (first, resolver, positive(atom))
        EACH_USE (second, resolver, negative(atom))
            if (resolve(resolver, atom, *first, *second))
                cnf_add(cnf, resolver->resolvent.items, resolver->resolvent.count);
    define_by_clauses(resolver, atom);
    for (Literal side = positive(atom); side <= negative(atom); side++)
        EACH_USE (clause, resolver, side)
            cnf->clauses.items[*clause].is_removed = true;
    VEC_EACH (neighbour, &resolver->neighbours)
        resolver->is_touched[*neighbour] = true;
}

static bool can_go(Resolver *resolver, Atom atom) {
    const Cnf *cnf = resolver->cnf;
    uint64_t positives = use_count(resolver, positive(atom)), negatives = use_count(resolver, negative(atom));
    if (cnf->is_frozen[atom] || resolver->is_touched[atom] || !(positives + negatives) ||
        positives * negatives > MOST_PAIRS || !find_neighbours(resolver, atom, cnf_is_shown(cnf, atom)))
        return false;
    return (!cnf_is_shown(cnf, atom) || is_determined(resolver, atom)) && has_few_resolvents(resolver, atom);
}

static Resolver resolver_of(Cnf *cnf) {
    Pool *pool = pool_new(cnf->pool);
    Resolver resolver = {cnf, pool, .is_touched = POOL_ARRAY(pool, bool, cnf->atom_count),
                         .marks = POOL_ARRAY(pool, uint32_t, 2 * (size_t)cnf->atom_count),
                         .columns = POOL_ARRAY(pool, uint8_t, cnf->atom_count)};
    index_uses(&resolver);
    return resolver;
}

bool cnf_eliminate(Cnf *cnf) {
    Resolver resolver = resolver_of(cnf);
    bool has_changed = false;
    for (Atom atom = cnf->atom_count; --atom;) {
        context_poll(pool_context(cnf->pool));
        if (can_go(&resolver, atom)) {
            eliminate(&resolver, atom);
            has_changed = true;
        }
    }
    pool_free(resolver.pool);
    return has_changed;
}

/* An atom is touched from its test until one of its neighbours is shown. */
static void test_again_around(Resolver *resolver, Atom atom, IndexVec *waiting) {
    for (Literal side = positive(atom); side <= negative(atom); side++) {
        EACH_USE (clause, resolver, side) {
            resolver->cnf->ticks -= resolver->cnf->clauses.items[*clause].size;
            EACH_OTHER (literal, resolver->cnf, *clause, atom) {
                if (resolver->is_touched[atom_of(*literal)])
                    vec_push(resolver->pool, waiting, atom_of(*literal));
                resolver->is_touched[atom_of(*literal)] = false;
            }
        }
    }
}

bool cnf_show_determined(Cnf *cnf) {
    Resolver resolver = resolver_of(cnf);
    IndexVec waiting = {0};
    for (Atom atom = 1; atom < cnf->atom_count; atom++)
        vec_push(resolver.pool, &waiting, atom);
    for (size_t next = 0; next < waiting.count && cnf->ticks > 0; next++) {
        context_poll(pool_context(cnf->pool));
        Atom atom = waiting.items[next];
        if (cnf->is_shown[atom])
            continue;
        cnf->ticks -= use_count(&resolver, positive(atom)) + use_count(&resolver, negative(atom));
        find_neighbours(&resolver, atom, true);
        resolver.is_touched[atom] = true;
        cnf->is_shown[atom] = is_determined(&resolver, atom);
        if (cnf->is_shown[atom])
            test_again_around(&resolver, atom, &waiting);
    }
    pool_free(resolver.pool);
    return false;
}
