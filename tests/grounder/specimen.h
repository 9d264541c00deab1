/* Small problems written as text, for the grounder's tests. */
#ifndef TESTS_GROUNDER_SPECIMEN_H
#define TESTS_GROUNDER_SPECIMEN_H

#include "grounder/grounder.h"
#include "inference/problem.h"

/* The contents of a vocabulary and a theory. Types are listed in the vocabulary, so the structure may be NULL. */
typedef struct Specimen {
    const char *vocabulary, *theory, *structure;
} Specimen;

Problem specimen_problem(Pool *pool, Specimen specimen);
Grounding *specimen_grounding(Pool *pool, Specimen specimen);

/* In decimal, or "infinite". */
const char *problem_count_text(Pool *pool, const Problem *problem);

#endif
