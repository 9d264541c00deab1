/* What a theory may say, but seldom means. Most of it shows only beside the structure that the theory is asked with. */
#include "parser/csv/moment.h"
#include "parser/parser.h"
#include "parser/reader/elements.h"
#include "parser/reader/suggest.h"

enum { SAMPLE_ELEMENTS = 100 };

typedef enum Mark { MARK_USED = 1, MARK_ORDERED = 2 } Mark;

typedef struct Review {
    Reader reader;
    const Theory *theory;
    const Structure *structure;
    uint8_t *marks; /* by Type.id */
} Review;

/* NULL where it says nothing that the types have not said already. */
static const Domain *elements_of(const Review *review, const Type *type) {
    if (type->builtin || !vocabulary_has_type(review->structure->vocabulary, type))
        return NULL;
    const Domain *domain = structure_domain(review->structure, type);
    return domain->size ? domain : NULL;
}

static bool is_text(Value value) {
    return value_is_element(value) && value_kind(value) == VALUE_STRING;
}

/* The same element with or without quotes, or a constructor for its name. */
static Value other_spelling(Reader *reader, const Type *type, Value element) {
    Universe *universe = reader->base->universe;
    if (value_is_number(element))
        return element_for(reader, reader->base->builtins[BUILTIN_STRING], element);
    if (!is_text(element))
        return VALUE_UNDEFINED;
    const Boxed *box = value_box(element);
    bool is_number = box->length && box->length == strspn(box->text, "0123456789");
    return is_number ? number_value(universe, box->text, box->length, false) : element_for(reader, type, element);
}

static bool check_element(Review *review, const Term *term, const Type *type, const char *effect) {
    Reader *reader = &review->reader;
    const Domain *domain = elements_of(review, type);
    if (term->kind != TERM_VALUE || !term->span.source || !domain || domain_contains(domain, term->value))
        return false;
    if (!warn(reader, term->span, "%s is no element of %s, so %s", show_element(reader, term->value, term->type),
              type->name, effect))
        return true;
    Value other = other_spelling(reader, type, term->value);
    const char *advice = suggest_element(reader, domain, term->value);
    if (domain_contains(domain, other))
        hint(reader, "did you mean %s?", show_value(reader, other));
    else if (advice)
        hint(reader, "%s", advice);
    return true;
}

static void check_arguments(Review *review, const Symbol *symbol, const Term **terms, uint32_t count,
                            const char *effect) {
    for (uint32_t at = 0; at < count; at++)
        check_element(review, terms[at], symbol->types[at], effect);
}

/* Text is last but for constructor terms, so the other elements of a large type are passed quickly. */
static Value some_text(const Review *review, const Term *term) {
    if (term->kind == TERM_VALUE)
        return is_text(term->value) ? term->value : VALUE_UNDEFINED;
    const Domain *domain = elements_of(review, term->type);
    for (size_t at = domain ? domain->runs.count : 0; at && !value_is_number(domain->runs.items[at - 1].low); at--)
        if (is_text(domain->runs.items[at - 1].low))
            return domain->runs.items[at - 1].low;
    return VALUE_UNDEFINED;
}

static bool gives_numbers(const Review *review, const Term *term) {
    if (term->kind == TERM_VALUE || lies_under(term->type, BUILTIN_FLOAT))
        return lies_under(term->type, BUILTIN_FLOAT);
    const Domain *domain = elements_of(review, term->type);
    return domain && domain->runs.count && value_is_number(domain->runs.items[0].low);
}

static bool check_text_against_number(Review *review, const Formula *comparison, int side) {
    Reader *reader = &review->reader;
    const Term *term = comparison->terms[side], *other = comparison->terms[!side];
    Value text = some_text(review, term);
    if (text == VALUE_UNDEFINED || !gives_numbers(review, other) ||
        (term->kind == TERM_VALUE && some_text(review, other) != VALUE_UNDEFINED))
        return false;
    if (!warn(reader, comparison->span, "this compares the text %s with a number, and any text counts as greater",
              show_value(reader, text)))
        return true;
    if (term->kind == TERM_VALUE)
        hint(reader, "write a number without quotes");
    else
        hint(reader, "declare 'type %s isa int' or 'isa float', so that text in it is an error", term->type->name);
    return true;
}

static const char *kind_of_text(Value element) {
    const char *text = is_text(element) ? value_box(element)->text : "";
    return looks_like_date(text)                 ? "date"
           : read_clock(text) != VALUE_UNDEFINED ? "clock"
           : is_calendar_word(text)              ? "name"
                                                 : NULL;
}

static void warn_of_text_order(Reader *reader, Span span, const Type *type, Value example) {
    const char *kind = kind_of_text(example);
    if (!warn(reader, span, "%s looks like %s, but is text, so this orders it alphabetically",
              show_value(reader, example),
              *kind == 'd'   ? "a date"
              : *kind == 'c' ? "a time"
                             : "a weekday or a month"))
        return;
    if (*kind == 'n')
        hint(reader, "number them, or list them in order as constructors, which SUCC and PRED then follow");
    else if (type->builtin)
        hint(reader, "use the type '%s', whose elements are written as in %s", kind,
             *kind == 'd' ? "#2026-12-31" : "#07:30");
    else
        hint(reader, "declare 'type %s isa %s', and write its elements as in %s", type->name, kind,
             *kind == 'd' ? "#2026-12-31" : "#07:30");
}

