/* Problems with known answers that take thousands of conflicts, so that restarts, both modes, reduction
 * and simplification all run. */
#include "core/random.h"
#include "solver/belief_phases.h"
#include "solver/state.h"
#include "tests/solver/problems.h"
#include "tests/support/harness.h"

static SolverOptions options_for(int variant) {
    return (SolverOptions){.relevance = variant % 2, .configuration = (unsigned)variant / 2, .seed = test_seed()};
}

/* Pigeons that are one too many for holes with room for two each. */
static Defnf *pigeons(size_t holes) {
    Defnf *defnf = defnf_new(test_pool());
    size_t count = 2 * holes + 1;
    Literal *sits = POOL_ARRAY(test_pool(), Literal, holes * count);
    for (size_t pigeon = 0; pigeon < count; pigeon++) {
        Cell cell = defnf_add_cell(defnf, &(Interval){0, (int64_t)holes - 1}, 1, false);
        for (size_t hole = 0; hole < holes; hole++)
            sits[hole * count + pigeon] = defnf_equals(defnf, cell, (int64_t)hole);
    }
    for (size_t hole = 0; hole < holes; hole++)
        demand_at_most(defnf, sits + hole * count, count, 2);
    return defnf;
}

/* Cells that differ pair by pair. The first `crowded` of them share only `room` values. */
static Defnf *different_cells(Cell count, Cell crowded, int64_t room) {
    Defnf *defnf = defnf_new(test_pool());
    for (Cell cell = 0; cell < count; cell++) {
        defnf_add_cell(defnf, &(Interval){1, cell < crowded ? room : count}, 1, false);
        for (int64_t value = 1; value <= count; value++)
            for (Cell other = 0; other < cell; other++)
                demand_either(defnf, negate(defnf_equals(defnf, cell, value)),
                              negate(defnf_equals(defnf, other, value)));
    }
    return defnf;
}

START_TEST(too_few_values_are_refuted_by_counting) {
    Solver *solver = solver_new(test_pool(), different_cells(30, 21, 20), options_for(_i));
    ck_assert_int_eq(solver_solve(solver, NULL, 0, 5000), VERDICT_UNSAT);
}
END_TEST

START_TEST(just_enough_values_keep_every_model) {
    enum { CELLS = 7, CROWDED = 5, ARRANGEMENTS = 120 * 2 };
    Defnf *defnf = different_cells(CELLS, CROWDED, CROWDED);
    Literal values[CELLS * CELLS];
    for (Cell i = 0; i < CELLS * CELLS; i++)
        values[i] = defnf_equals(defnf, i / CELLS, 1 + i % CELLS);
    ck_assert_uint_eq(count_by_exclusion(defnf, options_for(_i), values, COUNT_OF(values)), ARRANGEMENTS);
}
END_TEST

START_TEST(pigeons_do_not_fit) {
    Solver *solver = solver_new(test_pool(), pigeons(4), options_for(_i));
    ck_assert_int_eq(solver_solve(solver, NULL, 0, NO_BUDGET), VERDICT_UNSAT);
    ck_assert_uint_eq(solver_failed_assumptions(solver)->count, 0);
}
END_TEST

START_TEST(running_out_of_stamps_keeps_the_order) {
    uint64_t decisions[2];
    for (int i = 0; i < 2; i++) {
        Solver *solver = solver_new(test_pool(), pigeons(4), options_for(0));
        solver_propagate(solver, NULL, 0);
        if (i)
            solver->order.links[solver->order.hottest].stamp = INT32_MAX - 100;
        solver_solve(solver, NULL, 0, 200);
        decisions[i] = solver_statistics(solver).decisions;
    }
    ck_assert_uint_eq(decisions[0], decisions[1]);
}
END_TEST

