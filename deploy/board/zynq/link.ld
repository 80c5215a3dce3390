/* DDR from 1 MB up, which both Zybo boards have. There is no heap: a call of malloc does not link. */
ENTRY(_start)

MEMORY { ddr : ORIGIN = 0x00100000, LENGTH = 127M }

/* Where the emulator puts the sound. */
emulator_sound = ORIGIN(ddr) + LENGTH(ddr);

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) } > ddr
    .rodata : { *(.rodata*) } > ddr
    .ARM.exidx : { *(.ARM.exidx*) } > ddr
    .data : ALIGN(4K) { *(.data*) } > ddr
    .bss : ALIGN(8) { bss_start = .; *(.bss*) *(COMMON) . = ALIGN(8); bss_end = .; } > ddr
    /* The network keeps its layers' outputs on the stack. */
    .stack (NOLOAD) : ALIGN(16) { . += 8M; stack_top = .; } > ddr
}
