/* IDP-Z3's inferences, as functions over blocks and as methods of a Theory. */
#include <stdlib.h>
#include <string.h>

#include "inference/consult/propagate.h"
#include "inference/explain/explain.h"
#include "inference/models.h"
#include "inference/written.h"
#include "logic/print.h"
#include "logic/transform.h"
#include "logic/tuples.h"
#include "script/fodot/data.h"

enum { USUAL_MAX = 10, USUAL_SECONDS = 10 };
/* A symbol with more cells than this is printed only as far as the theory needs it. */
enum { MOST_CELLS = 1 << 21 };

static Context *context_of(const Invocation *call) {
    return call->run->base->context;
}

static void take_in(Invocation *call, Case *instance, const Datum *datum, Span span) {
    Pool *pool = call->run->pool;
    const Block *block = datum->kind == DATUM_BLOCK ? datum->block : NULL;
    const Case *other = datum->instance;
    if (!other && (!block || block->kind == BLOCK_VOCABULARY))
        context_error(context_of(call), span, "'%s' takes theories and structures", call->name);
    const Theory *theory = other ? other->theory : block->kind == BLOCK_THEORY ? block->theory : NULL;
    const Structure *structure = other ? other->structure : theory ? NULL : block->structure;
    if (theory)
        instance->theory = instance->theory ? theory_merge(pool, instance->theory, theory) : theory;
    if (structure)
        instance->structure = instance->structure ? structure_merge(pool, instance->structure, structure) : structure;
    if (other && other != instance) {
        vec_append(pool, &instance->assertions, other->assertions.items, other->assertions.count);
        vec_append(pool, &instance->disabled, other->disabled.items, other->disabled.count);
    }
}

static void add_blocks(Invocation *call, Case *instance) {
    for (const Argument *argument; (argument = take_argument(call, ""));)
        take_in(call, instance, &argument->datum, argument->span);
    if (!instance->theory && !instance->structure)
        context_error(context_of(call), call->span, "'%s' needs a theory or a structure", call->name);
    if (!instance->theory)
        instance->theory =
            pool_copy(call->run->pool, &(Theory){.vocabulary = instance->structure->vocabulary}, 1, sizeof(Theory));
}

/* The method's own, or else one of the blocks that the arguments start with. */
static Case *take_case(Invocation *call) {
    if (!call->instance)
        add_blocks(call, call->instance = POOL_NEW(call->run->pool, Case));
    return call->instance;
}

static Datum case_datum(Case *instance) {
    return (Datum){DATUM_CASE, .instance = instance};
}

static bool is_disabled(const Case *instance, Span span) {
    VEC_EACH (disabled, &instance->disabled)
        if (start_together(*disabled, span))
            return true;
    return false;
}

static Problem problem_of(const Invocation *call, const Case *instance) {
    Pool *pool = call->scratch;
    Theory *theory = theory_like(pool, instance->theory, instance->theory->vocabulary);
    VEC_EACH (sentence, &instance->theory->sentences)
        if (!is_disabled(instance, sentence->span))
            vec_push(pool, &theory->sentences, *sentence);
    VEC_EACH (definition, &instance->theory->definitions)
        if (!is_disabled(instance, definition->span))
            vec_push(pool, &theory->definitions, *definition);
    VEC_EACH (assertion, &instance->assertions)
        vec_push(pool, &theory->sentences, assertion->sentence);
    Problem problem = {call->run->base, theory, instance->structure, .settings = call->run->settings};
    return problem_widen(pool, &problem, NULL);
}

static const Vocabulary *vocabulary_of(const Case *instance) {
    const Vocabulary *own = instance->theory->vocabulary;
    return instance->structure ? vocabulary_union(own, instance->structure->vocabulary) : own;
}

static Datum make_case(Invocation *call) {
    Case *instance = take_case(call);
    take_integer(call, "extended", false);
    end_arguments(call);
    return case_datum(instance);
}

static Datum extend_case(Invocation *call) {
    add_blocks(call, call->instance);
    end_arguments(call);
    return case_datum(call->instance);
}

static Datum copy_case(Invocation *call) {
    Case *copy = POOL_NEW(call->run->pool, Case);
    take_in(call, copy, &(Datum){DATUM_CASE, .instance = call->instance}, call->span);
    copy->is_propagated = call->instance->is_propagated;
    end_arguments(call);
    return case_datum(copy);
}

