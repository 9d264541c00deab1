#include "engine/optimise/ladders.h"

#include "solver/objective.h"

#include <math.h>
#include <stdlib.h>

/* Sums and differences of such weights cannot overflow. */
#define MOST_TOTAL 1e18

typedef struct Option {
    Membership place;
    int64_t weight;
} Option;

typedef struct Ladders {
    Prover *prover;
    VEC(Option) options; /* by group */
    LinearTermVec terms;
    int64_t constant;
    LiteralVec literals;
} Ladders;

static int compare_places(const void *left, const void *right) {
    Membership first = ((const Option *)left)->place, second = ((const Option *)right)->place;
    if (first.group != second.group)
        return first.group < second.group ? -1 : 1;
    return (first.member > second.member) - (first.member < second.member);
}

static int compare_weights(const void *left, const void *right) {
    const Option *first = left, *second = right;
    return first->weight != second->weight ? (first->weight < second->weight ? -1 : 1) : compare_places(left, right);
}

static void sort_out_terms(Ladders *ladders, const Cost *cost) {
    Prover *prover = ladders->prover;
    for (const LinearTerm *term = cost->terms; term != cost->terms + cost->term_count; term++) {
        Membership place;
        context_poll(pool_context(prover->pool));
        if (term->cell != NO_CELL || !solver_find_group(prover->solver, term->guard, &place)) {
            vec_push(prover->pool, &ladders->terms, *term);
            continue;
        }
        bool is_negated = place.literal != term->guard;
        ladders->constant += is_negated ? term->coefficient : 0;
        vec_push(prover->pool, &ladders->options, (Option){place, is_negated ? -term->coefficient : term->coefficient});
    }
}

static void merge_equal_options(Ladders *ladders) {
    Option *options = ladders->options.items;
    size_t kept = 0;
    qsort(options, ladders->options.count, sizeof *options, compare_places);
    VEC_EACH (option, &ladders->options) {
        if (kept && !compare_places(&options[kept - 1], option))
            options[kept - 1].weight += option->weight;
        else
            options[kept++] = *option;
    }
    ladders->options.count = kept;
}

/* Leaves the negations of the group's options in `literals`, and returns where the next group starts. */
static size_t gather_group(Ladders *ladders, size_t first) {
    const Option *options = ladders->options.items;
    size_t end = first;
    for (ladders->literals.count = 0;
         end < ladders->options.count && options[end].place.group == options[first].place.group; end++)
        vec_push(ladders->prover->pool, &ladders->literals, negate(options[end].place.literal));
    return end;
}

/* Where none of a group's options need be chosen, that is one more, for nothing. The solver is asked about all groups
 * before the theory grows. */
static void add_empty_options(Ladders *ladders) {
    Prover *prover = ladders->prover;
    IndexVec loose = {0};
    for (size_t first = 0, end; first < ladders->options.count; first = end) {
        end = gather_group(ladders, first);
        if (solver_propagate(prover->solver, ladders->literals.items, ladders->literals.count))
            vec_push(prover->pool, &loose, (uint32_t)first);
    }
    while (loose.count) {
        size_t first = vec_pop(&loose);
        gather_group(ladders, first);
        Literal none = defnf_and(prover->defnf, ladders->literals.items, ladders->literals.count);
        vec_push(prover->pool, &ladders->options,
                 (Option){{ladders->options.items[first].place.group, UINT32_MAX, none}, 0});
    }
    vec_release(prover->pool, &loose);
    qsort(ladders->options.items, ladders->options.count, sizeof(Option), compare_places);
}

static void build_ladder(Ladders *ladders, Option *options, size_t count) {
    Prover *prover = ladders->prover;
    LiteralVec *passed = &ladders->literals;
    Literal step = LITERAL_TRUE;
    qsort(options, count, sizeof *options, compare_weights);
    ladders->constant += options->weight;
    passed->count = 0;
    for (size_t at = 0; at < count; at++) {
        context_poll(pool_context(prover->pool));
        if (at && options[at].weight > options[at - 1].weight) {
            vec_push(prover->pool, passed, step);
            step = defnf_and(prover->defnf, passed->items, passed->count);
            passed->count = 0;
            vec_push(prover->pool, &ladders->terms,
                     (LinearTerm){options[at].weight - options[at - 1].weight, NO_CELL, step});
        }
        vec_push(prover->pool, passed, negate(options[at].place.literal));
        defnf_add_clause(prover->defnf, (Literal[]){negate(options[at].place.literal), step}, 2);
    }
}

static bool is_modest(const Cost *cost) {
    double total = fabs((double)cost->constant);
    for (size_t at = 0; at < cost->term_count; at++)
        total += fabs((double)cost->terms[at].coefficient);
    return total < MOST_TOTAL;
}

Cost cost_with_ladders(Prover *prover, const Cost *cost) {
    Ladders ladders = {.prover = prover, .constant = cost->constant};
    if (pool_context(prover->pool)->tuning->ladders && is_modest(cost))
        sort_out_terms(&ladders, cost);
    if (!ladders.options.count) {
        vec_release(prover->pool, &ladders.terms);
        return *cost;
    }
    merge_equal_options(&ladders);
    add_empty_options(&ladders);
    for (size_t first = 0, end; first < ladders.options.count; first = end) {
        end = gather_group(&ladders, first);
        build_ladder(&ladders, ladders.options.items + first, end - first);
    }
    vec_release(prover->pool, &ladders.options);
    return (Cost){ladders.constant, ladders.terms.items, ladders.terms.count};
}
