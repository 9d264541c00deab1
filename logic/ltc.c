#include "logic/ltc.h"

static const Type *find_time(const Vocabulary *vocabulary, Span span) {
    const TypeVec *types = vocabulary_types_named(vocabulary, "Time");
    if (types->count != 1)
        context_error(pool_context(vocabulary->pool), span,
                      "'%s' is not a linear-time vocabulary: it needs one type named 'Time'", vocabulary->name);
    return types->items[0];
}

static bool is_on_time(const Symbol *symbol, const Type *time, uint32_t arity) {
    return symbol->kind == SYMBOL_FUNCTION && symbol->arity == arity && symbol->types[0] == time &&
           symbol->types[arity] == time;
}

/* Start if the arity is 0, and Next if it is 1. */
static const Symbol *find_clock(const Vocabulary *vocabulary, const Symbol *given, const Type *time, uint32_t arity,
                                Span span) {
    const char *name = given ? given->name : arity ? "Next" : "Start";
    VEC_EACH (symbol, vocabulary_symbols_named(vocabulary, name))
        if ((!given || *symbol == given) && is_on_time(*symbol, time, arity))
            return *symbol;
    context_error(pool_context(vocabulary->pool), span,
                  "'%s' is not a linear-time vocabulary: it needs the function %s%s%s%s : %s", vocabulary->name, name,
                  arity ? "(" : "", arity ? time->name : "", arity ? ")" : "", time->name);
}

/* The symbol's width if it has none. */
static uint32_t time_position(const LinearTime *linear_time, const Symbol *symbol) {
    uint32_t position = symbol->width;
    for (uint32_t at = 0; at < symbol->width; at++) {
        if (!type_is_subtype(symbol->types[at], linear_time->time))
            continue;
        const char *fault = symbol->types[at] != linear_time->time ? "takes only a subtype of"
                            : at == symbol->arity                  ? "gives a value of type"
                            : position < at                        ? "has two arguments of type"
                            : symbol->kind == SYMBOL_CONSTRUCTOR   ? "is a constructor over"
                                                                   : NULL;
        if (fault)
            context_error(pool_context(linear_time->vocabulary->pool), symbol->span,
                          "'%s' %s '%s', which a linear-time vocabulary does not allow", symbol->name, fault,
                          linear_time->time->name);
        position = at;
    }
    return position;
}

static Symbol *without_time(Vocabulary *vocabulary, const Symbol *timed, uint32_t position, const char *name) {
    Type *types[MAX_ARITY + 1];
    for (uint32_t at = 0; at + 1 < timed->width; at++)
        types[at] = timed->types[at + (at >= position)];
    Symbol *symbol =
        symbol_new(vocabulary->pool, vocabulary->base, timed->kind, name, types, timed->arity - 1, timed->span);
    symbol->partial = timed->partial;
    vocabulary_add_symbol(vocabulary, symbol);
    return symbol;
}

static void derive_symbols(LinearTime *linear_time) {
    const Vocabulary *vocabulary = linear_time->vocabulary;
    VEC_EACH (type, &vocabulary->types)
        if (!type_is_subtype(*type, linear_time->time))
            vocabulary_add_type(linear_time->single_state, *type);
    VEC_EACH (symbol, &vocabulary->symbols) {
        if (*symbol == linear_time->start || *symbol == linear_time->next)
            continue;
        Fluent fluent = {*symbol, .position = time_position(linear_time, *symbol)};
        if (fluent.position == (*symbol)->width) {
            vocabulary_add_symbol(linear_time->single_state, *symbol);
            continue;
        }
        fluent.now = without_time(linear_time->single_state, *symbol, fluent.position, (*symbol)->name);
        vec_push(vocabulary->pool, &linear_time->fluents, fluent);
    }
    vocabulary_add_all(linear_time->bistate, linear_time->single_state);
    VEC_EACH (fluent, &linear_time->fluents)
        fluent->next = without_time(linear_time->bistate, fluent->timed, fluent->position,
                                    pool_format(vocabulary->pool, "%s_next", fluent->timed->name));
}

static Vocabulary *new_sibling(const Vocabulary *vocabulary, const char *suffix) {
    Pool *pool = vocabulary->pool;
    return vocabulary_new(pool, vocabulary->base, pool_format(pool, "%s%s", vocabulary->name, suffix),
                          vocabulary->span);
}

const LinearTime *ltc_derive(const Vocabulary *vocabulary, const Type *time, const Symbol *start, const Symbol *next,
                             Span span) {
    if (vocabulary->linear_time)
        return vocabulary->linear_time;
    time = time ? time : find_time(vocabulary, span);
    start = find_clock(vocabulary, start, time, 0, span);
    next = find_clock(vocabulary, next, time, 1, span);
    LinearTime *linear_time = POOL_NEW(vocabulary->pool, LinearTime);
    *linear_time = (LinearTime){
        vocabulary, time, start, next, new_sibling(vocabulary, "_ss"), .bistate = new_sibling(vocabulary, "_bs")};
    derive_symbols(linear_time);
    ((Vocabulary *)vocabulary)->linear_time = linear_time;
    return linear_time;
}

static void declare(KnowledgeBase *base, const Block *block, const char *suffix, Vocabulary *vocabulary) {
    const char *name = pool_format(base->pool, "%s%s", block->name, suffix);
    if (base_child(base, block->parent, BLOCK_VOCABULARY, name))
        context_error(base->context, block->span, "'%s' makes a vocabulary '%s', but that name is taken", block->name,
                      name);
    base_add_block(base, block->parent, BLOCK_VOCABULARY, name, block->span)->vocabulary = vocabulary;
}

void ltc_declare(KnowledgeBase *base, const Block *block, const LinearTime *linear_time) {
    declare(base, block, "_ss", linear_time->single_state);
    declare(base, block, "_bs", linear_time->bistate);
}

const Fluent *ltc_fluent(const LinearTime *linear_time, const Symbol *timed) {
    VEC_EACH (fluent, &linear_time->fluents)
        if (fluent->timed == timed)
            return fluent;
    return NULL;
}
