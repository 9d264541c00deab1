#include "parser/sema/declare.h"

#include "parser/reader/elements.h"
#include "parser/reader/lookup.h"
#include "parser/structure/rows.h"

static Vocabulary *open_vocabulary_of(Reader *reader) {
    if (!reader->vocabulary)
        give_up(reader);
    return reader->block->vocabulary;
}

static void refuse_twin(Reader *reader, const Node *name, SymbolKind kind, Type *const *types, uint32_t width) {
    const Symbol *other = vocabulary_declared(reader->vocabulary, name->text, kind == SYMBOL_PREDICATE, types, width);
    if (!other)
        return;
    complain(reader, name->span, "'%s' is declared twice with the same types", name->text);
    note_declaration(reader, other);
    give_up(reader);
}

/* `name` has the argument types as its children. */
static Symbol *add_symbol(Reader *reader, SymbolKind kind, const Node *name, Type *result) {
    if (name->count > MAX_ARITY)
        refuse(reader, name->span, NULL, "'%s' has %u arguments, but the limit is %d", name->text, name->count,
               MAX_ARITY);
    Type *types[MAX_ARITY + 1];
    uint32_t arity = 0;
    EACH_CHILD(argument, name)
    types[arity++] = lookup_type(reader, argument);
    types[arity] = result;
    refuse_twin(reader, name, kind, types, arity + (result != NULL));
    Symbol *symbol = symbol_new(reader->base->pool, reader->base, kind, name->text, types, arity, name->span);
    vocabulary_add_symbol(reader->block->vocabulary, symbol);
    return symbol;
}

/* Two names in a row are a misspelt keyword more often than two propositions. */
static void refuse_second_name(Reader *reader, const Node *name) {
    Lexer lexer = *reader->lexer;
    lexer.offset = name->span.offset + name->span.length;
    Token next = lexer_next(&lexer);
    if (next.kind != TOKEN_NAME || memchr(span_text(name->span), '\n', next.span.offset - name->span.offset))
        return;
    bool continues = start_together(reader->last_proposition, name->span);
    reader->last_proposition = next.span;
    excuse(reader, span_text(next.span), next.span.length);
    const TypeVec *types = &reader->vocabulary->types;
    if (types->count && span_line(vec_last(types)->span) == span_line(name->span))
        excuse(reader, vec_last(types)->name, strlen(vec_last(types)->name));
    if (continues)
        give_up(reader);
    refuse(reader, next.span,
           !strcmp(name->text, "is")     ? "did you mean 'isa'?"
           : !strcmp(name->text, "Type") ? "did you mean 'type'? Capitals matter"
                                         : "give each proposition a line of its own, or put ';' between them",
           "unexpected '%s' after '%s'", show_span(reader, next.span), name->text);
}

static void read_symbol(Reader *reader, Node *declaration) {
    const Node *name = declaration->first;
    Type *result = name->next ? lookup_type(reader, name->next) : NULL;
    if (!result && !name->has_brackets)
        refuse_second_name(reader, name);
    add_symbol(reader, result ? SYMBOL_FUNCTION : SYMBOL_PREDICATE, name, result)->partial = declaration->variant;
}

static void attempt_or_excuse(Reader *reader, void (*action)(Reader *, Node *), Node *node, const Node *name) {
    if (!attempt_nested(reader, action, node))
        excuse(reader, name->text, strlen(name->text));
}

void declare_symbol(Reader *reader, Node *declaration) {
    open_vocabulary_of(reader);
    attempt_or_excuse(reader, read_symbol, declaration, declaration->first);
}

static void relate(Reader *reader, Type *below, Type *above, Span span) {
    if (type_is_subtype(above, below))
        refuse(reader, span, NULL, "'%s' cannot be a subtype of '%s': the types would form a circle", below->name,
               above->name);
    if (above->calendar && !below->calendar && below->id < above->id)
        refuse(reader, span,
               pool_format(reader->scratch, "declare 'type %s isa %s'", below->name,
                           reader->base->builtins[above->calendar]->name),
               "'%s' is not declared to hold what '%s' holds", below->name, above->name);
    if (below->builtin)
        refuse(reader, span, NULL, "the built-in type '%s' cannot be part of '%s'", below->name, above->name);
    type_add_supertype(reader->base->pool, below, above);
}

/* Only its type tells a moment from a number, so no type may hold both. */
static void check_calendar(Reader *reader, const Type *below, const Type *above, Span span) {
    if (below->calendar == above->calendar)
        return;
    const char *kind = reader->base->builtins[below->calendar]->name;
    refuse(reader, span,
           above->builtin ? NULL : pool_format(reader->scratch, "declare 'type %s isa %s'", above->name, kind),
           "'%s' holds %ss, so its supertype '%s' can hold nothing else", below->name, kind, above->name);
}

