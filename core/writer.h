/* Text under construction: kept in memory, or handed to a sink in large pieces. The library prints only to these. */
#ifndef CORE_WRITER_H
#define CORE_WRITER_H

#include "core/vec.h"

#include <stdarg.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* Start one as (Writer){.pool = pool}. A sink that cannot write fails with STATUS_OUTPUT_FAILED. */
typedef struct Writer {
    Pool *pool;
    void (*sink)(void *data, const char *bytes, size_t length);
    void *sink_data;
    VEC(char) buffer;
} Writer;

void write_bytes(Writer *writer, const char *bytes, size_t length);
void write_string(Writer *writer, const char *string);
void write_char(Writer *writer, char character);
void write_repeated(Writer *writer, char character, size_t count);
void write_integer(Writer *writer, int64_t integer);
void write_format(Writer *writer, const char *format, ...) PRINTF_LIKE(2);
void write_format_list(Writer *writer, const char *format, va_list arguments);

/* Hands what is buffered to the sink. */
void writer_flush(Writer *writer);

/* All that a writer without a sink holds, valid until the next write. */
const char *writer_text(Writer *writer);

char *pool_format(Pool *pool, const char *format, ...) PRINTF_LIKE(2);

#endif
