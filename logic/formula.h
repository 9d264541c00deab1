/* Typed terms and formulas. Nodes never change once they are built, and may be shared. They nest no deeper than a
 * small multiple of MAX_NESTING, which is what allows recursion over them; long conjunctions are flat. */
#ifndef LOGIC_FORMULA_H
#define LOGIC_FORMULA_H

#include "logic/arithmetic.h"
#include "logic/vocabulary.h"

enum { MAX_NESTING = 1000 };

typedef struct Formula Formula;
typedef struct Term Term;

/* Each variable of one sentence, rule, term or query has a slot of its own, so a binding is a Value array. */
typedef struct Variable {
    const char *name;
    Type *type;
    uint32_t slot;
    Span span;
} Variable;

typedef struct Variables {
    Variable **items;
    uint32_t count;
} Variables;

/* {variables: condition: term}. A listed operand, as in sum(1, 2), is a set without variables. */
typedef struct Set {
    Variables variables;
    const Formula *condition;
    const Term *term; /* the value 1 in a cardinality */
} Set;

typedef enum TermKind {
    TERM_VARIABLE,
    TERM_VALUE,
    TERM_APPLY, /* a function or a constructor */
    TERM_ARITHMETIC,
    TERM_ORDER, /* over the term's type */
    TERM_AGGREGATE,
} TermKind;

typedef enum Order { ORDER_MIN, ORDER_MAX, ORDER_SUCC, ORDER_PRED } Order;
typedef enum Aggregate { AGGREGATE_COUNT, AGGREGATE_SUM, AGGREGATE_PRODUCT, AGGREGATE_MIN, AGGREGATE_MAX } Aggregate;

struct Term {
    TermKind kind;
    uint32_t count; /* of arguments, or of an aggregate's sets */
    Span span;
    Type *type; /* holds every element that the term can give */
    union {
        const Variable *variable;
        Value value;
        const Symbol *symbol;
        Operator operation;
        Order order;
        Aggregate aggregate;
    };
    const Term **arguments;
    const Set *sets; /* the aggregate is over all of them together */
};

/* A counting quantifier is a comparison with a cardinality, and a chain is a conjunction of comparisons. */
typedef enum FormulaKind {
    FORMULA_ATOM,    /* symbol(terms) */
    FORMULA_IN_TYPE, /* type(terms[0]) */
    FORMULA_COMPARE, /* terms[0] comparison terms[1] */
    FORMULA_NOT,
    FORMULA_AND, /* `true` when empty */
    FORMULA_OR,  /* `false` when empty */
    FORMULA_IMPLIES,
    FORMULA_EQUIVALENT,
    FORMULA_FORALL, /* over operands[0] */
    FORMULA_EXISTS,
} FormulaKind;

struct Formula {
    FormulaKind kind;
    uint32_t count; /* of terms in the first three kinds, of operands in the rest */
    Span span;
    union {
        const Symbol *symbol;
        Type *type;
        Comparison comparison;
        Variables variables;
        bool repeats_atoms; /* of a disjunction; see is_repeating_clause */
    };
    const Term **terms;
    const Formula **operands;
};

/* A disjunction of ground atoms and their negations, all of which are shared with earlier sentences. A generated theory
 * may have millions, so passes that would find nothing new in them skip them. */
static inline bool is_repeating_clause(const Formula *formula) {
    return formula->kind == FORMULA_OR && formula->repeats_atoms;
}

typedef VEC(const Term *) TermVec;
typedef VEC(const Formula *) FormulaVec;
typedef VEC(Variable *) VariableVec;

/* Constructors. They copy the arrays that they are given, and simplify nothing. */
Variable *variable_new(Pool *pool, const char *name, Type *type, uint32_t slot, Span span);
Term *term_variable(Pool *pool, const Variable *variable, Span span);
Term *term_value(Pool *pool, Value value, Type *type, Span span);
Term *term_apply(Pool *pool, const Symbol *symbol, const Term *const *arguments, Span span);
Term *term_arithmetic(Pool *pool, Operator operation, const Term *left, const Term *right, Type *type, Span span);
Term *term_order(Pool *pool, Order order, Type *type, const Term *argument, Span span);
Term *term_aggregate(Pool *pool, Aggregate aggregate, const Set *sets, uint32_t count, Type *type, Span span);
Formula *formula_constant(Pool *pool, bool truth, Span span);
Formula *formula_atom(Pool *pool, const Symbol *symbol, const Term *const *terms, Span span);
Formula *formula_in_type(Pool *pool, Type *type, const Term *term, Span span);
Formula *formula_compare(Pool *pool, Comparison comparison, const Term *left, const Term *right, Span span);
Formula *formula_not(Pool *pool, const Formula *operand, Span span);
Formula *formula_binary(Pool *pool, FormulaKind kind, const Formula *left, const Formula *right, Span span);
Formula *formula_junction(Pool *pool, FormulaKind kind, const Formula *const *operands, size_t count, Span span);
Formula *formula_quantified(Pool *pool, FormulaKind kind, Variables variables, const Formula *body, Span span);

/* Visits every node, parents first. Either callback may be NULL; one that returns false skips what is below. */
typedef struct Visitor {
    bool (*formula)(void *data, const Formula *formula);
    bool (*term)(void *data, const Term *term);
    void *data;
} Visitor;

void formula_visit(const Formula *formula, const Visitor *visitor);
void term_visit(const Term *term, const Visitor *visitor);

/* Rebuilds a tree in `pool`, parents first. A callback returns a node's replacement, or NULL to descend into it. */
typedef struct Rewriter {
    Pool *pool;
    const Formula *(*formula)(const struct Rewriter *rewriter, const Formula *formula);
    const Term *(*term)(const struct Rewriter *rewriter, const Term *term);
    void *data;
} Rewriter;

const Formula *formula_rewrite(const Formula *formula, const Rewriter *rewriter);
const Term *term_rewrite(const Term *term, const Rewriter *rewriter);

#endif
