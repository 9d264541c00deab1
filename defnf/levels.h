/* Takes the cycles out of a plain theory, so that its completion says all. */
#ifndef DEFNF_LEVELS_H
#define DEFNF_LEVELS_H

#include "defnf/defnf.h"

/* The models stay the same on the old atoms, provided that p_T demands totality wherever negation recurs. */
void defnf_break_cycles(Defnf *defnf);

#endif
