#include "core/vec.h"

void *vec_grow(Pool *pool, void *items, size_t *capacity, size_t wanted, size_t size) {
    size_t grown = *capacity < 4 ? 4 : *capacity + *capacity / 2;
    if (grown < wanted)
        grown = wanted;
    items = pool_resize(pool, items, grown, size);
    *capacity = grown;
    return items;
}
