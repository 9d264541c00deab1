/* Filling types and symbols of a finished structure from CSV tables and settings. It becomes a draft again, so that the
 * types are completed and the tables checked just as for a structure block. Types come first, since their elements help
 * to make sense of the other tables. */
#include "lexer/file.h"
#include "logic/print.h"
#include "parser/csv/import.h"
#include "parser/grammar.h"
#include "parser/reader/elements.h"
#include "parser/reader/lookup.h"

typedef struct Job {
    const DataFile *file;
    Import *import;      /* without a symbol, if the header is to name them */
    const char *mapping; /* of columns, by hand; or NULL */
} Job;

typedef struct Loading {
    Reader reader;
    Structure *structure;
    const DataFile *files;
    size_t count;
    CsvOptions options;
    Job *jobs;
    ImportVec imports; /* of all tables: those for types, then those for symbols */
} Loading;

/* An overloaded name comes with its types or its arity, as in a structure. */
static const Symbol *symbol_called(Reader *reader, const char *text, bool is_setting) {
    reader_parse(reader, source_of_text(reader, is_setting ? "--set" : "--data", text), T_START_POINTER);
    const Node *name = reader->atom;
    SymbolVec symbols = lookup_symbols(reader, name, WANTED_ANY);
    if (!NARROW(&symbols, symbol, symbol->kind != SYMBOL_CONSTRUCTOR && (symbol->width || is_setting)))
        refuse(reader, name->span, NULL, "'%s' has no rows, so no table can give it", name->text);
    NARROW(&symbols, symbol, is_type_predicate(symbol) == !name->signature);
    NARROW(&symbols, symbol, !is_setting || symbol->width <= 1);
    if (symbols.count > 1)
        refuse_ambiguous(reader, name, &symbols);
    if (!is_type_predicate(symbols.items[0]))
        return symbols.items[0];
    Type *type = symbols.items[0]->types[0];
    if (!is_given_by_structure(type))
        refuse(reader, name->span,
               type->fixed && !type->builtin ? "move them to the structure, where they can be replaced" : NULL,
               "the vocabulary already fixes the elements of '%s'", name->text);
    return type_predicate(reader->pool, type);
}

/* NAME, perhaps <ct>, and perhaps the columns in parentheses. */
static Job name_job(Loading *loading, const DataFile *file) {
    Reader *reader = &loading->reader;
    Job job = {file, import_new(reader, loading->options, NULL), NULL};
    if (!file->name)
        return job;
    size_t length = file->value ? strlen(file->name) : strcspn(file->name, "(");
    job.mapping = file->name[length] ? file->name + length : NULL;
    job.import->leaves_open = !file->value && length > 4 && !strncmp(file->name + length - 4, "<ct>", 4);
    length -= job.import->leaves_open ? 4 : 0;
    job.import->symbol = symbol_called(reader, pool_substring(reader->pool, file->name, length), file->value);
    if (job.import->leaves_open && is_type_predicate(job.import->symbol))
        refuse(reader, NO_SPAN, NULL, "'%s' is a type, so it must be given whole", job.import->symbol->name);
    return job;
}

static void open_table(Job *job) {
    Import *table = job->import;
    Reader *reader = table->reader;
    const Source *source = file_read(reader->base->pool, job->file->path, reader->base->code_page, NO_SPAN);
    vec_push(reader->base->pool, &reader->base->sources, source);
    split_table(table, source);
    if (table->symbol)
        return;
    if (table->options.header != CSV_HEADER_NO)
        find_wide_header(table);
    const Symbol *namesake = names_symbol(table) ? NULL : namesake_of_file(reader, source);
    if (namesake && (!is_type_predicate(namesake) || (!table->header && is_given_by_structure(namesake->types[0])))) {
        job->import = import_new(reader, table->options, namesake);
        split_table(job->import, source);
    } else if (!table->header) {
        refuse(
            reader, (Span){source, 0, 0},
            pool_format(reader->scratch, "head its columns with their names, or pass --data NAME=%s", job->file->path),
            "no header of this table names a type or symbol of vocabulary %s", reader->vocabulary->name);
    }
}

/* NAME= means the type, if there is one. */
static void warn_of_namesake(const Import *import) {
    Reader *reader = import->reader;
    VEC_EACH (symbol, vocabulary_symbols_named(reader->vocabulary, import->symbol->name)) {
        if ((*symbol)->kind == SYMBOL_CONSTRUCTOR || (*symbol)->width < 2 || (*symbol)->width > import->width)
            continue;
        Writer name = {.pool = reader->scratch};
        write_typed_name(&name, *symbol, NULL);
        if (warn(reader, (Span){import->sheet.source, 0, 0}, "this table fills the type '%s', and not %s",
                 import->symbol->name, show_declaration(reader, *symbol)))
            hint(reader, "for that, pass --data '%s=%s'", writer_text(&name), import->sheet.source->name);
    }
}

