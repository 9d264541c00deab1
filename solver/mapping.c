#include "solver/mapping.h"

#include "defnf/quantities.h"
#include "solver/cells.h"
#include "solver/totality.h"
#include "solver/variables.h"

/* If both literals of an atom are forced, the first wins, and the clause or rule behind the second is then empty. */
static void force(Solver *solver, Literal literal, LiteralVec *work) {
    Lit *lit = &solver->mapping.lits.items[atom_of(literal)];
    if (*lit != NO_LIT)
        return;
    *lit = is_negative(literal) ? LIT_FALSE : LIT_TRUE;
    if (defnf_kind(solver->defnf, atom_of(literal)) == (is_negative(literal) ? ATOM_OR : ATOM_AND))
        vec_push(solver->pool, work, literal);
}

void mapping_force_atoms(Solver *solver) {
    const Defnf *defnf = solver->defnf;
    Mapping *mapping = &solver->mapping;
    size_t first = mapping->lits.count;
    vec_resize(solver->pool, &mapping->lits, defnf->atoms.count);
    memset(mapping->lits.items + first, 0xFF, (defnf->atoms.count - first) * sizeof(Lit));
    mapping->lits.items[TRUE_ATOM] = LIT_TRUE;
    LiteralVec work = {0};
    for (size_t clause = mapping->clause_count; clause < defnf_clause_count(defnf); clause++) {
        size_t size;
        const Literal *literals = defnf_clause(defnf, (ClauseId)clause, &size);
        if (size == 1)
            force(solver, literals[0], &work);
    }
    while (work.count) {
        context_poll(solver->context);
        Literal literal = vec_pop(&work);
        const Literal *body = defnf_body(defnf, atom_of(literal));
        for (uint32_t i = 0; i < defnf_size(defnf, atom_of(literal)); i++)
            force(solver, body[i] ^ is_negative(literal), &work);
    }
    vec_release(solver->pool, &work);
}

/* What a conjunction or disjunction comes down to at level 0, or NO_LIT if it needs a variable of its own. */
static Lit simplified_rule(const Solver *solver, Atom atom) {
    bool disjunction = defnf_kind(solver->defnf, atom) == ATOM_OR;
    const Literal *body = defnf_body(solver->defnf, atom);
    Lit only = LIT_TRUE;
    for (uint32_t i = 0; i < defnf_size(solver->defnf, atom); i++) {
        if (solver->mapping.lits.items[atom_of(body[i])] == NO_LIT)
            return NO_LIT;
        Lit conjunct = lit_of(solver, body[i]) ^ disjunction;
        if (is_false(solver, conjunct))
            return LIT_FALSE ^ disjunction;
        if (is_true(solver, conjunct) || conjunct == only)
            continue;
        if (only != LIT_TRUE)
            return NO_LIT;
        only = conjunct;
    }
    return only ^ disjunction;
}

/* A comparison of rationals has the truth of its test. NO_LIT for any other linear atom. */
static Lit wrapped_test(const Solver *solver, Atom atom) {
    uint32_t size = defnf_size(solver->defnf, atom);
    Literal last = size ? defnf_terms(solver->defnf, atom)[size - 1].guard : LITERAL_TRUE;
    return is_rational_test(solver->defnf, atom_of(last)) ? lit_of(solver, last) : NO_LIT;
}

static Lit choose_literal(Solver *solver, Atom atom) {
    Lit lit = solver->mapping.lits.items[atom];
    AtomKind kind = defnf_kind(solver->defnf, atom);
    if (kind == ATOM_EQUALS)
        return cells_equality(solver, defnf_equality(solver->defnf, atom), lit);
    if (lit == NO_LIT && (kind == ATOM_AND || kind == ATOM_OR) && totality_is_sure(solver, atom))
        lit = simplified_rule(solver, atom);
    if (lit == NO_LIT && kind == ATOM_LINEAR)
        lit = wrapped_test(solver, atom);
    return lit == NO_LIT ? variables_add(solver) : lit;
}

static void link_atom(Solver *solver, Atom atom) {
    Mapping *mapping = &solver->mapping;
    Atom *link = &mapping->first_atom[var_of(mapping->lits.items[atom])];
    if (*link == NO_ATOM) {
        *link = atom;
        return;
    }
    while (mapping->next_atom.count <= atom)
        vec_push(solver->pool, &mapping->next_atom, NO_ATOM);
    if (!defnf_is_open(solver->defnf, atom))
        link = &mapping->next_atom.items[*link];
    mapping->next_atom.items[atom] = *link;
    *link = atom;
}

void mapping_bind_atoms(Solver *solver, Atom first, const Literal *equivalents) {
    size_t count = solver->defnf->atoms.count;
    variables_reserve(solver, count - first);
    if (solver->defnf->cells.count)
        cells_begin_loading(solver, first);
    for (Atom atom = first; atom < count; atom++) {
        context_poll(solver->context);
        Literal earlier = equivalents[atom - first];
        solver->mapping.lits.items[atom] = earlier ? lit_of(solver, earlier) : choose_literal(solver, atom);
        link_atom(solver, atom);
    }
    if (solver->defnf->cells.count)
        cells_finish_loading(solver);
}
