/* Messages, jobs and checkpoints are all sequences of 32-bit words. */
#ifndef ENGINE_PARALLEL_SERIALISE_H
#define ENGINE_PARALLEL_SERIALISE_H

#include "core/count.h"

/* Start one as (Words){.pool = pool}. */
typedef struct Words {
    Pool *pool;
    uint32_t *items;
    size_t count, capacity;
} Words;

/* A stretch of words that is being read. Reading past its end is an error. */
typedef struct Reader {
    Context *context;
    const uint32_t *at;
    size_t left;
} Reader;

void put_word(Words *words, uint32_t word);
void put_long(Words *words, int64_t number);
void put_list(Words *words, const uint32_t *items, size_t count); /* with its length */
void put_bytes(Words *words, const void *bytes, size_t length);   /* likewise */
void put_big(Words *words, mpz_srcptr number);

Reader read_words(const Words *words);
uint32_t take_word(Reader *reader);
int64_t take_long(Reader *reader);
Reader take_list(Reader *reader);
void *take_bytes(Reader *reader, Pool *pool, size_t *length); /* an aligned copy, with a zero byte after it */
void take_big(Reader *reader, mpz_ptr number);

/* Makes `words` a copy of what is left to read. */
void set_words(Words *words, Reader reader);

#endif
