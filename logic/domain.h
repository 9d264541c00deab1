/* The elements of a type in a structure. A range of a billion integers is two numbers, and a constructed type is its
 * constructors over their argument domains. */
#ifndef LOGIC_DOMAIN_H
#define LOGIC_DOMAIN_H

#include "logic/vocabulary.h"

/* Consecutive integers, or one element of any kind (low == high). */
typedef struct Run {
    Value low, high;
    uint64_t before; /* elements in earlier runs */
} Run;

typedef enum DomainKind { DOMAIN_LISTED, DOMAIN_BUILTIN, DOMAIN_CONSTRUCTED } DomainKind;

#define SIZE_HUGE (UINT64_MAX - 1) /* finite, but too large to number */
#define SIZE_INFINITE UINT64_MAX
#define NO_POSITION UINT64_MAX

struct Domain {
    DomainKind kind;
    const Type *type;
    Pool *pool;
    Universe *universe;
    uint64_t size;
    VEC(Run) runs;             /* DOMAIN_LISTED: ascending and apart, once sealed */
    const Domain ***arguments; /* DOMAIN_CONSTRUCTED: by constructor, then by position */
};

/* Building a listed domain: add in any order, then seal. It may be added to and sealed again. */
Domain *domain_new(Pool *pool, Universe *universe, const Type *type);
void domain_add(Domain *domain, Value low, Value high);
void domain_seal(Domain *domain);

bool domain_contains(const Domain *domain, Value value); /* false for what is no element */

/* Elements are numbered from 0 in the order of MIN and SUCC: ascending, but constructors as declared.
 * These two need a size below SIZE_HUGE. */
Value domain_at(const Domain *domain, uint64_t position);
uint64_t domain_position(const Domain *domain, Value value); /* NO_POSITION if it is not in the domain */

/* MIN, MAX, SUCC and PRED, on infinite domains too; VALUE_UNDEFINED where there is none. */
Value domain_first(const Domain *domain);
Value domain_last(const Domain *domain);
Value domain_next(const Domain *domain, Value value);
Value domain_previous(const Domain *domain, Value value);

/* Whether the domain is exactly the small integers low..high, with low <= high. */
bool domain_is_range(const Domain *domain, int64_t *low, int64_t *high);

#endif
