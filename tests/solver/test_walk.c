/* Local search on its own, with all the effort that it wants. The phases that it leaves are checked against the theory
 * as written. */
#include "solver/state.h"
#include "solver/walk.h"
#include "tests/solver/problems.h"
#include "tests/support/harness.h"

enum { NODES = 60, COLOURS = 5, EDGES = 300, ITEMS = 40, SUMS = 25, SUM_SIZE = 8, AMPLE_TICKS = 200000000 };

static Solver *walked(const Defnf *defnf, uint64_t seed) {
    Solver *solver = solver_new(test_pool(), defnf, (SolverOptions){.seed = seed});
    ck_assert(solver_propagate(solver, NULL, 0));
    solver->ticks += AMPLE_TICKS;
    walk_for_phases(solver);
    return solver;
}

static bool is_preferred(const Solver *solver, Literal literal) {
    Lit lit = lit_of(solver, literal);
    return solver->values[lit] ? is_true(solver, lit)
                               : solver->phases.saved[var_of(lit)] == (is_negative(lit) ? -1 : 1);
}

static int64_t preferred_colour(const Solver *solver, Defnf *defnf, Cell node) {
    int64_t found = -1;
    for (int64_t colour = 0; colour < COLOURS; colour++) {
        if (!is_preferred(solver, defnf_equals(defnf, node, colour)))
            continue;
        ck_assert_int_eq(found, -1);
        found = colour;
    }
    ck_assert_int_ge(found, 0);
    return found;
}

/* Nodes with the same remainder are never linked, so there is a colouring. The first nodes form a clique, which is
 * stated as groups that overlap those of the cells. */
START_TEST(a_planted_colouring_is_found) {
    for (uint64_t seed = test_seed(); seed < test_seed() + test_rounds(5); seed++) {
        Random random = {seed};
        Defnf *defnf = defnf_new(test_pool());
        Cell edges[EDGES][2];
        for (Cell node = 0; node < NODES; node++)
            defnf_add_cell(defnf, &(Interval){0, COLOURS - 1}, 1, false);
        for (size_t edge = 0; edge < EDGES; edge++) {
            edges[edge][0] = random_below(&random, NODES);
            do
                edges[edge][1] = random_below(&random, NODES);
            while (edges[edge][0] % COLOURS == edges[edge][1] % COLOURS);
        }
        for (int64_t colour = 0; colour < COLOURS; colour++) {
            Literal has[NODES];
            for (Cell node = 0; node < NODES; node++)
                has[node] = defnf_equals(defnf, node, colour);
            demand_at_most(defnf, has, COLOURS, 1);
            for (size_t edge = 0; edge < EDGES; edge++)
                demand_either(defnf, negate(has[edges[edge][0]]), negate(has[edges[edge][1]]));
        }
        const Solver *solver = walked(defnf, seed);
        unsigned in_clique = 0;
        for (Cell node = 0; node < COLOURS; node++)
            in_clique |= 1U << preferred_colour(solver, defnf, node);
        ck_assert_uint_eq(in_clique, (1U << COLOURS) - 1);
        for (size_t edge = 0; edge < EDGES; edge++)
            ck_assert_int_ne(preferred_colour(solver, defnf, edges[edge][0]),
                             preferred_colour(solver, defnf, edges[edge][1]));
    }
}
END_TEST

/* Each sum must reach what it has in one hidden assignment. */
START_TEST(planted_weighted_sums_are_met) {
    for (uint64_t seed = test_seed(); seed < test_seed() + test_rounds(5); seed++) {
        Random random = {seed};
        Defnf *defnf = defnf_new(test_pool());
        Literal *hidden = new_open_literals(defnf, ITEMS), sums[SUMS];
        for (size_t item = 0; item < ITEMS; item++)
            hidden[item] ^= random_below(&random, 2);
        for (size_t sum = 0; sum < SUMS; sum++) {
            Literal body[SUM_SIZE];
            int64_t weights[SUM_SIZE], bound = 0;
            for (size_t at = 0; at < SUM_SIZE; at++) {
                body[at] = hidden[(sum + at * (1 + sum % 4)) % ITEMS] ^ (at % 2);
                weights[at] = 1 + random_below(&random, 20);
                bound += at % 2 ? 0 : weights[at];
            }
            demand(defnf, sums[sum] = defnf_weight(defnf, body, weights, SUM_SIZE, bound));
        }
        const Solver *solver = walked(defnf, seed);
        for (size_t sum = 0; sum < SUMS; sum++) {
            Atom atom = atom_of(sums[sum]);
            int64_t reached = 0;
            ck_assert_int_eq(defnf_kind(defnf, atom), ATOM_WEIGHT);
            for (size_t at = 0; at < defnf_size(defnf, atom); at++)
                reached += is_preferred(solver, defnf_body(defnf, atom)[at]) ? defnf_weight_at(defnf, atom, at) : 0;
            ck_assert_int_ge(reached, defnf_sum(defnf, atom)->bound);
        }
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_planted_colouring_is_found);
    tcase_add_test(tests, planted_weighted_sums_are_met);
}
