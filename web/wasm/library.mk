# libjustid as build/wasm/justid.{js,wasm}, by the rules of mk/build.mk and with its libraries compiled from source.

VARIANT := wasm
FLAGS_wasm := -O3 -DNDEBUG
include mk/build.mk

SOURCES := $(OUT)/sources
HEADERS := $(addprefix $(OUT)/include/,mini-gmp.h mini-mpq.h utf8proc.h csv.h uthash.h)
OTHERS := $(addprefix $(OUT)/others/,mini-gmp.o mini-mpq.o utf8proc.o libcsv.o)

# emcc takes longer to start than most files take to compile, so its compiler is called directly.
CLANG := clang-$(shell em-config CLANG_ADD_VERSION) $(shell emcc --cflags) $(FLAGS_wasm) -isystem $(OUT)/include
OURS := -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -Wall -Wextra -I. -I$(OUT)/gen -Iweb/wasm $(WASM_CFLAGS)
REPLACED := $(foreach name,submul divexact gcd,-Dmpz_$(name)=quick_$(name)) \
	$(foreach name,mul pow_ui ui_pow_ui sizeinbase get_str,-Dmpz_$(name)=large_$(name))
COMPILE := $(CLANG) $(OURS) $(REPLACED)
OBJECTS := $(filter-out $(OUT)/obj/script/%,$(LIBRARY_OBJECTS))

# Where Debian keeps the modules that emcc needs, which a Node.js from elsewhere does not know.
export NODE_PATH := /usr/share/nodejs

.PHONY: wasm
wasm: $(OUT)/justid.js

$(SOURCES)/fetched:
	web/wasm/fetch-sources $(SOURCES)
	touch $@

# See web/wasm/gmp.h.
WIDEN := sed -E 's/\blong\b/long long/g; s/\b(U?)LONG_(MIN|MAX)\b/\1LLONG_\2/g; s/long long mp_size_t/long mp_size_t/'

$(OUT)/include/mini-%: $(SOURCES)/fetched
	@mkdir -p $(@D)
	$(WIDEN) $(SOURCES)/gmp/mini-gmp/$(@F) >$@

$(OUT)/include/utf8proc.h $(OUT)/include/csv.h: $(SOURCES)/fetched
	install -D -m 644 $(SOURCES)/*/$(@F) $@

$(OUT)/include/uthash.h: /usr/include/uthash.h
	install -D -m 644 $< $@

# One unit, so that mini-gmp's small functions are inlined in ours.
$(OUT)/others/mini-gmp.o: web/wasm/large.c web/wasm/quick.c $(OUT)/include/mini-gmp.c
	@mkdir -p $(@D)
	$(CLANG) $(OURS) -include mini-gmp.c -include web/wasm/quick.c -c -o $@ $<

# GMP 6.2.1 forgets to define GMP_LIMB_MAX there.
$(OUT)/others/mini-mpq.o: $(OUT)/include/mini-mpq.c
	@mkdir -p $(@D)
	$(CLANG) -w $(REPLACED) -DGMP_LIMB_MAX=ULLONG_MAX -c -o $@ $<

$(OUT)/others/utf8proc.o $(OUT)/others/libcsv.o: $(SOURCES)/fetched
	@mkdir -p $(@D)
	$(CLANG) -w -c -o $@ $(SOURCES)/*/$(@F:.o=.c)

$(OBJECTS) $(OTHERS): | $(HEADERS)

$(OUT)/exports: api/justid.h
	{ echo _malloc; echo _free; sed -n 's/^[a-z].*[ *]\(justid_[a-z_]*\)(.*/_\1/p' $<; } >$@

# The binding supplies what large.c imports, but emcc wants to know the names.
$(OUT)/imports.js:
	echo 'mergeInto(LibraryManager.library, {multiply: function () {}, decimal: function () {}});' >$@

# The library wants a stack of 8 MB. Memory stays below 2 GB, so that no address is negative in JavaScript.
$(OUT)/justid.js: $(OBJECTS) $(OTHERS) $(OUT)/exports $(OUT)/imports.js web/wasm/library.mk
	emcc $(WASM_LDFLAGS) -O2 --no-entry -o $@ $(filter %.o,$^) -sEXPORTED_FUNCTIONS=@$(OUT)/exports \
		--js-library $(OUT)/imports.js \
		-sEXPORTED_RUNTIME_METHODS=FS,addFunction -sMODULARIZE -sENVIRONMENT=web,worker -sWASM_BIGINT \
		-sINCOMING_MODULE_JS_API=instantiateWasm,print,printErr -sDYNAMIC_EXECUTION=0 -sALLOW_TABLE_GROWTH \
		-sTOTAL_STACK=8MB -sINITIAL_MEMORY=32MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2047MB -sFORCE_FILESYSTEM
