/* What the parts of a consultation share. */
#ifndef INFERENCE_CONSULT_STATE_H
#define INFERENCE_CONSULT_STATE_H

#include "inference/consult/consultation.h"

/* All that a failure can leave half changed. */
typedef struct Groundwork {
    Pool *pool;
    size_t holders; /* the consultation, and each search on a fork of the grounding */
    Grounding *grounding;
    Search search;
    Backbone *backbone;
    LiteralVec assumptions; /* the literal of each */
    Pool *asked;            /* holds the next two, which the backbone was last asked about */
    UnknownVec unknowns;
    ObservableVec observables;
} Groundwork;

struct Consultation {
    Pool *pool;
    Problem problem;              /* widened */
    Problem grounded;             /* what is grounded in its place */
    const Vocabulary *vocabulary; /* what is spoken of */
    SymbolVec computed_floats;    /* see GroundRequest */
    ClaimVec assumptions;
    VEC(Pool *) assumption_pools;
    Groundwork *work;
    bool is_busy; /* between begin_work and end_work, and so after a failure */
    bool is_propagating;
};

Groundwork *begin_work(Consultation *consultation);
void end_work(Consultation *consultation);

/* The same, on a grounding that can take a further formula or term. Either may be NULL. */
Groundwork *begin_work_on(Consultation *consultation, const Formula *formula, const Term *term);

void let_go_of(Groundwork *work); /* takes NULL */

#endif
