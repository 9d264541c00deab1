/* What lets a Flex scanner run over a decoded text in place, with its memory in a pool. It is written in Flex's own
 * names, so each scanner includes it once, after its rules. The scanner is reentrant, and its extra is the pool. */
#ifndef LEXER_IN_PLACE_H
#define LEXER_IN_PLACE_H

#include "lexer/lexer.h"

void *yyalloc(yy_size_t size, yyscan_t scanner) {
    return pool_alloc(yyget_extra(scanner), 1, size);
}

/* Only a buffer that the scanner fills itself would grow. */
void *yyrealloc(void *block, yy_size_t size, yyscan_t scanner) {
    (void)block, (void)size;
    context_fail(pool_context(yyget_extra(scanner)), STATUS_OUT_OF_MEMORY);
}

void yyfree(void *block, yyscan_t scanner) {
    (void)block, (void)scanner;
}

static Lexer open_in_place(Pool *pool, const Source *source) {
    Lexer lexer = {.source = source};
    yylex_init_extra(pool, &lexer.scanner);
    yy_scan_buffer((char *)source->text, (yy_size_t)source->length + 2, lexer.scanner);
    return lexer;
}

/* What the rule for the text from lexer->offset on returns, or 0 with an empty span at the end. */
static int scan_in_place(Lexer *lexer, Span *span) {
    struct yyguts_t *yyg = lexer->scanner;
    const Source *source = lexer->source;
    int kind = 0;
    if (lexer->offset < source->length) {
        yyg->yy_c_buf_p = (char *)source->text + lexer->offset;
        yyg->yy_hold_char = *yyg->yy_c_buf_p;
        YY_CURRENT_BUFFER_LVALUE->yy_buffer_status = YY_BUFFER_NORMAL;
        kind = yylex(yyg);
    }
    *span = (Span){source, source->length, 0};
    if (kind) {
        *yyg->yy_c_buf_p = yyg->yy_hold_char;
        *span = (Span){source, (uint32_t)(yytext - source->text), (uint32_t)yyleng};
    }
    lexer->offset = span->offset + span->length;
    return kind;
}

#endif
