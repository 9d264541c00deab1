#include "parser/reader/expected.h"

#include <string.h>

bool expects(Expected expected, const char *name) {
    for (size_t at = 0; at < expected.count; at++)
        if (!strcmp(expected.names[at], name))
            return true;
    return false;
}

const char *missing_by_sign(Expected expected, const char *const (*signs)[2], size_t count) {
    for (size_t at = 0; at < count; at++)
        if (expects(expected, signs[at][0]))
            return signs[at][1];
    return NULL;
}

const char *missing_closer(Expected expected, const char *const *closers, size_t count) {
    if (expects(expected, "')'"))
        return expects(expected, "','") ? "',' or ')'" : "')'";
    for (size_t at = 0; at < count; at++)
        if (expects(expected, closers[at]))
            return closers[at];
    return expected.count ? expected.names[0] : "nothing more";
}
