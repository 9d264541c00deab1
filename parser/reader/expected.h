/* The tokens that would do where a grammar has met another, by the names that Bison has for them. */
#ifndef PARSER_READER_EXPECTED_H
#define PARSER_READER_EXPECTED_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Expected {
    const char *const *names;
    size_t count;
} Expected;

bool expects(Expected expected, const char *name);

/* Each pair is a token's name, and what its being expected shows to be missing. NULL if none is expected. */
const char *missing_by_sign(Expected expected, const char *const (*signs)[2], size_t count);

/* A closing parenthesis, or else the first of `closers` that is expected, or else any token that is. */
const char *missing_closer(Expected expected, const char *const *closers, size_t count);

#endif
