#include "cli/run.h"

#include <stddef.h>

int main(int count, char **arguments) {
    return cli_run(count, arguments, NULL);
}
