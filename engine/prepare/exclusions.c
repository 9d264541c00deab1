/* At-most-one groups that are spelt out as a clause for each pair: cliques, found greedily, in the graph that joins the
 * literals of each binary clause. Of a clique's literals at most one is false.
 *
 * A group goes to the theory as a weight rule. So the other steps are spared its pairs, and cannot take it apart. */
#include "engine/prepare/cnf.h"

/* The counter takes a smaller rule as a clique anyway. */
enum { LEAST_GROUP = 7 };

/* A group that is there is found in a few passes over its clauses. More effort only goes to searches that fail. */
enum { EFFORT_DIVISOR = 8 };

typedef struct Grouper {
    Cnf *cnf;
    LiteralVec members;
    uint32_t *hits;  /* by literal: how many members, from the first on, it shares a clause with */
    bool *is_member; /* by literal */
} Grouper;

static uint32_t binary_count(const Cnf *cnf, Literal literal) {
    return cnf->ranges[literal].binary_end - cnf->ranges[literal].start;
}

static void add_member(Grouper *grouper, Literal literal) {
    Cnf *cnf = grouper->cnf;
    context_poll(pool_context(cnf->pool));
    cnf->ticks -= binary_count(cnf, literal);
    EACH_BINARY (watch, cnf, literal)
        grouper->hits[watch->other] += grouper->hits[watch->other] == grouper->members.count;
    vec_push(cnf->pool, &grouper->members, literal);
    grouper->is_member[literal] = true;
}

static void move_group(Grouper *grouper) {
    Cnf *cnf = grouper->cnf;
    VEC_EACH (member, &grouper->members) {
        cnf->is_frozen[atom_of(*member)] = true;
        EACH_BINARY (watch, cnf, *member)
            cnf->clauses.items[watch->clause].is_removed |= grouper->is_member[watch->other];
    }
    size_t size = grouper->members.count;
    Literal *body = pool_copy(cnf->pool, grouper->members.items, size, sizeof *body);
    defnf_add_clause(cnf->defnf, &(Literal){defnf_weight(cnf->defnf, body, NULL, size, (int64_t)size - 1)}, 1);
}

/* Grows a clique by clauses that no group has yet. */
static bool group_from(Grouper *grouper, Literal first) {
    Cnf *cnf = grouper->cnf;
    add_member(grouper, first);
    EACH_BINARY (watch, cnf, first)
        if (grouper->hits[watch->other] == grouper->members.count && !cnf->clauses.items[watch->clause].is_removed &&
            binary_count(cnf, watch->other) + 1 >= LEAST_GROUP)
            add_member(grouper, watch->other);
    bool is_large = grouper->members.count >= LEAST_GROUP;
    if (is_large)
        move_group(grouper);
    EACH_BINARY (watch, cnf, first)
        grouper->hits[watch->other] = 0;
    while (grouper->members.count)
        grouper->is_member[vec_pop(&grouper->members)] = false;
    return is_large;
}

bool cnf_group(Cnf *cnf) {
    Grouper grouper = {cnf, .hits = pool_block(cnf->pool, 2 * (size_t)cnf->atom_count, sizeof(uint32_t)),
                       .is_member = pool_block(cnf->pool, 2 * (size_t)cnf->atom_count, sizeof(bool))};
    bool has_changed = false;
    cnf->ticks /= EFFORT_DIVISOR;
    /* Negative literals first: exclusions mostly join those. */
    for (int sign = 1; sign >= 0; sign--)
        for (Literal first = (Literal)sign; first < 2 * cnf->atom_count; first += 2)
            while (cnf->ticks > 0 && binary_count(cnf, first) + 1 >= LEAST_GROUP && group_from(&grouper, first))
                has_changed = true;
    pool_release(cnf->pool, grouper.hits);
    pool_release(cnf->pool, grouper.is_member);
    vec_release(cnf->pool, &grouper.members);
    return has_changed;
}