/* Once for each type, and only if most of its elements are of one kind: May and June could be people. */
static void check_order(Review *review, const Term *term, Span span) {
    const Domain *domain = term->kind == TERM_VALUE ? NULL : elements_of(review, term->type);
    if (!domain || review->marks[term->type->id] & MARK_ORDERED)
        return;
    review->marks[term->type->id] |= MARK_ORDERED;
    size_t count = 0, alike = 0;
    Value example = VALUE_UNDEFINED;
    for (; count < domain->runs.count && count < SAMPLE_ELEMENTS; count++) {
        if (kind_of_text(domain->runs.items[count].low) && !alike++)
            example = domain->runs.items[count].low;
    }
    if (3 * alike > 2 * count)
        warn_of_text_order(&review->reader, span, term->type, example);
}

static void check_comparison(Review *review, const Formula *formula) {
    const Term *const *terms = formula->terms;
    for (int side = 0; side < 2; side++) {
        const Term *term = terms[side], *other = terms[!side];
        if (formula->comparison == COMPARE_EQUAL) {
            if (other->kind != TERM_VALUE)
                check_element(review, term, other->type, "the two sides are never equal");
        } else if (check_text_against_number(review, formula, side)) {
            return;
        } else if (term->kind == TERM_VALUE && other->type->builtin && kind_of_text(term->value)) {
            warn_of_text_order(&review->reader, formula->span, other->type, term->value);
        } else {
            check_order(review, term, formula->span);
        }
    }
}

static bool review_formula(void *data, const Formula *formula) {
    Review *review = data;
    context_poll(review->reader.context);
    if (formula->kind == FORMULA_ATOM)
        check_arguments(review, formula->symbol, formula->terms, formula->count, "this atom is always false");
    else if (formula->kind == FORMULA_COMPARE)
        check_comparison(review, formula);
    else if (formula->kind == FORMULA_IN_TYPE)
        review->marks[formula->type->id] |= MARK_USED;
    return true;
}

static bool review_term(void *data, const Term *term) {
    Review *review = data;
    review->marks[term->type->id] |= MARK_USED;
    if (term->kind == TERM_APPLY)
        check_arguments(review, term->symbol, term->arguments, term->count, "this term is undefined");
    else if (term->kind == TERM_ORDER)
        check_order(review, term, term->span);
    return true;
}

static void review_statements(Review *review) {
    Visitor visitor = {review_formula, review_term, review};
    VEC_EACH (sentence, &review->theory->sentences)
        if (!is_repeating_clause(sentence->formula))
            formula_visit(sentence->formula, &visitor);
    VEC_EACH (definition, &review->theory->definitions) {
        VEC_EACH (rule, &definition->rules) {
            check_arguments(review, rule->head, rule->terms, rule->head->width, "this rule derives nothing");
            for (uint32_t at = 0; at < rule->head->width; at++)
                term_visit(rule->terms[at], &visitor);
            formula_visit(rule->body, &visitor);
        }
    }
}

static void review_types(Review *review) {
    Reader *reader = &review->reader;
    VEC_EACH (symbol, &reader->vocabulary->symbols)
        for (uint32_t at = 0; at < (*symbol)->width; at++)
            review->marks[(*symbol)->types[at]->id] |= MARK_USED;
    VEC_EACH (at, &reader->vocabulary->types) {
        const Type *type = *at;
        if (type->fixed || type->constructors.count || !(review->marks[type->id] & MARK_USED))
            continue;
        const Domain *domain =
            vocabulary_has_type(review->structure->vocabulary, type) ? structure_domain(review->structure, type) : NULL;
        if ((!domain || (!domain->size && !domain->given)) &&
            warn(reader, type->span, "type %s is empty, since nothing gives its elements", type->name))
            hint(reader, "list them in the structure, or pass --data %s=FILE.csv or --set %s=...", type->name,
                 type->name);
    }
}

static void review_definitions(Review *review) {
    Reader *reader = &review->reader;
    typedef struct Defined {
        const Definition *last;
        Span rule;
    } Defined;
    Defined *defined = POOL_ARRAY(reader->pool, Defined, reader->base->symbol_count);
    VEC_EACH (definition, &review->theory->definitions) {
        VEC_EACH (rule, &definition->rules) {
            Defined *before = &defined[rule->head->id];
            if (before->last && before->last != definition &&
                warn(reader, rule->span, "'%s' has two separate definitions, and each alone must give all of it",
                     rule->head->name)) {
                report(reader->context, SEVERITY_NOTE, before->rule, "the other is here");
                hint(reader, "to let the rules add up, put them within one pair of braces");
            }
            if (before->last != definition)
                *before = (Defined){definition, rule->span};
        }
    }
}

static void run_review(void *data) {
    Review *review = data;
    review_definitions(review);
    if (!review->structure)
        return;
    review->marks = POOL_ARRAY(review->reader.pool, uint8_t, review->reader.base->type_count);
    review_statements(review);
    review_types(review);
}

void parser_warn_of_slips(const Theory *theory, const Structure *structure) {
    Review review = {.theory = theory, .structure = structure};
    reader_init(&review.reader, theory->vocabulary->base);
    review.reader.vocabulary = theory->vocabulary;
    reader_run(&review.reader, run_review, &review);
}
