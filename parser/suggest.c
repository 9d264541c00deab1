#include "parser/suggest.h"

#include <ctype.h>
#include <strings.h>

enum { LONGEST_COMPARED = 64, MOST_ELEMENTS_TRIED = 100000 };

typedef struct Guess {
    const char *name, *best;
    size_t distance; /* of `best`; at first, one more than is allowed */
} Guess;

static size_t least(size_t left, size_t right) {
    return left < right ? left : right;
}

static bool same_letter(char left, char right) {
    return tolower((unsigned char)left) == tolower((unsigned char)right);
}

/* Insertions, deletions, changes and swaps of neighbours; case is free. */
static size_t edit_distance(const char *left, size_t rows, const char *right, size_t columns) {
    uint8_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t row = 0; row <= rows; row++) {
        for (size_t column = 0; column <= columns; column++) {
            size_t best = row + column;
            if (row && column)
                best = least(least(cost[row - 1][column], cost[row][column - 1]) + 1,
                             cost[row - 1][column - 1] + !same_letter(left[row - 1], right[column - 1]));
            if (row > 1 && column > 1 && same_letter(left[row - 1], right[column - 2]) &&
                same_letter(left[row - 2], right[column - 1]))
                best = least(best, cost[row - 2][column - 2] + 1);
            cost[row][column] = (uint8_t)best;
        }
    }
    return cost[rows][columns];
}

static Guess guess_for(const char *name) {
    size_t length = strlen(name);
    return (Guess){name, NULL, length < 3 ? 1 : length < 7 ? 2 : 3};
}

static void consider(Reader *reader, Guess *guess, const char *other) {
    context_poll(reader->context);
    size_t length = strlen(guess->name), other_length = strlen(other);
    if (length > LONGEST_COMPARED || other_length > LONGEST_COMPARED || length > other_length + 2 ||
        other_length > length + 2 || !strcmp(guess->name, other))
        return;
    size_t distance = edit_distance(guess->name, length, other, other_length);
    if (distance < guess->distance)
        *guess = (Guess){guess->name, other, distance};
}

static const char *as_hint(Reader *reader, const Guess *guess) {
    if (!guess->best)
        return NULL;
    return pool_format(reader->scratch, "did you mean '%s'?%s", guess->best,
                       strcasecmp(guess->name, guess->best) ? "" : " Capitals matter");
}

const char *suggest_member(Reader *reader, const Vocabulary *vocabulary, const char *name, Wanted wanted) {
    Guess guess = guess_for(name);
    VEC_EACH (symbol, &vocabulary->symbols)
        if (wanted & ((*symbol)->kind == SYMBOL_PREDICATE ? WANTED_PREDICATE : WANTED_FUNCTION))
            consider(reader, &guess, (*symbol)->name);
    if (wanted & WANTED_TYPE) {
        VEC_EACH (type, &vocabulary->types)
            consider(reader, &guess, (*type)->name);
        for (Builtin builtin = BUILTIN_NAT; builtin < BUILTIN_COUNT; builtin++)
            consider(reader, &guess, reader->base->builtins[builtin]->name);
    }
    return as_hint(reader, &guess);
}

const char *suggest_block(Reader *reader, BlockKind kind, const char *name) {
    Guess guess = guess_for(name);
    VEC_EACH (block, &reader->base->blocks) {
        if ((*block)->kind != kind)
            continue;
        if (!strcmp((*block)->name, name) && (*block)->parent->parent)
            return pool_format(reader->scratch, "did you mean '%s::%s'?", (*block)->parent->name, name);
        consider(reader, &guess, (*block)->name);
    }
    return as_hint(reader, &guess);
}

const char *suggest_block_keyword(Reader *reader, Span name) {
    static const char *const keywords[] = {"vocabulary", "LTCvocabulary", "theory",    "structure", "factlist", "term",
                                           "query",      "procedure",     "namespace", "include",   "using"};
    Guess guess = guess_for(show_span(reader, name));
    for (size_t at = 0; at < COUNT_OF(keywords); at++)
        consider(reader, &guess, keywords[at]);
    return as_hint(reader, &guess);
}

const char *suggest_element(Reader *reader, const Domain *domain, Value element) {
    if (value_kind(element) != VALUE_STRING)
        return NULL;
    Guess guess = guess_for(value_box(element)->text);
    for (size_t at = 0; at < least(domain->runs.count, MOST_ELEMENTS_TRIED); at++)
        if (value_kind(domain->runs.items[at].low) == VALUE_STRING)
            consider(reader, &guess, value_box(domain->runs.items[at].low)->text);
    VEC_EACH (constructor, &domain->type->constructors)
        consider(reader, &guess, (*constructor)->name);
    return as_hint(reader, &guess);
}
