/* Sorting sentences and rules by the time points that they speak of, and taking time out of them. */
#include "inference/time/progression.h"
#include "logic/transform.h"

typedef enum Moment { MOMENT_START = 1, MOMENT_NOW = 2, MOMENT_NEXT = 4 } Moment;

/* Of one sentence or rule. */
typedef struct Splitter {
    Pool *pool;
    const LinearTime *linear_time;
    Span span;
    const char *noun;
    const Variable *clock; /* the one time variable */
    unsigned moments;      /* those met so far */
    bool shifted;          /* t is read as Next(t) */
} Splitter;

static _Noreturn void refuse(const Splitter *splitter, const char *cause) {
    context_error(pool_context(splitter->pool), splitter->span, "this %s is not of linear-time form: %s",
                  splitter->noun, cause);
}

static bool is_time(const Splitter *splitter, const Type *type) {
    return type_is_subtype(type, splitter->linear_time->time);
}

static Moment moment_of(Splitter *splitter, const Term *term) {
    if (term->kind == TERM_APPLY && term->symbol == splitter->linear_time->start)
        return MOMENT_START;
    bool is_next = term->kind == TERM_APPLY && term->symbol == splitter->linear_time->next;
    const Term *inner = is_next ? term->arguments[0] : term;
    if (inner->kind != TERM_VARIABLE || inner->type != splitter->linear_time->time)
        refuse(splitter, "a time point must be the start, a variable, or the point after a variable");
    if (splitter->clock && splitter->clock != inner->variable)
        refuse(splitter, "it has more than one time variable");
    splitter->clock = inner->variable;
    return is_next ? MOMENT_NEXT : MOMENT_NOW;
}

/* Gives the symbol that stands for `symbol` at the time point among `terms`, and its arguments in `result`. */
static const Symbol *untime(const Rewriter *rewriter, const Symbol *symbol, const Term *const *terms, uint32_t count,
                            const Term **result) {
    Splitter *splitter = rewriter->data;
    const Fluent *fluent = ltc_fluent(splitter->linear_time, symbol);
    for (uint32_t at = 0; at < count; at++)
        if (!fluent || at != fluent->position)
            *result++ = term_rewrite(terms[at], rewriter);
    if (!fluent)
        return symbol;
    Moment moment = moment_of(splitter, terms[fluent->position]);
    splitter->moments |= moment;
    return moment == MOMENT_NEXT || splitter->shifted ? fluent->next : fluent->now;
}

static Variables timeless_variables(const Splitter *splitter, Variables variables) {
    Variables kept = {POOL_ARRAY(splitter->pool, Variable *, variables.count), 0};
    for (uint32_t at = 0; at < variables.count; at++)
        if (!is_time(splitter, variables.items[at]->type))
            kept.items[kept.count++] = variables.items[at];
    return kept;
}

static bool binds_time(const Splitter *splitter, Variables variables) {
    return timeless_variables(splitter, variables).count < variables.count;
}

static const Term *untime_term(const Rewriter *rewriter, const Term *term) {
    const Splitter *splitter = rewriter->data;
    if (term->kind != TERM_VALUE && is_time(splitter, term->type))
        refuse(splitter, "a time point may only be an argument of a symbol that changes over time");
    for (uint32_t at = 0; term->kind == TERM_AGGREGATE && at < term->count; at++)
        if (binds_time(splitter, term->sets[at].variables))
            refuse(splitter, "it aggregates over time");
    if (term->kind != TERM_APPLY)
        return NULL;
    const Term *arguments[term->count + 1];
    return term_apply(rewriter->pool, untime(rewriter, term->symbol, term->arguments, term->count, arguments),
                      arguments, term->span);
}

static const Formula *untime_inner(const Rewriter *rewriter, const Formula *formula) {
    if (formula->kind >= FORMULA_FORALL && binds_time(rewriter->data, formula->variables))
        refuse(rewriter->data, "time may only be quantified universally, over all of it");
    /* A progression has no last point, so every point that can be named exists. */
    const Splitter *splitter = rewriter->data;
    if (formula->kind == FORMULA_IN_TYPE && formula->type == splitter->linear_time->time) {
        moment_of(rewriter->data, formula->terms[0]);
        return formula_constant(rewriter->pool, true, formula->span);
    }
    if (formula->kind != FORMULA_ATOM)
        return NULL;
    const Term *terms[formula->count + 1];
    return formula_atom(rewriter->pool, untime(rewriter, formula->symbol, formula->terms, formula->count, terms), terms,
                        formula->span);
}

