#include "logic/assembly.h"

#include "logic/clean.h"
#include "logic/odometer.h"
#include "logic/print.h"
#include "logic/procedure.h"
#include "logic/transform.h"
#include "logic/tuples.h"

/* With more cells than this, only the solver finds a gap in a table. */
enum { MOST_CELLS = 1 << 24 };
/* With more than this, an `else` or an accessor stays a rule to ask. */
enum { MOST_SPELT_CELLS = 1 << 20 };

static Context *context_of(const Structure *structure) {
    return pool_context(structure->pool);
}

static Span place_of(const Structure *structure, const Symbol *symbol) {
    return structure_place(structure, symbol, symbol->span);
}

static bool is_listed(const Structure *structure, const Symbol *predicate) {
    return structure_is_two_valued(structure, predicate) && !structure_is_silent(structure, predicate) &&
           tuples_count(structure, predicate, SELECT_TRUE) < SIZE_HUGE;
}

/* A predicate that is open leaves its type as wide as its argument's. */
static void narrow_type(Structure *structure, const Type *type) {
    const Symbol *predicate = type->predicate;
    const Domain *whole = structure_domain(structure, predicate->types[0]);
    bool is_known = is_listed(structure, predicate);
    if (!is_known && whole->size >= SIZE_HUGE) {
        structure_set_domain(structure, type, whole);
        return;
    }
    Domain *domain = domain_new(structure->pool, structure->vocabulary->base->universe, type);
    if (is_known) {
        TupleCursor *cursor = tuples_open(structure->pool, structure, predicate, SELECT_TRUE);
        for (const Value *tuple; (tuple = tuples_next(cursor));)
            domain_add(domain, *tuple, *tuple);
    } else {
        domain_add_all(domain, whole);
    }
    domain_seal(domain);
    structure_set_domain(structure, type, domain);
}

/* Whether no other block can add to the type. */
static bool is_complete(const Structure *structure, const Type *type) {
    if (type->predicate)
        return !structure_is_silent(structure, type->predicate) && is_complete(structure, type->predicate->types[0]);
    for (size_t at = 0; at < type->constructors.count; at++)
        for (uint32_t position = 0; position < type->constructors.items[at]->arity; position++)
            if (!type->constructors.items[at]->types[position]->fixed)
                return false;
    return type->fixed || type->constructors.count || structure_domain(structure, type)->given;
}

static Truth guards_hold(const Structure *structure, const Symbol *symbol, const Value *tuple, const Symbol **culprit) {
    Truth all = TRUTH_TRUE;
    VEC_EACH (guard, &symbol->guards) {
        Truth own = is_value_guard(symbol, guard) ? TRUTH_TRUE
                                                  : structure_truth(structure, guard->predicate, tuple + guard->first);
        if (own < all) {
            all = own;
            *culprit = guard->predicate;
        }
    }
    return all;
}

_Noreturn static void refuse_tuple(const Structure *structure, const Symbol *symbol, const Value *tuple,
                                   const char *set) {
    Writer atom = {.pool = structure->pool};
    write_atom(&atom, symbol, tuple, NULL);
    context_error(context_of(structure), place_of(structure, symbol), "%s is given, but lies outside '%s'",
                  writer_text(&atom), set);
}

static void check_rows(const Structure *structure, const Symbol *symbol, const Table *rows, bool is_final) {
    bool is_due[MAX_ARITY + 1];
    for (uint32_t at = 0; at < symbol->width; at++)
        is_due[at] = !symbol->types[at]->fixed && (is_final || is_complete(structure, symbol->types[at]));
    for (size_t row = 0; row < rows->count; row++) {
        context_poll(context_of(structure));
        const Value *tuple = table_row(rows, row);
        for (uint32_t at = 0; at < symbol->width; at++)
            if (is_due[at] && !domain_contains(structure_domain(structure, symbol->types[at]), tuple[at]))
                refuse_tuple(structure, symbol, tuple, fodot_type_name(symbol->types[at]));
        const Symbol *culprit = NULL;
        if (is_final && guards_hold(structure, symbol, tuple, &culprit) == TRUTH_FALSE)
            refuse_tuple(structure, symbol, tuple, culprit->name);
    }
}

static const char *show_cell(const Structure *structure, const Symbol *function, const Value *cell) {
    Writer text = {.pool = structure->pool};
    write_application(&text, function, cell, NULL);
    return writer_text(&text);
}

