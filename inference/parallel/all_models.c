/* Lists the models of a cube by chronological backtracking. What a model fixes beyond the cube is added to the cube,
 * each leaf with its alternative, so the cube always says exactly what is left, and no clause excludes anything. */
#include "inference/parallel/seeker.h"

/* Any value of a free cell that is not its lowest and is not ruled out. */
static int64_t some_defined_value(const Seeker *seeker, Cell cell) {
    size_t count;
    const Interval *interval = defnf_intervals(seeker->copy, cell, &count);
    for (int64_t value = interval->low;;) {
        value = value < interval->high ? value + 1 : (++interval)->low;
        bool excluded = false;
        VEC_EACH (literal, &seeker->choices.literals) {
            if (defnf_kind(seeker->copy, atom_of(*literal)) == ATOM_EQUALS) {
                Equality equality = defnf_equality(seeker->copy, atom_of(*literal));
                excluded |= equality.cell == cell && equality.value == value;
            }
        }
        if (!excluded)
            return value;
    }
}

static Cell cell_of(const Defnf *defnf, Literal literal) {
    return defnf_kind(defnf, atom_of(literal)) == ATOM_EQUALS ? defnf_equality(defnf, atom_of(literal)).cell : NO_CELL;
}

static bool says_defined(const Defnf *defnf, Literal literal) {
    Cell cell = cell_of(defnf, literal);
    size_t count;
    return cell != NO_CELL && defnf->cells.items[cell].partial &&
           defnf_equality(defnf, atom_of(literal)).value == defnf_intervals(defnf, cell, &count)->low;
}

/* A structure cannot say that a partial function is defined and leave its value free. */
static void fix_defined_cells(Seeker *seeker) {
    LiteralVec *literals = &seeker->choices.literals;
    for (size_t at = 0; at < literals->count;) {
        if (!says_defined(seeker->copy, literals->items[at++]))
            continue;
        Cell cell = cell_of(seeker->copy, literals->items[at - 1]);
        vec_push(seeker->worker->pool, &seeker->choices.fixed, (Equality){some_defined_value(seeker, cell), cell});
        size_t kept = 0;
        VEC_EACH (literal, literals)
            if (cell_of(seeker->copy, *literal) != cell)
                literals->items[kept++] = *literal;
        literals->count = kept;
        at = 0;
    }
}

/* A leaf that follows from the cube has no alternative worth trying. */
static void extend_cube(Seeker *seeker) {
    Pool *pool = seeker->worker->pool;
    LiteralVec *literals = &seeker->choices.literals, *assumptions = &seeker->assumptions;
    literals->count = 0;
    VEC_EACH (leaf, &seeker->model)
        vec_push(pool, literals, literal_of_leaf(seeker->copy, *leaf));
    solver_propagate(seeker->solver, assumptions->items, assumptions->count);
    for (size_t i = 0; i < literals->count; i++) {
        if (solver_value(seeker->solver, literals->items[i]) == TRUTH_TRUE)
            continue;
        vec_push(pool, assumptions, literals->items[i]);
        vec_push(pool, &seeker->cube, seeker->model.items[i]);
        vec_last(&seeker->cube).flags |= LEAF_HAS_ALTERNATIVE;
        solver_propagate(seeker->solver, assumptions->items, assumptions->count);
    }
}

/* The alternatives below the last assumption at fault would fail for the same reason. */
static void cut_back_to_fault(Seeker *seeker) {
    const LiteralVec *failed = solver_failed_assumptions(seeker->solver);
    for (; seeker->cube.count; seeker->cube.count--)
        VEC_EACH (literal, failed)
            if (*literal == seeker->assumptions.items[seeker->cube.count - 1])
                return;
}

static bool backtrack(Seeker *seeker) {
    if (!take_last_alternative(&seeker->cube))
        return false;
    seeker->assumptions.count = seeker->cube.count;
    vec_last(&seeker->assumptions) = negate(vec_last(&seeker->assumptions));
    return true;
}

/* Gives away the first alternative. Without one it only reports how far it has come, if that is further. */
static void give_away(Seeker *seeker, bool advanced) {
    LeafVec *cube = &seeker->cube, *given = &seeker->model;
    size_t first = 0;
    while (first < cube->count && !(cube->items[first].flags & LEAF_HAS_ALTERNATIVE))
        first++;
    given->count = 0;
    if (first < cube->count) {
        vec_append(seeker->worker->pool, given, cube->items, first + 1);
        take_last_alternative(given);
        cube->items[first].flags &= ~LEAF_HAS_ALTERNATIVE;
    }
    if (given->count || advanced) {
        seeker_put_division(seeker, CUBE_FOR_ALL_MODELS, given->items, given->count);
        seeker->worker->splits_wanted = 0;
    }
}

void seek_all_models(Seeker *seeker) {
    enum { STEPS_PER_TALK = 32 };
    Worker *worker = seeker->worker;
    for (unsigned step = 1; worker_goes_on(worker); step++) {
        Verdict verdict = seeker_solve(seeker, seeker->assumptions.count);
        if (verdict == VERDICT_SAT) {
            fix_defined_cells(seeker);
            seeker_put_model(seeker, MESSAGE_MODEL);
            extend_cube(seeker);
        } else if (verdict == VERDICT_UNSAT) {
            cut_back_to_fault(seeker);
        }
        if (verdict != VERDICT_UNKNOWN && !backtrack(seeker)) {
            worker_finish_cube(worker, NULL);
            return;
        }
        if (worker->splits_wanted)
            give_away(seeker, verdict == VERDICT_SAT);
        if (verdict == VERDICT_UNKNOWN || step < STEPS_PER_TALK || step % STEPS_PER_TALK == 0)
            worker_talk(worker);
    }
}
