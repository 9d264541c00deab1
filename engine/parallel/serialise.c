#include "engine/parallel/serialise.h"

#include "core/context.h"

void put_word(Words *words, uint32_t word) {
    vec_push(words->pool, words, word);
}

void put_long(Words *words, int64_t number) {
    put_word(words, (uint32_t)number);
    put_word(words, (uint32_t)((uint64_t)number >> 32));
}

void put_list(Words *words, const uint32_t *items, size_t count) {
    put_long(words, (int64_t)count);
    vec_append(words->pool, words, items, count);
}

static uint32_t *put_room(Words *words, size_t count) {
    vec_resize(words->pool, words, words->count + count);
    return words->items + words->count - count;
}

void put_bytes(Words *words, const void *bytes, size_t length) {
    put_long(words, (int64_t)length);
    if (length)
        memcpy(put_room(words, (length + 3) / 4), bytes, length);
}

void put_big(Words *words, mpz_srcptr number) {
    size_t count = (mpz_sizeinbase(number, 2) + 31) / 32;
    put_word(words, mpz_sgn(number) < 0);
    put_long(words, (int64_t)count);
    mpz_export(put_room(words, count), NULL, -1, sizeof(uint32_t), 0, 0, number);
}

Reader read_words(const Words *words) {
    return (Reader){pool_context(words->pool), words->items, words->count};
}

static const uint32_t *take_room(Reader *reader, size_t count) {
    if (count > reader->left)
        context_error(reader->context, (Span){0}, "a record of the work done so far is damaged: it ends too soon");
    reader->at += count;
    reader->left -= count;
    return reader->at - count;
}

uint32_t take_word(Reader *reader) {
    return *take_room(reader, 1);
}

int64_t take_long(Reader *reader) {
    const uint32_t *halves = take_room(reader, 2);
    return (int64_t)((uint64_t)halves[1] << 32 | halves[0]);
}

Reader take_list(Reader *reader) {
    size_t count = (size_t)take_long(reader);
    return (Reader){reader->context, take_room(reader, count), count};
}

void *take_bytes(Reader *reader, Pool *pool, size_t *length) {
    *length = (size_t)take_long(reader);
    const uint32_t *start = take_room(reader, *length / 4 + (*length % 4 != 0));
    return pool_substring(pool, (const char *)start, *length);
}

void take_big(Reader *reader, mpz_ptr number) {
    uint32_t sign = take_word(reader);
    if (sign > 1)
        context_error(reader->context, (Span){0}, "a record of the work done so far is damaged: a count has no sign");
    Reader digits = take_list(reader);
    mpz_import(number, digits.left, -1, sizeof(uint32_t), 0, 0, digits.at);
    if (sign == 1)
        mpz_neg(number, number);
}

void set_words(Words *words, Reader reader) {
    words->count = 0;
    vec_append(words->pool, words, reader.at, reader.left);
}