START_TEST(a_budget_stops_the_search_and_it_can_go_on) {
    Solver *solver = solver_new(test_pool(), pigeons(4), options_for(1));
    ck_assert_int_eq(solver_solve(solver, NULL, 0, 20), VERDICT_UNKNOWN);
    ck_assert_uint_ge(solver_statistics(solver).conflicts, 20);
    ck_assert_uint_lt(solver_statistics(solver).conflicts, 40);
    Verdict verdict;
    while ((verdict = solver_solve(solver, NULL, 0, 100)) == VERDICT_UNKNOWN)
        ;
    ck_assert_int_eq(verdict, VERDICT_UNSAT);
}
END_TEST

enum { BOARD = 9, BOARD_SOLUTIONS = 352 };

static size_t gather_line(const Literal *queens, int row, int column, int down, int right, Literal *line) {
    size_t size = 0;
    for (; row < BOARD && column >= 0 && column < BOARD; row += down, column += right)
        line[size++] = queens[row * BOARD + column];
    return size;
}

START_TEST(queens_are_counted) {
    Defnf *defnf = defnf_new(test_pool());
    const Literal *queens = new_open_literals(defnf, BOARD * BOARD);
    Literal line[BOARD];
    for (int i = 0; i < BOARD; i++) {
        demand_exactly_one(defnf, line, gather_line(queens, i, 0, 0, 1, line));
        demand_exactly_one(defnf, line, gather_line(queens, 0, i, 1, 0, line));
        demand_at_most(defnf, line, gather_line(queens, 0, i, 1, 1, line), 1);
        demand_at_most(defnf, line, gather_line(queens, 0, i, 1, -1, line), 1);
        demand_at_most(defnf, line, gather_line(queens, i, 0, 1, 1, line), 1);
        demand_at_most(defnf, line, gather_line(queens, i, BOARD - 1, 1, -1, line), 1);
    }
    ck_assert_uint_eq(count_by_exclusion(defnf, options_for(_i), queens, BOARD * BOARD), BOARD_SOLUTIONS);
}
END_TEST

enum { TOWNS = 7, TOURS = 720 };

START_TEST(round_trips_are_counted) {
    Defnf *defnf = defnf_new(test_pool());
    const Literal *goes = new_open_literals(defnf, TOWNS * TOWNS);
    Atom reached[TOWNS];
    for (int town = 0; town < TOWNS; town++)
        reached[town] = defnf_reserve(defnf);
    for (int to = 0; to < TOWNS; to++) {
        Literal into[TOWNS];
        Literal ways[TOWNS];
        for (int from = 0; from < TOWNS; from++) {
            into[from] = goes[from * TOWNS + to];
            ways[from] = defnf_and(defnf, (Literal[]){into[from], from ? positive(reached[from]) : LITERAL_TRUE}, 2);
        }
        defnf_define(defnf, reached[to], ATOM_OR, ways, TOWNS);
        demand_exactly_one(defnf, into, TOWNS);
        demand_exactly_one(defnf, goes + to * TOWNS, TOWNS);
        demand(defnf, positive(reached[to]));
    }
    ck_assert_uint_eq(count_by_exclusion(defnf, options_for(_i), goes, TOWNS * TOWNS), TOURS);
}
END_TEST

enum { ITEMS = 26, HEAVIEST = 60, CAPACITY = ITEMS * HEAVIEST / 4 };

static int64_t best_by_table(const int64_t *weights, const int64_t *values) {
    int64_t best[CAPACITY + 1] = {0};
    for (int item = 0; item < ITEMS; item++)
        for (int64_t room = CAPACITY; room >= weights[item]; room--)
            if (best[room - weights[item]] + values[item] > best[room])
                best[room] = best[room - weights[item]] + values[item];
    return best[CAPACITY];
}

static Literal sum_reaches(Defnf *defnf, const Literal *literals, const int64_t *weights, int64_t bound) {
    return defnf_weight(defnf, pool_copy(defnf->pool, literals, ITEMS, sizeof *literals),
                        pool_copy(defnf->pool, weights, ITEMS, sizeof *weights), ITEMS, bound);
}

