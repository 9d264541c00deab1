#include "engine/enumerate.h"

#include "defnf/edge.h"
#include "defnf/quantities.h"

#include <assert.h>

/* Propagating after every leaf would compare a long prefix of assumptions each time, so deep stacks grow in batches. */
enum { DEPTH_PER_BATCH = 128, MOST_EXCLUSIONS = 32 };

struct Enumeration {
    Pool *pool;
    Defnf *defnf;
    const ObservableVec *outputs;
    Search search;
    bool fixes_all_cells;
    Renewal renewal;
    bool has_rationals, may_renew;
    bool is_spent; /* no model is left under all of the assumptions, but for the current one */
    Choices found, projected, shown;
    const Choices *current; /* NULL before the first model and after the last */
    LiteralVec assumptions;
    VEC(Branch) branches; /* one for each assumption */
    VEC(bool) is_assumed; /* by atom */
    bool *always_fixed;   /* by cell; NULL until it is needed */
};

Enumeration *enumeration_new(Pool *pool, Defnf *defnf, const ObservableVec *outputs, const Settings *settings,
                             Statistics *statistics) {
    Enumeration *enumeration = POOL_NEW(pool, Enumeration);
    *enumeration = (Enumeration){.pool = pool, .defnf = defnf, .outputs = outputs};
    enumeration->search = search_new(pool, defnf, settings, statistics);
    enumeration->renewal = renewal_new(pool, defnf);
    enumeration->has_rationals = defnf_has_rationals(defnf);
    enumeration->may_renew = !settings->why && !enumeration->has_rationals;
    enumeration->fixes_all_cells = outputs || settings->total || settings->no_relevance;
    return enumeration;
}

static bool *assumed_mark(Enumeration *enumeration, Literal literal) {
    if (atom_of(literal) >= enumeration->is_assumed.count)
        vec_resize(enumeration->pool, &enumeration->is_assumed, enumeration->defnf->atoms.count);
    return &enumeration->is_assumed.items[atom_of(literal)];
}

static void push(Enumeration *enumeration, Literal literal, Branch branch) {
    *assumed_mark(enumeration, literal) = true;
    vec_push(enumeration->pool, &enumeration->assumptions, literal);
    vec_push(enumeration->pool, &enumeration->branches, branch);
}

static Branch pop(Enumeration *enumeration, Literal *literal) {
    *literal = vec_pop(&enumeration->assumptions);
    *assumed_mark(enumeration, *literal) = false;
    return vec_pop(&enumeration->branches);
}

static void propagate(Enumeration *enumeration) {
    const LiteralVec *assumptions = &enumeration->assumptions;
    bool holds = solver_propagate(enumeration->search.solver, assumptions->items, assumptions->count);
    assert(holds && "the current model satisfies the assumptions");
    (void)holds;
}

/* A leaf that follows from those before it has nothing under its other branch. */
static void split_on(Enumeration *enumeration, Literal leaf, Equality equality) {
    context_poll(enumeration->search.context);
    push(enumeration, leaf, (Branch){.equality = equality});
    size_t depth = enumeration->assumptions.count;
    if (depth % (depth / DEPTH_PER_BATCH + 1) == 0)
        propagate(enumeration);
}

/* Propagation fixes a cell there although more values may lie beyond. */
static bool is_at_edge(const Defnf *defnf, Equality fixed) {
    int64_t lowest = -CELL_UNBOUNDED + defnf->cells.items[fixed.cell].partial;
    return (fixed.value == CELL_UNBOUNDED || fixed.value == lowest) && is_endless(defnf, fixed.cell, fixed.value > 0);
}

static void split_on_cells(Enumeration *enumeration, const Choices *leaves) {
    VEC_EACH (fixed, &leaves->fixed) {
        Interval bounds = solver_cell_bounds(enumeration->search.solver, fixed->cell);
        const CellInfo *cell = &enumeration->defnf->cells.items[fixed->cell];
        if ((bounds.low != bounds.high || is_at_edge(enumeration->defnf, *fixed)) && !cell->rational && !cell->derived)
            split_on(enumeration, defnf_equals(enumeration->defnf, fixed->cell, fixed->value), *fixed);
    }
}

static void split_on_literals(Enumeration *enumeration, const Choices *leaves, bool negative) {
    VEC_EACH (leaf, &leaves->literals) {
        if (is_negative(*leaf) != negative || atom_of(*leaf) == TRUE_ATOM || *assumed_mark(enumeration, *leaf) ||
            is_rational_test(enumeration->defnf, atom_of(*leaf)))
            continue;
        if (!defnf_is_open(enumeration->defnf, atom_of(*leaf)) ||
            solver_value(enumeration->search.solver, *leaf) != TRUTH_TRUE)
            split_on(enumeration, *leaf, (Equality){.cell = NO_CELL});
    }
}

