/* Why there is no model or a formula holds, and what to withdraw. */
#include "api/handles.h"

static void run_explanation(Call *call) {
    Pool *scratch = pool_new(call->pool);
    Problem problem = api_problem(call->base, scratch, NULL);
    Fact fact = call->text ? read_fact(scratch, problem.structure, call->text) : (Fact){0};
    const Explanation *explanation = explain(scratch, &problem, call->text ? &fact : NULL, BLAME_BOTH);
    justid_rows *rows = call->handle = rows_named(call->pool, "file line text");
    bool opposite = explanation->finding == (fact.holds ? FINDING_ATOM_FALSE : FINDING_ATOM_TRUE);
    for (size_t index = 0; index < explanation->causes.count && !opposite; index++) {
        const Cause *cause = &explanation->causes.items[index];
        rows_put_text(rows, cause->span.source ? cause->span.source->name : "");
        rows_put_integer(rows, span_line(cause->span));
        rows_put_text(rows, cause->text);
    }
    pool_free(scratch);
}

justid_status justid_explain(justid_base *base, const char *fact, justid_rows **rows) {
    return api_rows_call((Call){.base = base, .text = fact}, run_explanation, rows);
}

static justid_rows *rows_of_causes(Pool *pool) {
    return rows_named(pool, "explanation kind file line text binding reading group minimal");
}

static void put_causes(justid_rows *rows, size_t number, const CauseVec *causes, bool is_minimal) {
    VEC_EACH (cause, causes) {
        rows_put_integer(rows, (int64_t)number);
        rows_put_text(rows, cause_kind_name(cause->kind));
        rows_put_place(rows, cause->span);
        rows_put_text(rows, cause->text);
        rows_put_text(rows, cause->binding);
        rows_put_text(rows, cause->reading);
        rows_put_text(rows, cause->group);
        rows_put_integer(rows, is_minimal);
    }
}

static void find_withdrawn_facts(Call *call) {
    Pool *scratch = pool_new(call->pool);
    Problem problem = api_problem(call->base, scratch, NULL);
    Explainer *explainer = explainer_new(scratch, &problem, (ExplainRequest){.blame = BLAME_BOTH});
    CauseVec facts = {0};
    call->no_model = explainer_next(explainer)->finding == FINDING_NO_MODEL && !explainer_withdraw(explainer, &facts);
    if (!call->no_model)
        put_causes(call->handle = rows_of_causes(call->pool), 1, &facts, true);
    pool_free(scratch);
}

justid_status justid_withdraw_facts(justid_base *base, justid_rows **rows) {
    return api_rows_call((Call){.base = base}, find_withdrawn_facts, rows);
}

static const justid_finding findings[] = {[FINDING_NO_MODEL] = JUSTID_CLASH,
                                          [FINDING_HAS_MODEL] = JUSTID_OPEN,
                                          [FINDING_ATOM_TRUE] = JUSTID_HOLDS,
                                          [FINDING_ATOM_FALSE] = JUSTID_FAILS};

static void explain_in_session(Call *call) {
    Consultation *consultation = ((justid_session *)call->subject)->consultation;
    Pool *scratch = pool_new(call->pool);
    Claim claim = call->text ? consultation_read(consultation, scratch, call->text) : (Claim){0};
    Explainer *explainer = consultation_explainer(consultation, scratch, call->text ? &claim : NULL, call->size == 1);
    justid_rows *rows = call->handle = rows_of_causes(call->pool);
    const Explanation *explanation;
    for (size_t number = 1; (!call->size || number <= call->size) && (explanation = explainer_next(explainer));
         number++) {
        if (explanation->stop == STATUS_INTERRUPTED)
            context_fail(&call->base->context, STATUS_INTERRUPTED);
        if (explanation->stop)
            report(&call->base->context, SEVERITY_WARNING, NO_SPAN, "%s", status_text(explanation->stop));
        *(justid_finding *)call->output = findings[explanation->finding];
        put_causes(rows, number, &explanation->causes, explanation->is_minimal);
    }
    pool_free(scratch);
}

justid_status justid_session_explain(justid_session *session, const char *formula, size_t most, justid_finding *finding,
                                     justid_rows **rows) {
    Call call = session_call(session, formula);
    call.size = most;
    call.output = finding;
    *finding = JUSTID_OPEN;
    return api_rows_call(call, explain_in_session, rows);
}

static void find_blamed(Call *call) {
    Consultation *consultation = ((justid_session *)call->subject)->consultation;
    Claim claim = call->text ? consultation_read(consultation, call->pool, call->text) : (Claim){0};
    ClaimVec blamed;
    Finding finding = consultation_blame(consultation, call->pool, call->text ? &claim : NULL, &blamed);
    *(justid_finding *)call->output = findings[finding];
    call->handle = rows_named(call->pool, "formula");
    VEC_EACH (assumption, &blamed)
        rows_put_text(call->handle, assumption->text);
}

justid_status justid_blame(justid_session *session, const char *formula, justid_finding *finding, justid_rows **rows) {
    Call call = session_call(session, formula);
    call.output = finding;
    *finding = JUSTID_OPEN;
    return api_rows_call(call, find_blamed, rows);
}

static void find_withdrawn(Call *call) {
    Consultation *consultation = ((justid_session *)call->subject)->consultation;
    Claim claim = call->text ? consultation_read(consultation, call->pool, call->text) : (Claim){0};
    IndexVec positions = {0};
    call->no_model = !consultation_withdraw(consultation, call->pool, call->text ? &claim.sentence : NULL, &positions);
    if (call->no_model)
        return;
    call->handle = rows_named(call->pool, "formula");
    VEC_EACH (position, &positions)
        rows_put_text(call->handle, consultation_assumptions(consultation)->items[*position].text);
}

justid_status justid_withdraw(justid_session *session, const char *formula, justid_rows **rows) {
    return api_rows_call(session_call(session, formula), find_withdrawn, rows);
}
