# `make help` lists the targets. Paths are relative and rules are plain, so that a folder
# with a space in its name works, and make 3.81 has nothing to trip on.

PYTHON ?= python3
VENV ?= .venv
JOBS ?= 4

# BLAS threads only slow down vectors of this size, and they change the round-off.
export OPENBLAS_NUM_THREADS ?= 1

# With the first, Python does not find tools/. With the second, it does not start in an
# environment whose path is not ASCII.
unexport PYTHONSAFEPATH LC_ALL

# What a reader types is data: make must not expand it.
override NOTEBOOK := $(value NOTEBOOK)
override PARAMS := $(value PARAMS)
export NOTEBOOK PARAMS

# Other variables on the command line are a notebook's parameters, as in cfl=0.5, unless they
# are this file's own, or settings of the environment. Those are spelt like HTTPS_PROXY, in
# capitals with an underscore, or are listed in SETTING. A line says which were taken so.
OWN := PYTHON VENV JOBS NOTEBOOK PARAMS PYODIDE CHROMIUM CONDA_EXE
TYPED := $(foreach name,$(.VARIABLES),$(if $(filter command,$(origin $(name))),$(name)))
TYPED := $(filter-out $(OWN),$(TYPED))
quoted = $(foreach name,$1,'$(subst ','\'',$(name))')
SETTING := ^([^[:lower:]]*_[^[:lower:]]*|.*_proxy|(PYTHON|MPL).*|SHELL|PATH|HOME|LANG|TERM|TZ|CI|TMPDIR)$$
SETTINGS := $(shell printf '%s\n' $(call quoted,$(TYPED)) | grep -E '$(SETTING)')
ifeq ($(MAKELEVEL),0)
$(foreach name,$(sort $(SETTINGS)),$(info $(name) goes to the environment, not to a notebook.))
endif
TYPED := $(filter-out $(SETTINGS),$(TYPED))
$(foreach name,$(TYPED),$(eval override $(name) := $$(value $(name)))$(eval export $(name)))
ifneq ($(and $(TYPED)$(PARAMS),$(filter figures notebooks refresh,$(MAKECMDGOALS))),)
$(error Only make run takes parameters, as in: make run NOTEBOOK=table1 PARAMS="-p cfl 0.5")
endif

ifeq ($(VENV),none)
PY := "$(PYTHON)"
else
PY := $(VENV)/bin/python
FOR_FIGURES := $(VENV)/installed-figures
FOR_NOTEBOOKS := $(VENV)/installed-notebooks
FOR_DEV := $(VENV)/installed-dev
FOR_BOOK := $(VENV)/installed-book
# The set-up compiles nothing ahead, so Python must be allowed to keep what it compiles.
unexport PYTHONDONTWRITEBYTECODE
# The environment is built again if its Python is gone, if it imports another folder's bo, or
# if the command names another version of Python.
NAMED := $(if $(filter command,$(origin PYTHON)),"$(PYTHON)")
CHECK := unset PYTHONSAFEPATH LC_ALL; $(PY) -m tools.environment --check $(NAMED) 2>/dev/null
BROKEN := $(if $(filter ok,$(shell $(CHECK))),,FORCE)
endif

