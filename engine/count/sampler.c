#include "engine/count/sampler.h"

#include "defnf/justified.h"
#include "engine/count/confine.h"
#include "engine/count/descent.h"
#include "engine/count/points.h"
#include "engine/search.h"

#include <assert.h>

enum { MOST_IN_BATCH = 4096, BATCH_BYTES = 1 << 26 };

struct Sampler {
    Pool *pool;
    const Defnf *defnf;
    CountRequest request;
    CountSearch *counter;
    CountStatistics work;
    Statistics *statistics;
    mpz_ptr total;
    Random random;
    uint64_t wanted;
    Draws draws;
    uint32_t given; /* of the batch */
    Dependents dependents;
    Search completer; /* finds what a projection leaves out, on a copy of the theory */
    Defnf *copy;
    bool *is_cell_shown;
    Choices choices;
};

static void count_all(void *data) {
    Sampler *sampler = data;
    count_search_start(sampler->counter, whole_count_cube, COUNT_OF(whole_count_cube));
    count_search_run(sampler->counter, UINT64_MAX);
    mpz_set(sampler->total, sampler->counter->result);
}

static void draw_batch(void *data) {
    Sampler *sampler = data;
    if (sampler->wanted && sampler->wanted < sampler->draws.count)
        sampler->draws.count = (uint32_t)sampler->wanted;
    sampler->wanted -= sampler->wanted ? sampler->draws.count : 0;
    sampler->given = 0;
    draw_models(sampler->counter, sampler->total, &sampler->random, &sampler->draws);
}

static void record_work(void *data) {
    Sampler *sampler = data;
    add_count_statistics(sampler->statistics, sampler->work);
    sampler->work = (CountStatistics){0};
}

static void make_batch(Sampler *sampler) {
    const Defnf *counted = sampler->counter->defnf;
    Draws *draws = &sampler->draws;
    *draws = (Draws){.atom_count = counted->atoms.count, .cell_count = counted->cells.count};
    uint64_t count = 1 + BATCH_BYTES / (draws->atom_count + draws->cell_count * sizeof(int64_t));
    count = count < MOST_IN_BATCH ? count : MOST_IN_BATCH;
    sampler->given = draws->count = (uint32_t)(sampler->wanted && sampler->wanted < count ? sampler->wanted : count);
    draws->truths = POOL_ARRAY(sampler->pool, bool, draws->count * draws->atom_count);
    draws->values = POOL_ARRAY(sampler->pool, int64_t, draws->count * draws->cell_count);
}

static void start_completer(Sampler *sampler, const Defnf *finite, const Settings *settings) {
    const Projection *projection = sampler->request.projection;
    sampler->copy = defnf_copy(sampler->pool, finite);
    sampler->completer = search_new(sampler->pool, sampler->copy, settings, sampler->statistics);
    sampler->is_cell_shown = POOL_ARRAY(sampler->pool, bool, finite->cells.count);
    for (size_t at = 0; at < projection->cell_count; at++)
        sampler->is_cell_shown[projection->cells[at]] = true;
}

Sampler *sampler_new(Pool *pool, const Defnf *defnf, const Projection *projection, uint64_t wanted,
                     const Settings *settings, Statistics *statistics) {
    Context *context = pool_context(pool);
    Sampler *sampler = POOL_NEW(pool, Sampler);
    *sampler = (Sampler){pool,
                         defnf,
                         {.projection = projection},
                         .statistics = statistics,
                         .total = big_new(pool),
                         .random = {hash_step(0, settings->seed)},
                         .wanted = wanted,
                         .dependents.pool = pool};
    enter_phase(context, statistics, PHASE_SEARCHING);
    if (needs_points(defnf))
        context_error(context, NO_SPAN, "models with unknown floats, or products of wide unknowns, cannot be drawn");
    Count *settled = count_new(pool);
    const Defnf *finite = confine_cells(pool, defnf, &sampler->request, settled);
    if (!finite && count_is_zero(settled))
        return sampler;
    if (!finite)
        context_error(context, NO_SPAN,
                      count_is_infinite(settled) ? "there are infinitely many models, so none can be drawn uniformly"
                                                 : "to draw models, give the unbounded integers a finite type");
    sampler->counter = count_search_new(pool, finite, &sampler->request, count_cache_new(pool, 0, 1), &sampler->work);
    context_finally(context, count_all, record_work, sampler);
    make_batch(sampler);
    if (projection)
        start_completer(sampler, finite, settings);
    return sampler;
}

/* Atoms that were made defined before the count get their values from their rules. */
static void read_draw(Sampler *sampler, const bool *truths, const int64_t *values) {
    const Defnf *counted = sampler->counter->defnf;
    Choices *choices = &sampler->choices;
    choices->literals.count = choices->fixed.count = 0;
    for (Cell cell = 0; cell < sampler->defnf->cells.count; cell++)
        vec_push(sampler->pool, &choices->fixed, (Equality){values[cell], cell});
    for (Atom atom = 0; atom < counted->atoms.count; atom++)
        if (defnf_kind(counted, atom) == ATOM_OPEN)
            vec_push(sampler->pool, &choices->literals, positive(atom) + !truths[atom]);
    if (counted == sampler->defnf)
        return;
    Pool *scratch = pool_new(sampler->pool);
    const uint8_t *derived = justified_truths(scratch, &sampler->dependents, counted, choices);
    choices->literals.count = 0;
    for (Atom atom = 0; atom < sampler->defnf->atoms.count; atom++)
        if (defnf_kind(sampler->defnf, atom) == ATOM_OPEN)
            vec_push(sampler->pool, &choices->literals, positive(atom) + (derived[atom] != TRUTH_TRUE));
    pool_free(scratch);
}

/* The copy has equalities that the theory lacks. They are of cells that are fixed, so no leaf names them. */
static void complete_draw(Sampler *sampler, const bool *truths, const int64_t *values) {
    const Projection *projection = &sampler->counter->projection;
    LiteralVec drawn = {0};
    for (const Atom *atom = projection->atoms; atom < projection->atoms + projection->atom_count; atom++)
        if (defnf_kind(sampler->copy, *atom) != ATOM_EQUALS ||
            !sampler->is_cell_shown[defnf_equality(sampler->copy, *atom).cell])
            vec_push(sampler->pool, &drawn, positive(*atom) + !truths[*atom]);
    for (size_t at = 0; at < projection->cell_count; at++)
        vec_push(sampler->pool, &drawn,
                 defnf_equals(sampler->copy, projection->cells[at], values[projection->cells[at]]));
    bool has_model = search_solve(&sampler->completer, &drawn);
    assert(has_model);
    (void)has_model;
    solver_choices(sampler->completer.solver, sampler->pool, &sampler->choices);
    vec_release(sampler->pool, &drawn);
}

const Choices *sampler_next(Sampler *sampler) {
    if (!mpz_sgn(sampler->total))
        return NULL;
    const Draws *draws = &sampler->draws;
    if (sampler->given == draws->count)
        context_finally(pool_context(sampler->pool), draw_batch, record_work, sampler);
    size_t draw = sampler->given++;
    (sampler->request.projection ? complete_draw : read_draw)(sampler, draws->truths + draw * draws->atom_count,
                                                              draws->values + draw * draws->cell_count);
    return &sampler->choices;
}
