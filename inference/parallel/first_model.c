/* The search for a first model. It begins as a portfolio, in which workers without a cube roam the whole theory. Only
 * a problem that outlasts that is cut into cubes, which is what a proof that there is no model gains from. */
#include "inference/parallel/seeker.h"

enum { PORTFOLIO_CONFLICTS = 5000, CANDIDATES = 16 };

/* Of the most active atoms, the one whose two sides both propagate most. */
static Literal cutting_literal(Seeker *seeker) {
    LiteralVec *assumptions = &seeker->assumptions;
    Literal candidates[CANDIDATES], best = NO_LITERAL;
    if (!solver_propagate(seeker->solver, assumptions->items, assumptions->count))
        return best;
    size_t count = solver_branching_literals(seeker->solver, candidates, CANDIDATES);
    vec_reserve(seeker->worker->pool, assumptions, assumptions->count + 1);
    uint64_t best_merit = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t merit = 1;
        for (Literal sign = 0; sign < 2; sign++) {
            uint64_t before = solver_statistics(seeker->solver).propagations;
            assumptions->items[assumptions->count] = candidates[i] ^ sign;
            bool consistent = solver_propagate(seeker->solver, assumptions->items, assumptions->count + 1);
            merit *= consistent ? 2 + solver_statistics(seeker->solver).propagations - before : 1;
        }
        if (merit > best_merit) {
            best = candidates[i];
            best_merit = merit;
        }
    }
    return best;
}

static void cut(Seeker *seeker) {
    Pool *pool = seeker->worker->pool;
    Literal literal = cutting_literal(seeker);
    if (literal == NO_LITERAL)
        return;
    vec_push(pool, &seeker->assumptions, literal);
    vec_push(pool, &seeker->cube, leaf_of(NULL, seeker->shared_atoms, literal));
    seeker->model.count = 0;
    vec_append(pool, &seeker->model, seeker->cube.items, seeker->cube.count);
    vec_last(&seeker->model).flags ^= LEAF_NEGATED;
    seeker_put_division(seeker, CUBE_FOR_FIRST_MODEL, seeker->model.items, seeker->model.count);
    seeker->worker->splits_wanted = 0;
}

/* A model in a cube fixes the cube's literals, which p_T may not need. So it is looked for again without them. */
static void aim_at_model(Seeker *seeker) {
    VEC_EACH (literal, &seeker->choices.literals)
        solver_hint_phase(seeker->solver, *literal);
}

/* Whatever the verdict, the scheduler drops the cube when it hears of it. */
static void announce(Seeker *seeker, Verdict verdict) {
    Worker *worker = seeker->worker;
    worker_put_effort(worker);
    if (verdict == VERDICT_SAT)
        seeker_put_model(seeker, MESSAGE_FIRST);
    else
        put_message(&worker->outgoing, MESSAGE_SETTLED, worker->number, (uint32_t[]){OPTIMUM_NO_MODEL, 0, 0}, 3);
    worker->roams = false;
}

void seek_first_model(Seeker *seeker) {
    Worker *worker = seeker->worker;
    for (bool aiming = false; worker_goes_on(worker); worker_talk(worker)) {
        size_t count = aiming ? 0 : seeker->assumptions.count;
        Verdict verdict = seeker_solve(seeker, count);
        if (verdict == VERDICT_SAT && count) {
            aim_at_model(seeker);
            aiming = true;
        } else if (verdict == VERDICT_UNSAT && solver_failed_assumptions(seeker->solver)->count) {
            worker_finish_cube(worker, NULL);
            return;
        } else if (verdict != VERDICT_UNKNOWN) {
            announce(seeker, verdict);
            return;
        } else if (worker->holds_cube && worker->splits_wanted && !aiming &&
                   (count || worker->effort.solver.conflicts >= PORTFOLIO_CONFLICTS)) {
            cut(seeker);
        }
    }
}
