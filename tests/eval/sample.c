#include "tests/eval/sample.h"

#include "parser/parser.h"
#include "tests/eval/naive.h"

#include <check.h>

enum { MOST_VARIABLES = 64, MOST_NESTED = 4 };

/* A and B are numbers, one a range and one with gaps; N is names, and K is constructed. Z is to be widened. */
static const char vocabulary[] = "vocabulary V { type A isa int  type B isa float  type Z isa int  type N isa string\n"
                                 "  type K constructed from {Nil, Box(B), Also}\n"
                                 "  P(Z)  R(A,A)  U(Z,B)  W(N,A)  X(Z,N,Z)  Y(K)  p()  D(A)  E(A,A)  d()\n"
                                 "  F(A):A  partial G(B,N):B  partial H(A):K  partial L(A):N  C:A }\n";

typedef struct Drawer {
    Writer text;
    Random *random;
    SampleShape shape;
    char types[MOST_VARIABLES]; /* of the variables in scope, v0 onward */
    uint32_t count;
} Drawer;

static uint32_t below(Drawer *drawer, uint32_t bound) {
    return random_below(drawer->random, bound);
}

static void draw_formula(Drawer *drawer, int depth);
static void draw_term(Drawer *drawer, char type, int depth);

/* Writes a form in which a type's letter after % stands for a term, and %f for a formula. */
static void draw_form(Drawer *drawer, const char *form, int depth) {
    for (; *form; form++) {
        if (*form != '%' || form[1] == ' ')
            write_char(&drawer->text, *form);
        else if (*++form == 'f')
            draw_formula(drawer, depth);
        else
            draw_term(drawer, *form, depth);
    }
}

#define DRAW_ONE_OF(drawer, depth, ...)                                                                                \
    do {                                                                                                               \
        static const char *const forms[] = {__VA_ARGS__};                                                              \
        draw_form(drawer, forms[below(drawer, COUNT_OF(forms))], depth);                                               \
    } while (0)

static void declare(Drawer *drawer, char type) {
    write_format(&drawer->text, " v%u[%c]", drawer->count, type);
    drawer->types[drawer->count++] = type;
}

static void declare_some(Drawer *drawer, uint32_t most) {
    for (uint32_t count = 1 + below(drawer, most); count--;)
        declare(drawer, "AAAAABNKZZZ"[below(drawer, drawer->shape.guarded ? 11 : 8)]);
}

/* Writes a conjunction that keeps each variable of Z from `first` on within -2 .. 3, after which it counts as an A. */
static void draw_guard(Drawer *drawer, uint32_t first) {
    static const char *const guards[] = {"abs(@) < 3",
                                         "-2 =< @ =< 3",
                                         "(@ = 1 | @ - 1 = 2)",
                                         "@ * @ =< 4",
                                         "P(@) & @ < 4",
                                         "~(2 * @ > 5) & ~(@ < -1)",
                                         "(?g[A]: R(g,@) & g < 3 & @ < 4)",
                                         "$ < @ < 4",
                                         "-2 =< @ & @ + $ =< 1"};
    write_string(&drawer->text, ": true");
    for (uint32_t at = first; at < drawer->count; at++) {
        if (drawer->types[at] != 'Z')
            continue;
        bool has_neighbour = at && drawer->types[at - 1] == 'A';
        write_string(&drawer->text, " & ");
        for (const char *guard = guards[below(drawer, COUNT_OF(guards) - (has_neighbour ? 0 : 2))]; *guard; guard++) {
            if (*guard == '@' || *guard == '$')
                write_format(&drawer->text, "v%u", at - (*guard == '$'));
            else
                write_char(&drawer->text, *guard);
        }
        drawer->types[at] = 'A';
    }
}

static void draw_aggregate(Drawer *drawer, int depth) {
    static const char *const names[] = {"#", "#", "sum", "min", "max", "prod"};
    uint32_t which = below(drawer, COUNT_OF(names)), outer = drawer->count;
    write_format(&drawer->text, "%s{", names[which]);
    declare_some(drawer, 1);
    draw_guard(drawer, outer);
    draw_form(drawer, " & %f", depth);
    draw_form(drawer, which < 2 ? "}" : which < 5 ? ": %A}" : ": (%A % 4) - 1}", 0);
    drawer->count = outer;
}

static bool draw_variable(Drawer *drawer, char type) {
    for (int tries = 0; drawer->count && tries < 8; tries++) {
        uint32_t at = below(drawer, drawer->count);
        if (drawer->types[at] == type || (type <= 'B' && drawer->types[at] <= 'B' && tries > 3)) {
            write_format(&drawer->text, "v%u", at);
            return true;
        }
    }
    return false;
}

