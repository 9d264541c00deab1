/* The commands and flags, and what a command line asks for. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "inference/ground.h"
#include "inference/load.h"

typedef enum Command {
    COMMAND_EXPAND,
    COMMAND_COUNT,
    COMMAND_MINIMIZE,
    COMMAND_MAXIMIZE,
    COMMAND_PROPAGATE,
    COMMAND_QUERY,
    COMMAND_EXPLAIN,
    COMMAND_CHECK,
    COMMAND_GROUND,
    COMMAND_SAMPLE,
    COMMAND_PAGE,
    COMMAND_NONE, /* Lua if there is any to run, else expand */
} Command;

typedef enum Format { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV, FORMAT_DOT, FORMAT_DIMACS, FORMAT_COUNT } Format;

typedef struct Options {
    Command command;
    Format format;
    Words files, terms, theories, structures, shown;
    const char *output, *query, *atom, *lua;
    const char *page_path, *title;
    const char *encoding;
    const char *language; /* of --dialect */
    Data data;
    uint64_t model_limit; /* 0 for all */
    uint64_t best_count;  /* 0 for only the optimum */
    uint64_t megabytes;   /* 0 for what the machine has */
    double seconds;       /* 0 for no limit */
    Settings settings;
    GroundFormat ground;
    bool quiet, withdraw, stats, no_warnings, trust, interactive, help, version;
    uint64_t given; /* a bit for each entry of `flags` */
} Options;

typedef enum FlagKind {
    FLAG_SWITCH,    /* bool */
    FLAG_WORD,      /* const char * */
    FLAG_WORDS,     /* Words, one more each time */
    FLAG_NUMBER,    /* uint64_t */
    FLAG_THREADS,   /* unsigned */
    FLAG_SECONDS,   /* double */
    FLAG_FORMAT,    /* Format */
    FLAG_RELEVANCE, /* Settings */
    FLAG_GROUNDING, /* Settings */
    FLAG_HEADER,    /* TableDialect, as are the next three */
    FLAG_SEPARATOR,
    FLAG_DECIMAL,
    FLAG_DATES,
} FlagKind;

#define ONLY(command) (1U << COMMAND_##command)

typedef struct Flag {
    const char *name;
    const char *value; /* what stands for its value in the help; NULL for a switch */
    FlagKind kind;
    unsigned commands; /* those that it acts on, by ONLY; 0 for all */
    size_t offset;     /* in Options */
    const char *help;
} Flag;

/* The last has no name. */
extern const Flag flags[];

typedef struct CommandInfo {
    const char *name, *summary;
    const char *examples[3]; /* arguments, a tab, and what they do */
} CommandInfo;

extern const CommandInfo commands[COMMAND_NONE + 1];

/* Cannot fail, so that a usage error can be given in the format that was asked for. */
bool asks_for_json(int count, char **arguments);

/* A usage error is reported, and fails. */
void read_options(Pool *pool, Options *options, int count, char **arguments);

bool is_flag_given(const Options *options, const char *name);

/* Warns of each flag that was given but does not act on `command`, where COMMAND_NONE is a run of Lua. */
void warn_of_idle_flags(Context *context, const Options *options, Command command);

/* Of one command, or with COMMAND_NONE of all. */
void write_help(Writer *writer, Command command);

#endif
