#include "grounder/compile/floats.h"

#include "core/divisor.h"
#include "grounder/store/cells.h"

#include <math.h>
#include <stdlib.h>

/* A scaled cell must have room for every value. To judge that, an integer of an infinite type and a set over one are
 * taken to be this large. */
#define MOST_SCALED 0x1p60
#define LARGE_INTEGER 0x1p32
#define LARGE_SET 0x1p20

/* Up to this many steps, a quotient is listed. */
#define FEW_STEPS 65536.0

/* The term is a multiple of 1 / scale, and within the magnitude. A scale of 0 says nothing. */
typedef struct Lattice {
    int64_t scale;
    double magnitude;
} Lattice;

/* A term that gives the symbol's value under each binding. */
typedef struct ValueSource {
    const Term *term;
    VariableVec variables;
    uint32_t slot_count;
} ValueSource;

typedef struct Usage {
    bool is_unknown, is_computed_with, is_defined, is_listed, is_settled;
    VEC(ValueSource) sources; /* if there are any, together they give all of its values */
    Lattice lattice;
} Usage;

typedef struct Survey {
    Grounding *grounding;
    Pool *pool;
    Usage *usages; /* by Symbol.id */
    bool needs_values;
    const Layer *layer;
} Survey;

static Usage *usage_of(const Survey *survey, const Term *term) {
    Usage *usage = term->kind == TERM_APPLY ? &survey->usages[term->symbol->id] : NULL;
    return usage && usage->is_unknown ? usage : NULL;
}

static bool survey_formula(void *data, const Formula *formula);
static bool survey_term(void *data, const Term *term);

static void survey_under(const Survey *survey, const Term *term, bool needs_values) {
    Survey inner = *survey;
    inner.needs_values = needs_values;
    term_visit(term, &(Visitor){survey_formula, survey_term, &inner});
}

static bool survey_term(void *data, const Term *term) {
    const Survey *survey = data;
    Usage *usage = usage_of(survey, term);
    if (usage) {
        usage->is_computed_with = true;
        usage->is_listed |= survey->needs_values;
    }
    if (term->kind == TERM_AGGREGATE) {
        for (const Set *set = term->sets; set < term->sets + term->count; set++) {
            formula_visit(set->condition, &(Visitor){survey_formula, survey_term, data});
            survey_under(survey, set->term, survey->needs_values || term->aggregate == AGGREGATE_PRODUCT);
        }
        return false;
    }
    bool lists = term->kind != TERM_ARITHMETIC || term->operation == OPERATOR_POWER;
    for (uint32_t at = 0; at < term->count; at++)
        survey_under(survey, term->arguments[at], survey->needs_values || lists);
    return false;
}

static bool note_aggregate(void *data, const Term *term) {
    *(bool *)data |= term->kind == TERM_AGGREGATE;
    return true;
}

/* A comparison on a cycle has no cells. */
static bool may_be_on_cycle(const Survey *survey, const Formula *formula) {
    bool has_aggregate = false;
    if (survey->layer && survey->layer->stratum.recursive)
        formula_visit(formula, &(Visitor){.term = note_aggregate, .data = &has_aggregate});
    return has_aggregate;
}

static bool survey_formula(void *data, const Formula *formula) {
    const Survey *survey = data;
    if (formula->kind > FORMULA_COMPARE)
        return true;
    bool is_equation = formula->kind == FORMULA_COMPARE && formula->comparison == COMPARE_EQUAL;
    for (uint32_t at = 0; at < formula->count; at++) {
        const Term *term = formula->terms[at];
        bool is_named =
            usage_of(survey, term) && is_equation && term_is_known(survey->grounding->database, formula->terms[!at]);
        for (uint32_t argument = 0; is_named && argument < term->count; argument++)
            survey_under(survey, term->arguments[argument], true);
        if (!is_named)
            survey_under(survey, term, formula->kind == FORMULA_ATOM || may_be_on_cycle(survey, formula));
    }
    return false;
}

/* Whether the application runs over all of its function's arguments as the variables run over their types. */
static bool covers_all(const Survey *survey, const Term *application, const VariableVec *variables) {
    for (uint32_t at = 0; at < application->count; at++) {
        const Term *argument = application->arguments[at];
        if (argument->kind != TERM_VARIABLE || argument->variable->type != application->symbol->types[at])
            return false;
        for (uint32_t earlier = 0; earlier < at; earlier++)
            if (application->arguments[earlier]->variable == argument->variable)
                return false;
    }
    VEC_EACH (variable, variables)
        if (!database_domain(survey->grounding->database, (*variable)->type)->size)
            return false;
    return true;
}