static void draw_term(Drawer *drawer, char type, int depth) {
    bool is_leaf = depth <= 0 || below(drawer, 3);
    if (type == 'g')
        draw_aggregate(drawer, depth - 1);
    else if (is_leaf && below(drawer, 8) && draw_variable(drawer, type))
        return;
    else if (type == 'N' && is_leaf)
        DRAW_ONE_OF(drawer, 0, "\"a\"", "\"c\"", "L(%A)");
    else if (type == 'N')
        DRAW_ONE_OF(drawer, depth - 1, "L(%A)");
    else if (type == 'K')
        DRAW_ONE_OF(drawer, depth - 1, "Nil", "Also", "Box(%B)", "Box(%B)", "H(%A)");
    else if (is_leaf)
        DRAW_ONE_OF(drawer, 0, "0", "1", "2", "3", "(-1)", "C", "MAX[:B]");
    else if (drawer->shape.free_aggregates && drawer->count < MOST_NESTED && !below(drawer, 8))
        draw_form(drawer, "%g", depth);
    else
        DRAW_ONE_OF(drawer, depth - 1, "F(%A)", "F(%A)", "G(%B,%N)", "(%A + %A)", "(%A - %B)", "(%A * %A)", "(%A / %B)",
                    "(%A % 2)", "(-%A)", "abs(%A - 2)", "SUCC[B:B](%B)", "(%A * (-2))");
}

static void draw_atom(Drawer *drawer, int depth) {
    if (drawer->shape.definition && below(drawer, 2))
        DRAW_ONE_OF(drawer, 1, "D(%A)", "D(%A)", "E(%A,%A)", "E(%A,%A)", "d");
    else if (below(drawer, 2))
        DRAW_ONE_OF(drawer, 2, "P(%A)", "R(%A,%A)", "R(%A,%A)", "R(%A,%A)", "U(%A,%B)", "W(%N,%A)", "X(%A,%N,%A)",
                    "Y(%K)", "p", "B(%A)");
    else if (depth > 0 && drawer->count < MOST_NESTED && !below(drawer, 2))
        DRAW_ONE_OF(drawer, depth, "%g >= 2", "%g = 1", "%g < 3", "%g = C");
    else
        DRAW_ONE_OF(drawer, 2, "%A = %A", "%A = %B", "%A ~= %B", "%A < %A", "%A =< %B", "%B > %A", "%A >= %A",
                    "%N = %N", "%N < %N", "%K = %K");
}

static void draw_formula(Drawer *drawer, int depth) {
    uint32_t outer = drawer->count, kind = depth > 0 ? below(drawer, 8) : 0;
    write_char(&drawer->text, '(');
    if (kind < 2) {
        draw_atom(drawer, depth);
    } else if (kind < 4 && drawer->count < MOST_NESTED) {
        write_char(&drawer->text, kind == 2 ? '!' : '?');
        declare_some(drawer, drawer->count < 2 ? 2 : 1);
        draw_guard(drawer, outer);
        draw_form(drawer, kind == 2 ? " => %f" : " & %f", depth - 1);
    } else {
        DRAW_ONE_OF(drawer, depth - 1, "~%f", "%f & %f", "%f & %f & %f", "%f & ~%f", "%f | %f", "%f | %f", "%f => %f",
                    "%f <=> %f");
    }
    write_char(&drawer->text, ')');
    drawer->count = outer;
}

static void draw_definition(Drawer *drawer) {
    write_string(&drawer->text, "theory T : V { {\n  D(0) <- false. E(0,0) <- false. d <- false.\n");
    for (uint32_t rules = 2 + below(drawer, 4); rules--; drawer->count = 0) {
        write_char(&drawer->text, '!');
        declare(drawer, 'A');
        declare(drawer, below(drawer, 4) ? 'A' : 'B');
        DRAW_ONE_OF(drawer, 1, ": D(v0)", ": D(%A)", ": E(v0,v1)", ": E(v0,v1)", ": E(%A,%A)", ": d");
        if (below(drawer, 4))
            draw_form(drawer, " <- %f.\n", (int)below(drawer, 4));
        else
            DRAW_ONE_OF(drawer, 0, " <- R(v0,v1).\n", " <- ?z[A]: R(v0,z) & E(z,v1).\n", " <- R(v0,v1) & ~D(v1).\n",
                        " <- ?z[A]: E(v0,z) & E(z,v1) & %f.\n", " <- !z[A]: R(v0,z) => D(z).\n");
    }
    write_string(&drawer->text, "} }\n");
}

