#include "tests/solver/problems.h"

#include "tests/support/harness.h"

Literal *new_open_literals(Defnf *defnf, size_t count) {
    Literal *literals = POOL_ARRAY(defnf->pool, Literal, count);
    for (size_t i = 0; i < count; i++)
        literals[i] = positive(defnf_add_open(defnf));
    return literals;
}

void demand(Defnf *defnf, Literal literal) {
    defnf_add_clause(defnf, &literal, 1);
}

void demand_either(Defnf *defnf, Literal first, Literal second) {
    defnf_add_clause(defnf, (Literal[]){first, second}, 2);
}

void demand_at_most(Defnf *defnf, const Literal *literals, size_t count, int64_t most) {
    Literal *body = pool_copy(defnf->pool, literals, count, sizeof *body);
    demand(defnf, negate(defnf_weight(defnf, body, NULL, count, most + 1)));
}

void demand_exactly_one(Defnf *defnf, const Literal *literals, size_t count) {
    defnf_add_clause(defnf, literals, count);
    demand_at_most(defnf, literals, count, 1);
}

Literal two_term_sum(Defnf *defnf, int64_t first_factor, Cell first, int64_t second_factor, Cell second,
                     int64_t bound) {
    LinearTerm terms[] = {{first_factor, first, LITERAL_TRUE}, {second_factor, second, LITERAL_TRUE}};
    return defnf_linear(defnf, terms, 2, bound);
}

uint64_t count_by_exclusion(Defnf *defnf, SolverOptions options, const Literal *literals, size_t count) {
    Solver *solver = solver_new(defnf->pool, defnf, options);
    Literal *clause = POOL_ARRAY(defnf->pool, Literal, count);
    uint64_t models = 0;
    for (; solver_solve(solver, NULL, 0, NO_BUDGET) == VERDICT_SAT; models++) {
        for (size_t i = 0; i < count; i++) {
            Truth truth = solver_value(solver, literals[i]);
            if (truth == TRUTH_UNKNOWN)
                ck_abort_msg("literal %u is unassigned", literals[i]);
            clause[i] = literals[i] ^ (truth == TRUTH_TRUE);
        }
        defnf_add_clause(defnf, clause, count);
    }
    solver_free(solver);
    return models;
}
