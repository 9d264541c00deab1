#include "cli/session.h"
#include "cli/view.h"
#include "inference/consult/consultation.h"

/* In text, a function's table is left to its ranges if it would have far more rows than those. */
enum { MOST_RANGES_IN_COMMENT = 20, FEW_ROWS = 200, ROWS_PER_RANGE = 4 };

typedef struct Propagation {
    Session *session;
    View view;
    Consultation *consultation;
    Consequences *certain;
} Propagation;

static void json_end(Json *json, Value end, const Type *type) {
    if (value_is_element(end))
        json_value(json, NULL, end, type);
    else
        json_string(json, NULL, NULL);
}

typedef struct Ends {
    ValueRanges ranges;
    const Type *type;
} Ends;

static void json_ends(Json *json, const void *data) {
    const Ends *ends = data;
    VEC_EACH (range, &ends->ranges) {
        json_open_array(json, NULL);
        json_end(json, range->low, ends->type);
        json_end(json, range->high, ends->type);
        if (range->excludes_low || range->excludes_high) {
            json_boolean(json, NULL, range->excludes_low);
            json_boolean(json, NULL, range->excludes_high);
        }
        json_close(json);
    }
}

static void json_ranges(Json *json, Pool *pool, const Consequences *certain) {
    json_open_array(json, "ranges");
    VEC_EACH (function, &certain->ranged) {
        const Symbol *symbol = function->symbol;
        Writer name = {.pool = pool};
        write_unique_name(&name, symbol, &(Notation){.vocabulary = certain->structure->vocabulary});
        VEC_EACH (cell, &function->cells) {
            Ends ends = {values_left(pool, certain, symbol, cell->arguments), symbol->types[symbol->arity]};
            json_open_object(json, NULL);
            json_string(json, "symbol", writer_text(&name));
            json_open_array(json, "arguments");
            for (uint32_t at = 0; at < symbol->arity; at++)
                json_value(json, NULL, cell->arguments[at], symbol->types[at]);
            json_close(json);
            json_list(json, "values", json_ends, &ends);
            json_boolean(json, "complete", cell->is_exact);
            json_close(json);
        }
    }
    json_close(json);
}

static void write_range(Writer *writer, ValueRange range, const Type *type) {
    if (value_is_element(range.low))
        write_element(writer, range.low, type);
    write_string(writer, range.excludes_low ? "<" : "");
    write_string(writer, range.low == range.high ? "" : "..");
    write_string(writer, range.excludes_high ? "<" : "");
    if (value_is_element(range.high) && range.low != range.high)
        write_element(writer, range.high, type);
}

static void write_values_left(Writer *writer, const Consequences *certain, const RangedFunction *function,
                              const CellValues *cell) {
    const Symbol *symbol = function->symbol;
    ValueRanges ranges = values_left(writer->pool, certain, symbol, cell->arguments);
    if (!ranges.count || (ranges.count == 1 && ranges.items->low == ranges.items->high))
        return;
    write_string(writer, "// ");
    write_application(writer, symbol, cell->arguments, &(Notation){.vocabulary = certain->structure->vocabulary});
    write_string(writer, cell->is_exact ? " takes " : " lies within ");
    if ((function->is_listed || !cell->is_exact) && ranges.count > MOST_RANGES_IN_COMMENT) {
        write_format(writer, "%zu ranges in ", ranges.count);
        ranges.items->high = vec_last(&ranges).high;
        ranges.count = 1;
    }
    VEC_EACH (range, &ranges) {
        write_string(writer, range > ranges.items ? "; " : "");
        write_range(writer, *range, symbol->types[symbol->arity]);
    }
    write_char(writer, '\n');
}

static bool has_short_table(const RangedFunction *function) {
    uint64_t possible = 0, impossible = 0, most = FEW_ROWS;
    VEC_EACH (cell, &function->cells) {
        possible = size_add(possible, intervals_size(&cell->possible));
        impossible = size_add(impossible, intervals_size(&cell->possible) == 1 ? 0 : intervals_size(&cell->impossible));
        most += ROWS_PER_RANGE * cell->possible.count;
    }
    return possible <= most || impossible <= most;
}

static void write_consequences(Writer *writer, Consequences *certain, const View *view) {
    VEC_EACH (function, &certain->ranged)
        if (has_short_table(function))
            consequences_listed(certain, function->symbol);
    write_view(writer, certain->structure, view, "Consequences");
    VEC_EACH (function, &certain->ranged)
        VEC_EACH (cell, &function->cells)
            write_values_left(writer, certain, function, cell);
}

static void print_consequences(Propagation *propagation, Writer *draft) {
    Session *session = propagation->session;
    if (session->json) {
        Json *json = json_new(session->work, draft);
        json_open_array(json, NULL);
        json_open_object(json, NULL);
        json_view(json, session->work, consequences_listed(propagation->certain, NULL), &propagation->view);
        if (propagation->certain->ranged.count)
            json_ranges(json, session->work, propagation->certain);
        json_close_to(json, 0);
    } else if (session->options.format == FORMAT_CSV) {
        write_csv_view(draft, consequences_listed(propagation->certain, NULL), &propagation->view,
                       session->options.data.dialect);
    } else {
        write_consequences(draft, propagation->certain, &propagation->view);
    }
    print_draft(session, "models", draft);
}

static void find_consequences(void *data) {
    Propagation *propagation = data;
    Session *session = propagation->session;
    PropagateRequest request = {.symbols = propagation->view.is_chosen ? &propagation->view.symbols : NULL};
    propagation->certain = consultation_propagate(propagation->consultation, session->work, request);
}

static void print_so_far(Propagation *propagation, Writer *draft) {
    Session *session = propagation->session;
    Activity activity = session->context.activity;
    lift_limits(session);
    propagation->certain = consultation_so_far(propagation->consultation, session->work);
    if (propagation->certain && !session->options.quiet) {
        print_consequences(propagation, draft);
        if (!session->json)
            write_string(remarks_of(session), "// stopped: this much is certain, and more may follow\n");
    }
    session->context.activity = activity;
}

void run_propagate(Session *session, Writer *draft) {
    Problem problem = chosen_problem(session);
    Propagation propagation = {session,
                               .view = choose_view(session->work, &session->options,
                                                   problem.output ? problem.output : problem.structure->vocabulary)};
    propagation.consultation = consultation_new(session->work, &problem);
    Status status = context_protect(&session->context, find_consequences, &propagation);
    if (status == STATUS_TIME_LIMIT || status == STATUS_INTERRUPTED || status == STATUS_MEMORY_LIMIT)
        print_so_far(&propagation, draft);
    if (status != STATUS_OK)
        context_fail(&session->context, status);
    enter_phase(&session->context, &session->statistics, PHASE_PRINTING);
    session->answer = propagation.certain ? ANSWER_SAT : ANSWER_UNSAT;
    if (propagation.certain && !session->options.quiet)
        print_consequences(&propagation, draft);
    else if (!session->json)
        write_string(remarks_of(session), propagation.certain ? "satisfiable\n" : NO_MODEL_TEXT);
}
