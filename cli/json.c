#include "cli/json.h"

#include "core/context.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <utf8proc.h>
#include <yajl/yajl_gen.h>

enum { PIECE_SIZE = 16 * 1024 };

struct Json {
    yajl_gen generator;
    Writer *writer;
    Writer scratch;
    unsigned depth;
    uint64_t arrays; /* a bit for each open container, the innermost lowest */
    bool is_exact;   /* numbers are written as strings */
    bool is_rounded; /* one has been written that a double cannot hold */
};

/* In pieces, so that a writer with a sink stays small. */
static void pass_on(Writer *writer, const char *bytes, size_t length) {
    for (size_t piece; length; bytes += piece, length -= piece) {
        piece = length < PIECE_SIZE ? length : PIECE_SIZE;
        write_bytes(writer, bytes, piece);
    }
}

/* yajl passes bytes above ASCII through, in runs that never split a character. Those that are no UTF-8, as in a
 * file's name, become the replacement character. */
static void print(void *data, const char *bytes, size_t length) {
    Writer *writer = ((Json *)data)->writer;
    size_t start = 0;
    for (size_t at = 0; at < length; at++) {
        if (!(bytes[at] & 0x80))
            continue;
        utf8proc_int32_t point;
        utf8proc_ssize_t size = utf8proc_iterate((const uint8_t *)bytes + at, (utf8proc_ssize_t)(length - at), &point);
        if (size > 0) {
            at += (size_t)size - 1;
            continue;
        }
        pass_on(writer, bytes + start, at - start);
        write_string(writer, "\xEF\xBF\xBD");
        start = at + 1;
    }
    pass_on(writer, bytes + start, length - start);
}

static void *allocate(void *pool, size_t size) {
    return pool_block(pool, 1, size);
}

static void *resize(void *pool, void *block, size_t size) {
    return pool_resize(pool, block, 1, size);
}

static void release(void *pool, void *block) {
    pool_release(pool, block);
}

Json *json_new(Pool *pool, Writer *writer) {
    Json *json = POOL_NEW(pool, Json);
    yajl_alloc_funcs allocator = {allocate, resize, release, pool};
    *json = (Json){.generator = yajl_gen_alloc(&allocator), .writer = writer, .scratch = {.pool = pool}};
    yajl_gen_config(json->generator, yajl_gen_print_callback, print, json);
    return json;
}

static void put_key(Json *json, const char *key) {
    if (key)
        yajl_gen_string(json->generator, (const unsigned char *)key, strlen(key));
}

static void open_container(Json *json, const char *key, bool is_array) {
    put_key(json, key);
    (is_array ? yajl_gen_array_open : yajl_gen_map_open)(json->generator);
    json->arrays = json->arrays << 1 | is_array;
    json->depth++;
}

void json_open_object(Json *json, const char *key) {
    open_container(json, key, false);
}

void json_open_array(Json *json, const char *key) {
    open_container(json, key, true);
}

void json_close(Json *json) {
    (json->arrays & 1 ? yajl_gen_array_close : yajl_gen_map_close)(json->generator);
    json->arrays >>= 1;
    json->depth--;
}

void json_close_to(Json *json, unsigned depth) {
    while (json->depth > depth)
        json_close(json);
}

void json_bytes(Json *json, const char *key, const char *bytes, size_t length) {
    put_key(json, key);
    yajl_gen_string(json->generator, (const unsigned char *)(length ? bytes : ""), length);
}

void json_string(Json *json, const char *key, const char *string) {
    if (string) {
        json_bytes(json, key, string, strlen(string));
        return;
    }
    put_key(json, key);
    yajl_gen_null(json->generator);
}

void json_integer(Json *json, const char *key, int64_t integer) {
    put_key(json, key);
    yajl_gen_integer(json->generator, integer);
}

void json_seconds(Json *json, const char *key, double seconds) {
    char digits[32];
    put_key(json, key);
    yajl_gen_number(json->generator, digits, (size_t)snprintf(digits, sizeof digits, "%.6f", seconds));
}

void json_boolean(Json *json, const char *key, bool truth) {
    put_key(json, key);
    yajl_gen_bool(json->generator, truth);
}

void json_insert(Json *json, const char *key, const Writer *text) {
    put_key(json, key);
    yajl_gen_number(json->generator, text->buffer.items, text->buffer.count);
}

/* A decimal of 15 digits comes back from a double unchanged. */
static bool fits_double(Value number, const char *text) {
    if (value_is_integer(number))
        return llabs(value_to_integer(number) / 2) < 1LL << (DBL_MANT_DIG - 1);
    int digits = 0;
    for (text += strspn(text, "-0."); *text && *text != '/'; text++)
        digits += *text != '.';
    return !*text && digits <= DBL_DIG;
}

static void put_number(Json *json, const char *key, Value number) {
    Writer *text = &json->scratch;
    write_exact_value(text, number);
    if (json->is_exact) {
        json_string(json, key, writer_text(text));
        return;
    }
    if (!fits_double(number, writer_text(text))) {
        json->is_rounded = true;
        if (key)
            json_string(json, pool_format(text->pool, "%s_exact", key), writer_text(text));
        text->buffer.count = 0;
        write_value(text, number);
    }
    json_insert(json, key, text);
}

bool json_array(Json *json, const char *key, bool is_exact, JsonItems *put_items, const void *data) {
    json->is_exact = is_exact;
    json->is_rounded = false;
    json_open_array(json, key);
    put_items(json, data);
    json_close(json);
    json->is_exact = false;
    return json->is_rounded;
}

void json_list(Json *json, const char *key, JsonItems *put_items, const void *data) {
    if (json_array(json, key, false, put_items, data))
        json_array(json, pool_format(json->scratch.pool, "%s_exact", key), true, put_items, data);
}

void json_value(Json *json, const char *key, Value value, const Type *type) {
    if (value_is_element(value) && value_kind(value) == VALUE_STRING) {
        json_bytes(json, key, value_box(value)->text, value_box(value)->length);
        return;
    }
    Writer *text = &json->scratch;
    text->buffer.count = 0;
    if (value_is_number(value) && !(type && type->calendar)) {
        put_number(json, key, value);
        return;
    }
    if (is_moment(value, type))
        write_moment(text, type->calendar, value);
    else if (value_name(value))
        write_string(text, value_name(value));
    else
        write_element(text, value, type);
    json_bytes(json, key, text->buffer.items, text->buffer.count);
}

void json_span(Json *json, Span span) {
    json_string(json, "file", span.source ? span.source->name : NULL);
    json_integer(json, "line", span_line(span));
}

void json_tuple(Json *json, const Value *tuple, Type *const *types, uint32_t width) {
    context_poll(pool_context(json->scratch.pool));
    json_open_array(json, NULL);
    for (uint32_t at = 0; at < width; at++)
        json_value(json, NULL, tuple[at], types[at]);
    json_close(json);
}
