/* Sentences, rules and definitions. */
#include "logic/transform.h"
#include "parser/fodot/meaning.h"

/* A statement may come to this many nodes, and some more for each byte of its text. */
enum { LEAST_WORK = 1 << 22, WORK_PER_BYTE = 64 };

Translation start_translation(File *file, Span span) {
    return (Translation){file, file->reader, file->pool, .work_left = LEAST_WORK + WORK_PER_BYTE * (size_t)span.length};
}

/* Nodes are shared here, but whatever walks them later meets each as often as it occurs. */
typedef struct Census {
    Translation *translation;
    Span span;
} Census;

static bool count_formula(void *data, const Formula *formula) {
    spend_work(((Census *)data)->translation, 1, ((Census *)data)->span);
    return formula;
}

static bool count_term(void *data, const Term *term) {
    spend_work(((Census *)data)->translation, 1, ((Census *)data)->span);
    return term;
}

void spend_on_formula(Translation *translation, const Formula *formula, Span span) {
    formula_visit(formula, &(Visitor){count_formula, count_term, &(Census){translation, span}});
}

void spend_on_term(Translation *translation, const Term *term, Span span) {
    term_visit(term, &(Visitor){count_formula, count_term, &(Census){translation, span}});
}

static void add_sentence(File *file, const Phrase *statement) {
    if (statement->count == 2)
        refuse(file->reader, statement->span,
               "put rules in braces, as in '{ !x in T: p(x) <- q(x). }', or write '<=' for an implication",
               "'<-' makes a rule, which can stand only in a definition");
    Translation translation = start_translation(file, statement->span);
    take_annotations(file->tokens, statement->span, statement->span);
    const Formula *formula = translate_formula(&translation, statement->first);
    spend_on_formula(&translation, formula, statement->span);
    vec_push(file->pool, &file->theory->sentences, (Sentence){formula, translation.slot_count, statement->span});
}

_Noreturn static void refuse_head(Reader *reader, const Phrase *head) {
    const char *advice = NULL;
    if (head->kind == PHRASE_IMPLIES || head->kind == PHRASE_IMPLIED || head->kind == PHRASE_EQUIVALENT)
        advice = "a rule has '<-' for '=>', '<=' and '<=>', with the conditions after it: 'q(x) <- p(x).'";
    else if (head->kind == PHRASE_NOT)
        advice = "a definition says only when an atom holds: what no rule derives is false";
    refuse(reader, head->span, advice, "the head of a rule must be an atom 'p(x)' or an equation 'f(x) = y'");
}

static const Symbol *defined_symbol(Translation *translation, const Phrase *head, const Phrase *application) {
    Reader *reader = translation->reader;
    if (application->kind == PHRASE_NAME)
        translate_name(translation, application);
    if (application->kind != PHRASE_APPLY || !application->head->text)
        refuse_head(reader, head);
    const Symbol *symbol = symbol_called(translation->file, application->head->text);
    if (!symbol && !type_called(translation->file, application->head->text))
        refuse_undeclared(translation->file, application->head, "symbol");
    if (!symbol || symbol->kind == SYMBOL_CONSTRUCTOR)
        refuse(reader, application->span, NULL, "'%s' is a %s, which no rule can define", application->head->text,
               symbol ? "constructor" : "type");
    if (symbol->kind == SYMBOL_FUNCTION && head == application)
        refuse(reader, head->span, NULL, "'%s' is a function, so its rule needs '=' and a value", symbol->name);
    return symbol;
}

/* A rule derives nothing outside its symbol's domain. For dom_f it is the other way round: f decides that. */
static const Formula *within_domain(Translation *translation, const Rule *rule, const Operand *arguments) {
    const Formula *body = rule->body;
    VEC_EACH (guard, &rule->head->guards) {
        bool is_known = guard->predicate->arity == 1 && arguments[guard->first].within == guard->predicate;
        bool is_own = start_together(guard->predicate->span, rule->head->span);
        if (!is_value_guard(rule->head, guard) && !is_known && !is_own && !guard->is_superset)
            body = and_also(translation,
                            formula_atom(translation->pool, guard->predicate, rule->terms + guard->first, rule->span),
                            body, rule->span);
    }
    return body;
}

