/* What the fuzzer runs on each input, and the regression test on each kept one. */
#ifndef TESTS_FUZZ_TARGET_H
#define TESTS_FUZZ_TARGET_H

#include <stddef.h>
#include <stdint.h>

/* Reads a specification, and then whatever follows a line "#csv" as a table for its symbols. It grounds the first
 * theory, and aborts unless theories and structures print as text that reads back the same. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

#endif
