/* The commands that give one result. */
#include "cli/session.h"
#include "cli/view.h"
#include "inference/blocks.h"
#include "inference/counting.h"
#include "inference/evaluate.h"

enum { LONGEST_COUNT = 10000 }; /* digits, in text */

void print_count(Session *session, const Count *count, Writer *draft) {
    enter_phase(&session->context, &session->statistics, PHASE_PRINTING);
    write_count(draft, count, session->json ? SIZE_MAX : LONGEST_COUNT);
    session->answer = count_is_zero(count) ? ANSWER_UNSAT : ANSWER_SAT;
    if (session->json) {
        json_string(session->json, "count", writer_text(draft));
        return;
    }
    write_char(draft, '\n');
    print_draft(session, NULL, draft);
}

static void run_count(Session *session, Writer *draft) {
    Problem problem = chosen_problem(session);
    print_count(session, problem_count(session->work, &problem), draft);
}

typedef struct Answers {
    Table tuples;
    Type *const *types;
} Answers;

static void json_answers(Json *json, const void *data) {
    const Answers *answers = data;
    for (size_t row = 0; row < answers->tuples.count; row++)
        json_tuple(json, table_row(&answers->tuples, row), answers->types, answers->tuples.width);
}

static void print_json_answers(Session *session, const Answers *answers) {
    Writer plain = {.pool = session->work}, exact = {.pool = session->work};
    bool is_rounded = json_array(json_new(session->work, &plain), NULL, false, json_answers, answers);
    if (is_rounded)
        json_array(json_new(session->work, &exact), NULL, true, json_answers, answers);
    print_draft(session, "tuples", &plain);
    if (is_rounded)
        print_draft(session, "tuples_exact", &exact);
}

static void draft_tuples(Session *session, Writer *draft, const Table *tuples, Type *const *types) {
    write_string(draft, "{ ");
    for (size_t row = 0; row < tuples->count; row++) {
        context_poll(&session->context);
        write_string(draft, row ? "; " : tuples->width ? "" : "()");
        write_tuple(draft, table_row(tuples, row), types, tuples->width, false);
    }
    write_string(draft, " }\n");
}

static void run_query(Session *session, Writer *draft) {
    const Query *query = choose_block(session->base, BLOCK_QUERY, session->options.query)->query;
    const Structure *structure = chosen_structure(session, query->vocabulary);
    enter_phase(&session->context, &session->statistics, PHASE_GROUNDING);
    session->context.activity.span = query->span;
    Table tuples = answer_query(session->work, query, structure);
    enter_phase(&session->context, &session->statistics, PHASE_PRINTING);
    session->answer = ANSWER_SAT;
    if (session->json) {
        print_json_answers(session, &(Answers){tuples, query_types(session->work, query)});
        return;
    }
    if (session->options.format == FORMAT_CSV)
        write_csv_answer(draft, structure, query, &tuples, session->options.data.dialect);
    else
        draft_tuples(session, draft, &tuples, query_types(session->work, query));
    print_draft(session, NULL, draft);
}

/* Text goes out as it is written: a grounding can be larger than memory. */
static void run_ground(Session *session, Writer *draft) {
    Problem problem = chosen_problem(session);
    Writer *writer = session->options.quiet ? NULL : session->json ? draft : &session->output;
    write_grounding(writer, session->work, &problem, session->options.ground);
    if (writer == draft)
        json_bytes(session->json, "grounding", draft->buffer.items, draft->buffer.count);
}

static void run_check(Session *session) {
    script_check(session->script);
    VEC_EACH (name, &session->options.theories)
        choose_block(session->base, BLOCK_THEORY, *name);
    VEC_EACH (name, &session->options.structures)
        choose_block(session->base, BLOCK_STRUCTURE, *name);
    size_t theories = 0, structures = 0;
    VEC_EACH (block, &session->base->blocks) {
        theories += (*block)->kind == BLOCK_THEORY;
        structures += (*block)->kind == BLOCK_STRUCTURE;
    }
    if (theories && (data_count(&session->options.data) || (theories == 1 && structures == 1))) {
        chosen_problem(session);
        return;
    }
    load_tables_into_block(session);
    VEC_EACH (block, &session->base->blocks)
        if ((*block)->kind == BLOCK_THEORY)
            warn_of_slips((*block)->theory, NULL);
}

void run_command(Session *session, Command command) {
    Writer draft = {.pool = session->work};
    switch (command) {
    case COMMAND_COUNT:
        run_count(session, &draft);
        break;
    case COMMAND_SAMPLE:
        run_sample(session);
        break;
    case COMMAND_PROPAGATE:
        run_propagate(session, &draft);
        break;
    case COMMAND_QUERY:
        run_query(session, &draft);
        break;
    case COMMAND_EXPLAIN:
        run_explain(session, &draft);
        break;
    case COMMAND_GROUND:
        run_ground(session, &draft);
        break;
    case COMMAND_CHECK:
        run_check(session);
        break;
    case COMMAND_PAGE:
        run_page(session);
        break;
    default:
        run_models(session, command);
    }
}
