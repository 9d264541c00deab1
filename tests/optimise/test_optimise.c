/* Optimisation against brute force: the whole, and each search alone. */
#include "engine/optimise/branch.h"
#include "engine/optimise/cores.h"
#include "engine/optimise/ladders.h"
#include "tests/defnf/generate.h"
#include "tests/defnf/oracle.h"
#include "tests/solver/problems.h"
#include "tests/support/harness.h"

enum { MOST_TERMS = 12 };

typedef struct Trial {
    Pool *pool;
    unsigned round;
    Defnf *defnf;
    LinearTerm terms[MOST_TERMS];
    Optimisation optimisation;
    int64_t reported, least;
} Trial;

/* Every filling of the choices must be a model of that value. */
static void check_model(void *data, int64_t value, const Choices *choices) {
    Trial *trial = data;
    const Cost *cost = &trial->optimisation.cost;
    ck_assert_msg(value < trial->reported, "round %u", trial->round);
    trial->reported = value;
    World *world = world_new(trial->pool, trial->defnf);
    for (bool more = world_first(world); more; more = world_next(world))
        if (world_extends(world, choices) &&
            (!world_is_model(world) || cost->constant + world_sum(world, cost->terms, cost->term_count) != value))
            ck_abort_msg("round %u: a filling is no model of the value", trial->round);
}

static void demand_value(Defnf *defnf, LinearTerm term) {
    defnf_add_clause(defnf, (Literal[]){term.guard, negate(term.guard)}, 2);
    if (term.cell == NO_CELL)
        return;
    Literal tested = defnf_linear(defnf, &term, 1, 0);
    defnf_add_clause(defnf, (Literal[]){tested, negate(tested)}, 2);
}

/* Clauses, capacities and choices over open atoms, which the relaxation and the ladders can use. */
static Defnf *random_program(Pool *pool, Random *random) {
    enum { OPENS = 9, MEMBERS = 5 };
    Defnf *defnf = random_defnf(pool, random, (Shape){.opens = OPENS - 2, .cells = 1});
    while (defnf->atoms.count <= OPENS)
        defnf_add_open(defnf);
    bool pairs = random_below(random, 2);
    for (uint32_t rows = 1 + random_below(random, pairs ? 24 : 8); rows; rows--) {
        Literal body[OPENS];
        int64_t weights[OPENS];
        size_t size = pairs ? 2 : 2 + random_below(random, OPENS - 1);
        for (size_t i = 0; i < size; i++) {
            body[i] = positive(1 + random_below(random, OPENS)) + !random_below(random, 6);
            weights[i] = 1 + random_below(random, 9);
        }
        if (size > 4) {
            body[0] = defnf_weight(defnf, body, weights, size, 2 * (int64_t)size) ^ !random_below(random, 3);
            size = 1;
        }
        defnf_add_clause(defnf, body, size);
    }
    for (uint32_t groups = random_below(random, 3); groups; groups--) {
        Literal members[MEMBERS];
        uint32_t first = random_below(random, OPENS);
        for (uint32_t i = 0; i < MEMBERS; i++)
            members[i] = positive(1 + (first + i) % OPENS) + !random_below(random, 3);
        if (random_below(random, 2))
            demand_exactly_one(defnf, members, MEMBERS);
        else
            demand_at_most(defnf, members, MEMBERS, 1);
    }
    return defnf;
}

