/* Products of rationals, by incremental linearisation (Cimatti, Griggio, Irfan, Roveri and Sebastiani, TOCL 2018).
 *
 * To the simplex method a product is a free column. Where one factor is fixed it is a multiple of the other, so a model
 * is looked for by fixing a factor of each product at a simple fraction near its value. Failing that, a lemma cuts the
 * present values off: z = xy lies above its tangent plane at (a, b) where (x - a)(y - b) > 0, and below it elsewhere.
 * No method is complete over the rationals, so after many lemmas this tries for a model over the reals, if it
 * may, and then gives up with an error. */
#include "solver/backtrack.h"
#include "solver/clauses.h"
#include "solver/irrationals.h"
#include "solver/propagate.h"
#include "solver/variables.h"

#include <limits.h>
#include <stdlib.h>

enum { CONVERGENTS_TRIED = 8, LARGE_TERM = 100, MOST_BITS = 400, LATE_ROUNDS = 4 };

/* A conflict under a fixed factor refutes only that value of it, so now and then a lemma is made in its place. */
enum { VALUES_PER_LEMMA = 4 };

static bool linearise_all(PlaneSpace *space) {
    VEC_EACH (product, &space->solver->rationals->products)
        if (!linearise_product(space, product))
            return false;
    return exact_check(space->simplex);
}

/* Cuts the number's continued fraction off after so many terms, or before one that is too large. */
static void simplify(PlaneSpace *space, mpq_ptr number, unsigned terms, uint64_t largest) {
    mpz_ptr quotient = space->bigs[0], *numerators = space->bigs + 1, *denominators = space->bigs + 3;
    mpz_ptr above = mpq_numref(number), below = mpq_denref(number);
    for (int at = 0; at < 2; at++) {
        mpz_set_ui(numerators[at], at);
        mpz_set_ui(denominators[at], !at);
    }
    for (; terms-- && mpz_sgn(below); mpz_swap(above, below)) {
        mpz_fdiv_qr(quotient, above, above, below);
        if (mpz_sgn(denominators[1]) && mpz_cmp_ui(quotient, largest) > 0)
            break;
        mpz_addmul(numerators[0], quotient, numerators[1]);
        mpz_addmul(denominators[0], quotient, denominators[1]);
        mpz_swap(numerators[0], numerators[1]);
        mpz_swap(denominators[0], denominators[1]);
    }
    mpz_set(above, numerators[1]);
    mpz_set(below, denominators[1]);
}

/* Fixes one factor of each product near the value that it has in `near`, or where it now is if that is NULL. */
static bool guess_all(PlaneSpace *space, int side, const mpq_ptr *near, unsigned terms) {
    const Rationals *rationals = space->solver->rationals;
    for (size_t at = 0; at < rationals->products.count; at++) {
        const RationalProduct *product = &rationals->products.items[at];
        if (is_curved(space, product)) {
            if (near) {
                mpq_set(space->scratch[0], near[2 * at + side]);
                simplify(space, space->scratch[0], terms, UINT64_MAX);
            } else {
                exact_choose_delta(space->simplex, space->delta);
                rationals_value(rationals, product->factors[side], space->delta, space->scratch[0]);
            }
            if (!fix_column(space, product->factors[side], space->scratch[0], TAG_GUESS))
                return false;
        }
        if (!linearise_product(space, product) || !exact_check(space->simplex))
            return false;
    }
    return true;
}

static bool attempt(PlaneSpace *space, int side, const mpq_ptr *near, unsigned terms) {
    uint32_t height = space->simplex->height;
    bool succeeds = guess_all(space, side, near, terms);
    exact_retract(space->simplex, height);
    drop_passing(space);
    return succeeds;
}

static bool find_model(PlaneSpace *space, const mpq_ptr *near) {
    for (unsigned terms = 1; terms <= CONVERGENTS_TRIED; terms++)
        if (attempt(space, 1, near, terms) || attempt(space, 0, near, terms))
            return true;
    return attempt(space, 1, NULL, 0) || attempt(space, 0, NULL, 0);
}

