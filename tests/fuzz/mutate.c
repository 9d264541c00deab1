/* Mutations that mostly keep an input well formed, so that it gets past the parser to the grounder. */
#include "core/random.h"
#include "core/vec.h"

#include <ctype.h>
#include <stdbool.h>

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t length, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t room, unsigned seed);

enum { LONGEST_PIECE = 400, TRIES = 40 };

typedef struct Text {
    char *bytes;
    size_t length, room;
    Random random;
} Text;

typedef struct Piece {
    size_t start, length;
} Piece;

static int is_in_word(int byte) {
    return isalnum(byte) || byte == '_';
}

static int is_in_sign(int byte) {
    return byte && strchr("&|<=>~+-*/%^!?", byte);
}

static int is_in_line(int byte) {
    return byte != '\n';
}

static int is_in_operand(int byte) {
    return !strchr("\n&|:.{};", byte);
}

static Piece pick(Text *text, int (*belongs)(int)) {
    size_t start = 0;
    for (int tried = 0; tried < TRIES && !(tried && belongs((uint8_t)text->bytes[start])); tried++)
        start = random_below(&text->random, (uint32_t)text->length);
    size_t end = start;
    while (start && belongs((uint8_t)text->bytes[start - 1]))
        start--;
    while (end < text->length && belongs((uint8_t)text->bytes[end]))
        end++;
    return (Piece){start, end - start};
}

static void replace(Text *text, Piece piece, const char *by, size_t length) {
    char copy[LONGEST_PIECE];
    if (length > sizeof copy || text->length - piece.length + length > text->room)
        return;
    memcpy(copy, by, length);
    size_t end = piece.start + piece.length;
    memmove(text->bytes + piece.start + length, text->bytes + end, text->length - end);
    memcpy(text->bytes + piece.start, copy, length);
    text->length += length - piece.length;
}

static void copy_over(Text *text, int (*belongs)(int)) {
    Piece from = pick(text, belongs);
    replace(text, pick(text, belongs), text->bytes + from.start, from.length);
}

static void put_one_of(Text *text, int (*belongs)(int), const char *const *choices, size_t count) {
    const char *choice = choices[random_below(&text->random, (uint32_t)count)];
    replace(text, pick(text, belongs), choice, strlen(choice));
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t length, size_t room, unsigned seed) {
    static const char *const signs[] = {"&", "|", "=>", "<=", "<=>", "&~", "=", "~=", "<",  "=<",  ">=",
                                        "+", "-", "*",  "/",  "%",   "^",  "!", "?",  "?1", "?>1", "<ct>="};
    static const char *const numbers[] = {"0",
                                          "1",
                                          "-1",
                                          "2",
                                          "7",
                                          "0.5",
                                          "1000000000",
                                          "4611686018427387904",
                                          "9223372036854775807",
                                          "-9223372036854775808"};
    static const char *const words[] = {"int", "nat", "float", "string", "char", "sum", "prod",
                                        "min", "max", "true",  "ct",     "cf",   "u"};
    Text text = {(char *)bytes, length, room, {seed}};
    switch (length ? random_below(&text.random, 10) : UINT32_MAX) {
    case 0:
        copy_over(&text, is_in_word);
        break;
    case 1:
        copy_over(&text, is_in_operand);
        break;
    case 2:
        copy_over(&text, is_in_line);
        break;
    case 3:
        replace(&text, pick(&text, is_in_line), "", 0);
        break;
    case 4:
        put_one_of(&text, is_in_sign, signs, COUNT_OF(signs));
        break;
    case 5:
        put_one_of(&text, isdigit, numbers, COUNT_OF(numbers));
        break;
    case 6:
        put_one_of(&text, is_in_word, words, COUNT_OF(words));
        break;
    default:
        return LLVMFuzzerMutate(bytes, length, room);
    }
    return text.length;
}
