/* Whether a justification exists, and which leaves it can do without. Both go through the whole theory for each
 * answer. */
#include "relevance/minimal.h"

#include "defnf/matcher.h"
#include "relevance/state.h"

static bool has_justified_literal(Tracker *tracker, ClauseId clause) {
    size_t size;
    const Literal *literals = defnf_clause(tracker->defnf, clause, &size);
    while (size && !is_justified(tracker, literals[size - 1]))
        size--;
    return size;
}

static bool justifies_instances(Tracker *tracker, Pool *pool) {
    Matcher *matcher = matcher_new(pool, tracker->defnf, TRUTH_FALSE);
    LiteralVec unjustified = {0};
    for (Literal literal = LITERAL_FALSE + 1; literal < tracker->literals.count; literal++) {
        if (!matcher_has(matcher, literal))
            continue;
        if (is_justified(tracker, literal))
            matcher_set(matcher, literal, TRUTH_TRUE);
        else
            vec_push(pool, &unjustified, literal);
    }
    VEC_EACH (literal, &unjustified)
        if (matcher_finds_any(matcher, *literal))
            return false;
    return true;
}

bool has_justification(Tracker *tracker) {
    for (ClauseId clause = 0; clause < tracker->clause_count; clause++) {
        context_poll(tracker->context);
        if (!defnf_is_demand(tracker->defnf, clause) && !has_justified_literal(tracker, clause))
            return false;
    }
    Pool *scratch = pool_new(tracker->pool);
    bool has_one = find_unjustified_goal(tracker) == NO_LITERAL &&
                   (!tracker->defnf->schemas.count || justifies_instances(tracker, scratch));
    pool_free(scratch);
    return has_one;
}

bool is_worth_minimising(const Tracker *tracker, const Choices *choices) {
    const Defnf *defnf = tracker->defnf;
    size_t size = defnf->atoms.count + defnf->bodies.count + defnf->clause_literals.count + defnf->grid_entries.count;
    return defnf->has_branches &&
           (double)size * (double)choices->literals.count <= tracker->context->tuning->leaf_steps;
}

LiteralVec withhold_needless(Tracker *tracker, Pool *pool, const Choices *choices) {
    LiteralVec withheld = {0};
    bool *is_leaf = POOL_ARRAY(pool, bool, tracker->literals.count);
    VEC_EACH (literal, &choices->literals)
        is_leaf[*literal] = true;
    for (int leaves = 0; leaves < 2; leaves++)
        for (Literal literal = (Literal)tracker->literals.count; --literal > LITERAL_FALSE;) {
            if (is_leaf[literal] != leaves || !state_of(tracker, literal)->is_true ||
                defnf_kind(tracker->defnf, atom_of(literal)) != ATOM_OPEN)
                continue;
            notify_becomes_unknown(tracker, literal);
            if (leaves && !has_justification(tracker))
                notify_becomes_true(tracker, literal);
            else
                vec_push(pool, &withheld, literal);
        }
    return withheld;
}
