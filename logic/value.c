/* The order of values, and their text. */
#include "logic/calendar.h"
#include "logic/universe.h"
#include "logic/vocabulary.h"

#define ORDER_OF(left, right) (((left) > (right)) - ((left) < (right)))

typedef enum Rank { RANK_NO_VALUE, RANK_BOTTOM, RANK_NUMBER, RANK_STRING, RANK_COMPOUND, RANK_TOP } Rank;

static Rank rank_of(Value value) {
    if (!value_is_element(value))
        return value == VALUE_PLUS_INFINITY ? RANK_TOP : value == VALUE_MINUS_INFINITY ? RANK_BOTTOM : RANK_NO_VALUE;
    ValueKind kind = value_kind(value);
    return kind == VALUE_STRING ? RANK_STRING : kind == VALUE_COMPOUND ? RANK_COMPOUND : RANK_NUMBER;
}

static Boxed unpack_number(Value number) {
    return value_is_small(number) ? (Boxed){.numerator = number, .denominator = 1} : *value_box(number);
}

static long double approximate(const Boxed *number) {
    return number->kind == VALUE_FLOAT ? number->real : (long double)number->numerator / number->denominator;
}

static int compare_numbers(Boxed left, Boxed right) {
    if (left.kind != VALUE_FLOAT && right.kind != VALUE_FLOAT)
        return ORDER_OF((__int128_t)left.numerator * right.denominator, (__int128_t)right.numerator * left.denominator);
    int order = ORDER_OF(approximate(&left), approximate(&right));
    return order ? order : ORDER_OF(left.kind, right.kind);
}

static int compare_strings(const Boxed *left, const Boxed *right) {
    int order = memcmp(left->text, right->text, left->length < right->length ? left->length : right->length);
    return order ? order : ORDER_OF(left->length, right->length);
}

static int compare_constructors(const Symbol *left, const Symbol *right) {
    int order = strcmp(left->name, right->name);
    return order ? order : ORDER_OF(left->id, right->id);
}

int value_compare_boxed(Value left, Value right) {
    while (left != right) {
        Rank rank = rank_of(left), other = rank_of(right);
        if (rank != other)
            return ORDER_OF(rank, other);
        if (rank == RANK_STRING)
            return compare_strings(value_box(left), value_box(right));
        if (rank == RANK_NUMBER)
            return compare_numbers(unpack_number(left), unpack_number(right));
        if (rank != RANK_COMPOUND)
            return ORDER_OF(left, right);
        const Boxed *first = value_box(left), *second = value_box(right);
        if (first->constructor != second->constructor)
            return compare_constructors(first->constructor, second->constructor);
        /* Terms are interned, so some argument differs, and the first that does decides. */
        uint32_t at = 0;
        while (first->arguments[at] == second->arguments[at])
            at++;
        left = first->arguments[at];
        right = second->arguments[at];
    }
    return 0;
}

static char escape_of(char character) {
    switch (character) {
    case '"':
    case '\\':
        return character;
    case '\n':
        return 'n';
    case '\r':
        return 'r';
    case '\t':
        return 't';
    default:
        return 0;
    }
}

static void write_quoted(Writer *writer, const char *text, size_t length) {
    size_t start = 0;
    write_char(writer, '"');
    for (size_t at = 0; at < length; at++) {
        char escape = escape_of(text[at]);
        if (!escape)
            continue;
        write_bytes(writer, text + start, at - start);
        write_bytes(writer, (char[]){'\\', escape}, 2);
        start = at + 1;
    }
    write_bytes(writer, text + start, length - start);
    write_char(writer, '"');
}

static void write_compound(Writer *writer, const Boxed *compound) {
    write_string(writer, compound->constructor->name);
    for (uint32_t at = 0; at < compound->constructor->arity; at++) {
        write_char(writer, at ? ',' : '(');
        write_element(writer, compound->arguments[at], compound->constructor->types[at]);
    }
    if (compound->constructor->arity)
        write_char(writer, ')');
}

const char *value_name(Value value) {
    bool is_compound = value_is_element(value) && value_kind(value) == VALUE_COMPOUND;
    return is_compound && !value_box(value)->constructor->arity ? value_box(value)->constructor->name : NULL;
}

void write_value(Writer *writer, Value value) {
    static const char *const others[] = {"undefined", "unknown", "infinity", "-infinity"};
    if (value_is_small(value))
        write_integer(writer, value);
    else if (!value_is_element(value))
        write_string(writer, others[value - VALUE_UNDEFINED]);
    else if (value_kind(value) == VALUE_STRING)
        write_quoted(writer, value_box(value)->text, value_box(value)->length);
    else if (value_kind(value) == VALUE_COMPOUND)
        write_compound(writer, value_box(value));
    else
        write_number(writer, value);
}
