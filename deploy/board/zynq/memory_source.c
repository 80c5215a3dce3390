/* For the emulator, which has no fabric: sound from memory, and a count of the time spent on it. */
#include "generated/stream.h"
#include "platform.h"
#include "semihost.h"
#include "zynq.h"

#define GLOBAL_TIMER_COUNT 0xF8F00200
#define GLOBAL_TIMER_CONTROL 0xF8F00208

extern const struct {
    uint32_t frames;
    int16_t samples[];
} emulator_sound;

static size_t frames_read;
static uint32_t last_tick;
static struct {
    uint64_t total, longest_hop;
} ticks;

static void count_hop(void) {
    uint32_t spent = read_register(GLOBAL_TIMER_COUNT) - last_tick;
    last_tick += spent;
    ticks.total += spent;
    if (spent > ticks.longest_hop)
        ticks.longest_hop = spent;
}

void source_open(int argc, char **argv) {
    (void)argc, (void)argv;
    write_register(GLOBAL_TIMER_CONTROL, 1);
    last_tick = read_register(GLOBAL_TIMER_COUNT);
}

size_t source_read(float *samples, size_t frames) {
    count_hop();
    if (frames > emulator_sound.frames - frames_read)
        frames = emulator_sound.frames - frames_read;
    for (size_t i = 0; i < frames * CHANNELS; i++)
        samples[i] = emulator_sound.samples[frames_read * CHANNELS + i] * PCM16_SCALE;
    frames_read += frames;
    return frames;
}

void halt(int status) {
    if (status == 0) {
        count_hop();
        semihost_write(semihost_create("ticks"), &ticks, sizeof ticks);
    }
    semihost_exit(status);
}
