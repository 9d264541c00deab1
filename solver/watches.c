#include "solver/watches.h"

#include "solver/state.h"

enum { FIRST_CHUNK_WORDS = 128, LAST_CHUNK_WORDS = 1 << 18, LINK_WORDS = 2 };

static unsigned floor_log(uint32_t number) {
    return 31 - (unsigned)__builtin_clz(number);
}

static uint32_t *cut_words(WatchStore *store, size_t count) {
    if (count > store->unused_size) {
        if (count > LAST_CHUNK_WORDS / 8)
            return pool_resize(store->pool, NULL, count, sizeof(uint32_t));
        if (store->chunk_size < LAST_CHUNK_WORDS)
            store->chunk_size = store->chunk_size ? 2 * store->chunk_size : FIRST_CHUNK_WORDS;
        store->unused_size = count > store->chunk_size ? count : store->chunk_size;
        store->unused = pool_resize(store->pool, NULL, store->unused_size, sizeof(uint32_t));
    }
    uint32_t *words = store->unused;
    store->unused += count;
    store->unused_size -= count;
    return words;
}

static uint32_t *take_size_class(WatchStore *store, unsigned size_class) {
    uint32_t *words = store->outgrown[size_class];
    if (!words)
        return cut_words(store, (size_t)1 << size_class);
    memcpy(&store->outgrown[size_class], words, sizeof *store->outgrown);
    return words;
}

static void give_back(WatchStore *store, const WatchList *list) {
    if (list->capacity < LINK_WORDS)
        return;
    uint32_t **first = &store->outgrown[floor_log(list->capacity)];
    memcpy(list->words, first, sizeof *first);
    *first = list->words;
}

/* A first request is met exactly, since loading counts before it asks and most lists never grow again. */
void watches_grow(WatchStore *store, WatchList *list, uint32_t more) {
    if (!list->capacity) {
        *list = (WatchList){cut_words(store, more), 0, more};
        return;
    }
    uint64_t wanted = (uint64_t)list->size + list->size / 4 + more;
    if (wanted >= 1U << (SIZE_CLASSES - 1))
        context_fail(pool_context(store->pool), STATUS_OUT_OF_MEMORY);
    unsigned size_class = floor_log((uint32_t)wanted) + 1;
    uint32_t *words = take_size_class(store, size_class);
    memcpy(words, list->words, list->size * sizeof *words);
    give_back(store, list);
    list->words = words;
    list->capacity = 1U << size_class;
}

void watch_event(Solver *solver, Lit falsified, EventKind kind, uint32_t target, uint32_t number) {
    if (root_value(solver, falsified))
        return;
    watches_push_pair(&solver->watch_store, &solver->watches[falsified],
                      make_watch(WATCH_EVENT, checked_payload(solver, number)),
                      checked_payload(solver, target) << EVENT_BITS | kind);
}