/* The factor whose value has no δ in it, if the product is that multiple of the other; or else -1. */
static int constant_factor(PlaneSpace *space, const RationalProduct *product) {
    Number *number = &space->solver->rationals->number;
    for (int side = 0; side < 2; side++) {
        const Number *factor = exact_value(space->simplex, product->factors[side]);
        number_copy(number, exact_value(space->simplex, product->factors[!side]));
        number_scale(number, factor->real);
        if (!mpq_sgn(factor->excess) && !number_compare(number, exact_value(space->simplex, product->product)))
            return side;
    }
    return -1;
}

static bool all_hold(PlaneSpace *space) {
    VEC_EACH (product, &space->solver->rationals->products)
        if (constant_factor(space, product) < 0)
            return false;
    return true;
}

/* Sets `values` to the product's factors, and `error` to how far it lies above what they give. */
static void measure(PlaneSpace *space, const RationalProduct *product) {
    const Rationals *rationals = space->solver->rationals;
    for (int side = 0; side < 2; side++)
        rationals_value(rationals, product->factors[side], space->delta, space->values[side]);
    rationals_value(rationals, product->product, space->delta, space->error);
    mpq_mul(space->scratch[0], space->values[0], space->values[1]);
    mpq_sub(space->error, space->error, space->scratch[0]);
}

/* Sets `point` to a corner of the coarsest binary grid whose tangent plane removes half of the error. */
static void choose_point(PlaneSpace *space) {
    mpq_ptr *gaps = space->scratch;
    bool is_above = mpq_sgn(space->error) > 0;
    mpq_abs(space->error, space->error);
    for (long bits = -(long)mpz_sizeinbase(mpq_numref(space->error), 2);; bits++) {
        context_poll(space->solver->context);
        for (int side = 0; side < 2; side++) {
            mpq_ptr point = space->point[side];
            (bits < 0 ? mpq_div_2exp : mpq_mul_2exp)(point, space->values[side], labs(bits));
            (side && is_above ? mpz_cdiv_q : mpz_fdiv_q)(mpq_numref(point), mpq_numref(point), mpq_denref(point));
            mpz_set_ui(mpq_denref(point), 1);
            (bits < 0 ? mpq_mul_2exp : mpq_div_2exp)(point, point, labs(bits));
            mpq_sub(gaps[side], space->values[side], point);
        }
        mpq_mul(gaps[0], gaps[0], gaps[1]);
        mpq_abs(gaps[0], gaps[0]);
        mpq_mul_2exp(gaps[0], gaps[0], 1);
        if (mpq_cmp(gaps[0], space->error) <= 0)
            return;
    }
}

/* By End: that the column is at least the value, and that it is at most that. */
static void add_sides(Solver *solver, Column column, mpq_srcptr value, Lit sides[2]) {
    for (End end = END_LOWER; end <= END_UPPER; end++) {
        Lit lit = variables_add(solver);
        rationals_tie(solver, lit, column, value, end == END_UPPER);
        sides[end] = lit ^ end;
    }
    clause_add_binary(solver, sides[END_LOWER], sides[END_UPPER]);
}

/* At level 0, at `point`. */
static void add_lemma(PlaneSpace *space, const RationalProduct *product) {
    Solver *solver = space->solver;
    Lit factors[2][2], plane[2];
    mpq_ptr height = space->scratch[0], scale = space->scratch[1];
    mpq_set_ui(scale, 1, 1);
    Column column = plane_column(space, product, mpq_numref(scale));
    mpq_mul(height, space->point[0], space->point[1]);
    mpq_mul(height, height, scale);
    mpq_neg(height, height);
    add_sides(solver, column, height, plane);
    for (int side = 0; side < 2; side++) {
        add_sides(solver, product->factors[side], space->point[side], factors[side]);
        vec_append(solver->pool, &solver->rationals->splits, factors[side], 2);
    }
    for (End left = END_LOWER; left <= END_UPPER; left++)
        for (End right = END_LOWER; right <= END_UPPER; right++) {
            clause_add_ternary(solver, negate(factors[0][left]), negate(factors[1][right]), plane[left != right]);
            clause_add_ternary(solver, factors[0][left], factors[1][right], negate(plane[left == right]));
        }
}

