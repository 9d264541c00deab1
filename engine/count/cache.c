#include "engine/count/cache.h"

#include "core/context.h"

#include <pthread.h>
#include <unistd.h>

enum { SHARDS_PER_THREAD = 8, FIRST_SLOTS = 64, CLAIMS = 1 << 14 };

/* Cheap counts with keys below SMALL_BYTES stay with their thread. They get one part in OWN_SHARE of the memory. */
enum { SMALL_BYTES = 128, OWN_SHARE = 8 };

/* As the start of a mask whose base has the name 0, which none has. */
enum { NAME_PREFIX = 1 + sizeof(uint64_t) };

#define USUAL_BYTES ((size_t)2 << 30)

/* Followed by the limbs, and then by the key. */
typedef struct Entry {
    size_t length;
    uint32_t limb_count;
} Entry;

typedef struct Slot {
    uint64_t hash;
    const Entry *entry;
} Slot;

typedef struct Generation {
    Pool *pool;
    Slot *slots;
    size_t count, capacity;
} Generation;

/* When the young generation is full the old one goes. What is found in the old one is stored again. Whoever holds the
 * lock is the thread of the context. */
typedef struct Shard {
    pthread_mutex_t lock;
    Context context;
    Generation young, old;
    size_t generation_bytes;
} Shard;

struct CountCache {
    Shard *shards;
    size_t shard_count;
    _Atomic uint64_t *claims; /* hashes; NULL for one thread */
    size_t own_bytes;         /* for each thread's own cache */
    CountCache *shared;       /* behind a thread's own cache */
    _Atomic size_t shortest;  /* no small key in a shared cache is shorter */
    _Atomic uint64_t names;   /* given so far */
};

typedef struct Insertion {
    Shard *shard;
    CacheKey key;
    mpz_srcptr count;
} Insertion;

static size_t default_bytes(const Limits *limits) {
    size_t bytes = USUAL_BYTES, pages = (size_t)sysconf(_SC_PHYS_PAGES), page = (size_t)sysconf(_SC_PAGESIZE);
    if (pages / 4 < bytes / page)
        bytes = pages / 4 * page;
    size_t used = atomic_load(&limits->memory_used);
    size_t left = limits->memory_limit > used ? limits->memory_limit - used : 0;
    return limits->memory_limit && left / 2 < bytes ? left / 2 : bytes;
}

static void destroy_shard(void *data) {
    Shard *shard = data;
    context_destroy(&shard->context);
    pthread_mutex_destroy(&shard->lock);
}

CountCache *count_cache_new(Pool *pool, size_t bytes, unsigned threads) {
    Context *context = pool_context(pool);
    CountCache *cache = POOL_NEW(pool, CountCache);
    cache->shard_count = threads > 1 ? (size_t)SHARDS_PER_THREAD * threads : 1;
    cache->shards = POOL_ARRAY(pool, Shard, cache->shard_count);
    cache->claims = threads > 1 ? pool_block(pool, CLAIMS, sizeof *cache->claims) : NULL;
    bytes = bytes ? bytes : default_bytes(context->limits);
    cache->own_bytes = threads > 1 ? bytes / OWN_SHARE / threads + 1 : 0;
    bytes -= threads > 1 ? bytes / OWN_SHARE : 0;
    cache->shortest = SMALL_BYTES;
    for (Shard *shard = cache->shards; shard < cache->shards + cache->shard_count; shard++) {
        *shard = (Shard){.lock = PTHREAD_MUTEX_INITIALIZER, .generation_bytes = bytes / cache->shard_count / 2};
        pool_on_free(pool, destroy_shard, shard);
        if (!context_init(&shard->context, context->limits))
            context_fail(context, STATUS_OUT_OF_MEMORY);
    }
    return cache;
}

CountCache *count_cache_join(Pool *pool, CountCache *shared) {
    if (!shared->own_bytes)
        return shared;
    CountCache *own = count_cache_new(pool, shared->own_bytes, 1);
    own->shared = shared;
    own->claims = shared->claims;
    return own;
}

static const mp_limb_t *limbs_of(const Entry *entry) {
    return (const mp_limb_t *)(entry + 1);
}

static const Entry *look_up(const Generation *generation, CacheKey key) {
    if (!generation->count)
        return NULL;
    for (size_t at = key.hash;; at++) {
        Slot slot = generation->slots[at & (generation->capacity - 1)];
        if (!slot.entry || (slot.hash == key.hash && slot.entry->length == key.length &&
                            !memcmp(limbs_of(slot.entry) + slot.entry->limb_count, key.bytes, key.length)))
            return slot.entry;
    }
}

static void fill_slot(Slot *slots, size_t capacity, Slot slot) {
    size_t at = slot.hash;
    while (slots[at & (capacity - 1)].entry)
        at++;
    slots[at & (capacity - 1)] = slot;
}

