#include "parser/parser.h"

void parser_load_data(Structure *structure, const DataFile *files, size_t count, CsvOptions options) {
    (void)files, (void)options;
    if (count)
        context_error(structure->vocabulary->base->context, NO_SPAN, "tables cannot be read yet");
}
