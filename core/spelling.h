/* Finding the name that a misspelt word was meant to be. */
#ifndef CORE_SPELLING_H
#define CORE_SPELLING_H

#include <stdbool.h>
#include <stddef.h>

typedef struct Spelling {
    const char *word;
    const char *closest; /* NULL while nothing offered is close enough to suggest */
    size_t distance;     /* that a candidate must stay below */
} Spelling;

Spelling spelling_of(const char *word);

/* Whether the candidate has become the closest. A wrong letter case counts for nothing. */
bool spelling_offer(Spelling *spelling, const char *candidate);

#endif
