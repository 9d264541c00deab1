/* The clauses that are being simplified, and unit propagation over them. */
#ifndef ENGINE_PREPARE_CNF_H
#define ENGINE_PREPARE_CNF_H

#include "core/context.h"
#include "defnf/defnf.h"

typedef struct CnfClause {
    uint32_t start, size;
    bool is_removed;
} CnfClause;

/* Of a binary clause, `other` is its other literal. Of a longer one it is any literal, whose truth spares a visit. */
typedef struct CnfWatch {
    Literal other;
    uint32_t clause;
} CnfWatch;

typedef struct WatchRange {
    uint32_t start, binary_end, end;
} WatchRange;

typedef struct Cnf {
    Pool *pool;
    Defnf *defnf; /* the result, which has all other root clauses */
    uint32_t atom_count;
    bool *is_shown;  /* NULL if all are */
    bool *is_frozen; /* something other than these clauses uses it */
    VEC(CnfClause) clauses;
    LiteralVec literals;
    uint32_t size;  /* the literals of all clauses, at the last cnf_rebuild */
    Literal *alias; /* by atom: an equivalent literal, mostly its own */
    int8_t *values; /* by literal */
    LiteralVec trail;
    size_t propagated;
    WatchRange *ranges; /* by literal, with room for every clause that has it */
    CnfWatch *watches;
    int64_t ticks; /* what the step at hand may still spend */
    bool is_unsatisfiable;
} Cnf;

static inline Literal *cnf_literals(const Cnf *cnf, const CnfClause *clause) {
    return cnf->literals.items + clause->start;
}

static inline bool cnf_is_shown(const Cnf *cnf, Atom atom) {
    return !cnf->is_shown || cnf->is_shown[atom];
}

#define EACH_BINARY(watch, cnf, literal)                                                                               \
    for (const CnfWatch *watch = (cnf)->watches + (cnf)->ranges[literal].start,                                        \
                        *watch##_end_ = (cnf)->watches + (cnf)->ranges[literal].binary_end;                            \
         watch < watch##_end_; watch++)

/* It is not watched until the next cnf_rebuild. */
void cnf_add(Cnf *cnf, const Literal *literals, size_t size);

/* As a long clause, by its first two literals. There is room for those that it had at the last cnf_rebuild. */
void cnf_watch(Cnf *cnf, uint32_t id);
void cnf_unwatch(Cnf *cnf, uint32_t id);

/* Applies values and aliases to the clauses, watches them anew, and gives the next step its share of effort. */
void cnf_rebuild(Cnf *cnf);

Literal cnf_resolve(Cnf *cnf, Literal literal);

/* Assumes the literal and propagates. False on a conflict, after which only cnf_undo may follow. */
bool cnf_assume(Cnf *cnf, Literal literal);
void cnf_undo(Cnf *cnf, size_t trail_count);

/* While nothing is assumed: makes the literal true for good. */
void cnf_fix(Cnf *cnf, Literal literal);

/* The steps. Each starts from a rebuilt CNF, and returns whether it has changed it. */
bool cnf_show_determined(Cnf *cnf); /* only under a projection */
bool cnf_group(Cnf *cnf);
bool cnf_probe(Cnf *cnf);
bool cnf_vivify(Cnf *cnf);
bool cnf_eliminate(Cnf *cnf);

/* Makes an open atom of the theory a defined one. */
void cnf_define(Cnf *cnf, Atom atom, Literal value);

#endif
