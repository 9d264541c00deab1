/* Bringing numbers into their one form, and to and from decimal text. No step depends on the locale. */
#include "logic/universe.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { EXACT_DIGITS = 36, DOUBLE_DIGITS = 17, EXPONENT_CAP = 100000 };

/* digits * 10^exponent */
typedef struct Decimal {
    bool negative;
    char digits[EXACT_DIGITS + 1];
    int count;
    int64_t exponent;
} Decimal;

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

static int64_t read_exponent(const char *at, const char *end) {
    bool negative = at < end && *at == '-';
    int64_t exponent = 0;
    for (; at < end; at++)
        if (is_digit(*at) && exponent < EXPONENT_CAP)
            exponent = 10 * exponent + (*at - '0');
    return negative ? -exponent : exponent;
}

static Decimal read_decimal(const char *at, const char *end) {
    Decimal decimal = {.negative = at < end && *at == '-'};
    bool in_fraction = false;
    for (at += at < end && (*at == '-' || *at == '+'); at < end && *at != 'e' && *at != 'E'; at++) {
        if (!is_digit(*at)) {
            in_fraction = true;
            continue;
        }
        decimal.exponent -= in_fraction;
        if (decimal.count == EXACT_DIGITS)
            decimal.exponent++;
        else if (decimal.count || *at != '0')
            decimal.digits[decimal.count++] = *at;
    }
    if (at < end)
        decimal.exponent += read_exponent(at + 1, end);
    for (; decimal.count && decimal.digits[decimal.count - 1] == '0'; decimal.exponent++)
        decimal.digits[--decimal.count] = '\0';
    return decimal;
}

static double decimal_to_double(const Decimal *decimal) {
    char text[EXACT_DIGITS + 32];
    snprintf(text, sizeof text, "%s0%se%lld", decimal->negative ? "-" : "", decimal->digits,
             (long long)decimal->exponent);
    return strtod(text, NULL);
}

static Decimal shortest_decimal(double real) {
    for (int digits = DOUBLE_DIGITS - 2;; digits++) {
        char text[64];
        int length = snprintf(text, sizeof text, "%.*e", digits - 1, real);
        Decimal decimal = read_decimal(text, text + length);
        if (digits == DOUBLE_DIGITS || decimal_to_double(&decimal) == real)
            return decimal;
    }
}

/* VALUE_UNDEFINED if it does not fit in 64 bits. */
static Value exact_ratio(Universe *universe, __int128_t numerator, __int128_t denominator) {
    __int128_t divisor = numerator < 0 ? -numerator : numerator, other = denominator < 0 ? -denominator : denominator;
    while (other) {
        __int128_t remainder = divisor % other;
        divisor = other;
        other = remainder;
    }
    if (!denominator || !divisor)
        return VALUE_UNDEFINED;
    if (denominator < 0)
        divisor = -divisor;
    numerator /= divisor;
    denominator /= divisor;
    if (numerator < INT64_MIN || numerator > INT64_MAX || denominator > INT64_MAX)
        return VALUE_UNDEFINED;
    if (denominator == 1)
        return value_integer(universe, (int64_t)numerator);
    return universe_fraction(universe, (int64_t)numerator, (int64_t)denominator);
}

static Value exact_decimal(Universe *universe, const Decimal *decimal) {
    if (!decimal->count)
        return 0;
    if (decimal->exponent < -EXACT_DIGITS || decimal->exponent + decimal->count > EXACT_DIGITS)
        return VALUE_UNDEFINED;
    __int128_t numerator = 0, denominator = 1;
    for (int at = 0; at < decimal->count; at++)
        numerator = 10 * numerator + (decimal->digits[at] - '0');
    for (int64_t rest = decimal->exponent; rest > 0; rest--)
        numerator *= 10;
    for (int64_t rest = decimal->exponent; rest < 0; rest++)
        denominator *= 10;
    return exact_ratio(universe, decimal->negative ? -numerator : numerator, denominator);
}

