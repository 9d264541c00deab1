#include "core/pool.h"

#include "core/context.h"
#include "core/heap.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_CHUNK = 512, LAST_CHUNK = 256 * 1024 };

/* Under AddressSanitizer every allocation is its own block, so that overruns show. */
#ifdef __SANITIZE_ADDRESS__
enum { LARGEST_IN_CHUNK = 0 };
#else
enum { LARGEST_IN_CHUNK = 8 * 1024 };
#endif

typedef struct Block {
    alignas(max_align_t) struct Block *next;
    struct Block **link; /* the pointer that points here */
    size_t size;
} Block;

typedef struct Finaliser {
    struct Finaliser *next;
    void (*finalise)(void *);
    void *data;
} Finaliser;

struct Pool {
    Context *context;
    Pool *parent, *children, *next, **link;
    Block *blocks;
    Finaliser *finalisers;
    char *free_start;
    size_t free_size, chunk_size, size;
};

static _Noreturn void out_of_memory(Pool *pool) {
    context_fail(pool->context, STATUS_OUT_OF_MEMORY);
}

static size_t byte_count(Pool *pool, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2)
        out_of_memory(pool);
    return bytes;
}

static void *attach_block(Pool *pool, Block *block, size_t size) {
    *block = (Block){pool->blocks, &pool->blocks, size};
    if (block->next)
        block->next->link = &block->next;
    pool->blocks = block;
    pool->size += size;
    return block + 1;
}

static void detach_block(Pool *pool, Block *block) {
    *block->link = block->next;
    if (block->next)
        block->next->link = block->link;
    pool->size -= block->size;
}

static void attach_pool(Pool *parent, Pool *pool) {
    pool->parent = parent;
    pool->next = parent->children;
    pool->link = &parent->children;
    if (pool->next)
        pool->next->link = &pool->next;
    parent->children = pool;
}

static void detach_pool(Pool *pool) {
    if (!pool->link)
        return;
    *pool->link = pool->next;
    if (pool->next)
        pool->next->link = pool->link;
}

static void free_childless(Pool *pool) {
    for (Finaliser *at = pool->finalisers; at; at = at->next)
        at->finalise(at->data);
    detach_pool(pool);
    for (Block *block = pool->blocks, *next; block; block = next) {
        next = block->next;
        heap_free(block, block->size);
    }
    limits_refund(pool->context->limits, pool->size);
    free(pool);
}

Pool *pool_new_root(Context *context) {
    Pool *pool = calloc(1, sizeof *pool);
    if (pool)
        pool->context = context;
    return pool;
}

Pool *pool_new(Pool *parent) {
    Pool *pool = pool_new_root(parent->context);
    if (!pool)
        out_of_memory(parent);
    attach_pool(parent, pool);
    return pool;
}

void pool_free(Pool *pool) {
    for (Pool *at = pool; at;) {
        while (at->children)
            at = at->children; // NOLINT(clang-analyzer-unix.Malloc): a freed child has unlinked itself
        Pool *parent = at == pool ? NULL : at->parent;
        free_childless(at);
        at = parent;
    }
}

Context *pool_context(const Pool *pool) {
    return pool->context;
}

void pool_adopt(Pool *parent, Pool *pool) {
    detach_pool(pool);
    attach_pool(parent, pool);
}

size_t pool_size(const Pool *pool) {
    return pool->size;
}

void *pool_block(Pool *pool, size_t count, size_t size) {
    size_t bytes = byte_count(pool, count, size) + sizeof(Block);
    context_charge(pool->context, bytes);
    Block *block = heap_allocate(bytes);
    if (!block) {
        limits_refund(pool->context->limits, bytes);
        out_of_memory(pool);
    }
    return attach_block(pool, block, bytes);
}

void *pool_resize(Pool *pool, void *items, size_t count, size_t size) {
    size_t bytes = byte_count(pool, count, size) + sizeof(Block);
    Block *old = items ? (Block *)items - 1 : NULL;
    size_t old_bytes = old ? old->size : 0;
    size_t growth = bytes > old_bytes ? bytes - old_bytes : 0;
    context_charge(pool->context, growth);
    if (old)
        detach_block(pool, old);
    Block *block = heap_resize(old, old_bytes, bytes);
    if (!block) {
        if (old)
            attach_block(pool, old, old_bytes);
        limits_refund(pool->context->limits, growth);
        out_of_memory(pool);
    }
    if (old_bytes > bytes)
        limits_refund(pool->context->limits, old_bytes - bytes);
    return attach_block(pool, block, bytes);
}

void pool_release(Pool *pool, void *items) {
    if (!items)
        return;
    Block *block = (Block *)items - 1;
    detach_block(pool, block);
    limits_refund(pool->context->limits, block->size);
    heap_free(block, block->size);
}

void *pool_alloc(Pool *pool, size_t count, size_t size) {
    size_t bytes = byte_count(pool, count, size);
    if (bytes >= LARGEST_IN_CHUNK + 1 || !LARGEST_IN_CHUNK)
        return pool_block(pool, 1, bytes);
    bytes = (bytes + alignof(max_align_t) - 1) & -alignof(max_align_t);
    if (bytes > pool->free_size || !pool->free_start) {
        size_t chunk = pool->chunk_size ? pool->chunk_size : FIRST_CHUNK;
        while (chunk < bytes)
            chunk *= 2;
        pool->free_start = pool_block(pool, 1, chunk);
        pool->free_size = chunk;
        pool->chunk_size = chunk < LAST_CHUNK ? 2 * chunk : chunk;
    }
    void *result = pool->free_start;
    pool->free_start += bytes;
    pool->free_size -= bytes;
    return result;
}

void *pool_copy(Pool *pool, const void *items, size_t count, size_t size) {
    void *copy = pool_alloc(pool, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *pool_substring(Pool *pool, const char *start, size_t length) {
    char *copy = pool_alloc(pool, length + 1, 1);
    return length ? memcpy(copy, start, length) : copy;
}

char *pool_string(Pool *pool, const char *string) {
    return pool_substring(pool, string, strlen(string));
}

void pool_on_free(Pool *pool, void (*finalise)(void *), void *data) {
    Finaliser *finaliser = POOL_NEW(pool, Finaliser);
    *finaliser = (Finaliser){pool->finalisers, finalise, data};
    pool->finalisers = finaliser;
}
