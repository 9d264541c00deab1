/* What there is to explain, and the explanations one after another.
 *
 * Further ones come from a hitting-set tree (Reiter, 1987): each node leaves out one more cause of an explanation that
 * is left. The fewest facts to withdraw come from implicit hitting sets (Davies and Bacchus, 2011). */
#include "inference/explain/inquiry.h"

typedef VEC(const Cause *) CauseList;

/* Below it lie the explanations that lack all of the first list and have all of the second. */
typedef struct Branch {
    CauseList excluded, kept;
} Branch;

struct Explainer {
    Pool *pool;
    Problem problem; /* with the assumptions, and the claim's opposite once there is a finding */
    ExplainRequest request;
    const Formula *opposite;
    Finding finding;
    uint64_t conflicts; /* that it took */
    VEC(const Explanation *) found;
    VEC(Branch) branches; /* a queue */
    size_t next_branch;
    bool is_spent;
};

static Problem with_sentences(Pool *pool, Problem problem, const ClaimVec *claims) {
    Theory more = {.vocabulary = problem.structure->vocabulary};
    VEC_EACH (claim, claims)
        vec_push(pool, &more.sentences, claim->sentence);
    problem.theory = theory_merge(pool, problem.theory, &more);
    return problem;
}

Explainer *explainer_new(Pool *pool, const Problem *problem, ExplainRequest request) {
    Explainer *explainer = POOL_NEW(pool, Explainer);
    Problem wide = problem_widen(pool, problem, NULL);
    wide.output = NULL;
    wide.is_trial = true;
    wide.settings = (Settings){.no_relevance = wide.settings.no_relevance,
                               .exact_relevance = wide.settings.exact_relevance,
                               .seed = wide.settings.seed,
                               .profile = wide.settings.profile};
    if (!wide.statistics)
        wide.statistics = pool_copy(pool, &(Statistics){.pool = pool}, 1, sizeof(Statistics));
    *explainer = (Explainer){pool, with_sentences(pool, wide, &request.assumptions), .request = request};
    return explainer;
}

/* Whether the finding holds. If so, what it denies becomes part of the problem. */
static bool try_finding(Explainer *explainer, Finding finding) {
    const ExplainRequest *request = &explainer->request;
    if ((request->finding && *request->finding != finding) || (finding != FINDING_NO_MODEL && !request->claim))
        return false;
    Problem problem = explainer->problem;
    Claim denied = {0};
    if (finding != FINDING_NO_MODEL) {
        denied.sentence = claim_negation(explainer->pool, request->claim);
        if (finding == FINDING_ATOM_FALSE)
            denied.sentence = claim_negation(explainer->pool, &denied);
        problem = with_sentences(explainer->pool, problem, &(ClaimVec){&denied, 1, 1});
    }
    uint64_t before = problem.statistics->conflicts;
    if (!request->finding && problem_verdict(explainer->pool, &problem, NO_BUDGET) == VERDICT_SAT)
        return false;
    explainer->conflicts = problem.statistics->conflicts - before;
    explainer->problem = problem;
    explainer->opposite = denied.sentence.formula;
    explainer->finding = finding;
    return true;
}

/* False if one of the causes cannot be left out. */
static bool start_inquiry(const Explainer *explainer, Inquiry *inquiry, const CauseList *excluded) {
    Pool *pool = pool_new(explainer->pool);
    const Problem *problem = &explainer->problem;
    *inquiry = (Inquiry){.pool = pool,
                         .context = pool_context(pool),
                         .problem = *problem,
                         .claim = explainer->opposite,
                         .assumptions = explainer->request.assumptions,
                         .blame = explainer->request.blame,
                         .vocabulary = vocabulary_new(pool, problem->base, problem->theory->vocabulary->name, NO_SPAN),
                         .conflicts = explainer->conflicts,
                         .explanation = POOL_NEW(pool, Explanation)};
    inquiry->problem.settings.profile = false;
    *inquiry->explanation = (Explanation){.finding = explainer->finding, .is_minimal = true};
    vocabulary_add_all(inquiry->vocabulary, problem->structure->vocabulary);
    VEC_EACH (cause, excluded)
        if (!exclude(inquiry, *cause))
            return false;
    return true;
}

static const Explanation *first_explanation(Explainer *explainer) {
    if (!structure_is_consistent(explainer->problem.structure))
        explainer->finding = FINDING_NO_MODEL;
    else if (!try_finding(explainer, FINDING_NO_MODEL) && !try_finding(explainer, FINDING_ATOM_FALSE) &&
             !try_finding(explainer, FINDING_ATOM_TRUE))
        explainer->finding = FINDING_HAS_MODEL;
    Inquiry inquiry;
    start_inquiry(explainer, &inquiry, &(CauseList){0});
    if (explainer->finding != FINDING_HAS_MODEL && !find_inconsistency(&inquiry))
        find_causes(&inquiry, explainer->request.outlasts_limits);
    return inquiry.explanation;
}

/* NULL if nothing clashes without those causes. */
static const Explanation *explanation_without(const Explainer *explainer, const CauseList *excluded,
                                              bool outlasts_limits) {
    Inquiry inquiry;
    if (start_inquiry(explainer, &inquiry, excluded)) {
        if (find_inconsistency(&inquiry))
            return inquiry.explanation;
        Problem rest = trial_problem(&inquiry, inquiry.pool, inquiry.problem.theory, inquiry.problem.structure);
        if (quiet_verdict(inquiry.pool, &rest, NO_BUDGET) == VERDICT_UNSAT) {
            find_causes(&inquiry, outlasts_limits);
            return inquiry.explanation;
        }
    }
    pool_free(inquiry.pool);
    return NULL;
}