static Rewriter untimer(Splitter *splitter) {
    return (Rewriter){splitter->pool, untime_inner, untime_term, splitter};
}

/* Descends as long as a universal quantifier could be moved to the front. */
static const Formula *untime_outer(Splitter *splitter, const Formula *formula, bool positive) {
    if (formula->kind == (positive ? FORMULA_FORALL : FORMULA_EXISTS))
        return formula_close(splitter->pool, formula->kind, timeless_variables(splitter, formula->variables),
                             untime_outer(splitter, formula->operands[0], positive));
    if (formula->kind < FORMULA_NOT || formula->kind > FORMULA_IMPLIES) {
        Rewriter rewriter = untimer(splitter);
        return formula_rewrite(formula, &rewriter);
    }
    Formula *copy = formula_junction(splitter->pool, formula->kind, formula->operands, formula->count, formula->span);
    for (uint32_t at = 0; at < formula->count; at++) {
        bool flips = formula->kind == FORMULA_NOT || (formula->kind == FORMULA_IMPLIES && !at);
        copy->operands[at] = untime_outer(splitter, formula->operands[at], positive != flips);
    }
    return copy;
}

static void check_moments(const Splitter *splitter) {
    if ((splitter->moments & MOMENT_START) && splitter->moments != MOMENT_START)
        refuse(splitter, "it speaks of both the start and a time variable");
}

/* A sentence without time, about the state at hand and, unless it speaks of two, about the next. */
typedef struct Timeless {
    Sentence now, next;
    unsigned moments;
} Timeless;

typedef VEC(Timeless) TimelessVec;

static void split_sentence(Pool *pool, const LinearTime *linear_time, Sentence sentence, TimelessVec *parts) {
    const Formula *formula = sentence.formula;
    if (formula->kind == FORMULA_AND) {
        for (uint32_t at = 0; at < formula->count; at++)
            split_sentence(pool, linear_time, (Sentence){formula->operands[at], sentence.slot_count, sentence.span},
                           parts);
        return;
    }
    Splitter splitter = {pool, linear_time, sentence.span, .noun = "sentence"};
    Timeless part = {sentence, sentence, 0};
    part.now.formula = untime_outer(&splitter, formula, true);
    check_moments(&splitter);
    part.moments = splitter.moments;
    splitter.shifted = true;
    if (part.moments == MOMENT_NOW)
        part.next.formula = untime_outer(&splitter, formula, true);
    else
        part.next = part.now;
    vec_push(pool, parts, part);
}

static TimelessVec split_sentences(Pool *pool, const LinearTime *linear_time, const Theory *theory) {
    TimelessVec parts = {0};
    VEC_EACH (sentence, &theory->sentences)
        split_sentence(pool, linear_time, *sentence, &parts);
    return parts;
}

static Rule untime_rule(Splitter *splitter, const Rule *rule) {
    Rewriter rewriter = untimer(splitter);
    Rule result = *rule;
    result.variables = timeless_variables(splitter, rule->variables);
    result.terms = POOL_ARRAY(splitter->pool, const Term *, rule->head->width);
    result.head = untime(&rewriter, rule->head, rule->terms, rule->head->width, result.terms);
    result.body = formula_rewrite(rule->body, &rewriter);
    return result;
}

/* Gives the moment of the head, or 0 if that is static. */
static unsigned split_rule(Splitter *splitter, const Rule *rule, Definition *initial, Definition *transition) {
    const Fluent *fluent = ltc_fluent(splitter->linear_time, rule->head);
    unsigned head = fluent ? moment_of(splitter, rule->terms[fluent->position]) : 0;
    Rule timeless = untime_rule(splitter, rule);
    check_moments(splitter);
    if (splitter->moments && !head)
        refuse(splitter, "it defines a static symbol by one that changes over time");
    if (head == MOMENT_NOW && splitter->moments != head)
        refuse(splitter, "it defines the present by the future");
    if (head != MOMENT_NEXT)
        vec_push(splitter->pool, &initial->rules, timeless);
    splitter->shifted = true;
    if (head != MOMENT_START)
        vec_push(splitter->pool, &transition->rules, head == MOMENT_NOW ? untime_rule(splitter, rule) : timeless);
    return head;
}

/* A symbol stays defined, as false, where none of its rules applies. */
static void keep_defined(Pool *pool, Definition *definition, const Symbol *head) {
    VEC_EACH (rule, &definition->rules)
        if (rule->head == head)
            return;
    Variables variables = symbol_variables(pool, head, definition->span);
    const Formula *never = formula_constant(pool, false, definition->span);
    vec_push(pool, &definition->rules,
             (Rule){variables, head, variable_terms(pool, variables), never, head->width, definition->span});
}

