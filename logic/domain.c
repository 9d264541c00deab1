/* Membership, numbering and order of the elements of a domain. */
#include "logic/domain.h"

#include "core/hash.h"
#include "logic/constructed.h"

#include <stdio.h>
#include <utf8proc.h>

#define NO_RUN SIZE_MAX

enum { LAST_CHARACTER = 0x10FFFF };

uint64_t size_add(uint64_t left, uint64_t right) {
    uint64_t sum;
    if (left == SIZE_INFINITE || right == SIZE_INFINITE)
        return SIZE_INFINITE;
    return __builtin_add_overflow(left, right, &sum) || sum > SIZE_HUGE ? SIZE_HUGE : sum;
}

uint64_t size_multiply(uint64_t left, uint64_t right) {
    uint64_t product;
    if (left && right && (left == SIZE_INFINITE || right == SIZE_INFINITE))
        return SIZE_INFINITE;
    return __builtin_mul_overflow(left, right, &product) || product > SIZE_HUGE ? SIZE_HUGE : product;
}

static size_t run_of_integer(const Domain *domain, Value integer) {
    size_t low = 0, high = domain->runs.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (value_compare(domain->runs.items[middle].high, integer) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low < domain->runs.count && value_compare(domain->runs.items[low].low, integer) <= 0 ? low : NO_RUN;
}

static size_t run_of(const Domain *domain, Value value) {
    if (value_is_small(value))
        return run_of_integer(domain, value);
    size_t mask = domain->buckets.count - 1;
    if (domain->buckets.count)
        for (size_t at = hash_step(0, (uint64_t)value) & mask; domain->buckets.items[at]; at = (at + 1) & mask)
            if (domain->runs.items[domain->buckets.items[at] - 1].low == value)
                return domain->buckets.items[at] - 1;
    return value_is_integer(value) ? run_of_integer(domain, value) : NO_RUN;
}

/* The code point of a string of one character, or -1. */
static int32_t character_of(Value value) {
    if (!value_is_element(value) || value_kind(value) != VALUE_STRING || !value_box(value)->length)
        return -1;
    const Boxed *box = value_box(value);
    int32_t code;
    utf8proc_ssize_t length = (utf8proc_ssize_t)box->length;
    return utf8proc_iterate((const uint8_t *)box->text, length, &code) == length ? code : -1;
}

static Value character_at(Universe *universe, int64_t code) {
    uint8_t bytes[4];
    if (code < 0 || code > LAST_CHARACTER || !utf8proc_codepoint_valid((int32_t)code))
        return VALUE_UNDEFINED;
    return value_string(universe, (const char *)bytes, (size_t)utf8proc_encode_char((int32_t)code, bytes));
}

static bool builtin_contains(Builtin builtin, Value value) {
    switch (builtin) {
    case BUILTIN_NAT:
        return value_is_integer(value) && value_to_integer(value) >= 0;
    case BUILTIN_INT:
        return value_is_integer(value);
    case BUILTIN_FLOAT:
        return value_is_number(value);
    case BUILTIN_CHAR:
        return character_of(value) >= 0;
    default:
        return value_is_element(value) && value_kind(value) == VALUE_STRING;
    }
}

bool domain_contains(const Domain *domain, Value value) {
    if (domain->kind == DOMAIN_LISTED)
        return run_of(domain, value) != NO_RUN;
    if (domain->kind == DOMAIN_BUILTIN)
        return builtin_contains(domain->type->builtin, value);
    return constructed_contains(domain, value);
}

Value domain_at(const Domain *domain, uint64_t position) {
    if (domain->kind == DOMAIN_CONSTRUCTED)
        return constructed_at(domain, position);
    if (domain->size == domain->runs.count)
        return domain->runs.items[position].low;
    size_t low = 0, high = domain->runs.count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(domain->runs.items[middle].before <= position ? &low : &high) = middle;
    }
    const Run *run = &domain->runs.items[low];
    if (position == run->before)
        return run->low;
    return value_integer(domain->universe, (int64_t)((uint64_t)value_to_integer(run->low) + position - run->before));
}

