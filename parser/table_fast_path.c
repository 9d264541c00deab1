/* The fast way through a large table: rows of small integers, plain names and plain strings, each closed by ';'. At
 * anything else it stops, at the start of that row, and leaves it to the scanner and the grammar. */
#include "parser/fast_path.h"

enum { SAFE_DIGITS = 18 };

/* These give the end of the element, or NULL. */
static inline const char *fast_integer(const char *at, Value *value) {
    const char *start = at;
    uint64_t integer = 0;
    for (; is_digit(*at); at++)
        integer = 10 * integer + (uint64_t)(*at - '0');
    *value = (Value)integer;
    return at - start > SAFE_DIGITS ? NULL : at;
}

static const char *fast_other(Reader *reader, const char *at, Value *value) {
    const char *start = at, *end;
    if (*at == '-' && is_digit(at[1])) {
        at = fast_integer(at + 1, value);
        *value = at ? -*value : 0;
        return at;
    }
    if (*at == '"') {
        end = ++start + strcspn(at + 1, "\"\\\n");
        at = *end == '"' ? end + 1 : NULL;
    } else if (is_letter(*at)) {
        while (is_letter(*at) || is_digit(*at) || *at == '_')
            at++;
        end = at;
    } else {
        return NULL;
    }
    if (!at || end - start > MAX_NAME_LENGTH)
        return NULL;
    *value = value_string(reader->base->universe, start, (size_t)(end - start));
    return at;
}

static inline const char *fast_row(Reader *reader, const char *at, Value *row, uint32_t width) {
    at = past_spacing(at);
    bool is_enclosed = *at == '(';
    at += is_enclosed;
    for (uint32_t column = 0;;) {
        at = past_spacing(at);
        at = is_digit(*at) ? fast_integer(at, &row[column]) : fast_other(reader, at, &row[column]);
        if (!at)
            return NULL;
        at = past_spacing(at);
        if (++column == width)
            break;
        if (*at == ',')
            at++;
        else if (at[0] == '-' && at[1] == '>' && column + 1 == width && reader->rows.has_arrow && !is_enclosed)
            at += 2;
        else
            return NULL;
    }
    if (is_enclosed && *at != ')')
        return NULL;
    at = past_spacing(at + is_enclosed);
    return *at == ';' ? at + 1 : NULL;
}

void rows_fast_path(Reader *reader) {
    Table *table = &reader->rows.table;
    if (!table->width || reader->rows.is_spoilt)
        return;
    Lexer *lexer = &reader->filter->lexer;
    const char *at = lexer->source->text + lexer->offset;
    Value row[MAX_ARITY + 1];
    for (const char *next; (next = fast_row(reader, at, row, table->width)); at = next) {
        context_poll(reader->context);
        table_append(table, row);
    }
    lexer->offset = (uint32_t)(at - lexer->source->text);
}
