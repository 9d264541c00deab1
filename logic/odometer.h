/* Every tuple over the first few types of a symbol, in ascending order. */
#ifndef LOGIC_ODOMETER_H
#define LOGIC_ODOMETER_H

#include "logic/structure.h"

typedef struct Odometer {
    uint32_t width;
    struct Wheel *wheels;
    Value *tuple;
    bool done; /* then there is no tuple */
} Odometer;

/* Over symbol->types[first .. end - 1], at its first tuple, which it keeps in tuple[0 .. end - first - 1]. It is an
 * error if the tuples cannot be numbered. */
Odometer odometer_new(Pool *pool, const Structure *structure, const Symbol *symbol, uint32_t first, uint32_t end,
                      Value *tuple);
void odometer_advance(Odometer *odometer);
void odometer_restart(Odometer *odometer);

#endif
