/* From a theory and a three-valued structure to DEFNF, and from a justification's choices back to a structure.
 *
 * The models of the problem are, one to one, the models of the Defnf times the fillings of the open atoms and cells
 * that it does not mention. Calls that are said to grow the Defnf keep that true; make them before a solver starts, or
 * let it take up what is new. A grounding belongs to one thread. */
#ifndef GROUNDER_GROUNDER_H
#define GROUNDER_GROUNDER_H

#include "core/count.h"
#include "defnf/defnf.h"
#include "logic/base.h"

typedef struct Grounding Grounding;

/* What grounding one sentence or rule took. */
typedef struct GroundCost {
    Span span;
    double seconds;
    uint64_t atoms, clauses, literals;
} GroundCost;

/* Start one as (Profile){.pool = pool}, with a pool that outlives the grounding's. After a failure it is up to date
 * once the grounding's pool has been freed. */
typedef struct Profile {
    Pool *pool;
    VEC(GroundCost) costs; /* in no order */
} Profile;

/* What it points to must outlive the grounding, unchanged. */
typedef struct GroundRequest {
    const Theory *theory;
    const Structure *structure; /* over any vocabulary; NULL for an empty one */
    const NamedTerm *objective; /* may be NULL */
    const Vocabulary *output;   /* may be NULL; else every model justifies all of its atoms and fixes its cells */
    bool spares_infinite;       /* of infinitely many unknown output atoms, only those that the theory mentions count */
    bool origins;               /* for grounding_clause_origin and grounding_atom_origin; makes the Defnf larger */
    unsigned threads;           /* for the joins of sentences; 0 is 1 */
    Profile *profile;           /* may be NULL */
} GroundRequest;

/* A problem that plainly has no model gives a Defnf with an empty clause. */
Grounding *ground(Pool *pool, KnowledgeBase *base, const GroundRequest *request);

Defnf *grounding_defnf(const Grounding *grounding);

/* The objective is (constant + the sum of the terms) / scale. Every model justifies the guards either way and fixes
 * the cells. An interpretation in which the term is undefined, or is a minimum or maximum over nothing, is no model. */
typedef struct Objective {
    LinearTermVec terms;
    int64_t constant;
    int64_t scale; /* positive */
} Objective;

const Objective *grounding_objective(const Grounding *grounding);

/* The objective's value where its terms, without the constant, add up to `sum`. An error if that overflows. */
Value grounding_objective_value(const Grounding *grounding, __int128_t sum);

/* 1 or -1 if that value is above or below what 64 bits hold, so that asking for it is an error; otherwise 0. */
int grounding_objective_excess(const Grounding *grounding, __int128_t sum);

/* The literal of a tuple of symbol->width values: LITERAL_TRUE or LITERAL_FALSE if it is known. Grows the Defnf. */
Literal grounding_literal(Grounding *grounding, const Symbol *symbol, const Value *tuple);

/* An atom of a predicate or of a defined function's graph, or a cell of an open function. */
typedef struct Unknown {
    const Symbol *symbol;
    const Value *tuple; /* symbol->width values for an atom, symbol->arity for a cell */
    Literal literal;    /* NO_LITERAL for a cell. Of a defined symbol, it may be a constant or serve other tuples too */
    Cell cell;          /* NO_CELL for an atom */
} Unknown;

typedef VEC(Unknown) UnknownVec;

/* The symbol's atoms or cells that the Defnf mentions, in `pool`. With `all`, it first grows the Defnf by every one
 * that grounding_known leaves unknown; too many are an error. */
UnknownVec grounding_unknowns(Grounding *grounding, Pool *pool, const Symbol *symbol, bool all);

/* All of those, for the symbols of the output vocabulary. */
const UnknownVec *grounding_outputs(const Grounding *grounding);

/* What an atom stands for. `symbol` is NULL for an auxiliary atom. An ATOM_EQUALS has its tuple, with the
 * value, and its cell. The first call takes time in the size of the grounding. */
Unknown grounding_atom_meaning(Grounding *grounding, Atom atom);

/* The element that a cell's value stands for, or VALUE_UNDEFINED. */
Value grounding_cell_value(const Grounding *grounding, Cell cell, int64_t value);

/* P(1,"a"), F(1) = 2 or F(1). False, writing nothing, for an auxiliary atom. */
bool grounding_write_atom(Writer *writer, Grounding *grounding, Atom atom);
void grounding_write_cell(Writer *writer, Grounding *grounding, Cell cell);

/* Multiplies `count` by the fillings of the open atoms and cells that the Defnf, as it is now, does not mention. */
void grounding_unmentioned(Grounding *grounding, Count *count);

/* Multiplies `count` by the fillings that the choices leave, without building their structure. */
void grounding_covers(Grounding *grounding, const Choices *choices, Count *count);

/* Each structure below lives in `pool`, and borrows tables from the grounding and from its arguments. */

/* What holds in every model by evaluation and bounds alone, over the union of the request's vocabularies. */
Structure *grounding_known(Grounding *grounding, Pool *pool);

/* The partial model: what is known, the choices, and the defined symbols as far as they follow. With an output
 * vocabulary it is over that alone. */
Structure *grounding_model(Grounding *grounding, Pool *pool, const Choices *choices);

/* For two-valued models: grounding_choices is the partial model without its defined symbols evaluated. Fill in its
 * grounding_open_symbols (logic/fillings.h), and grounding_complete gives each filling's one model. */
Structure *grounding_choices(Grounding *grounding, Pool *pool, const Choices *choices);
const SymbolVec *grounding_open_symbols(const Grounding *grounding);
Structure *grounding_complete(Grounding *grounding, Pool *pool, const Structure *filled);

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

#endif