static void check_covered(const Structure *structure, const Symbol *function) {
    const Interpretation *given = structure_get(structure, function);
    uint64_t cells = tuples_over(structure, function, function->arity);
    if (given->rest != TRUTH_FALSE || given->tables[TRUTH_TRUE].count == cells ||
        (function->partial && cells > MOST_CELLS) || cells >= SIZE_HUGE ||
        (function->partial && !function->guards.count))
        return;
    Value cell[MAX_ARITY + 1];
    const Symbol *culprit;
    for (Odometer cursor = odometer_new(structure->pool, structure, function, 0, function->arity, cell); !cursor.done;
         odometer_advance(&cursor)) {
        context_poll(context_of(structure));
        if (table_has_prefix(&given->tables[TRUTH_TRUE], cell, function->arity) ||
            table_has_prefix(&given->tables[TRUTH_UNKNOWN], cell, function->arity) ||
            guards_hold(structure, function, cell, &culprit) != TRUTH_TRUE)
            continue;
        report(context_of(structure), SEVERITY_ERROR, place_of(structure, function),
               "%s has no value, but '%s' is a total function", show_cell(structure, function, cell), function->name);
        report(context_of(structure), SEVERITY_HINT, NO_SPAN,
               "add it, end the table with 'else' and a value, or write '>>' for ':=' to leave the other values open");
        context_fail(context_of(structure), STATUS_BAD_INPUT);
    }
}

static void check_default(const Structure *structure, const Symbol *function, const Procedure *rule) {
    const Type *range = function->types[function->arity];
    if (!domain_contains(structure_domain(structure, range), rule->otherwise))
        context_error(context_of(structure), rule->body, "this is not an element of '%s'", fodot_type_name(range));
}

static void spell_out_default(Structure *structure, const Symbol *function, const Procedure *rule) {
    if (tuples_over(structure, function, function->arity) > MOST_SPELT_CELLS && !function->partial) {
        check_default(structure, function, rule);
        return;
    }
    Table graph = table_empty(structure->pool, function->width);
    Value row[MAX_ARITY + 1];
    for (Odometer cursor = odometer_new(structure->pool, structure, function, 0, function->arity, row); !cursor.done;
         odometer_advance(&cursor)) {
        context_poll(context_of(structure));
        const Symbol *culprit = NULL;
        Truth has_cell = guards_hold(structure, function, row, &culprit);
        if (has_cell == TRUTH_UNKNOWN)
            context_error(context_of(structure), rule->body,
                          "this value is for the rest of the domain of '%s', so '%s' needs a table too", function->name,
                          culprit->name);
        row[function->arity] = listed_value(rule, row);
        if (has_cell == TRUTH_TRUE)
            table_append(&graph, row);
    }
    if (graph.count > rule->table->count)
        check_default(structure, function, rule);
    table_sort(&graph);
    Table empty = table_empty(structure->pool, function->width);
    *structure_edit(structure, function) = (Interpretation){{empty, empty, graph}, TRUTH_FALSE, NULL};
}

static void settle_symbol(Structure *structure, const Symbol *symbol, bool is_final) {
    const Procedure *rule = structure_get(structure, symbol)->procedure;
    if (rule && !rule->table)
        return;
    check_rows(structure, symbol, rule ? rule->table : &structure_get(structure, symbol)->tables[TRUTH_TRUE], is_final);
    if (rule && is_final)
        spell_out_default(structure, symbol, rule);
    bool has_domain = symbol->kind == SYMBOL_FUNCTION && !rule;
    for (uint32_t at = 0; at < symbol->arity; at++)
        has_domain &= is_final || is_complete(structure, symbol->types[at]);
    if (has_domain)
        check_covered(structure, symbol);
}

static void list_enumerated(Structure *structure, const Symbol *cells) {
    const Interpretation *given = structure_get(structure, cells->enumerates);
    Table listed = table_empty(structure->pool, cells->width), empty = listed;
    for (size_t row = 0; row < given->tables[TRUTH_TRUE].count; row++)
        table_append(&listed, table_row(&given->tables[TRUTH_TRUE], row));
    table_sort(&listed);
    *structure_edit(structure, cells) = (Interpretation){{empty, empty, listed}, truth_of(given->procedure), NULL};
}

/* A table can be joined on either column, so it is better than computing where there is room for one. */
static void give_parts(Structure *structure, const Symbol *symbol) {
    static const Procedure taking_apart = {.name = "constructor"};
    Table empty = table_empty(structure->pool, symbol->width);
    *structure_edit(structure, symbol) = (Interpretation){{empty, empty, empty}, TRUTH_FALSE, &taking_apart};
    if (structure_domain(structure, symbol->types[0])->size <= MOST_SPELT_CELLS)
        structure_spell_out(structure, symbol);
}

