#include "solver/arcs.h"

#include "defnf/pairs.h"
#include "solver/clauses.h"
#include "solver/propagate.h"

/* A member is a literal of the pairs, and here stands for its negation: an option, which excludes others. */
typedef struct Choice {
    uint32_t *options;
    uint32_t count;
    bool is_revised; /* since it last lost an option */
} Choice;

struct Arcs {
    Pairs pairs;
    Lit *lits;                                  /* by member */
    IndexVec members;                           /* by solver literal, or NO_INDEX */
    uint32_t *starts;                           /* by member, in `groups` */
    uint32_t *groups;                           /* the numbers of its at-most-one groups */
    uint32_t *group_marks, *member_marks, mark; /* what the option at hand is in, and has a binary clause with */
    VEC(Choice) choices;
    size_t next;
    IndexVec alive, excluded;
    bool *is_excluded; /* by position in `excluded` */
    uint64_t steps;
};

static uint32_t member_of(const Arcs *arcs, Lit lit) {
    return lit < arcs->members.count ? arcs->members.items[lit] : NO_INDEX;
}

static void list_groups(Solver *solver, Arcs *arcs) {
    const Lit *groups = solver->groups.items;
    uint32_t *starts = arcs->starts = POOL_ARRAY(solver->pool, uint32_t, arcs->pairs.members.count + 2), number = 0;
    for (size_t at = 0; at < solver->groups.count; at += 1 + groups[at])
        for (uint32_t place = 1; place <= groups[at]; place++)
            if (member_of(arcs, groups[at + place]) != NO_INDEX)
                starts[member_of(arcs, groups[at + place]) + 2]++;
    for (size_t member = 0; member < arcs->pairs.members.count; member++)
        starts[member + 2] += starts[member + 1];
    arcs->groups = POOL_ARRAY(solver->pool, uint32_t, starts[arcs->pairs.members.count + 1]);
    for (size_t at = 0; at < solver->groups.count; at += 1 + groups[at], number++)
        for (uint32_t place = 1; place <= groups[at]; place++)
            if (member_of(arcs, groups[at + place]) != NO_INDEX)
                arcs->groups[starts[member_of(arcs, groups[at + place]) + 1]++] = number;
    arcs->group_marks = POOL_ARRAY(solver->pool, uint32_t, number);
}

/* Only if all its literals that are left are options. */
static void add_choice(Solver *solver, Arcs *arcs, const Clause *clause) {
    IndexVec *options = &arcs->excluded;
    options->count = 0;
    for (const Lit *lit = clause->lits; lit < clause->lits + clause->size; lit++) {
        if (is_false(solver, *lit))
            continue;
        if (member_of(arcs, *lit) == NO_INDEX)
            return;
        vec_push(solver->pool, options, member_of(arcs, *lit));
    }
    vec_push(solver->pool, &arcs->choices,
             (Choice){pool_copy(solver->pool, options->items, options->count, sizeof *options->items),
                      .count = (uint32_t)options->count});
}

Arcs *arcs_new(Solver *solver) {
    Arcs *arcs = POOL_NEW(solver->pool, Arcs);
    arcs->pairs = pairs_of(solver->pool, solver->defnf);
    if (!arcs->pairs.tables.count)
        return arcs;
    arcs->lits = POOL_ARRAY(solver->pool, Lit, arcs->pairs.members.count);
    arcs->member_marks = POOL_ARRAY(solver->pool, uint32_t, arcs->pairs.members.count);
    arcs->is_excluded = POOL_ARRAY(solver->pool, bool, arcs->pairs.members.count);
    while (arcs->members.count < 2 * (size_t)solver->var_count)
        vec_push(solver->pool, &arcs->members, NO_INDEX);
    for (uint32_t member = 0; member < arcs->pairs.members.count; member++) {
        arcs->lits[member] = negate(lit_of(solver, arcs->pairs.members.items[member]));
        arcs->members.items[arcs->lits[member]] = member;
        vec_push(solver->pool, &arcs->alive, member);
    }
    list_groups(solver, arcs);
    for (size_t ref = 0; ref < solver->arena.count; ref = next_clause(solver, ref))
        if (!clause_at(solver, ref)->learnt && !clause_at(solver, ref)->garbage)
            add_choice(solver, arcs, clause_at(solver, ref));
    return arcs;
}

