/* Seeded problems that are too large for brute force, each written twice: for justid, and for z3 or clingo. */
#include "core/random.h"
#include "inference/blocks.h"
#include "inference/load.h"
#include "inference/models.h"
#include "tests/grounder/specimen.h"
#include "tests/support/harness.h"
#include "tests/support/referee.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Twins {
    Pool *pool;
    uint64_t seed;
    Random random;
    Writer vocabulary, theory, structure, cost; /* for justid */
    Writer other, other_cost;                   /* for the referee */
} Twins;

static int between(Twins *twins, int low, int high) {
    return low + (int)random_below(&twins->random, (uint32_t)(high - low + 1));
}

static Problem problem_of(Twins *twins) {
    return specimen_problem(twins->pool, (Specimen){writer_text(&twins->vocabulary), writer_text(&twins->theory),
                                                    writer_text(&twins->structure)});
}

static void show_problem(Twins *twins) {
    fprintf(stderr, "vocabulary V {\n%s\n}\ntheory T : V {\n%s\n}\nstructure S : V {\n%s\n}\nterm t : V { %s }\n",
            writer_text(&twins->vocabulary), writer_text(&twins->theory), writer_text(&twins->structure),
            writer_text(&twins->cost));
}

static void expect_same(Twins *twins, const char *what, int64_t ours, int64_t theirs) {
    if (ours == theirs)
        return;
    show_problem(twins);
    ck_abort_msg("seed %" PRIu64 ": %s is %" PRId64 ", but the referee's is %" PRId64, twins->seed, what, ours, theirs);
}

/* False without a model. */
static bool find_minimum(Twins *twins, int64_t *minimum) {
    Problem problem = problem_of(twins);
    const char *text = pool_format(twins->pool, "term t : V { %s }", writer_text(&twins->cost));
    load_text(problem.base, "term", text, strlen(text));
    Goal goal = {.term = choose_block(problem.base, BLOCK_TERM, NULL)->term};
    Models *best = models_new(twins->pool, &problem, &goal);
    bool has_model = models_next(best);
    expect_same(twins, "the verdict of expand", models_next(models_new(twins->pool, &problem, NULL)), has_model);
    *minimum = has_model ? value_to_integer(models_value(best)) : 0;
    return has_model;
}

static void ask_clingo(Twins *twins) {
    Problem problem = problem_of(twins);
    const char *program = writer_text(&twins->other);
    expect_same(twins, "the count", strtoll(problem_count_text(twins->pool, &problem), NULL, 10),
                (int64_t)clingo_count(twins->pool, program));
    int64_t ours, theirs = 0;
    program = pool_format(twins->pool, "%s%s", program, writer_text(&twins->other_cost));
    expect_same(twins, "the verdict", find_minimum(twins, &ours), clingo_minimum(twins->pool, program, &theirs));
    expect_same(twins, "the minimum", ours, theirs);
}

static void write_smt_integer(Writer *writer, int64_t integer) {
    write_format(writer, integer < 0 ? " (- %" PRId64 ")" : " %" PRId64, integer < 0 ? -integer : integer);
}

/* z3 checks an optimum far faster than it finds one. */
static void ask_z3(Twins *twins) {
    int64_t minimum;
    const char *assertions = writer_text(&twins->other), *cost = writer_text(&twins->other_cost);
    bool has_model = find_minimum(twins, &minimum);
    expect_same(twins, "the verdict", has_model, z3_is_satisfiable(twins->pool, assertions));
    for (int is_reached = 0; has_model && is_reached < 2; is_reached++) {
        Writer question = {.pool = twins->pool};
        write_format(&question, "%s(assert (%s %s", assertions, is_reached ? "=" : "<", cost);
        write_smt_integer(&question, minimum);
        write_string(&question, "))");
        expect_same(twins, is_reached ? "that the minimum is reached" : "that it can be beaten", is_reached,
                    z3_is_satisfiable(twins->pool, writer_text(&question)));
    }
}

/* Nodes with a price, a need and four weighted links into each. The first few are for sale as seeds. */
static void write_network(Twins *twins, int nodes, int for_sale) {
    write_format(
        &twins->vocabulary,
        "type N = {1..%d} isa int type W = {1..4} isa int Link(N,N,W) Sold(N) Seed(N) On(N) Price(N):int Need(N):int",
        nodes);
    write_string(&twins->structure, "Link = {");
    for (int link = 0; link < 4 * nodes; link++) {
        int from = between(twins, 1, nodes), to = link / 4 + 1, weight = between(twins, 1, 4);
        write_format(&twins->structure, "%s%d,%d,%d", link ? "; " : "", from, to, weight);
        write_format(&twins->other, "link(%d,%d,%d). ", from, to, weight);
    }
    for (int table = 0; table < 2; table++) {
        write_format(&twins->structure, "}\n%s = {", table ? "Need" : "Price");
        for (int node = 1; node <= nodes; node++) {
            int value = between(twins, 1, table ? 7 : 30);
            write_format(&twins->structure, "%s%d->%d", node > 1 ? "; " : "", node, value);
            write_format(&twins->other, "%s(%d,%d). ", table ? "need" : "price", node, value);
        }
    }
    write_format(&twins->structure, "}\nSold = {1..%d}", for_sale);
    write_format(&twins->other, "\nnode(1..%d). { seed(1..%d) }.\n", nodes, for_sale);
    write_string(&twins->cost, "sum{x: Seed(x): Price(x)}");
    write_string(&twins->other_cost, "#minimize{P,X: seed(X), price(X,P)}.\n");
}

