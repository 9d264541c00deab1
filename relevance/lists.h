/* A list of numbers for each key, all in one array. The first batch is packed tight, which takes two passes:
 *
 *     do { ... lists_add ... } while (lists_end_pass(lists));
 *
 * Later batches take one pass, and move a list that is full to the end, with room to double. */
#ifndef RELEVANCE_LISTS_H
#define RELEVANCE_LISTS_H

#include "core/vec.h"

#include <stdbool.h>

typedef struct List {
    uint32_t first, count;
} List;

typedef enum ListsPhase { LISTS_COUNTING, LISTS_FILLING, LISTS_GROWING } ListsPhase;

typedef struct Lists {
    Pool *pool;
    VEC(List) of_key;
    IndexVec items;
    size_t packed; /* the size of the first batch */
    ListsPhase phase;
} Lists;

/* Like vec_resize, but a new vector comes from pages that cost nothing until they are touched. */
#define vec_extend(pool, vec, new_count)                                                                               \
    do {                                                                                                               \
        if (!(vec)->items) {                                                                                           \
            (vec)->items = pool_block(pool, new_count, sizeof *(vec)->items);                                          \
            (vec)->count = (vec)->capacity = new_count;                                                                \
        }                                                                                                              \
        vec_resize(pool, vec, new_count);                                                                              \
    } while (0)

void lists_set_keys(Lists *lists, size_t count);
void lists_make_room(Lists *lists, List *list);

/* True if the batch must be added once more. */
bool lists_end_pass(Lists *lists);

static inline void lists_add(Lists *lists, uint32_t key, uint32_t item) {
    List *list = &lists->of_key.items[key];
    if (lists->phase == LISTS_GROWING)
        lists_make_room(lists, list);
    if (lists->phase == LISTS_COUNTING)
        lists->packed++;
    else
        lists->items.items[list->first + list->count] = item;
    list->count++;
}

/* For two keys that are about to be added to, the one sooner than the other. */
static inline __attribute__((always_inline)) void lists_prefetch(const Lists *lists, uint32_t sooner, uint32_t later) {
    __builtin_prefetch(&lists->of_key.items[later]);
    if (lists->phase == LISTS_FILLING)
        __builtin_prefetch(lists->items.items + lists->of_key.items[sooner].first + lists->of_key.items[sooner].count);
}

/* `item` points to each number of the key's list in turn. */
#define LISTS_EACH(item, lists, key)                                                                                   \
    for (uint32_t *item = (lists)->items.items + (lists)->of_key.items[key].first,                                     \
                  *item##_end_ = item + (lists)->of_key.items[key].count;                                              \
         item != item##_end_; item++)

/* So that the next search of the list finds this item at once. */
static inline void lists_bring_forward(Lists *lists, uint32_t key, uint32_t *item) {
    uint32_t *front = lists->items.items + lists->of_key.items[key].first, found = *item;
    *item = *front;
    *front = found;
}

#endif
