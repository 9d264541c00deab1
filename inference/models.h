/* The models of a problem, or its best models, one at a time. No two share a filling, and together they cover all.
 * Finding a model builds nothing: its structure, its cover and its justification are made when they are asked for. */
#ifndef INFERENCE_MODELS_H
#define INFERENCE_MODELS_H

#include "core/count.h"
#include "inference/problem.h"
#include "inference/why.h"

typedef struct Models Models;
struct Grounding;

/* How far the search for an optimum has come. Start one as (Scoreboard){.pool = pool}. */
typedef struct Scoreboard {
    Pool *pool;
    ValueVec values; /* in the best model so far: of the terms that are proven, and perhaps of the next */
    size_t proven;
    bool has_bound;
    Value bound; /* no model is better than this in the next term */
} Scoreboard;

typedef struct Goal {
    const NamedTerm *term; /* may be several (logic/priorities.h) */
    bool maximise;
    bool goes_on;         /* after the best models come the next best, and so on */
    Scoreboard *standing; /* unless NULL, it is kept up to date, also when the search fails */
} Goal;

/* Grounds the problem. With a goal, only the models in which its term is best are given; it may be NULL. */
Models *models_new(Pool *pool, const Problem *problem, const Goal *goal);

/* The same from a grounding of the assembled problem and the goal's term. It adds to that grounding. */
Models *models_of_grounding(Pool *pool, const Problem *problem, struct Grounding *grounding, const Goal *goal);

/* Says that only these symbols of each structure will be read, or all if `symbols` is NULL; it must outlive `models`.
 * Under settings.total, one that cannot be made two-valued is then an error, and not just a warning. */
void models_show(Models *models, const SymbolVec *symbols);

/* Moves to the next model; false if there is none. With a goal, the first call proves the optimum. */
bool models_next(Models *models);

/* With a goal, after a limit has stopped the first models_next: moves to the best model found, if there is one. That
 * model can then be read, once the limit is lifted, but there is no next. */
bool models_take_best(Models *models);

/* Of the current model. Each result lives in `pool`. The structure may borrow tables from the problem's structure and
 * from `models`, and is valid until the next model: structure_clone makes one that lasts. */
Structure *models_structure(Models *models, Pool *pool);
Count *models_covers(Models *models, Pool *pool);
Why *models_why(Models *models, Pool *pool); /* needs settings.why */
Value models_value(const Models *models);    /* of the goal's first term */

/* With the values of all its terms, or after a limit of those that have had their turn. */
const Scoreboard *models_standing(const Models *models);

#endif
