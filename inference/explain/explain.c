#include "inference/explain/inquiry.h"
#include "parser/parser.h"

static const Formula *formula_of(Pool *pool, const Fact *atom) {
    const Symbol *symbol = atom->symbol;
    const Term **terms = POOL_ARRAY(pool, const Term *, symbol->width);
    for (uint32_t at = 0; at < symbol->width; at++)
        terms[at] = term_value(pool, atom->tuple[at], symbol->types[at], NO_SPAN);
    if (symbol->kind == SYMBOL_PREDICATE)
        return formula_atom(pool, symbol, terms, NO_SPAN);
    return formula_compare(pool, COMPARE_EQUAL, term_apply(pool, symbol, terms, NO_SPAN), terms[symbol->arity],
                           NO_SPAN);
}

/* If the claim leaves no model, it becomes part of the inquiry's theory. */
static bool refute(Inquiry *inquiry, const Formula *claim) {
    Problem problem = inquiry->problem;
    Theory claimed = {.vocabulary = problem.structure->vocabulary};
    vec_push(inquiry->pool, &claimed.sentences, (Sentence){.formula = claim});
    problem.theory = theory_merge(inquiry->pool, problem.theory, &claimed);
    if (is_satisfiable(inquiry->pool, &problem))
        return false;
    inquiry->problem = problem;
    inquiry->claim = claim;
    return true;
}

static Finding find_clash(Inquiry *inquiry, const Fact *atom) {
    if (!is_satisfiable(inquiry->pool, &inquiry->problem))
        return FINDING_NO_MODEL;
    const Formula *holds = atom ? formula_of(inquiry->pool, atom) : NULL;
    if (holds && refute(inquiry, holds))
        return FINDING_ATOM_FALSE;
    return holds && refute(inquiry, formula_not(inquiry->pool, holds, NO_SPAN)) ? FINDING_ATOM_TRUE : FINDING_HAS_MODEL;
}

static void weigh_instances(void *inquiry) {
    find_instances(inquiry);
}

static void weigh_single_facts(void *inquiry) {
    find_facts(inquiry, false);
}

static bool try_round(Inquiry *inquiry, void (*round)(void *)) {
    inquiry->scratch = pool_new(inquiry->pool);
    bool is_done = try_quietly(inquiry->context, round, inquiry);
    pool_free(inquiry->scratch);
    return is_done;
}

/* A round fails where it is too large, or where a variable is bounded only by what that round sets free. Then its
 * causes are taken whole. */
static void find_causes(Inquiry *inquiry) {
    if (inquiry->blame & BLAME_THEORY)
        drop_needless_blocks(inquiry);
    add_selectors(inquiry, false);
    if (inquiry->blame & BLAME_THEORY && !try_round(inquiry, weigh_instances)) {
        report(inquiry->context, SEVERITY_WARNING, NO_SPAN,
               "the instances are too many to weigh, so whole sentences and definitions are named");
        add_selectors(inquiry, true);
    }
    inquiry->core = inquiry->problem.structure;
    if (inquiry->blame & BLAME_STRUCTURE && !try_round(inquiry, weigh_single_facts))
        find_facts(inquiry, true);
    add_instance_causes(inquiry);
    VEC_EACH (fact, &inquiry->facts)
        add_fact_cause(inquiry, *fact);
    add_hidden_causes(inquiry);
}

Explanation *explain(Pool *pool, const Problem *problem, const Fact *atom, Blame blame) {
    Inquiry inquiry = {.pool = pool,
                       .context = pool_context(pool),
                       .problem = problem_widen(pool, problem, NULL),
                       .blame = blame,
                       .explanation = POOL_NEW(pool, Explanation)};
    inquiry.problem.output = NULL;
    inquiry.problem.settings = (Settings){.no_relevance = problem->settings.no_relevance,

                                          .seed = problem->settings.seed,
                                          .profile = problem->settings.profile};
    if (find_inconsistency(&inquiry))
        return inquiry.explanation;
    inquiry.explanation->finding = find_clash(&inquiry, atom);
    inquiry.problem.settings.profile = false;
    if (inquiry.explanation->finding != FINDING_HAS_MODEL)
        find_causes(&inquiry);
    return inquiry.explanation;
}

Fact read_fact(Pool *pool, const Structure *structure, const char *text) {
    GroundAtom atom = parser_read_atom(pool, structure->vocabulary, "--atom", text);
    require_within_types(pool, structure, atom.symbol, atom.tuple);
    return (Fact){atom.symbol, atom.tuple, !atom.negated};
}
