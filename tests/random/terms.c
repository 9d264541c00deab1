#include "tests/random/terms.h"

#include "tests/support/harness.h"

#include <assert.h>

/* In lowest terms. A denominator of 0 makes it an infinity, with the numerator's sign, or else undefined. */
typedef struct Fraction {
    __int128_t above, below;
} Fraction;

typedef VEC(Fraction) FractionVec;

#define UNDEFINED ((Fraction){0, 0})

/* An aggregate, or else the cell whose facts start at `cell`, is taken to have this value. */
struct Supposition {
    const Node *aggregate;
    int cell;
    Fraction value;
    const struct Supposition *earlier;
};

/* The values that a term may have. None means undefined, and several come only from a function being defined. */
typedef struct Outcomes {
    bool unknown; /* an open cell or an aggregate is not known */
    int count;
    Fraction values[96];
    Truth truths[96];
} Outcomes;

static void evaluate(Reading *reading, const Node *term, Outcomes *outcomes);

static Fraction whole(long number) {
    return (Fraction){number, 1};
}

static Fraction fraction(__int128_t above, __int128_t below) {
    if (below == 1)
        return (Fraction){above, 1};
    __int128_t divisor = above < 0 ? -above : above;
    for (__int128_t rest = below < 0 ? -below : below, next; rest; divisor = rest, rest = next)
        next = divisor % rest;
    assert(divisor);
    divisor *= below < 0 ? -1 : 1;
    return (Fraction){above / divisor, below / divisor};
}

static int order(Fraction left, Fraction right) {
    __int128_t gap =
        left.below || right.below ? left.above * right.below - right.above * left.below : left.above - right.above;
    return (gap > 0) - (gap < 0);
}

static int sign_of(Fraction value) {
    return (value.above > 0) - (value.above < 0);
}

static bool is_undefined(Fraction value) {
    return !value.above && !value.below;
}

static Fraction with_infinity(char operation, Fraction left, Fraction right) {
    if (operation == '+')
        return left.below ? right : right.below || left.above == right.above ? left : UNDEFINED;
    if (operation == '/' && !right.below)
        return left.below ? whole(0) : UNDEFINED;
    return operation == '%' ? UNDEFINED : (Fraction){sign_of(left) * sign_of(right), 0};
}

static Fraction calculate(char operation, Fraction left, Fraction right);

static Fraction raise(Fraction base, Fraction exponent) {
    assert(exponent.below == 1);
    Fraction power = whole(1);
    for (__int128_t times = exponent.above; times; times -= sign_of(exponent))
        power = calculate(times > 0 ? '*' : '/', power, base);
    return power;
}

static Fraction calculate(char operation, Fraction left, Fraction right) {
    if (is_undefined(left) || is_undefined(right) || ((operation == '/' || operation == '%') && !right.above))
        return UNDEFINED;
    if (operation == 'a' || operation == '^')
        return operation == '^' ? raise(left, right) : (Fraction){sign_of(left) * left.above, left.below};
    if (operation == '-')
        return calculate('+', left, (Fraction){-right.above, right.below});
    if (!left.below || !right.below)
        return with_infinity(operation, left, right);
    __int128_t first = left.above * right.below, second = right.above * left.below, common = left.below * right.below;
    if (operation != '%')
        return operation == '/' ? fraction(first, second)
                                : fraction(operation == '+' ? first + second : left.above * right.above, common);
    second *= sign_of(right);
    return fraction((first % second + second) % second, common);
}

static void add_outcome(Outcomes *outcomes, Fraction value, Truth truth) {
    if (truth == TRUTH_FALSE || is_undefined(value))
        return;
    for (int index = 0; index < outcomes->count; index++)
        if (!order(outcomes->values[index], value)) {
            outcomes->truths[index] = either(outcomes->truths[index], truth);
            return;
        }
    assert(outcomes->count < (int)COUNT_OF(outcomes->values));
    outcomes->values[outcomes->count] = value;
    outcomes->truths[outcomes->count++] = truth;
}

