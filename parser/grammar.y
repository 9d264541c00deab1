/* The grammar. Each declaration, sentence and assignment is handed on as soon as it is complete, and the rows of a table
 * never become a tree. filter.c decides which names are keywords, and after an error where to RESUME. */
%require "3.6"
%define api.pure full
%define api.prefix {grammar_}
%define api.token.prefix {T_}
%define api.location.type {Span}
%define api.value.type union
%define parse.error custom
%locations
%param {Reader *reader}
%expect 0

%code requires {
#include "parser/structure/rows.h"
#include "parser/token_filter.h"
}

%code provides {
int grammar_lex(GRAMMAR_STYPE *value, Span *span, Reader *reader);
void grammar_error(const Span *span, Reader *reader, const char *message);
}

%code {
#include "parser/blocks.h"
#include "parser/fast_path.h"
#include "parser/sema/declare.h"
#include "parser/sema/statement.h"
#include "parser/syntax_error.h"

#define YYLLOC_DEFAULT(span, parts, count)                                                                             \
    ((span) = (count) ? span_join(YYRHSLOC(parts, 1), YYRHSLOC(parts, count)) : YYRHSLOC(parts, 0))
#define YYMAXDEPTH (6 * MAX_TERM_DEPTH)
#define YYMALLOC(size) pool_alloc(reader->pool, 1, size)
#define YYFREE(block) (void)(block)

#define LEAF(kind, variant, span) node_leaf(reader, NODE_##kind, variant, span)
#define UNARY(kind, variant, span, child) node_over(reader, NODE_##kind, variant, span, child, NULL, NULL)
#define BINARY(kind, variant, span, left, right) node_over(reader, NODE_##kind, variant, span, left, right, NULL)
#define LIST(child) UNARY(LIST, 0, (child)->span, child)

/* An operator before its operands: -(a, b). */
static Node *prefixed(Reader *reader, int operation, Node *left, Node *right, Span span) {
    bool is_sum = operation == OPERATOR_ADD || operation == OPERATOR_SUBTRACT;
    if (is_sum || operation == OPERATOR_MULTIPLY)
        return node_enclose(node_join(reader, is_sum ? NODE_SUM : NODE_PRODUCT, left, operation, right), span);
    return BINARY(ARITHMETIC, operation, span, left, right);
}
}

%token NAME "a name" NUMBER "a number" STRING "a string" LUA "a procedure's body" SKIPPED BAD_TOKEN RESUME
%token EQUIVALENT "'<=>'" IMPLIES "'=>'" IMPLIED "'<='" RULE "'<-'" MAPS_TO "'->'" RANGE "'..'" SCOPE "'::'"
%token NOT_EQUAL "'~='" LESS_EQUAL "'=<'" GREATER_EQUAL "'>='"
%token MOMENT "a date or a time"
%token NAMESPACE VOCABULARY LTC_VOCABULARY THEORY STRUCTURE FACTLIST TERM QUERY PROCEDURE FOBDD USING INCLUDE
%token TYPE ISA CONTAINS CONSTRUCTED FROM "'from'" PARTIAL EXTERN DEFINE IN SAT
%token <int> TRUTH AGGREGATE PREFIX
%token START_FILE START_ATOM START_ELEMENT START_POINTER
%token START_DECLARATIONS START_SENTENCES START_RULES START_ASSIGNMENTS START_FACTS START_ROWS

%nterm <Node *> name path paths signature reference pointer optional_name parameters parameter_list rest clock
%nterm <Node *> type_parts type_part declared constructors constructor_list symbol
%nterm <Node *> statement expression expressions arguments binder variables variable_list variable
%nterm <Node *> set pairs pair formulas target left_side fact_name
%nterm <int> bound part
%nterm <Value> element
%nterm <size_t> mark

%precedence QUANTIFIER
%right EQUIVALENT
%right IMPLIES
%right IMPLIED
%left '|'
%left '&'
%precedence '~'
%left '=' NOT_EQUAL '<' '>' LESS_EQUAL GREATER_EQUAL
%left '+' '-'
%left '*' '/'
%left '%'
%right '^'
%precedence NEGATION

%%

input:
    START_FILE blocks
  | START_ATOM expression                               { reader->atom = $2; }
  | START_ATOM expression '.'                           { reader->atom = $2; }
  | START_POINTER pointer                               { reader->atom = $2; }
  | START_ELEMENT element                               { reader->element = $2; }
  | START_DECLARATIONS declarations
  | START_SENTENCES sentences
  | START_RULES rules
  | START_ASSIGNMENTS assignments
  | START_FACTS facts
  | START_ROWS rows
  ;