static void find_equations(Survey *survey, const Formula *formula, VariableVec *variables, uint32_t slot_count) {
    size_t outer = variables->count;
    if (formula->kind == FORMULA_FORALL)
        vec_append(survey->pool, variables, formula->variables.items, formula->variables.count);
    for (uint32_t at = 0; (formula->kind == FORMULA_FORALL || formula->kind == FORMULA_AND) && at < formula->count;
         at++)
        find_equations(survey, formula->operands[at], variables, slot_count);
    for (int side = 0; formula->kind == FORMULA_COMPARE && formula->comparison == COMPARE_EQUAL && side < 2; side++) {
        Usage *usage = usage_of(survey, formula->terms[side]);
        if (!usage || usage->sources.count || !covers_all(survey, formula->terms[side], variables))
            continue;
        ValueSource source = {formula->terms[!side], .slot_count = slot_count};
        vec_append(survey->pool, &source.variables, variables->items, variables->count);
        vec_push(survey->pool, &usage->sources, source);
    }
    variables->count = outer;
}

static void survey_layer(Survey *survey, const Layer *layer) {
    Survey inner = *survey;
    inner.layer = layer;
    VEC_EACH (rule, &layer->stratum.definition.rules) {
        Usage *usage = &survey->usages[rule->head->id];
        if (usage->is_unknown) {
            usage->is_defined = true;
            ValueSource source = {rule->terms[rule->head->arity], .slot_count = rule->slot_count};
            vec_append(survey->pool, &source.variables, rule->variables.items, rule->variables.count);
            vec_push(survey->pool, &usage->sources, source);
        }
        if (layer->is_done)
            continue;
        formula_visit(rule->body, &(Visitor){survey_formula, survey_term, &inner});
        for (uint32_t at = 0; at < rule->head->width; at++)
            survey_under(&inner, rule->terms[at], true);
    }
}

static int64_t scale_product(int64_t left, int64_t right) {
    int64_t product;
    return __builtin_mul_overflow(left, right, &product) ? 0 : product;
}

static Lattice either_of(Lattice left, Lattice right) {
    int64_t divisor = common_divisor(left.scale, right.scale);
    return (Lattice){divisor ? scale_product(left.scale / divisor, right.scale) : 0,
                     fmax(left.magnitude, right.magnitude)};
}

static Lattice value_lattice(Value value) {
    if (!value_is_number(value) || value_kind(value) == VALUE_FLOAT)
        return (Lattice){0};
    return (Lattice){value_is_small(value) ? 1 : value_box(value)->denominator, fabs(value_to_double(value))};
}

static Lattice type_lattice(const Survey *survey, const Type *type) {
    const Domain *domain = database_domain(survey->grounding->database, type);
    if (domain->kind != DOMAIN_LISTED)
        return (Lattice){type_is_subtype(type, survey->grounding->base->builtins[BUILTIN_INT]), LARGE_INTEGER};
    Lattice lattice = {1, 0};
    VEC_EACH (run, &domain->runs)
        lattice = either_of(lattice, either_of(value_lattice(run->low), value_lattice(run->high)));
    return lattice;
}

static Lattice application_lattice(const Survey *survey, const Term *term) {
    const Symbol *symbol = term->symbol;
    if (usage_of(survey, term) || symbol->kind != SYMBOL_FUNCTION)
        return survey->usages[symbol->id].lattice;
    const Interpretation *known = database_get(survey->grounding->database, symbol);
    if (known->rest != TRUTH_FALSE || known->procedure)
        return type_lattice(survey, symbol->types[symbol->arity]);
    Lattice lattice = {1, 0};
    for (Truth truth = TRUTH_UNKNOWN; truth <= TRUTH_TRUE; truth++)
        for (size_t row = 0; row < known->tables[truth].count; row++) {
            context_poll(survey->grounding->context);
            lattice = either_of(lattice, value_lattice(table_row(&known->tables[truth], row)[symbol->arity]));
        }
    return lattice;
}

static Lattice term_lattice(const Survey *survey, const Term *term);

static Lattice aggregate_lattice(const Survey *survey, const Term *term) {
    Lattice lattice = {term->aggregate != AGGREGATE_PRODUCT, 0};
    double members = 0;
    for (const Set *set = term->sets; set < term->sets + term->count; set++) {
        double size = 1;
        for (uint32_t at = 0; at < set->variables.count; at++)
            size *= (double)database_domain(survey->grounding->database, set->variables.items[at]->type)->size;
        members += fmin(size, LARGE_SET);
        lattice = either_of(lattice, term_lattice(survey, set->term));
    }
    lattice.magnitude *= term->aggregate == AGGREGATE_COUNT || term->aggregate == AGGREGATE_SUM ? members : 1;
    return lattice;
}