static int position_in(const Sort *sort, Fraction value) {
    for (int position = 0; position < sort->size && value.below == 1; position++)
        if (sort->elements[position] == value.above)
            return position;
    return -1;
}

/* The in-type tuples that a node's arguments may be, numbered as the sign numbers them. */
typedef struct Matches {
    bool unknown;
    int count;
    int numbers[27];
    Truth truths[27];
} Matches;

static Matches match_arguments(Reading *reading, const Node *node) {
    Matches matches, longer; /* not cleared, which would take most of the time */
    matches.unknown = false;
    matches.count = 1;
    matches.numbers[0] = 0;
    matches.truths[0] = TRUTH_TRUE;
    for (int column = 0; column < node->child_count; column++) {
        const Sort *sort = &reading->puzzle->sorts[reading->puzzle->signs[node->number].sorts[column]];
        Outcomes argument;
        evaluate(reading, node->children[column], &argument);
        longer.unknown = matches.unknown || argument.unknown;
        longer.count = 0;
        for (int index = 0; index < argument.count; index++) {
            int position = position_in(sort, argument.values[index]);
            for (int match = 0; match < matches.count && position >= 0; match++) {
                longer.numbers[longer.count] = matches.numbers[match] * sort->size + position;
                longer.truths[longer.count++] = both(matches.truths[match], argument.truths[index]);
            }
        }
        matches = longer;
    }
    return matches;
}

unsigned signs_in(const Node *node) {
    unsigned signs = node->kind == NODE_APPLY || node->kind == NODE_ATOM ? 1U << node->number : 0;
    for (int index = 0; index < node->child_count; index++)
        signs |= signs_in(node->children[index]);
    return signs;
}

static bool are_alike(const Node *left, const Node *right) {
    bool alike = left->kind == right->kind && left->number == right->number && left->bound == right->bound &&
                 (!left->text || is(left, right->text)) &&
                 !memcmp(left->bound_sorts, right->bound_sorts, sizeof left->bound_sorts);
    for (int index = 0; alike && index < left->child_count; index++)
        alike = are_alike(left->children[index], right->children[index]);
    return alike;
}

static bool is_supposed(const Reading *reading, const Node *aggregate, int cell, Outcomes *outcomes) {
    for (const Supposition *made = reading->supposed; made; made = made->earlier)
        if (aggregate ? made->aggregate && are_alike(made->aggregate, aggregate) : made->cell == cell) {
            add_outcome(outcomes, made->value, TRUTH_TRUE);
            return true;
        }
    return false;
}

static void evaluate_application(Reading *reading, const Node *term, Outcomes *outcomes) {
    const Sign *sign = &reading->puzzle->signs[term->number];
    const Sort *sort = &reading->puzzle->sorts[sign->sorts[sign->arity]];
    Matches matches = match_arguments(reading, term);
    outcomes->unknown = matches.unknown;
    for (int match = 0; match < matches.count; match++) {
        int cell = sign->first + matches.numbers[match] * sort->size;
        if (is_supposed(reading, NULL, cell, outcomes))
            continue;
        for (int position = 0; position < sort->size; position++) {
            Truth truth = reading->world->facts[cell + position];
            if (truth != TRUTH_UNKNOWN || reading->graphs >> term->number & 1) {
                add_outcome(outcomes, whole(sort->elements[position]), both(truth, matches.truths[match]));
                continue;
            }
            outcomes->unknown = true;
            reading->obstacle = term;
            reading->obstacle_cell = cell;
        }
    }
}

static void evaluate_arithmetic(Reading *reading, const Node *term, Outcomes *outcomes) {
    Outcomes left, right;
    evaluate(reading, term->children[0], &left);
    evaluate(reading, term->children[term->child_count - 1], &right);
    outcomes->unknown = left.unknown || right.unknown;
    for (int first = 0; first < left.count; first++)
        for (int second = 0; second < right.count; second++)
            add_outcome(outcomes, calculate(term->text[0], left.values[first], right.values[second]),
                        both(left.truths[first], right.truths[second]));
}