static Datum check(Invocation *call) {
    Problem problem = problem_of(call, take_case(call));
    end_arguments(call);
    return text_datum(models_next(models_new(call->scratch, &problem, NULL)) ? "sat" : "unsat");
}

/* Models */

static bool note_atom(void *is_mentioned, const Formula *formula) {
    if (formula->kind == FORMULA_ATOM)
        ((bool *)is_mentioned)[formula->symbol->id] = true;
    return true;
}

static bool note_application(void *is_mentioned, const Term *term) {
    if (term->kind == TERM_APPLY)
        ((bool *)is_mentioned)[term->symbol->id] = true;
    return true;
}

static bool *mentioned_symbols(Pool *pool, const Theory *theory) {
    bool *is_mentioned = defined_symbols(pool, theory);
    Visitor visitor = {note_atom, note_application, is_mentioned};
    VEC_EACH (sentence, &theory->sentences)
        formula_visit(sentence->formula, &visitor);
    VEC_EACH (definition, &theory->definitions) {
        VEC_EACH (rule, &definition->rules) {
            formula_visit(rule->body, &visitor);
            for (uint32_t at = 0; at < rule->head->width; at++)
                term_visit(rule->terms[at], &visitor);
        }
    }
    return is_mentioned;
}

/* IDP-Z3's models are two-valued on the symbols that the theory mentions, and with complete=True on all. */
static void choose_output(Pool *pool, Problem *problem, bool is_complete) {
    const Structure *given = problem->structure;
    const bool *is_mentioned = mentioned_symbols(pool, problem->theory);
    Vocabulary *output = vocabulary_new(pool, problem->base, given->vocabulary->name, NO_SPAN);
    bool is_all = true;
    VEC_EACH (symbol, &given->vocabulary->symbols) {
        if ((*symbol)->kind == SYMBOL_CONSTRUCTOR || structure_is_two_valued(given, *symbol))
            continue;
        bool is_small = tuples_over(given, *symbol, (*symbol)->arity) <= MOST_CELLS;
        if (!is_small && is_mentioned[(*symbol)->id])
            return;
        if (is_small && (is_complete || is_mentioned[(*symbol)->id] || !structure_is_silent(given, *symbol)))
            vocabulary_add_symbol(output, *symbol);
        else
            is_all = false;
    }
    problem->settings.total = is_all;
    problem->output = is_all ? NULL : output;
}

typedef struct Listing {
    Invocation *call;
    const Structure *given;
    Models *models;
    int64_t most;
    Datum lines;
} Listing;

static Datum model_datum(const Invocation *call, Models *models, const Structure *given) {
    Pool *pool = pool_new(call->scratch);
    Datum model = {DATUM_MODEL,
                   .text = pool_string(call->run->pool, model_text(pool, models_structure(models, pool), given))};
    pool_free(pool);
    return model;
}

static void list_models(void *data) {
    Listing *listing = data;
    while ((listing->most <= 0 || listing->lines.items.count < (uint64_t)listing->most) && models_next(listing->models))
        vec_push(listing->call->run->pool, &listing->lines.items,
                 model_datum(listing->call, listing->models, listing->given));
}

/* False if the time ran out. The run's own limit is still an error. */
static bool list_within(Listing *listing, int64_t seconds) {
    Context *context = context_of(listing->call);
    double given = context->limits->deadline, own = clock_seconds() + (double)seconds;
    bool is_tighter = seconds > 0 && (!given || own < given);
    context->limits->deadline = is_tighter ? own : given;
    Status status = context_protect(context, list_models, listing);
    context->limits->deadline = given;
    if (status != STATUS_OK && !(status == STATUS_TIME_LIMIT && is_tighter))
        context_fail(context, status);
    return status == STATUS_OK;
}

static int compare_texts(const void *left, const void *right) {
    return strcmp(((const Datum *)left)->text, ((const Datum *)right)->text);
}

static void sort_lines(Datum *lines) {
    if (lines->items.count)
        qsort(lines->items.items, lines->items.count, sizeof(Datum), compare_texts);
}

