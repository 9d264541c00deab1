/* What to visit when a literal becomes false. A list is a run of words: one for a binary clause or an at-most-one
 * group, two for anything else. Lists are cut from chunks that never move, so one list may grow while another is read.
 */
#ifndef SOLVER_WATCHES_H
#define SOLVER_WATCHES_H

#include "solver/types.h"

typedef enum WatchKind {
    WATCH_BINARY, /* the other literal */
    WATCH_GROUP,  /* the offset of an at-most-one group */
    WATCH_CLAUSE, /* a blocking literal; then the clause */
    WATCH_EVENT,  /* a number, which the event explains; then an Event */
} WatchKind;

typedef enum EventKind {
    EVENT_WEIGHT_TERM, /* the number is that of the term */
    EVENT_WEIGHT_HEAD,
    EVENT_LINEAR,
    EVENT_BOUND,
    EVENT_LOOP_EDGE,
} EventKind;

enum { WATCH_BITS = 2, EVENT_BITS = 3, SIZE_CLASSES = 32 };

typedef struct WatchList {
    uint32_t *words;
    uint32_t size, capacity;
} WatchList;

typedef struct WatchStore {
    Pool *pool;
    uint32_t *unused;
    size_t unused_size, chunk_size;
    uint32_t *outgrown[SIZE_CLASSES]; /* lists of at least 2^i words, linked through their first two */
} WatchStore;

static inline uint32_t make_watch(WatchKind kind, uint32_t payload) {
    return payload << WATCH_BITS | kind;
}

static inline WatchKind watch_kind(uint32_t word) {
    return (WatchKind)(word & ((1 << WATCH_BITS) - 1));
}

static inline uint32_t watch_payload(uint32_t word) {
    return word >> WATCH_BITS;
}

static inline uint32_t watch_length(uint32_t word) {
    return watch_kind(word) >= WATCH_CLAUSE ? 2 : 1;
}

static inline EventKind event_kind(uint32_t event) {
    return (EventKind)(event & ((1 << EVENT_BITS) - 1));
}

static inline uint32_t event_target(uint32_t event) {
    return event >> EVENT_BITS;
}

/* Makes room for `more` words. */
void watches_grow(WatchStore *store, WatchList *list, uint32_t more);

static inline void watches_push(WatchStore *store, WatchList *list, uint32_t word) {
    if (list->size == list->capacity)
        watches_grow(store, list, 1);
    list->words[list->size++] = word;
}

static inline void watches_push_pair(WatchStore *store, WatchList *list, uint32_t first, uint32_t second) {
    if (__builtin_expect(list->size + 2 > list->capacity, 0))
        watches_grow(store, list, 2);
    uint32_t *end = list->words + list->size;
    list->size += 2;
    end[0] = first;
    end[1] = second;
}

void watch_event(Solver *solver, Lit falsified, EventKind kind, uint32_t target, uint32_t number);

#endif
