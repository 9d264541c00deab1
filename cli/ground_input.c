/* The commands on ground input, which has terms in place of a vocabulary. */
#include "cli/session.h"
#include "core/truth.h"
#include "engine/program/answers.h"

#include <inttypes.h>

typedef struct Listing {
    Session *session;
    Question question;
    Answers *answers;
} Listing;

static const char *format_name(const Program *program) {
    return program->format == PROGRAM_ASPIF ? "aspif" : "DIMACS";
}

/* Others would be ignored, and so change the question in silence. */
static void check_flags(Session *session, const Program *program, Command command) {
    static const char *const refused[] = {"--why",  "--term", "--query", "--theory", "--structure", "--output",
                                          "--data", "--set",  "--best",  "-e",       "-i"};
    const Options *options = &session->options;
    Context *context = &session->context;
    for (size_t at = 0; at < COUNT_OF(refused); at++)
        if (is_flag_given(options, refused[at]))
            context_error(context, NO_SPAN, "%s cannot go with %s input", refused[at], format_name(program));
    if (options->format == FORMAT_CSV || options->format == FORMAT_DOT)
        context_error(context, NO_SPAN, "the models of %s input are written as text or JSON", format_name(program));
    if (command == COMMAND_PAGE)
        context_error(context, NO_SPAN, "page builds its form from a vocabulary, and ground input has none");
    if (command == COMMAND_QUERY)
        context_error(context, NO_SPAN, "the command %s cannot go with %s input", commands[command].name,
                      format_name(program));
    if ((command == COMMAND_MINIMIZE || command == COMMAND_MAXIMIZE) && program->format == PROGRAM_DIMACS)
        context_error(context, NO_SPAN, "a CNF has no cost to %s", commands[command].name);
}

/* A name stands for itself and for all terms that start with it and a parenthesis. */
static bool mark_named(const Program *program, const char *name, size_t length, bool *is_chosen) {
    bool is_found = false;
    for (size_t at = 0; at < program->shown.count; at++) {
        const char *term = program->shown.items[at].name;
        if (!strncmp(term, name, length) && (!term[length] || term[length] == '('))
            is_found = is_chosen[at] = true;
    }
    return is_found;
}

/* Up to a comma that is in no parenthesis. */
static size_t name_length(const char *name) {
    size_t length = 0;
    for (int depth = 0; name[length] && (depth || name[length] != ','); length++)
        depth += (name[length] == '(') - (name[length] == ')');
    return length;
}

static void choose_terms(Session *session, Program *program) {
    if (!session->options.shown.count)
        return;
    bool *is_chosen = POOL_ARRAY(session->work, bool, program->shown.count);
    VEC_EACH (list, &session->options.shown)
        for (const char *name = *list; *(name += strspn(name, ", ")); name += name_length(name))
            if (!mark_named(program, name, name_length(name), is_chosen))
                context_error(&session->context, NO_SPAN, "--show: the input shows nothing named '%.*s'",
                              (int)name_length(name), name);
    size_t kept = 0;
    for (size_t at = 0; at < program->shown.count; at++)
        if (is_chosen[at])
            program->shown.items[kept++] = program->shown.items[at];
    program->shown.count = kept;
}

/* A term of a logic program has blanks only within quotes, but a variable's name can be any text. */
static void write_term(Writer *writer, const Program *program, const char *name) {
    if (program->format == PROGRAM_ASPIF || !strpbrk(name, " \t\"")) {
        write_string(writer, name);
        return;
    }
    write_char(writer, '"');
    for (; *name; name++) {
        write_repeated(writer, '\\', *name == '"' || *name == '\\');
        write_char(writer, *name);
    }
    write_char(writer, '"');
}

static void write_terms(Writer *writer, const char *lead, const Program *program, const uint8_t *truths, Truth truth) {
    write_string(writer, lead);
    for (size_t at = 0, written = *lead != 0; at < program->shown.count; at++) {
        if (truths[at] == truth) {
            write_repeated(writer, ' ', written++ > 0);
            write_term(writer, program, program->shown.items[at].name);
        }
    }
    write_char(writer, '\n');
}

static void json_terms(Json *json, const char *key, const Program *program, const uint8_t *truths, Truth truth) {
    json_open_array(json, key);
    for (size_t at = 0; at < program->shown.count; at++)
        if (truths[at] == truth)
            json_string(json, NULL, program->shown.items[at].name);
    json_close(json);
}