static void plan_job(Loading *loading, Job *job, bool for_types) {
    Reader *reader = &loading->reader;
    const Symbol *symbol = job->import->symbol;
    if (job->file->value || (symbol && !for_types && is_type_predicate(symbol)) ||
        (symbol && for_types && !is_type_predicate(symbol)))
        return;
    if (!job->import->sheet.source)
        open_table(job);
    Import *import = job->import;
    if (!import->symbol) {
        (for_types ? add_wide_types : add_wide_symbols)(import, &loading->imports);
    } else if (is_type_predicate(import->symbol) == for_types) {
        job->mapping ? map_columns(import, job->mapping) : find_header(import);
        if (for_types && !job->mapping)
            warn_of_namesake(import);
        vec_push(reader->pool, &loading->imports, import);
    }
}

static void plan_tables(Loading *loading, bool for_types) {
    size_t first = loading->imports.count;
    for (size_t at = 0; at < loading->count; at++) {
        plan_job(loading, &loading->jobs[at], for_types);
        renew_scratch(&loading->reader);
    }
    if (loading->imports.count > first)
        survey_tables(loading->imports.items + first, loading->imports.count - first);
}

static void warn_of_replacing(Reader *reader, const Symbol *symbol, Span span, const char *path) {
    warn(reader, span, "the table '%s' replaces what the structure says of '%s'", path, symbol->name);
}

static Span all_of(const Source *source) {
    return (Span){source, 0, source->length};
}

static const Source *source_of_setting(Reader *reader, const DataFile *file) {
    const Source *text = source_of_text(reader, "", file->value);
    Pool *pool = reader->base->pool;
    return source_new(pool, pool_format(pool, "--set %s", file->name), pool_copy(pool, text->text, text->length + 2, 1),
                      text->length);
}

static void add_elements(Reader *reader, const Type *type, const Table *elements, const Source *source) {
    Domain *domain = draft_domain(reader, type);
    for (size_t row = 0; row < elements->count; row++)
        domain_add(domain, elements->values[row], elements->values[row]);
    draft_type(reader, type)->span = all_of(source);
}

static void close_type(Reader *reader, const Type *type) {
    Domain *domain = draft_domain(reader, type);
    domain_seal(domain);
    domain->given = true;
    structure_set_domain(reader->draft->structure, type, domain);
}

static void set_type(Job *job) {
    Reader *reader = job->import->reader;
    const Type *type = job->import->symbol->types[0];
    const Source *source = source_of_setting(reader, job->file);
    Table elements = table_empty(reader->scratch, 1);
    ValueVec ranges = {0};
    draft_type(reader, type)->domain = NULL;
    read_setting(job->import, source, &elements, &ranges);
    add_elements(reader, type, &elements, source);
    for (size_t at = 0; at < ranges.count; at += 2)
        domain_add(draft_domain(reader, type), ranges.items[at], ranges.items[at + 1]);
    close_type(reader, type);
}

/* Says whether the table lists the whole type. One that was given without a name does so if the type is its key: the
 * first column, without repeats. Otherwise other tables may bring more elements. */
static bool fill_type(const Import *import) {
    Reader *reader = import->reader;
    const Type *type = import->symbol->types[0];
    Table empty = table_empty(reader->scratch, 1), tables[] = {empty, empty, empty};
    read_records(import, tables, NULL);
    if (!is_left_out(reader, type))
        return false;
    Table *elements = &tables[TRUTH_TRUE];
    add_elements(reader, type, elements, import->sheet.source);
    if (!import->is_shared || import->truth_column != NO_COLUMN)
        return true;
    table_sort(elements);
    return !import->columns[0] && elements->count == record_count(import);
}

static bool is_for_type(const Job *job) {
    return job->import->symbol && is_type_predicate(job->import->symbol);
}

static void load_types(Loading *loading) {
    Reader *reader = &loading->reader;
    Job *end = loading->jobs + loading->count;
    for (const Job *job = loading->jobs; job < end; job++) {
        TypeEntry *entry = is_for_type(job) ? draft_type(reader, job->import->symbol->types[0]) : NULL;
        if (entry && entry->domain && entry->domain->given && entry->domain->size && !job->file->value)
            warn_of_replacing(reader, job->import->symbol, loading->structure->span, job->file->path);
        if (entry)
            entry->domain = NULL;
    }
    for (Job *job = loading->jobs; job < end; job++)
        if (is_for_type(job) && job->file->value)
            set_type(job);
    plan_tables(loading, true);
    VEC(const Type *) whole = {0};
    /* Where a table has the type's name, those without one are held to it. */
    for (int shared = 0; shared < 2; shared++) {
        VEC_EACH (import, &loading->imports) {
            if ((*import)->is_shared == shared && fill_type(*import))
                vec_push(reader->pool, &whole, (*import)->symbol->types[0]);
            renew_scratch(reader);
            check_error_count(reader);
        }
        while (whole.count)
            close_type(reader, vec_pop(&whole));
    }
}

