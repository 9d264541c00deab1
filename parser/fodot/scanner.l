/* The scanner of FO-dot. Like the first one, it runs over the decoded text in place and knows no keywords. */
%option reentrant prefix="fodot_scanner_" extra-type="Pool *"
%option 8bit full ecs never-interactive nodefault warn
%option noyywrap nounput noinput noyyalloc noyyrealloc noyyfree

%top{
#include "core/context.h"
#include "parser/fodot/grammar.h"
#include "parser/fodot/tokens.h"
}

%{
#define YY_FATAL_ERROR(message) ((void)yy_fatal_error, context_fail(pool_context(yyget_extra(yyscanner)), STATUS_OUT_OF_MEMORY))
enum { FOREIGN_NAME = -1 };
%}

TAIL        [\x80-\xBF]
CHARACTER   [\xC2-\xDF]{TAIL}|[\xE0-\xEF]{TAIL}{2}|[\xF0-\xF4]{TAIL}{3}
SPACE       [ \t\n\v\f]|\xC2[\x85\xA0]|\xE2\x80[\x80-\x8B\xA8\xA9\xAF]|\xE2\x81[\x9F\xA0]|\xE3\x80\x80|\xEF\xBB\xBF
FOREIGN2    \xC2[\xAA\xB5\xBA]|\xC3[\x80-\x96\x98-\xB6\xB8-\xBF]|[\xC4-\xDF]{TAIL}
FOREIGN3    ([\xE0\xE1\xE4-\xEE]{TAIL}|\xE2[\x82-\x85\xB0-\xB7]|\xE3[\x81-\xBF]|\xEF[\x80-\xBA\xBC-\xBF]){TAIL}
FOREIGN     {FOREIGN2}|{FOREIGN3}|\xE3\x80[\x85-\x87]|\xEF\xBB[\x80-\xBC]|[\xF0-\xF4]{TAIL}{3}
WORD        ([A-Za-z_]|{FOREIGN})([A-Za-z0-9_]|{FOREIGN}|\xE2\x80[\x8C\x8D])*
QUOTED      '[^'\n]*'
COMMENTED   ([^*]|"*"+[^*/])*
SHIFT       " "*[-+]?[0-9]+" "*

%%

{SPACE}+                                ;
("//"|"#!")[^\n]*                       ;
"/*"{COMMENTED}"*"+"/"                  ;
"/*"{COMMENTED}"*"*                     return F_BAD_TOKEN;
"@prefix"[ \t]+{WORD}?[ \t]*":"[ \t]*"<"[^>\n]*">"[ \t]*"." return F_PREFIX;

[A-Za-z_][A-Za-z0-9_]*|`?{QUOTED}       return F_NAME;
`?({WORD}?"::")?{WORD}                  return FOREIGN_NAME;
([0-9]+("."[0-9]+)?|"."[0-9]+)([eE][-+]?[0-9]+)? return F_NUMBER;
"#"[0-9]+"-"[0-9]+"-"[0-9]+             return F_DATE;
"#TODAY"("("{SHIFT}","{SHIFT}","{SHIFT}")")? return F_DATE;
f?\"([^"\\\n]|\\.)*\"                   return F_STRING;

"<=>"|"⇔"|"↔"|"⟺"|"⟷"|"≡"               return F_EQUIVALENT;
"=>"|"⇒"|"⟹"                            return F_IMPLIES;
"<="|"⇐"|"⟸"                            return F_IMPLIED;
"<-"|"←"|"⟵"                            return F_RULE;
"->"|"→"|"↦"                            return F_MAPS_TO;
"~="|"≠"                                return F_NOT_EQUAL;
"=<"|"≤"|"⩽"                            return F_LESS_EQUAL;
">="|"≥"|"⩾"                            return F_GREATER_EQUAL;
":="|"≜"|"≔"                            return F_DEFINE;
">>"|":>="|":>"|"⊇"|":⊇"                return F_EXTEND;
"<:"|"⊆"                                return F_WITHIN;
".."                                    return F_RANGE;
"∈"                                     return F_IN;
"∉"                                     return F_NOT_IN;
"∀"                                     return '!';
"∃"                                     return '?';
"¬"                                     return '~';
"∧"                                     return '&';
"∨"                                     return '|';
"−"                                     return '-';
"⨯"|"×"|"⋅"|"·"                         return '*';
[-+*/%^~&|!?#$=<>(){}\[\],;:.]          return yytext[0];

"!="|"=="|"<>"|"\\="|"&&"|"||"|"<->"|"*/" return F_BAD_TOKEN;
\"([^"\\\n]|\\.)*|'[^'\n]*              return F_BAD_TOKEN;
{CHARACTER}|.                           return F_BAD_TOKEN;

%%

#include "lexer/in_place.h"

Lexer words_open(Pool *pool, const Source *source) {
    return open_in_place(pool, source);
}

static int checked(int kind, Span span) {
    if (span.length > (kind == F_STRING ? MAX_STRING_LENGTH : MAX_NAME_LENGTH))
        return F_BAD_TOKEN;
    if (kind == FOREIGN_NAME)
        return is_made_of_letters(span) ? F_NAME : F_BAD_TOKEN;
    return kind;
}

Word words_next(Lexer *lexer) {
    Span span;
    int kind = scan_in_place(lexer, &span);
    return (Word){checked(kind, span), span};
}