/* A predicate is declared before the symbols that have it as a type, so one pass over the symbols will do. */
static void settle(Structure *structure, bool is_final) {
    const Vocabulary *vocabulary = structure->vocabulary;
    VEC_EACH (at, &vocabulary->symbols) {
        const Symbol *symbol = *at;
        if (symbol->takes_apart)
            give_parts(structure, symbol);
        if (symbol->enumerates)
            list_enumerated(structure, symbol);
        if (symbol->kind == SYMBOL_CONSTRUCTOR || symbol->is_hidden)
            continue;
        settle_symbol(structure, symbol, is_final);
        for (size_t below = 0; symbol->arity == 1 && below < symbol->types[0]->subtypes.count; below++) {
            const Type *type = symbol->types[0]->subtypes.items[below];
            if (type->predicate == symbol && vocabulary_has_type(vocabulary, type))
                narrow_type(structure, type);
        }
    }
}

void structure_check_tables(Pool *scratch, Structure *structure) {
    settle(structure_view(scratch, structure, structure->vocabulary), false);
    VEC_EACH (type, &structure->vocabulary->types)
        if ((*type)->predicate && is_listed(structure, (*type)->predicate))
            narrow_type(structure, *type);
}

static void check_type(const Structure *structure, const Type *type) {
    const Domain *domain = structure_domain(structure, type);
    if (type->predicate || type->constructors.count || !type->home->is_fodot)
        return;
    if (!type->fixed && !domain->given && !domain->size && domain->kind == DOMAIN_LISTED) {
        report(context_of(structure), SEVERITY_ERROR, type->span, "nothing gives the elements of '%s'", type->name);
        report(context_of(structure), SEVERITY_HINT, NO_SPAN, "list them here or in a structure: '%s := {...}'",
               type->name);
        context_fail(context_of(structure), STATUS_BAD_INPUT);
    }
    VEC_EACH (above, &type->supertypes) {
        for (uint64_t at = 0; !(*above)->builtin && domain->size <= MOST_CELLS && at < domain->size; at++) {
            context_poll(context_of(structure));
            if (domain_contains(structure_domain(structure, *above), domain_at(domain, at)))
                continue;
            Writer element = {.pool = structure->pool};
            write_element(&element, domain_at(domain, at), type);
            context_error(context_of(structure), type->span, "%s is in '%s', but not in its supertype '%s'",
                          writer_text(&element), type->name, (*above)->name);
        }
    }
}

static Structure *together(Pool *pool, const Theory *theory, const Structure *structure) {
    return theory->tables ? structure_merge(pool, structure, theory->tables)
                          : structure_view(pool, structure, structure->vocabulary);
}

const Structure *draft_assembly(Pool *pool, const Theory *theory, const Structure *structure) {
    Structure *whole = together(pool, theory, structure);
    settle(whole, false);
    return whole;
}

const Structure *assemble_structure(Pool *pool, const Theory *theory, const Structure *structure,
                                    const Structure *derived) {
    Structure *whole = together(pool, theory, structure);
    bool has_narrowed = false;
    VEC_EACH (type, &whole->vocabulary->types) {
        check_type(whole, *type);
        has_narrowed |= !(*type)->fixed && !(*type)->constructors.count;
    }
    /* What is derived shapes the types, but must not count as given. */
    SymbolVec lent = {0};
    VEC_EACH (symbol, &whole->vocabulary->symbols) {
        if (derived && structure_is_silent(whole, *symbol) && !structure_is_silent(derived, *symbol)) {
            *structure_edit(whole, *symbol) = *structure_get(derived, *symbol);
            vec_push(pool, &lent, *symbol);
        }
    }
    settle(whole, true);
    VEC_EACH (symbol, &lent) {
        Table empty = table_empty(pool, (*symbol)->width);
        *structure_edit(whole, *symbol) = (Interpretation){{empty, empty, empty}, .rest = TRUTH_UNKNOWN};
    }
    if (has_narrowed)
        structure_prune(whole);
    return whole;
}

static const Formula *all_of(Pool *pool, const FormulaVec *parts, Span span) {
    return parts->count == 1 ? parts->items[0] : formula_junction(pool, FORMULA_AND, parts->items, parts->count, span);
}

