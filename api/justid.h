/* libjustid: knowledge bases in FO(ID), from C.
 *
 * Load specifications into a justid_base, then ask it questions. Build with `pkg-config --cflags --libs justid`.
 *
 *     justid_base *base;
 *     const char *count;
 *     if (justid_new(&base) == JUSTID_OK && justid_load_file(base, "roster.idp") == JUSTID_OK &&
 *         justid_count(base, &count) == JUSTID_OK)
 *         puts(count);
 *     justid_free(base);
 *
 * Errors. The library never prints or exits. Each call that can fail returns a status, sets the handle that it would
 * have made to NULL, and leaves messages for justid_message. A base survives any failed question. After a failed load
 * it may hold part of the file, and refuses further calls. A search that a limit stopped has only justid_best_so_far
 * left; a session grounds again at its next call, and keeps its assumptions.
 * Pointers to results must not be NULL. GMP, which holds the digits of counts, aborts if its own allocation fails.
 *
 * Ownership. Every other handle belongs to its base, and goes with it unless it is freed earlier. Each *_free takes
 * NULL. Strings are UTF-8; those that you pass are copied.
 *
 * Threads. A base and its handles are used by one thread at a time, apart from justid_interrupt. Different bases
 * share nothing. Deeply nested formulas need a stack of 8 MB.
 *
 * Rows. Every list comes as justid_rows. Where the comments name its columns, later releases may add more at the end.
 * A file, a line or another item that is missing has the kind JUSTID_NOTHING.
 *
 * Procedures are read but not run, so a symbol given by `= procedure p` is an error here.
 *
 * Compatibility. Functions and enumerators are only ever added. */
#ifndef JUSTID_H
#define JUSTID_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

typedef struct justid_base justid_base;       /* the specifications loaded, and the options */
typedef struct justid_search justid_search;   /* hands over models one at a time */
typedef struct justid_model justid_model;     /* a three-valued structure */
typedef struct justid_rows justid_rows;       /* a list of tuples */
typedef struct justid_session justid_session; /* one grounding, under changing assumptions */

typedef enum justid_status {
    JUSTID_OK = 0,
    JUSTID_NO_MODEL = 1,  /* there is none, or no further one */
    JUSTID_BAD_INPUT = 2, /* a specification or an argument is wrong */
    JUSTID_OUT_OF_MEMORY = 3,
    JUSTID_MEMORY_LIMIT = 4,
    JUSTID_TIME_LIMIT = 5,
    JUSTID_INTERRUPTED = 6
} justid_status;

typedef enum justid_truth { JUSTID_FALSE = 0, JUSTID_UNKNOWN = 1, JUSTID_TRUE = 2 } justid_truth;

typedef enum justid_kind {
    JUSTID_NOTHING = 0,
    JUSTID_INTEGER = 1,  /* `integer` */
    JUSTID_FRACTION = 2, /* `integer` over `denominator` */
    JUSTID_REAL = 3,     /* `real`, which is infinite at an end that a range lacks */
    JUSTID_STRING = 4,   /* `text`, as are the next three */
    JUSTID_TERM = 5,     /* a constructor with its arguments, as Red or Pour(Big,Small) */
    JUSTID_DATE = 6,     /* 2026-12-31 */
    JUSTID_CLOCK = 7     /* 07:30 */
} justid_kind;

/* An element. In one that you pass, only the fields of its kind are read, and a string does for the last three kinds.
 * In one that you get, every number has its `real`, and both texts are set. */
typedef struct justid_value {
    justid_kind kind;
    int64_t integer, denominator;
    double real;
    const char *text;   /* strings without quotes */
    const char *source; /* as it is written in a formula */
} justid_value;

/* As "0.1.0". */
const char *justid_version(void);

const char *justid_status_text(justid_status status);

/* ---- Knowledge bases ---- */

justid_status justid_new(justid_base **base);
void justid_free(justid_base *base);

/* Each adds its blocks to the base. `name` is what messages call the text. */
justid_status justid_load_file(justid_base *base, const char *path);
justid_status justid_load_text(justid_base *base, const char *name, const char *text);

/* Adds one fact to the structure that is asked about: `Edge(a,b)`, `~Edge(b,a)` or `Colour(a) = Red`. Its elements
 * must be in their types. It overrides what the structure says of that tuple. */
justid_status justid_add_fact(justid_base *base, const char *fact);

/* Makes these rows the whole of a type, a predicate or a function, in place of what was given of it. `values` holds
 * row after row, with a function's value last; a true proposition has one row of no columns. A type that the structure
 * leaves out grows by the elements that rows use. Tables may come in any order, so whether they fit their types is
 * checked by the next question. */