static bool is_extreme(const Node *term) {
    return term->kind == NODE_AGGREGATE && term->text[0] == 'm';
}

static bool is_count(const Node *term) {
    return term->kind == NODE_COUNTING || (term->kind == NODE_AGGREGATE && is(term, "#"));
}

static bool recurs(const Reading *reading, const Node *node) {
    return signs_in(node) & reading->cycle;
}

/* Whether arithmetic or a sum passes on the value of a node that has the property. */
static bool passes_on(const Node *term, bool (*has)(const Node *)) {
    if (has(term) || (term->kind != NODE_ARITHMETIC && term->kind != NODE_AGGREGATE))
        return has(term);
    for (int index = term->kind == NODE_AGGREGATE; index < term->child_count; index++)
        if (passes_on(term->children[index], has))
            return true;
    return false;
}

static bool is_division(const Node *term) {
    return term->kind == NODE_ARITHMETIC && is(term, "/");
}

static bool has_recursive_aggregate(const Reading *reading, const Node *node) {
    bool has = node->kind == NODE_AGGREGATE && recurs(reading, node);
    for (int index = 0; !has && index < node->child_count; index++)
        has = has_recursive_aggregate(reading, node->children[index]);
    return has;
}

static bool has_plain_members(const Reading *reading, const Node *aggregate) {
    return !has_recursive_aggregate(reading, aggregate->children[1]) && !passes_on(aggregate->children[1], is_extreme);
}

static bool fills_bounds(const Reading *reading, const Node *term) {
    return is_count(term) || (is(term, "sum") && has_plain_members(reading, term) && !passes_on(term, is_division));
}

static void add_value(FractionVec *values, Fraction value) {
    VEC_EACH (other, values)
        if (other->above == value.above && other->below == value.below)
            return;
    vec_push(test_pool(), values, value);
}

/* Takes in a member that has one of the items for its value, or is absent if that is UNDEFINED. Empties `items`. */
static void take_in(const Reading *reading, const Node *aggregate, FractionVec *totals, FractionVec *items) {
    FractionVec next = {0};
    VEC_EACH (total, totals)
        VEC_EACH (item, items) {
            if (is_undefined(*item))
                add_value(&next, *total);
            else if (is_extreme(aggregate))
                add_value(&next, (order(*item, *total) < 0) == is(aggregate, "min") ? *item : *total);
            else
                add_value(&next, calculate(is(aggregate, "prod") ? '*' : '+', *total, *item));
        }
    if (next.count > 2 && fills_bounds(reading, aggregate)) { /* only the two ends matter */
        Fraction low = next.items[0], high = low;
        VEC_EACH (total, &next) {
            low = order(*total, low) < 0 ? *total : low;
            high = order(*total, high) > 0 ? *total : high;
        }
        next.items[0] = low;
        next.items[1] = high;
        next.count = 2;
    }
    vec_release(test_pool(), totals);
    *totals = next;
    items->count = 0;
}

static bool aggregate_values(const Reading *outer, const Node *aggregate, FractionVec *totals);

/* Adds each value of a term whose only unknown parts are recursive aggregates; false if it has others. */
static bool add_term_values(Reading reading, const Node *term, FractionVec *values) {
    Outcomes outcomes;
    evaluate(&reading, term, &outcomes);
    if (!outcomes.unknown) {
        add_value(values, outcomes.count ? outcomes.values[0] : UNDEFINED);
        return true;
    }
    Supposition made = {reading.obstacle, -1, UNDEFINED, reading.supposed};
    FractionVec inner = {0};
    bool is_known = made.aggregate->kind == NODE_AGGREGATE && recurs(&reading, made.aggregate) &&
                    aggregate_values(&reading, made.aggregate, &inner);
    reading.supposed = &made;
    for (size_t index = 0; is_known && index < inner.count; index++) {
        made.value = inner.items[index];
        is_known = add_term_values(reading, term, values);
    }
    vec_release(test_pool(), &inner);
    return is_known;
}

