#include "parser/token_filter.h"

#include "parser/fast_path.h"
#include "parser/grammar.h"
#include "parser/structure/rows.h"

#include <assert.h>
#include <ctype.h>

static int grammar_kind(TokenKind kind) {
    static const int kinds[TOKEN_KIND_COUNT] = {[TOKEN_NAME] = T_NAME,
                                                [TOKEN_NUMBER] = T_NUMBER,
                                                [TOKEN_MOMENT] = T_MOMENT,
                                                [TOKEN_STRING] = T_STRING,
                                                [TOKEN_EQUIVALENT] = T_EQUIVALENT,
                                                [TOKEN_IMPLIES] = T_IMPLIES,
                                                [TOKEN_IMPLIED] = T_IMPLIED,
                                                [TOKEN_RULE] = T_RULE,
                                                [TOKEN_MAPS_TO] = T_MAPS_TO,
                                                [TOKEN_NOT_EQUAL] = T_NOT_EQUAL,
                                                [TOKEN_LESS_EQUAL] = T_LESS_EQUAL,
                                                [TOKEN_GREATER_EQUAL] = T_GREATER_EQUAL,
                                                [TOKEN_RANGE] = T_RANGE,
                                                [TOKEN_SCOPE] = T_SCOPE,
                                                [TOKEN_BAD] = T_BAD_TOKEN};
    return kind < TOKEN_NAME ? (int)kind : kinds[kind];
}

static Place place_of_block(int keyword) {
    switch (keyword) {
    case T_NAMESPACE:
        return PLACE_NAMESPACE;
    case T_VOCABULARY:
    case T_LTC_VOCABULARY:
        return PLACE_VOCABULARY;
    case T_THEORY:
        return PLACE_THEORY;
    case T_STRUCTURE:
        return PLACE_STRUCTURE;
    case T_FACTLIST:
        return PLACE_FACTLIST;
    default:
        return PLACE_EXPRESSION;
    }
}

static Place place_opened(const TokenFilter *filter) {
    int previous = filter->previous_kind;
    switch (filter_place(filter)) {
    case PLACE_NAMESPACE:
        return place_of_block(filter->head);
    case PLACE_VOCABULARY:
        return previous == T_FROM ? PLACE_CONSTRUCTORS : PLACE_TABLE;
    case PLACE_STRUCTURE:
        return PLACE_TABLE;
    case PLACE_THEORY:
        return previous == T_AGGREGATE || previous == '#' || previous == '(' ? PLACE_EXPRESSION : PLACE_DEFINITION;
    default:
        return PLACE_EXPRESSION;
    }
}

static int read_lua(Reader *reader) {
    TokenFilter *filter = reader->filter;
    if (!lexer_skip_lua(&filter->lexer))
        refuse(reader, filter->token.span, "look for a missing '}', or a long string or comment that is not closed",
               "this '{' is never closed");
    filter->token.span.length = filter->lexer.offset - filter->token.span.offset;
    return filter->head == T_PROCEDURE ? T_LUA : T_SKIPPED;
}

static int open_brace(Reader *reader) {
    TokenFilter *filter = reader->filter;
    int kind = '{';
    if (filter->head == T_PROCEDURE || filter->head == T_FOBDD)
        kind = read_lua(reader);
    else if (filter->frames.count > MAX_NESTING)
        refuse(reader, filter->token.span, NULL, "braces nest more than %d deep, which is the limit", MAX_NESTING);
    else
        vec_push(reader->pool, &filter->frames, (Frame){place_opened(filter), filter->token.span});
    filter->head = 0;
    return kind;
}

/* Whether the name starts something that the open brace cannot hold. */
static bool is_out_of_place(Place place, Span name) {
    if (place == PLACE_TABLE && (*text_after(name) == '=' || *text_after(name) == '<'))
        return starts_line(name);
    return place != PLACE_NAMESPACE && starts_block(name);
}

static size_t indentation(Span span) {
    return strspn(span.source->text + span.source->line_starts[span_line(span) - 1], " \t");
}

