/* A grounding that goes on from where another stands. What emitting adds to is copied. What the bounds found is only
 * read from here on, and so is shared. */
#include "grounder/fork.h"

#include "grounder/emit/emit.h"
#include "grounder/steps.h"
#include "grounder/store/cells.h"

#include <assert.h>

typedef struct Fork {
    const Grounding *original;
    Grounding *copy;
    Pool *scratch;
    TupleMap positions; /* from the address of a store or a coding to its copy's place in `copies` */
    VEC(void *) copies;
} Fork;

#define COPY_VEC(pool, vec)                                                                                            \
    do {                                                                                                               \
        __typeof__(*(vec)) borrowed = *(vec);                                                                          \
        memset(vec, 0, sizeof *(vec));                                                                                 \
        vec_append(pool, vec, borrowed.items, borrowed.count);                                                         \
    } while (0)

static void own_map(Pool *pool, TupleMap *map) {
    const uint32_t *slots = map->slots;
    map->pool = pool;
    if (slots)
        map->slots =
            memcpy(pool_resize(pool, NULL, map->capacity, sizeof *slots), slots, map->capacity * sizeof *slots);
    COPY_VEC(pool, &map->entries);
    COPY_VEC(pool, &map->rows);
}

/* NULL if there is none yet. */
static void *copy_of(const Fork *fork, const void *original) {
    uint32_t position = tuple_map_find_hashed(&fork->positions, &(Value){(Value)(uintptr_t)original});
    return position < fork->copies.count ? fork->copies.items[position] : NULL;
}

static void *add_copy(Fork *fork, const void *original, size_t size) {
    tuple_map_add(&fork->positions, &(Value){(Value)(uintptr_t)original}, (uint32_t)fork->copies.count);
    void *copy = pool_copy(fork->copy->pool, original, 1, size);
    vec_push(fork->scratch, &fork->copies, copy);
    return copy;
}

static Coding *fork_coding(Fork *fork, const Coding *original) {
    Coding *coding = copy_of(fork, original);
    if (original && !coding) {
        coding = add_copy(fork, original, sizeof *original);
        own_map(fork->copy->pool, &coding->mentioned);
    }
    return coding;
}

/* Its rules are compiled against the original's stores, so they are compiled again if an atom needs them. */
static Store *fork_store(Fork *fork, const Store *original) {
    Store *store = copy_of(fork, original);
    if (!original || store)
        return store;
    store = add_copy(fork, original, sizeof *original);
    own_map(fork->copy->pool, &store->map);
    store->meant = 0;
    store->rules = NULL;
    store->layer = store->layer ? fork->copy->layers.items + (store->layer - fork->original->layers.items) : NULL;
    store->derived = fork_store(fork, store->derived);
    store->coding = fork_coding(fork, store->coding);
    store->as_number = fork_coding(fork, store->as_number);
    return store;
}

static void fork_stores(Fork *fork, StoreVec *stores) {
    COPY_VEC(fork->copy->pool, stores);
    VEC_EACH (store, stores)
        *store = fork_store(fork, *store);
}

static void fork_symbols(Fork *fork) {
    Grounding *copy = fork->copy;
    COPY_VEC(copy->pool, &copy->layers);
    fork_stores(fork, &copy->all_stores);
    VEC_EACH (layer, &copy->layers)
        fork_stores(fork, &layer->stores);
    copy->own = POOL_ARRAY(copy->pool, Store *, copy->symbol_count);
    copy->stores = POOL_ARRAY(copy->pool, Store *, copy->symbol_count);
    for (uint32_t id = 0; id < copy->symbol_count; id++)
        copy->stores[id] = copy_of(fork, fork->original->stores[id]);
    COPY_VEC(copy->pool, &copy->codings);
    VEC_EACH (coding, &copy->codings)
        *coding = fork_coding(fork, *coding);
    COPY_VEC(copy->pool, &copy->cells);
    VEC_EACH (cell, &copy->cells)
        cell->place.store = copy_of(fork, cell->place.store);
}

static Grounding *copy_grounding(Pool *pool, const Grounding *original) {
    assert(!original->request.windows && !original->request.origins && !original->waiting.count);
    Grounding *copy = pool_copy(pool, original, 1, sizeof *original);
    copy->pool = pool;
    copy->request.profile = NULL;
    start_emitting(copy);
    copy->defnf = defnf_copy(pool, original->defnf);
    copy->defnf->at_edge.data = copy;
    COPY_VEC(pool, &copy->opposites);
    COPY_VEC(pool, &copy->waiting);
    COPY_VEC(pool, &copy->weights);
    COPY_VEC(pool, &copy->binders);
    Pool *scratch = pool_new(pool);
    fork_symbols(&(Fork){original, copy, scratch, .positions = tuple_map_hashed(scratch, 1)});
    pool_free(scratch);
    return copy;
}

Grounding *grounding_fork(Pool *pool, const Grounding *original, const LiteralVec *conjuncts,
                          const NamedTerm *objective, const Vocabulary *output) {
    Grounding *grounding = copy_grounding(pool, original);
    grounding->request.objective = objective;
    grounding->request.output = output;
    VEC_EACH (conjunct, conjuncts)
        add_clause(grounding, conjunct, 1);
    if (objective && !grounding->is_refuted)
        ground_objective(grounding);
    if (!grounding->is_refuted)
        ground_waiting(grounding);
    if (output)
        ground_outputs(grounding);
    finish_emitting(grounding);
    return grounding;
}