static Lattice arithmetic_lattice(const Survey *survey, const Term *term) {
    Lattice left = term_lattice(survey, term->arguments[0]);
    if (term->count == 1)
        return left;
    Lattice right = term_lattice(survey, term->arguments[1]);
    const Term *divisor = term->arguments[1];
    switch (term->operation) {
    case OPERATOR_MULTIPLY:
        return (Lattice){scale_product(left.scale, right.scale), left.magnitude * right.magnitude};
    case OPERATOR_DIVIDE:
        if (divisor->kind != TERM_VALUE || !right.scale || !divisor->value || right.magnitude > LARGE_INTEGER)
            return (Lattice){0};
        return (Lattice){scale_product(left.scale, llabs(value_to_integer(divisor->value))),
                         left.magnitude / right.magnitude};
    case OPERATOR_POWER:
        return (Lattice){0};
    default:
        return (Lattice){either_of(left, right).scale, left.magnitude + right.magnitude};
    }
}

static Lattice term_lattice(const Survey *survey, const Term *term) {
    switch (term->kind) {
    case TERM_VALUE:
        return value_lattice(term->value);
    case TERM_APPLY:
        return application_lattice(survey, term);
    case TERM_ARITHMETIC:
        return arithmetic_lattice(survey, term);
    case TERM_AGGREGATE:
        return aggregate_lattice(survey, term);
    default:
        return type_lattice(survey, term->type);
    }
}

/* Returns whether that is news. */
static bool find_lattice(Survey *survey, Usage *usage) {
    if (usage->lattice.scale || !usage->sources.count)
        return false;
    Lattice lattice = {1, 0};
    VEC_EACH (source, &usage->sources)
        lattice = either_of(lattice, term_lattice(survey, source->term));
    if ((double)lattice.scale * fmax(lattice.magnitude, 1) < MOST_SCALED)
        usage->lattice = lattice;
    return usage->lattice.scale;
}

typedef struct Scan {
    const Survey *survey;
    bool is_endless, is_inexact, has_sum;
} Scan;

static bool scan_term(void *data, const Term *term) {
    Scan *scan = data;
    const Usage *usage = usage_of(scan->survey, term);
    scan->is_endless |= usage && !usage->is_settled;
    scan->has_sum |= term->kind == TERM_AGGREGATE && term->aggregate == AGGREGATE_SUM;
    scan->is_inexact |= (term->kind == TERM_ARITHMETIC && term->operation == OPERATOR_POWER) ||
                        (term->kind == TERM_AGGREGATE && term->aggregate == AGGREGATE_PRODUCT) ||
                        (term->kind != TERM_ARITHMETIC && term->kind != TERM_AGGREGATE && !usage &&
                         term->type->builtin == BUILTIN_FLOAT && !term_lattice(scan->survey, term).scale);
    return true;
}

static double steps_to_list(const Survey *survey, const ValueSource *source) {
    Compiler compiler = compiler_new(survey->grounding, survey->pool, NULL, source->slot_count);
    vec_append(survey->pool, &compiler.bound, source->variables.items, source->variables.count);
    return compile_operand(&compiler, source->term)->work;
}

/* Whether its sources give it finitely many values, which are best listed. Returns whether that is news. */
static bool find_listed(Survey *survey, Usage *usage) {
    Scan scan = {.survey = survey};
    double steps = 0;
    if (usage->is_settled || !usage->sources.count)
        return false;
    VEC_EACH (source, &usage->sources)
        term_visit(source->term, &(Visitor){.term = scan_term, .data = &scan});
    if (scan.is_endless)
        return false;
    bool must_list = usage->is_listed || scan.is_inexact;
    /* The estimate of a sum's values is far too low, and the completion of rules seldom narrows a cell. */
    if (usage->is_defined ? usage->lattice.scale || !must_list : !must_list && (usage->lattice.scale || scan.has_sum))
        return false;
    VEC_EACH (source, &usage->sources)
        steps += steps_to_list(survey, source);
    return usage->is_settled = steps <= (must_list ? (double)MOST_SPELT_OUT : FEW_STEPS);
}