/* The first table or setting for a symbol clears it. */
static Interpretation *claim_symbol(const Import *import, const Source *source, bool warns) {
    Reader *reader = import->reader;
    Structure *structure = reader->draft->structure;
    const Symbol *symbol = import->symbol;
    Entry *entry = draft_entry(reader, symbol);
    Interpretation *interpretation = structure_edit(structure, symbol);
    if (!entry->parts[PART_WHOLE].source && !entry->parts[PART_TRUE].source) {
        if (warns && !structure_is_silent(structure, symbol))
            warn_of_replacing(reader, symbol, structure_place(structure, symbol, NO_SPAN), source->name);
        Table empty = table_empty(structure->pool, symbol->width);
        *interpretation = (Interpretation){{empty, empty, empty}, TRUTH_UNKNOWN, NULL};
        structure_set_place(structure, symbol, NO_SPAN);
    }
    interpretation->rest = import->leaves_open ? interpretation->rest : TRUTH_FALSE;
    entry->parts[import->leaves_open ? PART_TRUE : PART_WHOLE] = all_of(source);
    return interpretation;
}

static void fill_symbol(const Import *import) {
    Structure *structure = import->reader->draft->structure;
    Interpretation *interpretation = claim_symbol(import, import->sheet.source, true);
    read_records(import, interpretation->tables, places_new(structure, import->symbol, import->sheet.source));
}

/* It overrides the tables too. */
static void set_symbol(Job *job) {
    Reader *reader = job->import->reader;
    const Source *source = source_of_setting(reader, job->file);
    Table *tables = claim_symbol(job->import, source, false)->tables;
    ValueVec ranges = {0};
    tables[TRUTH_TRUE].count = tables[TRUTH_FALSE].count = 0;
    structure_set_place(reader->draft->structure, job->import->symbol, all_of(source));
    read_setting(job->import, source, &tables[TRUTH_TRUE], &ranges);
    for (size_t at = 0; at < ranges.count; at += 2) {
        for (Value element = ranges.items[at]; element <= ranges.items[at + 1]; element++) {
            context_poll(reader->context);
            table_append(&tables[TRUTH_TRUE], &element);
        }
    }
}

/* The rows that say no have brought their elements by now, and stay only where the rest is unknown. */
static void settle_denials(Reader *reader, const Symbol *symbol) {
    Structure *structure = reader->draft->structure;
    Interpretation *interpretation = structure_edit(structure, symbol);
    Table *denied = &interpretation->tables[TRUTH_FALSE];
    for (size_t row = 0; row < denied->count; row++) {
        context_poll(reader->context);
        if (!table_contains(&interpretation->tables[TRUTH_TRUE], table_row(denied, row)))
            continue;
        Writer atom = {.pool = reader->scratch};
        write_atom(&atom, symbol, table_row(denied, row), NULL);
        refuse(reader, fact_place(structure, symbol, table_row(denied, row)), NULL, "%s has both a yes and a no",
               writer_text(&atom));
    }
    if (interpretation->rest == TRUTH_FALSE)
        *denied = table_empty(structure->pool, symbol->width);
}

static void load_symbols(Loading *loading) {
    Reader *reader = &loading->reader;
    size_t first = loading->imports.count;
    plan_tables(loading, false);
    for (size_t at = first; at < loading->imports.count; at++) {
        fill_symbol(loading->imports.items[at]);
        renew_scratch(reader);
        check_error_count(reader);
    }
    for (Job *job = loading->jobs; job < loading->jobs + loading->count; job++)
        if (job->file->value && !is_for_type(job))
            set_symbol(job);
    for (const Job *job = loading->jobs; job < loading->jobs + loading->count; job++)
        if (!job->import->symbol)
            warn_of_idle_columns(job->import, &loading->imports);
}

static void load_tables(void *data) {
    Loading *loading = data;
    Reader *reader = &loading->reader;
    loading->jobs = POOL_ARRAY(reader->pool, Job, loading->count);
    for (size_t at = 0; at < loading->count; at++)
        loading->jobs[at] = name_job(loading, &loading->files[at]);
    reader->draft = draft_new(reader, loading->structure);
    reader->block_errors_before = reader->errors_before;
    draft_reopen_types(reader);
    load_types(loading);
    if (!block_has_errors(reader))
        load_symbols(loading);
    for (size_t at = 0; at < loading->count; at++)
        pool_free(loading->jobs[at].import->sheet.pool);
    draft_reopen_symbols(reader);
    draft_finish(reader);
    VEC_EACH (import, &loading->imports)
        if (!is_type_predicate((*import)->symbol) && !block_has_errors(reader))
            settle_denials(reader, (*import)->symbol);
}

void parser_load_data(Structure *structure, const DataFile *files, size_t count, CsvOptions options) {
    if (!count)
        return;
    Loading loading = {.structure = structure, .files = files, .count = count, .options = options};
    reader_init(&loading.reader, structure->vocabulary->base);
    loading.reader.vocabulary = structure->vocabulary;
    reader_run(&loading.reader, load_tables, &loading);
}
