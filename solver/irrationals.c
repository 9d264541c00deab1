/* Newton's method finds a centre. With (a, b) the centre of x and y, z = xy says that the height of z over its tangent
 * plane is (x - a)(y - b), which is at most r² within a box of radius r.
 *
 * For each of the m products and each sign, the simplex finds a point in the box and within all bounds where that
 * product's height is ±m r², and every other's is 0. Their convex combinations reach all heights up to r²,
 * continuously. The map from those heights to the (x - a)(y - b) of their point therefore has a fixed point (Brouwer,
 * 1911), and there every product holds. */
#include "solver/irrationals.h"

/* The box must be smaller than the gaps between lemmas, and the centre more precise than the box. Each Newton step
 * doubles the digits. Numbers this long are dear, so a start that is not close is not tried. */
enum { RADIUS_BITS = 256, CENTRE_BITS = RADIUS_BITS + 64, CLOSE_BITS = 16, NEWTON_STEPS = 6 };

typedef struct Box {
    PlaneSpace *space;
    IndexVec columns; /* of the cells */
    mpq_ptr *centre;  /* by column */
    mpq_ptr radius, height;
} Box;

static void shorten(mpq_ptr number) {
    if (mpz_sizeinbase(mpq_denref(number), 2) <= CENTRE_BITS)
        return;
    mpq_mul_2exp(number, number, CENTRE_BITS);
    mpz_fdiv_q(mpq_numref(number), mpq_numref(number), mpq_denref(number));
    mpz_set_ui(mpq_denref(number), 1);
    mpq_div_2exp(number, number, CENTRE_BITS);
}

static void read_centre(Box *box) {
    PlaneSpace *space = box->space;
    exact_choose_delta(space->simplex, space->delta);
    VEC_EACH (column, &box->columns)
        rationals_value(space->solver->rationals, *column, space->delta, box->centre[*column]);
}

static bool stay_within(Box *box, mpq_srcptr radius) {
    PlaneSpace *space = box->space;
    Number *number = &space->solver->rationals->number;
    mpq_set_ui(number->excess, 0, 1);
    VEC_EACH (column, &box->columns)
        for (End end = END_LOWER; end <= END_UPPER; end++) {
            (end == END_LOWER ? mpq_sub : mpq_add)(number->real, box->centre[*column], radius);
            if (!exact_tighten(space->simplex, *column, end, number, TAG_GUESS))
                return false;
        }
    return true;
}

static bool set_height(Box *box, const RationalProduct *product, bool is_raised) {
    PlaneSpace *space = box->space;
    mpq_ptr value = space->scratch[0], scale = space->scratch[1];
    for (int side = 0; side < 2; side++)
        mpq_set(space->point[side], box->centre[product->factors[side]]);
    mpq_set_ui(scale, 1, 1);
    Column plane = passing_plane(space, product, mpq_numref(scale));
    mpq_mul(value, space->point[0], space->point[1]);
    mpq_neg(value, value);
    if (is_raised)
        mpq_add(value, value, box->height);
    mpq_mul(value, value, scale);
    return fix_column(space, plane, value, TAG_GUESS);
}

/* Adds that one product, if it is not NULL, has the box's height, and all others none. */
static bool can_lie_on_planes(Box *box, const RationalProduct *raised, bool is_boxed) {
    PlaneSpace *space = box->space;
    VEC_EACH (product, &space->solver->rationals->products)
        if (!(is_curved(space, product) ? set_height(box, product, product == raised)
                                        : linearise_product(space, product)))
            return false;
    return (!is_boxed || stay_within(box, box->radius)) && exact_check(space->simplex);
}

static bool try_planes(Box *box, const RationalProduct *raised, bool is_boxed, bool recentres) {
    PlaneSpace *space = box->space;
    uint32_t height = space->simplex->height;
    bool can = can_lie_on_planes(box, raised, is_boxed);
    if (can && recentres)
        read_centre(box);
    exact_retract(space->simplex, height);
    drop_passing(space);
    return can;
}

/* Whether the centre nearly meets every product. */
static bool is_close(const Box *box) {
    mpq_ptr error = box->space->error;
    VEC_EACH (product, &box->space->solver->rationals->products) {
        mpq_mul(error, box->centre[product->factors[0]], box->centre[product->factors[1]]);
        mpq_sub(error, error, box->centre[product->product]);
        mpq_abs(error, error);
        if (mpq_cmp_ui(error, 1, 1UL << CLOSE_BITS) > 0)
            return false;
    }
    return true;
}

static bool find_centre(Box *box) {
    read_centre(box);
    for (int step = 0; step < NEWTON_STEPS; step++) {
        if (!is_close(box) || !try_planes(box, NULL, false, true))
            return false;
        VEC_EACH (column, &box->columns)
            shorten(box->centre[*column]);
    }
    return true;
}

static bool holds_model(Box *box) {
    const Rationals *rationals = box->space->solver->rationals;
    mpq_set_ui(box->height, rationals->products.count, 1);
    mpq_div_2exp(box->height, box->height, (mp_bitcnt_t)2 * RADIUS_BITS);
    VEC_EACH (product, &rationals->products)
        for (int sign = 0; sign < 2 && is_curved(box->space, product); sign++) {
            mpq_neg(box->height, box->height);
            if (!try_planes(box, product, true, false))
                return false;
        }
    return true;
}

/* Leaves the cells at values without a δ, which a later choice of it could move out of the box. */
static bool settle(Box *box) {
    if (!try_planes(box, NULL, true, true))
        return false;
    ExactSimplex *simplex = box->space->simplex;
    uint32_t height = simplex->height;
    mpq_set_ui(box->radius, 0, 1);
    bool is_settled = stay_within(box, box->radius) && exact_check(simplex);
    exact_retract(simplex, height);
    return exact_check(simplex) && is_settled;
}

bool approach_real_model(PlaneSpace *space) {
    Pool *pool = space->pool;
    Box box = {space, .centre = POOL_ARRAY(pool, mpq_ptr, space->simplex->variables.count), rational_new(pool),
               rational_new(pool)};
    VEC_EACH (number, &space->solver->rationals->columns) {
        if (!*number)
            continue;
        vec_push(pool, &box.columns, *number - 1);
        box.centre[*number - 1] = rational_new(pool);
    }
    mpq_set_ui(box.radius, 1, 1);
    mpq_div_2exp(box.radius, box.radius, RADIUS_BITS);
    return find_centre(&box) && holds_model(&box) && settle(&box);
}
