#include "inference/why.h"

#include "core/context.h"

/* Deeper nodes give their depth as a number, or a long chain would take quadratic room. */
enum { DEEPEST_INDENT = 40 };

/* Of a longer run of instances that each rest on one false atom, only the first few are written. */
enum { LONGEST_RUN = 12, SAMPLES = 2 };

enum { LONGEST_LABEL_LINE = 1000 }; /* bytes; three such lines fit one string, even if all is escaped */

typedef struct Step {
    WhyEdge edge;
    uint32_t depth;
} Step;

typedef struct Tree {
    Writer *writer;
    const Why *why;
    bool *is_written;
    VEC(Step) steps; /* the next is last */
} Tree;

static const WhyNode *node_of(const Tree *tree, WhyEdge edge) {
    return &tree->why->nodes.items[edge.target];
}

static void indent(Writer *writer, uint32_t depth) {
    write_repeated(writer, ' ', 2 * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT));
    if (depth > DEEPEST_INDENT)
        write_format(writer, "[%u] ", depth);
}

static void write_head(Writer *writer, const WhyNode *node, uint32_t depth) {
    indent(writer, depth);
    if (node->span.source)
        write_format(writer, "%s:%u: ", node->span.source->name, span_line(node->span));
    if (node->reading)
        write_format(writer, "[%s] ", node->reading);
    write_string(writer, node->text);
}

static void write_instance(Writer *writer, const WhyNode *node, const char *gap) {
    if (*node->binding)
        write_format(writer, "%swith %s", gap, node->binding);
}

static void write_line(Tree *tree, Step step) {
    Writer *writer = tree->writer;
    const WhyNode *node = node_of(tree, step.edge);
    write_head(writer, node, step.depth);
    write_instance(writer, node, "  ");
    write_string(writer, node->kind == WHY_RULE && node->fails ? "  does not apply" : "");
    if (node->kind == WHY_CHOSEN)
        write_string(writer, "  (chosen)");
    else if (step.edge.loops)
        write_string(writer, "  (loop: nothing outside it makes this true)");
    else if (tree->is_written[step.edge.target] && node->edges.count)
        write_string(writer, "  (as above)");
    write_char(writer, '\n');
}

/* Whether the step that many from the next is a sibling instance of the same text, and rests on one chosen fact. */
static bool is_brief(const Tree *tree, size_t ahead) {
    if (ahead >= tree->steps.count)
        return false;
    Step first = vec_last(&tree->steps), step = tree->steps.items[tree->steps.count - 1 - ahead];
    const WhyNode *leader = node_of(tree, first.edge), *node = node_of(tree, step.edge);
    return step.depth == first.depth && start_together(node->span, leader->span) && node->fails == leader->fails &&
           *node->binding && node->edges.count == 1 && node_of(tree, node->edges.items[0])->kind == WHY_CHOSEN;
}

/* A run of such instances shares its first line. False if there is none. */
static bool write_brief_run(Tree *tree) {
    size_t count = 0;
    bool all_false = true;
    for (; is_brief(tree, count); count++) {
        const WhyNode *node = node_of(tree, tree->steps.items[tree->steps.count - 1 - count].edge);
        all_false &= node_of(tree, node->edges.items[0])->fails;
    }
    if (count < 2)
        return false;
    const WhyNode *leader = node_of(tree, vec_last(&tree->steps).edge);
    write_head(tree->writer, leader, vec_last(&tree->steps).depth);
    write_string(tree->writer, leader->fails ? "  does not apply\n" : "\n");
    size_t skipped = all_false && count > LONGEST_RUN ? count - SAMPLES : 0;
    for (; count > skipped; count--) {
        context_poll(pool_context(tree->writer->pool));
        Step step = vec_pop(&tree->steps);
        const WhyNode *node = node_of(tree, step.edge);
        indent(tree->writer, step.depth + 1);
        write_instance(tree->writer, node, "");
        write_format(tree->writer, ": %s  (chosen)\n", node_of(tree, node->edges.items[0])->text);
    }
    if (skipped) {
        indent(tree->writer, vec_last(&tree->steps).depth + 1);
        write_format(tree->writer, "and %zu more, each by one false atom\n", skipped);
        tree->steps.count -= skipped;
    }
    return true;
}