static void check_calendars(Reader *reader, const Type *type) {
    VEC_EACH (above, &type->supertypes)
        check_calendar(reader, type, *above, type->span);
    VEC_EACH (below, &type->subtypes)
        check_calendar(reader, *below, type, type->span);
}

static void add_constructor(Reader *reader, Node *name) {
    Type *type = name->type;
    vec_push(reader->base->pool, &type->constructors, add_symbol(reader, SYMBOL_CONSTRUCTOR, name, type));
}

static void read_relatives(Reader *reader, Type *type, const Node *part) {
    EACH_CHILD(name, part) {
        Type *other = lookup_type(reader, name);
        relate(reader, part->kind == NODE_ISA ? type : other, part->kind == NODE_ISA ? other : type, name->span);
        vocabulary_add_type(reader->block->vocabulary, other);
    }
}

static bool holds_only_integers(const Domain *domain) {
    VEC_EACH (run, &domain->runs)
        if (!value_is_integer(run->low))
            return false;
    return domain->runs.count;
}

static void fix_elements(Reader *reader, Type *type, const Node *part) {
    Domain *domain = domain_new(reader->base->pool, reader->base->universe, type);
    if (part->kind == NODE_ELEMENTS && reader->rows.calendar && !type->supertypes.count && !type->subtypes.count)
        type_add_supertype(reader->base->pool, type, reader->base->builtins[reader->rows.calendar]);
    if (part->kind == NODE_ELEMENTS)
        rows_to_domain(reader, type, domain);
    domain_seal(domain);
    VEC_EACH (ancestor, &type->ancestors) {
        Value stray = (*ancestor)->fixed ? first_outside(reader, domain, (*ancestor)->fixed) : VALUE_UNDEFINED;
        if (stray != VALUE_UNDEFINED)
            refuse(reader, find_element(reader, part->span, stray), NULL,
                   "%s is in '%s', but not in its supertype '%s'", show_element(reader, stray, type), type->name,
                   (*ancestor)->name);
    }
    type->fixed = domain;
    if (!type->supertypes.count && !type->subtypes.count && holds_only_integers(domain))
        type_add_supertype(reader->base->pool, type, reader->base->builtins[BUILTIN_INT]);
}

static void read_content(Reader *reader, Type *type, const Node *part) {
    if (part->kind == NODE_ELEMENTS || !part->count) {
        fix_elements(reader, type, part);
        return;
    }
    VEC_EACH (ancestor, &type->ancestors)
        if ((*ancestor)->builtin)
            refuse(reader, part->span, NULL, "a constructed type cannot be a subtype of '%s'", (*ancestor)->name);
    EACH_CHILD(name, part) {
        name->type = type;
        attempt_or_excuse(reader, add_constructor, name, name);
        if (reader->context->diagnostics.error_count - reader->errors_before >= MAX_ERRORS)
            break;
    }
}

static void read_type_parts(Reader *reader, Node *declaration) {
    const Node *content = NULL;
    for (const Node *part = declaration->first->next; part; part = part->next) {
        if (part->kind == NODE_ISA || part->kind == NODE_CONTAINS)
            read_relatives(reader, declaration->type, part);
        else if (content)
            refuse(reader, part->span, NULL, "the elements of '%s' are given twice", declaration->type->name);
        else
            content = part;
    }
    check_calendars(reader, declaration->type);
    if (content)
        read_content(reader, declaration->type, content);
}

void declare_type(Reader *reader, Node *declaration) {
    Vocabulary *vocabulary = open_vocabulary_of(reader);
    const Node *name = declaration->first;
    VEC_EACH (other, vocabulary_types_named(vocabulary, name->text)) {
        if ((*other)->home != vocabulary)
            continue;
        complain(reader, name->span, "type '%s' is declared twice", name->text);
        report(reader->context, SEVERITY_NOTE, (*other)->span, "the first declaration is here");
        give_up(reader);
    }
    declaration->type = type_new(reader->base->pool, reader->base, name->text, name->span);
    vocabulary_add_type(vocabulary, declaration->type);
    attempt_or_excuse(reader, read_type_parts, declaration, name);
}

void share_vocabulary(Reader *reader, Node *name) {
    vocabulary_add_all(open_vocabulary_of(reader), lookup_block(reader, BLOCK_VOCABULARY, name)->vocabulary);
}

void share_type(Reader *reader, Node *name) {
    Vocabulary *vocabulary = open_vocabulary_of(reader);
    vocabulary_add_type(vocabulary, lookup_type(reader, name));
}

void share_symbol(Reader *reader, Node *name) {
    Vocabulary *vocabulary = open_vocabulary_of(reader);
    SymbolVec symbols = lookup_symbols(reader, name, WANTED_ANY);
    VEC_EACH (symbol, &symbols) {
        if (is_type_predicate(*symbol))
            vocabulary_add_type(vocabulary, (*symbol)->types[0]);
        else
            vocabulary_add_symbol(vocabulary, *symbol);
    }
}
