/* Atoms of the user's symbols and bodies of rule instances become nodes. Other auxiliary atoms are looked through. */
#include "inference/why_graph.h"

#include "defnf/quantities.h"
#include "grounder/lazy/unbuilt.h"
#include "grounder/store/state.h"
#include "logic/print.h"

#include <stdlib.h>

enum { ROOT = 0 };

typedef struct Builder {
    Pool *scratch;
    Why *why;
    Grounding *grounding;
    const Defnf *defnf;
    const Justification *justification;
    const Equality **fixed;               /* by cell; NULL if it is not */
    uint32_t *cell_nodes, *literal_nodes; /* ROOT while there is none */
    uint32_t *seen_from;                  /* by literal: the last node that reached it */
    IndexVec linked_from;                 /* by node: the last node with an edge to it */
    LiteralVec unexpanded, stack;
    TupleMap *default_nodes; /* by Symbol.id */
    Writer text;
} Builder;

/* The node takes the text written so far. */
static uint32_t add_node(Builder *builder, WhyKind kind, Span span) {
    Why *why = builder->why;
    vec_push(why->pool, &why->nodes,
             (WhyNode){kind, pool_string(why->pool, writer_text(&builder->text)), "", .span = span});
    vec_push(builder->scratch, &builder->linked_from, UINT32_MAX);
    builder->text.buffer.count = 0;
    return (uint32_t)why->nodes.count - 1;
}

static void add_edge(Builder *builder, uint32_t from, uint32_t to) {
    if (builder->linked_from.items[to] != from)
        vec_push(builder->why->pool, &builder->why->nodes.items[from].edges, (WhyEdge){.target = to});
    builder->linked_from.items[to] = from;
}

static uint32_t cell_node(Builder *builder, Cell cell) {
    if (builder->cell_nodes[cell] == ROOT) {
        Value value =
            grounding_fixed_value(builder->grounding, &builder->justification->choices, *builder->fixed[cell]);
        grounding_write_cell(&builder->text, builder->grounding, cell);
        write_string(&builder->text, value == VALUE_UNDEFINED ? " is " : " = ");
        if (is_rational_cell(builder->defnf, cell))
            write_exact_value(&builder->text, value);
        else
            grounding_write_cell_value(&builder->text, builder->grounding, cell, builder->fixed[cell]->value);
        builder->cell_nodes[cell] = add_node(builder, WHY_CHOSEN, NO_SPAN);
    }
    return builder->cell_nodes[cell];
}

static uint32_t instance_node(Builder *builder, WhyKind kind, Origin origin) {
    write_string(&builder->text, span_summary(builder->scratch, origin.span));
    uint32_t node = add_node(builder, kind, origin.span);
    builder->why->nodes.items[node].binding = pool_string(builder->why->pool, origin.text);
    builder->why->nodes.items[node].reading = reading_at(builder->grounding->base, origin.span);
    return node;
}

/* ROOT for a literal that is looked through. */
static uint32_t literal_node(Builder *builder, Literal literal) {
    Atom atom = atom_of(literal);
    if (builder->literal_nodes[literal] != ROOT || atom == TRUE_ATOM)
        return builder->literal_nodes[literal];
    if (defnf_kind(builder->defnf, atom) == ATOM_EQUALS && builder->fixed[defnf_equality(builder->defnf, atom).cell])
        return cell_node(builder, defnf_equality(builder->defnf, atom).cell);
    Unknown meaning = grounding_atom_meaning(builder->grounding, atom);
    Origin origin = grounding_atom_origin(builder->grounding, atom);
    bool is_open = defnf_is_open(builder->defnf, atom);
    if (meaning.symbol) {
        write_ground_literal(&builder->text, meaning.symbol, meaning.tuple, !is_negative(literal));
        builder->literal_nodes[literal] = add_node(builder, is_open ? WHY_CHOSEN : WHY_DEFINED, NO_SPAN);
    } else if (origin.kind == ORIGIN_RULE) {
        builder->literal_nodes[literal] = instance_node(builder, WHY_RULE, origin);
    } else {
        return ROOT;
    }
    vec_last(&builder->why->nodes).fails = is_negative(literal);
    if (!is_open)
        vec_push(builder->scratch, &builder->unexpanded, literal);
    return builder->literal_nodes[literal];
}

