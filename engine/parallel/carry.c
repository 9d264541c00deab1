#include "engine/parallel/carry.h"

#include "core/map.h"
#include "defnf/justified.h"
#include "defnf/quantities.h"
#include "engine/parallel/naming.h"

typedef struct Key {
    int64_t value;
    uint32_t subject, is_of_cell;
} Key;

typedef struct Name {
    Key key;
    Leaf leaf; /* that has the name now */
    bool is_found;
    UT_hash_handle hh;
} Name;

typedef struct Translation {
    Pool *pool;
    const Naming *naming;
    Name *names;
    const Defnf *defnf;
    Words *legend; /* while one is being written; nothing is translated then */
} Translation;

static Key key_of(Leaf leaf) {
    return (Key){leaf.value, leaf.subject, leaf.flags & LEAF_OF_CELL};
}

static Name *add_name(Translation *translation, Leaf leaf) {
    Pool *map_pool = translation->pool;
    Name *name = POOL_NEW(map_pool, Name);
    *name = (Name){.key = key_of(leaf), .leaf = {leaf.flags & LEAF_OF_CELL, leaf.subject, leaf.value}};
    HASH_ADD(hh, translation->names, key, sizeof(Key), name);
    return name;
}

/* An equality is named as a value of its cell, since another grounding may have no atom for it. */
static Name *write_name(Translation *translation, Leaf leaf) {
    Name *name = add_name(translation, leaf);
    Writer text = {.pool = translation->pool};
    name->is_found = true;
    Leaf named = name->leaf;
    if (!named.flags && defnf_kind(translation->defnf, named.subject) == ATOM_EQUALS)
        named = leaf_of(translation->defnf, 0, positive(named.subject));
    if (translation->naming->write_name(translation->naming->data, &text, named)) {
        put_leaf(translation->legend, name->leaf);
        put_leaf(translation->legend, named);
        put_bytes(translation->legend, text.buffer.items, text.buffer.count);
    }
    vec_release(translation->pool, &text.buffer);
    return name;
}

static Leaf take_old_leaf(Reader *reader) {
    Leaf leaf = {.flags = take_word(reader)};
    leaf.subject = take_word(reader);
    leaf.value = take_long(reader);
    return leaf;
}

static void read_names(Translation *translation, Reader names) {
    while (names.left) {
        Name *name = add_name(translation, take_old_leaf(&names));
        name->leaf = take_old_leaf(&names);
        size_t length;
        const char *text = take_bytes(&names, translation->pool, &length);
        name->is_found = translation->naming->find_name(translation->naming->data, text, &name->leaf);
    }
}

static bool translate(Translation *translation, Leaf *leaf) {
    context_poll(pool_context(translation->pool));
    Key key = key_of(*leaf);
    Name *name;
    HASH_FIND(hh, translation->names, &key, sizeof key, name);
    if (!name && translation->legend)
        name = write_name(translation, *leaf);
    if (!name || !name->is_found)
        return false;
    *leaf = (Leaf){name->leaf.flags | (leaf->flags & LEAF_NEGATED), name->leaf.subject, name->leaf.value};
    return true;
}

/* Each of these appends what it can translate, and returns whether that was all. */

static bool translate_leaf(Translation *translation, Reader *from, Words *to) {
    Leaf leaf = take_old_leaf(from);
    bool is_found = translate(translation, &leaf);
    if (is_found)
        put_leaf(to, leaf);
    return is_found;
}

static bool translate_leaves(Translation *translation, Reader leaves, Words *to) {
    bool is_whole = true;
    while (leaves.left)
        is_whole &= translate_leaf(translation, &leaves, to);
    return is_whole;
}

static bool translate_level(Translation *translation, Reader *from, Words *to) {
    uint32_t flags = take_word(from);
    Leaf equality = {LEAF_OF_CELL, take_word(from), 0};
    equality.value = take_long(from);
    bool is_whole = equality.subject == NO_CELL || translate(translation, &equality);
    put_word(to, flags);
    put_word(to, equality.subject);
    put_long(to, equality.value);
    return (flags >> 1 || translate_leaf(translation, from, to)) && is_whole;
}

/* A cube that loses a literal only grows, which in the search for a first model costs time and nothing else. */
static bool translate_cube(Translation *translation, Reader cube, Words *to) {
    uint32_t purpose = take_word(&cube);
    put_word(to, purpose);
    if (purpose == CUBE_AFTER_MODEL)
        return translate_leaves(translation, cube, to);
    bool is_whole = true;
    while (cube.left && purpose != CUBE_FOR_FIRST_MODEL)
        is_whole &= translate_level(translation, &cube, to);
    while (cube.left) {
        Literal literal = take_word(&cube);
        Leaf leaf = {0, atom_of(literal), 0};
        if (translate(translation, &leaf) && !leaf.flags)
            put_word(to, positive(leaf.subject) + is_negative(literal));
    }
    return is_whole;
}

