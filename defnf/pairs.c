#include "defnf/pairs.h"

#include "core/context.h"

#define MOST_WORDS ((size_t)1 << 27) /* in all tables */

/* A schema as two grids of literals and tests. A grid of constants is the test that its entry is false. */
typedef struct Shape {
    const Schema *schema;
    const Grid *sides[2];
    uint32_t side_count, test_count;
    Filter tests[2 * MOST_SCHEMA_PARTS];
} Shape;

static void add_grid(const Defnf *defnf, Shape *shape, const Grid *grid) {
    Grid falsehood = {.first = NOT_PAIRED};
    for (uint32_t at = grid->first; at < grid->first + grid->size; at++) {
        if (defnf->grid_entries.items[at] > LITERAL_FALSE) {
            shape->sides[shape->side_count++ % 2] = grid;
            return;
        }
        falsehood.first = defnf->grid_entries.items[at] == LITERAL_FALSE ? at : falsehood.first;
    }
    shape->tests[shape->test_count++] =
        falsehood.first == NOT_PAIRED ? (Filter){*grid, *grid, 0} : (Filter){*grid, falsehood, OUTCOME_EQUAL};
}

/* False unless two literals settle every variable. */
static bool find_shape(const Defnf *defnf, const Schema *schema, Shape *shape) {
    *shape = (Shape){.schema = schema};
    for (uint32_t at = 0; at < schema->disjunct_count; at++)
        add_grid(defnf, shape, &schema->disjuncts[at]);
    for (uint32_t at = 0; at < schema->filter_count; at++)
        shape->tests[shape->test_count++] = schema->filters[at];
    bool is_pair = shape->side_count == 2;
    for (uint32_t at = 0; is_pair && at < schema->variable_count; at++)
        is_pair = shape->sides[0]->strides[at] || shape->sides[1]->strides[at];
    return is_pair;
}

/* The first side's shares have the variables that both sides have. */
static void fill_row(const Shape *shape, int side, uint32_t offset, uint32_t *row) {
    const Grid *own = shape->sides[side], *other = shape->sides[!side];
    row[0] = 0;
    for (uint32_t test = 0; test < shape->test_count && !side; test++) {
        row[1 + 2 * test] = shape->tests[test].left.first;
        row[2 + 2 * test] = shape->tests[test].right.first;
    }
    for (uint32_t at = 0; at < shape->schema->variable_count; at++) {
        if (!own->strides[at])
            continue;
        uint32_t position = offset / own->strides[at] % shape->schema->sizes[at];
        if (other->strides[at])
            row[0] += position * shape->sides[0]->strides[at];
        for (uint32_t test = 0; test < shape->test_count && !(side && other->strides[at]); test++) {
            row[1 + 2 * test] += position * shape->tests[test].left.strides[at];
            row[2 + 2 * test] += position * shape->tests[test].right.strides[at];
        }
    }
}

static PairTable tabulate(Pool *pool, const Pairs *pairs, const Shape *shape, const uint32_t *numbers) {
    PairTable table = {.test_count = shape->test_count};
    size_t width = 1 + 2 * (size_t)shape->test_count;
    for (uint32_t test = 0; test < shape->test_count; test++)
        table.outcomes[test] = shape->tests[test].outcomes;
    for (int side = 0; side < 2; side++) {
        uint32_t *rows = table.rows[side] = POOL_ARRAY(pool, uint32_t, pairs->members.count * width);
        for (size_t member = 0; member < pairs->members.count; member++)
            rows[member * width] = NOT_PAIRED;
        for (uint32_t offset = 0; offset < shape->sides[side]->size; offset++) {
            context_poll(pool_context(pool));
            Literal literal = pairs->defnf->grid_entries.items[shape->sides[side]->first + offset];
            if (literal > LITERAL_FALSE && rows[(numbers[literal] - 1) * width] == NOT_PAIRED)
                fill_row(shape, side, offset, rows + (numbers[literal] - 1) * width);
        }
    }
    return table;
}

static void add_members(Pool *pool, Pairs *pairs, const Grid *grid, uint32_t *numbers) {
    for (uint32_t offset = 0; offset < grid->size; offset++) {
        Literal literal = pairs->defnf->grid_entries.items[grid->first + offset];
        if (literal <= LITERAL_FALSE || numbers[literal])
            continue;
        vec_push(pool, &pairs->members, literal);
        numbers[literal] = (uint32_t)pairs->members.count;
    }
}

Pairs pairs_of(Pool *pool, const Defnf *defnf) {
    Pairs pairs = {.defnf = defnf};
    Pool *scratch = pool_new(pool);
    uint32_t *numbers = POOL_ARRAY(scratch, uint32_t, 2 * defnf->atoms.count); /* by literal: 1 + its member */
    VEC(Shape) shapes = {0};
    VEC_EACH (schema, &defnf->schemas) {
        Shape shape;
        if (!find_shape(defnf, schema, &shape))
            continue;
        vec_push(scratch, &shapes, shape);
        add_members(pool, &pairs, shape.sides[0], numbers);
        add_members(pool, &pairs, shape.sides[1], numbers);
    }
    uint64_t words = 0;
    VEC_EACH (shape, &shapes)
        if ((words += 2 * (uint64_t)pairs.members.count * (1 + 2 * shape->test_count)) <= MOST_WORDS)
            vec_push(pool, &pairs.tables, tabulate(pool, &pairs, shape, numbers));
    pool_free(scratch);
    return pairs;
}

/* It is inlined, so that the usual number of tests, one about each literal, is a constant. */
static inline __attribute__((always_inline)) void mark_side(const uint32_t *entries, const PairTable *table,
                                                            uint32_t tests, const uint32_t *own, const uint32_t *rows,
                                                            const uint32_t *others, size_t count,
                                                            bool *restrict is_paired) {
    for (size_t at = 0; at < count; at++) {
        const uint32_t *other = rows + (size_t)others[at] * (1 + 2 * tests);
        bool passes = own[0] == other[0];
        for (uint32_t test = 0, share = 1; test < tests; test++, share += 2)
            passes &= (compare_ranks(entries[own[share] + other[share]], entries[own[share + 1] + other[share + 1]]) &
                       table->outcomes[test]) != 0;
        is_paired[at] |= passes;
    }
}

size_t pairs_mark(const Pairs *pairs, uint32_t member, const uint32_t *others, size_t count, bool *is_paired) {
    const uint32_t *entries = pairs->defnf->grid_entries.items;
    VEC_EACH (table, &pairs->tables)
        for (int side = 0; side < 2; side++) {
            const uint32_t *own = table->rows[side] + (size_t)member * (1 + 2 * table->test_count);
            if (own[0] == NOT_PAIRED)
                continue;
            if (table->test_count == 2)
                mark_side(entries, table, 2, own, table->rows[!side], others, count, is_paired);
            else
                mark_side(entries, table, table->test_count, own, table->rows[!side], others, count, is_paired);
        }
    return count * pairs->tables.count;
}
