/* Ways past the scanner and the grammar, for the plainest text in very large files. */
#ifndef PARSER_FAST_PATH_H
#define PARSER_FAST_PATH_H

#include "parser/reader/reader.h"
#include "parser/token_filter.h"

/* Takes the plain rows that come next in the text. Only between rows. */
void rows_fast_path(Reader *reader);

/* Takes the ground clauses that come next. Only when a sentence has just been added, and nothing after it is read. */
void clauses_fast_path(Reader *reader);

static inline bool is_digit(char byte) {
    return (unsigned char)(byte - '0') < 10;
}

static inline bool is_letter(char byte) {
    return (unsigned char)((byte | 0x20) - 'a') < 26;
}

static inline const char *past_spacing(const char *at) {
    while (*at == ' ' || *at == '\n' || *at == '\t')
        at++;
    return at;
}

#endif
