# `make fuzz` runs libFuzzer, with sanitizers, from the examples and the regression inputs. What it learns stays in
# build/fuzz/corpus, and an input that shows a fault is written to build/fuzz/faults.

FUZZ_SECONDS ?= 1800
FUZZ_PACKAGES := clang libclang-rt-dev llvm
FUZZ_FLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

.PHONY: fuzz fuzzer

fuzzer:
	@mk/setup $(BUILD_PACKAGES) $(FUZZ_PACKAGES)
	@$(BUILD) VARIANT=fuzz CC=clang FLAGS_fuzz='$(FUZZ_FLAGS)' build/fuzz/fuzzer

fuzz: fuzzer
	@mkdir -p build/fuzz/corpus build/fuzz/faults
	build/fuzz/fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=3000 -len_control=0 -timeout=60 -rss_limit_mb=2000 \
		-dict=tests/fuzz/words.dict -artifact_prefix=build/fuzz/faults/ -print_final_stats=1 \
		build/fuzz/corpus examples tests/fuzz/inputs
