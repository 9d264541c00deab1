# The web pages, in build/web. Only these targets need Emscripten and Node.js.

# Node.js from elsewhere brings its own npm, with which Debian's conflicts.
WEB_PACKAGES = emscripten dpkg-dev xz-utils $(if $(shell command -v npm),,npm)

.PHONY: web web-pages web-tools install-web lint-web test-web

web: web-tools
	@$(MAKE) -s all web-pages
	@echo "Built build/web/playground/index.html, and the consultant for 'justid page'."

web-pages: web/node_modules/.installed
	@$(MAKE) -s -j$(JOBS) -f web/wasm/library.mk wasm
	@$(MAKE) -s build/web/playground/index.html

# It is written last, after the consultant.
build/web/playground/index.html: build/wasm/justid.js web/node_modules/.installed LICENSE \
		$(wildcard web/*.ts web/*/*.ts web/*/*.tsx web/*/*.css examples/*.idp examples/*/*)
	@web/run build.ts

web-tools:
	@mk/setup $(BUILD_PACKAGES) $(WEB_PACKAGES)

web/node_modules/.installed: web/package.json web/package-lock.json
	npm --prefix web ci --ignore-scripts
	@touch $@

# The pages are brought up to date first, so that they hold the same release as the program.
install-web: web-pages
	install -D -m 644 build/web/consultant.html "$(ROOT)/share/justid/consultant.html"
	install -D -m 644 build/web/playground/index.html "$(ROOT)/share/justid/playground/index.html"
	install -D -m 644 build/web/licences.txt "$(ROOT)/share/doc/justid/web-licences.txt"

lint-web: web-tools web/node_modules/.installed
	@npm --prefix web --silent run lint

test-web: web
	@$(if $(or $(CHROMIUM),$(shell command -v chromium)),,mk/setup chromium)
	@for tests in library consultant playground; do web/run tests/$$tests.test.ts || exit; done
	@tests/install/run
