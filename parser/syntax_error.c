#include "parser/syntax_error.h"

#include "parser/grammar.h"
#include "parser/reader/expected.h"
#include "parser/reader/suggest.h"

#include <ctype.h>

typedef struct Slip {
    Reader *reader;
    const TokenFilter *filter;
    Place place;
    Expected expected;
} Slip;

static bool is_in_formula(const Slip *slip) {
    return slip->place == PLACE_THEORY || slip->place == PLACE_DEFINITION || slip->place == PLACE_EXPRESSION;
}

static bool lacks_full_stop(const Slip *slip) {
    int kind = slip->filter->kind;
    bool starts_item = kind == T_NAME || kind == T_DEFINE || kind == T_TRUTH || kind == T_AGGREGATE ||
                       kind == T_NUMBER || (kind && kind < TOKEN_NAME && strchr("!?~{(#", kind));
    bool has_items = slip->place == PLACE_THEORY || slip->place == PLACE_DEFINITION || slip->place == PLACE_FACTLIST;
    return has_items && expects(slip->expected, "'.'") && !expects(slip->expected, "a name") &&
           (kind == '}' || (starts_item && starts_line(slip->filter->token.span)));
}

/* Of all that would do, the one thing that the writer most likely meant. */
static const char *what_is_expected(const Slip *slip) {
    static const char *const by_sign[][2] = {{"THEORY", "a block, such as a vocabulary, a theory or a structure"},
                                             {"EXTERN", "a declaration"},
                                             {"DEFINE", "a sentence or a definition"},
                                             {"TRUTH", "a formula or a term"},
                                             {"NAMESPACE", "'vocabulary' or 'namespace'"},
                                             {"PROCEDURE", "a table in braces, or an element"},
                                             {"a procedure's body", "'{'"},
                                             {"SKIPPED", "'{'"}};
    const char *missing = missing_by_sign(slip->expected, by_sign, COUNT_OF(by_sign));
    if (missing)
        return missing;
    if (expects(slip->expected, "a number") && expects(slip->expected, "a string"))
        return "an element";
    if (slip->place == PLACE_STRUCTURE && expects(slip->expected, "'='"))
        return "'='";
    if (slip->place == PLACE_TABLE && expects(slip->expected, "';'"))
        return "';' or '}'";
    static const char *const closers[] = {"']'", "':'", "'.'", "a name", "'}'", "'{'"};
    return missing_closer(slip->expected, closers, COUNT_OF(closers));
}

static const char *hint_in_formula(const Slip *slip) {
    const TokenFilter *filter = slip->filter;
    Span token = filter->token.span;
    if (filter->kind == T_RULE && isalnum((unsigned char)span_text(token)[token.length]) && token.length == 2)
        return "'<-' is the arrow of a rule; to compare with a negative number, leave a space: 'x < -8'";
    if (filter->kind == T_RULE)
        return "a rule has one '<-', outside all parentheses: '!x: P(x) <- Q(x).'";
    if (filter->kind == T_MAPS_TO)
        return "write '=>' for an implication";
    if (filter->kind == T_IMPLIED && filter->previous_kind == '?')
        return "write '?=<' for \"at most\"";
    if (filter->kind == ':' && span_text(token)[1] == '-')
        return "write '<-' for the arrow of a rule, and put rules in braces";
    if (span_is(filter->previous.span, "if") || span_is(token, "if") || span_is(token, "then"))
        return "write 'a => b' for \"if a then b\", and 'b <- a' in a rule";
    if (filter->kind == ',' && expects(slip->expected, "':'") && filter->previous_kind == T_NAME)
        return "give each its type, as in '!x[A] y[B]:', or its own quantifier, as in '!x in A: !y in B:'";
    if (filter->kind == ',' && expects(slip->expected, "'.'"))
        return "write '&' for \"and\"";
    if (filter->kind == '(' && expects(slip->expected, "':'") && filter->previous_kind == T_NAME)
        return "a quantifier's variables end with ':', and a negation is '~': '!x: ~P(x)'";
    if (span_is(filter->previous.span, "forall") || span_is(filter->previous.span, "exists"))
        return "write '!x:' for \"for all\" and '?x:' for \"there is\"";
    if (filter->kind == T_IN)
        return "write 'T(x)' to say that x is in T";
    if (span_is(token, "and") || span_is(token, "or") || span_is(filter->previous.span, "not"))
        return "write '&' for \"and\", '|' for \"or\" and '~' for \"not\"";
    return NULL;
}

static bool is_newer_dialect(const Slip *slip) {
    int kind = slip->filter->kind, previous = slip->filter->previous_kind;
    if (slip->place == PLACE_NAMESPACE)
        return kind == '{' && (previous == T_VOCABULARY || previous == T_THEORY || previous == T_STRUCTURE);
    return slip->place == PLACE_VOCABULARY && (kind == T_MAPS_TO || kind == '*' || (kind == '(' && previous == ':'));
}

