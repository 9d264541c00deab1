/* What elimination promises, on every assignment of small random formulas. */
#include "core/random.h"
#include "solver/eliminate.h"
#include "tests/support/harness.h"

enum { VARS = 9, LONGEST = 4 };

typedef struct Plain {
    Lit lits[VARS];
    uint32_t size;
} Plain;

typedef VEC(Plain) Formula;

static void keep(Pool *pool, Formula *formula, const Lit *lits, uint32_t size) {
    Plain clause = {.size = size};
    memcpy(clause.lits, lits, size * sizeof *lits);
    vec_push(pool, formula, clause);
}

/* A clause, or the clauses that make its first literal the conjunction of the others' negations. */
static void add_random_part(Pool *pool, Formula *formula, Random *random) {
    Lit lits[LONGEST];
    uint32_t size = random_below(random, 30) ? 2 + random_below(random, LONGEST - 1) : 1;
    Var var = random_below(random, VARS);
    for (uint32_t i = 0; i < size; i++, var += 1 + random_below(random, 2))
        lits[i] = positive(var % VARS) + random_below(random, 2);
    keep(pool, formula, lits, size);
    bool is_gate = !random_below(random, 3);
    for (uint32_t i = 1; is_gate && i < size; i++)
        keep(pool, formula, (Lit[]){negate(lits[0]), negate(lits[i])}, 2);
}

static bool is_model(const Formula *formula, const bool *holds) {
    VEC_EACH (clause, formula) {
        bool is_satisfied = false;
        for (uint32_t i = 0; i < clause->size; i++)
            is_satisfied |= holds[clause->lits[i]];
        if (!is_satisfied)
            return false;
    }
    return true;
}

typedef struct Trial {
    Formula given, left, restored;
    bool needed[2 * VARS];
    Removed removed;
} Trial;

static void check_assignment(const Trial *trial, uint32_t bits) {
    bool before[2 * VARS], holds[2 * VARS];
    for (Lit lit = 0; lit < 2 * VARS; lit++)
        before[lit] = holds[lit] = (bits >> var_of(lit) & 1) != is_negative(lit);
    bool was_model = is_model(&trial->given, holds), is_kept = was_model == is_model(&trial->restored, holds);
    if (is_model(&trial->left, holds)) {
        extend_model(&trial->removed, holds);
        is_kept &= is_model(&trial->given, holds);
        for (Lit lit = 0; lit < 2 * VARS; lit++)
            is_kept &= !trial->needed[lit] || !before[lit] || holds[lit];
    } else {
        is_kept &= !was_model;
    }
    if (!is_kept)
        ck_abort_msg("assignment %u", bits);
}

/* Returns how many clauses were set aside. */
static unsigned try_formula(Pool *pool, uint64_t seed) {
    Random random = {seed};
    Trial trial = {.removed.pool = pool};
    for (uint32_t parts = 3 + random_below(&random, 20); parts--;)
        add_random_part(pool, &trial.given, &random);
    for (Lit lit = 0; lit < 2 * VARS; lit++)
        trial.needed[lit] = !random_below(&random, 4);
    ClauseSet *set = clause_set_new(pool, VARS);
    VEC_EACH (clause, &trial.given)
        clause_set_add(set, clause->lits, clause->size, false);
    set->steps_left = seed % 4 ? INT64_MAX : random_below(&random, 300);
    eliminate_from(set, trial.needed, seed % 3, &trial.removed);
    size_t ref = 0;
    for (const SetClause *clause; (clause = clause_set_next(set, &ref));) {
        keep(pool, &trial.left, clause->lits, clause->size);
        if (!clause->derived)
            keep(pool, &trial.restored, clause->lits, clause->size);
    }
    unsigned count = 0;
    for (size_t end = trial.removed.stack.count; end; count++) {
        Aside aside = previous_aside(&trial.removed, &end);
        if (!aside.derived)
            keep(pool, &trial.restored, aside.lits, aside.size);
    }
    for (uint32_t bits = 0; bits < 1U << VARS; bits++)
        check_assignment(&trial, bits);
    return count;
}

START_TEST(what_is_left_follows_extends_and_can_be_restored) {
    unsigned rounds = test_rounds(2000), aside = 0;
    for (uint64_t seed = test_seed(); seed < test_seed() + rounds; seed++) {
        Pool *pool = pool_new(test_pool());
        aside += try_formula(pool, seed);
        pool_free(pool);
    }
    ck_assert_uint_gt(aside, 2 * rounds);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, what_is_left_follows_extends_and_can_be_restored);
}
