#include "relevance/lists.h"

#include "core/context.h"

void lists_set_keys(Lists *lists, size_t count) {
    vec_extend(lists->pool, &lists->of_key, count);
    vec_reserve(lists->pool, &lists->items, 1);
}

static void resize_items(Lists *lists, size_t count) {
    if (count > UINT32_MAX)
        context_fail(pool_context(lists->pool), STATUS_OUT_OF_MEMORY);
    vec_reserve(lists->pool, &lists->items, count);
    lists->items.count = count;
}

/* A list that has moved has room up to the next power of two. */
void lists_make_room(Lists *lists, List *list) {
    if (list->first >= lists->packed && (list->count & (list->count - 1)))
        return;
    size_t first = lists->items.count, room = 1;
    while (room <= list->count)
        room *= 2;
    resize_items(lists, first + room);
    memcpy(lists->items.items + first, lists->items.items + list->first, list->count * sizeof(uint32_t));
    list->first = (uint32_t)first;
}

bool lists_end_pass(Lists *lists) {
    if (lists->phase != LISTS_COUNTING) {
        lists->phase = LISTS_GROWING;
        return false;
    }
    resize_items(lists, lists->packed);
    if (!lists->packed)
        return false;
    uint32_t first = 0;
    VEC_EACH (list, &lists->of_key) {
        uint32_t count = list->count;
        if (count)
            *list = (List){first, 0};
        first += count;
    }
    lists->phase = LISTS_FILLING;
    return true;
}