static const char *closing_line(Pool *pool, const Listing *listing, bool is_in_time, int64_t seconds) {
    size_t count = listing->lines.items.count;
    if (!is_in_time && !count)
        return pool_format(pool,
                           "\nNo model found in %lld seconds.  Models may be available.  Change the timeout_seconds "
                           "argument to see them.",
                           (long long)seconds);
    if (!is_in_time || (listing->most > 0 && count == (uint64_t)listing->most))
        return pool_format(pool, "\nMore models may be available.  Change the %s argument to see them.",
                           is_in_time ? "max" : "timeout_seconds");
    return count ? "\nNo more models." : "No models.";
}

static Datum expand(Invocation *call) {
    Problem problem = problem_of(call, take_case(call));
    Listing listing = {call, problem.structure, .most = take_integer(call, "max", USUAL_MAX),
                       .lines.kind = DATUM_LINES};
    int64_t seconds = take_integer(call, "timeout_seconds", USUAL_SECONDS);
    choose_output(call->scratch, &problem, take_integer(call, "complete", false));
    take_integer(call, "extended", false);
    bool is_sorted = take_integer(call, "sort", false);
    end_arguments(call);
    listing.models = models_new(call->scratch, &problem, NULL);
    const char *last = closing_line(call->run->pool, &listing, list_within(&listing, seconds), seconds);
    if (is_sorted)
        sort_lines(&listing.lines);
    vec_push(call->run->pool, &listing.lines.items, text_datum(last));
    return listing.lines;
}

/* Consequences */

static Datum list_consequences(Invocation *call) {
    Problem problem = problem_of(call, take_case(call));
    bool is_sorted = take_integer(call, "sort", false), is_complete = take_integer(call, "complete", false);
    end_arguments(call);
    Pool *pool = call->run->pool;
    Datum lines = {.kind = DATUM_LINES};
    const Structure *certain = propagate_problem(call->scratch, &problem);
    if (certain)
        add_consequences(pool, &lines, certain, problem.structure, is_complete);
    /* IDP-Z3 numbers sorted consequences as if they were models. */
    for (size_t at = 0; is_sorted && at < lines.items.count; at++)
        lines.items.items[at].kind = DATUM_MODEL;
    if (is_sorted)
        sort_lines(&lines);
    vec_push(pool, &lines.items, text_datum(certain ? "No more consequences." : "Not satisfiable."));
    return lines;
}

/* Nothing is stored: the consequences are found when they are printed. */
static Datum propagate(Invocation *call) {
    take_integer(call, "complete", false);
    end_arguments(call);
    call->instance->is_propagated = true;
    return case_datum(call->instance);
}

const char *case_text(Invocation *call, const Case *instance) {
    Problem problem = problem_of(call, instance), asked = problem;
    if (!instance->is_propagated) {
        Theory *asserted = theory_like(call->scratch, problem.theory, problem.theory->vocabulary);
        VEC_EACH (assertion, &instance->assertions)
            vec_push(call->scratch, &asserted->sentences, assertion->sentence);
        asked.theory = asserted;
    }
    const Structure *certain = propagate_problem(call->scratch, &asked);
    return certain ? model_text(call->run->pool, certain, problem.structure) : "Not satisfiable.";
}

/* In place of what was asserted of the term before. A NULL formula only retracts. */
static void assert_formula(Invocation *call, const char *term, const Sentence *sentence) {
    Case *instance = call->instance;
    size_t kept = 0;
    VEC_EACH (assertion, &instance->assertions)
        if (strcmp(assertion->term, term) != 0)
            instance->assertions.items[kept++] = *assertion;
    instance->assertions.count = kept;
    if (sentence)
        vec_push(call->run->pool, &instance->assertions, (Assertion){term, *sentence});
}

static Datum assert_value(Invocation *call) {
    const char *term = take_text(call, "code", true);
    const Argument *value = take_argument(call, "value");
    end_arguments(call);
    DatumKind kind = value ? value->datum.kind : DATUM_LIST;
    if (kind > DATUM_TEXT)
        context_error(context_of(call), call->span, "'%s' needs a number, a name in quotes, True, False or None",
                      call->name);
    Writer text = {.pool = call->scratch};
    write_format(&text, kind != DATUM_TRUTH ? "%s = " : value->datum.value ? "%s" : "~(%s)", term);
    if (kind == DATUM_NUMBER)
        write_value(&text, value->datum.value);
    write_string(&text, kind == DATUM_TEXT ? value->datum.text : "");
    Sentence sentence = {0};
    if (kind != DATUM_NONE)
        sentence = written_sentence(call->run->pool, vocabulary_of(call->instance), call->name, writer_text(&text));
    assert_formula(call, term, kind == DATUM_NONE ? NULL : &sentence);
    return (Datum){0};
}

