/* From the boot loader or JTAG, with the MMU and caches off, to main(). */
    .syntax unified
    .arm
    .section .vectors, "ax"
    .global _start
_start:
    b reset
    .rept 7
    b fault                     @ no interrupt is enabled, so any other exception is a fault
    .endr

reset:
    cpsid if, #0x13             @ supervisor mode
    mrc p15, 0, r0, c0, c0, 5   @ MPIDR: the second core stays out of it
    tst r0, #3
    bne park
    ldr r0, =_start
    mcr p15, 0, r0, c12, c0, 0  @ VBAR
    ldr sp, =stack_top

    mov r0, #0xF << 20          @ CPACR: full access to the FPU and NEON
    mcr p15, 0, r0, c1, c0, 2
    isb
    mov r0, #1 << 30            @ FPEXC.EN
    vmsr fpexc, r0
    mov r0, #1 << 24            @ FPSCR.FZ: flush denormals, as NEON always does
    vmsr fpscr, r0

    ldr r0, =bss_start
    ldr r1, =bss_end
    mov r2, #0
1:  cmp r0, r1
    strlo r2, [r0], #4
    blo 1b

    bl memory_enable
    mov r0, #0
    mov r1, #0
    bl main
    b halt

fault:
    ldr sp, =stack_top
    mov r0, #1
    b halt

park:
    wfe
    b park
