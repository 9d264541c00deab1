#include "solver/related_sums.h"

#include "solver/backtrack.h"
#include "solver/cells.h"
#include "solver/clauses.h"
#include "solver/linear.h"
#include "solver/propagate.h"
#include "solver/totality.h"

#include <stdlib.h>

enum { FEW_CONSTRAINTS = 20000, LEAST_TICKS = 500000 };

/* `lit` holds exactly if `sign` times the terms reaches the bound. The sign makes the first coefficient positive. */
typedef struct Rung {
    const LinearTerm *terms;
    uint32_t size;
    int sign;
    Wide bound;
    Lit lit;
} Rung;

typedef VEC(Rung) RungVec;

bool relating_is_due(const Solver *solver) {
    const Tuning *tuning = solver->context->tuning;
    return solver->linears && tuning->related_sums && !solver->schedule.has_related_sums &&
           (solver->linears->list.count <= FEW_CONSTRAINTS ||
            solver->statistics.conflicts >= solver->strategy.period / tuning->simplify_delay);
}

static int compare_wide(Wide left, Wide right) {
    return (left > right) - (left < right);
}

static int compare_sums(const Rung *left, const Rung *right) {
    int order = compare_wide(left->size, right->size);
    for (uint32_t i = 0; !order && i < left->size; i++) {
        order = compare_wide(left->terms[i].cell, right->terms[i].cell);
        if (!order)
            order = compare_wide((Wide)left->sign * left->terms[i].coefficient,
                                 (Wide)right->sign * right->terms[i].coefficient);
    }
    return order;
}

static int compare_rungs(const void *first, const void *second) {
    const Rung *left = first, *right = second;
    int order = compare_sums(left, right);
    order = order ? order : compare_wide(left->bound, right->bound);
    return order ? order : compare_wide(left->lit, right->lit);
}

/* A bound on one cell is tied to that cell's own literals, and a guard may be undefined. */
static bool is_plain_sum(const Solver *solver, Atom atom) {
    const Defnf *defnf = solver->defnf;
    bool is_plain = defnf_kind(defnf, atom) == ATOM_LINEAR && defnf_size(defnf, atom) > 1;
    for (uint32_t i = 0; is_plain && i < defnf_size(defnf, atom); i++)
        is_plain = defnf_terms(defnf, atom)[i].guard == LITERAL_TRUE && defnf_terms(defnf, atom)[i].cell != NO_CELL;
    return is_plain && totality_is_sure(solver, atom);
}

static RungVec gather_rungs(Solver *solver) {
    const Defnf *defnf = solver->defnf;
    RungVec rungs = {0};
    for (Atom atom = 0; atom < solver->mapping.lits.count; atom++) {
        context_poll(solver->context);
        if (!is_plain_sum(solver, atom))
            continue;
        const LinearTerm *terms = defnf_terms(defnf, atom);
        Wide bound = defnf_sum(defnf, atom)->bound;
        bool is_turned = terms->coefficient < 0;
        vec_push(solver->pool, &rungs,
                 (Rung){terms, defnf_size(defnf, atom), is_turned ? -1 : 1, is_turned ? 1 - bound : bound,
                        lit_of(solver, positive(atom) + is_turned)});
    }
    if (rungs.count)
        qsort(rungs.items, rungs.count, sizeof(Rung), compare_rungs);
    return rungs;
}

static bool exclude_each_other(Solver *solver, Lit first, Lit second) {
    if (is_false(solver, first) || is_false(solver, second))
        return true;
    if (!is_true(solver, first))
        trail_decide(solver, first);
    bool excludes = !trail_propagate(solver) || is_false(solver, second);
    trail_retract(solver, 0);
    return excludes;
}

/* Whether the sum is x - y, and propagation shows value by value that it is never the rung's bound. */
static bool skips_bound(Solver *solver, const Rung *rung) {
    const LinearTerm *terms = rung->terms;
    if (rung->size != 2 || terms[0].coefficient != rung->sign || terms[1].coefficient != -rung->sign ||
        !cells_value_literals(solver, terms[0].cell) || !cells_value_literals(solver, terms[1].cell))
        return false;
    const Lit *lit = cells_value_literals(solver, terms[0].cell);
    size_t count;
    const Interval *intervals = defnf_intervals(solver->defnf, terms[0].cell, &count);
    for (const Interval *interval = intervals; interval != intervals + count; interval++)
        for (Wide value = interval->low; value <= interval->high; value++, lit++)
            if (!exclude_each_other(solver, *lit, cells_value_literal(solver, terms[1].cell, value - rung->bound)))
                return false;
    return true;
}

void relate_sums(Solver *solver) {
    solver->schedule.has_related_sums = true;
    RungVec rungs = gather_rungs(solver);
    LitVec pairs = {0};
    trail_backtrack(solver, 0);
    uint64_t limit = 2 * solver->ticks + LEAST_TICKS;
    for (size_t at = 1; at < rungs.count && trail_propagate_root(solver); at++) {
        const Rung *weaker = &rungs.items[at - 1], *stronger = &rungs.items[at];
        if (compare_sums(weaker, stronger))
            continue;
        vec_append(solver->pool, &pairs, ((Lit[]){negate(stronger->lit), weaker->lit}), 2);
        if (stronger->bound == weaker->bound ||
            (stronger->bound == weaker->bound + 1 && solver->ticks < limit && skips_bound(solver, weaker)))
            vec_append(solver->pool, &pairs, ((Lit[]){negate(weaker->lit), stronger->lit}), 2);
    }
    for (size_t at = 0; at < pairs.count; at += 2)
        clause_add_binary(solver, pairs.items[at], pairs.items[at + 1]);
    trail_propagate_root(solver);
    vec_release(solver->pool, &pairs);
    vec_release(solver->pool, &rungs);
}
