/* The tracker against the definitions themselves, after every step of a random walk. */
#include "relevance/justification.h"
#include "tests/defnf/generate.h"
#include "tests/defnf/oracle.h"
#include "tests/support/harness.h"

enum { MOST_GOALS = 2, STEPS = 60 };

typedef struct Walk {
    Pool *pool;
    unsigned round;
    Random random;
    Shape shape;
    Defnf *defnf;
    Tracker *tracker;
    World *world;
    LiteralVec assigned;
    Literal goals[MOST_GOALS];
    size_t goal_count;
    bool *relevant, *relevant_cells;
} Walk;

#define EXPECT(walk, condition) ((condition) ? (void)0 : fail_walk(walk, #condition))

static void fail_walk(const Walk *walk, const char *condition) {
    ck_abort_msg("round %u: %s", walk->round, condition);
}

static bool holds(const Walk *walk, Literal literal) {
    return world_truth(walk->world, literal) == TRUTH_TRUE;
}

static bool make_relevant(Walk *walk, Literal literal) {
    if (walk->relevant[literal] || holds(walk, literal))
        return false;
    return walk->relevant[literal] = true;
}

static bool make_children_relevant(Walk *walk, Literal literal) {
    Atom atom = atom_of(literal);
    bool changed = false;
    for (size_t i = 0; i < defnf_size(walk->defnf, atom); i++) {
        if (defnf_kind(walk->defnf, atom) != ATOM_LINEAR) {
            changed |= make_relevant(walk, defnf_body(walk->defnf, atom)[i] ^ is_negative(literal));
            continue;
        }
        LinearTerm term = defnf_terms(walk->defnf, atom)[i];
        for (Literal sign = 0; sign < 2 && term.guard != LITERAL_TRUE; sign++)
            changed |= make_relevant(walk, term.guard ^ sign);
        if (term.cell != NO_CELL && !walk->world->fixed[term.cell] && !holds(walk, negate(term.guard)))
            walk->relevant_cells[term.cell] = true;
    }
    return changed;
}

/* Returns whether the root is justified. */
static bool derive_relevant(Walk *walk) {
    size_t literal_count = 2 * walk->defnf->atoms.count;
    walk->relevant = POOL_ARRAY(walk->pool, bool, literal_count);
    walk->relevant_cells = POOL_ARRAY(walk->pool, bool, walk->defnf->cells.count);
    bool root = world_is_model(walk->world);
    for (size_t i = 0; i < walk->goal_count; i++)
        root &= !make_relevant(walk, walk->goals[i]);
    for (ClauseId clause = 0; clause < defnf_clause_count(walk->defnf); clause++) {
        size_t size;
        const Literal *literals = defnf_clause(walk->defnf, clause, &size);
        bool justified = false;
        for (size_t i = 0; i < size; i++)
            justified |= holds(walk, literals[i]);
        for (size_t i = 0; i < size && !justified; i++)
            make_relevant(walk, literals[i]);
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (Literal literal = 0; literal < literal_count; literal++)
            changed |= walk->relevant[literal] && make_children_relevant(walk, literal);
    }
    return root;
}

/* No positive literal may be on a cycle. */
static bool is_well_founded(const Walk *walk, const Justification *justification) {
    size_t count = 2 * walk->defnf->atoms.count;
    bool *reaches = POOL_ARRAY(walk->pool, bool, count *count);
    for (Literal literal = 0; literal < count; literal++) {
        size_t size;
        const Literal *children = direct_justification(justification, literal, &size);
        for (size_t i = 0; i < size; i++)
            reaches[literal * count + children[i]] = true;
    }
    for (size_t via = 0; via < count; via++)
        for (size_t from = 0; from < count; from++)
            for (size_t to = 0; to < count && reaches[from * count + via]; to++)
                reaches[from * count + to] |= reaches[via * count + to];
    for (Atom atom = 0; atom < walk->defnf->atoms.count; atom++)
        if (reaches[positive(atom) * count + positive(atom)])
            return false;
    return true;
}

