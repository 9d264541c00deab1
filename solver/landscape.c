#include "solver/landscape.h"

#include "solver/at_most_one.h"
#include "solver/clauses.h"
#include "solver/weights.h"

static void open_demand(Landscape *landscape, double need) {
    vec_push(landscape->pool, &landscape->demands, (Demand){(float)-need, 1});
}

static void add_share(const Solver *solver, Landscape *landscape, Lit lit, double weight) {
    if (is_true(solver, lit)) {
        vec_last(&landscape->demands).slack += (float)weight;
    } else if (!is_false(solver, lit)) {
        vec_push(landscape->pool, &landscape->lits, lit);
        vec_push(landscape->pool, &landscape->weights, (float)weight);
    }
}

/* One that is met already, or that no move could help, is dropped. */
static void close_demand(Solver *solver, Landscape *landscape) {
    context_poll(solver->context);
    if (vec_last(&landscape->demands).slack < 0 && landscape->lits.count > vec_last(&landscape->starts)) {
        vec_push(landscape->pool, &landscape->starts, checked_payload(solver, landscape->lits.count));
        return;
    }
    landscape->demands.count--;
    landscape->lits.count = landscape->weights.count = vec_last(&landscape->starts);
}

/* That at least `need` of the literals hold; with `sign` 1, of their negations. */
static void add_count(Solver *solver, Landscape *landscape, const Lit *lits, uint32_t size, Lit sign, uint32_t need) {
    open_demand(landscape, need);
    for (uint32_t i = 0; i < size; i++)
        add_share(solver, landscape, lits[i] ^ sign, 1);
    close_demand(solver, landscape);
}

static void gather_clauses(Solver *solver, Landscape *landscape) {
    for (size_t ref = 0; ref < solver->arena.count; ref = next_clause(solver, ref))
        if (!clause_at(solver, ref)->learnt)
            add_count(solver, landscape, clause_at(solver, ref)->lits, clause_at(solver, ref)->size, 0, 1);
    for (Lit lit = 0; lit < 2 * solver->var_count; lit++) {
        const WatchList *list = &solver->watches[lit];
        for (uint32_t at = 0; at < list->size; at += watch_length(list->words[at]))
            if (watch_kind(list->words[at]) == WATCH_BINARY && watch_payload(list->words[at]) > lit)
                add_count(solver, landscape, (Lit[]){lit, watch_payload(list->words[at])}, 2, 0, 1);
    }
}

static bool is_unclaimed(const Solver *solver, const Landscape *landscape, const Lit *members, uint32_t size) {
    for (uint32_t i = 0; i < size; i++)
        if (is_true(solver, members[i]) || choice_with(landscape, members[i]) ||
            choice_with(landscape, negate(members[i])))
            return false;
    return true;
}

static void add_choice(const Solver *solver, Landscape *landscape, const Lit *members, uint32_t size) {
    Lit *open = POOL_ARRAY(landscape->pool, Lit, size);
    Choice choice = {open, 0, NO_LIT};
    for (const Lit *member = members; member != members + size; member++) {
        if (is_false(solver, *member))
            continue;
        open[choice.size++] = *member;
        landscape->choice_of[*member] = (uint32_t)landscape->choices.count + 1;
        if (choice.chosen == NO_LIT && landscape->holds[*member])
            choice.chosen = *member;
        landscape->holds[*member] = *member == choice.chosen;
        landscape->holds[negate(*member)] = *member != choice.chosen;
    }
    vec_push(landscape->pool, &landscape->choices, choice);
}

static void add_group(Solver *solver, Landscape *landscape, const Lit *members, uint32_t size) {
    if (is_unclaimed(solver, landscape, members, size))
        add_choice(solver, landscape, members, size);
    else
        add_count(solver, landscape, members, size, 1, size - 1);
}

/* The exact ones make the best choices, so they go first. */
static void gather_groups(Solver *solver, Landscape *landscape) {
    const bool *is_exact = groups_find_exact(solver, landscape->pool);
    for (int exact = 1; exact >= 0; exact--)
        for (size_t at = 0; at < solver->groups.count; at += 1 + solver->groups.items[at])
            if (is_exact[at] == exact)
                add_group(solver, landscape, solver->groups.items + at + 1, solver->groups.items[at]);
}

/* Weights are divided by a power of two, so that sums of small ones stay exact. A false head meets the constraint. */
static void add_weight_constraint(Solver *solver, Landscape *landscape, const WeightConstraint *constraint) {
    const WeightTerm *terms = solver->weights->terms.items + constraint->first;
    int64_t total = 0, unit = 1;
    assert(constraint->size);
    for (uint32_t i = 0; i < constraint->size; i++)
        total += terms[i].weight;
    while (unit <= total / constraint->size / 2)
        unit *= 2;
    double need = (double)(total - constraint->full_slack) / (double)unit;
    open_demand(landscape, need);
    add_share(solver, landscape, negate(constraint->head), need);
    for (uint32_t i = 0; i < constraint->size; i++)
        add_share(solver, landscape, terms[i].lit, (double)terms[i].weight / (double)unit);
    close_demand(solver, landscape);
}

static void index_shares(Solver *solver, Landscape *landscape) {
    size_t lit_count = 2 * (size_t)solver->var_count;
    uint32_t *first = landscape->first_share = pool_block(landscape->pool, lit_count + 1, sizeof *first);
    landscape->shares = pool_block(landscape->pool, landscape->lits.count, sizeof(Share));
    VEC_EACH (lit, &landscape->lits)
        first[*lit]++;
    for (size_t lit = 1; lit <= lit_count; lit++)
        first[lit] += first[lit - 1];
    for (uint32_t demand = 0; demand < landscape->demands.count; demand++) {
        context_poll(solver->context);
        for (uint32_t at = landscape->starts.items[demand]; at < landscape->starts.items[demand + 1]; at++) {
            Lit lit = landscape->lits.items[at];
            float weight = landscape->weights.items[at];
            landscape->shares[--first[lit]] = (Share){demand, weight};
            landscape->demands.items[demand].slack += landscape->holds[lit] ? weight : 0;
        }
    }
}

Landscape landscape_new(Solver *solver) {
    Landscape landscape = {.pool = pool_new(solver->pool)};
    landscape.holds = pool_block(landscape.pool, 2 * (size_t)solver->var_count, sizeof *landscape.holds);
    landscape.choice_of = pool_block(landscape.pool, 2 * (size_t)solver->var_count, sizeof *landscape.choice_of);
    for (Var var = 0; var < solver->var_count; var++)
        landscape.holds[positive(var) + (solver->phases.saved[var] <= 0)] = true;
    vec_push(landscape.pool, &landscape.starts, 0);
    gather_clauses(solver, &landscape);
    gather_groups(solver, &landscape);
    for (size_t at = 0; solver->weights && at < solver->weights->list.count; at++)
        add_weight_constraint(solver, &landscape, &solver->weights->list.items[at]);
    index_shares(solver, &landscape);
    return landscape;
}
