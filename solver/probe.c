#include "solver/probe.h"

#include "solver/arcs.h"
#include "solver/backtrack.h"
#include "solver/clauses.h"
#include "solver/mapping.h"
#include "solver/propagate.h"
#include "solver/schemas.h"

enum { FIRST_CONFLICTS = 50, SEARCH_PER_PROBING = 8, UNIT_WORTH = 6 };

bool probe_is_due(const Solver *solver) {
    return solver->schemas && solver->statistics.conflicts >= 2 * solver->schemas->probed_at + FIRST_CONFLICTS;
}

static bool sets_schema_off(const Solver *solver, Lit lit) {
    const Mapping *mapping = &solver->mapping;
    for (Atom atom = mapping->first_atom[var_of(lit)]; atom != NO_ATOM; atom = next_atom_of(mapping, atom))
        if (matcher_has(solver->schemas->matcher, positive(atom) + (mapping->lits.items[atom] == lit)))
            return true;
    return false;
}

static bool fails(Solver *solver, Lit lit) {
    trail_decide(solver, lit);
    bool holds = trail_propagate(solver);
    trail_retract(solver, 0);
    if (!holds) {
        clause_add_unit(solver, negate(lit));
        trail_propagate_root(solver);
    }
    return !holds;
}

void probe_literals(Solver *solver) {
    Schemas *schemas = solver->schemas;
    const SolverStatistics *statistics = &solver->statistics;
    uint64_t of_conflict = (statistics->propagations - schemas->probe_work) / statistics->conflicts;
    uint64_t start = statistics->propagations,
             limit = start + of_conflict * (statistics->conflicts / SEARCH_PER_PROBING);
    trail_backtrack(solver, 0);
    trail_propagate_root(solver);
    uint64_t steps = solver->context->tuning->arc_steps;
    if (steps && !schemas->arcs)
        schemas->arcs = arcs_new(solver);
    if (steps)
        arcs_revise(solver, schemas->arcs, steps * (limit - start), steps * UNIT_WORTH * of_conflict);
    for (uint32_t idle = 0; idle < 2 * solver->var_count && statistics->propagations <= limit && !solver->inconsistent;
         idle++) {
        context_poll(solver->context);
        Lit lit = schemas->next_probe = (schemas->next_probe + 1) % (2 * solver->var_count);
        if (!solver->values[lit] && sets_schema_off(solver, lit) && fails(solver, lit)) {
            limit += UNIT_WORTH * of_conflict;
            idle = 0;
        }
    }
    schemas->probed_at = statistics->conflicts;
    schemas->probe_work += statistics->propagations - start;
}
