/* Several threads against brute force, and on harder problems against one thread. */
#include "engine/count/search.h"
#include "engine/parallel/cube_tree.h"
#include "engine/parallel/parallel.h"
#include "tests/count/theories.h"
#include "tests/defnf/generate.h"
#include "tests/defnf/oracle.h"
#include "tests/support/harness.h"

/* Any time to split after starts all the threads at once, however easy the problem. */
static Settings with_threads(uint64_t seed) {
    static const double split_seconds[] = {1e-6, 1000, 0};
    return (Settings){.threads = seed % 2 ? 2 : 4, .split_seconds = split_seconds[seed % 3]};
}

static const char *count_alone(Pool *pool, const Defnf *defnf) {
    return count_text(pool, count_models(pool, defnf, &(CountRequest){0}, NULL));
}

START_TEST(counts_small_theories) {
    for (uint64_t seed = test_seed(), end = seed + test_rounds(60); seed < end; seed++) {
        Pool *pool = pool_new(test_pool());
        Random random = {seed};
        Defnf *defnf = random_defnf(pool, &random, random_shape(&random));
        Settings settings = with_threads(seed);
        ck_assert_uint_eq(small_count(pool, parallel_count(pool, defnf, &(CountRequest){0}, &settings, NULL)),
                          oracle_count(pool, defnf, NULL, 0));
        pool_free(pool);
    }
}
END_TEST

static Defnf *several_parts(Pool *pool, Random *random, unsigned atoms) {
    Defnf *defnf = random_network(pool, random, atoms / 4, atoms / 2);
    for (unsigned parts = 1 + random_below(random, 3); parts; parts--)
        add_random_clauses(defnf, random, atoms, atoms + random_below(random, 3 * atoms));
    return defnf;
}

START_TEST(counts_as_one_thread_does) {
    for (uint64_t seed = test_seed(), end = seed + test_rounds(6); seed < end; seed++) {
        Pool *pool = pool_new(test_pool());
        Random random = {seed};
        Defnf *defnf = several_parts(pool, &random, 30);
        Settings settings = with_threads(seed);
        ck_assert_str_eq(count_text(pool, parallel_count(pool, defnf, &(CountRequest){0}, &settings, NULL)),
                         count_alone(pool, defnf));
        pool_free(pool);
    }
}
END_TEST

enum { HANDS = 3 };

static void divide(CubeTree *tree, Task *task, CountSearch *search, CountSplit *split) {
    if (!count_search_split(search, tree->pool, split))
        return;
    Words words = {.pool = tree->pool};
    put_count_split(&words, split);
    cube_tree_divide(tree, task, read_words(&words));
}

typedef struct Hand {
    CountSearch *search;
    Task task;
    bool is_busy;
} Hand;

/* Tasks under way come back as waiting ones. */
static void through_a_record(CubeTree *tree, Hand *hands) {
    const Task *under_way[HANDS];
    size_t count = 0;
    for (Hand *hand = hands; hand < hands + HANDS; hand++->is_busy = false)
        if (hand->is_busy)
            under_way[count++] = &hand->task;
    Words words = {.pool = tree->pool};
    put_cube_tree(&words, tree, under_way, count);
    Reader reader = read_words(&words);
    cube_tree_init(tree, tree->pool);
    take_cube_tree(&reader, tree);
}

static void take_any_task(CubeTree *tree, Hand *hand, Random *random) {
    Task *chosen = &tree->waiting.items[random_below(random, (uint32_t)tree->waiting.count)];
    hand->task = *chosen;
    *chosen = vec_pop(&tree->waiting);
    hand->is_busy = !cube_tree_is_moot(tree, &hand->task);
    if (!hand->is_busy)
        cube_tree_finish(tree, &hand->task, (Reader){0});
    else if (!count_search_start(hand->search, hand->task.cube.items, hand->task.cube.count))
        ck_abort_msg("a cube was refused");
}

static void work_a_little(CubeTree *tree, Hand *hand, CountSplit *split, Random *random) {
    hand->is_busy = !count_search_run(hand->search, 1 + random_below(random, 500));
    if (hand->is_busy) {
        if (random_below(random, 4))
            divide(tree, &hand->task, hand->search, split);
        return;
    }
    Words count = {.pool = tree->pool};
    put_big(&count, hand->search->result);
    cube_tree_finish(tree, &hand->task, read_words(&count));
}

