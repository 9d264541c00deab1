/* Inside logic/: the domains of constructed types. A direction is 1 for ascending and -1 for descending. */
#ifndef LOGIC_CONSTRUCTED_H
#define LOGIC_CONSTRUCTED_H

#include "logic/structure.h"

/* Gives each constructed type of the structure a new domain, over the domains that the other types have now. */
void constructed_rebuild(Structure *structure);

bool constructed_contains(const Domain *domain, Value value);
Value constructed_at(const Domain *domain, uint64_t position);
uint64_t constructed_position(const Domain *domain, Value value);
Value constructed_sample(const Domain *domain, uint64_t number);

/* The element from which one walks in `direction`, and the neighbour of an element. */
Value constructed_end(const Domain *domain, int direction);
Value constructed_step(const Domain *domain, Value value, int direction);

#endif