#define INFLOW "sum{x w: Link(x,y,w) & On(x): w}"
#define CLINGO_INFLOW "#sum{W,X: link(X,Y,W), on(X)}"

/* Monotone conditions for y to be switched on. clingo gets each as the threshold that it comes to. */
static const struct {
    const char *ours, *theirs;
} conditions[] = {
    {INFLOW " >= Need(y)", CLINGO_INFLOW " >= N"},
    {INFLOW " ^ 2 > Need(y) * Need(y)", CLINGO_INFLOW " > N"},
    {"abs(" INFLOW " + 1) >= Need(y) + 2", CLINGO_INFLOW " > N"},
    {"~(12 / (" INFLOW " + 1) > 12 / Need(y))", CLINGO_INFLOW " >= N - 1"},
    {"max{x w: Link(x,y,w) & On(x): w} * 2 + 1 >= Need(y)", "link(X,Y,W), on(X), 2 * W + 1 >= N"},
    {INFLOW " * #{x w: Link(x,y,w) & On(x)} >= 2 * Need(y)",
     "K = 1..4, #count{W,X: link(X,Y,W), on(X)} >= K, " CLINGO_INFLOW " >= (2 * N + K - 1) / K"},
};

/* Influence spreads from the seeds. Above it lies a stratum that recurs through negation, without a ground cycle. */
static void spread_influence(void *data) {
    Twins *twins = data;
    int nodes = between(twins, 20, 40), reached = between(twins, nodes / 4, nodes),
        condition = between(twins, 0, COUNT_OF(conditions) - 1);
    write_network(twins, nodes, between(twins, 8, 12));
    write_string(&twins->vocabulary, " Wins(N)");
    write_format(
        &twins->theory,
        "{ !y: On(y) <- Seed(y). !y: On(y) <- %s.\n  !x y w: Wins(x) <- Link(x,y,w) & x < y & On(y) & ~Wins(y). }\n"
        "!x: Seed(x) => Sold(x). #{x: On(x)} >= %d. #{x: Wins(x)} %% 3 ~= 1.",
        conditions[condition].ours, reached);
    write_format(&twins->other,
                 "on(Y) :- seed(Y). on(Y) :- need(Y,N), %s.\nwins(X) :- link(X,Y,W), X < Y, on(Y), not wins(Y).\n"
                 ":- #count{X: on(X)} < %d. :- K = #count{X: wins(X)}, K \\ 3 = 1.\n",
                 conditions[condition].theirs, reached);
    ask_clingo(twins);
}

/* Each node picks a successor, and all must lie on one cycle. */
static void close_tour(void *data) {
    Twins *twins = data;
    write_network(twins, between(twins, 6, 9), 1);
    write_string(&twins->vocabulary, " Next(N):N");
    write_string(&twins->theory, "{ On(Next(1)). !x: On(Next(x)) <- On(x). } !x: On(x) & ~Seed(x).\n"
                                 "!x: ?w: Link(x,Next(x),w) | Link(Next(x),x,w).");
    write_string(&twins->other,
                 "edge(X,Y) :- link(X,Y,_). edge(X,Y) :- link(Y,X,_). 1 { next(X,Y): edge(X,Y) } 1 :- node(X).\n"
                 "on(Y) :- next(1,Y). on(Y) :- next(X,Y), on(X). :- node(X), not on(X). :- seed(X).\n");
    write_string(&twins->cost, " + sum{x[N]: true: abs(Price(x) - Price(Next(x)))}");
    write_string(&twins->other_cost, "#minimize{|P-Q|,X,leg: next(X,Y), price(X,P), price(Y,Q)}.\n");
    ask_clingo(twins);
}

static void write_addend(Twins *twins, Writer *ours, Writer *theirs, int unknowns) {
    int factor = between(twins, -4, 4), first = between(twins, 1, unknowns), second = between(twins, 1, unknowns);
    int shape = between(twins, 0, 9);
    write_format(ours, " + (%d) * ", factor);
    write_string(theirs, " (*");
    write_smt_integer(theirs, factor);
    write_format(ours, shape == 0 ? "abs(X%d - X%d)" : shape == 1 ? "max(X%d, X%d)" : "X%d", first, second);
    if (shape == 1)
        write_format(theirs, " (ite (> x%d x%d) x%d x%d))", first, second, first, second);
    else
        write_format(theirs, shape == 0 ? " (abs (- x%d x%d)))" : " x%d)", first, second);
}