/* Without threads the workers can meet and split at any moment, and at the same ones for the same seed. */
static const char *count_in_cubes(Pool *pool, const Defnf *defnf, Random *random) {
    CountStatistics statistics = {0};
    CountCache *cache = count_cache_new(pool, 0, HANDS);
    Hand hands[HANDS];
    for (Hand *hand = hands; hand < hands + HANDS; hand++) {
        *hand = (Hand){.search = count_search_new(pool, defnf, &(CountRequest){0}, cache, &statistics)};
        hand->search->least_claimed = 0;
    }
    CountSplit split = {.sum = big_new(pool), .scale = big_new(pool), .factor = big_new(pool)};
    CubeTree tree;
    cube_tree_init(&tree, pool);
    cube_tree_add(&tree, (Reader){pool_context(pool), whole_count_cube, COUNT_OF(whole_count_cube)});
    while (!cube_tree_answer(&tree)) {
        Hand *hand = &hands[random_below(random, HANDS)];
        if (hand->is_busy)
            work_a_little(&tree, hand, &split, random);
        else if (tree.waiting.count)
            take_any_task(&tree, hand, random);
        if (!random_below(random, 64) && !cube_tree_answer(&tree))
            through_a_record(&tree, hands);
    }
    return count_text(pool, count_of_big(pool, cube_tree_answer(&tree)));
}

START_TEST(cubes_add_up_however_they_are_cut) {
    for (uint64_t seed = test_seed(), end = seed + test_rounds(200); seed < end; seed++) {
        Pool *pool = pool_new(test_pool());
        Random random = {seed};
        Defnf *defnf = seed % 2 ? several_parts(pool, &random, 14) : random_defnf(pool, &random, random_shape(&random));
        ck_assert_str_eq(count_in_cubes(pool, defnf, &random), count_alone(pool, defnf));
        pool_free(pool);
    }
}
END_TEST

START_TEST(so_do_cubes_through_masks) {
    for (uint64_t seed = test_seed(), end = seed + test_rounds(100); seed < end; seed++) {
        Pool *pool = pool_new(test_pool());
        Random random = {seed};
        Defnf *defnf = random_product_line(pool, &random, 20 + random_below(&random, 60));
        pool_context(pool)->tuning = tuning_read(test_pool(), "count_masks=0,prepare_rounds=0");
        const char *rewritten = count_alone(pool, defnf);
        vary_counter(pool, seed);
        ck_assert_str_eq(count_in_cubes(pool, defnf, &random), rewritten);
        pool_free(pool);
    }
}
END_TEST

/* The cube is cut into a kept one, which turns out to have no model, and later parts, which might be very hard. */
START_TEST(a_part_without_models_makes_the_rest_moot) {
    Pool *pool = test_pool();
    CubeTree tree;
    cube_tree_init(&tree, pool);
    cube_tree_add(&tree, (Reader){pool_context(pool), whole_count_cube, COUNT_OF(whole_count_cube)});
    Task kept = vec_pop(&tree.waiting);
    CountSplit split = {.sum = big_new(pool), .scale = big_new(pool), .factor = big_new(pool)};
    mpz_set_si(split.scale, 2);
    mpz_set_si(split.factor, 2);
    vec_push(pool, &split.kept, 0);
    vec_push(pool, &split.later_parts, 1);
    Words division = {.pool = pool}, count = {.pool = pool};
    put_count_split(&division, &split);
    cube_tree_divide(&tree, &kept, read_words(&division));
    Task later = vec_pop(&tree.waiting);
    ck_assert(!cube_tree_is_moot(&tree, &later));
    put_big(&count, big_new(pool));
    cube_tree_finish(&tree, &kept, read_words(&count));
    ck_assert(cube_tree_is_moot(&tree, &later));
    cube_tree_finish(&tree, &later, (Reader){0});
    ck_assert_int_eq(mpz_sgn(cube_tree_answer(&tree)), 0);
}
END_TEST

static Defnf *narrow_network(Pool *pool, Random *random, unsigned nodes) {
    VEC(Link) links = {0};
    for (unsigned node = 1; node < nodes; node++)
        for (unsigned left = 1 + random_below(random, 2); left; left--)
            vec_push(pool, &links, (Link){node - 1 - random_below(random, node < 4 ? node : 4), node, true});
    Defnf *defnf = defnf_new(pool);
    Literal target = positive(add_network(defnf, nodes, links.items, links.count)[nodes - 1]);
    defnf_add_clause(defnf, &target, 1);
    return defnf;
}

