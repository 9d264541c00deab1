#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for mremap
#include "core/heap.h"

#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    ADVISED_BYTES = 128 << 10, /* a smaller block is not worth a system call */
    SMALL_RUN_BYTES = 1 << 20, /* stay on small pages, which are quicker to clear */
    HUGE_PAGE_BYTES = 2 << 20,
    MAPPED_BYTES = 16 << 20,      /* from here a block has its own mapping, lest its growth leave large holes */
    THREAD_HEAP_BYTES = 64 << 20, /* in glibc, both the size and the alignment of another thread's heap */
    GROWTH_BYTES = 128 << 20,     /* of the main heap: only addresses, until they are used */
};

static char *main_heap; /* NULL while huge pages are not asked for */

#ifdef __GLIBC__
static bool is_limited(int resource) {
    struct rlimit limit;
    return getrlimit(resource, &limit) || limit.rlim_cur != RLIM_INFINITY;
}
#endif

/* Under `ulimit -v` or `-d`, addresses in reserve would count against the problem. A sanitizer refuses the options. */
void heap_use_huge_pages(void) {
#ifdef __GLIBC__
    if (!is_limited(RLIMIT_AS) && !is_limited(RLIMIT_DATA) && mallopt(M_MMAP_THRESHOLD, MAPPED_BYTES) == 1 &&
        mallopt(M_TOP_PAD, GROWTH_BYTES) == 1 && mallopt(M_TRIM_THRESHOLD, 2 * GROWTH_BYTES) == 1)
        main_heap = sbrk(0);
#endif
}

static uintptr_t round_up(uintptr_t number, uintptr_t unit) {
    return (number + unit - 1) & -unit;
}

/* The advice must come before a page is first touched, so it covers the whole heap that the block is in. */
static void *advised(void *block, size_t bytes) {
    if (!block || bytes < ADVISED_BYTES || !main_heap)
        return block;
    uintptr_t start = round_up((uintptr_t)main_heap + SMALL_RUN_BYTES, HUGE_PAGE_BYTES), end = (uintptr_t)sbrk(0);
    if ((uintptr_t)block > end) {
        end = round_up((uintptr_t)block, THREAD_HEAP_BYTES);
        start = end - THREAD_HEAP_BYTES;
    }
    if (start < end)
        madvise((void *)start, end - start, MADV_HUGEPAGE);
    return block;
}

static bool is_mapped(size_t bytes) {
    return bytes >= MAPPED_BYTES && main_heap;
}

static size_t mapped_length(size_t bytes) {
    return round_up(bytes, (uintptr_t)sysconf(_SC_PAGESIZE));
}

/* It starts on a huge page, so that it can move without being split. */
static void *map_block(size_t bytes) {
    size_t length = mapped_length(bytes);
    char *area = mmap(NULL, length + HUGE_PAGE_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (area == MAP_FAILED)
        return NULL;
    size_t lead = round_up((uintptr_t)area, HUGE_PAGE_BYTES) - (uintptr_t)area;
    if (lead)
        munmap(area, lead);
    munmap(area + lead + length, HUGE_PAGE_BYTES - lead);
    madvise(area + lead, length, MADV_HUGEPAGE);
    return area + lead;
}

void *heap_allocate(size_t bytes) {
    return is_mapped(bytes) ? map_block(bytes) : advised(calloc(1, bytes), bytes);
}

void *heap_resize(void *block, size_t old_bytes, size_t bytes) {
    if (!is_mapped(old_bytes) && !is_mapped(bytes))
        return advised(realloc(block, bytes), bytes);
    void *moved = heap_allocate(bytes);
    if (!moved || !block)
        return moved;
    if (is_mapped(old_bytes) && is_mapped(bytes)) {
        /* A failure may have unmapped `moved` already, so it is left alone then. */
        moved = mremap(block, mapped_length(old_bytes), mapped_length(bytes), MREMAP_MAYMOVE | MREMAP_FIXED, moved);
        return moved == MAP_FAILED ? NULL : moved;
    }
    memcpy(moved, block, old_bytes < bytes ? old_bytes : bytes);
    heap_free(block, old_bytes);
    return moved;
}

void heap_free(void *block, size_t bytes) {
    if (is_mapped(bytes))
        munmap(block, mapped_length(bytes));
    else
        free(block);
}
