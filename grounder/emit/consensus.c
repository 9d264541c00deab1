/* An atom over recursive aggregates, as eval/partly_known.h reads it: true once it holds for all the values that they
 * can still take, and false once it holds for none.
 *
 * A choice by Kleene's tables is undecided for as long as its condition is, even if both branches agree. Adding the
 * consensus of the branches mends that, as it removes a static hazard from a circuit (Eichelberger, 1965). */
#include "eval/probe.h"
#include "eval/values.h"
#include "grounder/compile/spread.h"
#include "grounder/emit/linear.h"

#include <stdlib.h>

enum { MOST_VALUES = 1 << 21 };

/* What follows once each aggregate of a spread has a value in the binding, or once one of them is undefined. */
typedef struct Sequel {
    const Spread *spread;
    Literal (*when_bound)(Grounding *grounding, const struct Sequel *sequel);
    Literal when_undefined;
    void *data;
} Sequel;

static Literal over_values(Grounding *grounding, const Sequel *sequel, size_t at);

static Literal choose(Grounding *grounding, Literal condition, Literal then, Literal otherwise) {
    if (then == otherwise || atom_of(condition) == TRUE_ATOM)
        return condition == LITERAL_FALSE ? otherwise : then;
    if (then == LITERAL_TRUE || otherwise == LITERAL_FALSE)
        return then == LITERAL_TRUE ? either(grounding, condition, otherwise) : both(grounding, condition, then);
    Literal negation = opposite(grounding, condition, true);
    if (otherwise == LITERAL_TRUE)
        return either(grounding, negation, then);
    Literal ways[] = {both(grounding, condition, then), both(grounding, negation, otherwise),
                      both(grounding, then, otherwise)};
    return defnf_or(grounding->defnf, ways, COUNT_OF(ways));
}

static void check_few(const Grounding *grounding, const Varying *varying, uint64_t values) {
    if (values > MOST_VALUES)
        context_error(grounding->context, varying->aggregate->term->span,
                      "this is too large to ground: each value of the recursive aggregate is needed, and there are too "
                      "many; compare it by itself, or in a linear term");
}

/* With the aggregate within the bounds. NO_LITERAL if that takes its value, and they hold several. */
static Literal literal_within(Grounding *grounding, const Sequel *sequel, size_t at, Value low, Value high) {
    const Spread *spread = sequel->spread;
    const Term *aggregate = spread->varying.items[at].aggregate->term;
    Truth truth = TRUTH_UNKNOWN;
    if (spread->probe) {
        probe_assume(spread->probe, aggregate, &(TermBounds){low, high, TRUTH_TRUE});
        truth = probe_truth(spread->probe, grounding->binding);
    }
    grounding->binding[spread->varying.items[at].slot] = low;
    Literal literal = truth != TRUTH_UNKNOWN ? constant(truth == TRUTH_TRUE)
                      : low == high          ? over_values(grounding, sequel, at + 1)
                                             : NO_LITERAL;
    if (spread->probe)
        probe_assume(spread->probe, aggregate, NULL);
    return literal;
}

/* The runs of integers that have one literal lie on grounding->cases from `first` up, each under its lowest. */
typedef struct Runs {
    const Sequel *sequel;
    size_t at, first, tried;
} Runs;

static void push_runs(Grounding *grounding, Runs *runs, int64_t low, int64_t high) {
    Universe *universe = grounding->base->universe;
    context_poll(grounding->context);
    check_few(grounding, &runs->sequel->spread->varying.items[runs->at], ++runs->tried / 2);
    Literal literal =
        literal_within(grounding, runs->sequel, runs->at, value_integer(universe, low), value_integer(universe, high));
    if (literal == NO_LITERAL) {
        int64_t middle = (int64_t)(low + ((__int128_t)high - low) / 2);
        push_runs(grounding, runs, low, middle);
        push_runs(grounding, runs, middle + 1, high);
    } else if (grounding->cases.count == runs->first || vec_last(&grounding->cases).guard != literal) {
        vec_push(grounding->pool, &grounding->cases, (Case){low, literal});
    }
}

