#include "tests/random/meaning.h"

#include <assert.h>

/* In lowest terms. A denominator of 0 makes it an infinity, with the numerator's sign. */
typedef struct Fraction {
    __int128_t above, below;
} Fraction;

/* The values that a term may have. None means undefined, and several come only from a function being defined. */
typedef struct Outcomes {
    bool unknown; /* an open cell or an aggregate is not known */
    bool bounded; /* an aggregate that is not known lies in low .. high */
    Fraction low, high;
    int count;
    Fraction values[96];
    Truth truths[96];
} Outcomes;

static void evaluate(Reading *reading, const Node *term, Outcomes *outcomes);

static Truth both(Truth left, Truth right) {
    return left < right ? left : right;
}

static Truth either(Truth left, Truth right) {
    return left > right ? left : right;
}

static bool is(const Node *node, const char *text) {
    return !strcmp(node->text, text);
}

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

static bool calculate(char operation, Fraction left, Fraction right, Fraction *result) {
    if (!left.below || !right.below || ((operation == '/' || operation == '%') && !right.above))
        return false;
    __int128_t cross = right.above * left.below, common = left.below * right.below;
    if (operation == '+' || operation == '-') {
        *result = fraction(left.above * right.below + (operation == '+' ? cross : -cross), common);
    } else if (operation == '*') {
        *result = fraction(left.above * right.above, common);
    } else if (operation == '/') {
        *result = fraction(left.above * right.below, cross);
    } else if (operation == '%') {
        __int128_t modulus = right.above < 0 ? -right.above : right.above;
        *result = fraction((left.above % modulus + modulus) % modulus, 1);
    } else {
        *result = fraction(left.above < 0 ? -left.above : left.above, left.below);
    }
    return true;
}