/* Lemmas on a grid can close in for ever on a strict bound, or on a solution that has been ruled out. So in turn with
 * the grid, rounds take the bound that a factor presses against, and the simple fraction that it is near. */
static void snap(PlaneSpace *space, const Number *factor, int side) {
    enum { GRID, BOUNDS, FRACTIONS, ONE_FRACTION, TURNS = ONE_FRACTION + 2 };
    int turn = (int)(space->solver->rationals->rounds % TURNS);
    bool takes_fraction = turn == FRACTIONS || turn == ONE_FRACTION + side;
    if (takes_fraction || (turn == BOUNDS && mpq_sgn(factor->excess)))
        mpq_set(space->point[side], factor->real);
    if (takes_fraction)
        simplify(space, space->point[side], CONVERGENTS_TRIED, LARGE_TERM);
}

/* The values of all factors, and then for each product the point of its next lemma, or two NULLs. */
static mpq_ptr *survey(PlaneSpace *space) {
    const Rationals *rationals = space->solver->rationals;
    size_t count = rationals->products.count;
    mpq_ptr *numbers = POOL_ARRAY(space->pool, mpq_ptr, 4 * count);
    exact_choose_delta(space->simplex, space->delta);
    for (size_t at = 0; at < count; at++) {
        measure(space, &rationals->products.items[at]);
        bool is_wrong = mpq_sgn(space->error);
        if (is_wrong)
            choose_point(space);
        for (int side = 0; side < 2; side++) {
            snap(space, exact_value(space->simplex, rationals->products.items[at].factors[side]), side);
            mpq_set(numbers[2 * at + side] = rational_new(space->pool), space->values[side]);
            if (is_wrong)
                mpq_set(numbers[2 * (count + at) + side] = rational_new(space->pool), space->point[side]);
        }
    }
    return numbers;
}

static size_t bits_of(mpq_srcptr number) {
    return mpz_sizeinbase(mpq_denref(number), 2) + mpz_sizeinbase(mpq_numref(number), 2);
}

/* Whether the search for fractions is over its limits. */
static bool is_spent(const Solver *solver, const mpq_ptr *points) {
    bool is_over = solver->rationals->rounds > solver->context->tuning->linearisation_rounds;
    for (size_t at = 0; at < 2 * solver->rationals->products.count; at++)
        is_over |= points[at] && bits_of(points[at]) > MOST_BITS;
    return is_over;
}

static _Noreturn void give_up(const Solver *solver) {
    context_error(solver->context, (Span){0},
                  "the products of unknown floats could be neither solved nor refuted; an answer may need irrational "
                  "numbers. Give one factor of each a value or an integer type, or compare within a tolerance");
}

/* The lemmas at the origin give the rule of signs, and those at the corners the convex hull (McCormick, 1976). */
static void add_first_lemmas(PlaneSpace *space, const RationalProduct *product) {
    for (int side = 0; side < 2; side++)
        mpq_set_ui(space->point[side], 0, 1);
    add_lemma(space, product);
    for (int corner = 0; corner < 4; corner++) {
        const ExactBound *left = exact_bound(space->simplex, product->factors[0], corner & 1);
        const ExactBound *right = exact_bound(space->simplex, product->factors[1], corner >> 1);
        if (!left || !right)
            continue;
        mpq_set(space->point[0], left->value.real);
        mpq_set(space->point[1], right->value.real);
        add_lemma(space, product);
    }
}

