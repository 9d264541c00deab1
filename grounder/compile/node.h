/* Formulas and terms, compiled for emitting. Negation has been pushed down to atoms and comparisons, what is known is
 * left to evaluation, and each quantifier has a join plan. A node is emitted under grounding->binding. */
#ifndef GROUNDER_COMPILE_NODE_H
#define GROUNDER_COMPILE_NODE_H

#include "eval/parallel_join.h"
#include "grounder/store/state.h"

typedef struct Node Node;
typedef struct Operand Operand;

#define NO_SLOT UINT32_MAX

/* Above this many values, it pays to let a plan or a linear atom deal with a term, and not to try each. */
#define MANY_VALUES 256.0

/* The bindings that the known symbols allow, and what is left to emit for each. */
typedef struct Loop {
    Variables variables;
    Plan *plan;                  /* NULL without variables */
    const Condition *conditions; /* of the plan */
    size_t condition_count;
    JoinTask *task;  /* if set, other threads run the plan */
    bool is_endless; /* nothing narrows it, and no memory could hold an atom for each binding */
    uint64_t width;  /* if not 0, it is cut after so many bindings */
    /* If set, an open atom of the body. A staggered cut starts where its other arguments say, so that the instances of
     * `!x: ?y: P(x,y)` do not all compete for the same few y. */
    const Node *choice;
    Node *body;
    Operand *term; /* of an aggregate's set */
} Loop;

struct Operand {
    const Term *term;
    uint32_t slot;     /* of a variable, or NO_SLOT */
    Expression *known; /* unless it depends on something unknown; then the rest is set */
    Operand **arguments;
    Store *store;
    Loop *sets;
    double size; /* about how many values it can take */
    double work; /* about how many steps it takes to list them */
    bool on_cycle;
    bool is_nonlinear; /* it multiplies unknown terms, or the like */
    bool is_on_itself; /* as A * A: its two arguments are one term */
    bool has_sum;      /* of an aggregate, which is far better as a weight rule than case by case */
};

typedef enum NodeKind {
    NODE_TEST,
    NODE_ATOM,     /* of a predicate or a function's graph, on known terms */
    NODE_RELATION, /* an atom, a type or a comparison, case by case */
    NODE_LINEAR,   /* a comparison, as a sum against a bound */
    NODE_AND,
    NODE_OR,
    NODE_FORALL,
    NODE_EXISTS,
    NODE_EQUIVALENT,
} NodeKind;

/* The literals of a node that does not use every variable around it, by the variables that it does use. */
typedef struct Memo {
    IndexVec slots;
    TupleMap literals;
} Memo;

struct Node {
    NodeKind kind;
    bool negated;  /* in the first four kinds */
    bool on_cycle; /* it mentions a symbol that the rule at hand recursively defines */
    uint32_t count;
    Span span;
    Memo *memo;
    union {
        Test *test;
        Node **children;
        Loop loop;
        struct {
            Operand **operands;
            Store *store;         /* of an atom */
            const Domain *domain; /* of a type */
            Comparison comparison;
        };
    };
};

typedef VEC(Condition) ConditionVec;

/* For one sentence, rule or term. */
typedef struct Compiler {
    Grounding *grounding;
    Pool *pool;
    Database *database;
    const Layer *layer; /* of a rule */
    uint32_t slot_count;
    uint32_t written_slots; /* those after them are for variables that compiling brings in */
    VariableVec bound;
    FormulaVec
        head_equations;     /* `term = variable`, for each position of a rule's head that is no variable of its own */
    bool lists_many_values; /* so it is best grounded after the sentences that may bound them */
} Compiler;

/* compile.c */
Compiler compiler_new(Grounding *grounding, Pool *pool, const Layer *layer, uint32_t slot_count);
Node *compile_node(Compiler *compiler, const Formula *formula, bool negated);
Node *compile_junction(Compiler *compiler, NodeKind kind, const ConditionVec *conditions); /* OR: of their negations */
void add_conjuncts(Pool *pool, ConditionVec *conditions, const Formula *formula, bool negated);
const Formula *conjunction_of(Pool *pool, const Condition *conditions, size_t count); /* the way back */
Store *compiler_store(Compiler *compiler, const Symbol *symbol);
Variable *fresh_variable(Pool *pool, uint32_t *slot_count, Type *type, Span span);

/* atom.c: an atom, a type or a comparison that is not known. */
Node *compile_atomic(Compiler *compiler, const Formula *formula, bool negated);
Operand *compile_operand(Compiler *compiler, const Term *term);

/* loop.c. Over the bindings where `formula`, or its negation, possibly holds. The body is what remains of that
 * for NODE_EXISTS, and its negation for NODE_FORALL. `term` may be NULL. */
Loop compile_loop(Compiler *compiler, NodeKind kind, Variables variables, Condition condition, const Term *term);
double count_bindings(Compiler *compiler, Variables variables, const ConditionVec *conjuncts); /* an estimate */
bool mentions_variable(const Formula *formula, const Variable *variable);

/* factor.c. As compile_loop without a term, but some variables may move into quantifiers of the body. */
Loop compile_factored_loop(Compiler *compiler, NodeKind kind, Variables variables, Condition condition);

/* measures.c. Whether the operand is a function, perhaps plus or minus a known term, that the theory treats as an
 * amount. */
bool is_measure(Compiler *compiler, const Operand *operand);

/* Whether these symbol->width terms are distinct variables, which take every value that their columns do. */
bool is_most_general(const Symbol *symbol, const Term *const *terms);

/* cuts.c. Under the grounding's Cut, for a node that occurs only positively, or the instances of such a rule. */
void cut_node(Grounding *grounding, Node *node);
void cut_loop(Grounding *grounding, Loop *loop);

/* How many bindings a cut loop passes over first, under grounding->binding. */
uint64_t cut_start(const Grounding *grounding, const Loop *loop);

static inline bool is_conjunctive(const Node *node) {
    if (node->kind == NODE_RELATION || node->kind == NODE_LINEAR)
        return node->negated == (node->kind == NODE_RELATION);
    return node->kind == NODE_AND || node->kind == NODE_FORALL || node->kind == NODE_EQUIVALENT;
}

/* Sets, or clears, grounding->own to the layer's stores. */
void mark_own(Grounding *grounding, const Layer *layer, bool is_own);

static inline bool divides_by_unknown(const Operand *operand) {
    return !operand->known && operand->term->kind == TERM_ARITHMETIC && operand->term->operation == OPERATOR_DIVIDE &&
           !operand->arguments[1]->known;
}

static inline bool is_product(const Operand *operand) {
    return operand->sets && operand->term->aggregate == AGGREGATE_PRODUCT;
}

#endif
