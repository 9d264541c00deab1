#include "defnf/matcher.h"

#include "core/context.h"
#include "defnf/routes.h"

typedef struct Occurrence {
    uint32_t sheet, offset;
} Occurrence;

struct Matcher {
    Context *context;
    const Defnf *defnf;
    const uint32_t *entries; /* its grid entries, as of this call */
    SheetVec sheets;
    size_t literal_count;
    uint32_t *starts; /* by literal, in `occurrences`; the constants have none */
    Occurrence *occurrences;
    uint32_t positions[MOST_SCHEMA_VARIABLES]; /* the binding at hand */
    const Schema *reported;
    Finder finder;
    uint64_t effort;
};

static void bind(Matcher *matcher, const Part *part, uint32_t offset) {
    for (unsigned variable = 0; variable < part->schema->variable_count; variable++) {
        uint32_t stride = part->grid->strides[variable];
        if (stride > 1) {
            matcher->positions[variable] = offset / stride;
            offset %= stride;
        } else if (stride) {
            matcher->positions[variable] = offset;
            offset = 0;
        }
    }
}

static inline void set_entry(const Sheet *sheet, uint32_t offset, Truth truth) {
    for (const Plane *plane = sheet->planes; plane; plane = plane->next) {
        unsigned place;
        Lane *lane = plane_lane(plane, offset, &place);
        uint64_t bit = (uint64_t)1 << place;
        lane->is_false = (lane->is_false & ~bit) | (truth == TRUTH_FALSE ? bit : 0);
        lane->is_unknown = (lane->is_unknown & ~bit) | (truth == TRUTH_UNKNOWN ? bit : 0);
    }
}

bool matcher_has(const Matcher *matcher, Literal literal) {
    return literal < matcher->literal_count && matcher->starts[literal] < matcher->starts[literal + 1];
}

void matcher_set(Matcher *matcher, Literal literal, Truth truth) {
    if (!matcher_has(matcher, literal))
        return;
    for (uint32_t at = matcher->starts[literal]; at < matcher->starts[literal + 1]; at++)
        set_entry(matcher->sheets.items[matcher->occurrences[at].sheet], matcher->occurrences[at].offset, truth);
    matcher->effort += matcher->starts[literal + 1] - matcher->starts[literal];
}

static void count_occurrences(Matcher *matcher) {
    VEC_EACH (sheet, &matcher->sheets)
        for (uint32_t offset = 0; offset < (*sheet)->size; offset++) {
            Literal literal = matcher->entries[(*sheet)->first + offset];
            if (literal > LITERAL_FALSE)
                matcher->starts[literal + 2]++;
        }
    for (size_t literal = 0; literal < matcher->literal_count; literal++)
        matcher->starts[literal + 2] += matcher->starts[literal + 1];
}

static void list_occurrences(Matcher *matcher, uint32_t index, Truth start) {
    const Sheet *sheet = matcher->sheets.items[index];
    for (uint32_t offset = 0; offset < sheet->size; offset++) {
        Literal literal = matcher->entries[sheet->first + offset];
        if (literal == LITERAL_TRUE)
            continue;
        context_poll(matcher->context);
        set_entry(sheet, offset, literal == LITERAL_FALSE ? TRUTH_FALSE : start);
        if (literal != LITERAL_FALSE)
            matcher->occurrences[matcher->starts[literal + 1]++] = (Occurrence){index, offset};
    }
}

Matcher *matcher_new(Pool *pool, const Defnf *defnf, Truth start) {
    Matcher *matcher = POOL_NEW(pool, Matcher);
    *matcher = (Matcher){pool_context(pool), defnf, defnf->grid_entries.items, plan_routes(pool, defnf),
                         .literal_count = 2 * defnf->atoms.count};
    matcher->starts = POOL_ARRAY(pool, uint32_t, matcher->literal_count + 2);
    count_occurrences(matcher);
    matcher->occurrences = POOL_ARRAY(pool, Occurrence, matcher->starts[matcher->literal_count + 1]);
    for (uint32_t index = 0; index < matcher->sheets.count; index++)
        list_occurrences(matcher, index, start);
    return matcher;
}

static inline uint32_t index_at(const Matcher *matcher, const Schema *schema, const Grid *grid) {
    uint32_t index = grid->first;
    for (unsigned variable = 0; variable < schema->variable_count; variable++)
        index += grid->strides[variable] * matcher->positions[variable];
    return index;
}

static bool report_instance(Matcher *matcher, const Schema *schema) {
    Literal literals[MOST_SCHEMA_PARTS];
    for (uint32_t at = 0; at < schema->disjunct_count; at++)
        literals[at] = matcher->entries[index_at(matcher, schema, &schema->disjuncts[at])];
    matcher->effort++;
    matcher->reported = schema;
    return matcher->finder.found(matcher->finder.data, literals, schema->disjunct_count);
}

/* Those of the candidates that pass, where bit 0 is the present position on the axis. */
static uint64_t apply_filter(Matcher *matcher, const Schema *schema, unsigned index, unsigned axis,
                             uint64_t candidates) {
    const Filter *filter = &schema->filters[index];
    const uint32_t *left = matcher->entries + index_at(matcher, schema, &filter->left);
    const uint32_t *right = matcher->entries + index_at(matcher, schema, &filter->right);
    size_t left_step = axis == NO_AXIS ? 0 : filter->left.strides[axis];
    size_t right_step = axis == NO_AXIS ? 0 : filter->right.strides[axis];
    uint64_t passed = 0;
    for (; candidates; candidates &= candidates - 1) {
        unsigned bit = (unsigned)__builtin_ctzll(candidates);
        passed |= (uint64_t)((compare_ranks(left[bit * left_step], right[bit * right_step]) & filter->outcomes) != 0)
                  << bit;
    }
    return passed;
}