/* Long enough for threads to meet on its residuals. */
START_TEST(counts_a_chain_as_one_thread_does) {
    Defnf *defnf = narrow_network(test_pool(), &(Random){test_seed()}, 100);
    const Count *count = parallel_count(test_pool(), defnf, &(CountRequest){0}, &(Settings){.threads = 3}, NULL);
    ck_assert_str_eq(count_text(test_pool(), count), count_alone(test_pool(), defnf));
}
END_TEST

static Choices copy_of(Pool *pool, const Choices *choices) {
    Choices copy = {0};
    vec_append(pool, &copy.literals, choices->literals.items, choices->literals.count);
    vec_append(pool, &copy.fixed, choices->fixed.items, choices->fixed.count);
    return copy;
}

START_TEST(models_cover_each_filling_once) {
    for (uint64_t seed = test_seed(), end = seed + test_rounds(60); seed < end; seed++) {
        Pool *pool = pool_new(test_pool());
        Random random = {seed};
        Defnf *defnf = random_defnf(pool, &random, random_shape(&random));
        Settings settings = with_threads(seed);
        ParallelModels *models = parallel_models(pool, defnf, NULL, NULL, &settings, NULL);
        VEC(Choices) found = {0};
        for (const Choices *choices; (choices = parallel_next_model(models));)
            vec_push(pool, &found, copy_of(pool, choices));
        World *world = world_new(pool, defnf);
        for (bool more = world_first(world); more; more = world_next(world)) {
            size_t covering = 0;
            VEC_EACH (choices, &found)
                covering += world_extends(world, choices);
            if (covering != world_is_model(world))
                ck_abort_msg("seed %u: a filling is covered %zu times", (unsigned)seed, covering);
        }
        pool_free(pool);
    }
}
END_TEST

START_TEST(lists_all_queens) {
    Defnf *defnf = defnf_new(test_pool());
    add_queens(defnf, 9);
    ParallelModels *models = parallel_models(test_pool(), defnf, NULL, NULL, &(Settings){.threads = 4}, NULL);
    size_t count = 0;
    while (parallel_next_model(models))
        count++;
    ck_assert_uint_eq(count, 352);
}
END_TEST

/* These outlast the portfolio, and so are cut into cubes. */
START_TEST(hard_searches_get_the_verdict_of_one_thread) {
    for (uint64_t seed = test_seed(), end = seed + test_rounds(2); seed < end; seed++) {
        Pool *pool = pool_new(test_pool());
        Random random = {seed};
        Defnf *defnf = defnf_new(pool);
        add_random_clauses(defnf, &random, 200, 870);
        Settings settings = with_threads(seed);
        const Choices *model = parallel_next_model(parallel_models(pool, defnf, NULL, NULL, &settings, NULL));
        Solver *solver = solver_new(pool, defnf, (SolverOptions){.relevance = true});
        Verdict verdict =
            solver_solve(solver, model ? model->literals.items : NULL, model ? model->literals.count : 0, NO_BUDGET);
        ck_assert_int_eq(verdict, model ? VERDICT_SAT : VERDICT_UNSAT);
        if (!model)
            ck_assert(count_is_zero(parallel_count(pool, defnf, &(CountRequest){0}, &settings, NULL)));
        pool_free(pool);
    }
}
END_TEST

static void note_value(void *data, int64_t value, const Choices *choices) {
    (void)choices;
    ck_assert_int_lt(value, *(int64_t *)data);
    *(int64_t *)data = value;
}

START_TEST(optima_are_those_of_brute_force) {
    for (uint64_t seed = test_seed(), end = seed + test_rounds(60); seed < end; seed++) {
        Pool *pool = pool_new(test_pool());
        Random random = {seed};
        Defnf *defnf = random_defnf(pool, &random, random_shape(&random));
        LinearTerm terms[5];
        for (size_t i = 0; i < COUNT_OF(terms); i++) {
            Literal guard = random_literal(defnf, &random);
            terms[i] = (LinearTerm){(int64_t)random_below(&random, 19) - 9, NO_CELL, guard};
            defnf_add_clause(defnf, (Literal[]){guard, negate(guard)}, 2);
        }
        int64_t least = INT64_MAX, last = INT64_MAX;
        World *world = world_new(pool, defnf);
        for (bool more = world_first(world); more; more = world_next(world))
            if (world_is_model(world) && world_sum(world, terms, COUNT_OF(terms)) < least)
                least = world_sum(world, terms, COUNT_OF(terms));
        Optimisation optimisation = {
            {0, terms, COUNT_OF(terms)}, .solver = {.relevance = true}, note_value, .data = &last};
        Settings settings = with_threads(seed);
        Optimum optimum = parallel_optimise(pool, defnf, &optimisation, &settings, NULL);
        ck_assert_int_eq(optimum.kind == OPTIMUM_FOUND ? optimum.value : INT64_MAX, least);
        ck_assert_int_eq(last, least);
        pool_free(pool);
    }
}
END_TEST

