/* Building listed domains. */
#include "core/context.h"
#include "core/hash.h"
#include "logic/domain.h"
#include "logic/table.h"

Domain *domain_new(Pool *pool, Universe *universe, const Type *type) {
    Domain *domain = POOL_NEW(pool, Domain);
    *domain = (Domain){.kind = DOMAIN_LISTED, .type = type, .pool = pool, .universe = universe};
    return domain;
}

static bool is_integer_run(const Run *run) {
    return value_is_integer(run->low);
}

/* Takes low..high into `run` if they overlap it or follow it directly. */
static bool absorb(Run *run, Value low, Value high) {
    if (!is_integer_run(run) || !value_is_integer(low))
        return run->low == low;
    int64_t start = value_to_integer(low), end = value_to_integer(run->high);
    if (start < value_to_integer(run->low) || (start > end && start - 1 > end))
        return false;
    if (value_to_integer(high) > end)
        run->high = high;
    return true;
}

void domain_add(Domain *domain, Value low, Value high) {
    if (low != high && value_compare(low, high) > 0)
        return;
    if (!domain->runs.count || !absorb(&vec_last(&domain->runs), low, high))
        vec_push(domain->pool, &domain->runs, (Run){low, high, 0});
}

void domain_add_all(Domain *domain, const Domain *other) {
    Context *context = pool_context(domain->pool);
    if (other->kind == DOMAIN_LISTED) {
        VEC_EACH (run, &other->runs)
            domain_add(domain, run->low, run->high);
        return;
    }
    if (other->size >= SIZE_HUGE)
        context_error(context, domain->type->span, "'%s' cannot list the elements of '%s', which has too many",
                      domain->type->name, other->type->name);
    for (uint64_t position = 0; position < other->size; position++) {
        context_poll(context);
        Value element = domain_at(other, position);
        domain_add(domain, element, element);
    }
}

static bool is_in_order(const Domain *domain) {
    for (size_t at = 1; at < domain->runs.count; at++)
        if (value_compare(domain->runs.items[at - 1].high, domain->runs.items[at].low) >= 0)
            return false;
    return true;
}

/* A fraction that lies inside the last run splits it. Gives the upper part, or an empty run. */
static Run split_last_run(Domain *domain, Value fraction) {
    if (!domain->runs.count || value_is_integer(fraction) || value_compare(vec_last(&domain->runs).high, fraction) <= 0)
        return (Run){1, 0, 0};
    Run *last = &vec_last(&domain->runs);
    int64_t below = value_to_integer(last->low), above = value_to_integer(last->high);
    while (below + 1 < above) {
        int64_t middle = (int64_t)(((__int128_t)below + above) / 2);
        *(value_compare(value_integer(domain->universe, middle), fraction) < 0 ? &below : &above) = middle;
    }
    Run upper = {value_integer(domain->universe, above), last->high, 0};
    last->high = value_integer(domain->universe, below);
    return upper;
}

static void refill(Domain *domain, const Table *ranges, const Table *others) {
    size_t next = 0;
    Run held = {1, 0, 0};
    domain->runs.count = 0;
    for (size_t at = 0; at < others->count; at++) {
        Value other = others->values[at];
        if (value_compare(held.low, other) < 0) {
            domain_add(domain, held.low, held.high);
            held = (Run){1, 0, 0};
        }
        for (; next < ranges->count && value_compare(table_row(ranges, next)[0], other) < 0; next++)
            domain_add(domain, table_row(ranges, next)[0], table_row(ranges, next)[1]);
        if (value_compare(held.low, held.high) > 0)
            held = split_last_run(domain, other);
        domain_add(domain, other, other);
    }
    domain_add(domain, held.low, held.high);
    for (; next < ranges->count; next++)
        domain_add(domain, table_row(ranges, next)[0], table_row(ranges, next)[1]);
}

static void sort_runs(Domain *domain) {
    Pool *scratch = pool_new(domain->pool);
    Table ranges = table_empty(scratch, 2), others = table_empty(scratch, 1);
    VEC_EACH (run, &domain->runs) {
        context_poll(pool_context(scratch));
        table_append(is_integer_run(run) ? &ranges : &others, (Value[]){run->low, run->high});
    }
    table_sort(&ranges);
    table_sort(&others);
    /* Overlapping ranges are joined first, so that a fraction splits only one. */
    refill(domain, &ranges, &(Table){0});
    ranges.count = 0;
    VEC_EACH (run, &domain->runs)
        table_append(&ranges, (Value[]){run->low, run->high});
    refill(domain, &ranges, &others);
    pool_free(scratch);
}

static void index_others(Domain *domain, size_t count) {
    size_t capacity = 2;
    while (capacity < 2 * count)
        capacity *= 2;
    domain->buckets.count = 0;
    if (!count)
        return;
    vec_resize(domain->pool, &domain->buckets, capacity);
    for (size_t run = 0; run < domain->runs.count; run++) {
        if (is_integer_run(&domain->runs.items[run]))
            continue;
        size_t at = hash_step(0, (uint64_t)domain->runs.items[run].low) & (capacity - 1);
        while (domain->buckets.items[at])
            at = (at + 1) & (capacity - 1);
        domain->buckets.items[at] = (uint32_t)run + 1;
    }
}

void domain_seal(Domain *domain) {
    if (!is_in_order(domain))
        sort_runs(domain);
    size_t others = 0;
    domain->size = 0;
    VEC_EACH (run, &domain->runs) {
        run->before = domain->size;
        uint64_t more = 0;
        if (is_integer_run(run))
            more = (uint64_t)value_to_integer(run->high) - (uint64_t)value_to_integer(run->low);
        else
            others++;
        domain->size = size_add(domain->size, more < SIZE_HUGE ? more + 1 : SIZE_HUGE);
    }
    index_others(domain, others);
}

Domain *domain_copy(Pool *pool, const Domain *listed) {
    Domain *copy = domain_new(pool, listed->universe, listed->type);
    vec_append(pool, &copy->runs, listed->runs.items, listed->runs.count);
    vec_append(pool, &copy->buckets, listed->buckets.items, listed->buckets.count);
    copy->size = listed->size;
    copy->given = listed->given;
    return copy;
}