/* By cell, without those that are derived. */
static const bool *mark_fixed(const Enumeration *enumeration, Pool *pool, const Choices *choices) {
    bool *is_fixed = POOL_ARRAY(pool, bool, enumeration->defnf->cells.count);
    VEC_EACH (fixed, &choices->fixed)
        is_fixed[fixed->cell] = !is_derived_cell(enumeration->defnf, fixed->cell);
    return is_fixed;
}

static bool is_pinned(Enumeration *enumeration, Equality fixed, mpq_ptr value) {
    if (enumeration->defnf->cells.items[fixed.cell].partial)
        return false;
    choices_rational(enumeration->current, fixed, value);
    return solver_pins(enumeration->search.solver, fixed.cell, value);
}

/* A value of a rational cell costs atoms that every later search pays for, so it is spared where the rest settles it.
 */
static void split_on_rationals(Enumeration *enumeration, const Choices *leaves) {
    Pool *scratch = pool_new(enumeration->pool);
    mpq_ptr value = rational_new(scratch);
    const bool *is_leaf = mark_fixed(enumeration, scratch, leaves);
    propagate(enumeration);
    VEC_EACH (fixed, &enumeration->current->fixed)
        if (is_leaf[fixed->cell] && is_rational_cell(enumeration->defnf, fixed->cell) &&
            !is_pinned(enumeration, *fixed, value))
            push(enumeration, defnf_fixed_literal(enumeration->defnf, enumeration->current, *fixed),
                 (Branch){.equality.cell = NO_CELL});
    pool_free(scratch);
}

static const Choices *project(Enumeration *enumeration) {
    const Solver *solver = enumeration->search.solver;
    Choices *projected = &enumeration->projected;
    projected->literals.count = projected->fixed.count = 0;
    VEC_EACH (output, enumeration->outputs) {
        if (output->literal == NO_LITERAL)
            vec_push(enumeration->pool, &projected->fixed,
                     (Equality){solver_cell_bounds(solver, output->cell).low, output->cell});
        else if (solver_value(solver, output->literal) == TRUTH_TRUE)
            vec_push(enumeration->pool, &projected->literals, output->literal);
        else
            vec_push(enumeration->pool, &projected->literals, negate(output->literal));
    }
    return projected;
}

/* Values and true atoms come first, since they tend to imply the false ones. */
static void split(Enumeration *enumeration) {
    const Choices *leaves = enumeration->outputs ? project(enumeration) : enumeration->current;
    propagate(enumeration);
    split_on_cells(enumeration, leaves);
    split_on_literals(enumeration, leaves, false);
    split_on_literals(enumeration, leaves, true);
    if (enumeration->has_rationals)
        split_on_rationals(enumeration, leaves);
}

static void find_always_fixed(Enumeration *enumeration) {
    const Defnf *defnf = enumeration->defnf;
    enumeration->always_fixed = POOL_ARRAY(enumeration->pool, bool, defnf->cells.count);
    for (ClauseId clause = 0; clause < defnf_clause_count(defnf); clause++) {
        size_t size;
        const Literal *literals = defnf_clause(defnf, clause, &size);
        if (!size || size > 2 || atom_of(literals[0]) != atom_of(literals[size - 1]))
            continue;
        Atom atom = atom_of(literals[0]);
        for (uint32_t at = 0; defnf_kind(defnf, atom) == ATOM_LINEAR && at < defnf_size(defnf, atom); at++) {
            LinearTerm term = defnf_terms(defnf, atom)[at];
            if (term.cell != NO_CELL && term.guard == LITERAL_TRUE)
                enumeration->always_fixed[term.cell] = true;
        }
    }
}

/* Excluding a cell's values one by one leaves it free in later models, but takes quadratic time on a large one.
 * Ranges force it to be fixed, which costs nothing where every model fixes it anyway. */
static bool splits_into_ranges(Enumeration *enumeration, Cell cell) {
    if (defnf_value_count(enumeration->defnf, cell) <= MOST_EXCLUSIONS)
        return false;
    if (!enumeration->fixes_all_cells && !enumeration->always_fixed)
        find_always_fixed(enumeration);
    return enumeration->fixes_all_cells || enumeration->always_fixed[cell];
}

