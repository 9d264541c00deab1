/* The whole command line, for any main() to call once. */
#ifndef CLI_RUN_H
#define CLI_RUN_H

/* Gives the exit code. */
int cli_run(int count, char **arguments);

#endif