static void add_outcome(Outcomes *outcomes, Fraction value, Truth truth) {
    if (truth == TRUTH_FALSE)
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
    Matches matches = {.count = 1, .truths = {TRUTH_TRUE}};
    for (int column = 0; column < node->child_count; column++) {
        const Sort *sort = &reading->puzzle->sorts[reading->puzzle->signs[node->number].sorts[column]];
        Outcomes argument;
        evaluate(reading, node->children[column], &argument);
        Matches longer = {.unknown = matches.unknown || argument.unknown};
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

static void evaluate_application(Reading *reading, const Node *term, Outcomes *outcomes) {
    const Sign *sign = &reading->puzzle->signs[term->number];
    const Sort *sort = &reading->puzzle->sorts[sign->sorts[sign->arity]];
    Matches matches = match_arguments(reading, term);
    outcomes->unknown = matches.unknown;
    for (int match = 0; match < matches.count; match++)
        for (int position = 0; position < sort->size; position++) {
            Truth truth = reading->world->facts[sign->first + matches.numbers[match] * sort->size + position];
            if (truth == TRUTH_UNKNOWN && !(reading->graphs >> term->number & 1))
                outcomes->unknown = true;
            else
                add_outcome(outcomes, whole(sort->elements[position]), both(truth, matches.truths[match]));
        }
}

static void evaluate_arithmetic(Reading *reading, const Node *term, Outcomes *outcomes) {
    Outcomes left, right;
    evaluate(reading, term->children[0], &left);
    evaluate(reading, term->children[term->child_count - 1], &right);
    outcomes->unknown = left.unknown || right.unknown;
    for (int first = 0; first < left.count; first++)
        for (int second = 0; second < right.count; second++) {
            Fraction result;
            if (calculate(term->text[0], left.values[first], right.values[second], &result))
                add_outcome(outcomes, result, both(left.truths[first], right.truths[second]));
        }
}

static Fraction combine(const Node *aggregate, Fraction total, Fraction value) {
    if (aggregate->kind == NODE_AGGREGATE && aggregate->text[0] == 'm')
        return (order(value, total) < 0) == is(aggregate, "min") ? value : total;
    if (!value.below) /* only a sum gets infinite members, and all of one sign */
        return value;
    calculate(is(aggregate, "prod") ? '*' : '+', total, value, &total);
    return total;
}

/* Also counts for a counting quantifier. */
static void evaluate_aggregate(Reading *reading, const Node *term, Outcomes *outcomes) {
    Fraction start = is(term, "min") ? (Fraction){1, 0} : is(term, "max") ? (Fraction){-1, 0} : whole(is(term, "prod"));
    Fraction low = start, high = start;
    bool bounded = true, exact = true;
    for (int instance = 0; bind_instance(reading, term, instance); instance++) {
        Truth member = truth_in(reading, term->children[0]);
        if (member == TRUTH_FALSE)
            continue;
        Fraction value = whole(1);
        if (term->child_count > 1) {
            Outcomes weight;
            evaluate(reading, term->children[1], &weight);
            bounded &= !weight.unknown;
            if (weight.unknown || !weight.count)
                continue;
            value = weight.values[0];
        }
        Fraction lower = combine(term, low, value), higher = combine(term, high, value);
        low = member == TRUTH_TRUE || order(lower, low) < 0 ? lower : low;
        high = member == TRUTH_TRUE || order(higher, high) > 0 ? higher : high;
        exact &= member == TRUTH_TRUE;
    }
    outcomes->unknown = !exact || !bounded;
    outcomes->bounded = outcomes->unknown && bounded && !is(term, "prod");
    outcomes->low = low;
    outcomes->high = high;
    if (!outcomes->unknown)
        add_outcome(outcomes, low, TRUTH_TRUE);
}

static void evaluate(Reading *reading, const Node *term, Outcomes *outcomes) {
    outcomes->unknown = outcomes->bounded = false;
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

/* Of something in low .. high against `value`. `~=` is read as `=`. */
static Truth compare_range(const char *comparison, Fraction low, Fraction high, Fraction value) {
    bool less = strchr(comparison, '<'), greater = strchr(comparison, '>');
    bool equal = strchr(comparison, '=') && value.below;
    int from = order(low, value), to = order(high, value);
    bool can_hold = false, can_fail = false;
    for (int side = from; side <= to; side++)
        *((side < 0 ? less : side > 0 ? greater : equal) ? &can_hold : &can_fail) = true;
    return can_hold && can_fail ? TRUTH_UNKNOWN : truth_of(can_hold);
}

static Truth compare(const char *comparison, const Outcomes *left, const Outcomes *right) {
    Truth truth = TRUTH_FALSE;
    if (right->unknown || (left->unknown && !left->bounded))
        return TRUTH_UNKNOWN;
    for (int second = 0; second < right->count; second++) {
        Fraction value = right->values[second];
        if (left->bounded)
            truth = either(truth, compare_range(comparison, left->low, left->high, value));
        for (int first = 0; first < left->count; first++) {
            Truth holds = compare_range(comparison, left->values[first], left->values[first], value);
            truth = either(truth, both(holds, both(left->truths[first], right->truths[second])));
        }
    }
    return comparison[0] == '~' ? truth_not(truth) : truth;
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

static Truth truth_of_binary(Reading *reading, const Node *formula) {
    Truth left = truth_in(reading, formula->children[0]), right = truth_in(reading, formula->children[1]);
    if (is(formula, "&"))
        return both(left, right);
    if (is(formula, "<=>"))
        return either(both(left, right), both(truth_not(left), truth_not(right)));
    return either(is(formula, "=>") ? truth_not(left) : left, is(formula, "<=") ? truth_not(right) : right);
}

bool bind_instance(Reading *reading, const Node *node, int instance) {
    for (int index = 0; index < node->bound; index++) {
        const Sort *sort = &reading->puzzle->sorts[node->bound_sorts[index]];
        reading->slots[node->first_slot + index] = sort->elements[instance % sort->size];
        instance /= sort->size;
    }
    return instance == 0;
}

Truth truth_in(Reading *reading, const Node *formula) {
    switch (formula->kind) {
    case NODE_ATOM:
        return truth_of_atom(reading, formula);
    case NODE_IN_SORT:
        return truth_of_membership(reading, formula);
    case NODE_COMPARE:
    case NODE_COUNTING:
        return truth_of_comparison(reading, formula);
    case NODE_CONSTANT:
        return truth_of(formula->number);
    case NODE_NOT:
        return truth_not(truth_in(reading, formula->children[0]));
    case NODE_BINARY:
        return truth_of_binary(reading, formula);
    default:
        break;
    }
    Truth truth = truth_of(formula->kind == NODE_FORALL);
    for (int instance = 0; bind_instance(reading, formula, instance); instance++)
        truth = (formula->kind == NODE_FORALL ? both : either)(truth, truth_in(reading, formula->children[0]));
    return truth;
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

/* For each fact, the truth of the disjunction of its bodies. */
static World apply_rules(Reading *reading, const Ruleset *definition) {
    World bodies = {{TRUTH_FALSE}};
    for (int index = 0; index < definition->count; index++) {
        const Node *rule = definition->rules[index], *head = rule->children[0];
        const Sign *sign = &reading->puzzle->signs[head->number];
        unsigned char *facts = &bodies.facts[sign->first];
        for (int instance = 0; bind_instance(reading, rule, instance); instance++) {
            Truth body = truth_in(reading, rule->children[1]);
            Matches heads = match_arguments(reading, head);
            for (int fact = 0; fact < sign->facts && heads.unknown; fact++)
                facts[fact] = either(facts[fact], both(body, TRUTH_UNKNOWN));
            for (int match = 0; match < heads.count; match++)
                facts[heads.numbers[match]] = either(facts[heads.numbers[match]], both(body, heads.truths[match]));
        }
    }
    return bodies;
}

/* Makes false the largest set of unknown facts whose bodies are all false once the whole set is. */
static void drop_unfounded(Reading *reading, const Ruleset *definition, const bool *defined, World *world) {
    World before = *world;
    for (int fact = 0; fact < reading->puzzle->fact_count; fact++)
        if (defined[fact] && before.facts[fact] == TRUTH_UNKNOWN)
            world->facts[fact] = TRUTH_FALSE;
    for (bool shrank = true; shrank;) {
        shrank = false;
        World bodies = apply_rules(reading, definition);
        for (int fact = 0; fact < reading->puzzle->fact_count; fact++)
            if (world->facts[fact] != before.facts[fact] && bodies.facts[fact] != TRUTH_FALSE) {
                world->facts[fact] = TRUTH_UNKNOWN;
                shrank = true;
            }
    }
}

void induce(const Puzzle *puzzle, int definition, World *world) {
    Reading reading = {.puzzle = puzzle, .world = world};
    bool defined[MAX_FACTS] = {0};
    for (int index = 0; index < puzzle->sign_count; index++) {
        const Sign *sign = &puzzle->signs[index];
        if (sign->defined_in >> definition & 1) {
            reading.graphs |= 1U << index;
            memset(&defined[sign->first], true, (size_t)sign->facts);
            memset(&world->facts[sign->first], TRUTH_UNKNOWN, (size_t)sign->facts);
        }
    }
    World before;
    do {
        before = *world;
        World bodies = apply_rules(&reading, &puzzle->definitions[definition]);
        for (int fact = 0; fact < puzzle->fact_count; fact++)
            if (defined[fact] && bodies.facts[fact] != TRUTH_UNKNOWN)
                world->facts[fact] = bodies.facts[fact];
        if (!memcmp(&before, world, sizeof before))
            drop_unfounded(&reading, &puzzle->definitions[definition], defined, world);
    } while (memcmp(&before, world, sizeof before) != 0);
}

/* Each world once for each way to fill in the cell, or the one atom, whose facts start at `first`. */
static WorldVec fill_cell(Pool *pool, const WorldVec *worlds, int first, int values, bool may_be_empty) {
    WorldVec filled = {0};
    VEC_EACH (world, worlds) {
        for (int chosen = 0; chosen < values + may_be_empty; chosen++) {
            World next = *world;
            bool agrees = true;
            for (int value = 0; value < values; value++) {
                agrees &= next.facts[first + value] != truth_of(value != chosen);
                next.facts[first + value] = truth_of(value == chosen);
            }
            if (agrees)
                vec_push(pool, &filled, next);
        }
    }
    return filled;
}

WorldVec fillings_of(Pool *pool, const Puzzle *puzzle, const World *world, unsigned signs) {
    WorldVec worlds = {0};
    vec_push(pool, &worlds, *world);
    for (int index = 0; index < puzzle->sign_count; index++) {
        const Sign *sign = &puzzle->signs[index];
        int values = values_of(puzzle, sign);
        for (int fact = 0; fact < sign->facts && signs >> index & 1; fact += values) {
            WorldVec filled = fill_cell(pool, &worlds, sign->first + fact, values, sign->partial || !sign->function);
            vec_release(pool, &worlds);
            worlds = filled;
        }
    }
    return worlds;
}

static bool is_model(const Puzzle *puzzle, const World *world) {
    for (int index = 0; index < puzzle->sentence_count; index++)
        if (truth_in(&(Reading){.puzzle = puzzle, .world = world}, puzzle->sentences[index]) != TRUTH_TRUE)
            return false;
    for (int index = 0; index < puzzle->definition_count; index++) {
        World induced = *world;
        induce(puzzle, index, &induced);
        if (memcmp(&induced, world, sizeof induced) != 0)
            return false;
    }
    return true;
}

WorldVec models_of(Pool *pool, const Puzzle *puzzle) {
    unsigned tried = 0;
    for (int index = 0; index < puzzle->sign_count; index++)
        tried |= (unsigned)!puzzle->signs[index].derived << index;
    WorldVec models = {0}, worlds = fillings_of(pool, puzzle, &puzzle->given, tried);
    VEC_EACH (world, &worlds) {
        if (puzzle->large && puzzle->definition_count)
            induce(puzzle, 0, world);
        if (!memchr(world->facts, TRUTH_UNKNOWN, (size_t)puzzle->fact_count) && is_model(puzzle, world))
            vec_push(pool, &models, *world);
    }
    return models;
}
