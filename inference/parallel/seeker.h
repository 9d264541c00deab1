/* A worker on models. A run either looks for a first model or lists the others, never both. */
#ifndef INFERENCE_PARALLEL_SEEKER_H
#define INFERENCE_PARALLEL_SEEKER_H

#include "inference/parallel/leaves.h"
#include "inference/parallel/worker.h"

enum { CONFLICTS_PER_TALK = 200 };

typedef struct Seeker {
    Worker *worker;
    size_t shared_atoms;
    LeafVec leaves;
    Choices choices;
    struct Hunt *hunt;
    struct Listing *listing;
} Seeker;

void seeker_put_model(Seeker *seeker, MessageKind kind, const Defnf *defnf, const Choices *choices);

/* Each goes on until the cube is finished, dropped or replaced. */
void seek_first_model(Seeker *seeker, Reader cube);
void seek_all_models(Seeker *seeker, uint32_t purpose, Reader cube);

#endif