/* Puts what the literal rests on on the stack, the first on top, but links to a linear atom's cells at once. */
static void open_up(Builder *builder, uint32_t node, Literal literal) {
    size_t size;
    const Literal *children = direct_justification(builder->justification, literal, &size);
    while (size--)
        vec_push(builder->scratch, &builder->stack, children[size]);
    Atom atom = atom_of(literal);
    for (uint32_t at = 0; defnf_kind(builder->defnf, atom) == ATOM_LINEAR && at < defnf_size(builder->defnf, atom);
         at++) {
        Cell cell = defnf_terms(builder->defnf, atom)[at].cell;
        if (cell != NO_CELL && builder->fixed[cell] && !is_derived_cell(builder->defnf, cell))
            add_edge(builder, node, cell_node(builder, cell));
    }
}

static void link_stack(Builder *builder, uint32_t node) {
    while (builder->stack.count) {
        context_poll(pool_context(builder->scratch));
        Literal literal = vec_pop(&builder->stack);
        if (builder->seen_from[literal] == node)
            continue;
        builder->seen_from[literal] = node;
        uint32_t target = literal_node(builder, literal);
        if (target != ROOT)
            add_edge(builder, node, target);
        else
            open_up(builder, node, literal);
    }
}

static uint32_t conjunct_node(Builder *builder, Origin origin) {
    static const char *const demands[] = {
        [ORIGIN_FACT] = "the structure gives",
        [ORIGIN_FUNCTION] = "the rules give no second value, and leave no gap, at",
        [ORIGIN_TOTALITY] = "the definition decides",
        [ORIGIN_DEFINITION] = "the definition agrees with",
        [ORIGIN_ROOT] = "a value is needed for",
    };
    if (origin.kind == ORIGIN_SENTENCE || origin.kind == ORIGIN_RULE)
        return instance_node(builder, WHY_SENTENCE, origin);
    if (origin.kind == ORIGIN_ROOT && !*origin.text)
        write_string(&builder->text, "the term or the output has a value");
    else
        write_format(&builder->text, "%s %s", demands[origin.kind], *origin.text ? origin.text : "what follows");
    return add_node(builder, WHY_SENTENCE, origin.span);
}

static bool is_same_origin(Origin left, Origin right) {
    return left.kind == right.kind && start_together(left.span, right.span) && !strcmp(left.text, right.text);
}

static int compare_needs(const void *first, const void *second) {
    const SchemaInstance *left = &((const Need *)first)->instance, *right = &((const Need *)second)->instance;
    int order = (left->schema > right->schema) - (left->schema < right->schema);
    for (size_t at = 0; !order && at < MOST_SCHEMA_VARIABLES; at++)
        order = (left->positions[at] > right->positions[at]) - (left->positions[at] < right->positions[at]);
    return order;
}

static void add_conjunct(Builder *builder, uint32_t node, Literal literal) {
    add_edge(builder, ROOT, node);
    vec_push(builder->scratch, &builder->stack, literal);
    link_stack(builder, node);
}

/* Adds those of the schemas that start by this clause, and returns the next. */
static const Need *add_needs(Builder *builder, const Need *need, const Need *end, ClauseId clause) {
    for (; need < end && builder->defnf->schemas.items[need->instance.schema].first_demand <= clause; need++) {
        Origin origin = grounding_instance_origin(builder->grounding, builder->scratch, need->instance.schema,
                                                  need->instance.positions);
        add_conjunct(builder, instance_node(builder, WHY_SENTENCE, origin), need->literal);
    }
    return need;
}

/* A clause without an origin, such as the bound on an optimum, is not the user's. A schema's demands stand for its
 * instances that are not listed. */
static void add_conjuncts(Builder *builder) {
    const Justification *justification = builder->justification;
    size_t count = justification->needs.count;
    Need *needs = pool_copy(builder->scratch, justification->needs.items, count, sizeof *needs);
    qsort(needs, count, sizeof *needs, compare_needs);
    const Need *next = needs;
    Origin last = {0};
    uint32_t node = ROOT;
    for (ClauseId clause = 0; clause < justification->clause_count; clause++) {
        next = add_needs(builder, next, needs + count, clause);
        Origin origin = grounding_clause_origin(builder->grounding, clause);
        if (origin.kind == ORIGIN_NONE)
            continue;
        if (node == ROOT || !is_same_origin(origin, last))
            node = conjunct_node(builder, origin);
        last = origin;
        add_conjunct(builder, node, justification->of_clause[clause]);
    }
}