# homework is written from problems, and has nothing to compute.
NAMES := $(filter-out homework,$(basename $(notdir $(wildcard notebooks/*.ipynb))))
executed = $(foreach name,$1,build/notebooks/$(name)/$(name).ipynb)
# The slowest first, so that the others run beside it.
FIGURES := $(foreach name,table2 table1,$(name).csv $(name).tex $(name).md) \
           $(foreach name,figure2 figure1,$(name).pdf $(name).png)
# make notebooks and make refresh take the one notebook that NOTEBOOK names, or else all.
ASKED := $(or $(patsubst notebooks/%,%,$(NOTEBOOK:.ipynb=)),$(NAMES))
CHOSEN := $(filter $(NAMES),$(ASKED))
WHICH := $(if $(NOTEBOOK),$(CHOSEN),every notebook)
ifneq ($(and $(filter notebooks refresh,$(MAKECMDGOALS)),$(filter-out $(NAMES),$(ASKED))),)
$(error There is no notebook '$(NOTEBOOK)'. NOTEBOOK is one of: $(sort $(NAMES)))
endif
CODE := $(wildcard bo/*.py bo/*/*.py bo/*/*/*.py bo/*/*.mplstyle bo/*/*.csv) \
        tools/run.py tools/execute.py tools/parameters.py tools/record.py tools/settings.py
SOURCES := .ci .gitattributes .github benchmarks bo docs figures notebooks tests tools \
           $(wildcard *.*) LICENSE Makefile
SIDE_BY_SIDE = --no-print-directory $(if $(filter -j% --jobserver%,$(MAKEFLAGS)),,-j$(JOBS))
# $(WATCH) FOLDER COMMAND says in one line why the command stopped, and what is new in FOLDER.
WATCH := exec "$(PYTHON)" -m tools.watch
unless_edited = MAKEFLAGS= $(MAKE) -sq $(filter %.ipynb,$^) && $1 || \
    echo "An input was edited while the notebooks ran, so the results are stale. Run this again."

.DELETE_ON_ERROR:
.SUFFIXES:
.PHONY: help figures notebooks run lab html test lint test-browser test-install test-latest \
        test-oldest test-conda test-released test-exercises test-sweep benchmark \
        benchmark-setup refresh lock clean all-figures all-notebooks all-stored \
        stored-figures FORCE

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / {printf "make %-16s %s\n", $$1, $$2}' Makefile
	@echo "Targets set up $(VENV) with PYTHON=$(PYTHON). VENV=none uses the active environment."

figures: ## Compute Figures 1-2 and Tables 1-2 into figures/
	@$(WATCH) figures $(MAKE) $(SIDE_BY_SIDE) all-figures

notebooks: ## Run every stale notebook, or NOTEBOOK=name, into build/notebooks/
	@$(WATCH) build/notebooks $(MAKE) $(SIDE_BY_SIDE) all-notebooks

all-figures: $(addprefix figures/,$(FIGURES)) $(call executed,$(basename $(FIGURES)))
	@$(PY) -m tools.figures report "$(COMPUTED)" $(FIGURES)
	@$(call unless_edited,:)

all-notebooks: $(call executed,$(CHOSEN))
	@$(call unless_edited,echo "Up to date in build/notebooks/: $(WHICH).")

all-stored: $(call executed,$(CHOSEN)) $(addprefix figures/,$(filter $(CHOSEN:=.%),$(FIGURES)))
	@$(PY) -m tools.store $(call executed,$(CHOSEN))
	@$(if $(filter problems,$(CHOSEN)),$(PY) -m tools.homework,:)
	@$(if $(NOTEBOOK),:,$(PY) -m tools.reference_card)
	@$(call unless_edited,echo "Up to date in notebooks/: $(WHICH).")

run: $(FOR_FIGURES) ## Run one, changed: NOTEBOOK=table1 PARAMS="-p cfl 0.5 -p Ns [33,65]"
	@$(WATCH) build/run $(PY) -m tools.run build/run "$$NOTEBOOK" "$$PARAMS" $(call quoted,$(TYPED))

lab: $(FOR_NOTEBOOKS) ## Open the notebooks in JupyterLab
	$(PY) -m tools.lab

html: $(FOR_BOOK) ## Build the book, with its live notebooks, into build/html/
	@$(WATCH) build/html $(PY) -m tools.book build/html

test: $(FOR_DEV) ## Run pytest, and compare every notebook with its stored text and pictures
	$(PY) -m pytest -q -n auto --dist loadfile --no-loadscope-reorder \
	    --nbval --nbval-current-env notebooks tests bo

lint: $(FOR_DEV) ## Run ruff and mypy
	$(PY) -m ruff check .
	$(PY) -m ruff format --check .
	$(PY) -m mypy

test-browser: $(FOR_DEV) html ## Test the book, the live notebooks and the sliders in Chromium
	$(PY) -m pytest -q -m browser --timeout=900

test-install: $(FOR_DEV) ## Install from a wheel and from git, on each Python 3.11+ found
	$(PY) -m pytest -q -m install --timeout=1800

test-released: $(FOR_DEV) ## Run the notebooks of each release, unchanged, against this bo
	$(PY) -m pytest -q -n auto -m released --timeout=900

test-exercises: $(FOR_DEV) ## Run every "Try this", and every cell twice; a quarter of an hour
	$(PY) -m pytest -q -n auto -m exercises --timeout=1800

test-sweep: $(FOR_DEV) ## Run the slow cases, and assess on 900 problems; over a quarter of an hour
	$(PY) -m pytest -q -s -m sweep --timeout=7200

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

refresh: $(FOR_NOTEBOOKS) ## Renew the stored outputs and figures/, or those of NOTEBOOK=name
	@$(WATCH) notebooks,figures $(MAKE) $(SIDE_BY_SIDE) all-stored

lock: ## Renew requirements.lock, and check that it has wheels for every platform
	"$(PYTHON)" -m venv build/lock
	build/lock/bin/python -m pip install --quiet --upgrade uv
	build/lock/bin/python -m tools.lock

clean: ## Remove build/
	rm -rf build

# A notebook runs in build/notebooks/NAME/ when its inputs have changed, or when a file
# that it wrote there is gone. figures/ holds copies of those files.
staged = build/notebooks/$(basename $1)/$1
lost = $(foreach file,record.json $(filter $1.%,$(FIGURES)),\
           $(if $(wildcard build/notebooks/$1/$(file)),,FORCE))

COMPUTED :=
define execute
$(call staged,$1.ipynb): notebooks/$1.ipynb $(CODE) $(FOR_FIGURES) $(call lost,$1)
	@$$(eval COMPUTED += $1)exec $(PY) -m tools.run build/notebooks $1
endef
$(foreach name,$(NAMES),$(eval $(call execute,$(name))))

define publish
figures/$1: $(call staged,$(basename $1).ipynb) stored-figures
	@mkdir -p figures
	@cmp -s $(call staged,$1) $$@ || { echo cp $(call staged,$1) $$@; \
	    cp $(call staged,$1) build/.$1 && mv -f build/.$1 $$@; }
endef
.PRECIOUS: $(addprefix figures/,$(FIGURES))
$(foreach file,$(FIGURES),$(eval $(call publish,$(file))))

stored-figures: $(FOR_FIGURES)
	@$(PY) -m tools.figures keep

# Each stamp stands for an extra of pyproject.toml.
$(VENV)/installed-figures: $(BROKEN)
$(VENV)/installed-notebooks $(VENV)/installed-book: $(VENV)/installed-figures
$(VENV)/installed-dev: $(VENV)/installed-notebooks
$(VENV)/installed-%: pyproject.toml requirements.lock
	@"$(PYTHON)" -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Set PYTHON to 3.11 or newer")'
	@exec "$(PYTHON)" -m tools.environment $(VENV) $* $(if $(NAMED),--switch)