static void assert_optimum(Defnf *defnf, Cost cost, uint64_t seed, int64_t expected) {
    int64_t last = INT64_MAX;
    Settings settings = with_threads(seed);
    Optimisation optimisation = {cost, .solver = {.relevance = true}, note_value, .data = &last};
    ck_assert_int_eq(parallel_optimise(test_pool(), defnf, &optimisation, &settings, NULL).value, expected);
    ck_assert_int_eq(last, expected);
}

/* These take enough conflicts for clauses to be shared that rest on a bound. */
START_TEST(hard_optima_are_those_of_one_thread) {
    enum { ATOMS = 70 };
    for (uint64_t seed = test_seed(), end = seed + test_rounds(4); seed < end; seed++) {
        Random random = {seed};
        Defnf *defnf = defnf_new(test_pool());
        add_random_clauses(defnf, &random, ATOMS, 3 * ATOMS);
        LinearTerm terms[ATOMS];
        for (Atom atom = 1; atom <= ATOMS; atom++) {
            terms[atom - 1] = (LinearTerm){1 + random_below(&random, 9), NO_CELL, positive(atom)};
            defnf_add_clause(defnf, (Literal[]){positive(atom), negative(atom)}, 2);
        }
        Optimisation alone = {.cost = {0, terms, ATOMS}, .solver.relevance = true};
        assert_optimum(defnf, alone.cost, seed, optimise(test_pool(), defnf, &alone).value);
    }
}
END_TEST

static Literal is_longer(Defnf *defnf, Cell from, Cell to, Cell other_from, Cell other_to) {
    LinearTerm terms[] = {
        {1, to, LITERAL_TRUE}, {-1, from, LITERAL_TRUE}, {-1, other_to, LITERAL_TRUE}, {1, other_from, LITERAL_TRUE}};
    return defnf_linear(defnf, terms, COUNT_OF(terms), 1);
}

/* The clauses shared here are about bounds on cells. The shortest Golomb ruler with 7 marks is 25 long. */
START_TEST(the_shortest_ruler_is_found) {
    enum { MARKS = 7 };
    Defnf *defnf = defnf_new(test_pool());
    for (Cell last = 0; last < MARKS; last++) {
        defnf_add_cell(defnf, &(Interval){0, 1000}, 1, false);
        if (last)
            defnf_add_clause(defnf, (Literal[]){is_longer(defnf, last - 1, last, 0, 0)}, 1);
    }
    for (unsigned code = 0; code < MARKS * MARKS * MARKS * MARKS; code++) {
        Cell a = code % MARKS, b = code / MARKS % MARKS, c = code / MARKS / MARKS % MARKS;
        Cell d = code / MARKS / MARKS / MARKS;
        if (a < b && c < d && a < c)
            defnf_add_clause(defnf, (Literal[]){is_longer(defnf, a, b, c, d), is_longer(defnf, c, d, a, b)}, 2);
    }
    assert_optimum(defnf, (Cost){0, &(LinearTerm){1, MARKS - 1, LITERAL_TRUE}, 1}, (uint64_t)_i, 25);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, counts_small_theories);
    tcase_add_test(tests, counts_as_one_thread_does);
    tcase_add_test(tests, cubes_add_up_however_they_are_cut);
    tcase_add_test(tests, so_do_cubes_through_masks);
    tcase_add_test(tests, a_part_without_models_makes_the_rest_moot);
    tcase_add_test(tests, counts_a_chain_as_one_thread_does);
    tcase_add_test(tests, models_cover_each_filling_once);
    tcase_add_test(tests, lists_all_queens);
    tcase_add_test(tests, hard_searches_get_the_verdict_of_one_thread);
    tcase_add_test(tests, optima_are_those_of_brute_force);
    tcase_add_test(tests, hard_optima_are_those_of_one_thread);
    tcase_add_loop_test(tests, the_shortest_ruler_is_found, 0, 4);
}
