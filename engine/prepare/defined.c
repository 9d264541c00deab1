/* Elimination of defined atoms by resolution (Lagniez, Lonca and Marquis, IJCAI 2016). Resolution projects an atom
 * away. That keeps the count if the atom is hidden, or if no model leaves it free to take both values. */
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

/* False if there are too many. */
static bool find_neighbours(Resolver *resolver, Atom atom) {
    resolver->neighbours.count = 0;
    resolver->stamp++;
    for (Literal side = positive(atom); side <= negative(atom); side++) {
        EACH_USE (clause, resolver, side) {
            EACH_OTHER (literal, resolver->cnf, *clause, atom) {
                if (resolver->marks[*literal | 1] == resolver->stamp)
                    continue;
                if (resolver->neighbours.count == MOST_NEIGHBOURS)
                    return false;
                resolver->marks[*literal | 1] = resolver->stamp;
                resolver->columns[atom_of(*literal)] = (uint8_t)resolver->neighbours.count;
                vec_push(resolver->pool, &resolver->neighbours, atom_of(*literal));
            }
        }
    }
    return true;
}

/* 64 rows of a literal's column in the truth table of the neighbours. */
static uint64_t table_word(const Resolver *resolver, Literal literal, uint32_t word) {
    static const uint64_t patterns[] = {0xAAAAAAAAAAAAAAAAU, 0xCCCCCCCCCCCCCCCCU, 0xF0F0F0F0F0F0F0F0U,
                                        0xFF00FF00FF00FF00U, 0xFFFF0000FFFF0000U, 0xFFFFFFFF00000000U};
    uint32_t column = resolver->columns[atom_of(literal)];
    uint64_t rows = column < COUNT_OF(patterns) ? patterns[column] : -(uint64_t)(word >> (column - 6) & 1);
    return is_negative(literal) ? ~rows : rows;
}

/* No values of the neighbours satisfy all of its clauses without it. */
static bool is_determined(const Resolver *resolver, Atom atom) {
    size_t count = resolver->neighbours.count;
    for (uint32_t word = 0; word < (count > 6 ? 1U << (count - 6) : 1); word++) {
        uint64_t free_rows = UINT64_MAX;
        for (Literal side = positive(atom); side <= negative(atom); side++) {
            EACH_USE (clause, resolver, side) {
                uint64_t satisfied = 0;
                EACH_OTHER (literal, resolver->cnf, *clause, atom)
                    satisfied |= table_word(resolver, *literal, word);
                free_rows &= satisfied;
            }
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
        positives * negatives > MOST_PAIRS || !find_neighbours(resolver, atom))
        return false;
    if (!cnf_is_shown(cnf, atom))
        return has_few_resolvents(resolver, atom);
    VEC_EACH (neighbour, &resolver->neighbours)
        if (!cnf_is_shown(cnf, *neighbour))
            return false;
    return is_determined(resolver, atom) && has_few_resolvents(resolver, atom);
}

bool cnf_eliminate(Cnf *cnf) {
    Pool *pool = pool_new(cnf->pool);
    Resolver resolver = {cnf, pool, .is_touched = POOL_ARRAY(pool, bool, cnf->atom_count),
                         .marks = POOL_ARRAY(pool, uint32_t, 2 * (size_t)cnf->atom_count),
                         .columns = POOL_ARRAY(pool, uint8_t, cnf->atom_count)};
    index_uses(&resolver);
    bool has_changed = false;
    for (Atom atom = cnf->atom_count; --atom;) {
        context_poll(pool_context(pool));
        if (can_go(&resolver, atom)) {
            eliminate(&resolver, atom);
            has_changed = true;
        }
    }
    pool_free(pool);
    return has_changed;
}