/* A function that is being defined makes a member of each of its values. */
static bool take_in_instance(Reading *reading, const Node *aggregate, FractionVec *totals, FractionVec *items) {
    Truth member = truth_in(reading, aggregate->children[0]);
    if (member == TRUTH_FALSE)
        return true;
    Outcomes weight;
    evaluate(reading, is_count(aggregate) ? &(Node){.kind = NODE_ELEMENT, .number = 1} : aggregate->children[1],
             &weight);
    for (int index = 0; index < (weight.unknown ? 1 : weight.count); index++) {
        if (weight.unknown && !add_term_values(*reading, aggregate->children[1], items))
            return false;
        if (!weight.unknown)
            add_value(items, weight.values[index]);
        if (member != TRUTH_TRUE || (!weight.unknown && weight.truths[index] != TRUTH_TRUE))
            add_value(items, UNDEFINED);
        take_in(reading, aggregate, totals, items);
    }
    return true;
}

/* False if the value of a member is open. Also counts for a counting quantifier. */
static bool aggregate_values(const Reading *outer, const Node *aggregate, FractionVec *totals) {
    Reading reading = *outer;
    reading.supposed = NULL;
    add_value(totals,
              is_extreme(aggregate) ? (Fraction){is(aggregate, "min") ? 1 : -1, 0} : whole(is(aggregate, "prod")));
    FractionVec items = {0};
    bool is_known = true;
    for (int instance = 0; is_known && bind_instance(&reading, aggregate, instance); instance++)
        is_known = take_in_instance(&reading, aggregate, totals, &items);
    vec_release(test_pool(), &items);
    if (is_known && totals->count == 2 && fills_bounds(outer, aggregate)) {
        Fraction from = totals->items[0], to = totals->items[1];
        for (from.above += order(to, from); order(to, from); from.above += order(to, from))
            vec_push(test_pool(), totals, from);
    }
    return is_known;
}

static void evaluate_aggregate(Reading *reading, const Node *term, Outcomes *outcomes) {
    if (is_supposed(reading, term, -1, outcomes))
        return;
    FractionVec totals = {0};
    outcomes->unknown = !aggregate_values(reading, term, &totals) || totals.count > 1;
    if (outcomes->unknown)
        reading->obstacle = term;
    else
        add_outcome(outcomes, totals.items[0], TRUTH_TRUE);
    vec_release(test_pool(), &totals);
}

static void evaluate(Reading *reading, const Node *term, Outcomes *outcomes) {
    outcomes->unknown = false;
    outcomes->count = 0;
    if (term->kind == NODE_VARIABLE)
        add_outcome(outcomes, whole(reading->slots[term->number]), TRUTH_TRUE);
    else if (term->kind == NODE_ELEMENT)
        add_outcome(outcomes, whole(term->number), TRUTH_TRUE);
    else if (term->kind == NODE_APPLY)
        evaluate_application(reading, term, outcomes);
    else if (term->kind == NODE_ARITHMETIC)
        evaluate_arithmetic(reading, term, outcomes);
    else
        evaluate_aggregate(reading, term, outcomes);
}

static Truth compare(const char *comparison, const Outcomes *left, const Outcomes *right) {
    Truth truth = left->unknown || right->unknown ? TRUTH_UNKNOWN : TRUTH_FALSE;
    for (int first = 0; first < left->count; first++)
        for (int second = 0; second < right->count; second++) {
            int side = order(left->values[first], right->values[second]);
            bool holds = strchr(comparison, side < 0   ? '<'
                                            : side > 0 ? '>'
                                                       : '=') &&
                         (side || left->values[first].below);
            truth = either(truth, both(truth_of(holds), both(left->truths[first], right->truths[second])));
        }
    return truth;
}

static Truth truth_of_comparison(Reading *reading, const Node *formula) {
    Outcomes left, right;
    if (formula->kind == NODE_COMPARE) {
        evaluate(reading, formula->children[0], &left);
        evaluate(reading, formula->children[1], &right);
    } else {
        evaluate(reading, formula, &left);
        evaluate(reading, &(Node){.kind = NODE_ELEMENT, .number = formula->number}, &right);
    }
    return compare(formula->text, &left, &right);
}

