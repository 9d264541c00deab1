/* The meaning of a ground theory, by the alternating fixpoint and brute force. It shares no code with the product.
 *
 *     World *world = world_new(pool, defnf);
 *     for (bool more = world_first(world); more; more = world_next(world))
 *         if (world_is_model(world)) ...
 */
#ifndef TESTS_DEFNF_ORACLE_H
#define TESTS_DEFNF_ORACLE_H

#include "core/truth.h"
#include "defnf/defnf.h"

/* It is made for the theory as it is now. */
typedef struct World {
    const Defnf *defnf;
    Truth *truth;    /* by atom: given for the open ones, and derived for the others */
    bool *fixed;     /* by cell */
    int64_t *values; /* of the fixed cells */
    bool *certain, *possible;
} World;

World *world_new(Pool *pool, const Defnf *defnf); /* with everything unknown */

/* Gives the defined atoms their well-founded values, so that a literal is true exactly if it is justified. */
void world_derive(World *world);

/* Go through every way to fill in the open atoms and cells, and derive the rest. */
bool world_first(World *world);
bool world_next(World *world);

Truth world_truth(const World *world, Literal literal);
bool world_is_model(const World *world);

/* Whether a filled-in world agrees with the choices. */
bool world_extends(const World *world, const Choices *choices);

/* In a model in which the guards are two-valued. */
int64_t world_sum(const World *world, const LinearTerm *terms, size_t count);

/* The number of fillings that justify p_T and the assumptions. */
uint64_t oracle_count(Pool *pool, const Defnf *defnf, const Literal *assumptions, size_t count);

/* Whether the choices have a filling, and each of their fillings justifies p_T and the assumptions. */
bool oracle_accepts(Pool *pool, const Defnf *defnf, const Choices *choices, const Literal *assumptions, size_t count);

#endif
