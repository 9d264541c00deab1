/* Saying what is wrong with a token that the grammar does not expect, and finding where to read on. */
#include <string.h>

#include "core/spelling.h"
#include "parser/fodot/grammar.h"
#include "parser/reader/expected.h"

typedef struct Slip {
    Tokens *tokens;
    size_t depth; /* of the openings, up to the innermost list of items */
    Zone zone;    /* that list's */
    Expected expected;
} Slip;

void refuse_bad_word(Reader *reader, Span word) {
    if (*span_text(word) == '\'' && word.length <= MAX_NAME_LENGTH)
        refuse(reader, word, "end it with a straight '", "this quoted name is not closed on its line");
    TokenFault fault = describe_bad_token(reader->scratch, word);
    bool is_quote = strstr(fault.message, "curly quote");
    bool is_dash = strstr(fault.message, "is a dash");
    refuse(reader, word,
           is_quote  ? "write a straight ' around a name"
           : is_dash ? "write '-'"
                     : fault.hint,
           "%s", fault.message);
}

/* Of all that would do, the one thing that the writer most likely meant. */
static const char *what_is_expected(const Slip *slip) {
    static const char *const by_sign[][2] = {{"THEORY", "a block, such as a vocabulary, a theory or a structure"},
                                             {"IMPORT", "a declaration"},
                                             {"IF", "a formula or a term"},
                                             {"PARTIAL", "a signature, such as 'A * B -> Bool'"},
                                             {"CONCEPT", "a type"},
                                             {"a date", "a table in braces, or an element"},
                                             {"a table", "a table in braces"},
                                             {"a string", "a call or a value"}};
    const char *missing = missing_by_sign(slip->expected, by_sign, COUNT_OF(by_sign));
    if (missing)
        return missing;
    static const char *const closers[] = {"'then'", "'.'", "'else'", "'{'", "':'", "'->'", "':='", "'}'", "a name"};
    return missing_closer(slip->expected, closers, COUNT_OF(closers));
}

static const char *hint_between_blocks(const Slip *slip) {
    static const char *const keywords[] = {"vocabulary", "theory", "structure", "display", "procedure"};
    Reader *reader = slip->tokens->reader;
    if (slip->tokens->word.kind == '}')
        return "no block is open here, so this or an earlier '}' is one too many";
    Spelling guess = spelling_of(show_span(reader, slip->tokens->word.span));
    for (size_t at = 0; at < COUNT_OF(keywords) && expects(slip->expected, "THEORY"); at++)
        spelling_offer(&guess, keywords[at]);
    return guess.closest ? pool_format(reader->scratch, "did you mean '%s'?", guess.closest) : NULL;
}

static const char *hint_in_vocabulary(int kind, int previous) {
    if (kind == '.' || kind == ';')
        return "nothing stands between declarations";
    if (kind == '=')
        return "write 'type T := {a, b}'";
    if (kind == ',' && previous == F_NAME)
        return "put '*' between the types of the arguments: 'p: A * B -> Bool'";
    return "declare a predicate as 'p: A * B -> Bool', a function as 'f: A -> B' and a constant as 'c: () -> A'";
}

static const char *hint_in_formula(const Slip *slip, int kind, int previous) {
    if (kind == '[')
        return "write 'x in T' for a variable's type; an annotation stands before what it describes";
    if ((kind == F_NAME || kind == F_IN) && previous == F_NAME && expects(slip->expected, "':'"))
        return "put ',' between variables: '!x, y in T: ...'";
    if (kind == F_MAPS_TO)
        return "write '=>' for an implication";
    if (kind == F_RULE)
        return "a rule has one '<-', outside all parentheses; to compare with a negative number, leave a space";
    if (kind == F_STRING)
        return "FO-dot has no strings; write a name, in single quotes if need be";
    if (previous == F_IN && kind == F_NAME)
        return "write 'T(x)' to say that x is in T";
    if (kind == ',' && expects(slip->expected, "'.'"))
        return "write '&' for \"and\"";
    if (kind == '{' && previous == '=')
        return "a table is given with ':='";
    return expects(slip->expected, "'else'") ? "an implication in words has a comma: 'if p(), then q()'" : NULL;
}

static const char *hint_for(const Slip *slip) {
    int kind = slip->tokens->word.kind, previous = slip->tokens->previous.kind;
    if ((kind == '%' || kind == '#') && starts_line(slip->tokens->word.span))
        return "a comment starts with '//'";
    switch (slip->zone) {
    case ZONE_FILE:
        return hint_between_blocks(slip);
    case ZONE_VOCABULARY:
        return hint_in_vocabulary(kind, previous);
    case ZONE_STRUCTURE:
        return "a structure gives whole tables, as in 'p := {(a, b), (b, c)}.' or 'f := {a -> 1} else 0.'";
    case ZONE_PROCEDURE:
        return "a procedure is a list of calls and assignments; it has no operators, conditions or loops";
    default:
        return hint_in_formula(slip, kind, previous);
    }
}