/* The choices alone must justify the root again. */
static void check_justification(Walk *walk) {
    const Defnf *defnf = walk->defnf;
    const Justification *justification = extract_justification(walk->tracker, walk->pool);
    EXPECT(walk, is_well_founded(walk, justification));
    World *world = world_new(walk->pool, defnf);
    VEC_EACH (literal, &justification->choices.literals) {
        EXPECT(walk, holds(walk, *literal));
        world->truth[atom_of(*literal)] = truth_of(!is_negative(*literal));
    }
    VEC_EACH (fixed, &justification->choices.fixed) {
        EXPECT(walk, !world->fixed[fixed->cell] && walk->world->values[fixed->cell] == fixed->value);
        world->fixed[fixed->cell] = true;
        world->values[fixed->cell] = fixed->value;
    }
    for (Atom atom = 0; atom < defnf->atoms.count; atom++)
        if (defnf_kind(defnf, atom) == ATOM_EQUALS && world->fixed[defnf_equality(defnf, atom).cell])
            world->truth[atom] = walk->world->truth[atom];
    world_derive(world);
    for (ClauseId clause = 0; clause < defnf_clause_count(defnf); clause++)
        EXPECT(walk, world_truth(world, justification->of_clause[clause]) == TRUTH_TRUE);
    for (size_t i = 0; i < walk->goal_count; i++)
        EXPECT(walk, world_truth(world, walk->goals[i]) == TRUTH_TRUE);
    EXPECT(walk, world_is_model(world));
}

/* Asking whether a literal is justified adds it to the graph, so only some rounds ask about all. */
static void check(Walk *walk) {
    world_derive(walk->world);
    bool root = derive_relevant(walk);
    EXPECT(walk, is_root_justified(walk->tracker) == root);
    for (Literal literal = 0; literal < 2 * walk->defnf->atoms.count; literal++) {
        EXPECT(walk, is_relevant(walk->tracker, literal) == walk->relevant[literal]);
        if (walk->round % 2 || !random_below(&walk->random, 200))
            EXPECT(walk, is_justified(walk->tracker, literal) == holds(walk, literal));
    }
    for (Cell cell = 0; cell < walk->defnf->cells.count; cell++)
        EXPECT(walk, is_relevant_cell(walk->tracker, cell) == walk->relevant_cells[cell]);
    if (root)
        check_justification(walk);
}

static void assign(Walk *walk, Literal literal) {
    VEC_EACH (other, &walk->assigned)
        if (atom_of(*other) == atom_of(literal))
            return;
    if (defnf_kind(walk->defnf, atom_of(literal)) == ATOM_EQUALS) {
        Equality equality = defnf_equality(walk->defnf, atom_of(literal));
        literal = positive(atom_of(literal)) + (walk->world->values[equality.cell] != equality.value);
    }
    vec_push(walk->pool, &walk->assigned, literal);
    walk->world->truth[atom_of(literal)] = truth_of(!is_negative(literal));
    notify_becomes_true(walk->tracker, literal);
}

static void unassign(Walk *walk, size_t position) {
    Literal literal = walk->assigned.items[position];
    walk->assigned.items[position] = vec_last(&walk->assigned);
    walk->assigned.count--;
    walk->world->truth[atom_of(literal)] = TRUTH_UNKNOWN;
    notify_becomes_unknown(walk->tracker, literal ^ random_below(&walk->random, 2));
}

static void toggle_cell(Walk *walk, Cell cell) {
    walk->world->fixed[cell] ^= true;
    if (walk->world->fixed[cell])
        notify_becomes_fixed(walk->tracker, cell, walk->world->values[cell]);
    else
        notify_becomes_unfixed(walk->tracker, cell);
}

/* Each cell has one value for the whole walk, so that its ATOM_EQUALS literals agree with it. */
static void grow(Walk *walk, Shape shape) {
    size_t atoms = walk->defnf->atoms.count, cells = walk->defnf->cells.count;
    grow_random_defnf(walk->defnf, &walk->random, shape);
    World *world = world_new(walk->pool, walk->defnf);
    memcpy(world->truth, walk->world->truth, atoms * sizeof *world->truth);
    for (Cell cell = 0; cell < walk->defnf->cells.count; cell++) {
        world->fixed[cell] = cell < cells && walk->world->fixed[cell];
        world->values[cell] =
            cell < cells ? walk->world->values[cell] : random_cell_value(walk->defnf, &walk->random, cell);
    }
    walk->world = world;
    notify_new_rule(walk->tracker);
}

