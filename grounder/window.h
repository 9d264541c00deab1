/* Grounding on demand. Under request.windows the Defnf may be a window: a part of the theory that is enough for some of
 * its models. Existential quantifiers have only their first instances, rules only the atoms that those reach, and a
 * delayed sentence only the instances that do not hold by default. Each window is twice as wide as the last, and is
 * grounded anew; once they have cost a good share of the whole theory, that takes their place. */
#ifndef GROUNDER_WINDOW_H
#define GROUNDER_WINDOW_H

#include "grounder/store/request.h"

bool grounding_is_window(const Grounding *grounding);

/* Of a window: whether the whole theory is expected to be grounded in seconds. */
bool grounding_is_affordable(const Grounding *grounding);

/* An open atom that stands for all that has been cut off, or LITERAL_FALSE. A justification that does without it is one
 * of the theory; leave it out of the choices. If there is none even with it, then the theory has no model, or none has
 * been excluded. */
Literal grounding_beyond(const Grounding *grounding);

/* The atoms and literals of the Defnf. */
double grounding_size(const Grounding *grounding);

/* These replace the Defnf, and free all that was read from the old one. The last leaves no window. */
void grounding_renew(Grounding *grounding);
void grounding_widen(Grounding *grounding);
void grounding_finish(Grounding *grounding);

/* Call it before reading a model of a window (grounder/model/model.h). It holds until that model is excluded. */
void grounding_apply_defaults(Grounding *grounding, const Choices *choices);

/* No later model, of this window or of what follows it, shares a filling with this one. Grows the Defnf. */
void grounding_exclude(Grounding *grounding, const Choices *choices);

#endif
