# A thin front on CMake. `make help` lists the targets.

BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell nproc 2>/dev/null || sysctl -n hw.ncpu 2>/dev/null || echo 2)
CMAKE_FLAGS ?=
PLATFORMS ?= linux-x64 linux-arm64 windows-x64
NEWEST_SQLITE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/sqlite-cel/sqlite-3.53

# Homebrew keeps these two out of the usual paths. Apple's own SQLite cannot load extensions.
ifneq ($(and $(filter Darwin,$(shell uname)),$(shell command -v brew)),)
  brewed := $(shell brew --prefix)/opt
  export CMAKE_PREFIX_PATH := $(brewed)/sqlite:$(brewed)/icu4c:$(CMAKE_PREFIX_PATH)
  export PATH := $(brewed)/sqlite/bin:$(PATH)
endif

MAKEFLAGS += --no-print-directory
configure = cmake -S . -B $(BUILD) --log-level=WARNING $(CMAKE_FLAGS)
compile = cmake --build $(BUILD) --parallel $(JOBS)
run_tests = ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error
export CEL_BUILD := $(abspath $(BUILD))
export JOBS CMAKE_FLAGS

.PHONY: all help demo test test-programs test-newest conformance examples bench fuzz coverage lint docs \
        lint-scripts install uninstall package dist test-dist test-packages test-libcxx clean
.NOTPARALLEL:

all: ## Build build/cel.so and the static library. Installs nothing.
	@$(configure)
	@$(compile) --target cel sqlite_cel

help: ## List the targets.
	@awk -F ':.*## ' '/^[a-z-]*:.*## / { printf "%-15s%s\n", $$1, $$2 }' Makefile

demo: needs-build ## Install what is missing, build, and run an example in the sqlite3 shell.
	@$(MAKE) all
	@examples/demo/run.sh

test: test-programs ## Install what is missing, build, and run the tests.
	@$(run_tests)

test-programs: needs-test
	@$(configure) -DCEL_BUILD_TESTS=ON
	@$(compile)

test-newest: test-programs needs-npm ## Run the tests that use SQLite on version 3.53.
	@tools/build-newest-sqlite.sh $(NEWEST_SQLITE)
	@LD_LIBRARY_PATH=$(NEWEST_SQLITE) CEL_EXPECT_SQLITE=3.53 $(run_tests) --label-regex host

conformance: test-programs needs-npm ## Run the official CEL conformance suite.
	@conformance/run.sh

examples: needs-examples ## Run every example and compare its output.
	@$(MAKE) all
	@examples/check.sh

bench: needs-bench ## Time CEL beside plain SQL, on two SQLites. WORKLOADS='json_filter each' times only those.
	@$(MAKE) all
	@tools/build-newest-sqlite.sh $(NEWEST_SQLITE)
	@tools/unpack-npm-package.sh @octokit/webhooks-examples@7.6.1 $(BUILD)/webhooks-examples
	@/usr/bin/python3 -B bench/versus_sql.py $(BUILD)/cel $(WORKLOADS) --also-on $(NEWEST_SQLITE) \
	  --payloads $(BUILD)/webhooks-examples/api.github.com/index.json
	@$(if $(WORKLOADS),:,/usr/bin/python3 -B bench/scaling.py $(BUILD)/cel)
	@$(if $(WORKLOADS),:,/usr/bin/python3 -B bench/rules.py $(BUILD)/cel)

fuzz: needs-fuzz ## Run each fuzzer for FUZZ_SECONDS, 600 by default.
	@tools/fuzz.sh $(BUILD)/asan $(JOBS) $(or $(FUZZ_SECONDS),600)

coverage: needs-coverage ## Run the tests, and report the lines that they reach.
	@tools/coverage.sh $(BUILD)/coverage $(JOBS)

lint: needs-lint ## Run clang-format and clang-tidy on all code.
	@$(configure) -DCEL_BUILD_TESTS=ON
	@tools/lint.sh $(BUILD) $(JOBS)

lint-scripts: needs-lint-scripts ## Lint and type-check the Python and the JavaScript.
	@tools/lint-scripts.sh

docs: all ## Write docs/functions.md from the functions' declarations.
	@tools/function-reference.sh > $(BUILD)/functions.md
	@cp $(BUILD)/functions.md docs/functions.md

install: all ## Install under PREFIX, within DESTDIR if that is set.
	@DESTDIR="$(DESTDIR)" cmake --install $(BUILD) --prefix "$(PREFIX)"

uninstall: ## Remove what was installed under PREFIX, within DESTDIR if that is set.
	@cmake -DROOT="$(DESTDIR)$(PREFIX)" -P cmake/Uninstall.cmake

package: needs-package ## Make a .deb and a tarball in build/.
	@$(MAKE) all
	@cd $(BUILD) && cpack

dist: $(PLATFORMS:%=needs-dist-%) ## Make self-contained modules, wheels and npm packages in dist/.
	@for platform in $(PLATFORMS); do packaging/build.sh $$platform || exit; done

test-dist: $(PLATFORMS:%=needs-test-%) ## Do that, and run the SQL tests on each of PLATFORMS.
	@for platform in $(PLATFORMS); do packaging/build.sh $$platform --test || exit; done

test-packages: needs-test-packages ## As root, use what is in dist/ from each language.
	@$(MAKE) all dist
	@/usr/bin/python3 -B -m unittest discover --start-directory packaging/tests

test-libcxx: needs-libcxx ## Compile the module with Clang and libc++, as macOS does.
	@tools/check-libcxx.sh

clean: ## Remove build/ and dist/.
	rm -rf $(BUILD) dist

needs-%:
	@tools/install-packages.sh $*