static bool starts_block(const Tokens *tokens, Span name) {
    if (!(span_is(name, "vocabulary") || span_is(name, "theory") || span_is(name, "structure") ||
          span_is(name, "display") || span_is(name, "procedure")))
        return false;
    Lexer lexer = tokens->lexer;
    lexer.offset = name.offset + name.length;
    int next = words_next(&lexer).kind;
    return starts_line(name) && (next == F_NAME || next == '{');
}

static void check_braces(const Slip *slip) {
    Tokens *tokens = slip->tokens;
    Span span = starts_block(tokens, tokens->previous.span) ? tokens->previous.span : tokens->word.span;
    if (slip->depth == 1 || (tokens->word.kind != F_END && !starts_block(tokens, span)))
        return;
    complain(tokens->reader, tokens->openings.items[slip->depth - 1].bracket, "this '{' is never closed");
    report(tokens->reader->context, SEVERITY_NOTE, span, "expected '}' before %s",
           span.length ? "this" : "the end of the file");
    give_up(tokens->reader);
}

static bool lacks_full_stop(const Slip *slip) {
    const Tokens *tokens = slip->tokens;
    int kind = tokens->word.kind;
    return expects(slip->expected, "'.'") && slip->zone != ZONE_PROCEDURE && slip->depth == tokens->depth_before &&
           (kind == '}' || (starts_line(tokens->word.span) && (kind == F_NAME || kind == F_NUMBER || kind == F_RULE ||
                                                               (kind < F_NAME && strchr("!?~{([#$", kind)))));
}

static void complain_of_word(const Slip *slip) {
    Reader *reader = slip->tokens->reader;
    Word word = slip->tokens->word;
    if (word.kind == F_IMPLIES || word.kind == F_IMPLIED || word.kind == F_EQUIVALENT || word.kind == '^') {
        if (ends_operand(slip->tokens->previous.kind) && slip->tokens->block == ZONE_THEORY) {
            complain(reader, word.span, "'%s' does not chain", show_span(reader, word.span));
            hint(reader, "add parentheses%s", word.kind == F_IMPLIED ? ", or write '=<' for \"at most\"" : "");
            return;
        }
    }
    const char *found = word.kind == F_END ? "the end of the input"
                                           : pool_format(reader->scratch, "'%s'", show_span(reader, word.span));
    complain(reader, word.span, "expected %s, but found %s", what_is_expected(slip), found);
    const char *advice = hint_for(slip);
    if (advice)
        hint(reader, "%s", advice);
}

/* The word will be read again, as the start of an item. */
static void step_back(const Slip *slip) {
    Tokens *tokens = slip->tokens;
    tokens->lexer.offset = tokens->word.span.offset;
    tokens->word.kind = slip->zone == ZONE_VOCABULARY ? '{' : '.';
}

static void skip_item(const Slip *slip) {
    Tokens *tokens = slip->tokens;
    bool has_stops = slip->zone != ZONE_VOCABULARY && slip->zone != ZONE_PROCEDURE;
    for (bool is_first = true; !(has_stops && tokens->word.kind == '.'); is_first = false) {
        if (tokens->word.kind == F_END)
            give_up(tokens->reader);
        if (tokens->openings.count < slip->depth || (!has_stops && !is_first && starts_line(tokens->word.span))) {
            step_back(slip);
            return;
        }
        tokens_advance(tokens);
    }
}

void report_slip(Tokens *tokens, const char *const *expected, size_t count) {
    Reader *reader = tokens->reader;
    Slip slip = {tokens, tokens->depth_before, .expected = {expected, count}};
    while (slip.depth > 1 && tokens->openings.items[slip.depth - 1].zone >= ZONE_BRACKETS)
        slip.depth--;
    slip.zone = tokens->openings.items[slip.depth - 1].zone;
    if (tokens->word.kind == F_BAD_TOKEN)
        refuse_bad_word(reader, tokens->word.span);
    check_braces(&slip);
    bool lacks_stop = lacks_full_stop(&slip);
    Span before = tokens->previous.span;
    if (lacks_stop)
        complain(reader, (Span){before.source, before.offset + before.length, 0}, "a full stop is missing here");
    else
        complain_of_word(&slip);
    if (slip.depth == 1)
        give_up(reader);
    check_error_count(reader);
    if (lacks_stop)
        step_back(&slip);
    else
        skip_item(&slip);
    tokens->openings.count = slip.depth;
    tokens->block = tokens->openings.items[1].zone;
    tokens->has_arrow = false;
    tokens->inserted = F_RESUME;
}
