#include "core/spelling.h"

#include <string.h>

enum { LONGEST_WORD = 63 };

static size_t least(size_t left, size_t right) {
    return left < right ? left : right;
}

static int folded(char letter) {
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static size_t edit_distance(const char *left, size_t left_length, const char *right, size_t right_length) {
    size_t rows[3][LONGEST_WORD + 1];
    for (size_t row = 0; row <= left_length; row++) {
        size_t *here = rows[row % 3], *above = rows[(row + 2) % 3], *two_above = rows[(row + 1) % 3];
        for (size_t column = 0; column <= right_length; column++) {
            if (!row || !column) {
                here[column] = row + column;
                continue;
            }
            size_t replaced = above[column - 1] + (folded(left[row - 1]) != folded(right[column - 1]));
            here[column] = least(replaced, least(above[column], here[column - 1]) + 1);
            if (row > 1 && column > 1 && left[row - 1] == right[column - 2] && left[row - 2] == right[column - 1])
                here[column] = least(here[column], two_above[column - 2] + 1);
        }
    }
    return rows[left_length % 3][right_length];
}

Spelling spelling_of(const char *word) {
    return (Spelling){.word = word, .distance = strlen(word) / 3 + 1};
}

bool spelling_offer(Spelling *spelling, const char *candidate) {
    size_t length = strlen(spelling->word), other_length = strlen(candidate);
    if (length > LONGEST_WORD || other_length > LONGEST_WORD)
        return false;
    size_t distance = edit_distance(spelling->word, length, candidate, other_length);
    if (distance >= spelling->distance)
        return false;
    spelling->closest = candidate;
    spelling->distance = distance;
    return true;
}