/* A '}' to the left of the line that it closes was probably meant for an outer brace. */
static void close_brace(TokenFilter *filter) {
    Span brace = vec_pop(&filter->frames).brace;
    if (filter->frames.count > 1 && filter->suspect.offset < vec_last(&filter->frames).brace.offset &&
        starts_line(filter->token.span) && indentation(filter->token.span) < indentation(brace))
        filter->suspect = brace;
}

/* Gives a '}' in place of the token, which is then read again. */
static int close_for_user(Reader *reader) {
    TokenFilter *filter = reader->filter;
    if (!filter->is_closing) {
        Span brace = vec_last(&filter->frames).brace;
        complain(reader, brace, "this '{' is never closed");
        report(reader->context, SEVERITY_NOTE, filter->token.span, "expected '}' before %s",
               filter->token.kind == TOKEN_END ? "the end of the file" : "this");
        if (filter->suspect.offset > brace.offset)
            report(reader->context, SEVERITY_NOTE, filter->suspect,
                   "by the indentation, this inner '{' is the one that lacks its '}'");
    }
    filter->is_closing = true;
    filter->lexer.offset = filter->token.span.offset;
    filter->frames.count--;
    return '}';
}

static bool follows_operand(const TokenFilter *filter) {
    int previous = filter->previous_kind;
    return previous == T_NAME || previous == T_NUMBER || previous == T_STRING || previous == T_TRUTH ||
           previous == ')' || previous == ']' || previous == '}';
}

/* In `.25` the point belongs to the number, unless it can end what stands before it. */
static bool starts_number(const TokenFilter *filter, Token point) {
    return point.kind == '.' && isdigit((unsigned char)span_text(point.span)[1]) && !follows_operand(filter);
}

/* A sign is a prefix only in +(a, b), so that any other stray one is reported where it stands. */
static int classify_sign(const TokenFilter *filter, int *value) {
    static const char signs[] = "+*/%^";
    static const Operator operators[] = {OPERATOR_ADD, OPERATOR_MULTIPLY, OPERATOR_DIVIDE, OPERATOR_MODULO,
                                         OPERATOR_POWER};
    TokenKind kind = filter->token.kind;
    const char *sign = kind < TOKEN_NAME ? memchr(signs, (int)kind, COUNT_OF(operators)) : NULL;
    if (!sign || follows_operand(filter) || *text_after(filter->token.span) != '(')
        return grammar_kind(kind);
    *value = (int)operators[sign - signs];
    return T_PREFIX;
}

static Token next_token(TokenFilter *filter) {
    Token token = lexer_next(&filter->lexer);
    if (starts_number(filter, token)) {
        token.kind = TOKEN_NUMBER;
        token.span.length += (uint32_t)strspn(span_text(token.span) + 1, "0123456789");
        filter->lexer.offset = token.span.offset + token.span.length;
    }
    /* Facts come from ASP, and bring their comments along. */
    while (token.kind == '%' && filter_place(filter) == PLACE_FACTLIST) {
        filter->lexer.offset += (uint32_t)strcspn(span_text(token.span) + 1, "\n");
        token = lexer_next(&filter->lexer);
    }
    return token;
}

static int advance(Reader *reader, int *value) {
    TokenFilter *filter = reader->filter;
    context_poll(reader->context);
    filter->previous = filter->token;
    filter->previous_kind = filter->kind;
    filter->depth_before = filter->frames.count;
    filter->token = next_token(filter);
    TokenKind kind = filter->token.kind;
    Place place = filter_place(filter);
    if (filter->frames.count > 1 &&
        (kind == TOKEN_END || (kind == TOKEN_NAME && is_out_of_place(place, filter->token.span))))
        return filter->kind = close_for_user(reader);
    /* A comment that is never closed takes the closing braces with it. */
    if (kind != TOKEN_END)
        filter->is_closing = false;
    filter->kind = kind == TOKEN_NAME ? classify_name(filter, value)
                   : kind == '{'      ? open_brace(reader)
                                      : classify_sign(filter, value);
    if (kind == '}' && filter->frames.count > 1)
        close_brace(filter);
    if (place == PLACE_NAMESPACE && filter->kind >= T_NAMESPACE && filter->kind <= T_FOBDD &&
        filter->previous_kind != T_USING)
        filter->head = filter->kind;
    return filter->kind;
}

