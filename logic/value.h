/* Elements. A Value is one word, and two values are equal exactly when their words are.
 *
 * An integer of magnitude below 2^62 is itself. Every other element is interned in a Universe, and its word holds
 * the address. Addresses differ from run to run, so an order must come from value_compare or Boxed.id. */
#ifndef LOGIC_VALUE_H
#define LOGIC_VALUE_H

#include "core/writer.h"

#include <stdbool.h>

typedef int64_t Value;
typedef VEC(Value) ValueVec;
typedef struct Universe Universe;
typedef struct Symbol Symbol;

/* Constructor terms nest no deeper than this, which is what allows recursion over them. */
enum { MAX_TERM_DEPTH = 10000 };

#define SMALL_LIMIT ((int64_t)1 << 62)

/* What a term can give that is no element. */
#define VALUE_UNDEFINED INT64_MIN
#define VALUE_UNKNOWN (INT64_MIN + 1)        /* the structure does not tell */
#define VALUE_PLUS_INFINITY (INT64_MIN + 2)  /* a minimum over nothing */
#define VALUE_MINUS_INFINITY (INT64_MIN + 3) /* a maximum over nothing */

/* A number has one form: an integer if it is one, else a ratio if that fits in 64 bits, else a float.
 * A character is a string of one. */
typedef enum ValueKind { VALUE_INTEGER, VALUE_RATIO, VALUE_FLOAT, VALUE_STRING, VALUE_COMPOUND } ValueKind;

typedef struct Boxed {
    ValueKind kind;
    uint32_t id; /* dense, in order of interning */
    union {
        struct {
            int64_t numerator, denominator; /* in lowest terms; the denominator is positive, and 1 for an integer */
        };
        double real;
        struct {
            const char *text; /* ends in a NUL */
            size_t length;
        };
        struct {
            const Symbol *constructor;
            const Value *arguments;
        };
    };
} Boxed;

static inline bool value_is_small(Value value) {
    return value > -SMALL_LIMIT && value < SMALL_LIMIT;
}

static inline bool value_is_element(Value value) {
    return value > -SMALL_LIMIT;
}

/* Of an element that is not small. */
static inline const Boxed *value_box(Value value) {
    return (const Boxed *)(uintptr_t)(value - SMALL_LIMIT);
}

static inline ValueKind value_kind(Value element) {
    return value_is_small(element) ? VALUE_INTEGER : value_box(element)->kind;
}

static inline bool value_is_integer(Value value) {
    return value_is_element(value) && value_kind(value) == VALUE_INTEGER;
}

static inline bool value_is_number(Value value) {
    return value_is_element(value) && value_kind(value) <= VALUE_FLOAT;
}

/* An integer or a ratio. */
static inline bool value_is_exact(Value value) {
    return value_is_element(value) && value_kind(value) <= VALUE_RATIO;
}

static inline int64_t value_denominator(Value number) {
    return value_is_small(number) ? 1 : value_box(number)->denominator;
}

static inline int64_t value_to_integer(Value integer) {
    return value_is_small(integer) ? integer : value_box(integer)->numerator;
}

Universe *universe_new(Pool *pool);

/* Any number of threads may use a frozen universe, but a value that it does not hold yet comes out as 0.
 * universe_thaw tells whether that never happened; if it did, what they computed is void. */
void universe_freeze(Universe *universe);
bool universe_thaw(Universe *universe);

Value value_integer(Universe *universe, int64_t integer);
Value value_ratio(Universe *universe, int64_t numerator, int64_t denominator);
Value value_wide_ratio(Universe *universe, __int128_t numerator, __int128_t denominator);

/* These two give VALUE_UNDEFINED beyond the range of a double. */
Value value_float(Universe *universe, double real); /* as the shortest decimal that reads back as `real` */
Value value_decimal(Universe *universe, const char *text, size_t length); /* "0.1" is exactly 1/10 */

Value value_string(Universe *universe, const char *text, size_t length);
Value value_compound(Universe *universe, const Symbol *constructor, const Value *arguments);
double value_to_double(Value number);

/* Below, at or above zero: -infinity, numbers, strings, constructor terms (by name, then arguments), +infinity. */
int value_compare_boxed(Value left, Value right);

static inline int value_compare(Value left, Value right) {
    if (value_is_small(left) && value_is_small(right))
        return (left > right) - (left < right);
    return value_compare_boxed(left, right);
}

/* As it reads back in a structure, unless it is a date or a clock: where the type is known, use write_element. */
void write_value(Writer *writer, Value value);
void write_exact_value(Writer *writer, Value value); /* 1/3 where write_value would round; for structures */

/* The name, without quotes, of a constructor that has no arguments; NULL for any other value. */
const char *value_name(Value value);

#endif