uint64_t domain_position(const Domain *domain, Value value) {
    if (domain->kind == DOMAIN_CONSTRUCTED)
        return constructed_position(domain, value);
    size_t at = run_of(domain, value);
    if (at == NO_RUN)
        return NO_POSITION;
    const Run *run = &domain->runs.items[at];
    if (value == run->low)
        return run->before;
    return run->before + ((uint64_t)value_to_integer(value) - (uint64_t)value_to_integer(run->low));
}

Value domain_sample(const Domain *domain, uint64_t number) {
    if (domain->kind == DOMAIN_LISTED || domain->size < SIZE_HUGE)
        return domain_at(domain, number);
    if (domain->kind == DOMAIN_CONSTRUCTED)
        return constructed_sample(domain, number);
    char text[24];
    switch (domain->type->builtin) {
    case BUILTIN_NAT:
        return (Value)number;
    case BUILTIN_CHAR:
        return character_at(domain->universe, (int64_t)number + 'a');
    case BUILTIN_STRING:
        return value_string(domain->universe, text, (size_t)snprintf(text, sizeof text, "s%llu", number + 0ULL));
    default:
        return number % 2 ? (Value)(number / 2 + 1) : -(Value)(number / 2);
    }
}

Value domain_first(const Domain *domain) {
    if (domain->kind == DOMAIN_CONSTRUCTED)
        return constructed_end(domain, 1);
    if (domain->kind == DOMAIN_BUILTIN)
        return domain->type->builtin == BUILTIN_NAT ? 0 : VALUE_UNDEFINED;
    return domain->runs.count ? domain->runs.items[0].low : VALUE_UNDEFINED;
}

Value domain_last(const Domain *domain) {
    if (domain->kind == DOMAIN_CONSTRUCTED)
        return constructed_end(domain, -1);
    return domain->runs.count ? vec_last(&domain->runs).high : VALUE_UNDEFINED;
}

static Value integer_step(const Domain *domain, Value value, int direction) {
    int64_t integer;
    if (__builtin_add_overflow(value_to_integer(value), direction, &integer))
        return VALUE_UNDEFINED;
    return value_integer(domain->universe, integer);
}

static Value builtin_step(const Domain *domain, Value value, int direction) {
    Builtin builtin = domain->type->builtin;
    if (builtin == BUILTIN_CHAR)
        return character_at(domain->universe, character_of(value) + direction);
    if (builtin != BUILTIN_NAT && builtin != BUILTIN_INT)
        return VALUE_UNDEFINED;
    Value neighbour = integer_step(domain, value, direction);
    return builtin_contains(builtin, neighbour) ? neighbour : VALUE_UNDEFINED;
}

static Value step(const Domain *domain, Value value, int direction) {
    if (!domain_contains(domain, value))
        return VALUE_UNDEFINED;
    if (domain->kind == DOMAIN_CONSTRUCTED)
        return constructed_step(domain, value, direction);
    if (domain->kind == DOMAIN_BUILTIN)
        return builtin_step(domain, value, direction);
    size_t at = run_of(domain, value);
    const Run *runs = domain->runs.items;
    if (value != (direction > 0 ? runs[at].high : runs[at].low))
        return integer_step(domain, value, direction);
    if (direction > 0)
        return at + 1 < domain->runs.count ? runs[at + 1].low : VALUE_UNDEFINED;
    return at ? runs[at - 1].high : VALUE_UNDEFINED;
}

Value domain_next(const Domain *domain, Value value) {
    return step(domain, value, 1);
}

Value domain_previous(const Domain *domain, Value value) {
    return step(domain, value, -1);
}

bool domain_is_range(const Domain *domain, int64_t *low, int64_t *high) {
    const Run *run = domain->runs.items;
    if (domain->runs.count != 1 || !value_is_small(run->low) || !value_is_small(run->high))
        return false;
    *low = run->low;
    *high = run->high;
    return true;
}