void write_why_tree(Writer *writer, const Why *why) {
    Pool *scratch = pool_new(writer->pool);
    Tree tree = {writer, why, .is_written = POOL_ARRAY(scratch, bool, why->nodes.count)};
    vec_push(scratch, &tree.steps, (Step){0});
    while (tree.steps.count) {
        context_poll(pool_context(scratch));
        if (write_brief_run(&tree))
            continue;
        Step step = vec_pop(&tree.steps);
        const WhyNode *node = node_of(&tree, step.edge);
        write_line(&tree, step);
        for (size_t at = node->edges.count; !tree.is_written[step.edge.target] && at--;)
            vec_push(scratch, &tree.steps, (Step){node->edges.items[at], step.depth + 1});
        tree.is_written[step.edge.target] = true;
    }
    pool_free(scratch);
}

/* In a label, Graphviz reads backslash escapes and HTML entities. Its scanner takes no string over 16,384 bytes, and
 * its layout no node wider than 65,535 points, so a long text goes in lines that are strings of their own. */
static void write_label_text(Writer *writer, const char *text) {
    for (const char *line = text; *text; text++) {
        if (text - line >= LONGEST_LABEL_LINE && (*text & 0xC0) != 0x80) {
            write_string(writer, "\\n\" + \"");
            line = text;
        }
        if (*text == '"' || *text == '\\')
            write_char(writer, '\\');
        if (*text == '&' && text[1] != ' ')
            write_string(writer, "&amp;");
        else
            write_char(writer, (unsigned char)*text < ' ' ? ' ' : *text);
    }
}

static void write_dot_node(Writer *writer, const WhyNode *node, size_t number) {
    static const char *const styles[] = {
        [WHY_THEORY] = "shape=box, style=bold",
        [WHY_SENTENCE] = "shape=box",
        [WHY_RULE] = "shape=box, style=rounded",
        [WHY_DEFINED] = "shape=ellipse",
        [WHY_CHOSEN] = "shape=ellipse, style=filled, fillcolor=lightblue",
    };
    write_format(writer, "  n%zu [%s, label=\"", number, styles[node->kind]);
    if (node->span.source) {
        write_label_text(writer, node->span.source->name);
        write_format(writer, ":%u\\n", span_line(node->span));
    }
    if (node->reading) {
        write_label_text(writer, node->reading);
        write_string(writer, "\\n");
    }
    write_label_text(writer, node->text);
    write_string(writer, *node->binding ? "\\nwith " : "");
    write_label_text(writer, node->binding);
    write_string(writer, node->kind == WHY_RULE && node->fails ? "\\ndoes not apply" : "");
    write_string(writer, "\"];\n");
    VEC_EACH (edge, &node->edges)
        write_format(writer, "  n%zu -> n%u%s;\n", number, edge->target,
                     edge->loops ? " [label=\"loop\", color=red, fontcolor=red, style=dashed]" : "");
}

void write_why_dot(Writer *writer, const Why *why, const char *name) {
    write_string(writer, "digraph \"");
    write_label_text(writer, name);
    write_string(writer, "\" {\n");
    for (size_t at = 0; at < why->nodes.count; at++) {
        context_poll(pool_context(writer->pool));
        write_dot_node(writer, &why->nodes.items[at], at);
    }
    write_string(writer, "}\n");
}

const char *why_kind_name(WhyKind kind) {
    static const char *const kinds[] = {[WHY_THEORY] = "theory",
                                        [WHY_SENTENCE] = "sentence",
                                        [WHY_RULE] = "rule",
                                        [WHY_DEFINED] = "defined",
                                        [WHY_CHOSEN] = "chosen"};
    return kinds[kind];
}
