/* The one allocator. Pools form a tree, and freeing a pool frees all that is below it.
 *
 * No call returns NULL: a failure leaves through context_fail. Code that needs scratch memory makes a child pool and
 * frees it on the way out. If a failure passes by, the child goes with its parent, so nothing needs unwinding.
 * A pool is allocated from only by the thread of its context. */
#ifndef CORE_POOL_H
#define CORE_POOL_H

#include <stddef.h>

typedef struct Context Context;
typedef struct Pool Pool;

Pool *pool_new(Pool *parent);
void pool_free(Pool *pool); /* takes NULL */
Context *pool_context(const Pool *pool);

/* A pool without a parent, or NULL if there is no memory. */
Pool *pool_new_root(Context *context);

/* Moves `pool` under another parent of the same context: how a finished result outlives the call that made it. */
void pool_adopt(Pool *parent, Pool *pool);

/* Bytes held by the pool itself, without its children. */
size_t pool_size(const Pool *pool);

/* Zeroed memory that lasts as long as the pool. */
__attribute__((returns_nonnull, malloc)) void *pool_alloc(Pool *pool, size_t count, size_t size);
#define POOL_NEW(pool, Type) ((Type *)pool_alloc(pool, 1, sizeof(Type)))
#define POOL_ARRAY(pool, Type, count) ((Type *)pool_alloc(pool, count, sizeof(Type)))
__attribute__((returns_nonnull)) void *pool_copy(Pool *pool, const void *items, size_t count, size_t size);
__attribute__((returns_nonnull)) char *pool_string(Pool *pool, const char *string);
__attribute__((returns_nonnull)) char *pool_substring(Pool *pool, const char *start, size_t length);

/* Blocks can be resized or released before the pool goes. Only pool_block zeroes. `block` may be NULL. */
__attribute__((returns_nonnull)) void *pool_block(Pool *pool, size_t count, size_t size);
__attribute__((returns_nonnull)) void *pool_resize(Pool *pool, void *block, size_t count, size_t size);
void pool_release(Pool *pool, void *block);

/* Calls finalise(data) when the pool is freed, newest first and after its children are gone. Register before
 * acquiring the resource, since this call can fail. A finaliser must not fail. */
void pool_on_free(Pool *pool, void (*finalise)(void *), void *data);

#endif
