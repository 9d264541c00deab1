#include "lexer/decode.h"

#include "core/context.h"

#include <utf8proc.h>

enum { SAMPLE_SIZE = 4096, REPLACEMENT = 0xFFFD, END_OF_FILE_MARK = 0x1A, MAX_MARKS = 1000 };

#define MAX_SOURCE_SIZE (UINT32_MAX - 2)

typedef struct Encoding {
    const char *mark;
    size_t mark_length, unit;
    bool big_endian;
} Encoding;

static void append_character(Pool *pool, Bytes *text, int32_t code) {
    uint8_t bytes[4];
    size_t length = (size_t)utf8proc_encode_char(utf8proc_codepoint_valid(code) ? code : REPLACEMENT, bytes);
    vec_append(pool, text, bytes, length);
}

/* Without a mark, UTF-16 shows in the zero halves of its ASCII characters. */
static Encoding detect_encoding(const Bytes *bytes) {
    static const Encoding marked[] = {{"\xFF\xFE\0\0", 4, 4, false},
                                      {"\0\0\xFE\xFF", 4, 4, true},
                                      {"\xFF\xFE", 2, 2, false},
                                      {"\xFE\xFF", 2, 2, true},
                                      {"\xEF\xBB\xBF", 3, 1, false}};
    for (size_t at = 0; at < COUNT_OF(marked); at++)
        if (bytes->count >= marked[at].mark_length && !memcmp(bytes->items, marked[at].mark, marked[at].mark_length))
            return marked[at];
    size_t zeros[2] = {0, 0}, sample = bytes->count < SAMPLE_SIZE ? bytes->count : SAMPLE_SIZE;
    for (size_t at = 0; at < sample; at++)
        zeros[at % 2] += !bytes->items[at];
    bool big_endian = zeros[0] > zeros[1];
    bool is_wide = bytes->count % 2 == 0 && zeros[!big_endian] > sample / 16 + 8 * zeros[big_endian];
    return (Encoding){"", 0, is_wide ? 2 : 1, big_endian};
}

static uint32_t unit_at(const Bytes *bytes, size_t at, Encoding encoding) {
    uint32_t unit = 0;
    for (size_t byte = 0; byte < encoding.unit; byte++)
        unit = unit << 8 | (uint8_t)bytes->items[at + (encoding.big_endian ? byte : encoding.unit - 1 - byte)];
    return unit;
}

static Bytes from_wide(Pool *pool, const Bytes *bytes, Encoding encoding) {
    Bytes text = {0};
    size_t at = encoding.mark_length;
    for (; at + encoding.unit <= bytes->count; at += encoding.unit) {
        context_poll(pool_context(pool));
        uint32_t code = unit_at(bytes, at, encoding);
        if (encoding.unit == 2 && code >> 10 == 0x36 && at + 4 <= bytes->count &&
            unit_at(bytes, at + 2, encoding) >> 10 == 0x37) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(bytes, at, encoding) & 0x3FF));
        }
        append_character(pool, &text, (int32_t)code);
    }
    if (at < bytes->count)
        append_character(pool, &text, REPLACEMENT);
    return text;
}