START_TEST(tighter_bounds_reach_the_best_knapsack) {
    Random random = {test_seed() + (uint64_t)_i};
    int64_t weights[ITEMS];
    int64_t values[ITEMS];
    for (int item = 0; item < ITEMS; item++) {
        weights[item] = 1 + random_below(&random, HEAVIEST);
        values[item] = weights[item] + random_below(&random, HEAVIEST);
    }
    Defnf *defnf = defnf_new(test_pool());
    const Literal *packed = new_open_literals(defnf, ITEMS);
    demand(defnf, negate(sum_reaches(defnf, packed, weights, CAPACITY + 1)));
    Solver *solver = solver_new(test_pool(), defnf, options_for(_i));
    int64_t best = -1;
    while (solver_solve(solver, NULL, 0, NO_BUDGET) == VERDICT_SAT) {
        best = 0;
        for (int item = 0; item < ITEMS; item++)
            best += solver_value(solver, packed[item]) == TRUTH_TRUE ? values[item] : 0;
        demand(defnf, sum_reaches(defnf, packed, values, best + 1));
    }
    ck_assert_int_eq(best, best_by_table(weights, values));
}
END_TEST

enum { VARIABLES = 220, CLAUSES = 930 };

/* Each clause agrees with one hidden assignment and with its opposite, which makes them hard to find. */
static Defnf *planted_clauses(Random *random) {
    Defnf *defnf = defnf_new(test_pool());
    Literal *hidden = new_open_literals(defnf, VARIABLES);
    for (int i = 0; i < VARIABLES; i++)
        hidden[i] ^= random_below(random, 2);
    for (int i = 0; i < CLAUSES; i++) {
        Literal clause[3];
        for (uint32_t at = 0; at < 3; at++)
            clause[at] = hidden[random_below(random, VARIABLES)] ^ (at < 2 ? at : random_below(random, 2));
        defnf_add_clause(defnf, clause, 3);
    }
    return defnf;
}

static bool satisfies_all_clauses(const Solver *solver, const Defnf *defnf) {
    for (ClauseId clause = 0; clause < defnf_clause_count(defnf); clause++) {
        size_t size;
        const Literal *literals = defnf_clause(defnf, clause, &size);
        while (size && solver_value(solver, literals[size - 1]) != TRUTH_TRUE)
            size--;
        if (!size)
            return false;
    }
    return true;
}

START_TEST(planted_assignments_are_found) {
    for (uint64_t seed = test_seed(); seed < test_seed() + test_rounds(2); seed++) {
        Defnf *defnf = planted_clauses(&(Random){8 * seed + (uint64_t)_i});
        Solver *solver = solver_new(test_pool(), defnf, options_for(_i));
        ck_assert_int_eq(solver_solve(solver, NULL, 0, NO_BUDGET), VERDICT_SAT);
        ck_assert(satisfies_all_clauses(solver, defnf));
    }
}
END_TEST

typedef struct Mailbox {
    VEC(SharedLiteral) words;
    IndexVec sizes;
    size_t delivered;
} Mailbox;

static void post(void *data, const SharedLiteral *literals, size_t size) {
    Mailbox *mailbox = data;
    vec_append(test_pool(), &mailbox->words, literals, size);
    vec_push(test_pool(), &mailbox->sizes, (uint32_t)size);
}

static size_t deliver(void *data, SharedLiteral *literals) {
    Mailbox *mailbox = data;
    if (!mailbox->words.count)
        return 0;
    size_t size = vec_pop(&mailbox->sizes);
    mailbox->words.count -= size;
    memcpy(literals, mailbox->words.items + mailbox->words.count, size * sizeof *literals);
    mailbox->delivered++;
    return size;
}