static Truth truth_of_atom(Reading *reading, const Node *atom) {
    Matches matches = match_arguments(reading, atom);
    const unsigned char *facts = &reading->world->facts[reading->puzzle->signs[atom->number].first];
    Truth truth = matches.unknown ? TRUTH_UNKNOWN : TRUTH_FALSE;
    for (int match = 0; match < matches.count; match++)
        truth = either(truth, both(matches.truths[match], facts[matches.numbers[match]]));
    return truth;
}

static Truth truth_of_membership(Reading *reading, const Node *formula) {
    Outcomes term;
    evaluate(reading, formula->children[0], &term);
    Truth truth = term.unknown ? TRUTH_UNKNOWN : TRUTH_FALSE;
    for (int index = 0; index < term.count; index++)
        if (position_in(&reading->puzzle->sorts[formula->number], term.values[index]) >= 0)
            truth = either(truth, term.truths[index]);
    return truth;
}

static Truth truth_as_supposed(Reading *reading, const Node *formula) {
    if (formula->kind == NODE_ATOM)
        return truth_of_atom(reading, formula);
    return (formula->kind == NODE_IN_SORT ? truth_of_membership : truth_of_comparison)(reading, formula);
}

/* The values of what has kept an atom unknown. False where justid does not promise to try them. */
static bool obstacle_values(const Reading *reading, FractionVec *values) {
    const Node *term = reading->obstacle;
    if (term->kind != NODE_APPLY)
        return (recurs(reading, term) || is_extreme(term) || fills_bounds(reading, term)) &&
               aggregate_values(reading, term, values);
    const Sign *sign = &reading->puzzle->signs[term->number];
    const Sort *sort = &reading->puzzle->sorts[sign->sorts[sign->arity]];
    for (int position = 0; position < sort->size; position++)
        if (reading->world->facts[reading->obstacle_cell + position] != TRUTH_FALSE)
            vec_push(test_pool(), values, whole(sort->elements[position]));
    if (sign->partial)
        vec_push(test_pool(), values, UNDEFINED);
    return true;
}

/* Outside aggregates. */
static bool applies_graph(const Reading *reading, const Node *node) {
    bool applies = node->kind == NODE_APPLY && reading->graphs >> node->number & 1;
    for (int index = 0; node->kind != NODE_AGGREGATE && node->kind != NODE_COUNTING && index < node->child_count;
         index++)
        applies |= applies_graph(reading, node->children[index]);
    return applies;
}

static Truth truth_by_values(Reading reading, const Node *formula) {
    reading.obstacle = NULL;
    Truth truth = truth_as_supposed(&reading, formula);
    FractionVec values = {0};
    if (truth == TRUTH_UNKNOWN && reading.obstacle &&
        (!applies_graph(&reading, formula) ||
         (reading.obstacle->kind != NODE_APPLY && recurs(&reading, reading.obstacle))) &&
        obstacle_values(&reading, &values)) {
        bool is_cell = reading.obstacle->kind == NODE_APPLY;
        Supposition made = {is_cell ? NULL : reading.obstacle, is_cell ? reading.obstacle_cell : -1, UNDEFINED,
                            reading.supposed};
        reading.supposed = &made;
        for (size_t index = 0; index < values.count && (!index || truth != TRUTH_UNKNOWN); index++) {
            made.value = values.items[index];
            Truth next = truth_by_values(reading, formula);
            truth = index && next != truth ? TRUTH_UNKNOWN : next;
        }
    }
    vec_release(test_pool(), &values);
    return truth;
}

/* How often a recursive aggregate occurs outside others; or with NULL, the most that any does within `whole`. */
static int occurrences(const Reading *reading, const Node *whole, const Node *node, const Node *aggregate) {
    if (node->kind == NODE_AGGREGATE)
        return aggregate               ? are_alike(node, aggregate)
               : recurs(reading, node) ? occurrences(reading, whole, whole, node)
                                       : 0;
    int count = 0;
    for (int index = 0; index < node->child_count; index++) {
        int more = occurrences(reading, whole, node->children[index], aggregate);
        count = aggregate ? count + more : more > count ? more : count;
    }
    return count;
}