static int32_t from_windows_1252(uint8_t byte) {
    static const uint16_t high[32] = {0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
                                      0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0x8D,   0x17D,  0x8F,
                                      0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                      0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    return byte >= 0x80 && byte < 0xA0 ? high[byte - 0x80] : byte;
}

static size_t ascii_length(const char *text, size_t length) {
    size_t at = 0;
    for (uint64_t word; at + sizeof word <= length; at += sizeof word) {
        memcpy(&word, text + at, sizeof word);
        if (word & 0x8080808080808080U)
            break;
    }
    while (at < length && !(text[at] & 0x80))
        at++;
    return at;
}

typedef VEC(int32_t) Codes;

static void append_decomposed(Pool *pool, Codes *codes, int32_t code) {
    int32_t parts[8];
    size_t count = (size_t)utf8proc_decompose_char(code, parts, COUNT_OF(parts), UTF8PROC_COMPOSE, NULL);
    for (size_t part = 0; part < count; part++) {
        vec_push(pool, codes, parts[part]);
        int class = utf8proc_get_property(parts[part])->combining_class;
        size_t at = codes->count - 1;
        for (int moved = 0; class && at && moved < MAX_MARKS; at--, moved++) {
            if (utf8proc_get_property(codes->items[at - 1])->combining_class <= class)
                break;
            codes->items[at] = codes->items[at - 1];
        }
        codes->items[at] = parts[part];
    }
}

/* Files that were edited on several systems mix encodings, so each byte that is not UTF-8 is Windows-1252 by itself.
 * A stretch of other characters is composed together with the ASCII character before it. */
static Bytes to_composed_utf8(Pool *pool, const Bytes *bytes) {
    Bytes text = {0};
    Codes codes = {0};
    for (size_t at = 0; at < bytes->count;) {
        size_t plain = ascii_length(bytes->items + at, bytes->count - at);
        vec_append(pool, &text, bytes->items + at, plain);
        at += plain;
        codes.count = 0;
        vec_reserve(pool, &codes, 1);
        if (plain)
            codes.items[codes.count++] = (uint8_t)vec_pop(&text);
        while (at < bytes->count && bytes->items[at] & 0x80) {
            context_poll(pool_context(pool));
            int32_t code;
            const uint8_t *start = (const uint8_t *)bytes->items + at;
            utf8proc_ssize_t length = utf8proc_iterate(start, (utf8proc_ssize_t)(bytes->count - at), &code);
            append_decomposed(pool, &codes, length > 0 ? code : from_windows_1252(*start));
            at += length > 0 ? (size_t)length : 1;
        }
        utf8proc_ssize_t count =
            utf8proc_normalize_utf32(codes.items, (utf8proc_ssize_t)codes.count, UTF8PROC_COMPOSE | UTF8PROC_STABLE);
        for (utf8proc_ssize_t code = 0; code < count; code++)
            append_character(pool, &text, codes.items[code]);
    }
    vec_release(pool, &codes);
    return text;
}

static void unify_line_ends(Bytes *text) {
    char *to = memchr(text->items, '\r', text->count), *end = text->items + text->count;
    if (!to)
        return;
    for (const char *from = to; from < end; from++) {
        if (*from != '\r')
            *to++ = *from;
        else if (from + 1 == end || from[1] != '\n')
            *to++ = '\n';
    }
    text->count = (size_t)(to - text->items);
}

static void replace(Pool *pool, Bytes *bytes, Bytes by) {
    vec_release(pool, bytes);
    *bytes = by;
    vec_reserve(pool, bytes, 1);
}

Source *decode_source(Pool *pool, const char *name, Bytes bytes) {
    vec_reserve(pool, &bytes, 1);
    Encoding encoding = detect_encoding(&bytes);
    if (encoding.unit > 1) {
        replace(pool, &bytes, from_wide(pool, &bytes, encoding));
    } else if (encoding.mark_length) {
        bytes.count -= encoding.mark_length;
        memmove(bytes.items, bytes.items + encoding.mark_length, bytes.count);
    }
    if (ascii_length(bytes.items, bytes.count) < bytes.count)
        replace(pool, &bytes, to_composed_utf8(pool, &bytes));
    unify_line_ends(&bytes);
    if (bytes.count && vec_last(&bytes) == END_OF_FILE_MARK)
        bytes.count--;
    if (bytes.count > MAX_SOURCE_SIZE)
        context_error(pool_context(pool), NO_SPAN, "'%s' is larger than 4 GB, the limit for one file", name);
    size_t length = bytes.count;
    vec_resize(pool, &bytes, length + 2);
    Source *source = source_new(pool, name, bytes.items, (uint32_t)length);
    size_t text_length = strlen(bytes.items);
    if (text_length < length)
        context_error(pool_context(pool), (Span){source, (uint32_t)text_length, 1},
                      "this is not a text file: it holds a NUL character");
    return source;
}