/* Names */

name: NAME                                              { $$ = node_name(reader, NULL, @1); } ;
path: name | path SCOPE NAME                            { $$ = node_name(reader, $1, @3); } ;

paths:
    path                                                { $$ = LIST($1); }
  | paths ',' path                                      { $$ = node_append(reader, $1, $3); }
  ;

signature:
    '[' ']'                                             { $$ = LEAF(SIGNATURE, false, @$); }
  | '[' paths ']'                                       { $$ = node_as(NODE_SIGNATURE, false, @$, $2); }
  | '[' ':' path ']'                                    { $$ = UNARY(SIGNATURE, true, @$, $3); }
  | '[' paths ':' path ']'                              { $$ = node_as(NODE_SIGNATURE, true, @$, node_append(reader, $2, $4)); }
  ;

reference: path | path signature                        { $$ = node_sign($1, $2); } ;

pointer:
    reference
  | path '/' NUMBER                                     { $$ = node_sign($1, UNARY(ARITY, false, @3, LEAF(NUMBER, 0, @3))); }
  | path '/' NUMBER ':' NUMBER                          { $$ = node_sign($1, BINARY(ARITY, true, @3, LEAF(NUMBER, 0, @3), LEAF(NUMBER, 0, @5))); }
  ;

/* Blocks */

blocks: %empty | blocks block ;

block:
    NAMESPACE name '{'                                  { open_namespace(reader, $2); }
        blocks '}'                                      { close_namespace(reader); }
  | VOCABULARY name '{'                                 { open_vocabulary(reader, $2, NULL); }
        declarations '}'                                { close_block(reader); }
  | LTC_VOCABULARY name clock '{'                       { open_vocabulary(reader, $2, $3); }
        declarations '}'                                { close_block(reader); }
  | THEORY optional_name ':' path '{'                   { open_block(reader, BLOCK_THEORY, @1, $2, $4); }
        sentences '}'                                   { close_block(reader); }
  | STRUCTURE optional_name ':' path '{'                { open_block(reader, BLOCK_STRUCTURE, @1, $2, $4); }
        assignments '}'                                 { close_block(reader); }
  | FACTLIST optional_name ':' path '{'                 { open_block(reader, BLOCK_STRUCTURE, @1, $2, $4); }
        facts '}'                                       { close_factlist(reader); }
  | TERM name ':' path '{' expression stop '}'          { add_closed_block(reader, BLOCK_TERM, $2, $4, $6); }
  | QUERY name ':' path '{' set stop '}'                { add_closed_block(reader, BLOCK_QUERY, $2, $4, $6); }
  | PROCEDURE name '(' parameters ')' LUA               { add_procedure(reader, $2, $4, @6); }
  | FOBDD name ':' path SKIPPED                         { skip_diagram(reader, @1); }
  | include
  | INCLUDE '<' name '>'                                { attempt(reader, include_library, $3); }
  | using
  | ';'
  | '.'
  | error RESUME                                        { yyerrok; }
  ;

include:
    INCLUDE STRING                                      { include_file(reader, @2); }
  | INCLUDE NAME                                        { include_input(reader, @2); }
  ;

using:
    USING VOCABULARY path                               { attempt(reader, use_vocabulary, $3); }
  | USING NAMESPACE path                                { attempt(reader, use_namespace, $3); }
  ;

stop: %empty | '.' ;
optional_name: name | %empty                            { $$ = NULL; } ;

clock:
    %empty                                              { $$ = LEAF(LIST, 0, @$); }
  | '(' pointer ',' pointer ',' pointer ')'             { $$ = node_over(reader, NODE_LIST, 0, @$, $2, $4, $6); }
  ;

parameters:
    %empty                                              { $$ = LEAF(LIST, 0, @$); }
  | parameter_list
  | rest                                                { $$ = LIST($1); }
  | parameter_list ',' rest                             { $$ = node_append(reader, $1, $3); }
  ;

rest: RANGE '.'                                         { $$ = node_name(reader, NULL, @$); } ;

parameter_list:
    name                                                { $$ = LIST($1); }
  | parameter_list ',' name                             { $$ = node_append(reader, $1, $3); }
  ;

/* Vocabularies */

declarations: %empty | declarations declaration ;

declaration:
    type_parts                                          { attempt(reader, declare_type, $1); }
  | symbol                                              { attempt(reader, declare_symbol, $1); }
  | EXTERN VOCABULARY path                              { attempt(reader, share_vocabulary, $3); }
  | EXTERN TYPE path                                    { attempt(reader, share_type, $3); }
  | EXTERN pointer                                      { attempt(reader, share_symbol, $2); }
  | using
  | include
  | ';'
  | '.'
  | error RESUME                                        { yyerrok; }
  ;

