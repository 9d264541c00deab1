/* FO-dot leaves an application outside its symbol's domain unspecified, and here it is undefined. The two can differ
 * only where the writer has not guarded it. A guard is any condition around it that speaks of the argument's names. */
#include <string.h>

#include "logic/assembly.h"
#include "parser/fodot/meaning.h"
#include "parser/reader/elements.h"

/* Past this many nodes, an application gets the benefit of the doubt. */
enum { MOST_SEARCHED = 10000 };

static bool mentions(const Phrase *phrase, const char *name, size_t *searched) {
    if (++*searched > MOST_SEARCHED || (phrase->text && !strcmp(phrase->text, name)) ||
        (phrase->head && mentions(phrase->head, name, searched)))
        return true;
    EACH_PART (part, phrase)
        if (mentions(part, name, searched))
            return true;
    return false;
}

static bool is_provided_for(const Translation *translation, const char *name, size_t *searched) {
    for (const Proviso *proviso = translation->provisos; proviso; proviso = proviso->outer)
        if (mentions(proviso->phrase, name, searched))
            return true;
    return false;
}

static bool is_guarded(const Translation *translation, const Phrase *argument, size_t *searched) {
    if (argument->kind == PHRASE_IF || (argument->text && is_provided_for(translation, argument->text, searched)) ||
        (argument->head && is_guarded(translation, argument->head, searched)))
        return true;
    EACH_PART (part, argument)
        if (is_guarded(translation, part, searched))
            return true;
    return false;
}

static bool lies_within(Translation *translation, const Term *term, const Type *type) {
    if (term->kind == TERM_VALUE)
        return is_of_kind(term->value, type);
    if (type_is_subtype(term->type, type))
        return true;
    return term->type->fixed && type->fixed && term->type->fixed->kind == DOMAIN_LISTED &&
           first_outside(translation->reader, term->type->fixed, type->fixed) == VALUE_UNDEFINED;
}

static bool is_safe(Translation *translation, const Operand *argument, const Type *type) {
    if (type->builtin || !type->span.source || (type->predicate && argument->within == type->predicate))
        return true;
    size_t searched = 0;
    VEC_EACH (own, &argument->cases)
        if (!lies_within(translation, own->term, type))
            return is_guarded(translation, argument->phrase, &searched);
    return true;
}

static bool is_assured(const Translation *translation, const Symbol *predicate) {
    size_t searched = 0;
    for (const Bound *bound = translation->scope; bound; bound = bound->outer)
        if (bound->within == predicate)
            return true;
    return is_provided_for(translation, predicate->name, &searched);
}

static void warn_outside(Translation *translation, const Phrase *application, const Symbol *symbol, const char *set) {
    Reader *reader = translation->reader;
    note_unguarded(reader->base, application->span, set);
    if (warn(reader, application->span,
             "'%s' may be applied outside '%s' here; %s there, where IDP-Z3 lets it be anything", symbol->name, set,
             symbol->kind == SYMBOL_PREDICATE ? "it is false" : "it has no value"))
        hint(reader, "guard it with a condition, as in '%s(...) => ...'", set);
}

void warn_of_domain(Translation *translation, const Phrase *application, const Symbol *symbol,
                    const Operand *arguments) {
    for (uint32_t at = 0; at < symbol->arity; at++) {
        if (!is_safe(translation, &arguments[at], symbol->types[at])) {
            warn_outside(translation, application, symbol, fodot_type_name(symbol->types[at]));
            return;
        }
    }
    VEC_EACH (guard, &symbol->guards) {
        bool is_column = guard->predicate->arity == 1 && symbol->types[guard->first]->predicate == guard->predicate;
        if (!is_column && !guard->is_superset && translation->file->blocks &&
            !is_assured(translation, guard->predicate)) {
            warn_outside(translation, application, symbol, guard->predicate->name);
            return;
        }
    }
}

void warn_of_accessor(Translation *translation, const Phrase *application, const Symbol *constructor) {
    const Phrase *argument = application->first;
    size_t searched = 0;
    if (constructor->types[constructor->arity]->constructors.count == 1 ||
        is_guarded(translation, argument, &searched) ||
        (argument->kind == PHRASE_APPLY && argument->head->text && !strcmp(argument->head->text, constructor->name)))
        return;
    warn_outside(translation, application, &(Symbol){application->head->text, .kind = SYMBOL_FUNCTION},
                 pool_format(translation->reader->scratch, "is_%s", constructor->name));
}
