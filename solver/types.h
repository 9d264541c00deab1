/* The words that all of the solver shares. A Var is not an Atom: equal atoms share a variable, atoms that p_T forces
 * have none, and cells bring variables of their own. A Lit is to a Var what a Literal is to an Atom. */
#ifndef SOLVER_TYPES_H
#define SOLVER_TYPES_H

#include "solver/solver.h"

typedef uint32_t Var;
typedef uint32_t Lit;
typedef uint32_t ClauseRef; /* an offset in the arena */
typedef __int128 Wide;

typedef LiteralVec LitVec;

#define LIT_TRUE ((Lit)0)
#define LIT_FALSE ((Lit)1)
#define NO_LIT UINT32_MAX
#define NO_VAR UINT32_MAX
#define NO_INDEX UINT32_MAX

static inline Var var_of(Lit lit) {
    return lit >> 1;
}

/* For marks that tell a variable's two literals apart. */
static inline uint8_t sign_bit(Lit lit) {
    return 1 + is_negative(lit);
}

/* Why a literal is true: a kind in the low bits, and a number above them. */
typedef uint32_t Reason;

typedef enum ReasonKind {
    REASON_DECISION,
    REASON_BINARY, /* the other, false, literal */
    REASON_CLAUSE,
    REASON_STORED, /* an offset in `stored_reasons` */
    REASON_WEIGHT, /* these two are explained only when analysis asks */
    REASON_LINEAR,
} ReasonKind;

/* Literals, offsets and constraints are numbered below MAX_PAYLOAD, so that they fit beside a kind. */
enum { REASON_BITS = 3, MAX_PAYLOAD = 1 << (32 - REASON_BITS) };

static inline Reason make_reason(ReasonKind kind, uint32_t payload) {
    return payload << REASON_BITS | kind;
}

static inline ReasonKind reason_kind(Reason reason) {
    return (ReasonKind)(reason & ((1 << REASON_BITS) - 1));
}

static inline uint32_t reason_payload(Reason reason) {
    return reason >> REASON_BITS;
}

#endif
