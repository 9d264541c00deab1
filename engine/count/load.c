/* From DEFNF to the first residual. */
#include "engine/count/residual.h"

#include "core/context.h"

#include <stdlib.h>

typedef struct Loader {
    Residual *residual;
    const Defnf *defnf;
    Context *context;
    NodeId *atom_nodes, *cell_nodes;
    Atom *last_namers; /* by cell */
    bool projected;
} Loader;

typedef struct NamedEquality {
    Equality equality;
    Atom atom;
} NamedEquality;

static NodeId add_node(Loader *loader, Node node) {
    context_poll(loader->context);
    vec_push(loader->residual->pool, &loader->residual->nodes, node);
    return (NodeId)loader->residual->nodes.count - 1;
}

static void add_operand(Loader *loader, Literal literal, NodeId cell, int64_t weight) {
    vec_push(loader->residual->pool, &loader->residual->operands, (Operand){literal, cell, weight});
}

/* The rule over the last `size` operands. */
static Node last_rule(const Loader *loader, size_t size, int64_t bound, int8_t demand) {
    uint32_t start = (uint32_t)(loader->residual->operands.count - size);
    return (Node){.kind = NODE_RULE, .start = start, .size = (uint32_t)size, .bound = bound, .demand = demand};
}

static Node pair_rule(Loader *loader, Literal first, Literal second, int64_t bound, int8_t demand) {
    add_operand(loader, first, 0, 1);
    add_operand(loader, second, 0, 1);
    return last_rule(loader, 2, bound, demand);
}

static Literal translate(const Loader *loader, Literal literal) {
    return positive(loader->atom_nodes[atom_of(literal)]) + is_negative(literal);
}

static void add_cell(Loader *loader, Cell cell) {
    Residual *residual = loader->residual;
    size_t count;
    const Interval *intervals = defnf_intervals(loader->defnf, cell, &count);
    Node node = {.kind = NODE_CELL, .start = (uint32_t)residual->intervals.count, .hidden = loader->projected};
    node.interval_count = (uint32_t)count;
    vec_append(residual->pool, &residual->intervals, intervals, count);
    loader->cell_nodes[cell] = add_node(loader, node);
}

static void add_cells(Loader *loader, Pool *scratch) {
    const Defnf *defnf = loader->defnf;
    NamedEquality *sorted = POOL_ARRAY(scratch, NamedEquality, defnf->equalities.count + 1);
    size_t count = 0, next = 0;
    for (Atom atom = 1; atom < defnf->atoms.count; atom++)
        if (defnf_kind(defnf, atom) == ATOM_EQUALS)
            sorted[count++] = (NamedEquality){defnf_equality(defnf, atom), atom};
    qsort(sorted, count, sizeof *sorted, compare_equalities);
    for (Cell cell = 0; cell < defnf->cells.count; cell++) {
        add_cell(loader, cell);
        NodeId id = loader->cell_nodes[cell];
        for (; next < count && sorted[next].equality.cell == cell; next++) {
            Node node = {.kind = NODE_EQUALS, .start = id, .value = sorted[next].equality.value};
            loader->atom_nodes[sorted[next].atom] = add_node(loader, node);
            loader->residual->nodes.items[id].equals_count++;
        }
    }
}

/* Whether it is a weight rule over open atoms that names a cell twice, and so is better taken as a linear node. */
static bool has_cases(Loader *loader, Atom atom) {
    const Defnf *defnf = loader->defnf;
    bool repeats = false;
    for (uint32_t i = 0; defnf_kind(defnf, atom) == ATOM_WEIGHT && i < defnf_size(defnf, atom); i++) {
        Atom operand = atom_of(defnf_body(defnf, atom)[i]);
        if (!defnf_is_open(defnf, operand))
            return false;
        if (defnf_kind(defnf, operand) == ATOM_EQUALS) {
            Atom *namer = &loader->last_namers[defnf_equality(defnf, operand).cell];
            repeats |= *namer == atom;
            *namer = atom;
        }
    }
    return repeats;
}

static Node as_linear(const Loader *loader, Node rule) {
    Node node = {.kind = NODE_LINEAR, .start = rule.start, .size = rule.size, .wide_bound = rule.bound};
    Operand *terms = operands_of(loader->residual, &node);
    for (uint32_t i = 0; i < node.size; i++) {
        if (is_negative(terms[i].literal)) {
            node.wide_bound -= terms[i].weight;
            terms[i] = (Operand){negate(terms[i].literal), 0, -terms[i].weight};
        }
    }
    return node;
}

static Node load_rule(Loader *loader, Atom atom) {
    const Defnf *defnf = loader->defnf;
    AtomKind kind = defnf_kind(defnf, atom);
    uint32_t size = defnf_size(defnf, atom);
    bool weighted = false;
    for (uint32_t i = 0; i < size; i++) {
        int64_t weight = kind == ATOM_WEIGHT ? defnf_weight_at(defnf, atom, i) : 1;
        add_operand(loader, translate(loader, defnf_body(defnf, atom)[i]), 0, weight);
        weighted |= weight != 1;
    }
    int64_t bound = kind == ATOM_WEIGHT ? defnf_sum(defnf, atom)->bound : kind == ATOM_AND ? size : 1;
    Node node = last_rule(loader, size, bound, 0);
    node.weighted = weighted;
    return has_cases(loader, atom) ? as_linear(loader, node) : node;
}

