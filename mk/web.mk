# The web pages, in build/web. Only these targets need Emscripten and Node.js.

# Node.js from elsewhere brings its own npm, with which Debian's conflicts.
WEB_PACKAGES = emscripten dpkg-dev xz-utils $(if $(shell command -v npm),,npm)

.PHONY: web web-pages web-tools lint-web test-web

web: web-tools
	@$(MAKE) -s all web-pages
	@echo "Built build/web/playground/index.html, and the consultant for 'justid page'."

web-pages: web/node_modules/.installed
	@$(MAKE) -s -j$(JOBS) -f web/wasm/library.mk wasm
	@web/run build.ts

web-tools:
	@mk/setup $(BUILD_PACKAGES) $(WEB_PACKAGES)

web/node_modules/.installed: web/package.json web/package-lock.json
	npm --prefix web ci --ignore-scripts
	@touch $@

lint-web: web-tools web/node_modules/.installed
	@npm --prefix web --silent run lint

test-web: web
	@$(if $(or $(CHROMIUM),$(shell command -v chromium)),,mk/setup chromium)
	@for tests in library consultant playground; do web/run tests/$$tests.test.ts || exit; done
