#include "logic/small_models.h"

#include "core/context.h"

typedef enum Polarity { AS_TRUE = 1, AS_FALSE = 2, AS_EITHER = 3 } Polarity;

/* It makes `copies` elements of `type` for each tuple over its arguments. */
typedef struct Maker {
    const Type *type;
    uint64_t copies;
    TypeVec arguments;
} Maker;

typedef struct Survey {
    Pool *pool;
    const Structure *empty;
    const TypeVec *types;
    VEC(Maker) makers;
    IdMap applied;      /* by Symbol.id */
    TypeVec universals; /* around the formula at hand */
    bool is_opaque;     /* elements are ordered, summed over, or mixed with those of another type */
} Survey;

static bool is_open(const Type *type) {
    return type && is_given_by_structure(type);
}

static Polarity opposite(Polarity polarity) {
    return polarity == AS_EITHER ? AS_EITHER : AS_EITHER - polarity;
}

static void add_maker(Survey *survey, const Type *type, uint64_t copies, Type *const *arguments, size_t count) {
    if (!is_open(type))
        return;
    Maker maker = {.type = type, .copies = copies};
    vec_append(survey->pool, &maker.arguments, arguments, count);
    vec_push(survey->pool, &survey->makers, maker);
}

static void survey_formula(Survey *survey, const Formula *formula, Polarity polarity);
static void survey_term(Survey *survey, const Term *term, const Type *place);

static bool is_among(const Term *term, Variables variables) {
    for (uint32_t i = 0; i < variables.count; i++)
        if (term->kind == TERM_VARIABLE && term->variable == variables.items[i])
            return true;
    return false;
}

/* Whether the body says that the variable is one from further out, as the completion of a definition does. */
static bool is_pinned(const Formula *body, const Variable *variable, Variables variables) {
    for (uint32_t i = 0; body->kind == FORMULA_AND && i < body->count; i++)
        if (is_pinned(body->operands[i], variable, variables))
            return true;
    for (int side = 0; body->kind == FORMULA_COMPARE && body->comparison == COMPARE_EQUAL && side < 2; side++) {
        const Term *own = body->terms[side], *other = body->terms[!side];
        if (own->kind == TERM_VARIABLE && own->variable == variable && other->kind == TERM_VARIABLE &&
            !is_among(other, variables))
            return true;
    }
    return false;
}

/* "At least `witnesses` bindings satisfy the body": where it is true they must be kept, and where it is false it speaks
 * of every binding. */
static void survey_some(Survey *survey, Variables variables, uint64_t witnesses, const Formula *body,
                        Polarity polarity) {
    size_t depth = survey->universals.count;
    for (uint32_t i = 0; (polarity & AS_TRUE) && i < variables.count; i++)
        if (!is_pinned(body, variables.items[i], variables))
            add_maker(survey, variables.items[i]->type, witnesses, survey->universals.items, depth);
    for (uint32_t i = 0; (polarity & AS_FALSE) && i < variables.count; i++)
        vec_push(survey->pool, &survey->universals, variables.items[i]->type);
    survey_formula(survey, body, polarity);
    survey->universals.count = depth;
}

static void survey_set(Survey *survey, const Set *set) {
    for (uint32_t i = 0; i < set->variables.count; i++)
        survey->is_opaque |= is_open(set->variables.items[i]->type);
    const Formula *valued = formula_in_type(survey->pool, set->term->type, set->term, set->term->span);
    const Formula *member = formula_binary(survey->pool, FORMULA_AND, set->condition, valued, valued->span);
    survey_some(survey, set->variables, 0, member, AS_EITHER);
}

/* `place` is the type that is expected of it, if any. */
static void survey_term(Survey *survey, const Term *term, const Type *place) {
    if (is_open(term->type) || is_open(place))
        survey->is_opaque |= term->type != place || (term->kind != TERM_VARIABLE && term->kind != TERM_APPLY);
    if (term->kind == TERM_APPLY)
        id_map_put(survey->pool, &survey->applied, term->symbol->id, term->symbol);
    for (uint32_t i = 0; i < term->count; i++) {
        if (term->kind != TERM_AGGREGATE) {
            survey_term(survey, term->arguments[i], term->kind == TERM_APPLY ? term->symbol->types[i] : NULL);
        } else {
            survey->is_opaque |= is_open(term->sets[i].term->type);
            survey_set(survey, &term->sets[i]);
        }
    }
}

static bool is_count_against_number(const Term *count, const Term *number) {
    return count->kind == TERM_AGGREGATE && count->aggregate == AGGREGATE_COUNT && count->count == 1 &&
           number->kind == TERM_VALUE && value_is_small(number->value) && value_to_integer(number->value) >= 0;
}