static Datum list_range(Invocation *call) {
    Case *instance = call->instance;
    const char *text = take_text(call, "term", true);
    end_arguments(call);
    const NamedTerm *term = written_term(call->scratch, vocabulary_of(instance), call->name, text);
    Case open = *instance;
    open.assertions.count = 0;
    open.assertions.items =
        pool_copy(call->scratch, instance->assertions.items, instance->assertions.count, sizeof(Assertion));
    VEC_EACH (assertion, &instance->assertions)
        if (strcmp(assertion->term, text) != 0)
            open.assertions.items[open.assertions.count++] = *assertion;
    Problem problem = problem_of(call, &open);
    const Domain *domain = structure_domain(problem.structure, term->term->type);
    if (domain->size > MOST_CELLS)
        context_error(context_of(call), call->span, "'%s' has too many values to list", text);
    Datum values = {DATUM_LIST, .value = 1};
    for (uint64_t at = 0; at < domain->size; at++) {
        Pool *pool = pool_new(call->scratch);
        Theory claim = {.vocabulary = problem.theory->vocabulary};
        const Term *value = term_value(pool, domain_at(domain, at), term->term->type, NO_SPAN);
        vec_push(
            pool, &claim.sentences,
            (Sentence){formula_compare(pool, COMPARE_EQUAL, term->term, value, NO_SPAN), term->slot_count, NO_SPAN});
        Problem claimed = problem;
        claimed.is_trial = true;
        claimed.theory = theory_merge(pool, problem.theory, &claim);
        if (models_next(models_new(pool, &claimed, NULL)))
            vec_push(call->run->pool, &values.items,
                     text_datum(element_text(call->run->pool, value->value, value->type)));
        pool_free(pool);
    }
    return values;
}

static Datum list_relevant(Invocation *call) {
    Problem problem = problem_of(call, take_case(call));
    end_arguments(call);
    return relevant_questions(call, &problem);
}

/* Optima */

/* The goal is asserted to have its best value. False if there is no model. */
static bool fix_optimum(Invocation *call, const char *text, bool maximise) {
    Pool *pool = call->run->pool;
    Problem problem = problem_of(call, call->instance);
    const NamedTerm *term = written_term(pool, problem.structure->vocabulary, call->name, text);
    Models *models = models_new(call->scratch, &problem, &(Goal){.term = term, .maximise = maximise});
    if (!models_next(models))
        return false;
    const Term *best = term_value(pool, models_value(models), term->term->type, term->span);
    assert_formula(
        call, text,
        &(Sentence){formula_compare(pool, COMPARE_EQUAL, term->term, best, term->span), term->slot_count, term->span});
    return true;
}

static Datum optimise_case(Invocation *call) {
    const char *term = take_text(call, "term", true);
    bool maximise = !take_integer(call, "minimize", true);
    end_arguments(call);
    fix_optimum(call, term, maximise);
    call->instance->is_propagated = true;
    return case_datum(call->instance);
}

static Datum best_model(Invocation *call) {
    Problem problem = problem_of(call, take_case(call));
    const char *text = take_text(call, "term", true);
    end_arguments(call);
    Goal goal = {written_term(call->scratch, problem.structure->vocabulary, call->name, text),
                 .maximise = !strcmp(call->name, "maximize")};
    choose_output(call->scratch, &problem, true);
    Models *models = models_new(call->scratch, &problem, &goal);
    return models_next(models) ? model_datum(call, models, problem.structure) : text_datum("No models.");
}

/* Laws */

static const char *formula_text(Pool *pool, const Formula *formula) {
    Writer text = {.pool = pool};
    write_formula(&text, formula, NULL);
    return writer_text(&text);
}