/* `so_far` has the bindings under which all literals are false, and those under which one is unknown. */
static Lane join_lanes(Lane so_far, Lane lane) {
    return (Lane){so_far.is_false & lane.is_false,
                  (so_far.is_unknown & lane.is_false) | (so_far.is_false & lane.is_unknown)};
}

static Lane start_lane(uint64_t bits, bool has_unknown) {
    return has_unknown ? (Lane){0, bits} : (Lane){bits, 0};
}

/* It recurs once for each variable. */
static bool run_stage(Matcher *matcher, const Part *part, const Stage *stage, bool has_unknown) {
    const Schema *schema = part->schema;
    if (stage == part->stages + part->stage_count)
        return report_instance(matcher, schema);
    context_poll(matcher->context);
    uint32_t *position = &matcher->positions[stage->axis], size = schema->sizes[stage->axis];
    const Lane *rows[MOST_SCHEMA_PARTS];
    for (unsigned at = 0; at < stage->disjunct_count; at++)
        rows[at] = stage->readings[at].plane->lanes + index_at(matcher, schema, &stage->readings[at].rows);
    matcher->effort += 1 + size / 256;
    for (uint32_t first = 0; first < size; first += 64) {
        Lane lane = start_lane(size - first < 64 ? ((uint64_t)1 << (size - first)) - 1 : UINT64_MAX, has_unknown);
        for (unsigned at = 0; at < stage->disjunct_count; at++)
            lane = join_lanes(lane, rows[at][first / 64]);
        uint64_t candidates = lane.is_false | lane.is_unknown;
        *position = first;
        for (unsigned at = 0; candidates && at < stage->filter_count; at++)
            candidates = apply_filter(matcher, schema, stage->filters[at], stage->axis, candidates);
        for (; candidates; candidates &= candidates - 1) {
            unsigned bit = (unsigned)__builtin_ctzll(candidates);
            *position = first + bit;
            if (!run_stage(matcher, part, stage + 1, lane.is_unknown >> bit & 1))
                return false;
        }
    }
    return true;
}

static bool find_from(Matcher *matcher, const Part *part, uint32_t offset) {
    const Stage *stage = part->stages;
    Lane lane = start_lane(1, false);
    bind(matcher, part, offset);
    for (unsigned at = 0; at < stage->disjunct_count; at++) {
        const Part *other = &part->siblings[stage->disjuncts[at]];
        unsigned bit;
        const Lane *row =
            plane_lane(other->sheet->planes, index_at(matcher, part->schema, other->grid) - other->grid->first, &bit);
        lane = join_lanes(lane, (Lane){row->is_false >> bit, row->is_unknown >> bit});
    }
    uint64_t candidate = lane.is_false | lane.is_unknown;
    for (unsigned at = 0; at < stage->filter_count; at++)
        candidate = apply_filter(matcher, part->schema, stage->filters[at], NO_AXIS, candidate);
    return !candidate || run_stage(matcher, part, stage + 1, lane.is_unknown);
}

static bool find_from_entry(Matcher *matcher, const Sheet *sheet, uint32_t offset) {
    for (const Part *part = sheet->parts; part; part = part->next)
        if (!find_from(matcher, part, offset))
            return false;
    return true;
}

bool matcher_find(Matcher *matcher, Literal literal, Finder finder) {
    if (!matcher_has(matcher, literal))
        return true;
    matcher->finder = finder;
    matcher->entries = matcher->defnf->grid_entries.items;
    for (uint32_t at = matcher->starts[literal]; at < matcher->starts[literal + 1]; at++)
        if (!find_from_entry(matcher, matcher->sheets.items[matcher->occurrences[at].sheet],
                             matcher->occurrences[at].offset))
            return false;
    return true;
}

bool matcher_find_constants(Matcher *matcher, Finder finder) {
    matcher->finder = finder;
    matcher->entries = matcher->defnf->grid_entries.items;
    VEC_EACH (sheet, &matcher->sheets)
        for (uint32_t offset = 0; offset < (*sheet)->size; offset++)
            if (matcher->entries[(*sheet)->first + offset] == LITERAL_FALSE &&
                !find_from_entry(matcher, *sheet, offset))
                return false;
    return true;
}

static bool stop_at_once(void *data, const Literal *literals, size_t count) {
    (void)data, (void)literals, (void)count;
    return false;
}

bool matcher_finds_any(Matcher *matcher, Literal literal) {
    return !matcher_find(matcher, literal, (Finder){stop_at_once, NULL});
}

SchemaInstance matcher_instance(const Matcher *matcher) {
    SchemaInstance instance = {.schema = (uint32_t)(matcher->reported - matcher->defnf->schemas.items)};
    memcpy(instance.positions, matcher->positions, matcher->reported->variable_count * sizeof *instance.positions);
    return instance;
}

uint64_t matcher_take_effort(Matcher *matcher) {
    uint64_t effort = matcher->effort;
    matcher->effort = 0;
    return effort;
}
