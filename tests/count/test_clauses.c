/* Preparation, masks and draws, on random clauses and cardinalities. A model is the bit set of its true atoms. */
#include "engine/count/sampler.h"
#include "tests/count/theories.h"
#include "tests/support/harness.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_ATOMS = 14, DRAWS_PER_MODEL = 20 };

typedef struct Trial {
    Pool *pool;
    Defnf *defnf;
    unsigned atoms;
    uint32_t shown;
    const Projection *projection;
    bool *is_model; /* by set of atoms */
    bool *is_view;  /* by set of shown atoms */
    uint64_t views;
} Trial;

static bool is_true_in(uint32_t set, Literal literal) {
    return (set >> (atom_of(literal) - 1) & 1) != is_negative(literal);
}

static bool holds(const Defnf *defnf, uint32_t set, Literal literal) {
    Atom atom = atom_of(literal);
    if (defnf_is_open(defnf, atom))
        return is_true_in(set, literal);
    int64_t sum = 0;
    for (uint32_t at = 0; at < defnf_size(defnf, atom); at++)
        sum += is_true_in(set, defnf_body(defnf, atom)[at]);

    return (sum >= defnf_sum(defnf, atom)->bound) != is_negative(literal);
}

static bool is_model(const Defnf *defnf, uint32_t set) {
    for (ClauseId clause = 0; clause < defnf_clause_count(defnf); clause++) {
        size_t size, at = 0;
        const Literal *literals = defnf_clause(defnf, clause, &size);
        while (at < size && !holds(defnf, set, literals[at]))
            at++;
        if (at == size)
            return false;
    }
    return true;
}

static const Projection *projection_on(Pool *pool, uint32_t shown) {
    IndexVec atoms = {0};
    for (Atom atom = 1; atom <= MOST_ATOMS; atom++)
        if (is_true_in(shown, positive(atom)))
            vec_push(pool, &atoms, atom);
    return pool_copy(pool, &(Projection){atoms.items, .atom_count = atoms.count}, 1, sizeof(Projection));
}

static Trial start_trial(uint64_t seed) {
    Random random = {seed};
    Trial trial = {pool_new(test_pool()), .atoms = MOST_ATOMS - random_below(&random, 5)};
    uint32_t sets = 1U << trial.atoms;
    vary_counter(trial.pool, seed);
    trial.defnf = random_product_line(trial.pool, &random, trial.atoms);
    uint32_t half = random_below(&random, sets);
    trial.shown = seed % 3 ? sets - 1 : half | random_below(&random, sets);
    trial.projection = seed % 3 ? NULL : projection_on(trial.pool, trial.shown);
    trial.is_model = POOL_ARRAY(trial.pool, bool, sets);
    trial.is_view = POOL_ARRAY(trial.pool, bool, sets);
    for (uint32_t set = 0; set < sets; set++) {
        trial.is_model[set] = is_model(trial.defnf, set);
        trial.views += trial.is_model[set] && !trial.is_view[set & trial.shown];
        trial.is_view[set & trial.shown] |= trial.is_model[set];
    }
    return trial;
}

START_TEST(counts_are_those_of_brute_force) {
    for (uint64_t seed = test_seed(), end = seed + test_rounds(600); seed < end; seed++) {
        Trial trial = start_trial(seed);
        CountRequest request = {.projection = trial.projection, .cache_bytes = seed % 7 ? 0 : 1024};
        uint64_t count = small_count(trial.pool, count_models(trial.pool, trial.defnf, &request, NULL));
        ck_assert_msg(count == trial.views, "seed %" PRIu64 ": counted %" PRIu64 ", not %" PRIu64, seed, count,
                      trial.views);
        pool_free(trial.pool);
    }
}
END_TEST

