/* One run of the program: what was asked, what has been found, and where it is printed.
 *
 * A result is drafted in memory and printed whole, so that a limit never leaves half of one, or invalid JSON. */
#ifndef CLI_SESSION_H
#define CLI_SESSION_H

#include "cli/json.h"
#include "cli/options.h"
#include "inference/models.h"
#include "script/script.h"

enum { EXIT_ANSWERED, EXIT_NO_MODEL, EXIT_BAD_INPUT, EXIT_STOPPED };

#define NO_MODEL_TEXT "unsatisfiable: there is no model\n"

typedef enum Answer { ANSWER_DONE, ANSWER_SAT, ANSWER_UNSAT } Answer;

typedef struct Progress {
    bool is_wanted, is_showing;
    double start, next;
} Progress;

typedef struct Session {
    Context context;
    Options options;
    KnowledgeBase *base;
    Script *script;
    Pool *work; /* the inference's */
    Statistics statistics;
    Writer output, errors;
    Writer captured;   /* what Lua prints, when the format is JSON */
    Writer input_line; /* what Lua has read */
    Json *json;        /* NULL unless that is the format; its one object is open */
    int write_error;   /* errno, once standard output has failed */
    bool colour;
    Progress progress;
    size_t diagnostics_printed;
    Answer answer;
    bool runs_lua;
    int script_exit_code;
    bool lists_models, is_complete; /* complete: there are no more models */
    uint64_t model_count;
    const NamedTerm *objective; /* NULL unless that is being optimised */
    Words cost_names;           /* in its place, the priorities of ground input */
    Scoreboard standing;
} Session;

/* streams.c */
void open_writers(Session *session);
void print_draft(Session *session, const char *key, const Writer *draft); /* in JSON, as the value of `key` */
Writer *remarks_of(Session *session);     /* for verdicts and figures, which would spoil another program's format */
void print_diagnostics(Session *session); /* those that are new */

/* progress.c */
void start_progress(Session *session);
void erase_progress(Session *session);

/* input.c */
ProgramFormat read_input(Session *session, const Source **source); /* as load_files_or_program */
Settings chosen_settings(const Session *session);
const Structure *chosen_structure(Session *session, const Vocabulary *vocabulary); /* over at least that */
Problem chosen_problem(Session *session);
void load_tables_into_block(Session *session); /* for Lua, which finds structures by name */

/* commands.c, explain.c, propagate.c and models.c */
void run_command(Session *session, Command command);
void print_count(Session *session, const Count *count, Writer *draft);
void run_explain(Session *session, Writer *draft);
void run_propagate(Session *session, Writer *draft);
void run_models(Session *session, Command command);

/* The limit that stopped a search must not stop the printing of what it found, but a second interrupt still does. */
void lift_limits(Session *session);

/* sample.c. The first checks the flags, and without --seed draws one and prints it. */
void start_sampling(Session *session);
void run_sample(Session *session);

/* page.c */
void run_page(Session *session);

/* ground_input.c */
void run_on_ground_input(Session *session, const Source *source, ProgramFormat format);

/* summary.c: all that follows the results. `activity` is what `status` cut short. */
void print_summary(Session *session, Status status, Activity activity);

/* standing.c. `lead` goes before each line. */
bool is_optimum_proven(const Session *session);
void write_standing(const Session *session, Writer *writer, const char *lead);
void json_standing(const Session *session);
void describe_standing(const Session *session, Writer *line);
void write_model_values(const Session *session, Writer *writer, const ValueVec *values);
void json_model_values(const Session *session, Json *json, const ValueVec *values);

/* figures.c */
void print_figures(Session *session);

#endif
