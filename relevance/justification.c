/* Extraction goes down from the roots. It first takes all that leaves no choice, so that each choice can see as much
 * as possible of what is needed anyway. */
#include "relevance/justification.h"

#include "relevance/minimal.h"
#include "relevance/state.h"

#include <assert.h>

typedef struct Extraction {
    Pool *pool, *result_pool;
    Tracker *tracker;
    Choices *choices;
    Justification *whole; /* NULL if only the leaves are wanted */
    bool *used;           /* by literal */
    bool *fixed;          /* by cell */
    VEC(NodeId) forced, undecided;
    IndexVec picked;
} Extraction;

static void fix(Extraction *extraction, Cell cell, int64_t value) {
    if (!extraction->fixed[cell])
        vec_push(extraction->result_pool, &extraction->choices->fixed, (Equality){value, cell});
    extraction->fixed[cell] = true;
}

static bool follows_from_fixed_cell(const Extraction *extraction, Literal literal) {
    const Defnf *defnf = extraction->tracker->defnf;
    return extraction->choices->fixed.count && defnf_kind(defnf, atom_of(literal)) == ATOM_EQUALS &&
           extraction->fixed[defnf_equality(defnf, atom_of(literal)).cell];
}

static void use(Extraction *extraction, Literal literal) {
    if (extraction->used[literal])
        return;
    extraction->used[literal] = true;
    const Tracker *tracker = extraction->tracker;
    AtomKind kind = defnf_kind(tracker->defnf, atom_of(literal));
    if (kind == ATOM_EQUALS && !is_negative(literal)) {
        Equality equality = defnf_equality(tracker->defnf, atom_of(literal));
        fix(extraction, equality.cell, equality.value);
    } else if (defnf_is_open(tracker->defnf, atom_of(literal))) {
        vec_push(extraction->result_pool, &extraction->choices->literals, literal);
    } else {
        NodeId id = tracker->node_of.items[literal];
        if (kind == ATOM_LINEAR || !node_at(tracker, id)->missing)
            vec_push(extraction->pool, &extraction->forced, id);
        else
            vec_push(extraction->pool, &extraction->undecided, id);
    }
}

/* Of a justified literal: it adds nothing, or one leaf, or perhaps many. */
typedef enum Price { PRICE_NOTHING, PRICE_LEAF, PRICE_RULE, PRICE_COUNT } Price;

static Price price_of(const Extraction *extraction, Literal literal) {
    if (extraction->used[literal] || follows_from_fixed_cell(extraction, literal))
        return PRICE_NOTHING;
    return extraction->tracker->node_of.items[literal] == NO_NODE ? PRICE_LEAF : PRICE_RULE;
}

static void use_child(Extraction *extraction, Literal parent, Literal child) {
    use(extraction, child);
    Justification *whole = extraction->whole;
    if (!whole)
        return;
    if (!whole->direct[parent].count++)
        whole->direct[parent].first = (uint32_t)whole->children.count;
    vec_push(extraction->result_pool, &whole->children, child);
}

static void expand_linear(Extraction *extraction, Literal literal) {
    const Tracker *tracker = extraction->tracker;
    const LinearTerm *terms = defnf_terms(tracker->defnf, atom_of(literal));
    for (size_t i = 0; i < defnf_size(tracker->defnf, atom_of(literal)); i++) {
        Literal guard = terms[i].guard;
        bool holds = guard == LITERAL_TRUE || state_of(tracker, guard)->justified;
        if (guard != LITERAL_TRUE)
            use_child(extraction, literal, holds ? guard : negate(guard));
        if (holds && terms[i].cell != NO_CELL)
            fix(extraction, terms[i].cell, tracker->cells.items[terms[i].cell].value);
    }
}

/* On a cycle, only a child that was justified no later keeps the justification well-founded. */
static bool may_justify(Tracker *tracker, const Node *node, Literal literal) {
    if (!state_of(tracker, literal)->justified)
        return false;
    NodeId id = tracker->node_of.items[literal];
    if (id == NO_NODE || node_at(tracker, id)->stamp < node->stamp + is_negative(literal))
        return true;
    components_update(&tracker->components, tracker->defnf);
    uint32_t component = component_of(&tracker->components, atom_of(literal));
    return component == NO_COMPONENT || component != component_of(&tracker->components, atom_of(node->literal));
}

/* Its justified children only just suffice, so all of them came before it. */
static void expand_forced(Extraction *extraction, const Node *node) {
    Children children = children_of(extraction->tracker, node);
    for (size_t i = 0; i < children.count; i++)
        if (state_of(extraction->tracker, child_at(children, i))->justified)
            use_child(extraction, node->literal, child_at(children, i));
}

