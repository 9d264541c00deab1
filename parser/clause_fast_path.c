/* The fast way through a theory of very many ground clauses, such as a product line. An atom whose text the grammar has
 * read before is that same formula again, with the place of that first time. At anything else it stops, at the start of
 * that sentence, and leaves it to the scanner and the grammar. */
#include "core/hash.h"
#include "parser/fast_path.h"

/* A theory that a person has written keeps the place of every atom. */
enum { LEAST_SENTENCES = 256, FIRST_SLOTS = 1024 };

/* A slot is empty without the positive literal. It has a copy of that one's text if that is short, which spares a
 * look-up two misses of the cache. */
typedef struct KnownAtom {
    const Formula *literals[2];
    uint32_t length;
    char copy[12];
} KnownAtom;

typedef struct KnownAtoms {
    const Theory *theory;
    size_t using_count; /* these two settle what a text means */
    KnownAtom *slots;
    size_t count, capacity;
    FormulaVec literals;
} KnownAtoms;

static const Formula *atom_of_literal(const Formula *literal) {
    return literal->kind == FORMULA_NOT ? literal->operands[0] : literal;
}

/* A disjunction of two or more atoms or negated atoms, whose arguments are all values. */
static bool is_ground_clause(const Formula *formula) {
    if (formula->kind != FORMULA_OR || formula->count < 2)
        return false;
    for (uint32_t at = 0; at < formula->count; at++) {
        const Formula *atom = atom_of_literal(formula->operands[at]);
        if (atom->kind != FORMULA_ATOM)
            return false;
        for (uint32_t place = 0; place < atom->count; place++)
            if (atom->terms[place]->kind != TERM_VALUE)
                return false;
    }
    return true;
}

static bool has_text(const KnownAtom *slot, const char *text, size_t length) {
    return slot->length == length &&
           !memcmp(length <= sizeof slot->copy ? slot->copy : span_text(slot->literals[0]->span), text, length);
}

static KnownAtom *slot_for(const KnownAtoms *known, const char *text, size_t length) {
    for (size_t at = (size_t)hash_bytes(0, text, length);; at++) {
        KnownAtom *slot = &known->slots[at & (known->capacity - 1)];
        if (!slot->literals[0] || has_text(slot, text, length))
            return slot;
    }
}

static void grow_slots(Pool *pool, KnownAtoms *known) {
    KnownAtom *old = known->slots;
    size_t old_capacity = known->capacity;
    known->capacity = old_capacity ? 2 * old_capacity : FIRST_SLOTS;
    known->slots = pool_block(pool, known->capacity, sizeof *old);
    for (size_t at = 0; at < old_capacity; at++) {
        const Formula *atom = old[at].literals[0];
        if (atom)
            *slot_for(known, span_text(atom->span), atom->span.length) = old[at];
    }
    pool_release(pool, old);
}

static void learn_atoms(Pool *pool, KnownAtoms *known, const Formula *clause) {
    for (uint32_t at = 0; at < clause->count; at++) {
        if (2 * known->count >= known->capacity)
            grow_slots(pool, known);
        const Formula *atom = atom_of_literal(clause->operands[at]);
        KnownAtom *slot = slot_for(known, span_text(atom->span), atom->span.length);
        if (slot->literals[0])
            continue;
        known->count++;
        *slot = (KnownAtom){{atom}, .length = atom->span.length};
        if (slot->length <= sizeof slot->copy)
            memcpy(slot->copy, span_text(atom->span), slot->length);
    }
}

/* A name, and what brackets after it hold. */
static const char *past_atom(const char *at) {
    while (is_letter(*at) || is_digit(*at) || *at == '_')
        at++;
    if (*at != '(')
        return at;
    while (*at && *at != ')' && *at != '\n')
        at++;
    return at + (*at == ')');
}

static Span span_between(const Source *source, const char *start, const char *end) {
    return (Span){source, (uint32_t)(start - source->text), (uint32_t)(end - start)};
}

/* These two give the end of what they have read, or NULL. */
static const char *fast_literal(Reader *reader, KnownAtoms *known, const char *start) {
    bool is_negated = *start == '~';
    const char *name = start + is_negated, *end = past_atom(name);
    size_t length = (size_t)(end - name);
    KnownAtom *slot = slot_for(known, name, length);
    if (!slot->literals[0])
        return NULL;
    if (!slot->literals[is_negated])
        slot->literals[1] =
            formula_not(reader->base->pool, slot->literals[0], span_between(reader->lexer->source, start, end));
    vec_push(reader->pool, &known->literals, slot->literals[is_negated]);
    return end;
}

static const char *fast_clause(Reader *reader, KnownAtoms *known, const char *start) {
    known->literals.count = 0;
    const char *end = fast_literal(reader, known, start);
    while (end && *past_spacing(end) == '|')
        end = fast_literal(reader, known, past_spacing(past_spacing(end) + 1));
    if (!end || end[0] != '.' || end[1] == '.' || known->literals.count < 2)
        return NULL;
    Pool *pool = reader->base->pool;
    const Source *source = reader->lexer->source;
    Formula *clause = formula_junction(pool, FORMULA_OR, known->literals.items, known->literals.count,
                                       span_between(source, start, end));
    clause->repeats_atoms = true;
    vec_push(pool, &reader->block->theory->sentences, (Sentence){clause, 0, span_between(source, start, end + 1)});
    return end + 1;
}

static KnownAtoms *known_atoms(Reader *reader) {
    KnownAtoms **known = &reader->filter->known_atoms;
    if (!*known || (*known)->theory != reader->block->theory || (*known)->using_count != reader->usings.count) {
        *known = POOL_NEW(reader->pool, KnownAtoms);
        **known = (KnownAtoms){reader->block->theory, .using_count = reader->usings.count};
        grow_slots(reader->pool, *known);
    }
    return *known;
}

void clauses_fast_path(Reader *reader) {
    TokenFilter *filter = reader->filter;
    const Theory *theory = reader->block->theory;
    bool has_warned = filter->warnings_seen != reader->warning_count;
    filter->warnings_seen = reader->warning_count;
    if (theory->sentences.count < LEAST_SENTENCES)
        return;
    KnownAtoms *known = known_atoms(reader);
    if (!has_warned && is_ground_clause(vec_last(&theory->sentences).formula))
        learn_atoms(reader->pool, known, vec_last(&theory->sentences).formula);
    const char *at = filter->lexer.source->text + filter->lexer.offset;
    for (const char *next; (next = fast_clause(reader, known, past_spacing(at))); at = next)
        context_poll(reader->context);
    filter->token.span = span_between(filter->lexer.source, at - 1, at);
    filter->lexer.offset = filter->token.span.offset + 1;
}
