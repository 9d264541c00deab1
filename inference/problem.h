/* What every inference is asked about, and how it should go about it.
 *
 * An inference takes a pool, keeps all that it makes below that pool, and fails through the pool's context. It copies
 * the Problem, but what the Problem points to must outlive it, unchanged. */
#ifndef INFERENCE_PROBLEM_H
#define INFERENCE_PROBLEM_H

#include "logic/base.h"

/* Zeroed, these are the defaults. */
typedef struct Settings {
    bool no_relevance;    /* classical search, and two-valued models */
    bool total;           /* two-valued models */
    bool random_choice;   /* decisions take random values */
    bool why;             /* models can give their justification */
    bool profile;         /* statistics get the cost of each sentence and rule */
    bool spares_infinite; /* as in IDP3: an output predicate over an infinite type stays unknown where nothing mentions
                             it */
    uint64_t seed;
    unsigned threads;              /* 0 is 1 */
    const char *checkpoint;        /* the file that a long run records its progress in, or NULL */
    double checkpoint_seconds;     /* the least time between two records; 0 for the default */
    double split_seconds;          /* the processor time after which a cube is split unasked; 0 for never */
    const struct Cluster *cluster; /* other processes that lend their threads, or NULL */
} Settings;

typedef enum Phase { PHASE_READING, PHASE_GROUNDING, PHASE_SEARCHING, PHASE_PRINTING, PHASE_COUNT } Phase;

/* What grounding one sentence or rule took. */
typedef struct SentenceCost {
    Span span;
    double seconds;
    uint64_t atoms, literals;
} SentenceCost;

/* One worker's time on a cube, up to its end or its next split. */
typedef struct Stretch {
    uint32_t origin; /* one more than the position of the stretch that had to end first, or 0 */
    double seconds;  /* of processor time */
} Stretch;

/* Inferences add to it. It is up to date when a limit stops one. Start it as
 * (Statistics){.pool = pool}, with a pool that outlives theirs. */
typedef struct Statistics {
    Pool *pool;
    double seconds[PHASE_COUNT];
    Phase phase;
    double phase_start; /* 0 while no phase is being timed */
    uint64_t atoms, cells, clauses, literals;
    uint64_t decisions, conflicts, propagations, restarts;
    uint64_t components, cache_hits;
    VEC(SentenceCost) costs;
    VEC(Stretch) stretches;
} Statistics;

typedef struct Problem {
    KnowledgeBase *base;
    const Theory *theory;
    const Structure *structure; /* over any vocabulary; NULL for an empty one */
    const Vocabulary *output;   /* if set, models are total over it and say nothing else */
    Settings settings;
    Statistics *statistics; /* may be NULL */
} Problem;

/* Charges the time since the last call to the phase that was running, and starts `phase`; PHASE_COUNT starts none.
 * `statistics` may be NULL. */
void enter_phase(Context *context, Statistics *statistics, Phase phase);

const char *phase_name(Phase phase);

/* The structure itself, which may be NULL, or a view of it that also interprets `vocabulary`. */
const Structure *structure_widen(Pool *pool, const Structure *structure, const Vocabulary *vocabulary);

/* The same problem with a structure that is not NULL and interprets all of the theory's vocabulary, the output
 * vocabulary and `more`, which may be NULL. */
Problem problem_widen(Pool *pool, const Problem *problem, const Vocabulary *more);

/* Where only the output vocabulary is seen, a problem with the same answers in which large types may be smaller. No
 * fact may be added to it. `objective` may be NULL. */
Problem problem_shrink(Pool *pool, const Problem *problem, const NamedTerm *objective);

/* By Symbol.id, for every symbol that the base has now: whether a rule has it as its head. */
bool *defined_symbols(Pool *pool, const Theory *theory);

/* An error unless the symbol->width values lie within their types. */
void require_within_types(Pool *pool, const Structure *structure, const Symbol *symbol, const Value *tuple);

#endif
