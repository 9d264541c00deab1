#include "inference/parallel/seeker.h"

enum { CONFLICTS_PER_TALK = 200 };

static void export_clause(void *data, const Literal *literals, size_t size) {
    Seeker *seeker = data;
    for (size_t i = 0; i < size; i++)
        if (atom_of(literals[i]) >= seeker->shared_atoms)
            return;
    put_list(&seeker->exported, literals, size);
}

static size_t import_clause(void *data, Literal *literals) {
    Seeker *seeker = data;
    Words *clauses = &seeker->worker->clauses;
    if (seeker->imported == clauses->count)
        return seeker->imported = clauses->count = 0;
    Reader reader = {pool_context(clauses->pool), clauses->items + seeker->imported, clauses->count - seeker->imported};
    Reader clause = take_list(&reader);
    seeker->imported = clauses->count - reader.left;
    memcpy(literals, clause.at, clause.left * sizeof *literals);
    return clause.left;
}

static void start_solver(Seeker *seeker, const Defnf *defnf) {
    if (seeker->solver)
        solver_free(seeker->solver);
    seeker->earlier = seeker->worker->effort.solver;
    seeker->solver = solver_new(seeker->worker->pool, defnf, worker_solver_options(seeker->worker));
    solver_set_exchange(seeker->solver, (Exchange){export_clause, import_clause, seeker});
}

Verdict seeker_solve(Seeker *seeker, size_t count) {
    Worker *worker = seeker->worker;
    Verdict verdict = solver_solve(seeker->solver, seeker->assumptions.items, count, CONFLICTS_PER_TALK);
    SolverStatistics now = solver_statistics(seeker->solver), earlier = seeker->earlier;
    worker->effort.solver =
        (SolverStatistics){earlier.decisions + now.decisions, earlier.conflicts + now.conflicts,
                           earlier.propagations + now.propagations, earlier.restarts + now.restarts};
    if (verdict == VERDICT_UNKNOWN && seeker->exported.count) {
        put_message(&worker->outgoing, MESSAGE_CLAUSES, worker->number, seeker->exported.items, seeker->exported.count);
        seeker->exported.count = 0;
    }
    if (verdict == VERDICT_SAT)
        solver_choices(seeker->solver, worker->pool, &seeker->choices);
    return verdict;
}

void seeker_put_model(Seeker *seeker, MessageKind kind) {
    Worker *worker = seeker->worker;
    const Defnf *defnf = seeker->copy ? seeker->copy : worker->team->job.defnf;
    leaves_of_choices(defnf, seeker->shared_atoms, &seeker->choices, worker->pool, &seeker->model);
    size_t start = begin_message(&worker->outgoing, kind, worker->number);
    put_leaves(&worker->outgoing, seeker->model.items, seeker->model.count);
    end_message(&worker->outgoing, start);
}

void seeker_put_division(Seeker *seeker, uint32_t purpose, const Leaf *given, size_t given_count) {
    Words *words = &seeker->worker->outgoing;
    size_t start = worker_begin_division(seeker->worker);
    put_search_cube(words, purpose, seeker->cube.items, seeker->cube.count);
    if (given_count)
        put_search_cube(words, purpose, given, given_count);
    else
        put_list(words, NULL, 0);
    end_message(words, start);
}

static void take_cube(Seeker *seeker, Reader cube) {
    Pool *pool = seeker->worker->pool;
    take_leaves(cube, seeker->worker->team->job.defnf, pool, &seeker->cube);
    seeker->assumptions.count = 0;
    VEC_EACH (leaf, &seeker->cube)
        vec_push(pool, &seeker->assumptions, literal_of_leaf(seeker->copy, *leaf));
}

void work_on_models(Worker *worker) {
    const Defnf *defnf = worker->team->job.defnf;
    for (Seeker seeker = {.worker = worker, .shared_atoms = defnf->atoms.count, .exported.pool = worker->pool};;) {
        Reader cube = worker_await(worker);
        bool listing = worker->holds_cube && take_word(&cube) == CUBE_FOR_ALL_MODELS;
        if (listing && !seeker.copy) {
            seeker.copy = defnf_copy(worker->pool, defnf);
            start_solver(&seeker, seeker.copy);
        } else if (!seeker.solver) {
            start_solver(&seeker, defnf);
        }
        take_cube(&seeker, worker->holds_cube ? cube : (Reader){0});
        if (listing)
            seek_all_models(&seeker);
        else
            seek_first_model(&seeker);
    }
}