static void write_inequality(Twins *twins, int unknowns) {
    write_string(&twins->theory, "0");
    write_string(&twins->other, " (>= (+ 0");
    for (int left = between(twins, 2, 3); left--;)
        write_addend(twins, &twins->theory, &twins->other, unknowns);
    int64_t bound = between(twins, -20, 30);
    write_format(&twins->theory, " >= %" PRId64, bound);
    write_string(&twins->other, ")");
    write_smt_integer(&twins->other, bound);
    write_string(&twins->other, ")");
}

/* Clauses of inequalities over small integers, of which one may be tied to an integer near the end of 64 bits. */
static void weigh_integers(void *data) {
    Twins *twins = data;
    int unknowns = between(twins, 5, 8);
    int64_t centre = between(twins, 0, 1) ? 0 : INT64_MAX - between(twins, 100, 1000);
    write_string(&twins->vocabulary, "type R = {-20..20} isa int Far:int");
    write_format(&twins->theory, "Far = X1 + %" PRId64 ". Far ~= %" PRId64 ".\n", centre, centre + 1);
    write_string(&twins->cost, "0");
    write_string(&twins->other_cost, "(+ 0");
    for (int index = 1; index <= unknowns; index++) {
        write_format(&twins->vocabulary, " X%d:R", index);
        write_format(&twins->other, "(declare-const x%d Int) (assert (<= (- 20) x%d 20))\n", index, index);
        write_addend(twins, &twins->cost, &twins->other_cost, unknowns);
    }
    write_string(&twins->other_cost, ")");
    write_string(&twins->other, "(assert (not (= x1 1)))\n");
    for (int clauses = between(twins, unknowns, 4 * unknowns); clauses--;) {
        write_string(&twins->other, "(assert (or");
        for (int left = between(twins, 1, 3); left--;) {
            write_inequality(twins, unknowns);
            write_string(&twins->theory, left ? " | " : ".\n");
        }
        write_string(&twins->other, "))\n");
    }
    ask_z3(twins);
}

/* Jobs of up to 10^18 ticks share machines, and start at any natural number. */
static void schedule_jobs(void *data) {
    Twins *twins = data;
    int jobs = between(twins, 6, 9), machines = between(twins, 2, 3), on[10];
    int64_t scale = between(twins, 0, 1) ? 1 : 10000000000000000, lengths[10];
    write_string(&twins->vocabulary, "End:nat");
    write_string(&twins->cost, "End");
    write_string(&twins->other_cost, "end");
    write_string(&twins->other, "(declare-const end Int)\n");
    for (int job = 0; job < jobs; job++) {
        on[job] = between(twins, 1, machines);
        lengths[job] = between(twins, 1, 60) * scale + between(twins, 0, 5);
        write_format(&twins->vocabulary, " S%d:nat", job);
        write_format(&twins->theory, "S%d + %" PRId64 " =< End.\n", job, lengths[job]);
        write_format(&twins->other, "(declare-const s%d Int) (assert (<= 0 s%d (- end %" PRId64 ")))\n", job, job,
                     lengths[job]);
        for (int other = 0; other < job; other++) {
            bool is_ordered = !between(twins, 0, 4);
            if (!is_ordered && on[other] != on[job])
                continue;
            write_format(&twins->theory, "S%d + %" PRId64 " =< S%d | (%s & S%d + %" PRId64 " =< S%d).\n", other,
                         lengths[other], job, is_ordered ? "false" : "true", job, lengths[job], other);
            write_format(&twins->other,
                         "(assert (or (<= (+ s%d %" PRId64 ") s%d) (and %s (<= (+ s%d %" PRId64 ") s%d))))\n", other,
                         lengths[other], job, is_ordered ? "false" : "true", job, lengths[job], other);
        }
    }
    ask_z3(twins);
}

static void (*const families[])(void *) = {spread_influence, close_tour, weigh_integers, schedule_jobs};

static void run_family(void (*family)(void *), uint64_t first_seed, unsigned rounds) {
    for (uint64_t seed = first_seed; seed < first_seed + rounds; seed++) {
        Pool *pool = pool_new(test_pool());
        Writer empty = {.pool = pool};
        Twins twins = {pool, seed, {seed}, empty, empty, empty, empty, empty, empty};
        if (context_protect(pool_context(pool), family, &twins) != STATUS_OK) {
            show_problem(&twins);
            ck_abort_msg("seed %" PRIu64 ": %s", seed, vec_last(&pool_context(pool)->diagnostics.list).message);
        }
        diagnostics_clear(pool_context(pool));
        pool_free(pool);
    }
}

START_TEST(the_referee_agrees) {
    run_family(families[_i], test_seed(), test_rounds(_i ? 6 : 12));
}
END_TEST

/* In one of these a bound jumps round a cycle, in a sum that has its cell again further on. */
START_TEST(a_cell_may_stand_twice_in_a_sum_whose_bound_jumps) {
    run_family(weigh_integers, 126022120, 18);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_referee_agrees, 0, COUNT_OF(families));
    tcase_add_test(tests, a_cell_may_stand_twice_in_a_sum_whose_bound_jumps);
}
