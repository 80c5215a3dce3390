# The processor's side of the Zynq; docs/board.md explains it. The fabric has its own Makefile.

PYTHON ?= python3
MODEL ?= live
BUILD ?= $(CURDIR)/build

# File names reach the recipes by the environment, so that any character may be in them. They are relative to
# where make was called, which -C has left by now.
override AUDIO := $(value AUDIO)
override MODEL := $(value MODEL)
override BUILD := $(if $(filter file,$(origin BUILD)),$(BUILD),$(value BUILD))
CALLED_FROM := $(value PWD)
export AUDIO MODEL BUILD CALLED_FROM

RUN = $(PYTHON) -P run.py --model="$$MODEL" --build="$$BUILD" --from="$$CALLED_FROM"

.PHONY: help emulate board linux alsa sheetgen
help:
	@echo "make -C deploy emulate AUDIO=take.wav   build, run on the emulated Zynq, and show the chords"
	@echo "make -C deploy board                    bare metal, for the fabric's FIFO and the USB serial port"
	@echo "make -C deploy linux                    Linux, from standard input"
	@echo "make -C deploy alsa                     Linux, from an ALSA device"
	@echo "MODEL=FILE takes a live model of your own, and BUILD=DIR another folder than deploy/build."

emulate: sheetgen
	@$(RUN) --audio="$$AUDIO" emulator

board linux alsa: sheetgen
	@$(RUN) $@

sheetgen:
	@$(PYTHON) -c "import sheetgen.cli" 2>/dev/null || { \
	  echo 'sheetgen: error: $(PYTHON) lacks sheetgen; run pip install ".[export]", or give PYTHON=its python' >&2; \
	  exit 1; }
