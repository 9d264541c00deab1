/* DIMACS: the root clauses and the completion of the plain theory without cycles. */
#include "core/context.h"
#include "defnf/levels.h"
#include "defnf/names.h"
#include "defnf/plain.h"

typedef struct Dimacs {
    Writer *writer;
    const Defnf *defnf;
    uint32_t *variables; /* by atom; 0 for one that is left out */
} Dimacs;

static void write_literal(const Dimacs *dimacs, Literal literal) {
    context_poll(pool_context(dimacs->defnf->pool));
    int64_t variable = dimacs->variables[atom_of(literal)];
    write_integer(dimacs->writer, is_negative(literal) ? -variable : variable);
    write_char(dimacs->writer, ' ');
}

static void write_clause(const Dimacs *dimacs, const Literal *literals, size_t size, Literal sign) {
    for (size_t i = 0; i < size; i++)
        write_literal(dimacs, literals[i] ^ sign);
    write_string(dimacs->writer, "0\n");
}

/* A conjunction is the negation of the disjunction of the negations. */
static void write_completion(const Dimacs *dimacs, Atom atom) {
    Literal sign = defnf_kind(dimacs->defnf, atom) == ATOM_AND, head = positive(atom) ^ sign;
    const Literal *body = defnf_body(dimacs->defnf, atom);
    size_t size = defnf_size(dimacs->defnf, atom);
    write_literal(dimacs, negate(head));
    write_clause(dimacs, body, size, sign);
    for (size_t i = 0; i < size; i++)
        write_clause(dimacs, (Literal[]){head, negate(body[i] ^ sign)}, 2, 0);
}

/* A name stays on its line, whatever it holds. */
static void write_comment(Writer *writer, uint32_t variable, const char *name) {
    write_format(writer, "c %u ", variable);
    for (; *name; name++)
        write_char(writer, *name == '\n' || *name == '\r' ? ' ' : *name);
    write_char(writer, '\n');
}

void write_dimacs(Writer *writer, Pool *parent, const Defnf *original, const Names *names) {
    Pool *pool = pool_new(parent);
    Plain plain = defnf_plain(pool, original);
    const Defnf *defnf = plain.defnf;
    defnf_break_cycles(plain.defnf);
    const bool *used = plain_used_atoms(pool, plain);
    Dimacs dimacs = {writer, defnf, POOL_ARRAY(pool, uint32_t, defnf->atoms.count)};
    uint32_t variables = 0;
    size_t clauses = defnf_clause_count(defnf), size;
    Writer name = {.pool = pool};
    for (Atom atom = 0; atom < defnf->atoms.count; atom++) {
        context_poll(pool_context(pool));
        if (!used[atom])
            continue;
        dimacs.variables[atom] = ++variables;
        clauses += defnf_is_open(defnf, atom) ? 0 : defnf_size(defnf, atom) + 1;
        name.buffer.count = 0;
        if (write_atom_name(&name, plain.named, names, atom))
            write_comment(writer, variables, writer_text(&name));
    }
    write_format(writer, "p cnf %u %zu\n", variables, clauses);
    for (ClauseId clause = 0; clause < defnf_clause_count(defnf); clause++) {
        const Literal *literals = defnf_clause(defnf, clause, &size);
        write_clause(&dimacs, literals, size, 0);
    }
    for (Atom atom = 0; atom < defnf->atoms.count; atom++)
        if (used[atom] && !defnf_is_open(defnf, atom))
            write_completion(&dimacs, atom);
    pool_free(pool);
}
