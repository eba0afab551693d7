# Every target sets up what it needs. By default that is .venv with the passagemath wheels;
# with SAGE=sage, or the path of a `sage`, it is that Sage, and the missing tools go to .tools without touching it.

PYTHON ?= python3
SAGE ?=
JOBS ?= 2

ifeq ($(SAGE),)
STAMPS := .venv/installed
PY := $(CURDIR)/.venv/bin/python
export PATH := $(CURDIR)/.venv/bin:$(PATH)
SAGE_COMMAND := $(CURDIR)/.venv/bin/sage
DOCTEST := $(SAGE_COMMAND) -t
BASE := $(STAMPS)/passagemath
else
SAGE_COMMAND := $(SAGE)
BASE :=
ifeq ($(shell $(SAGE) -python -c 'print("yes")' 2>/dev/null),yes)
PY := $(SAGE) -python
DOCTEST := $(SAGE) -t
else
# Sage 10.9 has neither -python nor -t. It finds its programs on the path, beside its Python.
PY := $(shell $(SAGE) -c 'import sys; print(sys.executable)' | tail -n 1)
$(if $(PY),,$(error SAGE=$(SAGE) does not start a Sage))
export PATH := $(dir $(PY)):$(PATH)
DOCTEST := $(PY) -m sage.doctest
endif
# The tools are compiled for one Python and one NumPy, so each Sage has its own.
STAMPS := .tools/$(firstword $(shell $(PY) -c 'import sys; print(sys.prefix, sys.version)' | cksum))
endif

# Runs a command on the checkout, with the tools of one extra of setup.cfg.
with = PYTHONPATH="$(CURDIR):$(CURDIR)/tools$(if $(SAGE),:$(CURDIR)/$(STAMPS)/$(1).d)"

.PHONY: demo test lint doc notebook shell bench sanitize sanitize-short emulate exhaust check-install check-conda build clean

demo: build  ## repair damaged data, and find the recurrences of a table
	@$(call with,none) $(PY) tools/demo.py

test: build $(STAMPS)/test $(if $(SAGE),,$(STAMPS)/ldpc)  ## the tests, and the examples in the docstrings and the manual
	$(call with,test) OPENBLAS_NUM_THREADS=1 $(PY) -m pytest -q -n $(JOBS)
	$(call with,none) $(DOCTEST) -p $(JOBS) --environment=session --random-seed=0 sage_bms doc/*.rst

lint: $(BASE) $(STAMPS)/lint  ## ruff, clang-format and mypy
	$(call with,lint) $(PY) -m ruff check .
	$(call with,lint) $(PY) -m ruff format --check .
	$(call with,lint) $(PY) -c 'import clang_format; clang_format.clang_format()' --dry-run --Werror sage_bms/kernels/src/*/*.[ch]
	$(call with,lint) $(PY) -m mypy

doc: build $(STAMPS)/doc  ## the manual, in doc/_build/html
	$(call with,doc) $(PY) -m sphinx -q -W --keep-going -b html doc doc/_build/html

notebook:  ## the tutorial as a Jupyter notebook, doc/_build/tutorial.ipynb
	$(PYTHON) tools/tutorial_notebook.py doc/_build/tutorial.ipynb

shell: build  ## a Sage session with the package loaded
	@$(call with,none) SAGE_STARTUP_FILE="$(CURDIR)/tools/shell.sage" $(SAGE_COMMAND)

bench: build $(STAMPS)/bench $(if $(SAGE),,$(STAMPS)/msolve $(STAMPS)/creedsolo)  ## time it beside its peers; ONLY="arrays bch" picks some, BENCH=--help lists the modes
	$(call with,bench) $(PY) benchmarks/run.py $(BENCH) $(ONLY)

# The kernels' tests under ASan and UBSan on each SIMD path of this processor; a few of them on its best path;
# and all on emulated GFNI and NEON, which needs SIMDe's headers.
sanitize sanitize-short emulate: $(BASE) $(STAMPS)/build $(STAMPS)/test
	BUILD='$(call with,build) $(PY)' TEST_PATH="$(CURDIR)/$(STAMPS)/test.d" PY="$(PY)" sh tools/check_kernels.sh $@

exhaust: build  ## every pattern of three errors on a 15 x 15 abelian code
	$(call with,none) $(PY) tools/exhaust_abelian.py

check-install: $(BASE) $(STAMPS)/build  ## install the sdist, the wheel and a git URL elsewhere, and run the demo on each
	$(call with,build) $(PY) tools/check_install.py $(PY)

check-conda:  ## install into conda-forge's Sage, and run the README's and the tutorial's examples there
	sh tools/check_conda.sh

build: $(BASE) $(STAMPS)/build  ## compile the kernels in place
	@$(call with,build) $(PY) setup.py -q build_ext --inplace -j $(JOBS)

clean:
	rm -rf build dist doc/_build *.egg-info sage_bms/kernels/*.so sage_bms/kernels/built.*.json

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/installed/%: setup.cfg | .venv/pyvenv.cfg
	@echo "Installing the '$*' requirements into .venv"
	@mkdir -p $(@D)
	@$(PY) tools/requirements.py $* > $@.txt
	@$(PY) -m pip install -q --only-binary :all: -r $@.txt
	@touch $@

# A peer that has no wheel.
.venv/installed/creedsolo: .venv/installed/build
	@$(PY) -m pip install -q --no-deps --no-binary reedsolo --no-cache-dir --no-build-isolation \
		--config-settings=--build-option=--cythonize reedsolo==1.7.0
	@touch $@

# NumPy is held at Sage's own version, because these folders come first on the path.
.tools/%: setup.cfg
	@echo "Installing the '$(*F)' requirements into .tools"
	@rm -rf $@.d && mkdir -p $@.d
	@$(PY) tools/requirements.py $(*F) > $@.txt
	@$(PY) -c 'import numpy; print("numpy==" + numpy.__version__)' > $@.pins
	@$(PY) -m pip install -q --only-binary :all: --target $@.d -r $@.txt -c $@.pins
	@touch $@
