/* One well-founded justification of p_T and the goals, taken from a tracker that has one.
 *
 * Where there is a choice, it prefers what it has used already, so that it fixes little. It takes linear time. */
#ifndef RELEVANCE_JUSTIFICATION_H
#define RELEVANCE_JUSTIFICATION_H

#include "defnf/matcher.h"
#include "relevance/tracker.h"

typedef struct Range {
    uint32_t first, count;
} Range;

/* An instance of a schema in which only this literal is part of the justification. */
typedef struct Need {
    SchemaInstance instance;
    Literal literal;
} Need;

/* Its only cycles are among negative literals. */
typedef struct Justification {
    Choices choices;
    Literal *of_clause; /* for each root clause, the literal that justifies it; LITERAL_TRUE for an idle demand */
    size_t clause_count;
    VEC(Need) needs; /* in no order, and at most one for a literal, whose demands are then idle */
    Range *direct;   /* by literal, in `children`; empty for a leaf and for what the justification lacks */
    LiteralVec children;
} Justification;

/* Only the leaves. `choices` is emptied first, and grows in `pool`. */
void extract_choices(Tracker *tracker, Pool *pool, Choices *choices);

Justification *extract_justification(Tracker *tracker, Pool *pool);

/* The children of a linear literal are its guards, each in the sign that is justified. It also rests on the cells
 * under those that hold, which are in `choices.fixed`. */
static inline const Literal *direct_justification(const Justification *justification, Literal literal, size_t *size) {
    *size = justification->direct[literal].count;
    return justification->children.items + justification->direct[literal].first;
}

#endif