/* The bounds of the sum lie within some stretch of runs that all hold. */
static Literal over_integers(Grounding *grounding, const Sequel *sequel, size_t at) {
    const Operand *aggregate = sequel->spread->varying.items[at].aggregate;
    Form form = form_open(grounding, aggregate->term, true);
    push_linear(grounding, &form, aggregate, 1);
    if (!form_finish(grounding, &form) || form_extreme(grounding, &form, false) < INT64_MIN ||
        form_extreme(grounding, &form, true) > INT64_MAX)
        overflow(grounding, aggregate->term);
    Runs runs = {sequel, at, grounding->cases.count, 0};
    /* The addends do not tell that the values of a member exclude each other. */
    TermBounds bounds = probe_bounds(sequel->spread->probe, aggregate->term, grounding->binding);
    int64_t low = (int64_t)form_extreme(grounding, &form, false) / form.scale;
    int64_t high = (int64_t)form_extreme(grounding, &form, true) / form.scale;
    low = value_is_small(bounds.low) && low < bounds.low && bounds.low <= high ? bounds.low : low;
    high = value_is_small(bounds.high) && low <= bounds.high && bounds.high < high ? bounds.high : high;
    push_runs(grounding, &runs, low, high);
    size_t mark = grounding->stack.count;
    Literal onward = LITERAL_TRUE; /* all runs hold from this one up to the upper bound */
    for (size_t next = grounding->cases.count; next > runs.first; next--) {
        Case run = grounding->cases.items[next - 1];
        if (run.guard != LITERAL_FALSE && onward != LITERAL_TRUE) {
            __int128_t end = (__int128_t)grounding->cases.items[next].value * form.scale;
            onward = either(grounding, form_reaches(grounding, &form, -1, 1 - end), onward);
        }
        onward = both(grounding, run.guard, onward);
        if (onward != LITERAL_FALSE)
            push_literal(
                grounding,
                both(grounding, form_reaches(grounding, &form, 1, (__int128_t)run.value * form.scale), onward));
    }
    grounding->cases.count = runs.first;
    grounding->emitter->addends.count = form.first;
    return pop_or(grounding, mark);
}

/* Of a minimum or a maximum whose members have their values: each that is present hides those before it. */
static Literal over_extreme(Grounding *grounding, const Sequel *sequel, size_t at) {
    const Operand *aggregate = sequel->spread->varying.items[at].aggregate;
    size_t first = grounding->cases.count;
    push_members(grounding, aggregate);
    Cases members = settle_cases(grounding, first, false);
    Value neutral = neutral_value(aggregate->term->aggregate);
    Literal literal = literal_within(grounding, sequel, at, neutral, neutral);
    for (size_t step = 0; step < members.count; step++) {
        bool is_max = aggregate->term->aggregate == AGGREGATE_MAX;
        Case member = grounding->cases.items[first + (is_max ? step : members.count - 1 - step)];
        literal =
            choose(grounding, member.guard, literal_within(grounding, sequel, at, member.value, member.value), literal);
    }
    grounding->cases.count = first;
    return literal;
}

/* Any other aggregate is a decision diagram, with a level for each member and a node for each total so far. */
typedef struct Level {
    const Loop *set;
    const Spread *spread; /* of the member's term, if that is recursive */
    Value *binding;       /* of the set's variables */
    Literal is_present;
    ValueVec totals; /* before this member, ascending */
} Level;

typedef struct Diagram {
    Pool *pool;
    const Varying *varying;
    VEC(Level) levels;
    ValueVec totals;     /* after the level at hand */
    LiteralVec literals; /* by those totals */
    Literal when_undefined;
    const Level *level;
    Value total; /* of the node at hand */
    ValueVec items;
} Diagram;

static Value total_with(Grounding *grounding, const Diagram *diagram, Value total, Value item) {
    const Term *term = diagram->varying->aggregate->term;
    if (is_extreme(term))
        return term->aggregate == AGGREGATE_MAX ? value_greatest(total, item) : value_least(total, item);
    return operate(grounding, term->aggregate == AGGREGATE_PRODUCT ? OPERATOR_MULTIPLY : OPERATOR_ADD, total, item,
                   term);
}

static Cases push_items(Grounding *grounding, const Level *level) {
    return push_cases(grounding, level->spread ? level->spread->term : level->set->term);
}

static Literal over_items(Grounding *grounding, const Level *level, Sequel sequel) {
    sequel.spread = level->spread;
    return level->spread ? over_values(grounding, &sequel, 0) : sequel.when_bound(grounding, &sequel);
}

static Literal collect_items(Grounding *grounding, const Sequel *sequel) {
    Diagram *diagram = sequel->data;
    Cases cases = push_items(grounding, diagram->level);
    while (grounding->cases.count > cases.first)
        vec_push(diagram->pool, &diagram->items, vec_pop(&grounding->cases).value);
    return LITERAL_FALSE;
}

