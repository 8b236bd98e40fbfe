# Every target sets up what it needs: Python 3.11 or later and make are enough.
PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
need-uf2 = $(if $(UF2),,$(error Name the stock Pico image: make $(MAKECMDGOALS) UF2=RPI_PICO-....uf2))
mypy-on = MYPYPATH=$(VENV)/stubs/$(1) $(BIN)/mypy --config-file firmware/mypy.ini \
	--custom-typeshed-dir $(VENV)/stubs/$(1) --cache-dir .mypy_cache/$(1) firmware/gaugefw boards/main.py boards/common

.PHONY: demo sim ui quick test test-pico test-pico2 test-xtensa windows test-windows circuit drawings guide bench bench-pico bench-pc bench-parts bench-ui faults lint types font snapshots tables flash clean

demo: tables
	$(BIN)/threadgauge sim --demo --tables build/tables

sim: tables
	$(BIN)/threadgauge sim --tables build/tables

ui: $(VENV)/.run
	$(BIN)/threadgauge ui

quick: $(VENV)/.dev
	$(BIN)/pytest -q -rfE -n auto --dist worksteal -m "not slow and not pico and not wine"

test: $(VENV)/.dev
	$(BIN)/pytest -q -rfEs -n auto --dist worksteal

test-pico: $(VENV)/.dev
	$(need-uf2)
	THREADGAUGE_UF2="$(UF2)" $(BIN)/pytest -q -n auto -m pico

# Needs Node.js 20 or later, and the stock image of a Pico 2 or Pico 2 W.
test-pico2: $(VENV)/.dev
	$(need-uf2)
	npm install --silent --no-save --ignore-scripts --prefix $(VENV) rp2350js@2.0.1
	NODE_PATH=$(VENV)/node_modules THREADGAUGE_RP2350=1 THREADGAUGE_UF2="$(UF2)" $(BIN)/pytest -q tests/boards/test_pico2.py

# Needs qemu-system-xtensa: apt-get install qemu-system-misc
test-xtensa: $(VENV)/.dev
	THREADGAUGE_XTENSA=1 $(BIN)/pytest -q tests/boards/test_esp32_machine_code.py

# The download for a PC with no Python. PYTHON_ZIP is python.org's "Windows embeddable package (64-bit)".
windows: $(VENV)/.dev
	$(if $(PYTHON_ZIP),,$(error Name python.org's zip: make windows PYTHON_ZIP=python-3.13.2-embed-amd64.zip))
	$(BIN)/python -m tools.windows "$(PYTHON_ZIP)" dist

# Needs Wine: apt-get install wine wine64 binutils. Without PYTHON_ZIP, it takes a packaged copy.
test-windows: $(VENV)/.dev
	THREADGAUGE_PYTHON_ZIP="$(PYTHON_ZIP)" $(BIN)/pytest -q -rfEs -m wine tests/windows

# Needs ngspice: apt-get install ngspice
circuit: $(VENV)/.dev
	$(BIN)/python -m tests.benchmarks.circuit

# The figures of docs/figures.md. Only bench-pico needs a Pico image.
bench: bench-pico bench-pc bench-parts bench-ui faults

bench-pico: $(VENV)/.dev
	$(need-uf2)
	$(BIN)/python -m tests.benchmarks.pico "$(UF2)"
	$(BIN)/python -m tests.benchmarks.battery "$(UF2)"

bench-pc: $(VENV)/.dev
	$(BIN)/python -m tests.benchmarks.pc
	$(BIN)/python -m tests.benchmarks.long_files
	$(BIN)/python -m tests.benchmarks.archive
	$(BIN)/python -m tests.benchmarks.drift
	$(BIN)/python -m tests.benchmarks.rocking

bench-ui: $(VENV)/.dev
	$(BIN)/python -m tests.benchmarks.ui

bench-parts: $(VENV)/.dev
	$(BIN)/python -m tests.benchmarks.parts

faults: $(VENV)/.dev
	$(BIN)/python -m tests.benchmarks.faults
	$(BIN)/python -m tests.benchmarks.search
	THREADGAUGE_FUZZ=25 $(BIN)/pytest -q -n auto -k fuzz
	$(BIN)/python -m tests.benchmarks.mutations

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# The PC tools, then the firmware with each board against MicroPython 1.23's own stubs.
types: $(VENV)/.dev $(VENV)/stubs/rp2 $(VENV)/stubs/esp32
	$(BIN)/mypy
	$(call mypy-on,rp2) boards/pico boards/sim
	$(call mypy-on,esp32) boards/esp32

# The wiring drawings of docs/building.md, from each board's pins.py and the input stage's netlist.
drawings: $(VENV)/.dev
	$(BIN)/python -m tools.wiring

# The operator's guide, as one file to print.
guide: $(VENV)/.dev
	$(BIN)/python tools/print_guide.py build/using-the-gauge.html

font: $(VENV)/.run
	$(BIN)/python tools/make_font.py

# Records the scenarios' screens afresh: look at the changed pictures before committing them.
snapshots: $(VENV)/.dev
	THREADGAUGE_RECORD=1 $(BIN)/pytest -q -n auto tests/scenarios

tables: $(VENV)/.run
	$(BIN)/threadgauge build $(if $(JOBS),--jobs "$(JOBS)") --out build/tables

flash: $(VENV)/.run
	$(BIN)/threadgauge flash $(if $(JOBS),--jobs "$(JOBS)") $(if $(PORT),--port "$(PORT)")

clean:
	rm -rf $(VENV) build dist

$(VENV)/.run: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(PIP) -e .
	touch $@

$(VENV)/.dev: $(VENV)/.run
	$(PIP) -e ".[dev]"
	touch $@

$(VENV)/stubs/%: constraints.txt | $(VENV)/.run
	$(PIP) --upgrade --target $@ micropython-$*-stubs
	touch $@
