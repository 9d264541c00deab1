/* Checks of justid's answers against the models that brute force found. Each uses trial->problem as it stands. */
#ifndef TESTS_RANDOM_PROMISES_H
#define TESTS_RANDOM_PROMISES_H

#include "tests/random/trial.h"

/* The five promises of a printed model, over all models of a run. */
void check_expansion(Trial *trial);

/* The same for the optimal models, and their value. */
void check_optimum(Trial *trial, bool maximise);

void check_count(Trial *trial);

/* The models over the vocabulary Out, and their number. */
void check_projection(Trial *trial);

/* Propagation, under a changing assumption. */
void check_consequences(Trial *trial);

#endif
