# A thin front on CMake. `make help` lists the targets.

BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell nproc 2>/dev/null || echo 2)
CMAKE_FLAGS ?=
NEWEST_SQLITE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/sqlite-cel/sqlite-3.53

MAKEFLAGS += --no-print-directory
configure = cmake -S . -B $(BUILD) --log-level=WARNING $(CMAKE_FLAGS)
compile = cmake --build $(BUILD) --parallel $(JOBS)
run_tests = ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure --no-tests=error
export CEL_BUILD := $(abspath $(BUILD))

.PHONY: all help demo test test-programs test-newest conformance examples bench fuzz lint docs \
        install package clean
.NOTPARALLEL:

all: ## Build build/cel.so and the static library. Installs nothing.
	@$(configure)
	@$(compile) --target cel sqlite_cel

help: ## List the targets.
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 14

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

bench: needs-bench ## Time CEL beside plain SQL, on the system's SQLite and on 3.53.
	@$(MAKE) all
	@tools/build-newest-sqlite.sh $(NEWEST_SQLITE)
	@/usr/bin/python3 -B bench/versus_sql.py $(BUILD)/cel
	@LD_LIBRARY_PATH=$(NEWEST_SQLITE) /usr/bin/python3 -B bench/versus_sql.py $(BUILD)/cel
	@/usr/bin/python3 -B bench/scaling.py $(BUILD)/cel

fuzz: needs-fuzz ## Run each fuzzer for FUZZ_SECONDS, 600 by default.
	@tools/fuzz.sh $(BUILD)/fuzz $(JOBS) $(or $(FUZZ_SECONDS),600)

lint: needs-lint ## Run clang-format and clang-tidy on all code.
	@$(configure) -DCEL_BUILD_TESTS=ON
	@tools/lint.sh $(BUILD) $(JOBS)

docs: all ## Write docs/functions.md from the functions' declarations.
	@tools/function-reference.sh > $(BUILD)/functions.md
	@cp $(BUILD)/functions.md docs/functions.md

install: all ## Install under PREFIX, within DESTDIR if that is set.
	@DESTDIR=$(DESTDIR) cmake --install $(BUILD) --prefix $(PREFIX)

package: needs-package ## Make a .deb and a tarball in build/.
	@$(MAKE) all
	@cd $(BUILD) && cpack

clean: ## Remove build/.
	rm -rf $(BUILD)

needs-%:
	@tools/install-packages.sh $*