static void repeat_over(Survey *survey, const SymbolVec *symbols, bool (*finds)(Survey *, Usage *)) {
    for (bool has_news = true; has_news;) {
        has_news = false;
        VEC_EACH (symbol, symbols) {
            context_poll(survey->grounding->context);
            has_news |= finds(survey, &survey->usages[(*symbol)->id]);
        }
    }
}

static void survey_theory(Survey *survey) {
    Grounding *grounding = survey->grounding;
    VEC_EACH (layer, &grounding->layers)
        survey_layer(survey, layer);
    VEC_EACH (demand, &grounding->sentences) {
        formula_visit(demand->sentence.formula, &(Visitor){survey_formula, survey_term, survey});
        find_equations(survey, demand->sentence.formula, &(VariableVec){0}, demand->sentence.slot_count);
    }
    if (grounding->request.objective)
        survey_under(survey, grounding->request.objective->term, false);
    if (grounding->request.computed_floats)
        VEC_EACH (symbol, grounding->request.computed_floats)
            survey->usages[(*symbol)->id].is_computed_with = true;
}

static bool is_unknown_float(Grounding *grounding, const Symbol *symbol) {
    return symbol->kind == SYMBOL_FUNCTION && symbol->types[symbol->arity]->builtin == BUILTIN_FLOAT &&
           database_get(grounding->database, symbol)->rest == TRUTH_UNKNOWN;
}

static const NamedTerm *quotient_of(Grounding *grounding, const Symbol *symbol, const Usage *usage) {
    const ValueSource *source = usage->sources.items;
    if (symbol->arity || symbol->partial || usage->lattice.scale || usage->sources.count != 1 ||
        source->variables.count || source->term->kind != TERM_ARITHMETIC || source->term->operation != OPERATOR_DIVIDE)
        return NULL;
    NamedTerm quotient = {symbol->name, grounding->given->vocabulary, source->term, source->slot_count, symbol->span};
    return pool_copy(grounding->pool, &quotient, 1, sizeof quotient);
}

/* Gives the unknown floats. Without any, there are no usages. */
static SymbolVec start_survey(Survey *survey, Grounding *grounding) {
    *survey = (Survey){grounding, .pool = pool_new(grounding->pool)};
    SymbolVec floats = {0};
    VEC_EACH (symbol, &grounding->open_symbols)
        if (is_unknown_float(grounding, *symbol))
            vec_push(survey->pool, &floats, *symbol);
    if (floats.count)
        survey->usages = POOL_ARRAY(survey->pool, Usage, grounding->base->symbol_count);
    VEC_EACH (symbol, &floats)
        survey->usages[(*symbol)->id].is_unknown = true;
    return floats;
}

void choose_float_codings(Grounding *grounding) {
    Survey survey;
    SymbolVec floats = start_survey(&survey, grounding);
    if (floats.count) {
        survey_theory(&survey);
        repeat_over(&survey, &floats, find_lattice);
        repeat_over(&survey, &floats, find_listed);
    }
    VEC_EACH (symbol, &floats) {
        const Usage *usage = &survey.usages[(*symbol)->id];
        if (!usage->is_computed_with || usage->is_settled)
            continue;
        code_as_number(grounding, store_of(grounding, *symbol), usage->lattice.scale);
        store_of(grounding, *symbol)->as_number->quotient = quotient_of(grounding, *symbol, usage);
    }
    pool_free(survey.pool);
}

bool grounding_lacks_floats(Grounding *grounding, const Formula *formula, const Term *term, Pool *pool,
                            SymbolVec *computed) {
    Survey survey;
    SymbolVec floats = start_survey(&survey, grounding);
    size_t before = computed->count;
    if (floats.count && formula)
        formula_visit(formula, &(Visitor){survey_formula, survey_term, &survey});
    if (floats.count && term)
        survey_under(&survey, term, false);
    for (size_t at = 0; floats.count && at < before; at++)
        survey.usages[computed->items[at]->id].is_computed_with = false;
    VEC_EACH (symbol, &floats)
        if (survey.usages[(*symbol)->id].is_computed_with && !store_of(grounding, *symbol)->as_number)
            vec_push(pool, computed, *symbol);
    pool_free(survey.pool);
    return computed->count > before;
}

bool is_rational(const Operand *operand) {
    return operand->store && operand->store->as_number && operand->store->as_number->kind == CODING_RATIONAL;
}

bool is_listed_float(const Compiler *compiler, const Operand *operand) {
    return operand->store && !operand->store->as_number &&
           operand->term->symbol->types[operand->term->count] == compiler->grounding->base->builtins[BUILTIN_FLOAT];
}
