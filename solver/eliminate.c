#include "solver/eliminate.h"

#include "solver/sort.h"

typedef struct Eliminator {
    ClauseSet *set;
    const Tuning *tuning;
    const bool *needed;
    uint32_t slack;
    Removed *removed;
    LitVec resolvents; /* each is a size, then literals */
    VEC(uint64_t) schedule;
} Eliminator;

static void take_out(Eliminator *eliminator, SetClause *clause, Lit witness) {
    Removed *removed = eliminator->removed;
    vec_append(removed->pool, &removed->stack, clause->lits, clause->size);
    vec_push(removed->pool, &removed->stack, witness);
    vec_push(removed->pool, &removed->stack, 2U * clause->size + clause->derived);
    clause_set_remove(eliminator->set, clause);
}

/* Whether the clause's resolvent with the marked one always holds. */
static bool clashes_twice(ClauseSet *set, const SetClause *clause, Lit pivot) {
    set->steps_left -= 1 + clause->size / 8;
    for (uint32_t i = 0; i < clause->size; i++)
        if (clause->lits[i] != pivot && set->marked[negate(clause->lits[i])])
            return true;
    return false;
}

/* A partner that keeps one clause from being blocked goes to the front, since it is likely to keep the next too. */
static bool is_blocked(ClauseSet *set, const SetClause *clause, Lit lit) {
    WatchList *partners = clause_set_occurrences(set, negate(lit));
    clause_set_mark(set, clause, true);
    uint32_t at = 0;
    while (at < partners->size && clashes_twice(set, set_clause_at(set, partners->words[at]), negate(lit)))
        at++;
    clause_set_mark(set, clause, false);
    set->steps_left -= clause->size / 8;
    if (at == partners->size)
        return true;
    uint32_t obstacle = partners->words[at];
    partners->words[at] = partners->words[0];
    partners->words[0] = obstacle;
    return false;
}

static void take_out_blocked(Eliminator *eliminator, Lit lit) {
    ClauseSet *set = eliminator->set;
    if (eliminator->needed[negate(lit)] || set->counts[lit] > eliminator->tuning->blocked_occurrences)
        return;
    const WatchList *list = clause_set_occurrences(set, lit);
    for (uint32_t at = 0; at < list->size && set->steps_left > 0; at++) {
        SetClause *clause = set_clause_at(set, list->words[at]);
        if (clause->size > 1 && is_blocked(set, clause, lit))
            take_out(eliminator, clause, lit);
    }
}

static Lit other_literal(const SetClause *binary, Lit lit) {
    return binary->lits[0] ^ binary->lits[1] ^ lit;
}

static void mark_implied(ClauseSet *set, Lit head, bool marked) {
    const WatchList *list = &set->occurrences[negate(head)];
    for (uint32_t at = 0; at < list->size; at++)
        if (set_clause_at(set, list->words[at])->size == 2)
            set->marked[other_literal(set_clause_at(set, list->words[at]), negate(head))] = marked;
}

static SetClause *find_converse(ClauseSet *set, Lit head) {
    const WatchList *list = &set->occurrences[head];
    for (uint32_t at = 0; at < list->size; at++) {
        SetClause *clause = set_clause_at(set, list->words[at]);
        uint32_t i = 0;
        while (i < clause->size && (clause->lits[i] == head || set->marked[negate(clause->lits[i])]))
            i++;
        if (i == clause->size)
            return clause;
    }
    return NULL;
}

/* Flags clauses that make `head` a conjunction, if there are such. */
static bool find_gate(ClauseSet *set, Lit head) {
    mark_implied(set, head, true);
    SetClause *converse = find_converse(set, head);
    mark_implied(set, head, false);
    if (!converse)
        return false;
    converse->in_gate = true;
    clause_set_mark(set, converse, true);
    const WatchList *list = &set->occurrences[negate(head)];
    for (uint32_t at = 0; at < list->size; at++) {
        SetClause *clause = set_clause_at(set, list->words[at]);
        clause->in_gate = clause->size == 2 && set->marked[negate(other_literal(clause, negate(head)))];
    }
    clause_set_mark(set, converse, false);
    return true;
}

/* Of the marked clause and another. Returns its size. */
static uint32_t push_resolvent(Eliminator *eliminator, const SetClause *marked, const SetClause *other, Var pivot) {
    ClauseSet *set = eliminator->set;
    LitVec *out = &eliminator->resolvents;
    size_t start = out->count;
    vec_push(set->pool, out, 0);
    for (uint32_t i = 0; i < marked->size; i++)
        if (var_of(marked->lits[i]) != pivot)
            vec_push(set->pool, out, marked->lits[i]);
    for (uint32_t i = 0; i < other->size; i++)
        if (var_of(other->lits[i]) != pivot && !set->marked[other->lits[i]])
            vec_push(set->pool, out, other->lits[i]);
    return out->items[start] = (uint32_t)(out->count - start - 1);
}

/* With a gate, only a clause of it and one outside it need be resolved. False if the resolvents are too many or long.
 */