/* Pearson's statistic. */
static double unevenness(const Trial *trial, uint64_t seed) {
    uint64_t wanted = DRAWS_PER_MODEL * trial->views;
    Sampler *sampler =
        sampler_new(trial->pool, trial->defnf, trial->projection, wanted, &(Settings){.seed = seed}, NULL);
    uint32_t *draws = POOL_ARRAY(trial->pool, uint32_t, 1U << trial->atoms);
    for (; wanted; wanted--) {
        uint32_t set = 0;
        const Choices *choices = sampler_next(sampler);
        VEC_EACH (literal, &choices->literals)
            set |= (uint32_t)!is_negative(*literal) << (atom_of(*literal) - 1);
        if (!(trial->projection ? trial->is_view[set & trial->shown] : trial->is_model[set]))
            ck_abort_msg("seed %" PRIu64 ": a draw is no model", seed);
        draws[set & trial->shown]++;
    }
    double squares = 0;
    for (uint32_t set = 0; set < 1U << trial->atoms; set++)
        squares += trial->is_view[set] ? pow((double)draws[set] - DRAWS_PER_MODEL, 2) / DRAWS_PER_MODEL : 0;
    return squares;
}

/* The statistics of independent trials add up. The bound is five standard deviations, on both sides. */
START_TEST(draws_are_uniform) {
    double squares = 0, freedom = 0;
    for (uint64_t seed = test_seed(), end = seed + test_rounds(120); seed < end; seed++) {
        Trial trial = start_trial(seed);
        if (trial.views && trial.views < 300) {
            squares += unevenness(&trial, seed);
            freedom += (double)trial.views - 1;
        }
        pool_free(trial.pool);
    }
    ck_assert_msg(fabs(squares - freedom) < 5 * sqrt(2 * freedom), "chi-squared is %g for %g", squares, freedom);
}
END_TEST

/* Few of the branches have a model, so the solver takes over the masks. */
START_TEST(the_solver_agrees_on_masks) {
    for (uint64_t seed = test_seed(), end = seed + test_rounds(4); seed < end; seed++) {
        Pool *pool = pool_new(test_pool());
        Defnf *defnf = defnf_new(pool);
        add_random_clauses(defnf, &(Random){seed}, 100, 420);

        pool_context(pool)->tuning = tuning_read(test_pool(), "count_masks=0,count_fallback=0,prepare_rounds=0");
        const char *expected = count_text(pool, count_models(pool, defnf, &(CountRequest){0}, NULL));
        pool_context(pool)->tuning = &default_tuning;
        ck_assert_str_eq(count_text(pool, count_models(pool, defnf, &(CountRequest){0}, NULL)), expected);
        pool_free(pool);
    }
}
END_TEST

/* Whoever has a smoker for a friend smokes. With k smokers, k (n - k) friendships are ruled out. */
START_TEST(masks_see_symmetry) {
    enum { PEOPLE = 26 };
    Defnf *defnf = defnf_new(test_pool());
    for (Atom person = 1; person <= PEOPLE; person++)
        defnf_add_open(defnf);
    for (Atom first = 1; first <= PEOPLE; first++)
        for (Atom second = 1; second <= PEOPLE; second++)
            if (first != second)
                defnf_add_clause(defnf, (Literal[]){negative(first), negative(defnf_add_open(defnf)), positive(second)},
                                 3);
    mpz_ptr expected = big_new(test_pool()), term = big_new(test_pool());
    for (unsigned smokers = 0; smokers <= PEOPLE; smokers++) {
        mpz_bin_uiui(term, PEOPLE, smokers);
        mpz_mul_2exp(term, term, PEOPLE * (PEOPLE - 1) - smokers * (PEOPLE - smokers));
        mpz_add(expected, expected, term);
    }
    CountStatistics statistics = {0};
    ck_assert(count_value(count_models(test_pool(), defnf, &(CountRequest){0}, &statistics), term));
    ck_assert(!mpz_cmp(term, expected));
    ck_assert_uint_le(statistics.decisions, 1U << (PEOPLE - 8));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, counts_are_those_of_brute_force);
    tcase_add_test(tests, draws_are_uniform);
    tcase_add_test(tests, the_solver_agrees_on_masks);
    tcase_add_test(tests, masks_see_symmetry);
}