static bool is_same_cause(const Cause *left, const Cause *right) {
    return left->kind == right->kind && start_together(left->span, right->span) && !strcmp(left->text, right->text) &&
           !strcmp(left->binding, right->binding);
}

/* The size of the list if it lacks the cause. */
static size_t position_in(const CauseList *list, const Cause *cause) {
    size_t at = 0;
    while (at < list->count && !is_same_cause(list->items[at], cause))
        at++;
    return at;
}

static const Explanation *found_without(const Explainer *explainer, const CauseList *excluded) {
    VEC_EACH (explanation, &explainer->found) {
        bool is_left = true;
        context_poll(pool_context(explainer->pool));
        VEC_EACH (cause, &(*explanation)->causes)
            is_left = is_left && position_in(excluded, cause) == excluded->count;
        if (is_left)
            return *explanation;
    }
    return NULL;
}

/* Siblings share one list of kept causes, of which each sees a prefix. */
static void branch_on(Explainer *explainer, Branch parent, const Explanation *explanation) {
    Pool *pool = explainer->pool;
    CauseList kept = {0};
    vec_reserve(pool, &kept, parent.kept.count + explanation->causes.count);
    vec_append(pool, &kept, parent.kept.items, parent.kept.count);
    VEC_EACH (cause, &explanation->causes) {
        context_poll(pool_context(pool));
        if (position_in(&parent.kept, cause) < parent.kept.count)
            continue;
        Branch child = {.kept = kept};
        vec_append(pool, &child.excluded, parent.excluded.items, parent.excluded.count);
        vec_push(pool, &child.excluded, cause);
        vec_push(pool, &explainer->branches, child);
        vec_push(pool, &kept, cause);
    }
}

static const Explanation *further_explanation(Explainer *explainer) {
    Branch branch = explainer->next_branch ? explainer->branches.items[explainer->next_branch - 1] : (Branch){0};
    for (const Explanation *label = vec_last(&explainer->found);;) {
        if (label)
            branch_on(explainer, branch, label);
        if (explainer->next_branch == explainer->branches.count)
            return NULL;
        branch = explainer->branches.items[explainer->next_branch++];
        label = found_without(explainer, &branch.excluded);
        const Explanation *fresh =
            label ? NULL : explanation_without(explainer, &branch.excluded, explainer->request.outlasts_limits);
        if (fresh)
            return fresh;
    }
}

const Explanation *explainer_next(Explainer *explainer) {
    if (explainer->is_spent)
        return NULL;
    explainer->is_spent = true;
    const Explanation *explanation =
        explainer->found.count ? further_explanation(explainer) : first_explanation(explainer);
    if (explanation)
        vec_push(explainer->pool, &explainer->found, explanation);
    explainer->is_spent = !explanation || explanation->stop;
    return explanation;
}

/* Fact i is kept if atom i + 1 is true. Returns whether the explanation has any. */
static bool demand_hit(Pool *pool, Defnf *defnf, CauseList *facts, const Explanation *explanation) {
    LiteralVec clause = {0};
    VEC_EACH (cause, &explanation->causes) {
        if (cause->kind != CAUSE_FACT)
            continue;
        size_t at = position_in(facts, cause);
        if (at == facts->count) {
            vec_push(pool, facts, cause);
            defnf_add_open(defnf);
        }
        vec_push(pool, &clause, negative((Atom)at + 1));
    }
    defnf_add_clause(defnf, clause.items, clause.count);
    return clause.count;
}

static CauseList smallest_hitting_set(const Explainer *explainer, const Defnf *demands, const CauseList *facts) {
    Pool *scratch = pool_new(explainer->pool);
    Defnf *defnf = defnf_copy(scratch, demands);
    Search search = search_new(scratch, defnf, &explainer->problem.settings, explainer->problem.statistics);
    LiteralVec kept = {0};
    for (Atom atom = 1; atom <= facts->count; atom++)
        vec_push(scratch, &kept, positive(atom));
    IndexVec dropped = {0};
    fewest_to_drop(scratch, &search, defnf, &(LiteralVec){0}, &kept, &dropped);
    CauseList hitting = {0};
    VEC_EACH (at, &dropped)
        vec_push(explainer->pool, &hitting, facts->items[*at]);
    pool_free(scratch);
    return hitting;
}

bool explainer_withdraw(Explainer *explainer, CauseVec *withdrawn) {
    Pool *pool = explainer->pool;
    Defnf *demands = defnf_new(pool);
    CauseList facts = {0}, hitting = {0};
    for (const Explanation *left = explainer->found.items[0]; left;
         left = explanation_without(explainer, &hitting, false)) {
        if (!demand_hit(pool, demands, &facts, left))
            return false;
        hitting = smallest_hitting_set(explainer, demands, &facts);
    }
    VEC_EACH (fact, &hitting) {
        vec_push(pool, withdrawn, **fact);
        vec_last(withdrawn).group = NULL;
    }
    return true;
}

const Explanation *explain(Pool *pool, const Problem *problem, const Fact *atom, Blame blame) {
    Claim claim = atom ? claim_of_fact(pool, (Fact){atom->symbol, atom->tuple, true}, NULL) : (Claim){0};
    return explainer_next(explainer_new(pool, problem, (ExplainRequest){atom ? &claim : NULL, .blame = blame}));
}
