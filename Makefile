# The tasks. mk/build.mk compiles; VARIANT is release (build/), debug, profile, asan or tsan (build/VARIANT/).

JOBS ?= $(shell nproc 2>/dev/null || echo 2)
BUILD = $(MAKE) -s -j$(JOBS) -f mk/build.mk

# Goals run in the order given, so that `make setup test` installs before it builds.
.NOTPARALLEL:
.PHONY: all debug profile asan tsan clean

all:
	@$(BUILD) program

debug profile asan tsan:
	@$(BUILD) VARIANT=$@ program

# One test program, as in `make build/debug/tests/core/test_pool`.
build/debug/% build/asan/% build/tsan/%: FORCE
	@$(BUILD) VARIANT=$(word 2,$(subst /, ,$@)) $@

clean:
	rm -rf build

FORCE:
