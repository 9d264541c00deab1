/* Root clauses, and where they and the instances of rules came from. */
#include "grounder/store/state.h"
#include "logic/print.h"

const char *binding_text(Pool *pool, Variable *const *variables, size_t count, const Value *binding) {
    Writer text = {.pool = pool};
    for (size_t at = 0; at < count; at++) {
        write_format(&text, "%s%s = ", at ? ", " : "", variables[at]->name);
        write_element(&text, binding[variables[at]->slot], variables[at]->type);
    }
    const char *result = pool_string(pool, writer_text(&text));
    vec_release(pool, &text.buffer);
    return result;
}

void add_clause(Grounding *grounding, const Literal *literals, size_t size) {
    defnf_add_clause(grounding->defnf, literals, size);
    if (!grounding->request.origins || defnf_clause_count(grounding->defnf) == grounding->clause_origins.count)
        return;
    Origin origin = grounding->origin;
    if (!origin.text)
        origin.text =
            binding_text(grounding->pool, grounding->binders.items, grounding->binders.count, grounding->binding);
    vec_resize(grounding->pool, &grounding->clause_origins, defnf_clause_count(grounding->defnf));
    vec_last(&grounding->clause_origins) = origin;
}

void begin_origin(Grounding *grounding, OriginKind kind, Span span) {
    grounding->origin = (Origin){kind, span, NULL};
    grounding->context->activity.span = span;
}

void name_origin(Grounding *grounding, const Symbol *symbol, const Value *tuple, bool is_application) {
    if (!grounding->request.origins)
        return;
    Writer text = {.pool = grounding->pool};
    (is_application ? write_application : write_atom)(&text, symbol, tuple, NULL);
    grounding->origin.text = writer_text(&text);
}

void refute(Grounding *grounding, OriginKind kind, Span span) {
    begin_origin(grounding, kind, span);
    add_clause(grounding, &(Literal){LITERAL_FALSE}, 1);
    grounding->is_refuted = true;
}

void demand_value(Grounding *grounding, Literal literal) {
    if (atom_of(literal) != TRUE_ATOM)
        add_clause(grounding, (Literal[]){literal, negate(literal)}, 2);
}

Literal rule_instance(Grounding *grounding, Literal body, Span span, const VariableVec *variables) {
    if (body == LITERAL_FALSE)
        return body;
    Atom atom = defnf_reserve(grounding->defnf);
    defnf_define(grounding->defnf, atom, ATOM_AND, &body, body != LITERAL_TRUE);
    vec_resize(grounding->pool, &grounding->atom_origins, (size_t)atom + 1);
    vec_last(&grounding->atom_origins) = (Origin){
        ORIGIN_RULE, span, binding_text(grounding->pool, variables->items, variables->count, grounding->binding)};
    return positive(atom);
}

static Origin origin_at(const Origin *origins, size_t count, size_t index) {
    return index < count && origins[index].kind != ORIGIN_NONE ? origins[index] : (Origin){.text = ""};
}

Origin grounding_clause_origin(const Grounding *grounding, ClauseId clause) {
    return origin_at(grounding->clause_origins.items, grounding->clause_origins.count, clause);
}

Origin grounding_atom_origin(const Grounding *grounding, Atom atom) {
    return origin_at(grounding->atom_origins.items, grounding->atom_origins.count, atom);
}

Origin grounding_instance_origin(const Grounding *grounding, Pool *pool, uint32_t schema, const uint32_t *positions) {
    const SchemaOrigin *origin = &grounding->schema_origins.items[schema];
    for (uint32_t at = 0; at < origin->variables.count; at++) {
        const Variable *variable = origin->variables.items[at];
        origin->binding[variable->slot] =
            domain_at(database_domain(grounding->database, variable->type), positions[at]);
    }
    return (Origin){ORIGIN_SENTENCE, origin->span,
                    binding_text(pool, origin->variables.items, origin->variables.count, origin->binding)};
}