START_TEST(shared_clauses_keep_the_models) {
    Defnf *defnf = planted_clauses(&(Random){1});
    Mailbox mailbox = {0};
    Solver *sender = solver_new(test_pool(), defnf, options_for(0));
    solver_set_exchange(sender, (Exchange){post, NULL, &mailbox, SIZE_MAX, 4});
    ck_assert_int_eq(solver_solve(sender, NULL, 0, NO_BUDGET), VERDICT_SAT);
    Solver *receiver = solver_new(test_pool(), defnf, options_for(5));
    solver_set_exchange(receiver, (Exchange){NULL, deliver, &mailbox, SIZE_MAX, 4});
    ck_assert_int_eq(solver_solve(receiver, NULL, 0, NO_BUDGET), VERDICT_SAT);
    ck_assert_uint_gt(mailbox.delivered, 0);
    ck_assert(satisfies_all_clauses(receiver, defnf));
}
END_TEST

START_TEST(a_shared_prefix_is_not_propagated_again) {
    enum { CHAIN = 1000 };
    Defnf *defnf = defnf_new(test_pool());
    const Literal *links = new_open_literals(defnf, CHAIN + 1);
    for (int i = 1; i < CHAIN; i++)
        demand_either(defnf, negate(links[i - 1]), links[i]);
    Solver *solver = solver_new(test_pool(), defnf, options_for(1));
    ck_assert_int_eq(solver_solve(solver, (Literal[]){links[0], links[CHAIN]}, 2, NO_BUDGET), VERDICT_SAT);
    uint64_t before = solver_statistics(solver).propagations;
    ck_assert_int_eq(solver_solve(solver, (Literal[]){links[0], negate(links[CHAIN])}, 2, NO_BUDGET), VERDICT_SAT);
    ck_assert_uint_eq(solver_statistics(solver).propagations, before + 1);
}
END_TEST

/* Search runs tasks until none is due, so one that stayed due would never let it go on. */
START_TEST(a_dive_that_costs_nothing_is_not_due_again) {
    Defnf *defnf = defnf_new(test_pool());
    const Literal *pair = new_open_literals(defnf, 2);
    Solver *solver = solver_new(test_pool(), defnf, options_for(0));
    solver_propagate(solver, NULL, 0);
    vec_append(solver->pool, &solver->groups, ((Lit[]){2, lit_of(solver, pair[0]), lit_of(solver, pair[1])}), 3);
    solver->statistics.conflicts = solver->strategy.period;
    ck_assert(dive_is_due(solver));
    dive_for_phases(solver);
    ck_assert(!dive_is_due(solver));
}
END_TEST

START_TEST(a_hint_sets_the_phase) {
    Defnf *defnf = defnf_new(test_pool());
    Literal free = positive(defnf_add_open(defnf));
    Solver *solver = solver_new(test_pool(), defnf, options_for(0));
    for (uint32_t round = 0; round < 3; round++) {
        solver_hint_phase(solver, free ^ (round % 2));
        ck_assert_int_eq(solver_solve(solver, NULL, 0, NO_BUDGET), VERDICT_SAT);
        ck_assert_int_eq(solver_value(solver, free ^ (round % 2)), TRUTH_TRUE);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, pigeons_do_not_fit, 0, 6);
    tcase_add_loop_test(tests, too_few_values_are_refuted_by_counting, 0, 2);
    tcase_add_loop_test(tests, just_enough_values_keep_every_model, 0, 2);
    tcase_add_test(tests, running_out_of_stamps_keeps_the_order);
    tcase_add_test(tests, a_budget_stops_the_search_and_it_can_go_on);
    tcase_add_loop_test(tests, queens_are_counted, 0, 4);
    tcase_add_loop_test(tests, round_trips_are_counted, 0, 4);
    tcase_add_loop_test(tests, tighter_bounds_reach_the_best_knapsack, 0, 4);
    tcase_add_loop_test(tests, planted_assignments_are_found, 0, 4);
    tcase_add_test(tests, shared_clauses_keep_the_models);
    tcase_add_test(tests, a_shared_prefix_is_not_propagated_again);
    tcase_add_test(tests, a_dive_that_costs_nothing_is_not_due_again);
    tcase_add_test(tests, a_hint_sets_the_phase);
}