static void take_step(Walk *walk) {
    Random *random = &walk->random;
    uint32_t choice = random_below(random, 40);
    if (choice < 28) {
        Literal literal = random_literal(walk->defnf, random);
        for (int tries = 0; tries < 3 && !defnf_is_open(walk->defnf, atom_of(literal)); tries++)
            literal = random_literal(walk->defnf, random);
        assign(walk, literal);
    } else if (choice < 32) {
        for (size_t count = random_below(random, walk->assigned.count + 1); count; count--)
            unassign(walk, walk->assigned.count - 1);
    } else if (choice < 34 && walk->assigned.count) {
        unassign(walk, random_below(random, walk->assigned.count));
    } else if (choice < 38 && walk->defnf->cells.count) {
        toggle_cell(walk, random_below(random, walk->defnf->cells.count));
    } else if (choice == 38) {
        walk->goal_count = random_below(random, MOST_GOALS + 1);
        for (size_t i = 0; i < walk->goal_count; i++)
            walk->goals[i] = random_literal(walk->defnf, random);
        notify_goals(walk->tracker, walk->goals, walk->goal_count);
    } else if (choice == 39) {
        Shape more = walk->shape;
        more.opens = more.clauses = random_below(random, 2);
        more.cells /= 2;
        more.rules /= 3;
        grow(walk, more);
    }
}

START_TEST(tracker_matches_the_naive_fixpoint) {
    for (unsigned round = 0; round < test_rounds(1200); round++) {
        Walk walk = {.pool = pool_new(test_pool()), .round = round, .random = {test_seed() + round}};
        walk.defnf = defnf_new(walk.pool);
        walk.tracker = tracker_new(walk.pool, walk.defnf);
        walk.world = world_new(walk.pool, walk.defnf);
        walk.shape = random_shape(&walk.random);
        grow(&walk, walk.shape);
        for (int step = 0; step < STEPS; step++) {
            if (round % 3 || !random_below(&walk.random, 4))
                check(&walk);
            take_step(&walk);
        }
        pool_free(walk.pool);
    }
}
END_TEST

/* Gives each defined atom its value, and a random one where it has none. */
static void assign_all(Walk *walk, Truth *assignment) {
    for (Atom atom = 1; atom < walk->defnf->atoms.count; atom++) {
        assignment[atom] = walk->world->truth[atom];
        if (assignment[atom] == TRUTH_UNKNOWN)
            assignment[atom] = truth_of(random_below(&walk->random, 2));
        notify_becomes_true(walk->tracker, positive(atom) + (assignment[atom] == TRUTH_FALSE));
    }
    for (Cell cell = 0; cell < walk->defnf->cells.count; cell++)
        notify_becomes_fixed(walk->tracker, cell, walk->world->values[cell]);
}

static void check_conflict(Walk *walk, const Truth *assignment) {
    Focus focus = tracker_focus(walk->tracker);
    EXPECT(walk, focus.literal == NO_LITERAL && focus.cell == NO_CELL);
    const LiteralVec *conflict = tracker_conflict(walk->tracker);
    LiteralVec refuted = {0};
    VEC_EACH (literal, conflict) {
        EXPECT(walk, assignment[atom_of(*literal)] == truth_of(is_negative(*literal)));
        vec_push(walk->pool, &refuted, negate(*literal));
    }
    EXPECT(walk, !oracle_count(walk->pool, walk->defnf, refuted.items, refuted.count));
}

START_TEST(a_stuck_assignment_is_explained) {
    for (unsigned round = 0; round < test_rounds(1000); round++) {
        Walk walk = {.pool = pool_new(test_pool()), .round = round, .random = {test_seed() + round}};
        walk.defnf = random_defnf(walk.pool, &walk.random, (Shape){3, round % 2, 9, 0, true, true, true, true});
        walk.tracker = tracker_new(walk.pool, walk.defnf);
        walk.world = world_new(walk.pool, walk.defnf);
        world_first(walk.world);
        for (uint32_t skipped = random_below(&walk.random, 8); skipped; skipped--)
            world_next(walk.world);
        Truth *assignment = POOL_ARRAY(walk.pool, Truth, walk.defnf->atoms.count);
        assign_all(&walk, assignment);
        if (!is_root_justified(walk.tracker))
            check_conflict(&walk, assignment);
        pool_free(walk.pool);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, tracker_matches_the_naive_fixpoint);
    tcase_add_test(tests, a_stuck_assignment_is_explained);
}