static void add_level(Grounding *grounding, Diagram *diagram, Level level) {
    level.binding = POOL_ARRAY(diagram->pool, Value, level.set->variables.count);
    for (uint32_t at = 0; at < level.set->variables.count; at++)
        level.binding[at] = grounding->binding[level.set->variables.items[at]->slot];
    level.totals = diagram->totals;
    diagram->level = &level;
    diagram->items.count = 0;
    over_items(grounding, &level,
               (Sequel){.when_bound = collect_items, .when_undefined = LITERAL_FALSE, .data = diagram});
    sort_values(&diagram->items);
    diagram->totals = (ValueVec){0};
    vec_append(diagram->pool, &diagram->totals, level.totals.items, level.totals.count);
    check_few(grounding, diagram->varying,
              (uint64_t)level.totals.count * (diagram->items.count + diagram->levels.count));
    VEC_EACH (total, &level.totals)
        VEC_EACH (item, &diagram->items) {
            context_poll(grounding->context);
            Value next = total_with(grounding, diagram, *total, *item);
            if (next != VALUE_UNDEFINED)
                vec_push(diagram->pool, &diagram->totals, next);
        }
    sort_values(&diagram->totals);
    vec_push(diagram->pool, &diagram->levels, level);
    diagram->level = NULL;
}

static Literal node_below(const Diagram *diagram, Value total) {
    if (total == VALUE_UNDEFINED)
        return diagram->when_undefined;
    const Value *found = bsearch(&total, diagram->totals.items, diagram->totals.count, sizeof total, compare_values);
    return diagram->literals.items[found - diagram->totals.items];
}

/* Only open symbols tell the cases apart, so these need no consensus. */
static Literal follow_items(Grounding *grounding, const Sequel *sequel) {
    const Diagram *diagram = sequel->data;
    Cases cases = push_items(grounding, diagram->level);
    size_t mark = grounding->stack.count;
    push_literal(grounding, both(grounding, negate(any_case(grounding, cases)), sequel->when_undefined));
    while (grounding->cases.count > cases.first) {
        Case item = vec_pop(&grounding->cases);
        Literal below = node_below(diagram, total_with(grounding, diagram, diagram->total, item.value));
        push_literal(grounding, both(grounding, item.guard, below));
    }
    return pop_or(grounding, mark);
}

static void climb_level(Grounding *grounding, Diagram *diagram, const Level *level) {
    for (uint32_t at = 0; at < level->set->variables.count; at++)
        grounding->binding[level->set->variables.items[at]->slot] = level->binding[at];
    LiteralVec literals = {0};
    diagram->level = level;
    VEC_EACH (total, &level->totals) {
        context_poll(grounding->context);
        diagram->total = *total;
        Literal absent = node_below(diagram, *total);
        Literal present = over_items(grounding, level,
                                     (Sequel){.when_bound = follow_items, .when_undefined = absent, .data = diagram});
        vec_push(diagram->pool, &literals, choose(grounding, level->is_present, present, absent));
    }
    diagram->totals = level->totals;
    diagram->literals = literals;
}

static Literal over_totals(Grounding *grounding, const Sequel *sequel, size_t at) {
    const Varying *varying = &sequel->spread->varying.items[at];
    const Operand *aggregate = varying->aggregate;
    Diagram diagram = {.pool = pool_new(grounding->pool), .varying = varying, .when_undefined = sequel->when_undefined};
    vec_push(diagram.pool, &diagram.totals, neutral_value(aggregate->term->aggregate));
    for (uint32_t set = 0; set < aggregate->term->count; set++)
        for (Iteration iteration = loop_open(grounding, &aggregate->sets[set]); loop_next(grounding, &iteration);) {
            Level level = {.set = &aggregate->sets[set], .spread = varying->members[set]};
            level.is_present = node_literal(grounding, level.set->body);
            if (level.is_present != LITERAL_FALSE)
                add_level(grounding, &diagram, level);
        }
    VEC_EACH (total, &diagram.totals)
        vec_push(diagram.pool, &diagram.literals, literal_within(grounding, sequel, at, *total, *total));
    for (size_t level = diagram.levels.count; level--;)
        climb_level(grounding, &diagram, &diagram.levels.items[level]);
    Literal literal = diagram.literals.items[0];
    pool_free(diagram.pool);
    return literal;
}

static Literal over_values(Grounding *grounding, const Sequel *sequel, size_t at) {
    if (at == sequel->spread->varying.count)
        return sequel->when_bound(grounding, sequel);
    const Varying *varying = &sequel->spread->varying.items[at];
    if (varying->fills_bounds)
        return over_integers(grounding, sequel, at);
    return (is_extreme(varying->aggregate->term) && !varying->is_nested ? over_extreme : over_totals)(grounding, sequel,
                                                                                                      at);
}

static Literal emit_atom(Grounding *grounding, const Sequel *sequel) {
    return node_literal(grounding, sequel->spread->atom);
}

Literal consensus_literal(Grounding *grounding, const Spread *spread) {
    return over_values(grounding, &(Sequel){spread, emit_atom, LITERAL_FALSE, NULL}, 0);
}
