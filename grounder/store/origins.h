/* Where root clauses and the instances of rules came from. */
#ifndef GROUNDER_STORE_ORIGINS_H
#define GROUNDER_STORE_ORIGINS_H

#include "grounder/store/request.h"

typedef enum OriginKind {
    ORIGIN_NONE,
    ORIGIN_SENTENCE,
    ORIGIN_RULE,       /* an atom that is the body of one instance of a rule */
    ORIGIN_FACT,       /* the structure gives part of a defined symbol */
    ORIGIN_FUNCTION,   /* rules must give a function one value, or at most one */
    ORIGIN_TOTALITY,   /* a definition must make an atom true or false */
    ORIGIN_DEFINITION, /* a symbol must equal what one of its definitions derives */
    ORIGIN_ROOT,       /* the objective or the output vocabulary needs a value */
} OriginKind;

typedef struct Origin {
    OriginKind kind;
    Span span;
    const char *text; /* the binding, as `x = 1, y = "a"`, or the atom or application concerned; may be empty */
} Origin;

/* These need request.origins. Then each atom of a defined symbol is an ATOM_OR of its own over its rule instances. */
Origin grounding_clause_origin(const Grounding *grounding, ClauseId clause);
Origin grounding_atom_origin(const Grounding *grounding, Atom atom);

/* Of the instance of the Defnf's schema with that index (defnf/schema.h). Its text is in `pool`. */
Origin grounding_instance_origin(const Grounding *grounding, Pool *pool, uint32_t schema, const uint32_t *positions);

#endif
