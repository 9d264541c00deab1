#include "core/writer.h"

#include <stdio.h>

enum { FLUSH_SIZE = 64 * 1024 };

static void flush_if_full(Writer *writer) {
    if (writer->buffer.count >= FLUSH_SIZE)
        writer_flush(writer);
}

void writer_flush(Writer *writer) {
    size_t length = writer->buffer.count;
    if (!writer->sink || !length)
        return;
    writer->buffer.count = 0;
    writer->sink(writer->sink_data, writer->buffer.items, length);
}

void write_bytes(Writer *writer, const char *bytes, size_t length) {
    vec_append(writer->pool, &writer->buffer, bytes, length);
    flush_if_full(writer);
}

void write_string(Writer *writer, const char *string) {
    write_bytes(writer, string, strlen(string));
}

void write_char(Writer *writer, char character) {
    vec_push(writer->pool, &writer->buffer, character);
    flush_if_full(writer);
}

void write_repeated(Writer *writer, char character, size_t count) {
    while (count--)
        write_char(writer, character);
}

void write_integer(Writer *writer, int64_t integer) {
    char digits[20];
    size_t start = sizeof digits;
    uint64_t rest = integer < 0 ? -(uint64_t)integer : (uint64_t)integer;
    do
        digits[--start] = (char)('0' + rest % 10);
    while (rest /= 10);
    if (integer < 0)
        digits[--start] = '-';
    write_bytes(writer, digits + start, sizeof digits - start);
}

void write_format_list(Writer *writer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    if (length <= 0)
        return;
    vec_reserve(writer->pool, &writer->buffer, writer->buffer.count + (size_t)length + 1);
    vsnprintf(writer->buffer.items + writer->buffer.count, (size_t)length + 1, format, arguments);
    writer->buffer.count += (size_t)length;
    flush_if_full(writer);
}

void write_format(Writer *writer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    write_format_list(writer, format, arguments);
    va_end(arguments);
}

const char *writer_text(Writer *writer) {
    vec_reserve(writer->pool, &writer->buffer, writer->buffer.count + 1);
    writer->buffer.items[writer->buffer.count] = '\0';
    return writer->buffer.items;
}

char *pool_format(Pool *pool, const char *format, ...) {
    Writer writer = {.pool = pool};
    va_list arguments;
    va_start(arguments, format);
    write_format_list(&writer, format, arguments);
    va_end(arguments);
    writer_text(&writer);
    return writer.buffer.items;
}