/* Counts as a conflict, so that budgets run out. */
static Step refine(PlaneSpace *space, const mpq_ptr *points) {
    Solver *solver = space->solver;
    Rationals *rationals = solver->rationals;
    solver->statistics.conflicts++;
    trail_backtrack(solver, 0);
    VEC_EACH (product, &rationals->products) {
        for (int side = 0; side < 2 && points[0]; side++)
            mpq_set(space->point[side], points[side]);
        if (points[0])
            add_lemma(space, product);
        if (!product->has_lemmas)
            add_first_lemmas(space, product);
        product->has_lemmas = true;
        points += 2;
    }
    trail_propagate_root(solver);
    return STEP_DECIDED;
}

static void blame(Solver *solver, Lit lit) {
    if (level_of(solver, lit))
        vec_push(solver->pool, &solver->analysis.conflict, negate(lit));
}

/* A tag may rest on bounds that themselves rest on others, but always on earlier ones. */
static Step report_conflict(PlaneSpace *space) {
    IndexVec *tags = &space->simplex->conflict;
    begin_conflict(space->solver);
    while (tags->count) {
        uint32_t tag = vec_pop(tags);
        for (End end = END_LOWER; tag & TAG_FIXED && end <= END_UPPER; end++)
            vec_push(space->simplex->pool, tags, exact_bound(space->simplex, tag & ~TAG_FIXED, end)->tag);
        if (!(tag & TAG_FIXED))
            blame(space->solver, tag);
    }
    return STEP_CONFLICT;
}

/* Fractions get their whole chance first, since they can be printed exactly, and excluded. A try for real numbers may
 * fail only because the latest lemma has left the search beside the root, so a few more rounds follow. */
static bool solves_late(PlaneSpace *space, Step step) {
    Rationals *rationals = space->solver->rationals;
    if (!space->solver->admits_irrationals || rationals->late_rounds++ == LATE_ROUNDS)
        give_up(space->solver);
    return rationals->is_approximate = step != STEP_CONFLICT && approach_real_model(space);
}

static Step check_products(PlaneSpace *space) {
    Solver *solver = space->solver;
    if (all_hold(space))
        return STEP_SOLVED;
    uint32_t height = space->simplex->height;
    Step step = linearise_all(space) ? STEP_SOLVED : report_conflict(space);
    exact_retract(space->simplex, height);
    drop_passing(space);
    if (step == STEP_CONFLICT ? ++solver->rationals->refuted_values % VALUES_PER_LEMMA : all_hold(space))
        return step;
    const mpq_ptr *numbers = survey(space), *points = numbers + 2 * solver->rationals->products.count;
    if (step != STEP_CONFLICT && find_model(space, numbers))
        return STEP_SOLVED;
    solver->rationals->rounds += step != STEP_CONFLICT;
    if (is_spent(solver, points) && solves_late(space, step))
        return STEP_SOLVED;
    return refine(space, points);
}

Step rational_products_check(Solver *solver) {
    VEC_EACH (split, &solver->rationals->splits)
        if (!solver->values[*split]) {
            trail_decide(solver, rationals_phase(solver, *split));
            return STEP_DECIDED;
        }
    if (!solver->rationals->products.count)
        return STEP_SOLVED;
    PlaneSpace space = plane_space_new(solver);
    Step step = check_products(&space);
    if (step == STEP_SOLVED)
        solver->rationals->rounds = solver->rationals->late_rounds = 0;
    pool_free(space.pool);
    return step;
}

void rational_products_pin(Solver *solver) {
    if (!solver->rationals->products.count)
        return;
    PlaneSpace space = plane_space_new(solver);
    drop_passing(&space);
    VEC_EACH (product, &solver->rationals->products) {
        int side = constant_factor(&space, product);
        assert(side >= 0);
        if (!is_column_fixed(space.simplex, product->factors[!side])) {
            mpq_set(space.scratch[0], exact_value(space.simplex, product->factors[side])->real);
            fix_column(&space, product->factors[side], space.scratch[0], TAG_GUESS);
        }
        linearise_product(&space, product);
    }
    pool_free(space.pool);
}