static void start_trial(Trial *trial, unsigned round, bool program) {
    Random random = {test_seed() + round};
    *trial = (Trial){pool_new(test_pool()), round, .reported = NO_VALUE, .least = NO_VALUE};
    Shape shape = random_shape(&random);
    shape.clauses = 1 + shape.clauses / 2;
    Defnf *defnf = trial->defnf =
        program ? random_program(trial->pool, &random) : random_defnf(trial->pool, &random, shape);
    Cost cost = {(int64_t)random_below(&random, 21) - 10, trial->terms, random_below(&random, MOST_TERMS + 1)};
    uint32_t spread = 1 + random_below(&random, 30);
    for (size_t i = 0; i < cost.term_count; i++) {
        LinearTerm *term = &trial->terms[i];
        *term = (LinearTerm){1 + random_below(&random, spread), NO_CELL, random_literal(defnf, &random)};
        if (program && random_below(&random, 4))
            term->guard = positive(1 + i % 9);
        if (!random_below(&random, 5))
            term->coefficient *= -1;
        if (!program && defnf->cells.count && !random_below(&random, 4))
            *term = (LinearTerm){term->coefficient, random_below(&random, defnf->cells.count),
                                 random_below(&random, 2) ? LITERAL_TRUE : term->guard};
    }
    for (size_t i = 0; i < cost.term_count; i++)
        demand_value(defnf, trial->terms[i]);
    trial->optimisation = (Optimisation){cost, .solver = {.relevance = round % 3, .configuration = round % 4},
                                         check_model, .data = trial};
    World *world = world_new(trial->pool, defnf);
    for (bool more = world_first(world); more; more = world_next(world)) {
        int64_t value = cost.constant + world_sum(world, cost.terms, cost.term_count);
        if (value < trial->least && world_is_model(world))
            trial->least = value;
    }
}

START_TEST(the_optimum_matches_brute_force) {
    for (unsigned round = 0; round < test_rounds(400); round++) {
        Trial trial;
        start_trial(&trial, round, round % 5 == 0);
        Optimum optimum = optimise(trial.pool, trial.defnf, &trial.optimisation);
        ck_assert_msg(optimum.kind == (trial.least == NO_VALUE ? OPTIMUM_NO_MODEL : OPTIMUM_FOUND), "round %u", round);
        ck_assert_msg(optimum.value == trial.least && trial.reported == trial.least, "round %u", round);
        for (int64_t slack = -1; slack <= 0 && optimum.kind == OPTIMUM_FOUND; slack++) {
            Literal bound = cost_at_most(trial.defnf, &trial.optimisation.cost, optimum.value + slack);
            ck_assert_int_eq(oracle_count(trial.pool, trial.defnf, &bound, 1) > 0, !slack);
        }
        pool_free(trial.pool);
    }
}
END_TEST

START_TEST(cores_and_tree_are_each_complete) {
    for (unsigned round = 0; round < test_rounds(500); round++) {
        Trial trial;
        start_trial(&trial, round / 2, round / 2 % 3);
        pool_context(test_pool())->tuning = tuning_read(test_pool(), round % 4 == 1 ? "core_patience=0" : "ladders=1");
        Progress progress = {trial.pool, trial.defnf, &trial.optimisation, .bounds = {INT64_MIN, 10000}};
        Cores *cores = round % 2 ? cores_new(&progress) : NULL;
        Tree *tree = round % 2 ? NULL : tree_new(&progress);
        while (cores && !is_finished(&progress))
            cores_step(cores);
        while (tree && !is_finished(&progress))
            tree_step(tree);
        ck_assert_msg((!cores && !tree) || trial.reported == trial.least, "round %u", round);
        pool_free(trial.pool);
    }
}
END_TEST

START_TEST(ladders_keep_the_cost_of_every_model) {
    unsigned rounds = test_rounds(300), changed = 0;
    for (unsigned round = 0; round < rounds; round++) {
        Trial trial;
        start_trial(&trial, round, true);
        const Cost *cost = &trial.optimisation.cost;
        Prover prover = {0};
        start_prover(&(Progress){trial.pool, trial.defnf, .optimisation = &trial.optimisation}, &prover);
        Cost ladders = cost_with_ladders(&prover, cost);
        changed += ladders.terms != cost->terms;
        World *world = world_new(trial.pool, prover.defnf);
        for (bool more = world_first(world); more; more = world_next(world))
            if (world_is_model(world) && cost->constant + world_sum(world, cost->terms, cost->term_count) !=
                                             ladders.constant + world_sum(world, ladders.terms, ladders.term_count))
                ck_abort_msg("round %u: the cost differs", round);
        ck_assert_uint_eq(oracle_count(trial.pool, prover.defnf, NULL, 0),
                          oracle_count(trial.pool, trial.defnf, NULL, 0));
        pool_free(trial.pool);
    }
    ck_assert_uint_gt(changed, rounds / 20);
}
END_TEST

