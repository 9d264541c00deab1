/* Growable arrays. A zeroed vector is empty, and all calls on one vector must name the same pool.
 * The macros evaluate `vec` more than once. */
#ifndef CORE_VEC_H
#define CORE_VEC_H

#include "core/pool.h"

#include <stdint.h>
#include <string.h>

#define VEC(Type)                                                                                                      \
    struct {                                                                                                           \
        Type *items;                                                                                                   \
        size_t count, capacity;                                                                                        \
    }

typedef VEC(uint32_t) IndexVec;

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

__attribute__((returns_nonnull)) void *vec_grow(Pool *pool, void *items, size_t *capacity, size_t wanted, size_t size);

#define vec_reserve(pool, vec, wanted)                                                                                 \
    ((size_t)(wanted) > (vec)->capacity || !(vec)->items                                                               \
         ? (void)((vec)->items = vec_grow(pool, (vec)->items, &(vec)->capacity, wanted, sizeof *(vec)->items))         \
         : (void)0)

/* The item is computed first, so its expression may itself push to the vector. */
#define vec_push(pool, vec, ...)                                                                                       \
    do {                                                                                                               \
        __typeof__(*(vec)->items) pushed_ = __VA_ARGS__;                                                               \
        if (__builtin_expect((vec)->count == (vec)->capacity || !(vec)->items, 0))                                     \
            (vec)->items = vec_grow(pool, (vec)->items, &(vec)->capacity, (vec)->count + 1, sizeof pushed_);           \
        (vec)->items[(vec)->count++] = pushed_;                                                                        \
    } while (0)

/* `more` must not point into the vector. */
#define vec_append(pool, vec, more, more_count)                                                                        \
    do {                                                                                                               \
        size_t added_ = (more_count);                                                                                  \
        if (added_) {                                                                                                  \
            vec_reserve(pool, vec, (vec)->count + added_);                                                             \
            memcpy((vec)->items + (vec)->count, more, added_ * sizeof *(vec)->items);                                  \
            (vec)->count += added_;                                                                                    \
        }                                                                                                              \
    } while (0)

/* Sets the count; new items are zero. */
#define vec_resize(pool, vec, new_count)                                                                               \
    do {                                                                                                               \
        size_t count_ = (new_count);                                                                                   \
        vec_reserve(pool, vec, count_);                                                                                \
        if (count_ > (vec)->count)                                                                                     \
            memset((vec)->items + (vec)->count, 0, (count_ - (vec)->count) * sizeof *(vec)->items);                    \
        (vec)->count = count_;                                                                                         \
    } while (0)

/* Gives back the room to grow, which costs memory on a huge page even if it is never used. */
#define vec_trim(pool, vec)                                                                                            \
    ((vec)->items = pool_resize(pool, (vec)->items, (vec)->capacity = (vec)->count, sizeof *(vec)->items))

#define vec_pop(vec) ((vec)->items[--(vec)->count])
#define vec_last(vec) ((vec)->items[(vec)->count - 1])
#define vec_release(pool, vec) (pool_release(pool, (vec)->items), (void)memset(vec, 0, sizeof *(vec)))

/* `item` is a pointer to each item in turn. The vector must not grow meanwhile. */
#define VEC_EACH(item, vec)                                                                                            \
    for (__typeof__(*(vec)->items) *item = (vec)->items, *item##_end_ = item ? item + (vec)->count : item;             \
         item && item != item##_end_; item++)

#endif
