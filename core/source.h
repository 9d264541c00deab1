/* A decoded input text, and places in it. A Source never changes once it is made. */
#ifndef CORE_SOURCE_H
#define CORE_SOURCE_H

#include "core/pool.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct Source {
    const char *name;
    const char *text; /* UTF-8 with '\n' line ends */
    uint32_t length;
    uint32_t line_count;
    uint32_t *line_starts;
    bool is_guessed; /* some bytes were not Unicode, and nothing said which code page they are in */
} Source;

/* `source` is NULL for what stands in no file. */
typedef struct Span {
    const Source *source;
    uint32_t offset;
    uint32_t length;
} Span;

#define NO_SPAN ((Span){0})

/* Keeps `text` without copying it, so it must live as long as `pool`. */
Source *source_new(Pool *pool, const char *name, const char *text, uint32_t length);

/* Both count from 1, and are 0 for NO_SPAN. A column counts characters, not bytes. */
uint32_t span_line(Span span);
uint32_t span_column(Span span);

static inline bool start_together(Span left, Span right) {
    return left.source == right.source && left.offset == right.offset;
}

/* From the start of `first` to the end of `last`. */
Span span_join(Span first, Span last);

/* The text on one line, with single spaces, and cut short if it is long. Empty for NO_SPAN. */
const char *span_summary(Pool *pool, Span span);

static inline bool is_continuation_byte(char byte) {
    return (byte & 0xC0) == 0x80;
}

#endif