static void survey_comparison(Survey *survey, const Formula *formula, Polarity polarity) {
    bool swaps = is_count_against_number(formula->terms[1], formula->terms[0]);
    const Term *left = formula->terms[swaps], *right = formula->terms[!swaps];
    Comparison comparison = swaps ? mirrored(formula->comparison) : formula->comparison;
    bool falls = comparison == COMPARE_LESS || comparison == COMPARE_LESS_EQUAL;
    bool is_order = falls || comparison == COMPARE_GREATER || comparison == COMPARE_GREATER_EQUAL;
    if (is_count_against_number(left, right)) {
        polarity = !is_order ? AS_EITHER : falls ? opposite(polarity) : polarity;
        survey_some(survey, left->sets->variables, (uint64_t)value_to_integer(right->value) + 1, left->sets->condition,
                    polarity);
    } else {
        survey_term(survey, left, is_order ? NULL : right->type);
        survey_term(survey, right, is_order ? NULL : left->type);
    }
}

static void survey_formula(Survey *survey, const Formula *formula, Polarity polarity) {
    context_poll(pool_context(survey->pool));
    switch (formula->kind) {
    case FORMULA_ATOM:
    case FORMULA_IN_TYPE:
        for (uint32_t i = 0; i < formula->count; i++)
            survey_term(survey, formula->terms[i],
                        formula->kind == FORMULA_ATOM ? formula->symbol->types[i] : formula->type);
        break;
    case FORMULA_COMPARE:
        survey_comparison(survey, formula, polarity);
        break;
    case FORMULA_EXISTS:
        survey_some(survey, formula->variables, 1, formula->operands[0], polarity);
        break;
    case FORMULA_FORALL:
        survey_some(survey, formula->variables, 1, formula_not(survey->pool, formula->operands[0], formula->span),
                    opposite(polarity));
        break;
    default:
        for (uint32_t i = 0; i < formula->count; i++) {
            bool flips = formula->kind == FORMULA_NOT || (formula->kind == FORMULA_IMPLIES && !i);
            survey_formula(survey, formula->operands[i],
                           formula->kind == FORMULA_EQUIVALENT ? AS_EITHER
                           : flips                             ? opposite(polarity)
                                                               : polarity);
        }
    }
}

/* A function that the theory does not apply can give one element everywhere. */
static void survey_vocabulary(Survey *survey, const Vocabulary *vocabulary) {
    VEC_EACH (symbol, &vocabulary->symbols)
        if ((*symbol)->kind == SYMBOL_FUNCTION)
            add_maker(survey, (*symbol)->types[(*symbol)->arity], 1, (*symbol)->types,
                      id_map_get(&survey->applied, (*symbol)->id) ? (*symbol)->arity : 0);
    VEC_EACH (type, survey->types) {
        survey->is_opaque |= vocabulary_constructs_over(vocabulary, *type);
        VEC_EACH (ancestor, &(*type)->ancestors)
            survey->is_opaque |= !(*ancestor)->builtin;
    }
}

static uint64_t size_of(const Survey *survey, const uint64_t *sizes, const Type *type) {
    for (size_t i = 0; i < survey->types->count; i++)
        if (survey->types->items[i] == type)
            return sizes[i];
    return structure_domain(survey->empty, type)->size;
}

static uint64_t elements_made(const Survey *survey, const uint64_t *sizes, const Type *type) {
    uint64_t sum = 0;
    VEC_EACH (maker, &survey->makers) {
        uint64_t made = maker->type == type ? maker->copies : 0;
        VEC_EACH (argument, &maker->arguments)
            made = made ? size_multiply(made, size_of(survey, sizes, *argument)) : 0;
        sum = size_add(sum, made);
    }
    return sum;
}

/* Without a circle, each round settles one more type. */
static bool settle_sizes(const Survey *survey, uint64_t *sizes) {
    size_t count = survey->types->count;
    memset(sizes, 0, count * sizeof *sizes);
    for (size_t round = 0; round <= count; round++) {
        bool has_grown = false;
        for (size_t i = 0; i < count; i++) {
            context_poll(pool_context(survey->pool));
            uint64_t made = elements_made(survey, sizes, survey->types->items[i]);
            if (made >= SIZE_HUGE)
                return false;
            has_grown |= made != sizes[i];
            sizes[i] = made;
        }
        if (!has_grown)
            return true;
    }
    return false;
}

bool bound_small_models(Pool *pool, const Theory *theory, const Structure *empty, const TypeVec *types,
                        uint64_t *sizes) {
    Survey survey = {.pool = pool, .empty = empty, .types = types};
    if (theory->definitions.count)
        return false;
    VEC_EACH (sentence, &theory->sentences)
        survey_formula(&survey, sentence->formula, AS_TRUE);
    survey_vocabulary(&survey, theory->vocabulary);
    return !survey.is_opaque && settle_sizes(&survey, sizes);
}
