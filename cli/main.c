#include "cli/run.h"

int main(int count, char **arguments) {
    return cli_run(count, arguments);
}
