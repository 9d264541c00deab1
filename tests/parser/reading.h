/* Reading a text, and seeing what came of it. */
#ifndef TESTS_PARSER_READING_H
#define TESTS_PARSER_READING_H

#include "parser/parser.h"
#include "tests/support/harness.h"

typedef struct Outcome {
    KnowledgeBase *base;
    Status status;
    size_t errors, warnings;
    const char *messages; /* one a line, as "line:column: severity: message" */
} Outcome;

/* Runs `body` on `data`, and collects the messages. */
Outcome outcome_of(KnowledgeBase *base, void (*body)(void *), void *data);

Outcome read_bytes(const char *bytes, size_t length);
Outcome read_text(const char *text);
Outcome read_path(const char *path, const PathGuard *guard);

/* The theories, structures, terms and queries as they print, with single spaces. There must have been no error. */
const char *contents(Outcome outcome);

/* A path in a temporary folder that goes with the test's pool. */
const char *write_temporary(const char *name, const char *bytes, size_t length);

#define assert_has(text, part) ck_assert_msg(strstr(text, part), "'%s' is not in: %.1500s", part, text)

#endif
