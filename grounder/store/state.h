/* What the parts of the grounder share: where each symbol's atoms are kept, and the stacks that emitting works on. */
#ifndef GROUNDER_STORE_STATE_H
#define GROUNDER_STORE_STATE_H

#include "eval/plan.h"
#include "eval/strata.h"
#include "grounder/store/origins.h"
#include "grounder/store/tuple_map.h"

typedef struct Layer Layer;
typedef struct Store Store;
typedef VEC(Store *) StoreVec;

/* The atoms or cells of one symbol, each made when it is first mentioned. */
struct Store {
    const Symbol *symbol;
    Database *database; /* what it knows needs no atom */
    TupleMap map;       /* to a literal, or from an open function's arguments to a cell */
    bool is_mapped;
    uint32_t meant;        /* this many entries are in the emitter's meanings */
    Layer *layer;          /* if its atoms have rules; then `symbol` is a predicate, maybe a function's graph */
    Store *derived;        /* if set, this store is empty and what `database` leaves unknown is looked up there */
    const Symbol *defined; /* with a layer: the symbol as the user declared it */
    struct RuleIndex *rules;
    struct Coding *coding;
    struct Coding *as_number; /* what `coding` is to be, for a float that is computed with */
};

/* One stratum of one definition. */
struct Layer {
    Stratum stratum;
    size_t position;    /* in the theory */
    size_t account;     /* in the profile */
    size_t group;       /* shared by the layers that define the same symbol or depend on each other */
    bool is_done;       /* evaluation has left nothing to ground */
    bool is_copy;       /* its symbols stay open, and must equal what it derives */
    bool is_positive;   /* p_T never needs one of its atoms false, so its rules may be cut */
    bool is_put_off;    /* it has no bounds yet */
    bool is_tried;      /* there is no hope in evaluating it exactly, or that has been done */
    Definition graphs;  /* the rules, with each function that they define as a predicate */
    Database *database; /* of the layer's own symbols, it knows only what the rules derive */
    StoreVec stores;    /* in the order of stratum.defined */
};

typedef struct Entry {
    Store *store;
    uint32_t entry;
} Entry;

typedef struct CellData {
    Entry place;    /* no store for an auxiliary cell */
    Interval reach; /* root clauses keep a defined cell within this, and fix it if this is narrower than its values */
} CellData;

/* A term has this value where the guard holds. */
typedef struct Case {
    Value value;
    Literal guard;
} Case;

typedef struct Demand {
    Sentence sentence;
    size_t account; /* in the profile */
    bool is_branch; /* of a sentence that was split; see grounder/lazy/breaches.h */
} Demand;

typedef VEC(Demand) DemandVec;

typedef struct SchemaOrigin {
    Span span;
    Variables variables;
    Value *binding; /* room for their values */
} SchemaOrigin;

typedef struct Meter {
    size_t account; /* 1 + an index in the profile, or 0 */
    GroundCost start;
} Meter;

/* How a window (grounder/window.h) shortens the existential quantifiers that occur only positively. */
typedef struct Cut {
    uint64_t width;    /* the instances that one keeps; 0 if none is cut */
    double least_size; /* one that is expected to have no more is left whole */
    double most_size;  /* of the Defnf, once something has been cut */
    Literal beyond;    /* in place of the other instances; LITERAL_FALSE until there are any */
    bool is_staggered; /* see Loop.choice */
    bool has_choices;  /* so that staggering would make a difference */
} Cut;

#define NO_CUT ((Cut){.beyond = LITERAL_FALSE})

struct Grounding {
    Pool *pool;
    Context *context;
    KnowledgeBase *base;
    GroundRequest request;
    Structure *given; /* over all the vocabularies */
    Structure *known;
    Database *database;
    Defnf *defnf;
    bool is_refuted;
    uint32_t symbol_count; /* of the knowledge base, when grounding began */

    Store **stores; /* by Symbol.id, as sentences see them */
    Store **own;    /* by Symbol.id, while a layer is being compiled */
    uint8_t *uses;  /* by Symbol.id, once grounder/compile/measures.c has been asked */
    StoreVec all_stores;
    VEC(struct Coding *) codings;
    VEC(CellData) cells;
    DemandVec sentences;  /* those of the theory, and completions */
    VEC(Layer) layers;    /* each after those that it uses, but within a group */
    VEC(Entry) waiting;   /* defined atoms without a rule yet */
    LiteralVec opposites; /* by literal: its negation in negation normal form, or 0 */

    Value *binding;
    LiteralVec stack;
    VEC(Case) cases;
    VEC(int64_t) weights;

    SymbolVec open_symbols;

    Origin origin;       /* of the root clauses being added */
    VariableVec binders; /* the variables that make up its text, if it has none */
    VEC(Origin) clause_origins, atom_origins;
    VEC(SchemaOrigin) schema_origins;
    Meter meter;
    double unbuilt; /* as in GroundCost */

