/* The grounding and the assumptions. */
#include "grounder/compile/floats.h"
#include "inference/consult/state.h"
#include "inference/grounding.h"

static Literal literal_of(Groundwork *work, const Claim *claim) {
    if (!claim->fact.symbol)
        return grounding_sentence_literal(work->grounding, &claim->sentence);
    Literal literal = grounding_literal(work->grounding, claim->fact.symbol, claim->fact.tuple);
    return claim->fact.holds ? literal : negate(literal);
}

void let_go_of(Groundwork *work) {
    if (work && !--work->holders)
        pool_free(work->pool);
}

void consultation_close(Consultation *consultation) {
    let_go_of(consultation->work);
    consultation->work = NULL;
}

static void ground_anew(Consultation *consultation) {
    consultation_close(consultation);
    Pool *pool = pool_new(consultation->pool);
    Groundwork *work = consultation->work = POOL_NEW(pool, Groundwork);
    *work = (Groundwork){pool, .holders = 1};
    const Problem *problem = &consultation->grounded;
    work->grounding = ground_problem(pool, problem, NULL);
    VEC_EACH (claim, &consultation->assumptions)
        vec_push(pool, &work->assumptions, literal_of(work, claim));
    work->search = search_for_leaves(pool, grounding_defnf(work->grounding), &problem->settings, problem->statistics);
    work->backbone = backbone_new(pool, &work->search, grounding_defnf(work->grounding));
}

Groundwork *begin_work(Consultation *consultation) {
    bool is_spoilt = consultation->is_busy || !consultation->work;
    consultation->is_busy = true;
    consultation->is_propagating = false;
    if (is_spoilt)
        ground_anew(consultation);
    return consultation->work;
}

Groundwork *begin_work_on(Consultation *consultation, const Formula *formula, const Term *term) {
    Groundwork *work = begin_work(consultation);
    if (grounding_lacks_floats(work->grounding, formula, term, consultation->pool, &consultation->computed_floats))
        ground_anew(consultation);
    return consultation->work;
}

void end_work(Consultation *consultation) {
    consultation->is_busy = false;
}

Consultation *consultation_new(Pool *pool, const Problem *problem) {
    Consultation *consultation = POOL_NEW(pool, Consultation);
    *consultation = (Consultation){.pool = pool, .problem = problem_widen(pool, problem, NULL)};
    consultation->vocabulary = problem->output ? problem->output : consultation->problem.structure->vocabulary;
    /* Assumptions speak only of the output vocabulary, which shrinking leaves as it is. */
    consultation->grounded = problem_shrink(pool, &consultation->problem, NULL);
    consultation->grounded.output = NULL;
    consultation->grounded.settings.why = false;
    consultation->grounded.computed_floats = &consultation->computed_floats;
    begin_work(consultation);
    end_work(consultation);
    return consultation;
}

Claim consultation_read(Consultation *consultation, Pool *pool, const char *text) {
    return read_claim(pool, consultation->problem.structure, consultation->vocabulary, text);
}

/* The number of assumptions if it is not among them. */
static size_t position_of(const Consultation *consultation, const Claim *claim) {
    Pool *scratch = pool_new(consultation->pool);
    size_t at = 0;
    while (at < consultation->assumptions.count &&
           !claims_are_alike(scratch, &consultation->assumptions.items[at], claim))
        at++;
    pool_free(scratch);
    return at;
}

#define REMOVE_AT(vec, at)                                                                                             \
    memmove((vec)->items + (at), (vec)->items + (at) + 1, (--(vec)->count - (at)) * sizeof *(vec)->items)

static bool remove_at(Consultation *consultation, size_t at) {
    if (at == consultation->assumptions.count)
        return false;
    pool_free(consultation->assumption_pools.items[at]);
    REMOVE_AT(&consultation->assumptions, at);
    REMOVE_AT(&consultation->assumption_pools, at);
    if (!consultation->is_busy)
        REMOVE_AT(&consultation->work->assumptions, at);
    return true;
}

bool consultation_retract(Consultation *consultation, const Claim *claim) {
    return remove_at(consultation, position_of(consultation, claim));
}

void consultation_assume(Consultation *consultation, const Claim *claim) {
    size_t count = consultation->assumptions.count;
    if (position_of(consultation, claim) < count)
        return;
    Claim opposite = *claim;
    opposite.fact.holds ^= true;
    size_t replaced = claim->fact.symbol ? position_of(consultation, &opposite) : count;
    Groundwork *work = begin_work_on(consultation, claim->sentence.formula, NULL);
    Pool *own = pool_new(work->pool);
    Claim copy = claim_copy(own, claim);
    vec_push(work->pool, &work->assumptions, literal_of(work, &copy));
    vec_reserve(consultation->pool, &consultation->assumptions, count + 1);
    vec_push(consultation->pool, &consultation->assumption_pools, own);
    vec_push(consultation->pool, &consultation->assumptions, copy);
    pool_adopt(consultation->pool, own);
    end_work(consultation);
    if (replaced < count)
        remove_at(consultation, replaced);
}

const ClaimVec *consultation_assumptions(const Consultation *consultation) {
    return &consultation->assumptions;
}

Problem consultation_problem(const Consultation *consultation, Pool *pool) {
    Problem problem = consultation->problem;
    Theory assumed = {.vocabulary = problem.structure->vocabulary};
    VEC_EACH (claim, &consultation->assumptions)
        vec_push(pool, &assumed.sentences, claim_copy(pool, claim).sentence);
    problem.theory = theory_merge(pool, problem.theory, &assumed);
    problem.is_trial = consultation->assumptions.count;
    return problem;
}