Value value_integer(Universe *universe, int64_t integer) {
    return value_is_small(integer) ? integer : universe_fraction(universe, integer, 1);
}

Value value_wide_ratio(Universe *universe, __int128_t numerator, __int128_t denominator) {
    Value exact = exact_ratio(universe, numerator, denominator);
    if (exact != VALUE_UNDEFINED || !denominator)
        return exact;
    return value_float(universe, (double)((long double)numerator / (long double)denominator));
}

Value value_ratio(Universe *universe, int64_t numerator, int64_t denominator) {
    return value_wide_ratio(universe, numerator, denominator);
}

Value value_float(Universe *universe, double real) {
    if (!isfinite(real))
        return VALUE_UNDEFINED;
    if (fabs(real) < 0x1p63 && real == trunc(real))
        return value_integer(universe, (int64_t)real);
    Decimal decimal = shortest_decimal(real);
    Value exact = exact_decimal(universe, &decimal);
    return exact != VALUE_UNDEFINED ? exact : universe_real(universe, real);
}

Value value_decimal(Universe *universe, const char *text, size_t length) {
    Decimal decimal = read_decimal(text, text + length);
    Value exact = exact_decimal(universe, &decimal);
    return exact != VALUE_UNDEFINED ? exact : value_float(universe, decimal_to_double(&decimal));
}

double value_to_double(Value number) {
    if (value_is_small(number))
        return (double)number;
    if (!value_is_element(number))
        return number == VALUE_PLUS_INFINITY ? INFINITY : number == VALUE_MINUS_INFINITY ? -INFINITY : NAN;
    const Boxed *box = value_box(number);
    if (box->kind == VALUE_FLOAT)
        return box->real;
    if (llabs(box->numerator / 2) < (1LL << 52) && box->denominator < (1LL << 53))
        return (double)box->numerator / (double)box->denominator;
    return (double)((long double)box->numerator / (long double)box->denominator);
}

/* Without an exponent, which the language lacks. */
static void write_decimal(Writer *writer, const Decimal *decimal) {
    int64_t whole = decimal->count + decimal->exponent;
    int before = whole < 0 ? 0 : whole > decimal->count ? decimal->count : (int)whole;
    write_string(writer, decimal->negative ? "-" : "");
    write_bytes(writer, decimal->digits, (size_t)before);
    write_repeated(writer, '0', before ? (size_t)(whole - before) : 1);
    write_char(writer, '.');
    write_repeated(writer, '0', whole < 0 ? (size_t)-whole : before == decimal->count);
    write_string(writer, decimal->digits + before);
}

static bool has_finite_expansion(int64_t denominator) {
    while (denominator % 5 == 0)
        denominator /= 5;
    return !(denominator & (denominator - 1));
}

static void write_expansion(Writer *writer, int64_t numerator, int64_t denominator) {
    __int128_t rest = numerator < 0 ? -(__int128_t)numerator : numerator;
    write_string(writer, numerator < 0 ? "-" : "");
    write_integer(writer, (int64_t)(rest / denominator));
    write_char(writer, '.');
    while ((rest = rest % denominator * 10))
        write_char(writer, (char)('0' + rest / denominator));
}

void write_number(Writer *writer, Value number) {
    if (value_is_integer(number)) {
        write_integer(writer, value_to_integer(number));
        return;
    }
    const Boxed *box = value_box(number);
    if (box->kind == VALUE_RATIO && has_finite_expansion(box->denominator)) {
        write_expansion(writer, box->numerator, box->denominator);
        return;
    }
    Decimal decimal = shortest_decimal(value_to_double(number));
    write_decimal(writer, &decimal);
}

void write_exact_value(Writer *writer, Value value) {
    if (!value_is_element(value) || value_kind(value) != VALUE_RATIO ||
        has_finite_expansion(value_box(value)->denominator)) {
        write_value(writer, value);
        return;
    }
    write_integer(writer, value_box(value)->numerator);
    write_char(writer, '/');
    write_integer(writer, value_box(value)->denominator);
}
