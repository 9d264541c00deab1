/* The examples of the paper that introduced the tracker, how it steers a search, and theories too deep for recursion.
 */
#include "core/random.h"
#include "relevance/justification.h"
#include "solver/solver.h"
#include "tests/support/harness.h"

static Literal add_open(Defnf *defnf) {
    return positive(defnf_add_open(defnf));
}

START_TEST(a_justified_disjunct_makes_its_siblings_irrelevant) {
    Defnf *defnf = defnf_new(test_pool());
    Literal c = add_open(defnf), d = add_open(defnf), f = add_open(defnf), g = add_open(defnf);
    Literal h = add_open(defnf), i = add_open(defnf);
    Literal e = defnf_or(defnf, (Literal[]){f, negate(h), i}, 3);
    Literal a = defnf_or(defnf, (Literal[]){d, negate(e), f}, 3);
    Literal b = defnf_or(defnf, (Literal[]){c, negate(g), h}, 3);
    defnf_add_clause(defnf, &a, 1);
    defnf_add_clause(defnf, &b, 1);
    Tracker *tracker = tracker_new(test_pool(), defnf);
    ck_assert(is_relevant(tracker, negate(e)) && !is_relevant(tracker, e));
    notify_becomes_true(tracker, d);
    ck_assert(!has_relevant_literal(tracker, atom_of(e)) && !has_relevant_literal(tracker, atom_of(i)));
    ck_assert(is_relevant(tracker, c) && !is_root_justified(tracker));
    notify_becomes_true(tracker, c);
    notify_becomes_true(tracker, i);
    ck_assert(is_root_justified(tracker) && !has_relevant_literal(tracker, atom_of(e)));
    Choices choices = {0};
    extract_choices(tracker, test_pool(), &choices);
    ck_assert_uint_eq(choices.literals.count, 2);
}
END_TEST

START_TEST(a_loop_does_not_keep_itself_relevant) {
    Defnf *defnf = defnf_new(test_pool());
    Literal a = add_open(defnf), p = positive(defnf_reserve(defnf)), q = positive(defnf_reserve(defnf));
    defnf_define(defnf, atom_of(p), ATOM_OR, &q, 1);
    defnf_define(defnf, atom_of(q), ATOM_OR, &p, 1);
    defnf_add_clause(defnf, (Literal[]){a, p}, 2);
    Tracker *tracker = tracker_new(test_pool(), defnf);
    ck_assert(is_relevant(tracker, a) && is_relevant(tracker, p) && is_relevant(tracker, q));
    notify_becomes_true(tracker, a);
    ck_assert(!is_relevant(tracker, p) && !is_relevant(tracker, q));
    notify_becomes_unknown(tracker, a);
    ck_assert(is_relevant(tracker, p) && is_relevant(tracker, q));
}
END_TEST

START_TEST(the_focus_finishes_what_is_begun) {
    Defnf *defnf = defnf_new(test_pool());
    Literal a = add_open(defnf), b = add_open(defnf), c = add_open(defnf), d = add_open(defnf);
    Literal first = defnf_and(defnf, (Literal[]){a, b}, 2), second = defnf_and(defnf, (Literal[]){c, d}, 2);
    defnf_add_clause(defnf, (Literal[]){first, second}, 2);
    Tracker *tracker = tracker_new(test_pool(), defnf);
    ck_assert_uint_eq(tracker_focus(tracker).literal, first);
    notify_becomes_true(tracker, second);
    notify_becomes_true(tracker, c);
    ck_assert_uint_eq(tracker_focus(tracker).literal, d);
}
END_TEST