static void print_model(const Listing *listing) {
    Session *session = listing->session;
    const Program *program = listing->question.program;
    Writer draft = {.pool = pool_new(session->work)};
    enter_phase(&session->context, &session->statistics, PHASE_PRINTING);
    const uint8_t *truths = answers_shown(listing->answers, draft.pool);
    if (session->json) {
        Json *json = json_new(draft.pool, &draft);
        json_open_object(json, NULL);
        json_string(json, "covers", "1");
        json_terms(json, "true", program, truths, TRUTH_TRUE);
        json_close(json);
    } else {
        write_format(&draft, "// model %" PRIu64 "\n", session->model_count + 1);
        write_terms(&draft, "", program, truths, TRUTH_TRUE);
    }
    print_draft(session, NULL, &draft);
    pool_free(draft.pool);
}

static void take_model(const Listing *listing) {
    if (!listing->session->options.quiet)
        print_model(listing);
    listing->session->model_count++;
}

static void record_costs(const Listing *listing) {
    Session *session = listing->session;
    Scoreboard *standing = &session->standing;
    const int64_t *costs = answers_costs(listing->answers, session->work);
    size_t proven = answers_proven(listing->answers);
    for (size_t level = 0; level <= proven && level < session->cost_names.count; level++)
        vec_push(session->context.pool, &standing->values, value_integer(session->base->universe, costs[level]));
    standing->proven = proven;
}

static void list_models(void *data) {
    const Listing *listing = data;
    Session *session = listing->session;
    while (answers_next(listing->answers)) {
        if (session->answer == ANSWER_UNSAT && session->cost_names.count)
            record_costs(listing);
        session->answer = ANSWER_SAT;
        take_model(listing);
        if (session->model_count == session->options.model_limit)
            return;
    }
    session->is_complete = true;
}

static void name_costs(Session *session, const Program *program) {
    Pool *pool = session->context.pool;
    for (size_t level = 0; level < program->costs.count || !level; level++)
        vec_push(pool, &session->cost_names,
                 pool_format(pool, "priority %" PRId32, program->costs.count ? program->priorities.items[level] : 0));
}

static void run_listing(Session *session, const Question *question, Answers *answers) {
    Listing listing = {session, *question, answers};
    session->lists_models = true;
    session->answer = ANSWER_UNSAT;
    if (session->json && !session->options.quiet)
        json_open_array(session->json, "models");
    Status status = context_protect(&session->context, list_models, &listing);
    if (status == STATUS_OK)
        return;
    Activity activity = session->context.activity;
    if (status != STATUS_BAD_INPUT && status != STATUS_OUTPUT_FAILED && !session->standing.values.count &&
        answers_take_best(answers)) {
        lift_limits(session);
        record_costs(&listing);
        take_model(&listing);
    }
    session->context.activity = activity;
    context_fail(&session->context, status);
}

static void run_consequences(Session *session, const Question *question, Writer *draft) {
    static const struct {
        const char *name;
        Truth truth;
    } sides[] = {{"true", TRUTH_TRUE}, {"false", TRUTH_FALSE}, {"unknown", TRUTH_UNKNOWN}};
    const uint8_t *truths = program_consequences(session->work, question);
    enter_phase(&session->context, &session->statistics, PHASE_PRINTING);
    session->answer = truths ? ANSWER_SAT : ANSWER_UNSAT;
    if (!truths || session->options.quiet) {
        if (!session->json)
            write_string(remarks_of(session), truths ? "satisfiable\n" : NO_MODEL_TEXT);
        return;
    }
    Json *json = session->json ? json_new(session->work, draft) : NULL;
    if (json) {
        json_open_array(json, NULL);
        json_open_object(json, NULL);
    }
    for (size_t at = 0; at < COUNT_OF(sides); at++) {
        if (json)
            json_terms(json, sides[at].name, question->program, truths, sides[at].truth);
        else
            write_terms(draft, pool_format(session->work, "%s:", sides[at].name), question->program, truths,
                        sides[at].truth);
    }
    if (json)
        json_close_to(json, 0);
    print_draft(session, "models", draft);
}

static Literal chosen_literal(Session *session, const Program *program) {
    VEC_EACH (term, &program->shown)
        if (!strcmp(term->name, session->options.atom))
            return term->literal;
    context_error(&session->context, NO_SPAN, "--atom: the input shows nothing named '%s'", session->options.atom);
}

static void print_constraints(Session *session, const Program *program, const IndexVec *needed, Writer *draft) {
    Json *json = session->json;
    if (json)
        json_open_array(json, "core");
    VEC_EACH (position, needed) {
        Span span = program->constraints.items[*position].span;
        const char *text = span_summary(session->work, span);
        if (!json) {
            write_format(draft, "  %s:%u: %s\n", span.source->name, span_line(span), text);
            continue;
        }
        json_open_object(json, NULL);
        json_span(json, span);
        json_string(json, "text", text);
        json_string(json, "kind", "sentence");
        json_close(json);
    }
    if (!json) {
        print_draft(session, NULL, draft);
        return;
    }
    json_close(json);
    json_boolean(json, "minimal", true);
}