static bool is_linear(const Reading *reading, const Node *term) {
    if (!has_recursive_aggregate(reading, term))
        return !passes_on(term, is_extreme);
    const Node *first = term->children[0], *last = term->children[term->child_count - 1];
    if (term->kind == NODE_AGGREGATE)
        return is_count(term) ||
               (is(term, "sum") && is_linear(reading, last) && occurrences(reading, last, last, NULL) < 2 &&
                (is_count(last) || !has_recursive_aggregate(reading, last) || !recurs(reading, first)));
    if (term->kind != NODE_ARITHMETIC || !is_linear(reading, first) || !is_linear(reading, last))
        return false;
    return is(term, "+") || is(term, "-") || (is(term, "*") && !has_recursive_aggregate(reading, first)) ||
           ((is(term, "*") || is(term, "/")) && !has_recursive_aggregate(reading, last));
}

static bool is_lone(const Reading *reading, const Node *term, const Node *other) {
    return is_extreme(term) && has_plain_members(reading, term) && !recurs(reading, other) &&
           !passes_on(other, is_extreme);
}

static bool is_two_inequalities(const Reading *reading, const Node *equation) {
    const Node *left = equation->children[0], *right = equation->children[1];
    return occurrences(reading, equation, equation, NULL) == 1 &&
           (is_lone(reading, left, right) || is_lone(reading, right, left) ||
            (is_linear(reading, left) && is_linear(reading, right)));
}

Truth truth_of_atomic(Reading *reading, const Node *formula) {
    if (formula->kind != NODE_COMPARE || !(is(formula, "=") || is(formula, "~=")))
        return truth_by_values(*reading, formula);
    Node equation = *formula, below = *formula, above = *formula;
    equation.text = "=", below.text = "=<", above.text = ">=";
    Truth truth = reading->cycle && is_two_inequalities(reading, formula)
                      ? both(truth_by_values(*reading, &below), truth_by_values(*reading, &above))
                      : truth_by_values(*reading, &equation);
    return is(formula, "=") ? truth : truth_not(truth);
}

/* That each term of the head equals the fact's element. */
static Truth head_matches(Reading *reading, const Node *head, int fact) {
    int tuple[3];
    tuple_of(reading->puzzle, &reading->puzzle->signs[head->number], fact, tuple);
    Truth truth = TRUTH_TRUE;
    for (int column = 0; column < head->child_count; column++) {
        Node element = {.kind = NODE_ELEMENT, .number = tuple[column]};
        Node equation = {NODE_COMPARE, .text = "=", .child_count = 2, .children = {head->children[column], &element}};
        truth = both(truth, truth_of_atomic(reading, &equation));
    }
    return truth;
}

void support_head(Reading *reading, const Node *head, Truth body, unsigned char *facts) {
    const Sign *sign = &reading->puzzle->signs[head->number];
    Matches heads = match_arguments(reading, head);
    for (int fact = 0; fact < sign->facts && heads.unknown; fact++)
        facts[fact] = either(facts[fact], both(body, head_matches(reading, head, sign->first + fact)));
    for (int match = 0; match < heads.count; match++)
        facts[heads.numbers[match]] = either(facts[heads.numbers[match]], both(body, heads.truths[match]));
}

int fact_named(Reading *reading, const Node *atom) {
    Matches matches = match_arguments(reading, atom);
    return matches.count ? reading->puzzle->signs[atom->number].first + matches.numbers[0] : -1;
}

long objective_in(const Puzzle *puzzle, const World *world) {
    Outcomes value;
    evaluate(&(Reading){.puzzle = puzzle, .world = world}, puzzle->objective, &value);
    assert(value.count == 1 && value.values[0].below == 1);
    return (long)value.values[0].above;
}