/* By its reading, or by a formula that is the same apart from spelling. */
static Span find_law(Invocation *call, const char *text) {
    const Theory *theory = call->instance->theory;
    const KnowledgeBase *base = call->run->base;
    VEC_EACH (sentence, &theory->sentences)
        if (reading_at(base, sentence->span) && !strcmp(reading_at(base, sentence->span), text))
            return sentence->span;
    VEC_EACH (definition, &theory->definitions)
        if (reading_at(base, definition->span) && !strcmp(reading_at(base, definition->span), text))
            return definition->span;
    const char *wanted =
        formula_text(call->scratch, written_sentence(call->scratch, theory->vocabulary, call->name, text).formula);
    VEC_EACH (sentence, &theory->sentences)
        if (!strcmp(formula_text(call->scratch, sentence->formula), wanted))
            return sentence->span;
    context_error(context_of(call), call->span, "the theory has no law '%s'", text);
}

static Datum switch_law(Invocation *call) {
    Case *instance = call->instance;
    Span law = find_law(call, take_text(call, "code", true));
    end_arguments(call);
    size_t kept = 0;
    VEC_EACH (disabled, &instance->disabled)
        if (!start_together(*disabled, law))
            instance->disabled.items[kept++] = *disabled;
    instance->disabled.count = kept;
    if (!strcmp(call->name, "disable_law"))
        vec_push(call->run->pool, &instance->disabled, law);
    return (Datum){0};
}

static const char *law_text(const Invocation *call, const Cause *cause) {
    const char *reading = reading_at(call->run->base, cause->span);
    if (reading || (cause->kind != CAUSE_SENTENCE && cause->kind != CAUSE_RULE))
        return reading && cause->kind <= CAUSE_RULE ? reading : pool_string(call->run->pool, cause->text);
    Span span = cause->span;
    span.length -= span.length && span.source->text[span.offset + span.length - 1] == '.';
    return span_summary(call->run->pool, span);
}

/* The facts first, and then each law once. */
static Datum list_causes(Invocation *call) {
    Pool *pool = call->run->pool;
    const char *text = take_text(call, "consequence", false);
    take_integer(call, "timeout_seconds", 0);
    end_arguments(call);
    Problem problem = problem_of(call, call->instance);
    Fact atom = text ? read_fact(call->scratch, problem.structure, text) : (Fact){0};
    const Explanation *explanation = explain(call->scratch, &problem, text ? &atom : NULL, BLAME_BOTH);
    if (explanation->finding == FINDING_HAS_MODEL)
        context_error(context_of(call), call->span, "there is nothing to explain: %s",
                      text ? "this is no consequence" : "the theory has a model");
    Datum lines = {.kind = DATUM_LINES};
    VEC_EACH (cause, &explanation->causes)
        if (cause->kind == CAUSE_FACT)
            vec_push(
                pool, &lines.items,
                text_datum(cause->fact.tuple && value_is_element(cause->fact.symbol->width
                                                                     ? cause->fact.tuple[cause->fact.symbol->width - 1]
                                                                     : 0)
                               ? consequence_text(pool, cause->fact.symbol, cause->fact.tuple, cause->fact.holds)
                               : pool_string(pool, cause->text)));
    const Cause *last = NULL;
    VEC_EACH (cause, &explanation->causes) {
        if (cause->kind == CAUSE_FACT || (last && last->kind == cause->kind && start_together(last->span, cause->span)))
            continue;
        vec_push(pool, &lines.items, text_datum(law_text(call, last = cause)));
    }
    return lines;
}

/* Simplifying changes no answer. */
static Datum leave_case(Invocation *call) {
    end_arguments(call);
    return case_datum(call->instance);
}

const Function inference_functions[] = {{"Theory", make_case},
                                        {"model_check", check},
                                        {"determine_relevance", list_relevant},
                                        {"model_expand", expand},
                                        {"model_propagate", list_consequences},
                                        {"minimize", best_model},
                                        {"maximize", best_model},
                                        {0}};

const Function case_methods[] = {{"add", extend_case},       {"copy", copy_case},         {"expand", expand},
                                 {"propagate", propagate},   {"optimize", optimise_case}, {"explain", list_causes},
                                 {"assert_", assert_value},  {"get_range", list_range},   {"disable_law", switch_law},
                                 {"enable_law", switch_law}, {"simplify", leave_case},    {0}};
