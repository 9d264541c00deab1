/* Interning: one Boxed for each element that is not a small integer. */
#include "logic/universe.h"

#include "core/context.h"
#include "core/hash.h"
#include "logic/vocabulary.h"

enum { FIRST_CAPACITY = 64 };

typedef struct Interned {
    Boxed boxed;
    uint32_t depth; /* of a constructor term */
    uint32_t arity;
} Interned;

typedef struct Bucket {
    uint64_t hash;
    const Interned *element;
} Bucket;

struct Universe {
    Pool *pool;
    Bucket *buckets;
    size_t capacity; /* a power of two, and at least twice the count */
    uint32_t count;
    bool frozen;
    atomic_bool missed;
};

Universe *universe_new(Pool *pool) {
    Universe *universe = POOL_NEW(pool, Universe);
    *universe = (Universe){
        .pool = pool, .buckets = pool_block(pool, FIRST_CAPACITY, sizeof(Bucket)), .capacity = FIRST_CAPACITY};
    return universe;
}

void universe_freeze(Universe *universe) {
    universe->frozen = true;
}

bool universe_thaw(Universe *universe) {
    universe->frozen = false;
    return !atomic_exchange(&universe->missed, false);
}

static Value value_of(const Interned *element) {
    return SMALL_LIMIT + (Value)(uintptr_t)element;
}

static size_t content_size(const Interned *element) {
    if (element->boxed.kind == VALUE_STRING)
        return element->boxed.length;
    return element->arity * sizeof(Value);
}

static const void *content(const Interned *element) {
    return element->boxed.kind == VALUE_STRING ? (const void *)element->boxed.text : element->boxed.arguments;
}

static bool are_same(const Interned *left, const Interned *right) {
    if (left->boxed.kind != right->boxed.kind)
        return false;
    if (left->boxed.kind == VALUE_FLOAT)
        return left->boxed.real == right->boxed.real;
    if (left->boxed.kind < VALUE_FLOAT)
        return left->boxed.numerator == right->boxed.numerator && left->boxed.denominator == right->boxed.denominator;
    if (left->boxed.kind == VALUE_COMPOUND && left->boxed.constructor != right->boxed.constructor)
        return false;
    size_t size = content_size(left);
    return size == content_size(right) && (!size || !memcmp(content(left), content(right), size));
}

static Bucket *free_bucket(Bucket *buckets, size_t capacity, uint64_t hash) {
    size_t at = hash & (capacity - 1);
    while (buckets[at].element)
        at = (at + 1) & (capacity - 1);
    return &buckets[at];
}

static void grow(Universe *universe) {
    size_t capacity = 2 * universe->capacity;
    Bucket *buckets = pool_block(universe->pool, capacity, sizeof *buckets);
    for (size_t at = 0; at < universe->capacity; at++)
        if (universe->buckets[at].element)
            *free_bucket(buckets, capacity, universe->buckets[at].hash) = universe->buckets[at];
    pool_release(universe->pool, universe->buckets);
    universe->buckets = buckets;
    universe->capacity = capacity;
}

/* The text or the arguments follow the box, so that reading both costs one cache miss. */
static const Interned *add(Universe *universe, const Interned *sought, uint64_t hash) {
    if (universe->count == UINT32_MAX)
        context_fail(pool_context(universe->pool), STATUS_OUT_OF_MEMORY);
    if (universe->count >= universe->capacity / 2)
        grow(universe);
    size_t size = content_size(sought);
    Interned *element = pool_alloc(universe->pool, 1, sizeof *element + size + (sought->boxed.kind == VALUE_STRING));
    *element = *sought;
    element->boxed.id = universe->count++;
    if (size)
        memcpy(element + 1, content(sought), size);
    if (sought->boxed.kind == VALUE_STRING)
        element->boxed.text = (const char *)(element + 1);
    if (sought->boxed.kind == VALUE_COMPOUND)
        element->boxed.arguments = (const Value *)(element + 1);
    *free_bucket(universe->buckets, universe->capacity, hash) = (Bucket){hash, element};
    return element;
}

static inline Value intern(Universe *universe, const Interned *sought, uint64_t hash) {
    size_t mask = universe->capacity - 1;
    for (size_t at = hash & mask; universe->buckets[at].element; at = (at + 1) & mask)
        if (universe->buckets[at].hash == hash && are_same(universe->buckets[at].element, sought))
            return value_of(universe->buckets[at].element);
    if (!universe->frozen)
        return value_of(add(universe, sought, hash));
    atomic_store_explicit(&universe->missed, true, memory_order_relaxed);
    return 0;
}

Value universe_fraction(Universe *universe, int64_t numerator, int64_t denominator) {
    ValueKind kind = denominator == 1 ? VALUE_INTEGER : VALUE_RATIO;
    Interned sought = {.boxed = {.kind = kind, .numerator = numerator, .denominator = denominator}};
    return intern(universe, &sought, hash_step(hash_step(0, (uint64_t)numerator), (uint64_t)denominator));
}

Value universe_real(Universe *universe, double real) {
    Interned sought = {.boxed = {.kind = VALUE_FLOAT, .real = real}};
    return intern(universe, &sought, hash_bytes(VALUE_FLOAT, &real, sizeof real));
}

Value value_string(Universe *universe, const char *text, size_t length) {
    Interned sought = {.boxed = {.kind = VALUE_STRING, .text = text, .length = length}};
    return intern(universe, &sought, hash_bytes(VALUE_STRING, text, length));
}

static uint32_t depth_of(Value value) {
    return value_is_small(value) ? 0 : ((const Interned *)value_box(value))->depth;
}

Value value_compound(Universe *universe, const Symbol *constructor, const Value *arguments) {
    Interned sought = {{.kind = VALUE_COMPOUND, .constructor = constructor, .arguments = arguments},
                       .arity = constructor->arity};
    uint64_t hash = hash_step(VALUE_COMPOUND, constructor->id);
    for (uint32_t at = 0; at < constructor->arity; at++) {
        hash = hash_step(hash, (uint64_t)arguments[at]);
        if (depth_of(arguments[at]) >= sought.depth)
            sought.depth = depth_of(arguments[at]) + 1;
    }
    if (sought.depth > MAX_TERM_DEPTH)
        context_error(pool_context(universe->pool), constructor->span, "a term made with '%s' nests more than %d deep",
                      constructor->name, MAX_TERM_DEPTH);
    return intern(universe, &sought, hash);
}