type_parts:
    TYPE name                                           { $$ = UNARY(TYPE, 0, @$, $2); }
  | type_parts type_part                                { $$ = node_append(reader, $1, $2); }
  ;

type_part:
    ISA paths                                           { $$ = node_as(NODE_ISA, 0, @$, $2); }
  | CONTAINS paths                                      { $$ = node_as(NODE_CONTAINS, 0, @$, $2); }
  | CONSTRUCTED FROM '{' constructors '}'               { $$ = node_as(NODE_CONSTRUCTORS, 0, @$, $4); }
  | '=' table                                           { $$ = LEAF(ELEMENTS, 0, @2); }
  ;

constructors: constructor_list | constructor_list separator | %empty { $$ = LEAF(LIST, 0, @$); } ;

constructor_list:
    declared                                            { $$ = LIST($1); }
  | constructor_list separator declared                 { $$ = node_append(reader, $1, $3); }
  ;

separator: ',' | ';' ;

declared:
    name
  | name '(' ')'                                        { $$ = node_apply(reader, $1, LEAF(LIST, 0, @2), @$); }
  | name '(' paths ')'                                  { $$ = node_apply(reader, $1, $3, @$); }
  ;

symbol:
    declared                                            { $$ = UNARY(SYMBOL, false, @$, $1); }
  | declared ':' path                                   { $$ = BINARY(SYMBOL, false, @$, $1, $3); }
  | PARTIAL declared ':' path                           { $$ = BINARY(SYMBOL, true, @$, $2, $4); }
  ;

/* Theories */

sentences: %empty | sentences sentence ;

sentence:
    statement                                           { if (attempt(reader, add_sentence, $1)) clauses_fast_path(reader); }
  | definition_start '{'                                { open_definition(reader); }
        rules '}' stop                                  { close_definition(reader, span_join(@2, @5)); }
  | using
  | include
  | ';'
  | error RESUME                                        { yyerrok; }
  ;

definition_start: %empty | DEFINE ;
rules: %empty | rules rule ;

rule:
    statement                                           { attempt(reader, add_rule, $1); }
  | include
  | error RESUME                                        { yyerrok; }
  ;

statement:
    expression '.'                                      { $$ = UNARY(LIST, 0, @$, $1); }
  | expression RULE '.'                                 { $$ = BINARY(RULE, (int)@2.offset, @$, $1, LEAF(TRUTH, true, @2)); }
  | expression RULE expression '.'                      { $$ = BINARY(RULE, (int)@2.offset, @$, $1, $3); }
  ;

