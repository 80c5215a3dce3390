/* The MMU and both caches. Without them every load goes to DDR, and unaligned ones fault. */
#include "zynq.h"

#define SLCR_LOCK 0xF8000004
#define SLCR_UNLOCK 0xF8000008
#define SLCR_L2C_RAM 0xF8000A1C
#define SCU_CONTROL 0xF8F00000
#define SCU_INVALIDATE 0xF8F0000C
#define L2_CONTROL 0xF8F02100
#define L2_AUX_CONTROL 0xF8F02104
#define L2_TAG_RAM 0xF8F02108
#define L2_DATA_RAM 0xF8F0210C
#define L2_INVALIDATE_WAYS 0xF8F0277C

#define L2_PREFETCH (3u << 28)
#define L2_WAYS_OF_64_KB (3u << 17)
#define SECTION_CACHED 0x1C0E /* read and write; write-back, write-allocate */
#define SECTION_DEVICE 0x0C16 /* read and write; never executed */

#define WRITE_CP15(name, value) __asm__ volatile("mcr p15, 0, %0, " name ::"r"(value) : "memory")
#define READ_CP15(name, value) __asm__ volatile("mrc p15, 0, %0, " name : "=r"(value))
#define BARRIER() __asm__ volatile("dsb\n isb" ::: "memory")

static uint32_t sections[4096] __attribute__((aligned(16384))); /* a megabyte each; 0 faults */

static void map(uint32_t first_mb, uint32_t last_mb, uint32_t kind) {
    for (uint32_t mb = first_mb; mb <= last_mb; mb++)
        sections[mb] = mb << 20 | kind;
}

static void invalidate_level_1(void) {
    for (uint32_t way = 0; way < 4; way++)
        for (uint32_t set = 0; set < 256; set++)
            WRITE_CP15("c7, c6, 2", way << 30 | set << 5); /* DCISW */
    WRITE_CP15("c7, c5, 0", 0);                            /* instructions */
    WRITE_CP15("c7, c5, 6", 0);                            /* branch predictor */
    WRITE_CP15("c8, c7, 0", 0);                            /* TLB */
    write_register(SCU_INVALIDATE, 0xFFFF);
}

static void enable_level_2(void) {
    write_register(L2_CONTROL, 0);
    write_register(SLCR_UNLOCK, 0xDF0D);
    write_register(SLCR_L2C_RAM, 0x00020202); /* required before the cache is used */
    write_register(SLCR_LOCK, 0x767B);
    write_register(L2_TAG_RAM, 0x111);
    write_register(L2_DATA_RAM, 0x121);
    write_register(L2_AUX_CONTROL, read_register(L2_AUX_CONTROL) | L2_PREFETCH | L2_WAYS_OF_64_KB);
    write_register(L2_INVALIDATE_WAYS, 0xFF);
    while (read_register(L2_INVALIDATE_WAYS) & 0xFF) {
    }
    write_register(L2_CONTROL, 1);
}

void memory_enable(void) {
    map(0x001, 0x1FF, SECTION_CACHED); /* 512 MB of DDR; a null pointer faults */
    map(0x400, 0x7FF, SECTION_DEVICE); /* the fabric, on M_AXI_GP0 */
    map(0xE00, 0xE00, SECTION_DEVICE); /* the UARTs */
    map(0xF80, 0xF8F, SECTION_DEVICE); /* system control, timers and L2 */
    invalidate_level_1();
    write_register(SCU_CONTROL, read_register(SCU_CONTROL) | 1);
    enable_level_2();

    uint32_t control;
    READ_CP15("c1, c0, 1", control);
    WRITE_CP15("c1, c0, 1", control | 1u << 6 | 1u << 2); /* ACTLR: coherent, L1 prefetch */
    WRITE_CP15("c2, c0, 2", 0);                           /* TTBCR: one table */
    WRITE_CP15("c2, c0, 0", sections);                    /* TTBR0 */
    WRITE_CP15("c3, c0, 0", 1);                           /* DACR: check permissions */
    BARRIER();
    READ_CP15("c1, c0, 0", control);
    control &= ~(1u << 13 | 1u << 1); /* SCTLR: vectors at VBAR, unaligned access allowed */
    WRITE_CP15("c1, c0, 0", control | 1u << 12 | 1u << 11 | 1u << 2 | 1); /* I, branches, D, MMU */
    BARRIER();
}