    Cut cut;
    struct Windows *windows;        /* grounder/lazy/state.h; NULL if it is grounded in one go */
    struct Emitter *emitter;        /* grounder/emit/emit.h */
    struct ModelCache *model_cache; /* grounder/model/state.h */
};

static inline void push_literal(Grounding *grounding, Literal literal) {
    vec_push(grounding->pool, &grounding->stack, literal);
}

/* These two replace the literals from `mark` up by nothing, and return their conjunction or disjunction. */
static inline Literal pop_and(Grounding *grounding, size_t mark) {
    size_t size = grounding->stack.count - mark;
    grounding->stack.count = mark;
    return size == 1 ? grounding->stack.items[mark] : defnf_and(grounding->defnf, grounding->stack.items + mark, size);
}

static inline Literal pop_or(Grounding *grounding, size_t mark) {
    size_t size = grounding->stack.count - mark;
    grounding->stack.count = mark;
    return size == 1 ? grounding->stack.items[mark] : defnf_or(grounding->defnf, grounding->stack.items + mark, size);
}

static inline Literal both(Grounding *grounding, Literal left, Literal right) {
    if (left == LITERAL_TRUE || right == LITERAL_TRUE)
        return left == LITERAL_TRUE ? right : left;
    return defnf_and(grounding->defnf, (Literal[]){left, right}, 2);
}

static inline Literal either(Grounding *grounding, Literal left, Literal right) {
    return defnf_or(grounding->defnf, (Literal[]){left, right}, 2);
}

static inline double defnf_extent(const Defnf *defnf) {
    return (double)(defnf->atoms.count + defnf->bodies.count + defnf->terms.count + defnf->clause_literals.count +
                    defnf->grid_entries.count);
}

/* Such a window is given up, so it may be left half done. */
static inline bool is_overgrown(const Grounding *grounding) {
    return grounding->cut.beyond != LITERAL_FALSE && defnf_extent(grounding->defnf) > grounding->cut.most_size;
}

static inline Literal constant(bool truth) {
    return truth ? LITERAL_TRUE : LITERAL_FALSE;
}

/* The most cases, atoms or values that one term or one symbol is spelt out into. */
#define MOST_SPELT_OUT ((uint64_t)1 << 25)

/* store.c */
Store *store_new(Grounding *grounding, const Symbol *symbol, Database *database);
Store *store_of(Grounding *grounding, const Symbol *symbol);
void store_forget(Store *store); /* its atoms, cells and compiled rules */
void prepare_map(Grounding *grounding, Store *store);
Literal find_literal(Grounding *grounding, Store *store, const Value *tuple);

/* Of symbol->width values, which need not be elements. A new defined atom waits for ground_waiting. */
static inline Literal store_literal(Grounding *grounding, Store *store, const Value *tuple) {
    if (store->is_mapped && !store->coding) {
        uint32_t literal = tuple_map_find(&store->map, tuple);
        if (literal != NO_ENTRY)
            return literal;
    }
    return find_literal(grounding, store, tuple);
}

/* A structure that has the domains of the problem and this one interpretation. */
Structure *structure_around(Grounding *grounding, Pool *pool, const Symbol *symbol,
                            const Interpretation *interpretation);
void borrow_interpretation(Structure *structure, const Symbol *symbol, const Interpretation *interpretation);

/* The tuples that the store's database leaves unknown, in `pool`. Too many are an error at `span`. */
struct TupleCursor *unknown_tuples(Grounding *grounding, Pool *pool, const Store *store, Span span);

/* As database_tighten, but a contradiction, also with a function's totality, refutes the problem. */
void tighten(Grounding *grounding, const Symbol *symbol, const Interpretation *more);

/* negation.c. On a cycle, no auxiliary atom may be negated. */
Literal opposite(Grounding *grounding, Literal literal, bool on_cycle);
void set_opposite(Grounding *grounding, Literal literal, Literal negation);

/* origins.c */
const char *binding_text(Pool *pool, Variable *const *variables, size_t count, const Value *binding);
void add_clause(Grounding *grounding, const Literal *literals, size_t size);
void refute(Grounding *grounding, OriginKind kind, Span span);
void demand_value(Grounding *grounding, Literal literal); /* that it be justified, true or false */
void begin_origin(Grounding *grounding, OriginKind kind, Span span);
void name_origin(Grounding *grounding, const Symbol *symbol, const Value *tuple, bool is_application);
Literal rule_instance(Grounding *grounding, Literal body, Span span, const VariableVec *variables);

/* profile.c. `account` is the caller's, 0 at first; NULL stops the meter. */
void charge_to(Grounding *grounding, size_t *account, Span span);
void start_profile(Grounding *grounding);
void note_unbuilt(Grounding *grounding, double instances);

#endif