/* Only a solver knows what binds rational and derived cells. */
static bool has_names(const Scheduler *scheduler) {
    return scheduler->settings.naming && !defnf_has_quantities(scheduler->job.defnf);
}

/* Of a count that is finished, and small enough to spell out; otherwise nothing. */
static void put_whole_count(Words *words, Pool *scratch, const Scheduler *scheduler) {
    mpz_srcptr answer = cube_tree_answer(&scheduler->tree);
    if (!answer)
        return;
    Count *count = count_of_big(scratch, answer);
    if (scheduler->settings.naming->factor)
        count_multiply(count, scheduler->settings.naming->factor);
    mpz_ptr whole = big_new(scratch);
    if (count_value(count, whole))
        put_big(words, whole);
}

static void put_names(Words *words, Pool *scratch, const Scheduler *scheduler, const Task *const *under_way,
                      size_t count) {
    Translation translation = {scratch, scheduler->settings.naming, .defnf = scheduler->job.defnf, .legend = words};
    Words unread = {.pool = scratch};
    for (Reader models = read_words(&scheduler->progress.models); models.left; unread.count = 0)
        translate_leaves(&translation, take_list(&models), &unread);
    VEC_EACH (task, &scheduler->tree.waiting)
        translate_cube(&translation, read_words(&task->cube), &unread);
    for (size_t at = 0; at < count; at++)
        translate_cube(&translation, read_words(&under_way[at]->cube), &unread);
}

void put_legend(Words *words, const Scheduler *scheduler, const Task *const *under_way, size_t count) {
    if (!has_names(scheduler))
        return;
    Pool *scratch = pool_new(scheduler->pool);
    put_long(words, scheduler->settings.naming->offset);
    put_long(words, scheduler->settings.naming->unit);
    if (scheduler->job.kind == JOB_COUNT)
        put_whole_count(words, scratch, scheduler);
    else
        put_names(words, scratch, scheduler, under_way, count);
    pool_free(scratch);
}

static const char *lose(Scheduler *scheduler, const char *what) {
    scheduler_forget(scheduler);
    return what;
}

/* The cubes of a count are paths through the counter's own rewritings of the ground theory, and have no names. */
static bool carry_count(Scheduler *scheduler, Pool *scratch, Reader legend) {
    const Count *factor = scheduler->settings.naming->factor;
    mpz_ptr whole = big_new(scratch), divisor = big_new(scratch);
    mpz_set_si(divisor, 1);
    if (!legend.left || (factor && !count_value(factor, divisor)) || !mpz_sgn(divisor))
        return false;
    take_big(&legend, whole);
    if (!mpz_divisible_p(whole, divisor))
        return false;
    mpz_divexact(whole, whole, divisor);
    cube_tree_settle(&scheduler->tree, whole);
    return true;
}

/* A model that may have lost leaves, or may need more, is completed by search. */
static bool complete_model(Scheduler *scheduler, Translation *translation, Defnf *defnf, Choices *choices) {
    Pool *pool = translation->pool;
    Reader models = read_words(&scheduler->progress.models);
    Words leaves = {.pool = pool};
    translate_leaves(translation, take_list(&models), &leaves);
    take_model(read_words(&leaves), defnf, pool, choices);
    VEC_EACH (fixed, &choices->fixed)
        vec_push(pool, &choices->literals, defnf_equals(defnf, fixed->cell, fixed->value));
    Solver *solver = solver_new(pool, defnf, scheduler->job.solver);
    if (solver_solve(solver, choices->literals.items, choices->literals.count, NO_BUDGET) != VERDICT_SAT)
        return false;
    solver_choices(solver, pool, choices);
    scheduler->progress.models.count = 0;
    put_model(&scheduler->progress.models, defnf, scheduler->job.defnf->atoms.count, choices);
    return true;
}

static __int128_t cost_of(Pool *pool, const Defnf *defnf, const Cost *cost, const Choices *choices) {
    const uint8_t *truths = justified_truths(pool, &(Dependents){.pool = pool}, defnf, choices);
    int64_t *values = POOL_ARRAY(pool, int64_t, defnf->cells.count);
    VEC_EACH (fixed, &choices->fixed)
        values[fixed->cell] = fixed->value;
    __int128_t sum = cost->constant;
    for (const LinearTerm *term = cost->terms; term < cost->terms + cost->term_count; term++)
        if (is_justified_in(truths, term->guard))
            sum += (__int128_t)term->coefficient * (term->cell == NO_CELL ? 1 : values[term->cell]);
    return sum;
}