static uint32_t default_node(Builder *builder, const Symbol *symbol, const Value *tuple) {
    TupleMap *nodes = &builder->default_nodes[symbol->id];
    if (!nodes->entries.count)
        *nodes = tuple_map_hashed(builder->scratch, symbol->width);
    uint32_t node = tuple_map_find_hashed(nodes, tuple);
    if (node != NO_ENTRY)
        return node;
    write_ground_literal(&builder->text, symbol, tuple, false);
    node = add_node(builder, WHY_CHOSEN, NO_SPAN);
    vec_last(&builder->why->nodes).fails = true;
    tuple_map_add(nodes, tuple, node);
    return node;
}

/* A choice that no instance has shown, as one that tells the model from an earlier one, may have spared a default. */
static void link_unshown(Builder *builder, uint32_t node, size_t shown) {
    const Choices *choices = &builder->justification->choices;
    VEC_EACH (literal, &choices->literals) {
        uint32_t target = literal_node(builder, *literal);
        if (target >= shown)
            add_edge(builder, node, target);
    }
    VEC_EACH (fixed, &choices->fixed)
        if (builder->grounding->cells.items[fixed->cell].place.store && cell_node(builder, fixed->cell) >= shown)
            add_edge(builder, node, cell_node(builder, fixed->cell));
}

/* After all that was built. */
static void add_unbuilt(Builder *builder) {
    size_t shown = builder->why->nodes.count;
    UnbuiltVec parts = grounding_unbuilt_parts(builder->grounding, builder->scratch, &builder->justification->choices);
    builder->default_nodes = POOL_ARRAY(builder->scratch, TupleMap, builder->grounding->symbol_count);
    VEC_EACH (part, &parts) {
        VEC_EACH (instance, &part->instances) {
            uint32_t node = instance_node(builder, WHY_SENTENCE, instance->origin);
            add_edge(builder, ROOT, node);
            for (size_t row = 0; row < instance->atoms.count; row++)
                add_edge(builder, node, default_node(builder, instance->symbol, table_row(&instance->atoms, row)));
        }
        uint32_t rest = instance_node(builder, WHY_SENTENCE, part->rest);
        add_edge(builder, ROOT, rest);
        link_unshown(builder, rest, shown);
    }
}

/* An edge loops if a depth-first walk finds its target still open. */
static void mark_loops(Builder *builder) {
    Why *why = builder->why;
    uint32_t *edges_taken = POOL_ARRAY(builder->scratch, uint32_t, why->nodes.count);
    bool *is_open = POOL_ARRAY(builder->scratch, bool, why->nodes.count);
    IndexVec path = {0};
    vec_push(builder->scratch, &path, ROOT);
    while (path.count) {
        context_poll(pool_context(builder->scratch));
        uint32_t node = vec_last(&path);
        is_open[node] = edges_taken[node] < why->nodes.items[node].edges.count;
        if (!is_open[node]) {
            path.count--;
            continue;
        }
        WhyEdge *edge = &why->nodes.items[node].edges.items[edges_taken[node]++];
        edge->loops = is_open[edge->target];
        if (!edge->loops)
            vec_push(builder->scratch, &path, edge->target);
    }
}

Why *why_of(Pool *pool, Grounding *grounding, const Justification *justification) {
    Pool *scratch = pool_new(pool);
    const Defnf *defnf = grounding_defnf(grounding);
    Builder builder = {scratch, POOL_NEW(pool, Why), grounding, defnf, justification, .text = {.pool = scratch}};
    builder.why->pool = pool;
    builder.fixed = POOL_ARRAY(scratch, const Equality *, defnf->cells.count);
    builder.cell_nodes = POOL_ARRAY(scratch, uint32_t, defnf->cells.count);
    builder.literal_nodes = POOL_ARRAY(scratch, uint32_t, 2 * defnf->atoms.count);
    builder.seen_from = POOL_ARRAY(scratch, uint32_t, 2 * defnf->atoms.count);
    VEC_EACH (fixed, &justification->choices.fixed)
        builder.fixed[fixed->cell] = fixed;
    write_string(&builder.text, "the theory holds");
    add_node(&builder, WHY_THEORY, NO_SPAN);
    add_conjuncts(&builder);
    while (builder.unexpanded.count) {
        Literal literal = vec_pop(&builder.unexpanded);
        open_up(&builder, builder.literal_nodes[literal], literal);
        link_stack(&builder, builder.literal_nodes[literal]);
    }
    add_unbuilt(&builder);
    mark_loops(&builder);
    pool_free(scratch);
    return builder.why;
}
