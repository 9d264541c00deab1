/* A three-valued structure as the query engine sees it: borrowed tables, indexes made on demand, and interpretations
 * that can be replaced without touching the structure.
 *
 * What was compiled before a symbol changed may go on seeing the old interpretation. That is sound after
 * database_tighten; otherwise compile again. A database and all that is compiled on it belong to one thread. */
#ifndef EVAL_DATABASE_H
#define EVAL_DATABASE_H

#include "logic/structure.h"

typedef struct Database Database;

/* Takes constant time. `structure` is consistent and outlives the database, unchanged. A symbol outside its
 * vocabulary, such as one made later, is unknown. */
Database *database_new(Pool *pool, const Structure *structure);

/* Lets definitions tell all that eval/partly_known.h allows, by trying the values of partly known open terms too. */
void database_be_thorough(Database *database);

const Structure *database_structure(const Database *database);
const Domain *database_domain(const Database *database, const Type *type);
const Interpretation *database_get(Database *database, const Symbol *symbol);

/* Whether the symbol is two-valued, as a constructor or a procedure always is. Remembered. */
bool database_is_known(Database *database, const Symbol *symbol);

/* Of symbol->width values. False if one is no element or is out of type. */
Truth database_truth(Database *database, const Symbol *symbol, const Value *tuple);

/* Of a function or constructor on symbol->arity values: an element, VALUE_UNDEFINED or VALUE_UNKNOWN. */
Value database_value(Database *database, const Symbol *symbol, const Value *arguments);

/* Replaces what is known of the symbol; NULL makes it unknown. The tables are borrowed and must outlive the database.
 */
void database_set(Database *database, const Symbol *symbol, const Interpretation *interpretation);

/* Adds what `more` knows, borrowing its tables. An upper bound is {.tables[TRUTH_UNKNOWN] = possible, .rest =
 * TRUTH_FALSE}. False, changing nothing, if the two contradict each other. */
bool database_tighten(Database *database, const Symbol *symbol, const Interpretation *more);

/* Runs `body`, and abandons it once the plans and evaluations on this database have taken about that many steps, or
 * one of them overflows. Tells whether it got to its end. */
bool database_try(Database *database, uint64_t steps, void (*body)(void *), void *data);

#endif