expression:
    reference
  | reference '(' arguments ')'                         { $$ = node_apply(reader, $1, $3, @$); }
  | NUMBER                                              { $$ = LEAF(NUMBER, false, @1); }
  | MOMENT                                              { $$ = LEAF(MOMENT, 0, @1); }
  | STRING                                              { $$ = LEAF(STRING, 0, @1); }
  | '@' variable                                        { $$ = node_as(NODE_STRING, true, @$, $2); }
  | TRUTH                                               { $$ = LEAF(TRUTH, $1, @1); }
  | '(' expression ')'                                  { $$ = node_enclose($2, @$); }
  | AGGREGATE set                                       { $$ = UNARY(AGGREGATE, $1, @$, $2); }
  | AGGREGATE '[' pairs ']'                             { $$ = node_as(NODE_AGGREGATE, $1, @$, $3); }
  | '#' set                                             { $$ = UNARY(AGGREGATE, AGGREGATE_COUNT, @$, $2); }
  | '#' '(' arguments ')'                               { $$ = node_count_formulas(reader, $3, @$); }
  | '#' '[' formulas ']'                                { $$ = node_count_formulas(reader, $3, @$); }
  | '-' expression %prec NEGATION                       { $$ = node_negate(reader, $2, @$); }
  | '-' '(' expression ',' expression ')'               { $$ = prefixed(reader, OPERATOR_SUBTRACT, $3, $5, @$); }
  | PREFIX '(' expression ',' expression ')'            { $$ = prefixed(reader, $1, $3, $5, @$); }
  | expression '^' expression                           { $$ = BINARY(ARITHMETIC, OPERATOR_POWER, @$, $1, $3); }
  | expression '%' expression                           { $$ = BINARY(ARITHMETIC, OPERATOR_MODULO, @$, $1, $3); }
  | expression '/' expression                           { $$ = BINARY(ARITHMETIC, OPERATOR_DIVIDE, @$, $1, $3); }
  | expression '*' expression                           { $$ = node_join(reader, NODE_PRODUCT, $1, OPERATOR_MULTIPLY, $3); }
  | expression '+' expression                           { $$ = node_join(reader, NODE_SUM, $1, OPERATOR_ADD, $3); }
  | expression '-' expression                           { $$ = node_join(reader, NODE_SUM, $1, OPERATOR_SUBTRACT, $3); }
  | expression '=' expression                           { $$ = node_join(reader, NODE_CHAIN, $1, COMPARE_EQUAL, $3); }
  | expression NOT_EQUAL expression                     { $$ = node_join(reader, NODE_CHAIN, $1, LINK_NOT_EQUAL, $3); }
  | expression '<' expression                           { $$ = node_join(reader, NODE_CHAIN, $1, COMPARE_LESS, $3); }
  | expression '>' expression                           { $$ = node_join(reader, NODE_CHAIN, $1, COMPARE_GREATER, $3); }
  | expression LESS_EQUAL expression                    { $$ = node_join(reader, NODE_CHAIN, $1, COMPARE_LESS_EQUAL, $3); }
  | expression GREATER_EQUAL expression                 { $$ = node_join(reader, NODE_CHAIN, $1, COMPARE_GREATER_EQUAL, $3); }
  | '~' expression                                      { $$ = UNARY(NOT, 0, @$, $2); }
  | expression '&' expression                           { $$ = node_join(reader, NODE_AND, $1, 0, $3); }
  | expression '|' expression                           { $$ = node_join(reader, NODE_OR, $1, 0, $3); }
  | expression IMPLIED expression                       { $$ = BINARY(IMPLIED, 0, @$, $1, $3); }
  | expression IMPLIES expression                       { $$ = BINARY(IMPLIES, 0, @$, $1, $3); }
  | expression EQUIVALENT expression                    { $$ = BINARY(EQUIVALENT, 0, @$, $1, $3); }
  | '!' binder ':' expression %prec QUANTIFIER          { $$ = BINARY(FORALL, 0, @$, $2, $4); }
  | '?' binder ':' expression %prec QUANTIFIER          { $$ = BINARY(EXISTS, 0, @$, $2, $4); }
  | '?' bound NUMBER binder ':' expression %prec QUANTIFIER
                                                        { $$ = node_over(reader, NODE_COUNTING, $2, @$, $4, $6, LEAF(NUMBER, false, @3)); }
  ;

bound:
    %empty                                              { $$ = COMPARE_EQUAL; }
  | '='                                                 { $$ = COMPARE_EQUAL; }
  | '<'                                                 { $$ = COMPARE_LESS; }
  | '>'                                                 { $$ = COMPARE_GREATER; }
  | LESS_EQUAL                                          { $$ = COMPARE_LESS_EQUAL; }
  | GREATER_EQUAL                                       { $$ = COMPARE_GREATER_EQUAL; }
  ;

arguments:
    %empty                                              { $$ = LEAF(LIST, 0, @$); }
  | set                                                 { $$ = LIST($1); }
  | expressions
  ;

expressions:
    expression                                          { $$ = LIST($1); }
  | expressions ',' expression                          { $$ = node_append(reader, $1, $3); }
  ;

formulas:
    expression                                          { $$ = LIST($1); }
  | formulas separator expression                       { $$ = node_append(reader, $1, $3); }
  ;

pairs:
    pair                                                { $$ = LIST($1); }
  | pairs separator pair                                { $$ = node_append(reader, $1, $3); }
  ;

pair: '(' expression ',' expression ')'                 { $$ = node_singleton(reader, $2, $4); } ;

set:
    '{' ':' expression '}'                              { $$ = node_singleton(reader, $3, NULL); }
  | '{' ':' expression ':' expression '}'               { $$ = node_singleton(reader, $3, $5); }
  | '{' binder ':' expression '}'                       { $$ = BINARY(SET, 0, @$, $2, $4); }
  | '{' binder ':' expression ':' expression '}'        { $$ = node_over(reader, NODE_SET, 0, @$, $2, $4, $6); }
  ;

binder:
    variables
  | variables IN reference                              { $$ = node_guard(reader, $1, $3, true); }
  | variables SAT expression                            { $$ = node_guard(reader, $1, $3, false); }
  ;

variables: variable_list | '(' variable_list ')'        { $$ = $2; } ;

