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

/* Arithmetic on sizes, which saturates. */
uint64_t size_add(uint64_t left, uint64_t right);
uint64_t size_multiply(uint64_t left, uint64_t right);

struct Domain {
    DomainKind kind;
    bool given; /* a structure listed it, so tuples that are read later cannot add to it */
    const Type *type;
    Pool *pool;
    Universe *universe;
    uint64_t size;
    VEC(Run) runs;             /* DOMAIN_LISTED: ascending and apart, once sealed */
    const Domain ***arguments; /* DOMAIN_CONSTRUCTED: by constructor, then by position */
    uint64_t *before;          /* DOMAIN_CONSTRUCTED: by constructor, the elements that earlier ones make */
    uint32_t simplest;         /* DOMAIN_CONSTRUCTED: a constructor that makes an element without recursion */
    IndexVec buckets;          /* DOMAIN_LISTED: a hash table of 1 + the run of each element that is no integer */
};

/* Building a listed domain: add in any order, then seal. It may be added to and sealed again. */
Domain *domain_new(Pool *pool, Universe *universe, const Type *type);
void domain_add(Domain *domain, Value low, Value high);
void domain_add_all(Domain *domain, const Domain *other); /* an error if `other` is too large to list */
void domain_seal(Domain *domain);

Domain *domain_copy(Pool *pool, const Domain *listed);

bool domain_contains(const Domain *domain, Value value); /* false for what is no element */

/* Elements are numbered from 0 in the order of MIN and SUCC: ascending, but constructors as declared.
 * These two need a size below SIZE_HUGE. */
Value domain_at(const Domain *domain, uint64_t position);
uint64_t domain_position(const Domain *domain, Value value); /* NO_POSITION if it is not in the domain */

/* domain_at, continued to domains of any size: distinct elements for distinct numbers below the size. */
Value domain_sample(const Domain *domain, uint64_t number);

/* MIN, MAX, SUCC and PRED, on infinite domains too; VALUE_UNDEFINED where there is none. */
Value domain_first(const Domain *domain);
Value domain_last(const Domain *domain);
Value domain_next(const Domain *domain, Value value);
Value domain_previous(const Domain *domain, Value value);

/* Whether the domain is exactly the small integers low..high, with low <= high. */
bool domain_is_range(const Domain *domain, int64_t *low, int64_t *high);

#endif
