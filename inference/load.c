#include "inference/load.h"

#include "parser/parser.h"

/* A later file's names would not resolve after an earlier file's errors, so the first file with errors ends it. */
void load_files(KnowledgeBase *base, const char *const *paths, size_t count) {
    for (size_t at = 0; at < count; at++)
        parser_load_file(base, paths[at], NULL);
}

void load_guarded(KnowledgeBase *base, const char *path, const char *(*refuse)(void *data, const char *path),
                  void *data) {
    parser_load_file(base, path, &(PathGuard){refuse, data});
}

void load_text(KnowledgeBase *base, const char *name, const char *text, size_t length) {
    parser_load_text(base, name, text, length, NULL);
}

void load_tables(Structure *structure, const char *const *sources, size_t count, TableDialect dialect) {
    Pool *pool = structure->pool;
    DataFile *files = POOL_ARRAY(pool, DataFile, count);
    for (size_t at = 0; at < count; at++) {
        const char *source = sources[at], *sign = strchr(source, '=');
        if (!sign || sign == source || !sign[1])
            context_error(pool_context(pool), NO_SPAN, "a table is given as NAME=FILE.csv, not as '%s'", source);
        files[at] = (DataFile){pool_substring(pool, source, (size_t)(sign - source)), sign + 1};
    }
    CsvHeader header = dialect.has_header ? CSV_HEADER_YES : dialect.has_no_header ? CSV_HEADER_NO : CSV_HEADER_DETECT;
    parser_load_data(structure, files, count, (CsvOptions){header, dialect.separator, dialect.decimal});
}
