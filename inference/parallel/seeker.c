#include "inference/parallel/seeker.h"

void seeker_put_model(Seeker *seeker, MessageKind kind, const Defnf *defnf, const Choices *choices) {
    Worker *worker = seeker->worker;
    leaves_of_choices(defnf, seeker->shared_atoms, choices, worker->pool, &seeker->leaves);
    size_t start = begin_message(&worker->outgoing, kind, worker->number);
    put_leaves(&worker->outgoing, seeker->leaves.items, seeker->leaves.count);
    end_message(&worker->outgoing, start);
}

void work_on_models(Worker *worker) {
    for (Seeker seeker = {.worker = worker, .shared_atoms = worker->team->job.shared_atoms};;) {
        Reader cube = worker_await(worker);
        uint32_t purpose = worker->holds_cube ? take_word(&cube) : CUBE_FOR_FIRST_MODEL;
        if (purpose == CUBE_FOR_FIRST_MODEL)
            seek_first_model(&seeker, worker->holds_cube ? cube : (Reader){0});
        else
            seek_all_models(&seeker, purpose, cube);
    }
}
