/* A configurator's loop: claims are assumed and retracted, and questions are answered under them, on one grounding and
 * one incremental solver.
 *
 * A failure that passes through a call costs the grounding, which the next call makes anew. The assumptions stay. */
#ifndef INFERENCE_CONSULT_CONSULTATION_H
#define INFERENCE_CONSULT_CONSULTATION_H

#include "inference/consult/consequences.h"
#include "inference/explain/explain.h"
#include "inference/models.h"

typedef struct Consultation Consultation;

/* Grounds the problem. With an output vocabulary, only its symbols can be spoken of and are reported. */
Consultation *consultation_new(Pool *pool, const Problem *problem);

/* Frees the grounding, as soon as no search needs it. Freeing the pool does that too, but only after all searches. */
void consultation_close(Consultation *consultation);

Claim consultation_read(Consultation *consultation, Pool *pool, const char *text);

/* It keeps a copy. A claim that is assumed already stays in its place, and a fact takes the place of its opposite. */
void consultation_assume(Consultation *consultation, const Claim *claim);

/* False if the claim is not assumed. */
bool consultation_retract(Consultation *consultation, const Claim *claim);

/* In the order of assuming. It lasts until they next change. */
const ClaimVec *consultation_assumptions(const Consultation *consultation);

/* The problem with copies of the assumptions as further sentences. */
Problem consultation_problem(const Consultation *consultation, Pool *pool);

/* Zeroed, it asks for everything. */
typedef struct PropagateRequest {
    const SymbolVec *symbols; /* if set, the others keep what evaluation alone tells */
    bool spares_gaps;         /* of an application with many values, only the least and the greatest are sought */
} PropagateRequest;

/* NULL if there is no model. The result lives in `pool`, over the problem's vocabulary. */
Consequences *consultation_propagate(Consultation *consultation, Pool *pool, PropagateRequest request);

/* Straight after a limit has stopped that: what had been proven, or NULL if no model had been found. */
Consequences *consultation_so_far(Consultation *consultation, Pool *pool);

/* The atoms and applications that are not settled and can still matter: to the theory and the assumptions, or if
 * `goals` is not NULL, to those symbols. False if there is no model. */
bool consultation_relevant(Consultation *consultation, Pool *pool, const SymbolVec *goals, UnknownVec *relevant);

Count *consultation_count(Consultation *consultation, Pool *pool);

/* A search for the models of the assumptions as they are now. `goal` may be NULL. It may outlive the consultation's
 * closing, but not its pool. End it before `pool` is freed, unless the consultation's goes too. */
typedef struct ForkedSearch ForkedSearch;
ForkedSearch *consultation_search(Consultation *consultation, Pool *pool, const Settings *settings, const Goal *goal);
Models *forked_models(const ForkedSearch *forked);
void forked_end(ForkedSearch *forked);

/* Whether the claim holds in every model, in none, or in some. False if there is no model. */
bool consultation_truth(Consultation *consultation, const Claim *claim, Truth *truth);

/* A minimal set of the assumptions that clash, or else that settle the claim, which may be NULL. */
Finding consultation_blame(Consultation *consultation, Pool *pool, const Claim *claim, ClaimVec *blamed);

/* Explains a clash, or else the claim, which may be NULL, by the assumptions and the problem. If only one explanation
 * is wanted, the assumptions are weighed here, which is cheaper. It must not outlive a change to them. */
Explainer *consultation_explainer(Consultation *consultation, Pool *pool, const Claim *claim, bool wants_one);

/* The positions of the fewest assumptions without which there is a model of the sentence, which may be NULL. Later ones
 * are given up first. False if none would do. */
bool consultation_withdraw(Consultation *consultation, Pool *pool, const Sentence *sentence, IndexVec *positions);

#endif