/* Picks the cheapest children until they suffice, and then drops the dearest that it can do without. */
static void expand_choice(Extraction *extraction, const Node *node) {
    Tracker *tracker = extraction->tracker;
    Children children = children_of(tracker, node);
    int64_t missing = threshold_of(tracker, node);
    for (Price price = 0; price < PRICE_COUNT; price++)
        for (size_t i = 0; i < children.count && missing > 0; i++) {
            Literal child = child_at(children, i);
            if (may_justify(tracker, node, child) && price_of(extraction, child) == price) {
                missing -= weight_at(tracker, node, i);
                vec_push(extraction->pool, &extraction->picked, (uint32_t)i);
            }
        }
    assert(missing <= 0);
    size_t kept = extraction->picked.count;
    for (size_t i = kept; i--;) {
        uint32_t position = extraction->picked.items[i];
        if (missing + weight_at(tracker, node, position) <= 0)
            missing += weight_at(tracker, node, position);
        else
            extraction->picked.items[--kept] = position;
    }
    for (; kept < extraction->picked.count; kept++)
        use_child(extraction, node->literal, child_at(children, extraction->picked.items[kept]));
    extraction->picked.count = 0;
}

static void expand_all(Extraction *extraction, bool with_choices) {
    while (extraction->forced.count || (with_choices && extraction->undecided.count)) {
        context_poll(extraction->tracker->context);
        NodeId id = extraction->forced.count ? vec_pop(&extraction->forced) : vec_pop(&extraction->undecided);
        const Node *node = node_at(extraction->tracker, id);
        if (node->kind == NODE_LINEAR)
            expand_linear(extraction, node->literal);
        else if (node->missing)
            expand_choice(extraction, node);
        else
            expand_forced(extraction, node);
    }
}

/* Returns false, having done nothing, if it would have to choose and may not. */
static bool justify_clause(Extraction *extraction, ClauseId clause, bool may_choose) {
    size_t size, candidates = 0;
    const Literal *literals = defnf_clause(extraction->tracker->defnf, clause, &size);
    Literal best = NO_LITERAL;
    Price best_price = PRICE_COUNT;
    for (size_t i = 0; i < size && best_price != PRICE_NOTHING; i++) {
        if (!state_of(extraction->tracker, literals[i])->justified)
            continue;
        candidates++;
        Price price = price_of(extraction, literals[i]);
        if (price < best_price) {
            best = literals[i];
            best_price = price;
        }
    }
    assert(candidates > 0);
    if (!may_choose && candidates > 1 && best_price != PRICE_NOTHING)
        return false;
    use(extraction, best);
    if (extraction->whole)
        extraction->whole->of_clause[clause] = best;
    return true;
}

/* Or the negative one if neither is. */
static Literal justified_side(const Extraction *extraction, ClauseId demand) {
    Literal literal = positive(demanded_atom(extraction->tracker->defnf, demand));
    return state_of(extraction->tracker, literal)->justified ? literal : negate(literal);
}

/* The justified literals of all schemas' demands. None if they cannot add to the result. */
static LiteralVec list_demanded(Extraction *extraction) {
    LiteralVec literals = {0};
    bool can_add = extraction->whole;
    VEC_EACH (schema, &extraction->tracker->defnf->schemas)
        for (ClauseId demand = schema->first_demand; demand < schema->end_demand; demand++) {
            Literal literal = justified_side(extraction, demand);
            if (!state_of(extraction->tracker, literal)->justified)
                continue;
            vec_push(extraction->pool, &literals, literal);
            can_add = can_add || price_of(extraction, literal) != PRICE_NOTHING;
        }
    return can_add ? literals : (LiteralVec){0};
}

/* To the matcher, a literal is true for as long as it is kept, and false otherwise. */
typedef struct Selection {
    Matcher *matcher;
    bool *is_kept; /* by literal */
} Selection;

static void keep(const Selection *selection, Literal literal, bool is_kept) {
    selection->is_kept[literal] = is_kept;
    matcher_set(selection->matcher, literal, truth_of(is_kept));
}

/* Whether some instance has no other literal that is kept. */
static bool is_needed(const Selection *selection, Literal literal) {
    keep(selection, literal, false);
    bool is_alone = matcher_finds_any(selection->matcher, literal);
    keep(selection, literal, true);
    return is_alone;
}

