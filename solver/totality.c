#include "solver/totality.h"

#include "solver/clauses.h"
#include "solver/variables.h"

/* Marks the atoms of new cycles through negation with NO_LIT, unless p_T forces them. */
static bool find_doubtful_atoms(Solver *solver, size_t first_component) {
    bool found = false;
    for (size_t i = first_component; i < solver->components.list.count; i++) {
        const Component *component = &solver->components.list.items[i];
        if (!component->negation)
            continue;
        if (!solver->totality)
            solver->totality = POOL_NEW(solver->pool, Totality);
        found = true;
        vec_resize(solver->pool, &solver->totality->guards, solver->defnf->atoms.count);
        for (uint32_t j = 0; j < component->size; j++) {
            Atom atom = solver->components.members.items[component->first + j];
            if (solver->mapping.lits.items[atom] == NO_LIT)
                solver->totality->guards.items[atom] = NO_LIT;
        }
    }
    return found;
}

static void accept_demands(Solver *solver, Atom first_atom) {
    for (size_t clause = solver->mapping.clause_count; clause < defnf_clause_count(solver->defnf); clause++) {
        size_t size;
        const Literal *literals = defnf_clause(solver->defnf, (ClauseId)clause, &size);
        if (size == 2 && literals[0] == negate(literals[1]) && atom_of(literals[0]) >= first_atom)
            solver->totality->guards.items[atom_of(literals[0])] = LIT_TRUE;
    }
}

/* Pushes the negated guards of the atom's operands on its own cycle that are not sure. Returns how many. */
static size_t push_doubts(Solver *solver, Atom atom) {
    const Literal *body = defnf_body(solver->defnf, atom);
    for (uint32_t i = 0; i < defnf_size(solver->defnf, atom); i++) {
        Atom operand = atom_of(body[i]);
        context_poll(solver->context);
        if (component_of(&solver->components, operand) == component_of(&solver->components, atom) &&
            !totality_is_sure(solver, operand))
            clause_push(solver, negate(totality_guard(solver, operand)));
    }
    return solver->clause.count;
}

void totality_choose_guards(Solver *solver, Atom first_atom, size_t first_component) {
    if (!find_doubtful_atoms(solver, first_component))
        return;
    accept_demands(solver, first_atom);
    LitVec *guards = &solver->totality->guards;
    for (Atom atom = first_atom; atom < guards->count; atom++) {
        if (guards->items[atom] == NO_LIT)
            guards->items[atom] = push_doubts(solver, atom) ? variables_add(solver) : LIT_TRUE;
        solver->clause.count = 0;
    }
}

void totality_tie_guards(Solver *solver, Atom first_atom) {
    Totality *totality = solver->totality;
    for (Atom atom = first_atom; atom < totality->guards.count; atom++) {
        Lit guard = totality->guards.items[atom];
        if (guard == LIT_TRUE)
            continue;
        vec_resize(solver->pool, &totality->heads, totality->guards.count);
        Lit head = totality->heads.items[atom] = variables_add(solver);
        Lit lit = lit_of(solver, positive(atom));
        clause_add_ternary(solver, negate(guard), negate(head), lit);
        clause_add_ternary(solver, negate(guard), head, negate(lit));
        push_doubts(solver, atom);
        clause_push(solver, guard);
        clause_finish(solver);
    }
}

Lit totality_find_selector(const Solver *solver, Literal literal) {
    const LitVec *selectors = &solver->totality->selectors;
    return literal < selectors->count && selectors->items[literal] ? selectors->items[literal] : NO_LIT;
}

void totality_add_selector(Solver *solver, Literal literal) {
    LitVec *selectors = &solver->totality->selectors;
    vec_resize(solver->pool, selectors, 2 * solver->defnf->atoms.count);
    Lit selector = selectors->items[literal] = variables_add(solver);
    clause_add_binary(solver, negate(selector), lit_of(solver, literal));
    clause_add_binary(solver, negate(selector), totality_guard(solver, atom_of(literal)));
}