variable_list:
    variable                                            { $$ = UNARY(BINDER, 0, @$, $1); }
  | variable_list variable                              { $$ = node_append(reader, $1, $2); }
  | variable_list ',' variable                          { $$ = node_append(reader, $1, $3); }
  ;

variable: name | name '[' path ']'                      { $$ = node_sign($1, UNARY(SIGNATURE, false, @3, $3)); } ;

/* Structures */

assignments: %empty | assignments assignment ;

assignment:
    target table                                        { attempt(reader, assign_rows, $1); }
  | target element                                      { assign_element(reader, $1, $2, @2); }
  | target PROCEDURE path                               { attempt(reader, assign_procedure, node_append(reader, $1, $3)); }
  | using
  | include
  | separator
  | '.'
  | error RESUME                                        { yyerrok; }
  ;

target: left_side                                       { $$ = $1; rows_start(reader); } ;

left_side:
    pointer '='                                         { $$ = UNARY(LIST, PART_WHOLE, @1, $1); }
  | pointer '<' part '>' '='                            { $$ = UNARY(LIST, $3, @1, $1); }
  | pointer '<' part GREATER_EQUAL                      { $$ = UNARY(LIST, $3, @1, $1); }
  ;

part: NAME                                              { $$ = part_named(reader, @1); } ;

table: table_start rows '}'                             { rows_conclude(reader, @$); } ;
table_start: '{'                                        { rows_start(reader); } ;
rows: optional_row | rows ';' optional_row ;
optional_row: %empty | include | row                    { rows_end_row(reader, @1); } ;

row:
    tuple
  | tuple MAPS_TO result
  | MAPS_TO result
  ;

tuple: cells | '(' ')' | '(' cells ')' ;
result: element                                         { rows_add_result(reader, $1); } ;
cells: cell | cells ',' cell ;

cell:
    element                                             { rows_add_cell(reader, $1, $1); }
  | element RANGE element                               { rows_add_range(reader, $1, $3, @$); }
  ;

element:
    NUMBER                                              { $$ = rows_number(reader, @1, false); }
  | '-' NUMBER                                          { $$ = rows_number(reader, @2, true); }
  | NUMBER '/' NUMBER                                   { $$ = rows_fraction(reader, @1, @3, false); }
  | '-' NUMBER '/' NUMBER                               { $$ = rows_fraction(reader, @2, @4, true); }
  | MOMENT                                              { $$ = rows_moment(reader, @1); }
  | STRING                                              { $$ = string_value(reader, @1); }
  | word                                                { $$ = rows_word(reader, @1); }
  | word '(' mark elements ')'                          { $$ = rows_compound(reader, @1, $3); }
  | word signature '(' mark elements ')'                { $$ = rows_compound(reader, @1, $4); }
  | word '(' mark ')'                                   { $$ = rows_compound(reader, @1, $3); }
  ;

word: NAME | word SCOPE NAME                            { @$ = @3; } ;
mark: %empty                                            { $$ = reader->rows.arguments.count; } ;
elements: argument | elements ',' argument ;
argument: element                                       { rows_add_argument(reader, $1); } ;

facts: %empty | facts fact ;

fact:
    fact_name fact_rest '.'                             { end_fact(reader, @1, $1, @$); }
  | fact_name fact_rest '?'                             { warn(reader, @3, "this query is read as a fact"); end_fact(reader, @1, $1, @$); }
  | using
  | include
  | error RESUME                                        { yyerrok; }
  ;

fact_name:
    word                                                { $$ = NULL; rows_start(reader); }
  | word signature                                      { $$ = $2; @$ = @1; rows_start(reader); }
  ;

fact_rest: fact_tuples | fact_tuples '=' result ;
fact_tuples: %empty | '(' ')' | '(' fact_rows ')' ;
fact_rows: cells | fact_rows next_fact_row cells ;
next_fact_row: ';'                                      { rows_end_row(reader, @1); } ;

%%

static int yyreport_syntax_error(const yypcontext_t *state, Reader *reader) {
    yysymbol_kind_t kinds[YYNTOKENS];
    const char *expected[YYNTOKENS];
    int count = yypcontext_expected_tokens(state, kinds, YYNTOKENS);
    for (int at = 0; at < count; at++)
        expected[at] = yysymbol_name(kinds[at]);
    report_syntax_error(reader, expected, (size_t)count);
    return 0;
}

void grammar_error(const Span *span, Reader *reader, const char *message) {
    (void)message;
    context_error(reader->context, *span, "this nests too deep: the limit is %d for a formula and %d for an element",
                  MAX_NESTING, MAX_TERM_DEPTH);
}
