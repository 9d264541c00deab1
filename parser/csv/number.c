/* Numbers as spreadsheets write them: 1234.5, 1.234,5, 1 234,5, +1.5E+03. */
#include "parser/csv/import.h"

#include <ctype.h>

enum { LONGEST_NUMBER = 400, MOST_EXPONENT_DIGITS = 3 };

typedef struct Spelt {
    char digits[LONGEST_NUMBER + 1];
    size_t count, whole; /* `whole` of them come before the decimal sign */
    int exponent;
    bool negative;
} Spelt;

static bool is_digit(char byte) {
    return isdigit((unsigned char)byte);
}

static bool skip(const char **text, const char *prefix) {
    bool found = **text == *prefix && !strncmp(*text, prefix, strlen(prefix));
    *text += found ? strlen(prefix) : 0;
    return found;
}

static size_t take_digits(Spelt *spelt, const char **text) {
    size_t before = spelt->count;
    while (is_digit(**text) && spelt->count < LONGEST_NUMBER)
        spelt->digits[spelt->count++] = *(*text)++;
    return spelt->count - before;
}

static bool skip_grouping(const char **text, char decimal_sign) {
    return skip(text, decimal_sign == '.' ? "," : ".") || skip(text, " ") || skip(text, "'") ||
           skip(text, "\xC2\xA0") || skip(text, "\xE2\x80\xAF") || skip(text, "’");
}

static bool take_exponent(Spelt *spelt, const char **text) {
    bool negative = !skip(text, "+") && skip(text, "-");
    int length = 0;
    for (; is_digit(**text) && length < MOST_EXPONENT_DIGITS; length++)
        spelt->exponent = 10 * spelt->exponent + (*(*text)++ - '0');
    spelt->exponent *= negative ? -1 : 1;
    return length;
}

static bool spell(Spelt *spelt, const char *text, char decimal_sign) {
    spelt->count = 0;
    spelt->exponent = 0;
    spelt->negative = !skip(&text, "+") && (skip(&text, "-") || skip(&text, "−"));
    size_t first = take_digits(spelt, &text);
    while (*text && first && first <= 3 && *spelt->digits != '0' && skip_grouping(&text, decimal_sign))
        if (take_digits(spelt, &text) != 3)
            return false;
    spelt->whole = spelt->count;
    if (skip(&text, (char[]){decimal_sign, '\0'}))
        take_digits(spelt, &text);
    if ((skip(&text, "e") || skip(&text, "E")) && !take_exponent(spelt, &text))
        return false;
    return spelt->count && !*text;
}

char evident_decimal_sign(const char *text) {
    Spelt spelt;
    if (!strpbrk(text, ".,"))
        return 0;
    bool with_point = spell(&spelt, text, '.'), with_comma = spell(&spelt, text, ',');
    return with_point == with_comma ? 0 : with_point ? '.' : ',';
}

Value read_number(Universe *universe, const char *text, char decimal_sign) {
    Spelt spelt;
    if (!spell(&spelt, text, decimal_sign))
        return VALUE_UNDEFINED;
    int point = (int)spelt.whole + spelt.exponent, count = (int)spelt.count;
    if (point < -LONGEST_NUMBER || point > LONGEST_NUMBER)
        return VALUE_UNDEFINED;
    char plain[2 * LONGEST_NUMBER + 3];
    size_t length = 0;
    for (int at = point > 0 ? 0 : point - 1; at < count || at < point; at++) {
        if (at == point)
            plain[length++] = '.';
        plain[length++] = at >= 0 && at < count ? spelt.digits[at] : '0';
    }
    return number_value(universe, plain, length, spelt.negative);
}