justid_status justid_set_table(justid_base *base, const char *name, const justid_value *values, size_t rows,
                               size_t columns);

/* Takes back a justid_set_table. */
justid_status justid_clear_table(justid_base *base, const char *name);

/* Adds a CSV file, as "NAME=PATH", or as "PATH" to fill all that its header names. Each question reads it. */
justid_status justid_load_table(justid_base *base, const char *source);

/* Gives a constant or a type, as "Budget=900" or "Time=0..20". Each question reads it. */
justid_status justid_give(justid_base *base, const char *setting);

/* Sets an option for the questions that follow. NULL restores its default.
 *
 *     theory, structure   block names, with commas between those to merge. Default: the only one, else T and S
 *     output              a vocabulary: models are total over it and say nothing else
 *     relevance           "on" (default), "off" or "exact"
 *     grounding           "auto" (default), "lazy" or "eager": how much a search for models leaves ungrounded
 *     total               "on" for two-valued models, or "off" (default)
 *     seed, threads       whole numbers. Default: 0 and 1
 *     time-limit          whole or decimal seconds, for each call
 *     memory-limit        megabytes, for the base and all its handles
 *
 * These are detected by default. The first two are about the files that are loaded next, and the rest about CSV files.
 *
 *     dialect             "idp3" or "fodot"
 *     encoding            the code page of a file that is not in Unicode
 *     header              "yes" or "no"
 *     separator           a character, or "tab"
 *     decimal             "point" or "comma"
 *     dates               "dmy", "mdy" or "ymd" */
justid_status justid_set(justid_base *base, const char *option, const char *value);

/* Makes the call that is running on the base, or else the next one, return JUSTID_INTERRUPTED. It is safe from any
 * thread and from a signal handler. */
void justid_interrupt(justid_base *base);

/* Calls `hook` every few milliseconds during each long call, on the thread that made it, with a word such as
 * "grounding". It must not use the base. A result other than 0 interrupts the call. NULL removes the hook. */
void justid_on_progress(justid_base *base, int (*hook)(void *data, const char *phase), void *data);

/* The errors and warnings of the last call, with places, excerpts and hints; "" if there were none. The text lasts
 * until the next call that returns a status. */
const char *justid_message(justid_base *base);

/* The same as rows: severity ("error", "warning", or a "note" or "hint" on the one before), file, line, column,
 * end_line, end_column, message. Columns count characters from 1, and the end is just past the last. This call leaves
 * the messages as they are, and works after a failed load. */
justid_status justid_diagnostics(justid_base *base, justid_rows **rows);

/* Totals over all calls so far, as rows: name, value. The names are those of `stats` in the program's JSON, with
 * "reading", "grounding", "searching" and "printing" for the seconds. */
justid_status justid_statistics(justid_base *base, justid_rows **rows);

/* ---- What a knowledge base holds ---- */

/* kind ("vocabulary", "theory", "structure", "term", "query" or "procedure"), name, file, line. */
justid_status justid_blocks(justid_base *base, justid_rows **rows);

/* The types and symbols that are asked about, in the order of declaring:
 *
 *     name        as other calls take it
 *     kind        "type", "predicate", "function" or "constructor"
 *     arguments   the names of their types, with commas between
 *     type        of a function's value; of a type, the built-in one that it lies below, if any
 *     partial     1 or 0
 *     role        "given" if the data leaves nothing unknown, else "defined" if rules define it, else "open"
 *     reading     its annotation
 *     file, line */
justid_status justid_vocabulary(justid_base *base, justid_rows **rows);

/* Every annotation of those types and symbols: name, key ("reading", "short", "long", "slider", ...), text. */
justid_status justid_annotations(justid_base *base, justid_rows **rows);

/* The statements of display blocks, with a row for each of their symbols: statement (its number), directive
 * ("heading", "unit", "goal_symbol", ...), label, symbol. */
justid_status justid_display(justid_base *base, justid_rows **rows);

/* The structure that is asked about, with all the data that was added. */
justid_status justid_structure(justid_base *base, justid_model **model);

/* ---- Questions ---- */

/* Only the errors and warnings that any question would give of the chosen blocks and the data. It grounds nothing. */
justid_status justid_check(justid_base *base);

/* Partial justified models, which share no filling and together cover every model. */
justid_status justid_expand(justid_base *base, justid_search **search);

/* The models in which a term is least or greatest: the name of a term block, else a term written out. `term` may be
 * NULL if there is only one block. */
justid_status justid_minimize(justid_base *base, const char *term, justid_search **search);
justid_status justid_maximize(justid_base *base, const char *term, justid_search **search);

