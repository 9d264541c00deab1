/* The whole command line, for any main() to call once. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

struct Cluster;

/* Gives the exit code. `cluster` is NULL unless other processes lend their threads. */
int cli_run(int count, char **arguments, const struct Cluster *cluster);

#endif
