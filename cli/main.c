#include "cli/run.h"
#include "core/heap.h"

#include <stddef.h>

int main(int count, char **arguments) {
    heap_use_huge_pages();
    return cli_run(count, arguments, NULL);
}
