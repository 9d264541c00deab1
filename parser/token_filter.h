/* Between scanner and grammar. It follows the braces, and so knows which names are keywords, where a procedure's body
 * lies, which brace was left open, and where to go on after an error. */
#ifndef PARSER_TOKEN_FILTER_H
#define PARSER_TOKEN_FILTER_H

#include "core/vec.h"
#include "lexer/lexer.h"

typedef struct Reader Reader;

typedef enum Place {
    /* These hold lists of items, and reading can resume in them. */
    PLACE_NAMESPACE,
    PLACE_VOCABULARY,
    PLACE_THEORY,
    PLACE_DEFINITION,
    PLACE_STRUCTURE,
    PLACE_FACTLIST,
    /* These lie within one item. */
    PLACE_EXPRESSION,
    PLACE_TABLE,
    PLACE_CONSTRUCTORS,
} Place;

typedef struct Frame {
    Place place;
    Span brace;
} Frame;

typedef struct TokenFilter {
    Lexer lexer;
    VEC(Frame) frames; /* the first is the file's own */
    int start;         /* the token to give first, until it is given */
    int head;          /* the keyword of the block whose head is being read, or 0 */
    Token token, previous;
    int kind, previous_kind;        /* as the grammar was given them */
    size_t depth_before;            /* the number of frames before `token` */
    Span suspect;                   /* a brace that seems to have taken the '}' of an outer one */
    struct KnownAtoms *known_atoms; /* these two are for clauses_fast_path */
    size_t warnings_seen;
    bool must_resume;
    bool is_closing; /* braces that were left open are being closed, which needs no more messages */
} TokenFilter;

static inline Place filter_place(const TokenFilter *filter) {
    return vec_last(&filter->frames).place;
}

/* The grammar's token for the name in filter->token. An aggregate or a truth value also sets `value`. */
int classify_name(const TokenFilter *filter, int *value);

/* The keyword, if the name is one that starts a block or a statement between blocks; else 0. */
int block_keyword(Span name);

/* Whether the name starts its line and what follows can only be the head of a block. */
bool starts_block(Span name);

/* After a syntax error in filter->token: skips the rest of the item, or nothing if the next item starts at that token.
 */
void filter_recover(Reader *reader, bool starts_item);

/* Runs the grammar from one of its START_ tokens. */
void reader_parse(Reader *reader, const Source *source, int start);

/* Reads the source as items of the kind that the open brace holds, or as blocks if none is open. */
void reader_parse_included(Reader *reader, const Source *source);

#endif
