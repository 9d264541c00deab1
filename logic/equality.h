/* Whether two tables or structures say the same, however each stores it. */
#ifndef LOGIC_EQUALITY_H
#define LOGIC_EQUALITY_H

#include "logic/structure.h"

bool tables_are_equal(const Table *left, const Table *right);
bool structures_are_equal(Pool *scratch, const Structure *left, const Structure *right);

#endif