/* Many disjoint triangles, of whose corners two must be taken: the cheaper two. */
START_TEST(cores_sweep_a_large_problem) {
    enum { TRIANGLES = 1200 };
    Random random = {test_seed()};
    Defnf *defnf = defnf_new(test_pool());
    LinearTerm *terms = POOL_ARRAY(test_pool(), LinearTerm, 3 * TRIANGLES);
    int64_t least = 0;
    for (LinearTerm *corners = terms; corners < terms + 3 * TRIANGLES; corners += 3) {
        int64_t dearest = 0;
        for (int i = 0; i < 3; i++) {
            corners[i] = (LinearTerm){3 + random_below(&random, 3), NO_CELL, positive(defnf_add_open(defnf))};
            demand_value(defnf, corners[i]);
            least += corners[i].coefficient;
            dearest = corners[i].coefficient > dearest ? corners[i].coefficient : dearest;
        }
        least -= dearest;
        for (int i = 0; i < 3; i++)
            defnf_add_clause(defnf, (Literal[]){corners[i].guard, corners[(i + 1) % 3].guard}, 2);
    }
    Optimisation optimisation = {.cost = {0, terms, 3 * TRIANGLES}, .solver.relevance = true};
    Progress progress = {test_pool(), defnf, &optimisation, .bounds = {INT64_MIN, NO_VALUE}};
    for (Cores *cores = cores_new(&progress); !is_finished(&progress);)
        cores_step(cores);
    ck_assert_int_eq(progress.bounds.high, least);
}
END_TEST

/* Minimises coefficient * x over the integers, where x >= least and y = 3 x. */
static Optimum optimise_integer(int64_t coefficient, int64_t least) {
    Defnf *defnf = defnf_new(test_pool());
    Interval all = {-CELL_UNBOUNDED, CELL_UNBOUNDED};
    Cell x = defnf_add_cell(defnf, &all, 1, false), y = defnf_add_cell(defnf, &all, 1, false);
    Literal roots[] = {
        defnf_linear(defnf, &(LinearTerm){1, x, LITERAL_TRUE}, 1, least),
        defnf_linear(defnf, (LinearTerm[]){{3, x, LITERAL_TRUE}, {-1, y, LITERAL_TRUE}}, 2, 0),
        defnf_linear(defnf, (LinearTerm[]){{-3, x, LITERAL_TRUE}, {1, y, LITERAL_TRUE}}, 2, 0),
    };
    for (size_t i = 0; i < COUNT_OF(roots); i++)
        defnf_add_clause(defnf, &roots[i], 1);
    LinearTerm term = {coefficient, x, LITERAL_TRUE};
    return optimise(test_pool(), defnf, &(Optimisation){.cost = {0, &term, 1}, .solver.relevance = true});
}

START_TEST(infinite_types_are_bisected_or_unbounded) {
    Optimum optimum = optimise_integer(2, -123456789012345);
    ck_assert(optimum.kind == OPTIMUM_FOUND && optimum.value == -246913578024690);
    ck_assert_int_eq(optimise_integer(-1, 5).kind, OPTIMUM_UNBOUNDED);
    ck_assert_int_eq(optimise_integer(-1000, 5).kind, OPTIMUM_UNBOUNDED);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_optimum_matches_brute_force);
    tcase_add_test(tests, cores_and_tree_are_each_complete);
    tcase_add_test(tests, ladders_keep_the_cost_of_every_model);
    tcase_add_test(tests, cores_sweep_a_large_problem);
    tcase_add_test(tests, infinite_types_are_bisected_or_unbounded);
}
