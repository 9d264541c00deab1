/* Knowledge bases for the engine's tests: read from a text, or drawn at random. */
#ifndef TESTS_EVAL_SAMPLE_H
#define TESTS_EVAL_SAMPLE_H

#include "core/random.h"
#include "logic/base.h"

/* Its blocks are named T, S, Q and t. Those that are missing are NULL. */
typedef struct Sample {
    const char *text;
    KnowledgeBase *base;
    Theory *theory;
    Structure *structure;
    Query *query;
    NamedTerm *term;
} Sample;

Sample sample_read(Pool *pool, const char *text);
const Symbol *sample_symbol(const Sample *sample, const char *name);

typedef struct SampleShape {
    bool definition;      /* T holds one that defines D, E and d; otherwise there is a query Q */
    bool free_aggregates; /* they may stand anywhere, and not only on a side of a comparison */
    bool guarded;         /* some variables are of Z, but guarded so that more elements in Z change nothing */
} SampleShape;

/* S is two-valued on all but D, E and d. */
Sample sample_draw(Pool *pool, Random *random, SampleShape shape);

/* A copy of the structure that has forgotten some of it. */
Structure *sample_blur(Pool *pool, Random *random, const Structure *structure, bool functions_too);

#endif
