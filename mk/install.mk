# Installing and packaging.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
VERSION = $(shell sed -n 's/.*JUSTID_VERSION "\(.*\)"/\1/p' core/version.h)
SONAME = $(shell $(BUILD) --no-print-directory print-soname)

ROOT = $(DESTDIR)$(PREFIX)
LIB = $(DESTDIR)$(LIBDIR)
DISTRIBUTED = .ci .clang-format .clang-tidy .flake8 .gitignore LICENSE MANIFEST.in Makefile pyproject.toml setup.py python README.md api bench cli core defnf docs engine eval examples \
	grounder inference lexer logic mk mpi parser relevance script solver tests web

.PHONY: libraries install uninstall dist deb

libraries:
	@$(BUILD) program libraries

install: libraries
	install -D -m 755 build/justid "$(ROOT)/bin/justid"
	install -D -m 644 api/justid.h "$(ROOT)/include/justid.h"
	install -D -m 644 build/libjustid.a "$(LIB)/libjustid.a"
	install -m 644 build/libjustid.so "$(LIB)/libjustid.so.$(VERSION)"
	ln -sf libjustid.so.$(VERSION) "$(LIB)/$(SONAME)"
	ln -sf $(SONAME) "$(LIB)/libjustid.so"
	install -d "$(LIB)/pkgconfig"
	sed 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|' mk/justid.pc.in >"$(LIB)/pkgconfig/justid.pc"
	install -D -m 644 docs/justid.1 "$(ROOT)/share/man/man1/justid.1"
	install -D -m 644 cli/justid.bash "$(ROOT)/share/bash-completion/completions/justid"
	find LICENSE README.md docs examples -type f ! -name '*.1' \
		-exec sh -c 'install -D -m 644 "$$1" "$$2/$$1"' - {} "$(ROOT)/share/doc/justid" \;
	if [ -x build/justid-mpi ]; then $(MAKE) -s mpi && install -m 755 build/justid-mpi "$(ROOT)/bin/justid-mpi"; fi
	if [ -f build/web/consultant.html ]; then $(MAKE) -s install-web; fi
	if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then ldconfig || true; fi

uninstall:
	rm -f "$(ROOT)/bin/justid" "$(ROOT)/bin/justid-mpi" "$(ROOT)/include/justid.h" "$(ROOT)/share/man/man1/justid.1"
	rm -f "$(ROOT)/share/bash-completion/completions/justid" "$(LIB)/pkgconfig/justid.pc"
	rm -f "$(LIB)/libjustid.a" "$(LIB)/libjustid.so" "$(LIB)/$(SONAME)" "$(LIB)/libjustid.so.$(VERSION)"
	rm -rf "$(ROOT)/share/doc/justid" "$(ROOT)/share/justid"

dist:
	@mkdir -p build
	tar -czf build/justid-$(VERSION).tar.gz --owner=0 --group=0 --sort=name --exclude=__pycache__ --exclude=node_modules \
		--transform 's,^,justid-$(VERSION)/,' $(DISTRIBUTED)

deb: setup libraries
	@mk/setup dpkg-dev
	@MAKE="$(MAKE)" mk/deb $(VERSION)
