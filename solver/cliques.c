#include "solver/cliques.h"

#include "solver/at_most_one.h"
#include "solver/clauses.h"

enum { SMALLEST_CLIQUE = 4, MOST_FAILURES = 3, TRIED_MEMBERS = 3 };

/* The nodes are the clauses' literals, so a group is the negation of a clique. */
typedef struct Graph {
    Pool *pool;
    const Lit *pairs;  /* the clauses */
    uint32_t *first;   /* by literal, in `entries` */
    uint32_t *entries; /* places in `pairs` of a literal's neighbours */
    bool *covered;     /* by clause */
    bool *chosen;      /* by literal; false between uses */
    LitVec clique, candidates;
    int64_t steps_left;
} Graph;

static void index_pairs(Solver *solver, Graph *graph) {
    size_t lit_count = 2 * (size_t)solver->var_count;
    size_t count = solver->unwatched_binaries.count;
    graph->first = pool_block(graph->pool, lit_count + 1, sizeof *graph->first);
    graph->entries = pool_block(graph->pool, count, sizeof *graph->entries);
    graph->covered = pool_block(graph->pool, count / 2, sizeof *graph->covered);
    graph->chosen = pool_block(graph->pool, lit_count, sizeof *graph->chosen);
    for (size_t at = 0; at < count; at++)
        graph->first[graph->pairs[at]]++;
    for (size_t lit = 1; lit <= lit_count; lit++)
        graph->first[lit] += graph->first[lit - 1];
    for (size_t at = count; at--;) {
        context_poll(solver->context);
        graph->entries[--graph->first[graph->pairs[at]]] = (uint32_t)at ^ 1;
    }
}

static void choose_all(Graph *graph, const LitVec *lits, bool chosen) {
    VEC_EACH (lit, lits)
        graph->chosen[*lit] = chosen;
}

static size_t count_chosen_neighbours(Graph *graph, Lit lit) {
    size_t count = 0;
    for (uint32_t at = graph->first[lit]; at < graph->first[lit + 1]; at++)
        count += graph->chosen[graph->pairs[graph->entries[at]]];
    graph->steps_left -= graph->first[lit + 1] - graph->first[lit];
    return count;
}

/* Of a few candidates, adds the one that keeps most of the others. */
static void extend_clique(Graph *graph, size_t start) {
    LitVec *candidates = &graph->candidates;
    choose_all(graph, candidates, true);
    Lit best = NO_LIT;
    size_t most = 0;
    for (size_t i = 0; i < TRIED_MEMBERS && most < candidates->count; i++) {
        Lit lit = candidates->items[(start + i * candidates->count / TRIED_MEMBERS) % candidates->count];
        size_t size = 1 + count_chosen_neighbours(graph, lit);
        best = size > most ? lit : best;
        most = size > most ? size : most;
    }
    vec_push(graph->pool, &graph->clique, best);
    size_t old_count = candidates->count;
    for (uint32_t at = graph->first[best]; at < graph->first[best + 1]; at++)
        graph->chosen[graph->pairs[graph->entries[at]]] = false;
    candidates->count = 0;
    for (size_t i = 0; i < old_count; i++) {
        Lit lit = candidates->items[i];
        if (!graph->chosen[lit])
            candidates->items[candidates->count++] = lit;
        graph->chosen[lit] = false;
    }
}

static void grow_clique(Solver *solver, Graph *graph, Lit lit, size_t start) {
    graph->clique.count = graph->candidates.count = 0;
    vec_push(graph->pool, &graph->clique, lit);
    for (uint32_t at = graph->first[lit]; at < graph->first[lit + 1]; at++)
        if (!graph->covered[graph->entries[at] / 2])
            vec_push(graph->pool, &graph->candidates, graph->pairs[graph->entries[at]]);
    graph->steps_left -= graph->first[lit + 1] - graph->first[lit];
    while (graph->candidates.count && graph->clique.count + graph->candidates.count >= SMALLEST_CLIQUE) {
        context_poll(solver->context);
        extend_clique(graph, start);
    }
}

static void cover_clique(Solver *solver, Graph *graph) {
    choose_all(graph, &graph->clique, true);
    VEC_EACH (lit, &graph->clique) {
        for (uint32_t at = graph->first[*lit]; at < graph->first[*lit + 1]; at++)
            graph->covered[graph->entries[at] / 2] |= graph->chosen[graph->pairs[graph->entries[at]]];
        clause_push(solver, negate(*lit));
    }
    choose_all(graph, &graph->clique, false);
    group_finish(solver);
}

static void drop_covered(Solver *solver, const Graph *graph) {
    LitVec *pairs = &solver->unwatched_binaries;
    size_t kept = 0;
    for (size_t at = 0; at < pairs->count; at++)
        if (!graph->covered[at / 2])
            pairs->items[kept++] = pairs->items[at];
    pairs->count = kept;
}

void cliques_to_groups(Solver *solver) {
    const LitVec *pairs = &solver->unwatched_binaries;
    if (pairs->count < SMALLEST_CLIQUE * (SMALLEST_CLIQUE - 1) || pairs->count >= UINT32_MAX)
        return;
    Graph graph = {.pool = pool_new(solver->pool), .pairs = pairs->items};
    graph.steps_left = (int64_t)pairs->count / 2 * solver->context->tuning->clique_steps;
    index_pairs(solver, &graph);
    for (Lit lit = 0; lit < 2 * solver->var_count; lit++) {
        context_poll(solver->context);
        for (size_t failures = 0; failures < MOST_FAILURES && graph.steps_left > 0;) {
            grow_clique(solver, &graph, lit, failures);
            if (graph.clique.count >= SMALLEST_CLIQUE)
                cover_clique(solver, &graph);
            else
                failures++;
        }
    }
    drop_covered(solver, &graph);
    pool_free(graph.pool);
}