/* A symbol whose rules are all about one state obeys them in every state, whatever came before it. */
static void add_within(Pool *pool, Theory *theory, const Definition *initial, const unsigned *head_moments) {
    Definition within = {.span = initial->span};
    VEC_EACH (rule, &initial->rules)
        if (head_moments[rule->head->id] == MOMENT_NOW)
            vec_push(pool, &within.rules, *rule);
    if (within.rules.count)
        vec_push(pool, &theory->definitions, within);
}

static void split_definition(Pool *pool, Progression *progression, const Definition *definition) {
    Definition initial = {.span = definition->span}, transition = initial;
    unsigned *head_moments = POOL_ARRAY(pool, unsigned, progression->initial->vocabulary->base->symbol_count);
    VEC_EACH (rule, &definition->rules) {
        Splitter splitter = {pool, progression->linear_time, rule->span, .noun = "rule"};
        const Fluent *fluent = ltc_fluent(progression->linear_time, rule->head);
        head_moments[(fluent ? fluent->now : rule->head)->id] |= split_rule(&splitter, rule, &initial, &transition);
    }
    add_within(pool, progression->within, &initial, head_moments);
    SymbolVec heads = definition_heads(pool, definition);
    VEC_EACH (head, &heads) {
        const Fluent *fluent = ltc_fluent(progression->linear_time, *head);
        if (fluent) {
            keep_defined(pool, &initial, fluent->now);
            keep_defined(pool, &transition, fluent->next);
        }
    }
    vec_push(pool, &progression->initial->definitions, initial);
    vec_push(pool, &progression->transition->definitions, transition);
}

static bool is_about_clock(const LinearTime *linear_time, const Definition *definition) {
    VEC_EACH (rule, &definition->rules)
        if (rule->head != linear_time->start && rule->head != linear_time->next)
            return false;
    return true;
}

Progression progression_new(Pool *pool, const Theory *theory) {
    const LinearTime *linear_time = ltc_derive(theory->vocabulary, NULL, NULL, NULL, theory->vocabulary->span);
    Progression progression = {linear_time, theory_like(pool, theory, linear_time->single_state),
                               theory_like(pool, theory, linear_time->bistate),
                               theory_like(pool, theory, linear_time->bistate)};
    TimelessVec parts = split_sentences(pool, linear_time, theory);
    VEC_EACH (part, &parts) {
        if (!(part->moments & MOMENT_NEXT))
            vec_push(pool, &progression.initial->sentences, part->now);
        if (part->moments != MOMENT_START)
            vec_push(pool, &progression.transition->sentences, part->now);
        if (part->moments == MOMENT_NOW)
            vec_push(pool, &progression.transition->sentences, part->next);
    }
    /* A definition of Start and Next only lays out the time line, which a progression does without. */
    VEC_EACH (definition, &theory->definitions)
        if (!is_about_clock(linear_time, definition))
            split_definition(pool, &progression, definition);
    return progression;
}

Induction progression_induction(Pool *pool, const Progression *progression, const Theory *invariant) {
    Context *context = pool_context(pool);
    const LinearTime *linear_time = progression->linear_time;
    if (!vocabulary_includes(linear_time->vocabulary, invariant->vocabulary))
        context_error(context, invariant->span, "an invariant must be over the vocabulary of its theory, '%s'",
                      linear_time->vocabulary->name);
    if (invariant->definitions.count)
        context_error(context, invariant->definitions.items[0].span, "an invariant cannot hold a definition");
    Theory *first = theory_like(pool, invariant, linear_time->single_state);
    Theory *later = theory_like(pool, invariant, linear_time->bistate);
    Induction induction = {NULL, theory_merge(pool, progression->transition, progression->within)};
    TimelessVec parts = split_sentences(pool, linear_time, invariant);
    VEC_EACH (part, &parts) {
        if (!(part->moments & MOMENT_NEXT))
            vec_push(pool, &first->sentences, part->now);
        if (part->moments != MOMENT_START)
            vec_push(pool, &later->sentences, part->next);
        if (!(part->moments & ~MOMENT_NOW))
            vec_push(pool, &induction.step->sentences, part->now);
    }
    if (first->sentences.count) {
        induction.start = theory_merge(pool, progression->initial, theory_like(pool, first, first->vocabulary));
        theory_deny(pool, induction.start, first);
    }
    theory_deny(pool, induction.step, later);
    return induction;
}
