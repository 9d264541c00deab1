/* The value of --set: an element for a constant, yes or no for a proposition, and else a list of elements and ranges.
 * An element is spelt as in a cell or as in a structure. */
#include "parser/csv/import.h"
#include "parser/reader/elements.h"

static Value read_element(const Import *import, const char *text) {
    Reader *reader = import->reader;
    const Type *type = import->symbol->types[0];
    bool is_fraction = lies_under(type, BUILTIN_FLOAT) && strchr(text, '/');
    if (*text == '"' || is_fraction)
        return parser_read_element(reader->vocabulary, type, import->sheet.source->name, text);
    Spot spot = {.text = text + (type->calendar && *text == '#')};
    Value element;
    if (read_cell(import, spot.text, 0, &element) > READ_AS_TEXT) {
        complain_of_cell(import, spot, 0);
        give_up(reader);
    }
    return element;
}

static void read_item(const Import *import, const char *item, Table *table, ValueVec *ranges) {
    Reader *reader = import->reader;
    const char *dots = *item == '"' ? NULL : strstr(item, "..");
    Value low = read_element(import, dots ? trimmed(reader->scratch, item, dots) : item);
    if (!dots) {
        table_append(table, &low);
        return;
    }
    Value high = read_element(import, trimmed(reader->scratch, dots + 2, dots + strlen(dots)));
    if (!value_is_small(low) || !value_is_small(high))
        refuse(reader, (Span){import->sheet.source, 0, 0}, NULL,
               "here a range runs between two integers, dates or times");
    if (low > high)
        warn(reader, (Span){import->sheet.source, 0, 0}, "the range %s is empty, since it ends before it starts", item);
    vec_append(reader->scratch, ranges, ((Value[]){low, high}), 2);
}

/* Items end at a comma or a semicolon that is outside quotes and parentheses. */
static void read_list(const Import *import, const char *text, Table *table, ValueVec *ranges) {
    Pool *pool = import->reader->scratch;
    size_t length = strlen(text);
    if (*text == '{' && text[length - 1] == '}')
        text = trimmed(pool, text + 1, text + length - 1);
    char separator = strchr(text, ';') ? ';' : ',';
    for (const char *end = text; *text; text = end += *end != '\0') {
        bool is_quoted = false;
        for (int depth = 0; *end && (depth || is_quoted || *end != separator); end++) {
            is_quoted ^= *end == '"' && (end == text || end[-1] != '\\');
            depth += is_quoted ? 0 : (*end == '(') - (*end == ')');
        }
        if (*trimmed(pool, text, end))
            read_item(import, trimmed(pool, text, end), table, ranges);
    }
}

void read_setting(Import *import, const Source *source, Table *table, ValueVec *ranges) {
    Reader *reader = import->reader;
    const Symbol *symbol = import->symbol;
    const char *text = trimmed(reader->scratch, source->text, source->text + source->length);
    import->sheet = (Sheet){.source = source, .separator = ','};
    import->habits[0].orders = orders_asked(import->options.dates);
    if (symbol->width > 1)
        refuse(reader, NO_SPAN, "give its rows in a file, as in --data NAME=FILE.csv",
               "--set gives a constant, a proposition or a set of elements, but '%s' is %s", symbol->name,
               show_declaration(reader, symbol));
    if (!symbol->width && (!*text || read_truth(text) == TRUTH_UNKNOWN))
        refuse(reader, (Span){source, 0, 0}, NULL, "'%s' is true or false", symbol->name);
    if (symbol->arity)
        read_list(import, text, table, ranges);
    else if (symbol->width || read_truth(text) == TRUTH_TRUE)
        table_append(table, (Value[]){symbol->width ? read_element(import, text) : 0});
}