static void add_implication(Pool *pool, Theory *theory, Variables variables, const Formula *condition,
                            const Formula *claim) {
    Span span = claim->span;
    const Formula *body = condition ? formula_binary(pool, FORMULA_IMPLIES, condition, claim, span) : claim;
    vec_push(pool, &theory->sentences,
             (Sentence){formula_close(pool, FORMULA_FORALL, variables, body), variables.count, span});
}

/* A predicate holds only within its domain; a function has a value exactly there, and that lies in its codomain. */
static void add_guards(Pool *pool, Theory *theory, const Structure *structure, const Symbol *symbol) {
    Span span = symbol->guards.items->span;
    Variables variables = symbol_variables(pool, symbol, span);
    const Term **terms = variable_terms(pool, variables);
    variables.count = symbol->arity;
    if (symbol->kind == SYMBOL_FUNCTION)
        terms[symbol->arity] = term_apply(pool, symbol, terms, span);
    FormulaVec domain = {0}, codomain = {0};
    VEC_EACH (guard, &symbol->guards) {
        const Symbol *predicate = guard->predicate;
        if (predicate->arity != 1 || symbol->types[guard->first]->predicate != predicate ||
            !structure_is_two_valued(structure, predicate))
            vec_push(pool, is_value_guard(symbol, guard) ? &codomain : &domain,
                     formula_atom(pool, predicate, terms + guard->first, span));
    }
    const Formula *holds = symbol->kind == SYMBOL_PREDICATE
                               ? formula_atom(pool, symbol, terms, span)
                               : formula_in_type(pool, symbol->types[symbol->arity], terms[symbol->arity], span);
    if (domain.count)
        add_implication(pool, theory, variables, holds, all_of(pool, &domain, span));
    if (symbol->partial)
        add_implication(pool, theory, variables, domain.count ? all_of(pool, &domain, span) : NULL, holds);
    if (codomain.count)
        add_implication(pool, theory, variables, symbol->partial ? holds : NULL, all_of(pool, &codomain, span));
}

typedef struct Reach {
    const Structure *structure;
    bool is_endless;
} Reach;

static bool is_endless(const Structure *structure, const Type *type) {
    return type->builtin || structure_domain(structure, type)->size == SIZE_INFINITE;
}

static bool note_variable(void *data, const Term *term) {
    Reach *reach = data;
    reach->is_endless |= term->kind == TERM_VARIABLE && is_endless(reach->structure, term->type);
    return true;
}

/* IDP-Z3 looks only at the cells that are used, so its users write such rules, and would not expect "no model". */
static void check_reach(Pool *pool, const Structure *structure, const Definition *definition) {
    SymbolVec heads = definition_heads(pool, definition);
    VEC_EACH (head, &heads) {
        for (uint32_t at = 0; (*head)->kind == SYMBOL_FUNCTION && !(*head)->partial && at < (*head)->arity; at++) {
            Reach reach = {structure, !is_endless(structure, (*head)->types[at]) || !is_fodot((*head)->home)};
            for (size_t rule = 0; !reach.is_endless && rule < definition->rules.count; rule++)
                if (definition->rules.items[rule].head == *head)
                    term_visit(definition->rules.items[rule].terms[at], &(Visitor){NULL, note_variable, &reach});
            if (!reach.is_endless)
                context_error(pool_context(pool), definition->span,
                              "'%s' needs a value for each of endlessly many arguments, and these rules reach only "
                              "some; declare it over finite types",
                              (*head)->name);
        }
    }
}

const Theory *assemble_theory(Pool *pool, const Theory *theory, const Structure *assembled) {
    Theory *whole = theory_like(pool, theory, assembled->vocabulary);
    whole->tables = NULL;
    VEC_EACH (definition, &theory->definitions)
        check_reach(pool, assembled, definition);
    vec_append(pool, &whole->sentences, theory->sentences.items, theory->sentences.count);
    vec_append(pool, &whole->definitions, theory->definitions.items, theory->definitions.count);
    VEC_EACH (symbol, &assembled->vocabulary->symbols)
        if ((*symbol)->guards.count)
            add_guards(pool, whole, assembled, *symbol);
    return whole;
}

/* No annotation that is written has such a key. */
static const char unguarded_key[] = "may lie outside";

void note_unguarded(KnowledgeBase *base, Span application, const char *domain) {
    annotation_add(base, application, unguarded_key, domain);
}

const char *unguarded_domain(const KnowledgeBase *base, Span application) {
    VEC_EACH (annotation, annotations_at(base, application))
        if (!strcmp(annotation->key, unguarded_key))
            return annotation->text;
    return NULL;
}