enum {
    JUSTID_MAXIMIZE = 1, /* in place of minimising */
    JUSTID_RANKED = 2    /* after the best models come the next best, and so on through all */
};

/* The same for terms that are priorities: each is optimised among the best models of those before it. Without any, the
 * only block is taken. `flags` is a sum of the above. */
justid_status justid_optimize(justid_base *base, const char *const *terms, size_t count, unsigned flags,
                              justid_search **search);

/* `draws` two-valued models, each drawn uniformly, so one can come twice. The option "seed" settles which. */
justid_status justid_sample(justid_base *base, size_t draws, justid_search **search);

/* The next model, or JUSTID_NO_MODEL. Here the searching is done. */
justid_status justid_next(justid_search *search, justid_model **model);

/* After a limit or an interrupt has stopped the search for an optimum: the best model found, or JUSTID_NO_MODEL. */
justid_status justid_best_so_far(justid_search *search, justid_model **model);
void justid_search_free(justid_search *search);

/* The number of models, as decimal digits or "infinite"; past ten million digits, a product of powers. It lasts until
 * the next call that returns a status. */
justid_status justid_count(justid_base *base, const char **count);

/* The tuples for which a named query is certainly true. `query` may be NULL if there is only one. */
justid_status justid_query(justid_base *base, const char *query, justid_rows **rows);

/* A minimal set of sentence instances, rule instances and facts that leave no model, or with `fact`, that force that
 * fact. Each row holds a file name, a line and the text. There are no rows if there is nothing to explain. */
justid_status justid_explain(justid_base *base, const char *fact, justid_rows **rows);

/* A smallest set of given facts without which there is a model, in the columns of justid_session_explain.
 * JUSTID_NO_MODEL if no set would do. */
justid_status justid_withdraw_facts(justid_base *base, justid_rows **rows);

/* The ground theory, as text. It lasts until the next call that returns a status. */
justid_status justid_ground(justid_base *base, const char **text);

/* ---- Sessions: a configurator's loop ---- */

/* Grounds once. Later changes to the base do not reach the session. */
justid_status justid_session_new(justid_base *base, justid_session **session);
void justid_session_free(justid_session *session);

/* Any closed formula. A string element may go without its quotes. Assuming a fact replaces its opposite, and assuming
 * anything twice changes nothing. Retracting what is not assumed is JUSTID_BAD_INPUT. With an output vocabulary, a
 * session speaks of that alone. */
justid_status justid_assume(justid_session *session, const char *formula);
justid_status justid_retract(justid_session *session, const char *formula);

/* One column, formula, in the order of assuming. */
justid_status justid_assumptions(justid_session *session, justid_rows **rows);

/* All that holds in every model of the assumptions, or JUSTID_NO_MODEL, after which a retraction may help. */
justid_status justid_propagate(justid_session *session, justid_model **consequences);

/* The same for less work. Unless `symbols` is NULL, it names those to ask about, with commas between. Unless
 * `ends_only` is 0, a number that has many values gets its least and greatest, but gaps between them are not sought. */
justid_status justid_propagate_some(justid_session *session, const char *symbols, int ends_only,
                                    justid_model **consequences);

/* Straight after a limit has stopped one of those two: what was certain by then. JUSTID_NO_MODEL if none had been
 * found yet. */
justid_status justid_propagate_so_far(justid_session *session, justid_model **consequences);

/* The questions that are not settled and can still matter, as rows: symbol, question (see justid_model_questions). In
 * any model, the other open ones can take any value that is left to them. Unless `goals` is NULL it names symbols, with
 * commas between, and only what can still bear on those is listed. JUSTID_NO_MODEL if the assumptions clash. */
justid_status justid_relevant(justid_session *session, const char *goals, justid_rows **rows);

/* Whether a closed formula is true in every model of the assumptions, in none, or in some; or JUSTID_NO_MODEL. */
justid_status justid_session_truth(justid_session *session, const char *formula, justid_truth *truth);

/* As the calls without "session", under the assumptions. A search takes the options total, relevance, seed and threads
 * as they are when it starts. Later assumptions do not reach it, and it may outlive its session. */
justid_status justid_session_count(justid_session *session, const char **count);
justid_status justid_session_expand(justid_session *session, justid_search **search);
justid_status justid_session_minimize(justid_session *session, const char *term, justid_search **search);
justid_status justid_session_maximize(justid_session *session, const char *term, justid_search **search);
justid_status justid_session_optimize(justid_session *session, const char *const *terms, size_t count, unsigned flags,
                                      justid_search **search);