/* One rule for each case of the head's terms. */
static void add_rules(Translation *translation, const Symbol *symbol, const Operand *arguments, Condition body,
                      Span span) {
    Pool *pool = translation->pool;
    Combinations cases = combine_cases(translation, arguments, symbol->width, span);
    VEC_EACH (own, &cases) {
        Condition whole = both_conditions(translation, body, own->condition, span);
        Rule rule = {.head = symbol, .body = whole.formula, .slot_count = translation->slot_count, .span = span};
        rule.variables = variables_of(&whole.variables);
        rule.variables.items = pool_copy(pool, rule.variables.items, rule.variables.count, sizeof(Variable *));
        rule.terms = pool_copy(pool, own->terms, symbol->width, sizeof(Term *));
        rule.body = within_domain(translation, &rule, arguments);
        rule.body = rule.body ? rule.body : formula_constant(pool, true, span);
        spend_on_formula(translation, rule.body, span);
        for (uint32_t at = 0; at < symbol->width; at++)
            spend_on_term(translation, rule.terms[at], span);
        vec_push(pool, &translation->reader->definition.rules, rule);
    }
}

/* The variables before the head reach over the body too, which the grammar puts beside them. */
static const Phrase *bind_rule(Translation *translation, const Phrase *statement, Condition *range) {
    const Phrase *head = statement->first;
    for (; head->kind == PHRASE_FORALL && !head->enclosed; head = head->last) {
        const Phrase *inner = head->last;
        while (inner->kind == PHRASE_FORALL)
            inner = inner->last;
        Phrase first = *inner;
        first.next = statement->first->next;
        Condition own = bind_names(translation, head->first, &(Phrase){PHRASE_LIST, .first = &first});
        *range = both_conditions(translation, *range, own, statement->span);
    }
    return head;
}

static void add_rule(File *file, const Phrase *statement) {
    Translation translation = start_translation(file, statement->span);
    Span span = statement->span;
    take_annotations(file->tokens, span, span);
    if (!annotations_at(file->reader->base, span)->count)
        VEC_EACH (annotation, annotations_at(file->reader->base, file->reader->definition.span))
            annotation_add(file->reader->base, span, annotation->key, annotation->text);
    Condition body = {0};
    const Phrase *head = bind_rule(&translation, statement, &body);
    bool is_equation = head->kind == PHRASE_CHAIN && head->count == 2 && head->last->link == COMPARE_EQUAL;
    const Phrase *application = is_equation ? head->first : head;
    const Symbol *symbol = defined_symbol(&translation, head, application);
    Proviso proviso = {statement->last, NULL};
    if (statement->count == 2) {
        body.formula = and_also(&translation, body.formula, translate_formula(&translation, statement->last), span);
        translation.provisos = &proviso;
    }
    Operand *arguments = translate_arguments(&translation, application, symbol);
    if (is_equation && symbol->kind == SYMBOL_PREDICATE) {
        body.formula = and_also(&translation, body.formula, translate_formula(&translation, head->last), span);
    } else if (is_equation) {
        Operand value = translate_phrase(&translation, head->last);
        check_argument(&translation, symbol, symbol->arity, &value);
        arguments[symbol->arity] = as_term(&translation, value);
    }
    add_rules(&translation, symbol, arguments, body, span);
}

static void close_definition(File *file, const Phrase *definition) {
    if (file->reader->definition.rules.count)
        theory_add_definition(file->theory, &file->reader->definition, (Semantics)definition->variant);
}

void add_theory_item(File *file, const Phrase *item) {
    if (item->kind == PHRASE_STATEMENT) {
        attempt_phrase(file, add_sentence, item);
    } else if (item->kind == PHRASE_DEFINITION) {
        file->reader->definition = (Definition){.span = item->span};
        take_annotations(file->tokens, item->span, item->span);
        EACH_PART (rule, item)
            attempt_phrase(file, add_rule, rule);
        attempt_phrase(file, close_definition, item);
    } else if (is_goal_assignment(file, item)) {
        attempt_phrase(file, add_directive, item);
    }
}
