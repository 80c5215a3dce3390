# Builds the program in a folder that `sheetgen export MODEL --target arm` wrote. The results are in bin/.
#
#   make board      bare metal on a Zybo: from the fabric's FIFO to the UART (chords only)
#   make emulator   bare metal on qemu's xilinx-zynq-a9, with the sound in memory
#   make linux      Linux on the board, static: from standard input to standard output
#   make alsa       Linux on the board: from an ALSA device; needs libasound2-dev:armhf
#   make host       as linux, and
#   make host-alsa  as alsa, for the computer that runs make

ifeq ($(wildcard generated/program.mk),)
$(error this folder holds no model; run "sheetgen export live --target arm --out-dir DIR", then make in DIR)
endif
include generated/program.mk

ifeq ($(PROGRAM)-$(filter board,$(MAKECMDGOALS)),separator-board)
$(error stems do not fit a UART, and the fabric records mono at 8 kHz; use "make linux" or "make alsa")
endif

BARE_CC ?= arm-none-eabi-gcc
LINUX_CC ?= arm-linux-gnueabihf-gcc
CFLAGS ?= -O3 -Wall -Wextra

# NEON is not quite IEEE 754, so GCC uses it for floats only under -ffast-math.
COMMON = -std=gnu11 -ffast-math -I. $(CFLAGS)
A9 = -mcpu=cortex-a9 -mfpu=neon -mfloat-abi=hard
BARE = $(BARE_CC) $(A9) -mthumb $(COMMON)
LINUX = $(LINUX_CC) $(A9) $(COMMON)
HOST = $(CC) $(COMMON)

CORE = $(wildcard $(PROGRAM)/*.c) fft.c generated/network.c
ZYNQ = zynq/start.S zynq/memory.c
HEADERS = $(wildcard *.h */*.h) generated/weights.bin Makefile
objects = $(patsubst %,obj/$(1)/%.o,$(CORE) $(2))

.PHONY: default board emulator linux alsa host host-alsa clean
.DELETE_ON_ERROR:
default: $(DEFAULT)
board emulator: %: bin/$(PROGRAM)-%.elf
linux alsa host host-alsa: %: bin/$(PROGRAM)-%

bin/$(PROGRAM)-board.elf: $(call objects,bare,$(ZYNQ) zynq/fabric_source.c zynq/uart_sink.c)
bin/$(PROGRAM)-emulator.elf: $(call objects,bare,$(ZYNQ) zynq/memory_source.c zynq/$(EMULATOR_SINK)_sink.c)
bin/$(PROGRAM)-board.elf bin/$(PROGRAM)-emulator.elf: zynq/link.ld | bin
	$(BARE) -nostartfiles -T zynq/link.ld $(filter %.o,$^) -lm -o $@

bin/$(PROGRAM)-linux: $(call objects,linux,linux/stdin_source.c linux/stdout_sink.c) | bin
	$(LINUX) $(LDFLAGS) -static $^ -lm -o $@
bin/$(PROGRAM)-alsa: $(call objects,linux,linux/alsa_source.c linux/stdout_sink.c) | bin
	$(LINUX) $(LDFLAGS) $^ -lasound -lm -o $@
bin/$(PROGRAM)-host: $(call objects,host,linux/stdin_source.c linux/stdout_sink.c) | bin
	$(HOST) $(LDFLAGS) $^ -lm -o $@
bin/$(PROGRAM)-host-alsa: $(call objects,host,linux/alsa_source.c linux/stdout_sink.c) | bin
	$(HOST) $(LDFLAGS) $^ -lasound -lm -o $@

obj/bare/%.o: % $(HEADERS)
	@mkdir -p $(@D)
	$(BARE) -c $< -o $@
obj/linux/%.o: % $(HEADERS)
	@mkdir -p $(@D)
	$(LINUX) -c $< -o $@
obj/host/%.o: % $(HEADERS)
	@mkdir -p $(@D)
	$(HOST) -c $< -o $@

bin:
	@mkdir -p $@

clean:
	rm -rf bin obj