typedef enum justid_finding {
    JUSTID_CLASH = 0, /* there is no model */
    JUSTID_OPEN = 1,  /* nothing to explain: there is a model, and the formula, if any, can go either way */
    JUSTID_HOLDS = 2, /* the formula is true in every model */
    JUSTID_FAILS = 3  /* it is true in none */
} justid_finding;

/* Why there is no model, or else why `formula`, which may be NULL, holds or fails: up to `most` minimal sets of causes,
 * or with 0 all. A time limit that comes once a clash is known gives that clash, and JUSTID_OK. The columns:
 *
 *     explanation   its number, from 1
 *     kind          "assumption", "sentence", "rule", "fact", "function", "definition" or "undefined"
 *     file, line
 *     text          of an assumption, as it was assumed
 *     binding       of an instance, as "x = 1, y = 2"
 *     reading       the annotation of the sentence, the rule, or the fact's symbol
 *     group         where many like causes follow each other, one text to show for them all
 *     minimal       1, or 0 if some may be needless */
justid_status justid_session_explain(justid_session *session, const char *formula, size_t most, justid_finding *finding,
                                     justid_rows **rows);

/* Only the assumptions of one such set, in the column formula. Naming sentences and facts takes further groundings, and
 * this takes none. */
justid_status justid_blame(justid_session *session, const char *formula, justid_finding *finding, justid_rows **rows);

/* A smallest set of assumptions to retract so that there is a model, in which `formula` holds unless that is NULL. The
 * column is formula. It prefers later assumptions. JUSTID_NO_MODEL if retracting all would not do. */
justid_status justid_withdraw(justid_session *session, const char *formula, justid_rows **rows);

/* ---- Models and rows ---- */

void justid_model_free(justid_model *model);

/* How many two-valued models it stands for, as decimal digits or "infinite". NULL for consequences. */
const char *justid_model_covers(const justid_model *model);

/* The value of the term that was minimised or maximised, as "42" or "2.5". NULL for other models. */
const char *justid_model_optimum(const justid_model *model);

/* The same for each of several terms, from 0. A best model so far has none for the terms whose turn had not come. */
const char *justid_model_optimum_at(const justid_model *model, size_t term);

/* Of a best model so far: what no model can beat in the first term that is not proven. NULL if nothing is known. */
const char *justid_model_bound(const justid_model *model);

/* The model as a `structure` block. The text lasts as long as the model. */
justid_status justid_model_text(justid_model *model, const char **text);

justid_status justid_model_truth(justid_model *model, const char *fact, justid_truth *truth);

/* The tuples of a symbol that have the given truth. A function's value is the last column. An overloaded
 * name needs its types, as P[A,B] or F[A:B]. */
justid_status justid_model_rows(justid_model *model, const char *symbol, justid_truth truth, justid_rows **rows);

/* A row for each atom of a predicate, or application of a function: its arguments, and then question, its text as in
 * "Has(3)" or "Colour(3)". To assume a value, add " = " and the value's `source`. */
justid_status justid_model_questions(justid_model *model, const char *symbol, justid_rows **rows);

/* The values that are left to each application of a function, or the elements of a type. A row holds the arguments, and
 * then low, high, low_excluded and high_excluded (1 or 0). It stands for the numbers, dates or times of the type from
 * low to high; any other element has a row of its own. This is cheap where justid_model_rows would list millions. */
justid_status justid_model_ranges(justid_model *model, const char *name, justid_rows **rows);

/* Why a model that a search gave is one, as a graph whose first node is the root.
 *
 *     nodes   kind ("theory", "sentence", "rule", "defined" or "chosen"), text, binding, fails (1 for a false atom or a
 *             rule that does not apply), reading, file, line
 *     edges   from, to (rows of the nodes), loops (1 if it closes a cycle) */
justid_status justid_model_why(justid_model *model, justid_rows **nodes, justid_rows **edges);

/* The same as an indented "tree", or as Graphviz "dot". It lasts until the next call that returns a status. */
justid_status justid_model_why_text(justid_model *model, const char *format, const char **text);

void justid_rows_free(justid_rows *rows);
size_t justid_row_count(const justid_rows *rows);
size_t justid_column_count(const justid_rows *rows);

/* NULL outside the table. A column of a symbol has the name of its type, and one of a query that of its variable. */
const char *justid_column_name(const justid_rows *rows, size_t column);

/* All elements, row after row. They last as long as the rows. */
const justid_value *justid_row_values(const justid_rows *rows);

/* An element as text, strings without quotes; NULL outside the table. It lasts as long as the rows. */
const char *justid_row_text(const justid_rows *rows, size_t row, size_t column);

/* JUSTID_BAD_INPUT if the element is no integer, or outside the table. */
justid_status justid_row_integer(const justid_rows *rows, size_t row, size_t column, int64_t *integer);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
