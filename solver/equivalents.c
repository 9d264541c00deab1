#include "solver/equivalents.h"

#include "defnf/quantities.h"
#include "solver/totality.h"

/* Cells, sums and comparisons of rationals have reasons of their own to choose a variable. */
static bool is_free_to_share(const Solver *solver, Atom atom) {
    AtomKind kind = defnf_kind(solver->defnf, atom);
    return (kind == ATOM_OPEN || kind == ATOM_AND || kind == ATOM_OR) && !is_rational_test(solver->defnf, atom) &&
           solver->mapping.lits.items[atom] == NO_LIT;
}

static bool has_literal(const Literal *pair, Literal literal) {
    return pair[0] == literal || pair[1] == literal;
}

/* An equivalence is written as two clauses in a row. */
Literal *find_equivalents(Solver *solver, Atom first) {
    const Defnf *defnf = solver->defnf;
    Literal *equivalents = pool_block(solver->pool, defnf->atoms.count - first, sizeof *equivalents);
    size_t end = solver->context->tuning->shared_equivalents ? defnf_clause_count(defnf) : 0;
    for (size_t clause = solver->mapping.clause_count + 1; clause < end; clause++) {
        size_t size, other_size;
        const Literal *pair = defnf_clause(defnf, (ClauseId)clause, &size);
        const Literal *other = defnf_clause(defnf, (ClauseId)clause - 1, &other_size);
        if (size != 2 || other_size != 2 || !has_literal(other, negate(pair[0])) ||
            !has_literal(other, negate(pair[1])))
            continue;
        Literal later = pair[pair[1] > pair[0]], earlier = pair[pair[1] < pair[0]];
        Atom atom = atom_of(later);
        if (atom >= first && atom != atom_of(earlier) && !equivalents[atom - first] && is_free_to_share(solver, atom) &&
            totality_is_sure(solver, atom) && totality_is_sure(solver, atom_of(earlier)))
            equivalents[atom - first] = earlier ^ !is_negative(later);
    }
    return equivalents;
}