static void take_in_hand(Solver *solver, Arcs *arcs, uint32_t option) {
    if (!++arcs->mark)
        context_fail(solver->context, STATUS_OUT_OF_MEMORY);
    for (uint32_t at = arcs->starts[option]; at < arcs->starts[option + 1]; at++)
        arcs->group_marks[arcs->groups[at]] = arcs->mark;
    const WatchList *watches = &solver->watches[negate(arcs->lits[option])];
    for (uint32_t at = 0; at < watches->size; at += watch_length(watches->words[at])) {
        uint32_t word = watches->words[at];
        if (watch_kind(word) == WATCH_BINARY && member_of(arcs, negate(watch_payload(word))) != NO_INDEX)
            arcs->member_marks[member_of(arcs, negate(watch_payload(word)))] = arcs->mark;
    }
    arcs->steps += watches->size;
}

static void keep_excluded(Solver *solver, Arcs *arcs, uint32_t option) {
    context_poll(solver->context);
    take_in_hand(solver, arcs, option);
    uint32_t *members = arcs->excluded.items, mark = arcs->mark;
    size_t count = arcs->excluded.count, kept = 0;
    memset(arcs->is_excluded, 0, count * sizeof *arcs->is_excluded);
    arcs->steps += pairs_mark(&arcs->pairs, option, members, count, arcs->is_excluded);
    for (size_t at = 0; at < count; at++) {
        uint32_t member = members[at];
        bool is_excluded = arcs->is_excluded[at] | (arcs->member_marks[member] == mark);
        for (uint32_t group = arcs->starts[member]; group < arcs->starts[member + 1]; group++)
            is_excluded |= arcs->group_marks[arcs->groups[group]] == mark;
        members[kept] = member;
        kept += is_excluded && member != option;
    }
    arcs->excluded.count = kept;
}

static void drop_assigned(const Solver *solver, const Arcs *arcs, IndexVec *members) {
    size_t kept = 0;
    VEC_EACH (member, members)
        if (!solver->values[arcs->lits[*member]])
            members->items[kept++] = *member;
    members->count = kept;
}

/* Drops its false options, or all if one is true. */
static bool needs_revising(const Solver *solver, Arcs *arcs, Choice *choice) {
    uint32_t kept = 0;
    arcs->steps += 1 + choice->count;
    for (uint32_t at = 0; at < choice->count; at++) {
        if (is_true(solver, arcs->lits[choice->options[at]]))
            choice->count = kept = 0;
        else if (!is_false(solver, arcs->lits[choice->options[at]]))
            choice->options[kept++] = choice->options[at];
    }
    choice->is_revised &= kept == choice->count;
    choice->count = kept;
    return kept && !choice->is_revised;
}

/* Returns how many literals it has made false. An option that spares a larger share than the first takes its place. */
static size_t revise(Solver *solver, Arcs *arcs, Choice *choice) {
    arcs->excluded.count = 0;
    vec_append(solver->pool, &arcs->excluded, arcs->alive.items, arcs->alive.count);
    double least_share = 1;
    for (uint32_t at = 0; at < choice->count && arcs->excluded.count; at++) {
        uint32_t option = choice->options[at];
        double before = (double)arcs->excluded.count;
        keep_excluded(solver, arcs, option);
        if ((double)arcs->excluded.count < least_share * before) {
            least_share = (double)arcs->excluded.count / before;
            choice->options[at] = choice->options[0];
            choice->options[0] = option;
        }
    }
    choice->is_revised = true;
    VEC_EACH (member, &arcs->excluded)
        clause_add_unit(solver, negate(arcs->lits[*member]));
    trail_propagate_root(solver);
    if (arcs->excluded.count)
        drop_assigned(solver, arcs, &arcs->alive);
    return arcs->excluded.count;
}

void arcs_revise(Solver *solver, Arcs *arcs, uint64_t allowance, uint64_t reward) {
    uint64_t limit = arcs->steps + allowance;
    drop_assigned(solver, arcs, &arcs->alive);
    for (size_t idle = 0; idle < arcs->choices.count && arcs->steps <= limit && !solver->inconsistent; idle++) {
        Choice *choice = &arcs->choices.items[arcs->next = (arcs->next + 1) % arcs->choices.count];
        size_t units = needs_revising(solver, arcs, choice) ? revise(solver, arcs, choice) : 0;
        limit += units * reward;
        if (units)
            idle = 0;
    }
}
