#include "tests/count/theories.h"

#include "core/context.h"

#include <check.h>

uint64_t small_count(Pool *pool, const Count *count) {
    mpz_ptr value = big_new(pool);
    if (!count_value(count, value) || !mpz_fits_ulong_p(value))
        ck_abort_msg("the count is too large");
    return mpz_get_ui(value);
}

const char *count_text(Pool *pool, const Count *count) {
    Writer writer = {.pool = pool};
    write_count(&writer, count, SIZE_MAX);
    return writer_text(&writer);
}

Atom *add_network(Defnf *defnf, unsigned nodes, const Link *links, size_t count) {
    Atom *reached = POOL_ARRAY(defnf->pool, Atom, nodes);
    LiteralVec *bodies = POOL_ARRAY(defnf->pool, LiteralVec, nodes);
    for (unsigned node = 1; node < nodes; node++)
        reached[node] = defnf_reserve(defnf);
    for (const Link *link = links; link < links + count; link++) {
        Literal up = positive(defnf_add_open(defnf));
        vec_push(defnf->pool, &bodies[link->to], defnf_and(defnf, (Literal[]){up, positive(reached[link->from])}, 2));
        if (link->both_ways)
            vec_push(defnf->pool, &bodies[link->from],
                     defnf_and(defnf, (Literal[]){up, positive(reached[link->to])}, 2));
    }
    for (unsigned node = 1; node < nodes; node++)
        defnf_define(defnf, reached[node], ATOM_OR, bodies[node].items, bodies[node].count);
    return reached;
}

Defnf *random_network(Pool *pool, Random *random, unsigned nodes, unsigned links) {
    Link *list = POOL_ARRAY(pool, Link, links);
    for (Link *link = list; link < list + links; link++) {
        link->from = random_below(random, nodes);
        link->to = random_below(random, nodes);
        link->both_ways = random_below(random, 4);
    }
    Defnf *defnf = defnf_new(pool);
    Atom *reached = add_network(defnf, nodes, list, links);
    for (unsigned left = 1 + random_below(random, 3); left; left--) {
        Literal clause[2];
        for (size_t i = 0; i < COUNT_OF(clause); i++) {
            clause[i] = positive(reached[1 + random_below(random, nodes - 1)]);
            clause[i] ^= !random_below(random, 4);
        }
        defnf_add_clause(defnf, clause, 1 + random_below(random, 2));
    }
    return defnf;
}

void add_queens(Defnf *defnf, unsigned size) {
    Cell first = (Cell)defnf->cells.count;
    for (unsigned row = 0; row < size; row++) {
        defnf_add_cell(defnf, &(Interval){1, size}, 1, false);
        for (unsigned above = 0; above < row; above++)
            for (int64_t column = 1; column <= size; column++)
                for (int64_t slope = -1; slope <= 1; slope++) {
                    Literal own = defnf_equals(defnf, first + row, column);
                    Literal other = defnf_equals(defnf, first + above, column + slope * (row - above));
                    defnf_add_clause(defnf, (Literal[]){negate(own), negate(other)}, 2);
                }
    }
}

void add_random_clauses(Defnf *defnf, Random *random, unsigned atoms, unsigned clauses) {
    Literal first = positive((Atom)defnf->atoms.count);
    for (unsigned i = 0; i < atoms; i++)
        defnf_add_open(defnf);
    for (; clauses; clauses--) {
        Literal clause[3];
        for (size_t i = 0; i < COUNT_OF(clause); i++)
            clause[i] = first + random_below(random, 2 * atoms);
        defnf_add_clause(defnf, clause, COUNT_OF(clause));
    }
}

/* Of different atoms near one another. */
static void pick_literals(Random *random, unsigned atoms, Literal *literals, unsigned size,
                          unsigned negative_quarters) {
    for (unsigned at = 0, atom = random_below(random, atoms), room = atoms - size; at < size; at++) {
        unsigned gap = random_below(random, 1 + (room < 3 ? room : 3));
        room -= gap;
        atom += 1 + gap;
        literals[at] = positive(1 + atom % atoms) + (random_below(random, 4) < negative_quarters);
    }
}

static void add_random_constraint(Defnf *defnf, Random *random, unsigned atoms) {
    Literal literals[10];
    unsigned kind = random_below(random, 16), size = kind < 8 ? 2 : kind < 12 ? 3 : 4 + random_below(random, 7);
    pick_literals(random, atoms, literals, size, kind == 15 ? 4 : 2);
    if (kind == 8 || kind == 9) {
        defnf_add_clause(defnf, literals, size);
        for (unsigned at = 1; at < size; at++)
            defnf_add_clause(defnf, (Literal[]){negate(literals[0]), negate(literals[at])}, 2);
    } else if (kind < 14) {
        defnf_add_clause(defnf, literals, size);
    } else if (kind == 14) {
        Literal sum = defnf_weight(defnf, literals, NULL, size, 2 + random_below(random, size - 2));
        defnf_add_clause(defnf, &sum, 1);
    } else {
        for (unsigned at = 0; at < size; at++)
            for (unsigned other = 0; other < at; other++)
                defnf_add_clause(defnf, (Literal[]){literals[at], literals[other]}, 2);
    }
}

Defnf *random_product_line(Pool *pool, Random *random, unsigned atoms) {
    Defnf *defnf = defnf_new(pool);
    for (unsigned at = 0; at < atoms; at++)
        defnf_add_open(defnf);
    for (unsigned left = atoms / 3 + random_below(random, atoms); left; left--)
        add_random_constraint(defnf, random, atoms);
    return defnf;
}

void vary_counter(Pool *pool, uint64_t seed) {
    static const char *const tunings[] = {
        "count_least_planned=2",
        "count_least_planned=2,prepare_rounds=0,count_unmasking=1",
        "count_least_planned=2,prepare_rounds=0,count_trees=0,count_sweeps=0,count_unmasking=1",
        "count_least_planned=2,prepare_probing=0,prepare_yield=0",
        "count_masks=0,prepare_groups=0",
    };
    pool_context(pool)->tuning = tuning_read(pool_context(pool)->pool, tunings[seed % COUNT_OF(tunings)]);
}
