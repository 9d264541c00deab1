/* The Lua prompt of `justid -i`, with history and completion on a terminal. */
#ifndef CLI_PROMPT_H
#define CLI_PROMPT_H

#include "script/script.h"

/* Reads standard input to its end, and gives the exit code. It prints each line's errors itself, to `errors`. An
 * interrupt ends only the line at hand: the prompt clears limits->interrupted. Other limits fail as usual. */
int prompt_run(Script *script, Context *context, Writer *errors, bool colour);

#endif
