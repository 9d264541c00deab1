/* Inside script/: the parts of the sandbox. */
#ifndef SCRIPT_SANDBOX_H
#define SCRIPT_SANDBOX_H

#include "script/runtime.h"

/* folders.c */

void find_folders(Script *script);
_Noreturn void refuse_untrusted(Call *call, const char *what);
const char *beside_inputs(Call *call, const char *name); /* the file of that name in one of the folders, or NULL */

/* The path to open for reading `name`. Without trust it is an error if that lies outside the inputs' folders. */
const char *readable_path(Call *call, const char *name);
const char *reason_not_to_read(void *call, const char *path); /* NULL if it may be read */

/* loading.c */

int guarded_loadstring(Call *call);
int guarded_load(Call *call);
int guarded_loadfile(Call *call);
int guarded_dofile(Call *call);
int find_module(Call *call); /* a loader for `require`, with `package` as its upvalue */

#endif
