/* A symbol's tuples by their truth in a structure, whether a table lists them or they belong to the rest. */
#ifndef LOGIC_TUPLES_H
#define LOGIC_TUPLES_H

#include "logic/structure.h"

/* Which tuples are meant. They combine with `|`. */
typedef enum Selection {
    SELECT_TRUE = 1,
    SELECT_UNKNOWN = 2,
    SELECT_DENIED = 4,  /* false, but for the next kind: what a printed <cf> lists */
    SELECT_IMPLIED = 8, /* false because its cell has another value */
    SELECT_FALSE = SELECT_DENIED | SELECT_IMPLIED,
} Selection;

/* Saturates at SIZE_HUGE; SIZE_INFINITE if there is no end. Takes time in the listed tuples only, except that a
 * procedure is run on every tuple. */
uint64_t tuples_count(const Structure *structure, const Symbol *symbol, Selection selection);

typedef struct TupleCursor TupleCursor;

/* The cursor lives in `pool`, and the structure must not change under it. It is an error if the selection takes in a
 * rest that cannot be numbered. */
TupleCursor *tuples_open(Pool *pool, const Structure *structure, const Symbol *symbol, Selection selection);

/* The next symbol->width values in ascending order, valid until the next call; NULL after the last. */
const Value *tuples_next(TupleCursor *cursor);

Table tuples_collect(Pool *pool, const Structure *structure, const Symbol *symbol, Selection selection);

/* What the tuples of a table, or of a rest, with this truth count as in a cell without a value. */
static inline Selection selection_of(Truth truth) {
    return truth == TRUTH_TRUE ? SELECT_TRUE : truth == TRUTH_FALSE ? SELECT_DENIED : SELECT_UNKNOWN;
}

/* The number of tuples that no table lists, outside the cells that have a value. */
uint64_t tuples_in_rest(const Structure *structure, const Symbol *symbol);

/* What to list beside the true tuples for the shortest description: 0 if the symbol is two-valued, else
 * SELECT_UNKNOWN or SELECT_DENIED. */
Selection tuples_shorter_side(const Structure *structure, const Symbol *symbol);

/* The value of a function on symbol->arity arguments: an element, VALUE_UNDEFINED or VALUE_UNKNOWN. */
Value structure_apply(const Structure *structure, const Symbol *symbol, const Value *arguments);

/* The number of tuples over the first `count` of the symbol's types, saturating like tuples_count. */
uint64_t tuples_over(const Structure *structure, const Symbol *symbol, uint32_t count);

#endif
