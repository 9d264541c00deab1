/* What stands behind the handles of justid.h. Each handle has a pool below its base's, and each call runs through
 * api_call, which turns a failure into a status. */
#ifndef API_HANDLES_H
#define API_HANDLES_H

#include "api/justid.h"
#include "core/count.h"
#include "inference/consult/consultation.h"
#include "inference/load.h"
#include "inference/why.h"
#include "parser/given_rows.h"

typedef struct Names {
    const char **items;
    size_t count;
} Names;

struct justid_base {
    Limits limits;
    Context context;
    KnowledgeBase *knowledge;
    bool spoilt; /* by a load that failed */
    Names theories, structures;
    const char *output;
    Settings settings;
    double time_limit;
    VEC(const char *) facts;
    VEC(GivenRows) tables; /* each in a pool of its own */
    Data data;
    Statistics statistics;
    int (*progress_hook)(void *data, const char *phase);
    void *progress_data;
    double next_progress;
    bool is_closing;
    Pool *last;          /* holds the texts of the last call */
    const char *message; /* NULL until it is asked for */
};

/* A problem as it stood at some call. It lasts as long as the pools of the handles that hold it. */
typedef struct Snapshot {
    Pool *pool;
    Problem problem;
    size_t holders;
} Snapshot;

struct justid_model {
    justid_base *base;
    Pool *pool;
    Consequences *content; /* without ranges unless propagation made it */
    const Snapshot *snapshot;
    const char *covers, *bound, *text;
    VEC(const char *) values; /* of the terms that were optimised */
    const Why *why;
};

struct justid_rows {
    Pool *pool;
    size_t count;
    VEC(const char *) columns;
    VEC(justid_value) values;
    Writer scratch;
};

struct justid_session {
    justid_base *base;
    Pool *pool;
    Snapshot *snapshot;
    Consultation *consultation;
};

/* One call's arguments and result. What `work` makes goes in `pool`, which is kept only if it sets `handle`. */
typedef struct Call {
    justid_base *base;
    Pool *pool;
    void *subject;
    const char *name, *text;
    int number;
    size_t size;
    const void *input;
    void *output;
    void *handle;
    bool no_model;
    void (*work)(struct Call *call);
} Call;

justid_status api_call(Call *call, void (*work)(Call *call));

/* Fails if an argument that may not be NULL is. */
const char *api_require(Call *call, const char *argument, const char *what);

/* Runs a call that makes rows. */
justid_status api_rows_call(Call call, void (*work)(Call *call), justid_rows **rows);

/* problem.c */

/* The chosen blocks with the added data, and the options. The structure is not NULL. */
Problem api_problem(justid_base *base, Pool *pool, const Vocabulary *more);

/* An empty one, which the call's pool holds. */
Snapshot *api_snapshot(Call *call);
void api_hold(justid_base *base, Pool *holder, Snapshot *snapshot);

/* An overloaded name comes with its types. The first gives NULL if there is none, and the second fails. */
Type *api_find_type(const Vocabulary *vocabulary, const char *name);
Symbol *api_symbol(Call *call, const Vocabulary *vocabulary, const char *name);

/* model.c. The model holds the snapshot, and the second keeps a copy of the structure. */
justid_model *api_model_of(Call *call, Snapshot *snapshot, Consequences *content);
justid_model *api_model(Call *call, Snapshot *snapshot, const Structure *structure);
Call model_call(justid_model *model, const char *text);
void rows_put_question(justid_rows *rows, const Vocabulary *vocabulary, const Symbol *symbol, const Value *arguments);

/* search.c. Without terms it expands. `session` may be NULL. */
justid_status api_search(justid_base *base, justid_session *session, const char *const *terms, size_t count,
                         unsigned flags, justid_search **search);

/* session.c */
Call session_call(justid_session *session, const char *text);

/* contents.c: with its types, if it is overloaded. */
const char *api_symbol_name(Pool *pool, const Vocabulary *vocabulary, const Symbol *symbol);

/* reports.c: a text that the program takes from a flag is named after that flag, here without its dashes. */
const char *api_file_name(const char *name);

/* questions.c */
const char *api_count_text(Pool *pool, const Count *count);

/* rows.c. Rows are filled item by item. `columns` has spaces between its names. */
justid_rows *rows_named(Pool *pool, const char *columns);
justid_rows *rows_over(Pool *pool, Type *const *types, uint32_t count, const char *more_columns);
void rows_put(justid_rows *rows, Value value, const Type *type); /* `type` may be NULL */
void rows_put_text(justid_rows *rows, const char *text);         /* NULL is JUSTID_NOTHING */
void rows_put_integer(justid_rows *rows, int64_t integer);
void rows_put_real(justid_rows *rows, double real);
void rows_put_place(justid_rows *rows, Span span); /* the file and the line */
void rows_put_tuple(justid_rows *rows, const Value *tuple, Type *const *types, uint32_t width);
void rows_put_table(justid_rows *rows, const Table *table, Type *const *types);

#endif
