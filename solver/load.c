#include "solver/load.h"

#include "solver/backtrack.h"
#include "solver/clauses.h"
#include "solver/equivalents.h"
#include "solver/lean.h"
#include "solver/linear.h"
#include "solver/mapping.h"
#include "solver/products.h"
#include "solver/propagate.h"
#include "solver/rationals.h"
#include "solver/related_sums.h"
#include "solver/relevant.h"
#include "solver/schemas.h"
#include "solver/totality.h"
#include "solver/unfounded.h"
#include "solver/weights.h"

static bool is_newly_needed(const Solver *solver, Literal literal) {
    const Defnf *defnf = solver->defnf;
    return defnf->sums.count && !defnf_is_open(defnf, atom_of(literal)) &&
           !(solver->mapping.needed.items[atom_of(literal)] & sign_bit(literal));
}

static void note_need(Solver *solver, Literal literal, LiteralVec *needs) {
    if (is_newly_needed(solver, literal)) {
        solver->mapping.needed.items[atom_of(literal)] |= sign_bit(literal);
        vec_push(solver->pool, needs, literal);
    }
}

static void meet_need(Solver *solver, Literal literal, LiteralVec *needs) {
    const Defnf *defnf = solver->defnf;
    Atom atom = atom_of(literal);
    Lit head = totality_head(solver, atom) ^ is_negative(literal);
    if (defnf_kind(defnf, atom) == ATOM_LINEAR) {
        linear_add_rule(solver, literal, head);
        for (uint32_t i = 0; i < defnf_size(defnf, atom); i++) {
            note_need(solver, defnf_terms(defnf, atom)[i].guard, needs);
            note_need(solver, negate(defnf_terms(defnf, atom)[i].guard), needs);
        }
        return;
    }
    if (defnf_kind(defnf, atom) == ATOM_WEIGHT)
        weights_add_rule(solver, literal, head);
    for (uint32_t i = 0; i < defnf_size(defnf, atom); i++)
        note_need(solver, defnf_body(defnf, atom)[i] ^ is_negative(literal), needs);
}

static void load_completion(Solver *solver, Atom atom) {
    bool disjunction = defnf_kind(solver->defnf, atom) == ATOM_OR;
    const Literal *body = defnf_body(solver->defnf, atom);
    Lit conjunction = totality_head(solver, atom) ^ disjunction;
    clause_push(solver, conjunction);
    for (uint32_t i = 0; i < defnf_size(solver->defnf, atom); i++) {
        context_poll(solver->context);
        Lit conjunct = lit_of(solver, body[i]) ^ disjunction;
        clause_add_binary(solver, negate(conjunction), conjunct);
        clause_push(solver, negate(conjunct));
    }
    clause_finish(solver);
}

/* A justified literal is two-valued, so a clause that holds `p | ~p` says that p's guard holds or the rest does. */
static void load_guard_clause(Solver *solver, const Literal *literals, size_t size) {
    bool guarded = false;
    for (size_t i = 0; i < size; i++) {
        bool sure = totality_is_sure(solver, atom_of(literals[i]));
        guarded |= !sure;
        clause_push(solver, sure ? lit_of(solver, literals[i]) : totality_guard(solver, atom_of(literals[i])));
    }
    if (guarded)
        clause_finish(solver);
    solver->clause.count = 0;
}

static void load_root_clause(Solver *solver, ClauseId clause, LiteralVec *needs) {
    size_t size;
    const Literal *literals = defnf_clause(solver->defnf, clause, &size);
    if (size == 2) {
        clause_add_binary(solver, lit_of(solver, literals[0]), lit_of(solver, literals[1]));
    } else {
        for (size_t i = 0; i < size; i++)
            clause_push(solver, lit_of(solver, literals[i]));
        clause_finish(solver);
    }
    if (solver->totality)
        load_guard_clause(solver, literals, size);
    for (size_t i = 0; i < size && solver->defnf->sums.count; i++)
        note_need(solver, literals[i], needs);
}

static void load_atoms(Solver *solver) {
    const Defnf *defnf = solver->defnf;
    Atom first = (Atom)solver->mapping.lits.count;
    size_t first_component = solver->components.list.count;
    components_update(&solver->components, defnf);
    mapping_force_atoms(solver);
    totality_choose_guards(solver, first, first_component);
    Literal *equivalents = find_equivalents(solver, first);
    mapping_bind_atoms(solver, first, equivalents);
    pool_release(solver->pool, equivalents);
    if (defnf->sums.count)
        vec_resize(solver->pool, &solver->mapping.needed, defnf->atoms.count);
    if (solver->totality)
        totality_tie_guards(solver, first);
    for (Atom atom = first; atom < defnf->atoms.count; atom++)
        if (defnf_kind(defnf, atom) == ATOM_AND || defnf_kind(defnf, atom) == ATOM_OR)
            load_completion(solver, atom);
    unfounded_add_loops(solver, first_component, first);
}

static void load_quantities(Solver *solver, LiteralVec *needs) {
    const LiteralVec *laws = &solver->defnf->quantities.laws;
    products_load(solver);
    rationals_load(solver);
    for (size_t *at = &solver->mapping.law_count; *at < laws->count; ++*at) {
        clause_add_unit(solver, lit_of(solver, laws->items[*at]));
        note_need(solver, laws->items[*at], needs);
        if (solver->rationals)
            rationals_note_law(solver, laws->items[*at]);
    }
}

static bool lacks_selector(const Solver *solver, Literal literal) {
    return solver->totality && totality_find_selector(solver, literal) == NO_LIT;
}

static bool has_grown(const Solver *solver) {
    return solver->mapping.lits.count < solver->defnf->atoms.count ||
           solver->mapping.clause_count < defnf_clause_count(solver->defnf) ||
           solver->mapping.cell_count < solver->defnf->cells.count;
}

static bool is_loaded(const Solver *solver, const Literal *assumptions, size_t count) {
    if (has_grown(solver))
        return false;
    for (size_t i = 0; i < count; i++)
        if (is_newly_needed(solver, assumptions[i]) || lacks_selector(solver, assumptions[i]))
            return false;
    return true;
}

void load_theory(Solver *solver, const Literal *assumptions, size_t count) {
    if (is_loaded(solver, assumptions, count)) {
        lean_admit(solver, assumptions, count);
        return;
    }
    make_whole(solver);
    trail_backtrack(solver, 0);
    trail_propagate_root(solver);
    Mapping *mapping = &solver->mapping;
    Atom first_atom = (Atom)mapping->lits.count;
    LiteralVec needs = {0};
    if (first_atom < solver->defnf->atoms.count)
        load_atoms(solver);
    for (; mapping->clause_count < defnf_clause_count(solver->defnf); mapping->clause_count++) {
        context_poll(solver->context);
        load_root_clause(solver, (ClauseId)mapping->clause_count, &needs);
    }
    load_quantities(solver, &needs);
    mapping->cell_count = solver->defnf->cells.count;
    solver->next_cell = 0;
    for (size_t i = 0; i < count; i++) {
        note_need(solver, assumptions[i], &needs);
        if (lacks_selector(solver, assumptions[i]))
            totality_add_selector(solver, assumptions[i]);
    }
    for (size_t i = 0; i < needs.count; i++) {
        context_poll(solver->context);
        meet_need(solver, needs.items[i], &needs);
    }
    vec_release(solver->pool, &needs);
    if (solver->defnf->schemas.count && !solver->schemas)
        schemas_load(solver);
    if (solver->relevant)
        relevant_take_up(solver, first_atom);
    if (trail_propagate_root(solver) && relating_is_due(solver))
        relate_sums(solver);
}
