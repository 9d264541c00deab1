/* Simplifies the clauses over open atoms before a count, keeping the count as it is (Lagniez and Marquis, AAAI 2014).
 * What the counter gains is a smaller and narrower graph.
 *
 * Atoms keep their numbers. An open atom that the others determine, such as a backbone or one of two equivalent atoms,
 * becomes a defined atom. So a model of the result gives a model of the original, by the result's own rules. */
#ifndef ENGINE_PREPARE_PREPARE_H
#define ENGINE_PREPARE_PREPARE_H

#include "defnf/defnf.h"

/* `is_shown` is by atom, or NULL without a projection. It is cleared for each atom that becomes defined, which shown
 * atoms then determine, and may be set for others that they determine. The result is the theory itself, or lives in
 * `pool` and has the assumptions as clauses. */
const Defnf *prepare_for_counting(Pool *pool, const Defnf *defnf, const Literal *assumptions, size_t count,
                                  bool *is_shown);

#endif
