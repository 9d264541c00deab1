/* Asking a further question of a grounding, without grounding its theory again. */
#ifndef GROUNDER_FORK_H
#define GROUNDER_FORK_H

#include "grounder/store/request.h"

/* A grounding with these literals of the original as further conjuncts of p_T, and with an objective and an output
 * vocabulary, which may be NULL. Both are over the original's vocabularies. The original is whole, and has neither, nor
 * origins. From here on each grows apart from the other, but the original must last. */
Grounding *grounding_fork(Pool *pool, const Grounding *original, const LiteralVec *conjuncts,
                          const NamedTerm *objective, const Vocabulary *output);

#endif
