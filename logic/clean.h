/* Drawing the conclusions that a structure's functions force by themselves. */
#ifndef LOGIC_CLEAN_H
#define LOGIC_CLEAN_H

#include "logic/structure.h"

/* A cell of a total function that has one possible value left gets that value. */
void structure_clean(Structure *structure);

/* Drops the listed tuples that lie outside the types, which is needed after a domain has shrunk. */
void structure_prune(Structure *structure);

#endif
