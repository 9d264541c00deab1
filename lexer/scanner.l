/* The scanner. It runs over the decoded text in place, so it never refills or copies a buffer. */
%option reentrant prefix="scanner_" extra-type="Pool *"
%option 8bit full ecs never-interactive nodefault warn
%option noyywrap nounput noinput noyyalloc noyyrealloc noyyfree

%top{
#include "core/context.h"
#include "lexer/lexer.h"
}

%{
#define YY_FATAL_ERROR(message) ((void)yy_fatal_error, context_fail(pool_context(yyget_extra(yyscanner)), STATUS_OUT_OF_MEMORY))

enum { FOREIGN_NAME = TOKEN_KIND_COUNT };
%}

TAIL        [\x80-\xBF]
CHARACTER   [\xC2-\xDF]{TAIL}|[\xE0-\xEF]{TAIL}{2}|[\xF0-\xF4]{TAIL}{3}
SPACE       [ \t\n\v\f]|\xC2[\x85\xA0]|\xE2\x80[\x80-\x8B\xA8\xA9\xAF]|\xE2\x81[\x9F\xA0]|\xE3\x80\x80|\xEF\xBB\xBF

/* All but the blocks that hold the spaces and signs below. Whether it is a letter is decided afterwards. */
FOREIGN2    \xC2[\xAA\xB5\xBA]|\xC3[\x80-\x96\x98-\xB6\xB8-\xBF]|[\xC4-\xDF]{TAIL}
FOREIGN3    ([\xE0\xE1\xE4-\xEE]{TAIL}|\xE2[\x82-\x85\xB0-\xB7]|\xE3[\x81-\xBF]|\xEF[\x80-\xBA\xBC-\xBF]){TAIL}
FOREIGN     {FOREIGN2}|{FOREIGN3}|\xE3\x80[\x85-\x87]|\xEF\xBB[\x80-\xBC]|[\xF0-\xF4]{TAIL}{3}
COMMENTED   ([^*]|"*"+[^*/])*
JOINER      \xE2\x80[\x8C\x8D]

%%

{SPACE}+                                ;
("//"|"--")[^\n]*                       ;
"/*"{COMMENTED}"*"+"/"                  ;
    /* IDP3 reads the first three characters as the start of a comment, and people switch code off that way. */
"/**//"[ \t\n]{COMMENTED}"*"+"/"        ;
"/*"{COMMENTED}"*"*                     return TOKEN_BAD;

_*[A-Za-z][A-Za-z0-9_']*                return TOKEN_NAME;
_*([A-Za-z]|{FOREIGN})([A-Za-z0-9_']|{FOREIGN}|{JOINER})* return FOREIGN_NAME;
[0-9]+("."[0-9]+)?                      return TOKEN_NUMBER;
"#"[0-9]+("-"[0-9]+"-"|":")[0-9]+       return TOKEN_MOMENT;
\"([^"\\\n]|\\.)*\"                     return TOKEN_STRING;
'([^\n\x80-\xFF]|\\.|{CHARACTER})'      return TOKEN_STRING;

"<=>"|"⇔"|"↔"|"⟺"|"⟷"|"≡"               return TOKEN_EQUIVALENT;
"=>"|"⇒"|"⟹"                            return TOKEN_IMPLIES;
"<="|"⇐"|"⟸"                            return TOKEN_IMPLIED;
"<-"|"←"|"⟵"                            return TOKEN_RULE;
"->"|"→"|"↦"                            return TOKEN_MAPS_TO;
"~="|"≠"                                return TOKEN_NOT_EQUAL;
"=<"|"≤"|"⩽"                            return TOKEN_LESS_EQUAL;
">="|"≥"|"⩾"                            return TOKEN_GREATER_EQUAL;
".."                                    return TOKEN_RANGE;
"::"                                    return TOKEN_SCOPE;
"∀"                                     return '!';
"∃"                                     return '?';
"¬"                                     return '~';
"∧"                                     return '&';
"∨"                                     return '|';
"−"                                     return '-';
"×"|"⋅"|"·"                             return '*';
[-+*/%^~&|!?#@=<>(){}\[\],;:.]          return yytext[0];

"!="|"=="|"<>"|"\\="|"&&"|"||"|":="|"<->"|"*/" return TOKEN_BAD;
\"([^"\\\n]|\\.)*|'[^'\n]*'             return TOKEN_BAD;
{CHARACTER}|.                           return TOKEN_BAD;

%%

#include "lexer/in_place.h"

Lexer lexer_open(Pool *pool, const Source *source) {
    return open_in_place(pool, source);
}

static TokenKind checked(int kind, Span span) {
    if (span.length > (kind == TOKEN_STRING ? MAX_STRING_LENGTH : MAX_NAME_LENGTH))
        return TOKEN_BAD;
    if (kind == FOREIGN_NAME)
        return is_made_of_letters(span) ? TOKEN_NAME : TOKEN_BAD;
    return (TokenKind)kind;
}

Token lexer_next(Lexer *lexer) {
    Span span;
    int kind = scan_in_place(lexer, &span);
    return (Token){checked(kind, span), span};
}