START_TEST(an_option_owns_what_only_it_reaches) {
    Defnf *defnf = defnf_new(test_pool());
    Literal a = add_open(defnf), b = add_open(defnf), shared = add_open(defnf), constrained = add_open(defnf);
    Literal inner = defnf_or(defnf, (Literal[]){a, constrained}, 2);
    Literal first = defnf_and(defnf, (Literal[]){inner, shared}, 2);
    Literal second = defnf_and(defnf, (Literal[]){b, negate(shared)}, 2);
    defnf_add_clause(defnf, (Literal[]){first, second}, 2);
    defnf_add_clause(defnf, (Literal[]){shared, constrained}, 2);
    Tracker *tracker = tracker_new(test_pool(), defnf);
    ck_assert(tracker_owner(tracker, atom_of(a)) == first && tracker_owner(tracker, atom_of(inner)) == first);
    ck_assert_uint_eq(tracker_owner(tracker, atom_of(b)), second);
    ck_assert_uint_eq(tracker_owner(tracker, atom_of(shared)), NO_LITERAL);
    ck_assert_uint_eq(tracker_owner(tracker, atom_of(constrained)), NO_LITERAL);
    ck_assert(is_option_wanted(tracker, second));
    notify_becomes_true(tracker, first);
    ck_assert(!is_option_wanted(tracker, second));
}
END_TEST

/* One of many random formulas, each over its own atoms, must hold. */
static Defnf *random_options(size_t atoms) {
    enum { OPTIONS = 60, CLAUSES = 150 };
    Random random = {test_seed()};
    Defnf *defnf = defnf_new(test_pool());
    Literal options[OPTIONS], clauses[CLAUSES], clause[3];
    for (size_t option = 0; option < OPTIONS; option++) {
        Literal first = positive(defnf->atoms.count);
        for (size_t i = 0; i < atoms; i++)
            add_open(defnf);
        for (size_t i = 0; i < CLAUSES; i++) {
            for (size_t j = 0; j < COUNT_OF(clause); j++)
                clause[j] = first + random_below(&random, 2 * atoms);
            clauses[i] = defnf_or(defnf, clause, COUNT_OF(clause));
        }
        options[option] = defnf_and(defnf, clauses, CLAUSES);
    }
    defnf_add_clause(defnf, options, OPTIONS);
    return defnf;
}

START_TEST(the_search_stays_in_one_option) {
    enum { ATOMS = 40 };
    const Defnf *defnf = random_options(ATOMS);
    Solver *off = solver_new(test_pool(), defnf, (SolverOptions){0});
    Solver *on = solver_new(test_pool(), defnf, (SolverOptions){.relevance = true});
    ck_assert_int_eq(solver_solve(off, NULL, 0, NO_BUDGET), VERDICT_SAT);
    ck_assert_int_eq(solver_solve(on, NULL, 0, NO_BUDGET), VERDICT_SAT);
    ck_assert_uint_le(10 * solver_statistics(on).decisions, solver_statistics(off).decisions);
    Choices choices = {0};
    solver_choices(on, test_pool(), &choices);
    ck_assert_uint_le(choices.literals.count, ATOMS);
}
END_TEST

START_TEST(a_long_ring_needs_no_stack) {
    enum { LENGTH = 300000 };
    Defnf *defnf = defnf_new(test_pool());
    Literal entry = add_open(defnf);
    Atom first = defnf_reserve(defnf), last = first;
    for (int i = 1; i < LENGTH; i++) {
        last = defnf_reserve(defnf);
        defnf_define(defnf, last, ATOM_OR, (Literal[]){positive(last - 1)}, 1);
    }
    defnf_define(defnf, first, ATOM_OR, (Literal[]){entry, positive(last)}, 2);
    defnf_add_clause(defnf, (Literal[]){positive(last), negative(last)}, 2);
    Tracker *tracker = tracker_new(test_pool(), defnf);
    for (Literal sign = 0; sign < 2; sign++) {
        ck_assert(is_relevant(tracker, entry ^ sign));
        notify_becomes_true(tracker, entry ^ sign);
        ck_assert(is_justified(tracker, positive(last) ^ sign) && !has_relevant_literal(tracker, first));
        Choices choices = {0};
        extract_choices(tracker, test_pool(), &choices);
        ck_assert(choices.literals.count == 1 && choices.literals.items[0] == (entry ^ sign));
        notify_becomes_unknown(tracker, entry);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_justified_disjunct_makes_its_siblings_irrelevant);
    tcase_add_test(tests, a_loop_does_not_keep_itself_relevant);
    tcase_add_test(tests, the_focus_finishes_what_is_begun);
    tcase_add_test(tests, an_option_owns_what_only_it_reaches);
    tcase_add_test(tests, the_search_stays_in_one_option);
    tcase_add_test(tests, a_long_ring_needs_no_stack);
}