static bool is_plain_cost(__int128_t cost) {
    return cost > INT64_MIN && cost < INT64_MAX;
}

/* The best model is valued anew. The lower bound holds of the user's term, so it only shifts. */
static const char *carry_optimum(Scheduler *scheduler, Translation *translation, int64_t offset, int64_t unit) {
    Progress *progress = &scheduler->progress;
    if (progress->settled && progress->optimum.kind == OPTIMUM_NO_MODEL)
        return NULL;
    Defnf *defnf = defnf_copy(translation->pool, scheduler->job.defnf);
    Choices best = {0};
    bool has_model = progress->models.count && complete_model(scheduler, translation, defnf, &best);
    __int128_t high = has_model ? cost_of(translation->pool, defnf, &scheduler->job.cost, &best) : INT64_MAX;
    if (!is_plain_cost(high) || (progress->settled && progress->optimum.kind != OPTIMUM_FOUND))
        return lose(scheduler, "the search");
    int64_t old_low = progress->settled ? progress->optimum.value : progress->bounds.low;
    __int128_t low = (__int128_t)old_low + offset - translation->naming->offset;
    bool keeps_bound = unit && unit == translation->naming->unit && is_plain_cost(old_low) && is_plain_cost(low);
    keeps_bound &= low <= high;
    progress->bounds = (Interval){keeps_bound ? (int64_t)low : INT64_MIN, (int64_t)high};
    progress->settled = progress->bounds.low == progress->bounds.high;
    progress->optimum = (Optimum){.kind = OPTIMUM_FOUND, .value = progress->bounds.high};
    return keeps_bound || old_low == INT64_MIN ? NULL : "the proof that no model is better";
}

static bool carry_cubes(Scheduler *scheduler, Translation *translation) {
    bool is_whole = true;
    VEC_EACH (task, &scheduler->tree.waiting) {
        Words cube = {.pool = translation->pool};
        is_whole &= translate_cube(translation, read_words(&task->cube), &cube);
        set_words(&task->cube, read_words(&cube));
    }
    return is_whole;
}

/* Listed models and open cubes divide all models among them, so none may gain or lose a leaf. */
static bool carry_listed_models(Scheduler *scheduler, Translation *translation) {
    Pool *pool = translation->pool;
    Defnf *defnf = defnf_copy(pool, scheduler->job.defnf);
    Dependents dependents = {.pool = pool};
    Words carried = {.pool = pool}, leaves = {.pool = pool};
    Choices choices = {0};
    for (Reader models = read_words(&scheduler->progress.models); models.left; leaves.count = 0) {
        if (!translate_leaves(translation, take_list(&models), &leaves))
            return false;
        take_model(read_words(&leaves), defnf, pool, &choices);
        Pool *scratch = pool_new(pool);
        if (!justifies_clauses(justified_truths(scratch, &dependents, defnf, &choices), defnf,
                               defnf_clause_count(defnf)))
            return false;
        pool_free(scratch);
        put_list(&carried, leaves.items, leaves.count);
    }
    set_words(&scheduler->progress.models, read_words(&carried));
    return true;
}

static const char *carry_models(Scheduler *scheduler, Translation *translation) {
    Progress *progress = &scheduler->progress;
    if (!progress->settled && carry_cubes(scheduler, translation) && carry_listed_models(scheduler, translation))
        return NULL;
    if (progress->settled && !progress->models.count)
        return NULL;
    const char *lost = progress->settled ? NULL : "the listing of further models";
    Defnf *defnf = defnf_copy(translation->pool, scheduler->job.defnf);
    if (!progress->models.count || !complete_model(scheduler, translation, defnf, &(Choices){0}))
        return lose(scheduler, "the search");
    cube_tree_init(&scheduler->tree, scheduler->pool);
    progress->settled = true;
    return lost;
}

static const char *carry_named(Scheduler *scheduler, Pool *scratch, Reader legend) {
    int64_t offset = take_long(&legend), unit = take_long(&legend);
    if (scheduler->job.kind == JOB_COUNT)
        return carry_count(scheduler, scratch, legend) ? NULL : lose(scheduler, "the count");
    Translation translation = {scratch, .naming = scheduler->settings.naming};
    read_names(&translation, legend);
    return scheduler->job.kind == JOB_OPTIMISE ? carry_optimum(scheduler, &translation, offset, unit)
                                               : carry_models(scheduler, &translation);
}

const char *carry_over(Scheduler *scheduler, Reader legend) {
    if (!legend.left || !has_names(scheduler))
        return lose(scheduler, "the work");
    Pool *scratch = pool_new(scheduler->pool);
    const char *lost = carry_named(scheduler, scratch, legend);
    pool_free(scratch);
    return lost;
}