int grammar_lex(GRAMMAR_STYPE *value, Span *span, Reader *reader) {
    TokenFilter *filter = reader->filter;
    int kind = filter->start;
    if (filter->must_resume)
        kind = filter->kind = T_RESUME;
    filter->start = 0;
    filter->must_resume = false;
    if (!kind) {
        if (filter->kind == ';' && filter_place(filter) == PLACE_TABLE)
            rows_fast_path(reader);
        kind = advance(reader, &value->T_TRUTH);
    }
    *span = filter->token.span;
    return kind;
}

static void step_back(TokenFilter *filter) {
    filter->lexer.offset = filter->token.span.offset;
    filter->frames.count = filter->depth_before;
    filter->token = filter->previous;
    filter->kind = filter->previous_kind;
}

static bool starts_next_item(const TokenFilter *filter, Place place) {
    if (place == PLACE_NAMESPACE)
        return filter->kind >= T_NAMESPACE && filter->kind <= T_INCLUDE && filter->previous_kind != T_USING;
    return (place == PLACE_VOCABULARY || place == PLACE_STRUCTURE) && filter->token.kind == TOKEN_NAME &&
           starts_line(filter->token.span);
}

static bool ends_item(const TokenFilter *filter, Place place) {
    return filter->kind == '.' && (place == PLACE_THEORY || place == PLACE_DEFINITION || place == PLACE_FACTLIST);
}

void filter_recover(Reader *reader, bool starts_item) {
    TokenFilter *filter = reader->filter;
    uint32_t fault = filter->token.span.offset;
    bool was_closing = filter->is_closing;
    step_back(filter);
    size_t depth = filter->frames.count;
    while (filter->frames.items[depth - 1].place >= PLACE_EXPRESSION && depth > 1)
        depth--;
    Place place = filter->frames.items[depth - 1].place;
    filter->must_resume = true;
    filter->is_closing = was_closing;
    for (int value; !starts_item;) {
        advance(reader, &value);
        bool is_level = filter->depth_before == depth;
        if (!filter->kind || filter->frames.count < depth ||
            (is_level && filter->token.span.offset > fault && starts_next_item(filter, place))) {
            step_back(filter);
            break;
        }
        if (filter->kind == T_NAME && (place == PLACE_VOCABULARY || (place == PLACE_NAMESPACE && is_level)))
            excuse(reader, span_text(filter->token.span), filter->token.span.length);
        /* No set holds a full stop, so one that is still open lacks its brace. */
        if (ends_item(filter, place) && (is_level || filter_place(filter) == PLACE_EXPRESSION))
            break;
    }
    filter->frames.count = depth;
    filter->head = 0;
}

static void parse_in(Reader *reader, const Source *source, int start, Place place) {
    TokenFilter filter = {.lexer = lexer_open(reader->pool, source), .start = start, .token.span.source = source};
    vec_push(reader->pool, &filter.frames, (Frame){place, filter.token.span});
    TokenFilter *outer = reader->filter;
    reader->filter = &filter;
    reader->lexer = &filter.lexer;
    grammar_parse(reader);
    reader->filter = outer;
    reader->lexer = outer ? &outer->lexer : NULL;
}

void reader_parse(Reader *reader, const Source *source, int start) {
    Place place = start == T_START_FILE ? PLACE_NAMESPACE : start == T_START_ATOM ? PLACE_EXPRESSION : PLACE_TABLE;
    parse_in(reader, source, start, place);
}

void reader_parse_included(Reader *reader, const Source *source) {
    static const int starts[] = {[PLACE_NAMESPACE] = T_START_FILE,
                                 [PLACE_VOCABULARY] = T_START_DECLARATIONS,
                                 [PLACE_THEORY] = T_START_SENTENCES,
                                 [PLACE_DEFINITION] = T_START_RULES,
                                 [PLACE_STRUCTURE] = T_START_ASSIGNMENTS,
                                 [PLACE_FACTLIST] = T_START_FACTS,
                                 [PLACE_TABLE] = T_START_ROWS};
    Place place = reader->filter ? filter_place(reader->filter) : PLACE_NAMESPACE;
    assert(place < COUNT_OF(starts) && starts[place]);
    parse_in(reader, source, starts[place], place);
}
