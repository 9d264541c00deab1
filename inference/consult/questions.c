/* The questions of a consultation. */
#include "engine/clash/clash.h"
#include "inference/consult/state.h"
#include "inference/grounding.h"
#include "inference/unguarded.h"

static UnknownVec unknowns_of(Groundwork *work, Pool *pool, const SymbolVec *symbols, const bool *wants_all) {
    UnknownVec unknowns = {0};
    /* Grounding all of one symbol may mention more of another. */
    for (int is_last = 0; is_last <= 1; is_last++) {
        VEC_EACH (symbol, symbols) {
            bool all = !wants_all || wants_all[(*symbol)->id];
            if ((*symbol)->kind == SYMBOL_CONSTRUCTOR || (!is_last && !all))
                continue;
            UnknownVec more = grounding_unknowns(work->grounding, pool, *symbol, !is_last);
            if (is_last)
                vec_append(pool, &unknowns, more.items, more.count);
        }
    }
    return unknowns;
}

/* An open atom that nothing mentions is free, but a defined one may still be the same in every model. */
static bool find_backbone(Consultation *consultation, const SymbolVec *symbols, bool spares_gaps) {
    Groundwork *work = consultation->work;
    pool_free(work->asked);
    work->asked = NULL;
    work->asked = pool_new(work->pool);
    work->unknowns =
        unknowns_of(work, work->asked, symbols, defined_symbols(work->asked, consultation->problem.theory));
    work->observables = observables_of(work->asked, &work->unknowns);
    const Defnf *defnf = grounding_defnf(work->grounding);
    bool *is_spared = POOL_ARRAY(work->asked, bool, defnf->cells.count);
    VEC_EACH (unknown, &work->unknowns)
        if (spares_gaps && unknown->cell != NO_CELL && !defnf->cells.items[unknown->cell].rational)
            is_spared[unknown->cell] = grounding_codes_are_values(work->grounding, unknown->cell);
    consultation->is_propagating = true;
    return backbone_find(work->backbone, (BackboneRequest){&work->assumptions, &work->observables, is_spared});
}

Consequences *consultation_so_far(Consultation *consultation, Pool *pool) {
    Groundwork *work = consultation->work;
    if (!consultation->is_propagating || !backbone_has_model(work->backbone))
        return NULL;
    return consequences_new(pool, work->grounding, consultation->vocabulary, &work->unknowns, work->backbone);
}

static void warn_of_untried(const Consequences *consequences) {
    VEC_EACH (symbol, &consequences->untried)
        report(pool_context(consequences->pool), SEVERITY_WARNING, (*symbol)->span,
               "'%s' has too many values to try, so some that are left unknown may be impossible", (*symbol)->name);
}

Consequences *consultation_propagate(Consultation *consultation, Pool *pool, PropagateRequest request) {
    begin_work(consultation);
    find_backbone(consultation, request.symbols ? request.symbols : &consultation->vocabulary->symbols,
                  request.spares_gaps);
    end_work(consultation);
    Consequences *consequences = consultation_so_far(consultation, pool);
    if (!consequences && !consultation->assumptions.count)
        confirm_no_model(pool, &consultation->problem);
    if (consequences && !request.spares_gaps)
        warn_of_untried(consequences);
    return consequences;
}

/* Outside an output vocabulary, only what is open is asked about. */
static SymbolVec symbols_to_settle(const Consultation *consultation, Pool *pool) {
    const bool *is_defined = defined_symbols(pool, consultation->problem.theory);
    SymbolVec symbols = {0};
    VEC_EACH (symbol, &consultation->problem.structure->vocabulary->symbols)
        if (!is_defined[(*symbol)->id] || vocabulary_has_symbol(consultation->vocabulary, *symbol))
            vec_push(pool, &symbols, *symbol);
    return symbols;
}

bool consultation_relevant(Consultation *consultation, Pool *pool, const SymbolVec *goals, UnknownVec *relevant) {
    Groundwork *work = begin_work(consultation);
    UnknownVec wanted = goals ? unknowns_of(work, pool, goals, NULL) : (UnknownVec){0};
    ObservableVec targets = observables_of(pool, &wanted);
    SymbolVec symbols = symbols_to_settle(consultation, pool);
    bool has_model = find_backbone(consultation, &symbols, true);
    end_work(consultation);
    if (!has_model)
        return false;
    Relevance relevance = backbone_relevance(work->backbone, pool, goals ? &targets : NULL);
    VEC_EACH (unknown, &work->unknowns)
        if (vocabulary_has_symbol(consultation->vocabulary, unknown->symbol) && !unknown->symbol->is_hidden &&
            (unknown->literal == NO_LITERAL ? relevance.of_cell[unknown->cell]
                                            : relevance.of_atom[atom_of(unknown->literal)]))
            vec_push(pool, relevant, *unknown);
    return true;
}

