#include "engine/parallel/job.h"

#include "defnf/schema.h"
#include "defnf/sharing.h"

#define PUT_ARRAY(words, items, count) put_bytes(words, items, (count) * sizeof *(items))
#define PUT_VEC(words, vec) PUT_ARRAY(words, (vec)->items, (vec)->count)
#define TAKE_ARRAY(reader, pool, items, count)                                                                         \
    ((items) = take_bytes(reader, pool, &(count)), (count) /= sizeof *(items))
#define TAKE_VEC(reader, pool, vec) TAKE_ARRAY(reader, pool, (vec)->items, (vec)->count)

enum { CELL_PARTIAL = 1, CELL_RATIONAL = 2, CELL_DERIVED = 4 };

#define EACH_QUANTITY(DO)                                                                                              \
    DO(tests);                                                                                                         \
    DO(supports);                                                                                                      \
    DO(products);                                                                                                      \
    DO(laws);                                                                                                          \
    DO(terms);                                                                                                         \
    DO(numbers)

static bool has_special_cell(const Defnf *defnf) {
    VEC_EACH (cell, &defnf->cells)
        if (cell->rational || cell->derived)
            return true;
    return false;
}

/* Equalities and cells go field by field, since their padding could hold anything. */
static void put_defnf(Words *words, const Defnf *defnf) {
    PUT_VEC(words, &defnf->atoms);
    PUT_VEC(words, &defnf->bodies);
    PUT_VEC(words, &defnf->sums);
    PUT_VEC(words, &defnf->weights);
    PUT_VEC(words, &defnf->terms);
    PUT_VEC(words, &defnf->intervals);
    PUT_VEC(words, &defnf->clause_literals);
    PUT_VEC(words, &defnf->clause_starts);
    put_word(words, (uint32_t)defnf->equalities.count);
    VEC_EACH (equality, &defnf->equalities) {
        put_long(words, equality->value);
        put_word(words, equality->cell);
    }
    put_word(words, (uint32_t)defnf->cells.count);
    VEC_EACH (cell, &defnf->cells) {
        put_word(words, cell->first_interval);
        put_word(words, cell->interval_count);
        put_word(words, cell->partial * CELL_PARTIAL | cell->rational * CELL_RATIONAL | cell->derived * CELL_DERIVED);
    }
#define PUT(vec) PUT_VEC(words, &defnf->quantities.vec)
    if (has_special_cell(defnf)) {
        EACH_QUANTITY(PUT);
    }
#undef PUT
}

static void put_sharing(Words *words, const Sharing *sharing) {
    PUT_VEC(words, &sharing->slots);
    PUT_VEC(words, &sharing->value_starts);
    PUT_VEC(words, &sharing->value_atoms);
    put_long(words, (int64_t)sharing->used);
}

static const Defnf *take_defnf(Reader *reader, Pool *pool) {
    Sharing sharing = {0};
    Defnf sent = {.pool = pool_new(pool), .sharing = &sharing};
    TAKE_VEC(reader, sent.pool, &sent.schemas);
    TAKE_VEC(reader, sent.pool, &sent.grid_entries);
    sent.has_branches = take_word(reader);
    TAKE_VEC(reader, sent.pool, &sharing.slots);
    TAKE_VEC(reader, sent.pool, &sharing.value_starts);
    TAKE_VEC(reader, sent.pool, &sharing.value_atoms);
    sharing.used = (size_t)take_long(reader);
    TAKE_VEC(reader, sent.pool, &sent.atoms);
    TAKE_VEC(reader, sent.pool, &sent.bodies);
    TAKE_VEC(reader, sent.pool, &sent.sums);
    TAKE_VEC(reader, sent.pool, &sent.weights);
    TAKE_VEC(reader, sent.pool, &sent.terms);
    TAKE_VEC(reader, sent.pool, &sent.intervals);
    TAKE_VEC(reader, sent.pool, &sent.clause_literals);
    TAKE_VEC(reader, sent.pool, &sent.clause_starts);
    vec_resize(sent.pool, &sent.equalities, take_word(reader));
    VEC_EACH (equality, &sent.equalities) {
        equality->value = take_long(reader);
        equality->cell = take_word(reader);
    }
    vec_resize(sent.pool, &sent.cells, take_word(reader));
    VEC_EACH (cell, &sent.cells) {
        cell->first_interval = take_word(reader);
        cell->interval_count = take_word(reader);
        uint32_t flags = take_word(reader);
        cell->partial = flags & CELL_PARTIAL;
        cell->rational = flags & CELL_RATIONAL;
        cell->derived = flags & CELL_DERIVED;
    }
#define TAKE(vec) TAKE_VEC(reader, sent.pool, &sent.quantities.vec)
    if (has_special_cell(&sent)) {
        EACH_QUANTITY(TAKE);
    }
#undef TAKE
    const Defnf *defnf = defnf_copy(pool, &sent);
    pool_free(sent.pool);
    return defnf;
}

