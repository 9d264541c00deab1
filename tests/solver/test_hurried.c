/* Theories too large for brute force. One solver runs every periodic task after almost every conflict, and must agree
 * with one that seldom runs any. Each model is checked against the oracle's well-founded model. */
#include "solver/state.h"
#include "tests/defnf/generate.h"
#include "tests/defnf/oracle.h"
#include "tests/solver/problems.h"
#include "tests/support/harness.h"

enum { ASSUMPTIONS = 3, LONGEST_LIST = 9 };

static bool is_model(Pool *pool, const Defnf *defnf, const Choices *choices, const Literal *assumptions, size_t count) {
    World *world = world_new(pool, defnf);
    VEC_EACH (literal, &choices->literals)
        world->truth[atom_of(*literal)] = truth_of(!is_negative(*literal));
    VEC_EACH (fixed, &choices->fixed) {
        world->fixed[fixed->cell] = true;
        world->values[fixed->cell] = fixed->value;
    }
    for (Atom atom = 0; atom < defnf->atoms.count; atom++) {
        if (defnf_kind(defnf, atom) != ATOM_EQUALS)
            continue;
        Equality equality = defnf_equality(defnf, atom);
        if (world->fixed[equality.cell])
            world->truth[atom] = truth_of(world->values[equality.cell] == equality.value);
    }
    world_derive(world);
    for (size_t i = 0; i < count; i++)
        if (world_truth(world, assumptions[i]) != TRUTH_TRUE)
            return false;
    return world_is_model(world);
}

static void add_constraint(Defnf *defnf, Random *random, const Literal *opens, unsigned open_count) {
    Literal list[LONGEST_LIST];
    uint32_t kind = random_below(random, 40);
    for (size_t i = 0; i < LONGEST_LIST; i++)
        list[i] = kind < 20 ? opens[random_below(random, open_count)] : random_literal(defnf, random);
    if (kind == 0) {
        demand_exactly_one(defnf, list, 5);
    } else if (kind == 1) {
        demand_at_most(defnf, list, LONGEST_LIST, 4);
    } else if (kind == 2) {
        for (size_t i = 0; i < 5; i++)
            for (size_t j = 0; j < i; j++)
                demand_either(defnf, negate(list[i]), negate(list[j]));
    } else {
        for (size_t i = 0; i < LONGEST_LIST; i++)
            list[i] ^= random_below(random, 2);
        defnf_add_clause(defnf, list, kind < 20 ? 3 : 4);
    }
}

static Verdict checked_verdict(Solver *solver, const Literal *assumptions, size_t count, uint64_t seed) {
    Verdict verdict = solver_solve(solver, assumptions, count, NO_BUDGET);
    if (verdict != VERDICT_SAT)
        return verdict;
    Pool *scratch = pool_new(test_pool());
    Choices choices = {0};
    solver_choices(solver, scratch, &choices);
    if (!is_model(scratch, solver->defnf, &choices, assumptions, count))
        ck_abort_msg("seed %llu: not a model", (unsigned long long)seed);
    pool_free(scratch);
    return verdict;
}

/* Constraints are added until nothing is left, so the last questions are near the hardest. Returns the conflicts. */
static uint64_t tighten_until_empty(Pool *pool, uint64_t seed, unsigned *lean_searches) {
    Random random = {seed};
    Defnf *defnf = defnf_new(pool);
    enum { OPENS = 70 };
    const Literal *opens = new_open_literals(defnf, OPENS);
    grow_random_defnf(defnf, &random,
                      (Shape){.cells = seed % 7,
                              .rules = 60,
                              .weights = true,
                              .linear = seed % 7 > 0,
                              .loops = seed % 3,
                              .negation = seed % 9 == 1});
    Solver *calm = solver_new(pool, defnf, (SolverOptions){0});
    Solver *hurried =
        solver_new(pool, defnf, (SolverOptions){seed % 2, seed % 4 == 1, false, random_below(&random, 6), seed});
    hurried->strategy.period = 1 + random_below(&random, 4);
    while (!calm->inconsistent) {
        for (int i = 0; i < 16; i++)
            add_constraint(defnf, &random, opens, OPENS);
        Literal assumptions[ASSUMPTIONS];
        for (size_t i = 0; i < ASSUMPTIONS; i++)
            assumptions[i] = random_literal(defnf, &random);
        for (size_t count = ASSUMPTIONS + 1; count--;) {
            if (checked_verdict(hurried, assumptions, count, seed) != checked_verdict(calm, assumptions, count, seed))
                ck_abort_msg("seed %llu: the verdicts differ", (unsigned long long)seed);
            *lean_searches += hurried->schedule.lean_waits > 0;
            hurried->schedule.lean_waits = 0;
        }
    }
    return solver_statistics(hurried).conflicts;
}

START_TEST(periodic_tasks_change_no_answer) {
    uint64_t conflicts = 0;
    unsigned rounds = test_rounds(150), lean_searches = 0;
    for (uint64_t seed = test_seed(); seed < test_seed() + rounds; seed++) {
        Pool *pool = pool_new(test_pool());
        conflicts += tighten_until_empty(pool, seed, &lean_searches);
        pool_free(pool);
    }
    ck_assert_uint_gt(conflicts, 10 * rounds);
    ck_assert_uint_gt(lean_searches, rounds);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, periodic_tasks_change_no_answer);
}