static void grow_table(Generation *generation) {
    size_t capacity = generation->capacity ? 2 * generation->capacity : FIRST_SLOTS;
    Slot *slots = pool_block(generation->pool, capacity, sizeof *slots);
    for (size_t i = 0; i < generation->capacity; i++)
        if (generation->slots[i].entry)
            fill_slot(slots, capacity, generation->slots[i]);
    pool_release(generation->pool, generation->slots);
    generation->slots = slots;
    generation->capacity = capacity;
}

static void age(Shard *shard) {
    pool_free(shard->old.pool);
    shard->old = shard->young;
    shard->young = (Generation){0};
}

static void insert(void *data) {
    const Insertion *insertion = data;
    Generation *young = &insertion->shard->young;
    if (!young->pool)
        young->pool = pool_new(insertion->shard->context.pool);
    if (2 * young->count >= young->capacity)
        grow_table(young);
    size_t limb_count = mpz_size(insertion->count), limb_bytes = limb_count * sizeof(mp_limb_t);
    Entry *entry = pool_alloc(young->pool, 1, sizeof *entry + limb_bytes + insertion->key.length);
    *entry = (Entry){insertion->key.length, (uint32_t)limb_count};
    memcpy(entry + 1, mpz_limbs_read(insertion->count), limb_bytes);
    memcpy((uint8_t *)(entry + 1) + limb_bytes, insertion->key.bytes, insertion->key.length);
    fill_slot(young->slots, young->capacity, (Slot){insertion->key.hash, entry});
    young->count++;
}

static void store_in(Shard *shard, CacheKey key, mpz_srcptr count) {
    if (shard->young.pool && pool_size(shard->young.pool) >= shard->generation_bytes)
        age(shard);
    if (context_protect(&shard->context, insert, &(Insertion){shard, key, count}) != STATUS_OK) {
        shard->generation_bytes = shard->young.pool ? pool_size(shard->young.pool) / 2 : 0;
        age(shard);
        age(shard);
    }
}

static Shard *lock_shard(CountCache *cache, CacheKey key) {
    Shard *shard = &cache->shards[(key.hash >> 32) * cache->shard_count >> 32];
    if (cache->shard_count > 1)
        pthread_mutex_lock(&shard->lock);
    return shard;
}

static void unlock_shard(CountCache *cache, Shard *shard) {
    if (cache->shard_count > 1)
        pthread_mutex_unlock(&shard->lock);
}

static bool find_in(CountCache *cache, CacheKey key, mpz_ptr count) {
    Shard *shard = lock_shard(cache, key);
    const Entry *young = look_up(&shard->young, key), *entry = young ? young : look_up(&shard->old, key);
    if (entry) {
        mpz_t value;
        mpz_set(count, mpz_roinit_n(value, limbs_of(entry), entry->limb_count));
        if (!young)
            store_in(shard, key, count);
    }
    unlock_shard(cache, shard);
    return entry != NULL;
}

bool count_cache_find(CountCache *cache, CacheKey key, mpz_ptr count) {
    CountCache *shared = cache->shared;
    if ((!shared || key.length < SMALL_BYTES) && find_in(cache, key, count))
        return true;
    return shared && key.length >= atomic_load_explicit(&shared->shortest, memory_order_relaxed) &&
           find_in(shared, key, count);
}

void count_cache_store(CountCache *cache, CacheKey key, mpz_srcptr count, bool was_cheap) {
    if (cache->shared && !(was_cheap && key.length < SMALL_BYTES)) {
        cache = cache->shared;
        size_t shortest = atomic_load_explicit(&cache->shortest, memory_order_relaxed);
        while (key.length < shortest && !atomic_compare_exchange_weak(&cache->shortest, &shortest, key.length))
            continue;
    }
    Shard *shard = lock_shard(cache, key);
    store_in(shard, key, count);
    unlock_shard(cache, shard);
}

/* It is stored as a count, under a key that its leading zeros set apart from those of residuals and masks. */
uint64_t count_cache_name(CountCache *cache, Pool *pool, CacheKey key) {
    CountCache *shared = cache->shared ? cache->shared : cache;
    Pool *scratch = pool_new(pool);
    uint8_t *bytes = POOL_ARRAY(scratch, uint8_t, NAME_PREFIX + key.length);
    memcpy(bytes + NAME_PREFIX, key.bytes, key.length);
    key = (CacheKey){bytes, NAME_PREFIX + key.length, key.hash};
    mpz_ptr stored = big_new(scratch);
    uint64_t name = 0;
    if (find_in(shared, key, stored)) {
        mpz_export(&name, NULL, 1, sizeof name, 0, 0, stored);
    } else {
        name = atomic_fetch_add(&shared->names, 1) + 1;
        mpz_import(stored, 1, 1, sizeof name, 0, 0, &name);
        count_cache_store(shared, key, stored, false);
    }
    pool_free(scratch);
    return name;
}

bool count_cache_claim(CountCache *cache, CacheKey key) {
    if (!cache->claims)
        return false;
    _Atomic uint64_t *claim = &cache->claims[key.hash % CLAIMS];
    bool is_taken = atomic_exchange_explicit(claim, key.hash, memory_order_relaxed) == key.hash;
    if (is_taken)
        atomic_store_explicit(claim, 0, memory_order_relaxed);
    return is_taken;
}