static Literal range_literal(Enumeration *enumeration, Equality equality, Side side) {
    if (side == SIDE_ABOVE && equality.value == INT64_MAX)
        return negate(defnf_linear(enumeration->defnf, &(LinearTerm){-1, equality.cell, LITERAL_TRUE}, 1, -INT64_MAX));
    Literal at_least = cell_at_least(enumeration->defnf, equality.cell, equality.value + (side == SIDE_ABOVE));
    return side == SIDE_ABOVE ? at_least : negate(at_least);
}

/* The new range makes a finished one on the same side redundant. */
static void push_range(Enumeration *enumeration, Equality equality, Side side, bool is_last) {
    Literal dropped;
    const Branch *top = enumeration->branches.count ? &vec_last(&enumeration->branches) : NULL;
    if (is_last && top && top->is_last && top->side == side && top->equality.cell == equality.cell)
        pop(enumeration, &dropped);
    push(enumeration, range_literal(enumeration, equality, side), (Branch){equality, side, is_last});
}

/* Whether the cell can lie on that side of the value, as far as propagation tells. The edge tells nothing. */
static bool has_room(Enumeration *enumeration, Equality equality, Side side) {
    if (is_at_edge(enumeration->defnf, equality) && (side == SIDE_ABOVE) == (equality.value > 0)) {
        /* There the solver would find "undefined", and not the edge. */
        if (side == SIDE_BELOW && enumeration->defnf->cells.items[equality.cell].partial)
            defnf_rest_on_edge(enumeration->defnf, enumeration->search.context, equality.cell);
        return true;
    }
    propagate(enumeration);
    Interval bounds = solver_cell_bounds(enumeration->search.solver, equality.cell);
    return side == SIDE_BELOW ? bounds.low < equality.value : bounds.high > equality.value;
}

static void push_alternative(Enumeration *enumeration, Literal literal, Branch branch) {
    Equality equality = branch.equality;
    /* A structure cannot say that a cell is defined and leave it free, so that too is a range. */
    bool only_above =
        branch.side == SIDE_BELOW || (equality.cell != NO_CELL && means_undefined(enumeration->defnf, equality));
    if (!only_above && (equality.cell == NO_CELL || !splits_into_ranges(enumeration, equality.cell)))
        push(enumeration, negate(literal), (Branch){.equality = equality, .is_last = true});
    else if (!only_above && has_room(enumeration, equality, SIDE_BELOW))
        push_range(enumeration, equality, SIDE_BELOW, !has_room(enumeration, equality, SIDE_ABOVE));
    else
        push_range(enumeration, equality, SIDE_ABOVE, true);
}

static bool take_next_branch(Enumeration *enumeration) {
    while (enumeration->branches.count) {
        Literal literal;
        Branch branch = pop(enumeration, &literal);
        if (!branch.is_last) {
            push_alternative(enumeration, literal, branch);
            return true;
        }
    }
    return false;
}

void enumeration_admit_irrational_start(Enumeration *enumeration) {
    solver_admit_irrationals(enumeration->search.solver, true);
}

void enumeration_pass_model(Enumeration *enumeration) {
    if (enumeration->current) {
        if (solver_has_approximated(enumeration->search.solver))
            context_error(enumeration->search.context, NO_SPAN,
                          "no further model can be listed, since this one has values that may be irrational and are "
                          "known only roughly. Ask for one model, or compare within a tolerance");
        solver_admit_irrationals(enumeration->search.solver, false);
        split(enumeration);
        enumeration->is_spent = true;
    }
    enumeration->current = NULL;
}

Verdict enumeration_step(Enumeration *enumeration, uint64_t conflicts) {
    enumeration_pass_model(enumeration);
    if (enumeration->is_spent && !take_next_branch(enumeration))
        return VERDICT_UNSAT;
    Verdict verdict = search_solve_within(&enumeration->search, &enumeration->assumptions, conflicts);
    enumeration->is_spent = verdict == VERDICT_UNSAT;
    if (verdict != VERDICT_SAT)
        return VERDICT_UNKNOWN;
    solver_choices(enumeration->search.solver, enumeration->pool, &enumeration->found);
    enumeration->current = &enumeration->found;
    return verdict;
}

/* An equality may have another number in another copy of the theory. */
static Literal carried_over(Literal literal, const Defnf *from, Defnf *to) {
    if (defnf_kind(from, atom_of(literal)) != ATOM_EQUALS)
        return literal;
    Equality equality = defnf_equality(from, atom_of(literal));
    return defnf_equals(to, equality.cell, equality.value) ^ is_negative(literal);
}

