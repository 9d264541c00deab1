/* Inside logic/: interning numbers that are already in their one form. */
#ifndef LOGIC_UNIVERSE_H
#define LOGIC_UNIVERSE_H

#include "logic/value.h"

Value universe_fraction(Universe *universe, int64_t numerator, int64_t denominator);
Value universe_real(Universe *universe, double real);

/* Of an element that is a number. */
void write_number(Writer *writer, Value number);

#endif
