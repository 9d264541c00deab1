/* A type's size chooses the encoding, and must not change the answer. Random theories keep their functions within a few
 * values, and are counted once over a type of just those and once over a wide one. */
#include "core/random.h"
#include "tests/grounder/specimen.h"
#include "tests/support/harness.h"

typedef struct Author {
    Pool *pool;
    Random random;
    unsigned variables;
} Author;

static unsigned roll(Author *author, unsigned sides) {
    return (unsigned)random_below(&author->random, sides);
}

#define PICK(author, ...) ((const char *[]){__VA_ARGS__})[roll(author, COUNT_OF(((const char *[]){__VA_ARGS__})))]

static const char *random_leaf(Author *author) {
    return PICK(author, "A", "B", "A", "B", "F(1)", "F(C)", "C", "2", "(-1)", "#{n[N]: P(n)}");
}

static const char *random_term(Author *author, unsigned depth) {
    if (!depth)
        return random_leaf(author);
    const char *left = random_term(author, depth - 1), *right = random_term(author, roll(author, depth));
    unsigned variable = author->variables++;
    switch (roll(author, 8)) {
    case 0:
        return pool_format(author->pool, "abs(%s)", left);
    case 1:
        return pool_format(author->pool, "(%s %s)", left, PICK(author, "% 3", "% -2", "/ 2", "* -3"));
    case 2:
        return pool_format(author->pool, "%s(%s, %s)", PICK(author, "min", "max", "sum"), left, right);
    case 3: {
        const char *aggregate = PICK(author, "min", "max", "sum");
        return pool_format(author->pool, "%s{v%u[N]: P(v%u): F(v%u) + %s}", aggregate, variable, variable, variable,
                           right);
    }
    default:
        return pool_format(author->pool, "(%s %s %s)", left, PICK(author, "+", "-", "+", "-", "*", "/"), right);
    }
}

static const char *random_atom(Author *author) {
    const char *left = random_term(author, roll(author, 3)), *right = random_term(author, roll(author, 2));
    const char *comparison = PICK(author, "=", "~=", "<", "=<", ">", ">=");
    unsigned variable = author->variables++;
    switch (roll(author, 8)) {
    case 0:
        return pool_format(author->pool, "%s(%s)", PICK(author, "P", "N", "Known", "nat"), left);
    case 1:
        return pool_format(author->pool, "(?v%u[Wide]: %s = v%u & v%u %s %s)", variable, random_leaf(author), variable,
                           variable, comparison, left);
    default:
        return pool_format(author->pool, "%s %s %s", left, comparison, right);
    }
}

static const char *random_theory(Author *author) {
    const char *first = random_atom(author), *second = random_atom(author);
    const char *connective = PICK(author, "|", "=>", "<=>", "& ~");
    const char *sentence = pool_format(author->pool, "(%s) %s (%s)", first, connective, second);
    const char *bounds = "-2 =< A =< 1. ~(B < -2). ~(B > 1). !n[N]: -2 =< F(n) =< 1.";
    if (roll(author, 4))
        return pool_format(author->pool, "%s %s. D = 0.", bounds, sentence);
    return pool_format(author->pool, "%s { D = A + F(C) <- %s. D = 1 <- P(1) & ~P(2). }", bounds, sentence);
}

static const char *count_over(Pool *pool, const char *values, const char *theory) {
    const char *vocabulary = pool_format(pool,
                                         "type N = {1..2} isa int\n type Wide = {-9000..9000} isa int\n"
                                         "type Value = {%s} isa int\n A:Value\n partial B:Value\n F(N):Value\n"
                                         "partial D:Wide\n C:N\n P(N)\n Known(Wide)",
                                         values);
    Problem problem = specimen_problem(pool, (Specimen){vocabulary, theory, "Known = {-1; 0; 3}"});
    return problem_count_text(pool, &problem);
}

START_TEST(wide_types_count_as_narrow_ones_do) {
    for (uint64_t seed = test_seed(); seed < test_seed() + test_rounds(20); seed++) {
        Author author = {pool_new(test_pool()), {seed}, 0};
        const char *theory = random_theory(&author), *values = PICK(&author, "-20..20", "-3000..3000");
        const char *narrow = count_over(author.pool, "-2..1", theory), *wide = count_over(author.pool, values, theory);
        ck_assert_msg(!strcmp(narrow, wide), "seed %lu over %s: %s, not %s\n%s", (unsigned long)seed, values, wide,
                      narrow, theory);
        pool_free(author.pool);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, wide_types_count_as_narrow_ones_do);
}
