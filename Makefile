PYTHON ?= python3
BIN = .venv/bin

.PHONY: run test test-quick lint

run: .venv/.app
	$(BIN)/python -m stochopt

# The tests start many processes, and without bytecode each would compile the package again.
# The workers already fill the cores, so linear algebra gets one thread.
test: .venv/.dev
	@$(BIN)/python -m tests.support.install_browser
	@$(BIN)/python -m stochopt fetch
	PYTHONDONTWRITEBYTECODE= OMP_NUM_THREADS=1 $(BIN)/python -m pytest -n 2 --dist worksteal $(FLAGS)

test-quick:
	$(MAKE) test FLAGS="--ignore=tests/browser --ignore=tests/lessons --ignore=tests/tours"

lint: .venv/.dev node_modules
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	npx biome check --error-on-warnings .
	npx tsc

.venv/.app: requirements.txt
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

.venv/.dev: .venv/.app requirements-dev.txt
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@

node_modules: package.json
	npm install --no-audit --no-fund
	touch $@
