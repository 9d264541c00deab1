#include "eval/engine.h"
#include "logic/base.h"

enum { TICKS_PER_CHECK = 2048 };

Database *database_new(Pool *pool, const Structure *structure) {
    Database *database = POOL_NEW(pool, Database);
    *database = (Database){.pool = pool,
                           .context = pool_context(pool),
                           .universe = structure->vocabulary->base->universe,
                           .given = structure,
                           .current = *structure,
                           .ticks = TICKS_PER_CHECK};
    database->current.pool = pool;
    database->current.interpretations = (IdMap){0};
    database->current.under = structure;
    return database;
}

void database_be_thorough(Database *database) {
    database->is_thorough = true;
}

const Structure *database_structure(const Database *database) {
    return database->given;
}

const Domain *database_domain(const Database *database, const Type *type) {
    return structure_domain(database->given, type);
}

const Interpretation *database_get(Database *database, const Symbol *symbol) {
    return structure_get(&database->current, symbol);
}

const DomainIndex *database_scale(Database *database, const Type *type) {
    const DomainIndex *index = id_map_get(&database->scales, type->id);
    if (!index) {
        index = domain_index_new(database->pool, database_domain(database, type));
        id_map_put(database->pool, &database->scales, type->id, index);
    }
    return index;
}

SymbolState *database_state(Database *database, const Symbol *symbol) {
    SymbolState *state = id_map_get(&database->symbols, symbol->id);
    return state ? state : id_map_make(database->pool, &database->symbols, symbol->id, sizeof *state);
}

bool database_is_known(Database *database, const Symbol *symbol) {
    SymbolState *state = database_state(database, symbol);
    if (state->relation)
        return state->relation->known;
    if (!state->settled)
        state->known = structure_is_two_valued(&database->current, symbol);
    state->settled = true;
    return state->known;
}

Relation *database_relation(Database *database, const Symbol *symbol) {
    SymbolState *state = database_state(database, symbol);
    if (!state->relation) {
        Relation *relation = relation_new(database->pool, database, symbol, database_get(database, symbol));
        relation->known = database_is_known(database, symbol);
        state->relation = relation;
    }
    return state->relation;
}

Truth database_truth(Database *database, const Symbol *symbol, const Value *tuple) {
    return relation_truth(database_relation(database, symbol), tuple);
}

Value database_value(Database *database, const Symbol *symbol, const Value *arguments) {
    return relation_value(database_relation(database, symbol), arguments);
}

void database_set(Database *database, const Symbol *symbol, const Interpretation *interpretation) {
    Interpretation *copy = POOL_NEW(database->pool, Interpretation);
    *copy = interpretation ? *interpretation : (Interpretation){.rest = TRUTH_UNKNOWN};
    for (Truth truth = TRUTH_FALSE; truth <= TRUTH_TRUE; truth++) {
        copy->tables[truth] = table_borrow(database->pool, &copy->tables[truth]);
        copy->tables[truth].width = symbol->width;
    }
    id_map_put(database->pool, &database->current.interpretations, symbol->id, copy);
    *database_state(database, symbol) = (SymbolState){.changed = ++database->changes};
}

void database_check(Database *database) {
    database->ticks = TICKS_PER_CHECK;
    context_check(database->context);
    if (!database->attempt)
        return;
    if (database->attempt->steps_left < TICKS_PER_CHECK)
        database_decline(database);
    database->attempt->steps_left -= TICKS_PER_CHECK;
}

void database_decline(Database *database) {
    database->attempt->declined = true;
    context_fail(database->context, STATUS_INTERRUPTED);
}

bool database_attempt(Database *database, Attempt attempt, void (*body)(void *), void *data) {
    database->attempt = &attempt;
    Status status = context_protect(database->context, body, data);
    database->attempt = NULL;
    database->observer = NULL;
    database->is_lenient = false;
    if (status != STATUS_OK && !attempt.declined)
        context_fail(database->context, status);
    database->context->status = STATUS_OK;
    return !attempt.declined;
}

bool database_try(Database *database, uint64_t steps, void (*body)(void *), void *data) {
    return database_attempt(database, (Attempt){.steps_left = steps, .speculative = true}, body, data);
}