static bool resolve_all(Eliminator *eliminator, Var var, bool has_gate) {
    ClauseSet *set = eliminator->set;
    const WatchList *with = &set->occurrences[positive(var)], *without = &set->occurrences[negative(var)];
    uint32_t room = with->size + without->size + eliminator->slack;
    bool fits = true;
    eliminator->resolvents.count = 0;
    for (uint32_t i = 0; i < with->size && fits; i++) {
        const SetClause *first = set_clause_at(set, with->words[i]);
        clause_set_mark(set, first, true);
        for (uint32_t j = 0; j < without->size && fits; j++) {
            const SetClause *second = set_clause_at(set, without->words[j]);
            if ((!has_gate || first->in_gate != second->in_gate) && !clashes_twice(set, second, negative(var)))
                fits =
                    room-- && push_resolvent(eliminator, first, second, var) <= eliminator->tuning->longest_resolvent;
        }
        clause_set_mark(set, first, false);
    }
    return fits;
}

/* False if one of them is a unit, which search had better keep. */
static bool prepare_occurrences(ClauseSet *set, Lit lit) {
    const WatchList *list = clause_set_occurrences(set, lit);
    set->steps_left -= 2 * (int64_t)list->size;
    for (uint32_t at = 0; at < list->size; at++) {
        SetClause *clause = set_clause_at(set, list->words[at]);
        clause->in_gate = false;
        if (clause->size == 1)
            return false;
    }
    return true;
}

static uint64_t pairs_of(const ClauseSet *set, Var var) {
    return (uint64_t)set->counts[positive(var)] * set->counts[negative(var)];
}

static void try_to_eliminate(Eliminator *eliminator, Var var) {
    ClauseSet *set = eliminator->set;
    if (eliminator->needed[positive(var)] || eliminator->needed[negative(var)] ||
        pairs_of(set, var) > eliminator->tuning->resolved_pairs || !prepare_occurrences(set, positive(var)) ||
        !prepare_occurrences(set, negative(var)) ||
        !resolve_all(eliminator, var, find_gate(set, positive(var)) || find_gate(set, negative(var))))
        return;
    for (Lit lit = positive(var); lit <= negative(var); lit++)
        for (uint32_t at = 0; at < set->occurrences[lit].size; at++)
            take_out(eliminator, set_clause_at(set, set->occurrences[lit].words[at]), lit);
    const LitVec *resolvents = &eliminator->resolvents;
    for (size_t at = 0; at < resolvents->count; at += 1 + resolvents->items[at])
        clause_set_add(set, resolvents->items + at + 1, resolvents->items[at], true);
    clause_set_subsume(set);
}

/* The touched variables, those with the fewest pairs first. */
static size_t schedule_round(Eliminator *eliminator) {
    ClauseSet *set = eliminator->set;
    size_t count = 0;
    vec_reserve(set->pool, &eliminator->schedule, 2 * (size_t)set->var_count);
    for (Var var = 0; var < set->var_count; var++) {
        uint64_t pairs = pairs_of(set, var);
        if (set->touched[var] && set->counts[positive(var)] + set->counts[negative(var)])
            eliminator->schedule.items[count++] = sort_key(pairs < UINT32_MAX ? (uint32_t)pairs : UINT32_MAX, var);
        set->touched[var] = false;
    }
    set->steps_left -= set->var_count / 8;
    sort_keys(eliminator->schedule.items, count);
    return count;
}

void eliminate_from(ClauseSet *set, const bool *needed, uint32_t slack, Removed *removed) {
    Context *context = pool_context(set->pool);
    Eliminator eliminator = {
        .set = set, .tuning = context->tuning, .needed = needed, .slack = slack, .removed = removed};
    IndexVec given = set->queue;
    set->queue = (IndexVec){0};
    for (size_t count; set->steps_left > 0 && (count = schedule_round(&eliminator));) {
        for (size_t at = 2 * count; at-- && set->steps_left > 0;) {
            context_poll(context);
            take_out_blocked(&eliminator, positive((Var)eliminator.schedule.items[at / 2]) + at % 2);
        }
        for (size_t at = 0; at < count && set->steps_left > 0; at++) {
            context_poll(context);
            try_to_eliminate(&eliminator, (Var)eliminator.schedule.items[at]);
        }
        vec_append(set->pool, &set->queue, given.items, given.count);
        given.count = 0;
        clause_set_subsume(set);
    }
}

Aside previous_aside(const Removed *removed, size_t *end) {
    const Lit *top = removed->stack.items + *end;
    uint32_t size = top[-1] / 2;
    *end -= size + 2;
    return (Aside){top - 2 - size, size, top[-2], top[-1] % 2};
}

void extend_model(const Removed *removed, bool *holds) {
    for (size_t end = removed->stack.count; end;) {
        Aside aside = previous_aside(removed, &end);
        bool is_satisfied = false;
        for (uint32_t i = 0; i < aside.size; i++)
            is_satisfied |= holds[aside.lits[i]];
        if (!is_satisfied) {
            holds[aside.witness] = true;
            holds[negate(aside.witness)] = false;
        }
    }
}
