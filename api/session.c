#include "api/handles.h"

static void start_session(Call *call) {
    Snapshot *snapshot = api_snapshot(call);
    snapshot->problem = api_problem(call->base, snapshot->pool, NULL);
    warn_of_slips(snapshot->problem.theory, snapshot->problem.structure);
    justid_session *session = POOL_NEW(call->pool, justid_session);
    *session = (justid_session){call->base, call->pool, snapshot, consultation_new(snapshot->pool, &snapshot->problem)};
    call->handle = session;
}

justid_status justid_session_new(justid_base *base, justid_session **session) {
    Call call = {.base = base};
    justid_status status = api_call(&call, start_session);
    *session = call.handle;
    return status;
}

void justid_session_free(justid_session *session) {
    if (!session)
        return;
    consultation_close(session->consultation);
    pool_free(session->pool);
}

Call session_call(justid_session *session, const char *text) {
    return (Call){.base = session ? session->base : NULL, .subject = session, .text = text};
}

static Consultation *consultation_of(const Call *call) {
    return ((justid_session *)call->subject)->consultation;
}

static Claim claim_of(Call *call) {
    return consultation_read(consultation_of(call), call->pool, api_require(call, call->text, "formula"));
}

static void assume(Call *call) {
    Claim claim = claim_of(call);
    consultation_assume(consultation_of(call), &claim);
}

justid_status justid_assume(justid_session *session, const char *formula) {
    Call call = session_call(session, formula);
    return api_call(&call, assume);
}

static void retract(Call *call) {
    Claim claim = claim_of(call);
    if (!consultation_retract(consultation_of(call), &claim))
        context_error(&call->base->context, NO_SPAN, "'%s' cannot be retracted, since it is not assumed", call->text);
}

justid_status justid_retract(justid_session *session, const char *formula) {
    Call call = session_call(session, formula);
    return api_call(&call, retract);
}

static void list_assumptions(Call *call) {
    call->handle = rows_named(call->pool, "formula");
    VEC_EACH (claim, consultation_assumptions(consultation_of(call)))
        rows_put_text(call->handle, claim->text);
}

justid_status justid_assumptions(justid_session *session, justid_rows **rows) {
    return api_rows_call(session_call(session, NULL), list_assumptions, rows);
}

static const Vocabulary *vocabulary_of(const Call *call) {
    const Problem *problem = &((justid_session *)call->subject)->snapshot->problem;
    return problem->output ? problem->output : problem->structure->vocabulary;
}

/* NULL if the call names none. A comma within brackets belongs to a name. */
static const SymbolVec *symbols_of(Call *call) {
    SymbolVec *symbols = call->text ? POOL_NEW(call->pool, SymbolVec) : NULL;
    for (const char *at = call->text; at && *(at += strspn(at, ", "));) {
        size_t length = strcspn(at, ", [");
        if (at[length] == '[')
            length = strcspn(at, "]") + (strchr(at, ']') != NULL);
        Symbol *symbol = api_symbol(call, vocabulary_of(call), pool_substring(call->pool, at, length));
        bool is_new = true;
        VEC_EACH (earlier, symbols)
            is_new &= *earlier != symbol;
        if (is_new)
            vec_push(call->pool, symbols, symbol);
        at += length;
    }
    return symbols;
}

static void hand_over(Call *call, Consequences *consequences) {
    call->no_model = !consequences;
    if (consequences)
        call->handle = api_model_of(call, ((justid_session *)call->subject)->snapshot, consequences);
}

static void propagate(Call *call) {
    PropagateRequest request = {symbols_of(call), call->number};
    hand_over(call, consultation_propagate(consultation_of(call), call->pool, request));
}

static void take_certain(Call *call) {
    hand_over(call, consultation_so_far(consultation_of(call), call->pool));
}

static justid_status model_call_in(Call call, void (*work)(Call *call), justid_model **model) {
    justid_status status = api_call(&call, work);
    *model = call.handle;
    return status;
}

justid_status justid_propagate_some(justid_session *session, const char *symbols, int ends_only,
                                    justid_model **consequences) {
    Call call = session_call(session, symbols);
    call.number = ends_only != 0;
    return model_call_in(call, propagate, consequences);
}

justid_status justid_propagate(justid_session *session, justid_model **consequences) {
    return justid_propagate_some(session, NULL, 0, consequences);
}

justid_status justid_propagate_so_far(justid_session *session, justid_model **consequences) {
    return model_call_in(session_call(session, NULL), take_certain, consequences);
}

static bool is_same_question(const Unknown *left, const Unknown *right) {
    return left->symbol == right->symbol && !row_compare(left->tuple, right->tuple, left->symbol->arity);
}

static void list_relevant(Call *call) {
    Pool *scratch = pool_new(call->pool);
    UnknownVec relevant = {0};
    call->no_model = !consultation_relevant(consultation_of(call), scratch, symbols_of(call), &relevant);
    if (call->no_model)
        return;
    justid_rows *rows = call->handle = rows_named(call->pool, "symbol question");
    VEC_EACH (unknown, &relevant) {
        if (unknown > relevant.items && is_same_question(unknown - 1, unknown))
            continue;
        rows_put_text(rows, api_symbol_name(scratch, vocabulary_of(call), unknown->symbol));
        rows_put_question(rows, vocabulary_of(call), unknown->symbol, unknown->tuple);
    }
    pool_free(scratch);
}

justid_status justid_relevant(justid_session *session, const char *goals, justid_rows **rows) {
    return api_rows_call(session_call(session, goals), list_relevant, rows);
}

static void find_truth(Call *call) {
    Claim claim = claim_of(call);
    Truth truth;
    call->no_model = !consultation_truth(consultation_of(call), &claim, &truth);
    call->number = (int)truth;
}

justid_status justid_session_truth(justid_session *session, const char *formula, justid_truth *truth) {
    Call call = session_call(session, formula);
    justid_status status = api_call(&call, find_truth);
    *truth = status == JUSTID_OK ? (justid_truth)call.number : JUSTID_UNKNOWN;
    return status;
}

static void count_models(Call *call) {
    *(const char **)call->output =
        api_count_text(call->base->last, consultation_count(consultation_of(call), call->pool));
}

justid_status justid_session_count(justid_session *session, const char **count) {
    Call call = session_call(session, NULL);
    call.output = count;
    *count = NULL;
    return api_call(&call, count_models);
}

justid_status justid_session_expand(justid_session *session, justid_search **search) {
    return api_search(session ? session->base : NULL, session, NULL, 0, 0, search);
}

justid_status justid_session_minimize(justid_session *session, const char *term, justid_search **search) {
    return api_search(session ? session->base : NULL, session, &term, 1, 0, search);
}

justid_status justid_session_maximize(justid_session *session, const char *term, justid_search **search) {
    return api_search(session ? session->base : NULL, session, &term, 1, JUSTID_MAXIMIZE, search);
}

justid_status justid_session_optimize(justid_session *session, const char *const *terms, size_t count, unsigned flags,
                                      justid_search **search) {
    return api_search(session ? session->base : NULL, session, count ? terms : &(const char *){NULL}, count + !count,
                      flags, search);
}