void put_question(Words *words, const Job *job) {
    const Projection *projection = job->request.projection;
    put_defnf(words, job->defnf);
    put_word(words, job->kind);
    PUT_ARRAY(words, job->request.assumptions, job->request.assumption_count);
    put_word(words, projection != NULL);
    if (projection) {
        PUT_ARRAY(words, projection->atoms, projection->atom_count);
        PUT_ARRAY(words, projection->cells, projection->cell_count);
    }
    put_long(words, job->cost.constant);
    PUT_ARRAY(words, job->cost.terms, job->cost.term_count);
    put_word(words, job->solver.relevance);
    put_word(words, job->total);
    put_word(words, job->outputs != NULL);
    if (job->outputs) {
        put_word(words, (uint32_t)job->outputs->count);
        VEC_EACH (output, job->outputs) {
            put_word(words, output->literal);
            put_word(words, output->cell);
        }
    }
}

void put_job(Words *words, const Job *job) {
    PUT_VEC(words, &job->defnf->schemas);
    PUT_VEC(words, &job->defnf->grid_entries);
    put_word(words, job->defnf->has_branches);
    put_sharing(words, job->defnf->sharing);
    put_question(words, job);
    put_word(words, (uint32_t)job->shared_atoms);
    put_word(words, job->solver.exact_relevance);
    put_word(words, job->solver.random_phases);
    put_long(words, (int64_t)job->solver.seed);
    put_long(words, (int64_t)job->request.cache_bytes);
    put_long(words, job->split_microseconds);
    put_word(words, job->worker_count);
}

static const ObservableVec *take_outputs(Reader *reader, Pool *pool) {
    ObservableVec *outputs = POOL_NEW(pool, ObservableVec);
    for (uint32_t left = take_word(reader); left; left--) {
        Literal literal = take_word(reader);
        vec_push(pool, outputs, (Observable){.literal = literal, .cell = take_word(reader)});
    }
    return outputs;
}

Job take_job(Reader *reader, Pool *pool) {
    Job job = {.defnf = take_defnf(reader, pool)};
    job.kind = take_word(reader);
    TAKE_ARRAY(reader, pool, job.request.assumptions, job.request.assumption_count);
    if (take_word(reader)) {
        Projection *projection = POOL_NEW(pool, Projection);
        TAKE_ARRAY(reader, pool, projection->atoms, projection->atom_count);
        TAKE_ARRAY(reader, pool, projection->cells, projection->cell_count);
        job.request.projection = projection;
    }
    job.cost.constant = take_long(reader);
    TAKE_ARRAY(reader, pool, job.cost.terms, job.cost.term_count);
    job.solver.relevance = take_word(reader);
    job.total = take_word(reader);
    job.outputs = take_word(reader) ? take_outputs(reader, pool) : NULL;
    job.shared_atoms = take_word(reader);
    job.solver.exact_relevance = take_word(reader);
    job.solver.random_phases = take_word(reader);
    job.solver.seed = (uint64_t)take_long(reader);
    job.request.cache_bytes = (size_t)take_long(reader);
    job.split_microseconds = take_long(reader);
    job.worker_count = take_word(reader);
    return job;
}