/* Keeps them all, and then drops each that it can do without. Positive ones go first: an atom's default is false. */
static Selection select_literals(Extraction *extraction, const LiteralVec *demanded) {
    const Tracker *tracker = extraction->tracker;
    Selection selection = {matcher_new(extraction->pool, tracker->defnf, TRUTH_FALSE),
                           POOL_ARRAY(extraction->pool, bool, tracker->literals.count)};
    VEC_EACH (literal, demanded)
        keep(&selection, *literal, matcher_has(selection.matcher, *literal));
    for (int negative = 0; negative < 2; negative++)
        for (size_t i = demanded->count; i--;) {
            context_poll(tracker->context);
            Literal literal = demanded->items[i];
            if (is_negative(literal) == negative && selection.is_kept[literal] &&
                price_of(extraction, literal) != PRICE_NOTHING && !is_needed(&selection, literal))
                keep(&selection, literal, false);
        }
    return selection;
}

static void record_needs(Extraction *extraction, const Selection *selection) {
    Justification *whole = extraction->whole;
    bool *has_need = POOL_ARRAY(extraction->pool, bool, extraction->tracker->literals.count);
    VEC_EACH (schema, &extraction->tracker->defnf->schemas)
        for (ClauseId demand = schema->first_demand; demand < schema->end_demand; demand++) {
            context_poll(extraction->tracker->context);
            Literal literal = justified_side(extraction, demand);
            if (!selection->is_kept[literal] || has_need[literal])
                continue;
            has_need[literal] = is_needed(selection, literal);
            if (has_need[literal])
                vec_push(extraction->result_pool, &whole->needs, (Need){matcher_instance(selection->matcher), literal});
            else
                whole->of_clause[demand] = literal;
        }
}

static void justify_schemas(Extraction *extraction) {
    LiteralVec demanded = list_demanded(extraction);
    if (!demanded.count)
        return;
    Selection selection = select_literals(extraction, &demanded);
    VEC_EACH (literal, &demanded)
        if (selection.is_kept[*literal])
            use(extraction, *literal);
    if (extraction->whole)
        record_needs(extraction, &selection);
    expand_all(extraction, false);
}

static void extract(Tracker *tracker, Pool *pool, Choices *choices, Justification *whole) {
    update_justified(tracker);
    Extraction extraction = {pool_new(pool), pool, tracker, choices, .whole = whole};
    extraction.used = POOL_ARRAY(extraction.pool, bool, tracker->literals.count);
    extraction.fixed = POOL_ARRAY(extraction.pool, bool, tracker->cells.count);
    bool *put_off = POOL_ARRAY(extraction.pool, bool, tracker->clause_count);
    choices->literals.count = choices->fixed.count = 0;
    VEC_EACH (goal, &tracker->goals)
        use(&extraction, *goal);
    for (ClauseId clause = 0; clause < tracker->clause_count; clause++) {
        context_poll(tracker->context);
        put_off[clause] = !defnf_is_demand(tracker->defnf, clause) && !justify_clause(&extraction, clause, false);
    }
    expand_all(&extraction, false);
    justify_schemas(&extraction);
    for (ClauseId clause = 0; clause < tracker->clause_count; clause++)
        if (put_off[clause]) {
            context_poll(tracker->context);
            justify_clause(&extraction, clause, true);
            expand_all(&extraction, false);
        }
    expand_all(&extraction, true);
    size_t kept = 0;
    VEC_EACH (literal, &choices->literals)
        if (!follows_from_fixed_cell(&extraction, *literal))
            choices->literals.items[kept++] = *literal;
    choices->literals.count = kept;
    pool_free(extraction.pool);
}

/* The branches of a sentence do not tell that a literal of one follows from those of another. So where there are such,
 * a first extraction only proposes the leaves. */
static void extract_frugally(Tracker *tracker, Pool *pool, Choices *choices, Justification *whole) {
    bool is_trial = tracker->defnf->has_branches;
    if (is_trial)
        extract(tracker, pool, choices, NULL);
    Pool *scratch = is_trial && is_worth_minimising(tracker, choices) ? pool_new(pool) : NULL;
    LiteralVec withheld = scratch ? withhold_needless(tracker, scratch, choices) : (LiteralVec){0};
    if (!is_trial || scratch || whole)
        extract(tracker, pool, choices, whole);
    while (withheld.count)
        notify_becomes_true(tracker, vec_pop(&withheld));
    pool_free(scratch);
}

void extract_choices(Tracker *tracker, Pool *pool, Choices *choices) {
    extract_frugally(tracker, pool, choices, NULL);
}

Justification *extract_justification(Tracker *tracker, Pool *pool) {
    Justification *whole = POOL_NEW(pool, Justification);
    whole->clause_count = tracker->clause_count;
    whole->of_clause = POOL_ARRAY(pool, Literal, tracker->clause_count);
    whole->direct = POOL_ARRAY(pool, Range, tracker->literals.count);
    vec_reserve(pool, &whole->children, 1);
    extract_frugally(tracker, pool, &whole->choices, whole);
    return whole;
}
