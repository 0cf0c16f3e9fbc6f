# The paper's figures and tables come from notebooks, which papermill runs:
#
#     notebooks/NAME.ipynb  --papermill-->  build/notebooks/NAME/  --copy-->  figures/
#
# `make figures` does that, and `make help` lists the other targets. The included file
# installs the packages, reads what you type after `make`, and defines the helpers used here.

include tools/setup.mk

# The slowest come first, so that the others run beside them.
FIGURES := figures/table2.csv figures/table2.tex figures/table2.md \
           figures/table1.csv figures/table1.tex figures/table1.md \
           figures/figure2.pdf figures/figure2.png \
           figures/figure1.pdf figures/figure1.png

figures: ## Compute Figures 1-2 and Tables 1-2 into figures/
	@$(WATCH) figures $(MAKE) $(SIDE_BY_SIDE) all-figures

# tools/run.py gives a notebook to papermill if it or the code has changed, or a result is gone.
# `executed` names the copy that papermill writes, and FOR_FIGURES installs the packages.
$(call executed,$(NAMES)): notebooks/$$(@F) $(CODE) $(FOR_FIGURES) $$(IF_LOST)
	@exec $(PY) -m tools.run build/notebooks $(NAME) $(NOTE_AS_COMPUTED)

# Each figure and table is a copy of a file that its notebook wrote.
$(FIGURES): $$(call executed,$$@) stored-figures
	@$(call copy,build/notebooks/$(NAME)/$(@F),$@)

# At the end, print the tables and compare everything with the stored results. Say so if an
# input was edited during the run.
all-figures: $(FIGURES) $(call executed,$(FIGURES))
	@$(PY) -m tools.figures report "$(COMPUTED)" $(notdir $(FIGURES))
	@$(call unless_edited,:)

# Without git, keep a copy of the stored results to compare with.
stored-figures: $(FOR_FIGURES)
	@$(PY) -m tools.figures keep

# ---- Working with the notebooks

run: $(FOR_FIGURES) ## Run one, changed: NOTEBOOK=table1 PARAMS="-p cfl 0.5 -p Ns [33,65]"
	@$(WATCH) build/run $(PY) -m tools.run build/run "$$NOTEBOOK" "$$PARAMS" $(call quoted,$(TYPED))

lab: $(FOR_NOTEBOOKS) ## Open the notebooks in JupyterLab
	$(PY) -m tools.lab

html: $(FOR_BOOK) ## Build the book, with its live notebooks, into build/html/
	@$(WATCH) build/html $(PY) -m tools.book build/html

notebooks: ## Run every stale notebook, or NOTEBOOK=name, into build/notebooks/
	@$(WATCH) build/notebooks $(MAKE) $(SIDE_BY_SIDE) all-notebooks

all-notebooks: $(call executed,$(CHOSEN))
	@$(call unless_edited,echo "Up to date in build/notebooks/: $(WHICH).")

refresh: $(FOR_NOTEBOOKS) ## Renew the stored outputs and figures/, or those of NOTEBOOK=name
	@$(WATCH) notebooks,figures $(MAKE) $(SIDE_BY_SIDE) all-stored

all-stored: $(call executed,$(CHOSEN)) $(foreach name,$(CHOSEN),$(filter figures/$(name).%,$(FIGURES)))
	@$(PY) -m tools.store $(call executed,$(CHOSEN))
	@$(if $(filter problems,$(CHOSEN)),$(PY) -m tools.homework,:)
	@$(if $(NOTEBOOK),:,$(PY) -m tools.reference_card)
	@$(call unless_edited,echo "Up to date in notebooks/: $(WHICH).")

# ---- Checks

test: $(FOR_DEV) ## Run pytest, and compare every notebook with its stored text and pictures
	$(PY) -m pytest -q -n auto --dist loadfile --no-loadscope-reorder \
	    --nbval --nbval-current-env notebooks tests bo

lint: $(FOR_DEV) ## Run ruff and mypy
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

test-slow: $(FOR_DEV) $(FOR_BOOK) ## Run the slow cases that make test leaves out
	$(PY) -m pytest -q -n auto -m slow --timeout=900

test-browser: $(FOR_DEV) html ## Test the book, the live notebooks and the sliders in Chromium
	$(PY) -m pytest -q -m browser --timeout=900

test-install: $(FOR_DEV) ## Install from a wheel and from git, on each Python 3.11+ found
	$(PY) -m pytest -q -m install --timeout=1800

test-released: $(FOR_DEV) ## Run the notebooks of each release, unchanged, against this bo
	$(PY) -m pytest -q -n auto -m released --timeout=900

test-exercises: $(FOR_DEV) ## Run every "Try this", other parameters, and every cell twice
	$(PY) -m pytest -q -n auto -m exercises --timeout=1800

test-sweep: $(FOR_DEV) ## Run the slow cases, and assess on 900 problems; over a quarter of an hour
	$(PY) -m pytest -q -s -m "slow or sweep" --timeout=7200

test-latest: RESOLUTION = highest
test-oldest: RESOLUTION = lowest-direct
test-latest: ## Run the tests against the newest dependencies, not the lock
test-oldest: ## Run the tests against the oldest dependencies that are declared
test-latest test-oldest:
	rm -rf build/$@
	"$(PYTHON)" -m venv --without-pip build/$@
	"$(PYTHON)" -m tools.install build/$@ dev $(RESOLUTION)
	$(MAKE) test VENV=none PYTHON=build/$@/bin/python

# It works on a copy, so that figures/ stays as it is. The tests come first, since they check
# the stored figures.
SOURCES := .ci .gitattributes .github benchmarks bo docs figures notebooks tests tools \
           $(wildcard *.*) LICENSE Makefile
CONDA_EXE ?= $(shell command -v micromamba || command -v mamba || command -v conda)
test-conda: ## Build environment.yml with micromamba, mamba or conda; run tests and figures there
	@test -n "$(CONDA_EXE)" || { echo "Put micromamba, mamba or conda on PATH, or set CONDA_EXE."; exit 1; }
	rm -rf build/$@
	mkdir -p build/$@/project
	cp -R $(SOURCES) build/$@/project
	cd build/$@/project && export PYTHONNOUSERSITE=1 && prefix="$$(cd .. && pwd)/env" && \
	    "$(CONDA_EXE)" env create --yes --quiet --prefix "$$prefix" --file environment.yml && \
	    for goal in test figures; do \
	        PATH="$$prefix/bin:$$PATH" make $$goal VENV=none PYTHON="$$prefix/bin/python" || exit; \
	    done

benchmark: $(FOR_DEV) ## Measure the speed against a plain solver and a spectral one
	$(PY) -m benchmarks.run build/benchmark

benchmark-setup: ## Time make figures in a fresh clone, against the last release
	"$(PYTHON)" -m benchmarks.first_minute

# ---- Upkeep

lock: ## Renew requirements.lock, and check that it has wheels for every platform
	"$(PYTHON)" -m venv build/lock
	build/lock/bin/python -m pip install --quiet --upgrade uv
	build/lock/bin/python -m tools.lock

clean: ## Remove build/
	rm -rf build

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "make %-16s %s\n", $$1, $$2}' Makefile
	@echo "Targets set up $(VENV) with PYTHON=$(PYTHON). VENV=none uses the active environment."

.PRECIOUS: $(FIGURES)
.PHONY: help figures notebooks run lab html refresh test lint test-slow test-browser \
        test-install test-latest test-oldest test-conda test-released test-exercises test-sweep \
        benchmark benchmark-setup lock clean all-figures all-notebooks all-stored stored-figures
