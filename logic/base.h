/* The knowledge base: every block that has been read, by namespace and name. */
#ifndef LOGIC_BASE_H
#define LOGIC_BASE_H

#include "core/context.h"
#include "logic/annotation.h"
#include "logic/structure.h"
#include "logic/theory.h"

typedef struct Block Block;
typedef VEC(Block *) BlockVec;

struct Procedure {
    const char *name;
    const Block *block;
    VEC(const char *) parameters;
    Span body;               /* Lua, as written, between the braces */
    BlockVec usings;         /* the namespaces and vocabularies in use where it stands */
    const struct Code *code; /* the statements of an FO-dot procedure, which is not Lua; else NULL */
    /* With a table, this is no procedure but a function: the table's value, or `otherwise` where it has none. */
    const Table *table;
    Value otherwise;
};

typedef enum Dialect { DIALECT_DETECT, DIALECT_IDP3, DIALECT_FODOT } Dialect;

typedef enum BlockKind {
    BLOCK_NAMESPACE,
    BLOCK_VOCABULARY,
    BLOCK_THEORY,
    BLOCK_STRUCTURE,
    BLOCK_TERM,
    BLOCK_QUERY,
    BLOCK_PROCEDURE,
} BlockKind;

struct Block {
    size_t using_position; /* where the reader last put it among the blocks in use */
    BlockKind kind;
    const char *name; /* unqualified */
    Block *parent;    /* its namespace; NULL for the global one */
    Span span;
    BlockVec children; /* of a namespace, in order of reading */
    union {
        Vocabulary *vocabulary;
        Theory *theory;
        Structure *structure;
        NamedTerm *term;
        Query *query;
        Procedure *procedure;
    };
};

/* Runs the procedure that interprets `symbol` on its symbol->arity arguments. It gives 1 or 0 for a predicate, and
 * an element or VALUE_UNDEFINED for a function. */
typedef Value ProcedureRunner(void *data, const Procedure *procedure, const Symbol *symbol, const Value *arguments);

struct KnowledgeBase {
    Pool *pool;
    Context *context;
    Universe *universe;
    Type *builtins[BUILTIN_COUNT];
    uint32_t type_count, symbol_count;
    Block *global;
    BlockVec blocks;                /* all but the global namespace, in order of reading */
    BlockVec usings;                /* what is in use outside any block, after all that has been read */
    VEC(const char *) files;        /* the real path of each file read */
    VEC(const Source *) sources;    /* the text of each, and of each table and each part that a block includes */
    ProcedureRunner *run_procedure; /* NULL where there is no Lua */
    void *runner_data;
    VEC(const Symbol *) strays; /* total functions whose procedure has been warned of, for leaving their type */
    Dialect dialect;            /* of the files that are read next */
    DirectiveVec display;       /* of all display blocks, in order of reading */
    struct Annotated *annotated;
    const char *code_page; /* of input that is not Unicode; NULL if that has to be guessed */
    struct RowPlaces *places;
    struct BlockIndex *index;
    struct Union *unions; /* what vocabulary_union has made */
};

KnowledgeBase *base_new(Pool *pool);

/* The caller has checked that the name is free, and fills in the block's content. */
Block *base_add_block(KnowledgeBase *base, Block *parent, BlockKind kind, const char *name, Span span);

/* NULL if there is none. base_find takes a path from the global namespace, as N::T. */
Block *base_child(const KnowledgeBase *base, const Block *parent, BlockKind kind, const char *name);
Block *base_find(const KnowledgeBase *base, BlockKind kind, const char *path);

#endif
