/* The sample FIFO of the fabric's chord design, which sets the codec up by itself. */
#include <string.h>

#include "generated/stream.h"
#include "platform.h"
#include "zynq.h"

_Static_assert(RATE_HZ == 8000 && CHANNELS == 1, "the fabric records mono at 8 kHz");

#define FABRIC_BASE 0x43C00000
#define FABRIC_ID (FABRIC_BASE + 0x00)
#define FABRIC_STATUS (FABRIC_BASE + 0x04)
#define FABRIC_WAITING (FABRIC_BASE + 0x08)
#define FABRIC_SAMPLE (FABRIC_BASE + 0x0C)

#define EXPECTED_ID 0x53470001
#define STATUS_READY 1
#define STATUS_NO_ANSWER 2
#define STATUS_OVERFLOW 4 /* writing it empties the FIFO */
#define PCM24_SCALE (1.0f / 8388608)

/* In plain text, for a terminal. The protocol's decoder passes over it. */
static void say(const char *text) {
    sink_open();
    sink_write(text, strlen(text));
}

static _Noreturn void stop(const char *reason) {
    say(reason);
    for (;;)
        wait_for_interrupt();
}

void source_open(int argc, char **argv) {
    (void)argc, (void)argv;
    if (read_register(FABRIC_ID) != EXPECTED_ID)
        stop("sheetgen: the fabric holds another design; load the chords bitstream\r\n");
    int warned = 0;
    for (uint32_t status; !((status = read_register(FABRIC_STATUS)) & STATUS_READY);)
        if (status & STATUS_NO_ANSWER && !warned) { /* the fabric keeps trying */
            say("sheetgen: the codec does not answer; check that the bitstream is for this board\r\n");
            warned = 1;
        }
    write_register(FABRIC_STATUS, STATUS_OVERFLOW);
}

size_t source_read(float *samples, size_t frames) {
    while (read_register(FABRIC_WAITING) < frames) {
    }
    for (size_t i = 0; i < frames; i++)
        samples[i] = (int32_t)read_register(FABRIC_SAMPLE) * PCM24_SCALE;
    return frames;
}

/* The sound never ends, so only a fault leads here. */
void halt(int status) {
    (void)status;
    stop("sheetgen: the processor took an exception; run ps7_init and load the bitstream first\r\n");
}
