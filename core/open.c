#include "core/open.h"

static void close_file(void *data) {
    FILE **file = data;
    if (*file)
        fclose(*file);
}

FILE *open_in_pool(Pool *pool, const char *path) {
    FILE **file = POOL_NEW(pool, FILE *);
    pool_on_free(pool, close_file, file);
    return *file = fopen(path, "rb");
}
