/* The cells of open functions, and the integers that stand for their values. */
#ifndef GROUNDER_STORE_CELLS_H
#define GROUNDER_STORE_CELLS_H

#include "grounder/store/state.h"

typedef enum CodingKind {
    CODING_INTEGER,  /* an integer is itself */
    CODING_POSITION, /* an element is its position */
    CODING_MENTION,  /* elements that cannot be numbered get a code when they are first mentioned */
    CODING_SCALED,   /* a number is its multiple by `scale`, which is whole in every model */
    CODING_RATIONAL, /* the cells are rational (defnf/quantities.h), and need no codes */
} CodingKind;

typedef struct Coding {
    CodingKind kind;
    const Domain *domain;
    TupleMap mentioned;
    int64_t scale;
    const NamedTerm *quotient; /* what a rational constant equals in every model, if that is a quotient */
    bool is_rounded;           /* in the model that was read last */
    bool has_warned;           /* of that, in any model */
} Coding;

Coding *coding_of(Grounding *grounding, const Domain *domain);

/* For a function into `float` that has no cells yet. With a scale of 0 they will be rational. */
void code_as_number(Grounding *grounding, Store *store, int64_t scale);

/* Whether its cells can be terms of a sum. */
static inline bool is_numeric_coding(const Coding *coding) {
    return coding->kind == CODING_INTEGER || coding->kind >= CODING_SCALED;
}

Value coding_decode(const Coding *coding, int64_t code);

/* The codes that the database leaves possible, for the caller to release. */
IntervalVec possible_codes(Grounding *grounding, Store *store, Coding *coding, const Value *arguments);

/* The cell of an open function on these arguments. NO_CELL if it needs none: then `value` gets what is known. */
Cell store_cell(Grounding *grounding, Store *store, const Value *arguments, Value *value);

/* A cell of no symbol, which root clauses must determine. */
Cell auxiliary_cell(Grounding *grounding, int64_t low, int64_t high);

Cell auxiliary_rational(Grounding *grounding);

Literal cell_equals(Grounding *grounding, const Store *store, Cell cell, Value value);
Literal cell_is_defined(Grounding *grounding, Cell cell);

#define EVERY_CODE ((Interval){-CELL_UNBOUNDED, CELL_UNBOUNDED})

/* How many of the codes lie in the window; SIZE_INFINITE if they reach the end of an infinite type there. */
uint64_t count_within(const Interval *intervals, size_t count, Interval window);

/* The number of its values, "undefined" included. */
uint64_t cell_value_count(const Defnf *defnf, Cell cell);

#endif
