PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALLED := $(VENV)/.installed
PARALLEL := -n auto --dist worksteal

# The install compiles no module, as most are never imported. Python must then keep what it
# compiles, or each of the tests' many processes would compile NumPy anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: audit install test test-heavy test-long test-nightly lint docs benchmarks power bugs verify stale check-install

# With FDH_DATA set, its Cluster sets are audited too.
audit: $(INSTALLED)
	$(BIN)/fdh-audit replay
	for file in examples/points/flowers.arff $${FDH_DATA:+"$$FDH_DATA"/cluster/*.arff}; \
		do set -- "$$@" --points "$$file"; done; $(BIN)/fdh-audit run "$$@" --out out

install: $(INSTALLED) node_modules

test: install
	$(BIN)/coverage erase
	$(BIN)/coverage run -m pytest -q $(PARALLEL) -m "not heavy"
	$(BIN)/python -m tests.support.coverage_gate

test-heavy: install
	$(BIN)/pytest -q $(PARALLEL) -m heavy

test-long: install
	$(BIN)/pytest -q $(PARALLEL) --profile=long

test-nightly: install
	$(BIN)/pytest -q $(PARALLEL) --profile=nightly

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(INSTALLED)
	$(BIN)/sphinx-build --quiet --fresh-env --fail-on-warning docs/reference build/reference

benchmarks: $(INSTALLED)
	$(BIN)/python -m tests.measure.benchmarks

power: $(INSTALLED)
	$(BIN)/python -m tests.power

bugs: $(INSTALLED)
	$(BIN)/python -m tests.bugs --mode verify audit loop --again

verify: $(INSTALLED)
	$(BIN)/python -m tests.verification

stale: $(INSTALLED)
	$(BIN)/python -m tests.verification --list

check-install: $(INSTALLED)
	.ci/check-install $(BIN)

$(INSTALLED): pyproject.toml CMakeLists.txt $(shell find fdh/_fast/cpp -name "*.?pp" -o -name "*.cmake")
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --no-compile --editable ".[dev]"
	touch $@

# Two of the built-in subjects. Without npm their tests skip.
node_modules:
	-npm install --silent --no-save --no-package-lock --prefix . d3-polygon monotone-convex-hull-2d

include fdh/_fast/cpp/checks.mk
