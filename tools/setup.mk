# What the Makefile stands on: the environment, the variables that a reader types, and the
# helpers of its rules. Paths are relative, so that a folder with a space in its name works.
# Everything here works with make 3.81, which is the one on a Mac.

.DEFAULT_GOAL := help
.DELETE_ON_ERROR:
.SECONDEXPANSION:
.SUFFIXES:
.PHONY: FORCE

# ---- The environment

PYTHON ?= python3
VENV ?= .venv

# BLAS threads only slow down vectors of this size, and they change the round-off.
export OPENBLAS_NUM_THREADS ?= 1

# With the first, Python does not find tools/. With the second, it does not start in an
# environment whose path is not ASCII.
unexport PYTHONSAFEPATH LC_ALL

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

# Each stamp stands for an extra of pyproject.toml.
$(VENV)/installed-figures: $(BROKEN)
$(VENV)/installed-notebooks $(VENV)/installed-book: $(VENV)/installed-figures
$(VENV)/installed-dev: $(VENV)/installed-notebooks
$(VENV)/installed-%: pyproject.toml requirements.lock
	@"$(PYTHON)" -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Set PYTHON to 3.11 or newer")'
	@exec "$(PYTHON)" -m tools.environment $(VENV) $* $(if $(NAMED),--switch)

# ---- What a reader types

# It is data: make must not expand it.
override NOTEBOOK := $(value NOTEBOOK)
override PARAMS := $(value PARAMS)
export NOTEBOOK PARAMS

# Other variables on the command line are a notebook's parameters, as in cfl=0.5, unless they
# are the Makefile's own, or settings of the environment. Those are spelt like HTTPS_PROXY, in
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

# make notebooks and make refresh take the notebooks that NOTEBOOK names, or else all. The
# homework is copied from the problems, and has nothing to compute.
NAMES := $(filter-out homework,$(basename $(notdir $(wildcard notebooks/*.ipynb))))
ASKED := $(or $(patsubst notebooks/%,%,$(NOTEBOOK:.ipynb=)),$(NAMES))
CHOSEN := $(filter $(NAMES),$(ASKED))
WHICH := $(if $(NOTEBOOK),$(CHOSEN),every notebook)
ifneq ($(and $(filter notebooks refresh,$(MAKECMDGOALS)),$(filter-out $(NAMES),$(ASKED))),)
$(error There is no notebook '$(NOTEBOOK)'. NOTEBOOK is one of: $(sort $(NAMES)))
endif

# ---- Helpers of the rules

# The executed copies of the notebooks with these names, or of those that write these files.
executed = $(foreach name,$(basename $(notdir $1)),build/notebooks/$(name)/$(name).ipynb)

# In a rule: the notebook that belongs to its target.
NAME = $(basename $(@F))

# A change to any of these makes every result stale.
CODE := $(wildcard bo/*.py bo/*/*.py bo/*/*/*.py bo/*/*.mplstyle bo/*/*.csv) \
        tools/run.py tools/execute.py tools/parameters.py tools/record.py tools/settings.py

# A notebook also runs again if a file that it wrote is gone.
IF_LOST = $(foreach file,record.json $(notdir $(filter figures/$(NAME).%,$(FIGURES))),\
              $(if $(wildcard $(@D)/$(file)),,FORCE))

# The notebooks that this make has run.
COMPUTED :=
NOTE_AS_COMPUTED = $(eval COMPUTED += $(NAME))

# The target is replaced in one step, and only if it differs.
copy = mkdir -p $(@D); cmp -s $1 $2 || \
       { echo cp $1 $2; cp $1 build/.$(@F) && mv -f build/.$(@F) $2; }

# $(WATCH) FOLDER COMMAND says in one line why the command stopped, and what is new in FOLDER.
WATCH := exec $(if $(BROKEN),"$(PYTHON)",$(PY)) -m tools.watch

JOBS ?= 4
SIDE_BY_SIDE = --no-print-directory $(if $(filter -j% --jobserver%,$(MAKEFLAGS)),,-j$(JOBS))

# Run this command, unless the rule's notebooks have already become stale.
unless_edited = MAKEFLAGS= $(MAKE) -sq $(filter %.ipynb,$^) && $1 || \
    echo "An input was edited while the notebooks ran, so the results are stale. Run this again."
