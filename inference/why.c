#include "inference/why.h"

#include "core/context.h"

/* Deeper nodes give their depth as a number, or a long chain would take quadratic room. */
enum { DEEPEST_INDENT = 40 };

typedef struct Step {
    WhyEdge edge;
    uint32_t depth;
} Step;

static void write_line(Writer *writer, const WhyNode *node, Step step, bool is_repeat) {
    write_repeated(writer, ' ', 2 * (step.depth < DEEPEST_INDENT ? step.depth : DEEPEST_INDENT));
    if (step.depth > DEEPEST_INDENT)
        write_format(writer, "[%u] ", step.depth);
    if (node->span.source)
        write_format(writer, "%s:%u: ", node->span.source->name, span_line(node->span));
    write_string(writer, node->text);
    if (node->kind == WHY_CHOSEN)
        write_string(writer, "  (chosen)");
    else if (step.edge.loops)
        write_string(writer, "  (loop: nothing outside it makes this true)");
    else if (is_repeat && node->edges.count)
        write_string(writer, "  (as above)");
    write_char(writer, '\n');
}

void write_why_tree(Writer *writer, const Why *why) {
    Pool *scratch = pool_new(writer->pool);
    bool *is_written = POOL_ARRAY(scratch, bool, why->nodes.count);
    VEC(Step) steps = {0};
    vec_push(scratch, &steps, (Step){0});
    while (steps.count) {
        context_poll(pool_context(scratch));
        Step step = vec_pop(&steps);
        const WhyNode *node = &why->nodes.items[step.edge.target];
        write_line(writer, node, step, is_written[step.edge.target]);
        for (size_t at = node->edges.count; !is_written[step.edge.target] && at--;)
            vec_push(scratch, &steps, (Step){node->edges.items[at], step.depth + 1});
        is_written[step.edge.target] = true;
    }
    pool_free(scratch);
}

/* In a label, Graphviz reads backslash escapes and HTML entities. */
static void write_label_text(Writer *writer, const char *text) {
    for (; *text; text++) {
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
    write_label_text(writer, node->text);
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