static bool is_defined(const Symbol *symbol) {
    return strchr("DEd", symbol->name[0]) || symbol->kind == SYMBOL_CONSTRUCTOR;
}

static void fill(Random *random, Structure *structure, const Symbol *symbol) {
    structure_edit(structure, symbol)->rest = TRUTH_FALSE;
    uint32_t share = 1 + random_below(random, 8);
    Value tuple[4];
    for (uint64_t number = 0; naive_tuple(structure, symbol, number, tuple); number++) {
        bool lacks_value =
            symbol->kind == SYMBOL_FUNCTION && !symbol->partial &&
            !table_has_prefix(&structure_get(structure, symbol)->tables[TRUTH_TRUE], tuple, symbol->arity);
        if (lacks_value || random_below(random, 16) < share)
            structure_set_truth(structure, symbol, tuple, TRUTH_TRUE);
    }
}

Sample sample_draw(Pool *pool, Random *random, SampleShape shape) {
    Drawer drawer = {.text.pool = pool, .random = random, .shape = shape};
    write_string(&drawer.text, vocabulary);
    write_format(&drawer.text, "structure S : V { A = {%d..%u} B = {%s} Z = {-2..3} N = {c; a; b} }\n",
                 -(int)below(&drawer, 2), 2 + below(&drawer, shape.definition ? 2 : 6),
                 below(&drawer, 2) ? "-2; 0.5; 1; 3" : "1; 2; 9000");
    if (shape.definition) {
        draw_definition(&drawer);
    } else {
        write_string(&drawer.text, "query Q : V { {");
        declare_some(&drawer, 3);
        draw_guard(&drawer, 0);
        draw_form(&drawer, " & %f} }\n", 1 + (int)below(&drawer, 3));
    }
    Sample sample = sample_read(pool, writer_text(&drawer.text));
    VEC_EACH (symbol, &sample.structure->vocabulary->symbols)
        if (!is_defined(*symbol))
            fill(random, sample.structure, *symbol);
    return sample;
}

/* Spells the symbol out anew over another rest. */
static void blur_symbol(Random *random, const Structure *sharp, Structure *blurred, const Symbol *symbol) {
    Table none = table_empty(blurred->pool, symbol->width);
    bool is_function = symbol->kind == SYMBOL_FUNCTION;
    *structure_edit(blurred, symbol) =
        (Interpretation){{none, none, none}, random_below(random, 3 - is_function), NULL};
    uint32_t share = random_below(random, 5);
    Value tuple[4];
    for (uint64_t number = 0; naive_tuple(sharp, symbol, number, tuple); number++)
        structure_set_truth(blurred, symbol, tuple,
                            random_below(random, 4) < share ? TRUTH_UNKNOWN : structure_truth(sharp, symbol, tuple));
}

Structure *sample_blur(Pool *pool, Random *random, const Structure *structure, bool functions_too) {
    Structure *blurred = structure_clone(pool, structure);
    VEC_EACH (symbol, &structure->vocabulary->symbols)
        if (!is_defined(*symbol) && (functions_too || (*symbol)->kind == SYMBOL_PREDICATE) && random_below(random, 2))
            blur_symbol(random, structure, blurred, *symbol);
    return blurred;
}

static void load(void *data) {
    Sample *sample = data;
    parser_load_text(sample->base, "sample.idp", sample->text, strlen(sample->text), NULL);
}

Sample sample_read(Pool *pool, const char *text) {
    Sample sample = {.text = text, .base = base_new(pool)};
    Context *context = pool_context(pool);
    if (context_protect(context, load, &sample) != STATUS_OK)
        VEC_EACH (diagnostic, &context->diagnostics.list)
            if (diagnostic->severity == SEVERITY_ERROR)
                ck_abort_msg("%u:%u: %s\n%.3000s", diagnostic->line, diagnostic->column, diagnostic->message, text);
    diagnostics_clear(context);
    VEC_EACH (block, &sample.base->blocks) {
        if ((*block)->kind == BLOCK_THEORY)
            sample.theory = (*block)->theory;
        else if ((*block)->kind == BLOCK_STRUCTURE)
            sample.structure = (*block)->structure;
        else if ((*block)->kind == BLOCK_QUERY)
            sample.query = (*block)->query;
        else if ((*block)->kind == BLOCK_TERM)
            sample.term = (*block)->term;
    }
    return sample;
}

const Symbol *sample_symbol(const Sample *sample, const char *name) {
    return vocabulary_symbols_named(sample->structure->vocabulary, name)->items[0];
}
