/* Justifications from which no leaf can be taken away. */
#ifndef RELEVANCE_MINIMAL_H
#define RELEVANCE_MINIMAL_H

#include "relevance/tracker.h"

/* As is_root_justified, but slow, and content with the instances of a schema in place of its demands. */
bool has_justification(Tracker *tracker);

/* Whether a justification with these leaves may well have needless ones, and is small enough to try them all. */
bool is_worth_minimising(const Tracker *tracker, const Choices *choices);

/* Makes every ATOM_OPEN unknown but for those of the choices that a justification cannot do without. Returns the
 * literals, of which the caller must tell the tracker again. */
LiteralVec withhold_needless(Tracker *tracker, Pool *pool, const Choices *choices);

#endif