static bool has_model_with(Groundwork *work, Literal literal) {
    vec_push(work->pool, &work->assumptions, literal);
    bool has_model = search_solve(&work->search, &work->assumptions);
    work->assumptions.count--;
    return has_model;
}

bool consultation_truth(Consultation *consultation, const Claim *claim, Truth *truth) {
    Groundwork *work = begin_work_on(consultation, claim->sentence.formula, NULL);
    Literal literal = grounding_sentence_literal(work->grounding, &claim->sentence);
    bool can_hold = has_model_with(work, literal), can_fail = has_model_with(work, negate(literal));
    end_work(consultation);
    *truth = can_hold == can_fail ? TRUTH_UNKNOWN : truth_of(can_hold);
    return can_hold || can_fail;
}

static LiteralVec literals_of(Groundwork *work, Pool *pool, const Sentence *sentence) {
    LiteralVec literals = {0};
    if (sentence)
        vec_push(pool, &literals, grounding_sentence_literal(work->grounding, sentence));
    return literals;
}

/* A minimal set of the assumptions that leave no model of the sentence, as all of them must. It may be NULL. */
static ClaimVec blamed_assumptions(Consultation *consultation, Pool *pool, const Sentence *sentence) {
    Groundwork *work = begin_work(consultation);
    Clash clash = {
        pool_new(pool),    &work->search,        grounding_defnf(work->grounding), literals_of(work, pool, sentence),
        work->assumptions, .patience = NO_BUDGET};
    clash_start(&clash);
    clash_minimise(&clash);
    end_work(consultation);
    ClaimVec blamed = {0};
    for (size_t at = 0; at < clash.soft.count; at++)
        if (clash.standings[at] != STANDING_DROPPED)
            vec_push(pool, &blamed, consultation->assumptions.items[at]);
    pool_free(clash.pool);
    return blamed;
}

static Finding finding_of(Consultation *consultation, const Claim *claim) {
    Truth truth = TRUTH_UNKNOWN;
    bool has_model = claim ? consultation_truth(consultation, claim, &truth)
                           : has_model_with(begin_work(consultation), LITERAL_TRUE);
    end_work(consultation);
    if (truth != TRUTH_UNKNOWN)
        return truth == TRUTH_TRUE ? FINDING_ATOM_TRUE : FINDING_ATOM_FALSE;
    return has_model ? FINDING_HAS_MODEL : FINDING_NO_MODEL;
}

Finding consultation_blame(Consultation *consultation, Pool *pool, const Claim *claim, ClaimVec *blamed) {
    Finding finding = finding_of(consultation, claim);
    *blamed = (ClaimVec){0};
    if (finding == FINDING_NO_MODEL) {
        *blamed = blamed_assumptions(consultation, pool, NULL);
    } else if (claim && finding != FINDING_HAS_MODEL) {
        Sentence denied = finding == FINDING_ATOM_TRUE ? claim_negation(pool, claim) : claim->sentence;
        *blamed = blamed_assumptions(consultation, pool, &denied);
    }
    return finding;
}

Explainer *consultation_explainer(Consultation *consultation, Pool *pool, const Claim *claim, bool wants_one) {
    Finding *finding = POOL_NEW(pool, Finding);
    ExplainRequest request = {claim, consultation->assumptions, BLAME_BOTH, finding, .outlasts_limits = true};
    *finding = wants_one ? consultation_blame(consultation, pool, claim, &request.assumptions)
                         : finding_of(consultation, claim);
    return explainer_new(pool, &consultation->problem, request);
}

bool consultation_withdraw(Consultation *consultation, Pool *pool, const Sentence *sentence, IndexVec *positions) {
    Groundwork *work = begin_work_on(consultation, sentence ? sentence->formula : NULL, NULL);
    LiteralVec hard = literals_of(work, pool, sentence);
    bool helps =
        fewest_to_drop(pool, &work->search, grounding_defnf(work->grounding), &hard, &work->assumptions, positions);
    end_work(consultation);
    return helps;
}
