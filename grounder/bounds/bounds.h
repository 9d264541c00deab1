/* The first stage: what can be known, or bounded, before anything is emitted. */
#ifndef GROUNDER_BOUNDS_BOUNDS_H
#define GROUNDER_BOUNDS_BOUNDS_H

#include "grounder/store/state.h"

/* strata.c */
void find_layers(Grounding *grounding);
void restate_layers(Grounding *grounding); /* as equivalent ones that are cheaper */
void evaluate_known_layers(Grounding *grounding);
void bound_layers(Grounding *grounding);

/* Before the whole theory is grounded: the bounds that bound_layers has put off for the sake of windows. */
void complete_bounds(Grounding *grounding);

Span layer_span(const Layer *layer);

/* For evaluating a layer. It grows with the data, from `if_partial` where no exact result is in sight. */
uint64_t layer_budget(Database *database, const Layer *layer, uint64_t if_partial);

/* circles.c. Whether the layers of a group mean what all their rules do as one stratum, which is then `merged`. */
bool merge_circle(Grounding *grounding, const Layer *first, const Layer *end, Stratum *merged);

/* closures.c. Leaves a stratum that is no transitive closure as it is. */
void linearise_closure(Pool *pool, const Theory *theory, Stratum *stratum);

/* miniscoping.c. Gives the variables that only some conjuncts of a body have a quantifier of their own. */
void miniscope_rules(Grounding *grounding, Stratum *stratum);

/* sampling.c. Whether most of the layer's atoms are sure to stay unknown, so that bounds would spare a window little.
 */
bool is_beyond_bounding(Grounding *grounding, const Layer *layer);

/* graphs.c. The layer's rules, over the symbols of its stores. */
Definition rules_over_graphs(Grounding *grounding, const Layer *layer);

/* completion.c */
void add_completion(Grounding *grounding, const Layer *layer);

/* sentence_bounds.c */
void bound_by_sentences(Grounding *grounding);

/* last_values.c */
void take_last_values(Structure *structure, const Symbol *symbol);

#endif
