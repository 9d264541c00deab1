/* Linear-time theories as questions about one state or two. Nothing here searches: the caller expands the theories
 * that it is given over the structures that it is given. */
#ifndef INFERENCE_TIME_PROGRESSION_H
#define INFERENCE_TIME_PROGRESSION_H

#include "logic/ltc.h"

typedef struct Progression {
    const LinearTime *linear_time;
    Theory *initial;    /* over V_ss: its models are the first states */
    Theory *transition; /* over V_bs: its models are the pairs of a state and a successor */
    Theory *within;     /* over V_bs: the definitions that hold within any one state, said of the earlier one */
} Progression;

/* Fails with an error that names the first sentence or rule which is not of linear-time form. */
Progression progression_new(Pool *pool, const Theory *theory);

/* Both have no model exactly if `invariant` follows by induction. `start` is NULL for an invariant about two states. */
typedef struct Induction {
    Theory *start, *step;
} Induction;

Induction progression_induction(Pool *pool, const Progression *progression, const Theory *invariant);

/* Over V_ss: what a structure over V says of the static symbols and of the time point Start. It borrows tables. */
Structure *state_at_start(Pool *pool, const LinearTime *linear_time, const Structure *structure);

/* Over V_ss: the later state of a structure over V_bs. It borrows tables. */
Structure *state_after(Pool *pool, const LinearTime *linear_time, const Structure *pair);

#endif