static const char *hint_for(const Slip *slip) {
    const TokenFilter *filter = slip->filter;
    if ((filter->kind == '%' || filter->kind == '#') && starts_line(filter->token.span))
        return "a comment starts with '//'";
    if (is_in_formula(slip))
        return hint_in_formula(slip);
    if (slip->place == PLACE_NAMESPACE && filter->kind == '}')
        return "no block is open here, so this or an earlier '}' is one too many";
    if (slip->place == PLACE_NAMESPACE && filter->kind == '{' && expects(slip->expected, "':'"))
        return "name the block's vocabulary, as in 'theory T : V {'";
    if (slip->place == PLACE_NAMESPACE && filter->kind == T_NAME && expects(slip->expected, "THEORY"))
        return suggest_block_keyword(slip->reader, filter->token.span);
    if (slip->place == PLACE_TABLE && (filter->kind == T_NAME || filter->kind == T_NUMBER || filter->kind == '('))
        return "put ';' between tuples, ',' within a tuple, and quotes around an element that is not a plain name";
    if (slip->place == PLACE_TABLE && filter->kind == ',' && filter->previous_kind == ')')
        return "put ';' between tuples";
    if (slip->place == PLACE_STRUCTURE && filter->kind == '(')
        return "a structure gives whole tables, as in 'P = {1; 2}' or 'F = {1->2}'; a factlist gives single facts";
    return NULL;
}

static void complain_of_token(const Slip *slip) {
    Reader *reader = slip->reader;
    Token token = slip->filter->token;
    const char *advice;
    if (token.kind == TOKEN_BAD) {
        TokenFault fault = describe_bad_token(reader->scratch, token.span);
        complain(reader, token.span, "%s", fault.message);
        advice = fault.hint;
    } else if (is_newer_dialect(slip)) {
        complain(reader, token.span, "this is the dialect of IDP-Z3, but this file is read as IDP3");
        advice = "name each block, as in 'vocabulary V {' and 'theory T : V {'; declare 'P(T)' for 'P : T -> Bool', "
                 "and 'F(A,B) : C' for 'F : A * B -> C'";
    } else {
        const char *found = token.kind == TOKEN_END
                                ? "the end of the input"
                                : pool_format(reader->scratch, "'%s'", show_span(reader, token.span));
        complain(reader, token.span, "expected %s, but found %s", what_is_expected(slip), found);
        advice = hint_for(slip);
    }
    if (advice)
        hint(reader, "%s", advice);
}

/* After these, whatever follows would be wrong as well. */
static bool ends_reading(const Slip *slip) {
    Token token = slip->filter->token;
    return is_newer_dialect(slip) || slip->filter->frames.items[0].place != PLACE_NAMESPACE ||
           (token.kind == TOKEN_BAD && strchr(":/", *span_text(token.span)));
}

/* What the broken item was to declare must not be missed later on. */
static void excuse_item(Reader *reader, const Slip *slip) {
    if (slip->place != PLACE_NAMESPACE && slip->place != PLACE_VOCABULARY && slip->place != PLACE_CONSTRUCTORS &&
        !(slip->place == PLACE_TABLE && reader->block && reader->block->kind == BLOCK_VOCABULARY))
        return;
    Lexer lexer = slip->filter->lexer;
    Span last = slip->filter->previous.span;
    lexer.offset = last.source->line_starts[span_line(last) - 1];
    for (Token token; (token = lexer_next(&lexer)).span.offset <= last.offset && token.kind != TOKEN_END;)
        if (token.kind == TOKEN_NAME)
            excuse(reader, span_text(token.span), token.span.length);
}

void report_syntax_error(Reader *reader, const char *const *expected, size_t count) {
    const TokenFilter *filter = reader->filter;
    Slip slip = {reader, filter, filter->frames.items[filter->depth_before - 1].place, {expected, count}};
    bool starts_item = !filter->is_closing && lacks_full_stop(&slip);
    if (starts_item) {
        Span end = {filter->previous.span.source, filter->previous.span.offset + filter->previous.span.length, 0};
        complain(reader, end, "a full stop is missing at the end of this %s",
                 slip.place == PLACE_THEORY       ? "sentence"
                 : slip.place == PLACE_DEFINITION ? "rule"
                                                  : "fact");
    } else if (!filter->is_closing) {
        complain_of_token(&slip);
    }
    if (ends_reading(&slip))
        give_up(reader);
    check_error_count(reader);
    excuse_item(reader, &slip);
    filter_recover(reader, starts_item);
}