static void run_explanation(Session *session, const Question *question, Writer *draft) {
    const char *atom = session->options.atom, *truth = NULL;
    Literal literal = atom ? chosen_literal(session, question->program) : NO_LITERAL;
    IndexVec needed = {0};
    bool has_model = !program_clash(session->work, question, LITERAL_TRUE, &needed);
    if (has_model && atom)
        truth = program_clash(session->work, question, negate(literal), &needed) ? "true"
                : program_clash(session->work, question, literal, &needed)       ? "false"
                                                                                 : "unknown";
    enter_phase(&session->context, &session->statistics, PHASE_PRINTING);
    session->answer = has_model ? ANSWER_SAT : ANSWER_UNSAT;
    if (session->json && truth)
        json_string(session->json, "atom", truth);
    if (!has_model)
        write_string(draft, needed.count ? "unsatisfiable: these cannot all hold, and none of them can be left out\n"
                                         : "unsatisfiable: the rules have no stable model, even without constraints\n");
    else if (!atom)
        write_string(draft, "satisfiable: there is a model, so nothing clashes\n");
    else if (!strcmp(truth, "unknown"))
        write_format(draft, "%s is true in some models and false in others\n", atom);
    else
        write_format(draft, "%s is %s in every model, %s\n", atom, truth,
                     needed.count ? "because of" : "by the rules alone");
    print_constraints(session, question->program, &needed, draft);
}

static void run_writer(Session *session, const Program *program, Writer *draft) {
    if (session->options.quiet)
        return;
    enter_phase(&session->context, &session->statistics, PHASE_PRINTING);
    GroundFormat format = session->options.ground;
    write_program(session->json ? draft : &session->output, session->work, program,
                  format.dimacs ? NULL : &(TextOptions){format.justification, format.plain});
    if (session->json)
        json_bytes(session->json, "grounding", draft->buffer.items, draft->buffer.count);
}

static void warn_of_costs(Session *session, const Program *program, Sense sense) {
    if (sense && !program->costs.count)
        report(&session->context, SEVERITY_WARNING, NO_SPAN,
               "the program has no minimize statement, so every model costs 0");
    if (session->options.command == COMMAND_NONE && program->costs.count)
        report(&session->context, SEVERITY_WARNING, NO_SPAN,
               "the program's minimize statements are ignored; 'justid minimize' gives its best models");
}

static void record_sizes(Statistics *statistics, const Defnf *defnf) {
    statistics->atoms = defnf->atoms.count - 1;
    statistics->clauses = defnf_clause_count(defnf);
    statistics->literals = defnf->clause_literals.count + defnf->bodies.count;
}

void run_on_ground_input(Session *session, const Source *source, ProgramFormat format) {
    const Options *options = &session->options;
    Command command = options->command == COMMAND_NONE ? COMMAND_EXPAND : options->command;
    Sense sense = command == COMMAND_MINIMIZE   ? SENSE_MINIMISE
                  : command == COMMAND_MAXIMIZE ? SENSE_MAXIMISE
                                                : SENSE_NONE;
    Program *program = program_read(session->work, source, format, command == COMMAND_EXPLAIN);
    if (command == COMMAND_SAMPLE)
        start_sampling(session);
    Question question = {program, chosen_settings(session), &session->statistics};
    /* Printed models are total, so a partial one pays only by standing for several. */
    if (options->model_limit == 1 && (command == COMMAND_EXPAND || sense))
        question.settings.no_relevance |= !question.settings.exact_relevance;
    record_sizes(&session->statistics, program->defnf);
    check_flags(session, program, command);
    choose_terms(session, program);
    warn_of_idle_flags(&session->context, options, command);
    warn_of_costs(session, program, sense);
    print_diagnostics(session);
    if (sense)
        name_costs(session, program);
    Writer draft = {.pool = session->work};
    if (command == COMMAND_COUNT)
        print_count(session, program_count(session->work, &question), &draft);
    else if (command == COMMAND_PROPAGATE)
        run_consequences(session, &question, &draft);
    else if (command == COMMAND_EXPLAIN)
        run_explanation(session, &question, &draft);
    else if (command == COMMAND_GROUND)
        run_writer(session, program, &draft);
    else if (command == COMMAND_SAMPLE)
        run_listing(session, &question, answers_drawn(session->work, &question, options->model_limit));
    else if (command != COMMAND_CHECK)
        run_listing(session, &question, answers_new(session->work, &question, sense));
}