/* A linear node follows from bounds alone, but a linear atom is undefined as long as one of its guards is. So with
 * `total` for "every defined guard is true or false", the atom is (node & total) | ~total. */
static Node await_guards(Loader *loader, Atom atom, Node linear) {
    const LinearTerm *terms = defnf_terms(loader->defnf, atom);
    NodeId first = (NodeId)loader->residual->nodes.count;
    for (uint32_t i = 0; i < linear.size; i++) {
        Literal guard = translate(loader, terms[i].guard);
        if (guard != LITERAL_TRUE && !defnf_is_open(loader->defnf, atom_of(terms[i].guard)))
            add_node(loader, pair_rule(loader, guard, negate(guard), 1, 0));
    }
    uint32_t count = (uint32_t)loader->residual->nodes.count - first;
    if (!count)
        return linear;
    for (uint32_t i = 0; i < count; i++)
        add_operand(loader, positive(first + i), 0, 1);
    NodeId total = add_node(loader, last_rule(loader, count, count, 0));
    NodeId sum = add_node(loader, linear);
    NodeId both = add_node(loader, pair_rule(loader, positive(sum), positive(total), 2, 0));
    return pair_rule(loader, positive(both), negative(total), 1, 0);
}

static Node load_linear(Loader *loader, Atom atom) {
    Node node = {.kind = NODE_LINEAR,
                 .start = (uint32_t)loader->residual->operands.count,
                 .size = defnf_size(loader->defnf, atom),
                 .wide_bound = defnf_sum(loader->defnf, atom)->bound};
    const LinearTerm *terms = defnf_terms(loader->defnf, atom);
    for (uint32_t i = 0; i < node.size; i++) {
        NodeId cell = terms[i].cell == NO_CELL ? 0 : loader->cell_nodes[terms[i].cell];
        add_operand(loader, translate(loader, terms[i].guard), cell, terms[i].coefficient);
    }
    return await_guards(loader, atom, node);
}

static void add_atoms(Loader *loader) {
    const Defnf *defnf = loader->defnf;
    for (Atom atom = 1; atom < defnf->atoms.count; atom++)
        if (defnf_kind(defnf, atom) != ATOM_EQUALS)
            loader->atom_nodes[atom] = add_node(loader, (Node){.kind = NODE_OPEN, .hidden = loader->projected});
    for (Atom atom = 1; atom < defnf->atoms.count; atom++) {
        context_poll(loader->context);
        if (defnf_is_open(defnf, atom))
            continue;
        Node node = defnf_kind(defnf, atom) == ATOM_LINEAR ? load_linear(loader, atom) : load_rule(loader, atom);
        loader->residual->nodes.items[loader->atom_nodes[atom]] = node;
    }
}

static void add_clause(Loader *loader, const Literal *literals, size_t size) {
    for (size_t i = 0; i < size; i++)
        add_operand(loader, translate(loader, literals[i]), 0, 1);
    add_node(loader, last_rule(loader, size, 1, 1));
}

/* An atom that is not open is shown by a fresh open one that is equivalent to it, and that becomes its node. */
static void show_atom(Loader *loader, Atom atom) {
    NodeId id = loader->atom_nodes[atom];
    Node *nodes = loader->residual->nodes.items;
    if (nodes[id].kind == NODE_OPEN) {
        nodes[id].hidden = false;
    } else if (nodes[id].kind != NODE_EQUALS || nodes[nodes[id].start].hidden) {
        NodeId shown = loader->atom_nodes[atom] = add_node(loader, (Node){.kind = NODE_OPEN});
        add_node(loader, pair_rule(loader, negative(shown), positive(id), 1, 1));
        add_node(loader, pair_rule(loader, positive(shown), negative(id), 1, 1));
    }
}

static void project(Loader *loader, const Projection *projection) {
    for (size_t i = 0; i < projection->cell_count; i++)
        loader->residual->nodes.items[loader->cell_nodes[projection->cells[i]]].hidden = false;
    for (size_t i = 0; i < projection->atom_count; i++)
        show_atom(loader, projection->atoms[i]);
}

void residual_load(Residual *residual, const Defnf *defnf, const CountRequest *request, Pool *pool,
                   IndexVec *subjects) {
    Pool *scratch = pool_new(residual->pool);
    Loader loader = {.residual = residual,
                     .defnf = defnf,
                     .context = pool_context(scratch),
                     .atom_nodes = POOL_ARRAY(scratch, NodeId, defnf->atoms.count),
                     .cell_nodes = POOL_ARRAY(scratch, NodeId, defnf->cells.count),
                     .last_namers = POOL_ARRAY(scratch, Atom, defnf->cells.count),
                     .projected = request->projection != NULL};
    residual_clear(residual);
    add_cells(&loader, scratch);
    add_atoms(&loader);
    for (ClauseId clause = 0; clause < defnf_clause_count(defnf); clause++) {
        size_t size;
        const Literal *literals = defnf_clause(defnf, clause, &size);
        add_clause(&loader, literals, size);
    }
    for (size_t i = 0; i < request->assumption_count; i++)
        add_clause(&loader, &request->assumptions[i], 1);
    if (request->projection)
        project(&loader, request->projection);
    vec_resize(pool, subjects, residual->nodes.count);
    for (Atom atom = 0; atom < defnf->atoms.count; atom++)
        subjects->items[loader.atom_nodes[atom]] = atom;
    for (Cell cell = 0; cell < defnf->cells.count; cell++)
        subjects->items[loader.cell_nodes[cell]] = cell;
    pool_free(scratch);
}