static void renew(Enumeration *enumeration) {
    Pool *scratch = pool_new(enumeration->pool);
    Defnf *defnf = renew_search(&enumeration->renewal, scratch, &enumeration->search);
    size_t depth = enumeration_depth(enumeration);
    Level *levels = POOL_ARRAY(scratch, Level, depth);
    for (size_t at = 0; at < depth; at++) {
        levels[at] = enumeration_level(enumeration, at);
        levels[at].literal = carried_over(levels[at].literal, enumeration->defnf, defnf);
    }
    enumeration->defnf = defnf;
    enumeration_resume(enumeration, levels, depth, enumeration->is_spent);
    pool_free(scratch);
}

/* The current model, over the atoms of the theory that the caller knows. */
static const Choices *in_original_atoms(Enumeration *enumeration) {
    Defnf *original = enumeration->renewal.original;
    if (!enumeration->current || enumeration->defnf == original)
        return enumeration->current;
    Choices *shown = &enumeration->shown;
    shown->literals.count = 0;
    shown->fixed = enumeration->current->fixed;
    VEC_EACH (literal, &enumeration->current->literals)
        vec_push(enumeration->pool, &shown->literals, carried_over(*literal, enumeration->defnf, original));
    return shown;
}

const Choices *enumeration_next(Enumeration *enumeration) {
    enumeration_pass_model(enumeration);
    if (enumeration->may_renew && is_cluttered(&enumeration->renewal, enumeration->defnf))
        renew(enumeration);
    while (enumeration_step(enumeration, NO_BUDGET) == VERDICT_UNKNOWN)
        continue;
    return in_original_atoms(enumeration);
}

const Choices *enumeration_model(const Enumeration *enumeration) {
    return enumeration->current;
}

SolverStatistics enumeration_statistics(const Enumeration *enumeration) {
    return solver_statistics(enumeration->search.solver);
}

size_t enumeration_depth(const Enumeration *enumeration) {
    return enumeration->branches.count;
}

Level enumeration_level(const Enumeration *enumeration, size_t at) {
    return (Level){enumeration->assumptions.items[at], enumeration->branches.items[at]};
}

bool enumeration_is_spent(const Enumeration *enumeration) {
    return enumeration->is_spent;
}

void enumeration_close_level(Enumeration *enumeration, size_t at) {
    enumeration->branches.items[at].is_last = true;
}

void enumeration_resume(Enumeration *enumeration, const Level *levels, size_t count, bool is_spent) {
    for (Literal dropped; enumeration->branches.count;)
        pop(enumeration, &dropped);
    for (size_t at = 0; at < count; at++) {
        Branch branch = levels[at].branch;
        push(enumeration, branch.side ? range_literal(enumeration, branch.equality, branch.side) : levels[at].literal,
             branch);
    }
    enumeration->current = NULL;
    enumeration->is_spent = is_spent;
}

/* A renewal would carry over only equalities. */
void enumeration_stay_within(Enumeration *enumeration, Literal literal) {
    enumeration->may_renew = false;
    push(enumeration, literal, (Branch){.equality.cell = NO_CELL, .is_last = true});
}

Literal enumeration_shown_literal(Enumeration *enumeration) {
    Pool *scratch = pool_new(enumeration->pool);
    const Choices *shown = project(enumeration);
    LiteralVec literals = {0};
    vec_reserve(scratch, &literals, 1);
    vec_append(scratch, &literals, shown->literals.items, shown->literals.count);
    const bool *is_shown = mark_fixed(enumeration, scratch, shown);
    VEC_EACH (fixed, &enumeration->current->fixed)
        if (is_shown[fixed->cell])
            vec_push(scratch, &literals, defnf_fixed_literal(enumeration->defnf, enumeration->current, *fixed));
    Literal literal = defnf_and(enumeration->defnf, literals.items, literals.count);
    pool_free(scratch);
    return literal;
}

void enumeration_start_at(Enumeration *enumeration, const Choices *choices) {
    LiteralVec leaves = {0};
    vec_append(enumeration->pool, &leaves, choices->literals.items, choices->literals.count);
    VEC_EACH (fixed, &choices->fixed)
        vec_push(enumeration->pool, &leaves, defnf_fixed_literal(enumeration->defnf, choices, *fixed));
    bool holds = search_solve(&enumeration->search, &leaves);
    assert(holds && "the choices justify p_T");
    (void)holds;
    enumeration->current = choices;
    vec_release(enumeration->pool, &leaves);
}

struct Justification *enumeration_justification(Enumeration *enumeration, Pool *pool) {
    return solver_justification(enumeration->search.solver, pool);
}
