/* Reading into a knowledge base. Each call reports all the errors that it finds and then fails with STATUS_BAD_INPUT;
 * warnings stay in the context's diagnostics. */
#ifndef INFERENCE_LOAD_H
#define INFERENCE_LOAD_H

#include "logic/base.h"

/* The files are one knowledge base. "-" is standard input. */
void load_files(KnowledgeBase *base, const char *const *paths, size_t count);

/* One file. `refuse` sees the real path of each file before it is read, and gives NULL or the reason to refuse it. */
void load_guarded(KnowledgeBase *base, const char *path, const char *(*refuse)(void *data, const char *path),
                  void *data);

/* `name` stands for the text in messages. Both are copied. */
void load_text(KnowledgeBase *base, const char *name, const char *text, size_t length);

/* How tables were saved. A field that is 0 is detected. */
typedef struct TableDialect {
    bool has_header, has_no_header;
    char separator, decimal;
} TableDialect;

/* Fills types, predicates and functions from CSV files. Each source is NAME=PATH. */
void load_tables(Structure *structure, const char *const *sources, size_t count, TableDialect dialect);

#endif
