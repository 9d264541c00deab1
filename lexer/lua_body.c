/* Finding the end of a procedure. Braces in Lua's strings and comments do not count. */
#include "lexer/lexer.h"

#include <string.h>

static char *past(char *at, const char *closing) {
    char *found = strstr(at, closing);
    return found ? found + strlen(closing) : at + strlen(at);
}

/* NULL if no long bracket, such as [==[, opens here. */
static char *past_long_bracket(char *at) {
    if (*at != '[')
        return NULL;
    size_t level = strspn(at + 1, "=");
    if (at[level + 1] != '[')
        return NULL;
    for (char *close = at; (close = strchr(close + 1, ']'));)
        if (strspn(close + 1, "=") == level && close[level + 1] == ']')
            return close + level + 2;
    return at + strlen(at);
}

/* An unfinished string ends with its line, and Lua reports it. */
static char *past_string(char *at) {
    char quote = *at++;
    while (*at && *at != quote && *at != '\n')
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return *at ? at + 1 : at;
}

static char *past_piece(char *at) {
    if (*at == '"' || *at == '\'')
        return past_string(at);
    if (at[0] == '/' && at[1] == '*')
        return past(at + 2, "*/");
    if (at[0] == '/' && at[1] == '/')
        return past(at, "\n");
    bool is_comment = at[0] == '-' && at[1] == '-';
    char *end = past_long_bracket(is_comment ? at + 2 : at);
    return end ? end : is_comment ? past(at, "\n") : at + 1;
}

bool lexer_skip_lua(Lexer *lexer) {
    char *text = (char *)lexer->source->text;
    size_t depth = 1;
    for (char *at = text + lexer->offset; *at; at = past_piece(at)) {
        /* Lua does not take a non-breaking space for a space. */
        if (at[0] == '\xC2' && at[1] == '\xA0')
            at[0] = at[1] = ' ';
        depth += *at == '{';
        if (*at == '}' && !--depth) {
            lexer->offset = (uint32_t)(at + 1 - text);
            return true;
        }
    }
    return false;
}
