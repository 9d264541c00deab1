/* Where pools get their blocks: from malloc, and on huge pages if the program has asked for them. Without those, a
 * large problem can spend two thirds of its time in page faults. */
#ifndef CORE_HEAP_H
#define CORE_HEAP_H

#include <stddef.h>

/* It changes how malloc works in the whole process. So it is for programs, before their threads and large blocks. */
void heap_use_huge_pages(void);

/* As calloc, realloc and free, but told the block's size. */
void *heap_allocate(size_t bytes);
void *heap_resize(void *block, size_t old_bytes, size_t bytes);
void heap_free(void *block, size_t bytes);

#endif
