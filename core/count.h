/* An exact number of models, kept as a product of powers so that 2^1000000000 costs nothing until it is spelt out. */
#ifndef CORE_COUNT_H
#define CORE_COUNT_H

#include "core/writer.h"

#include <gmp.h>
#include <stdbool.h>

typedef struct Count Count;

/* A GMP integer, 0 at first, that is cleared with its pool. */
mpz_ptr big_new(Pool *pool);

Count *count_new(Pool *pool); /* 1 */
void count_multiply(Count *count, const Count *factor);
void count_multiply_small(Count *count, uint64_t base, uint64_t exponent);
void count_multiply_power(Count *count, mpz_srcptr base, mpz_srcptr exponent);
void count_multiply_infinite(Count *count); /* zero stays zero */

bool count_is_zero(const Count *count);
bool count_is_infinite(const Count *count);

/* False if the count is infinite or too large to spell out. */
bool count_value(const Count *count, mpz_ptr value);

/* "infinite", or decimal digits. A count of more than `most_digits` digits is written as a product of powers. */
void write_count(Writer *writer, const Count *count, size_t most_digits);

#endif
