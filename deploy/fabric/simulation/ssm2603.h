// The SSM2603 as its pins show it: an I2C slave, and a converter that gives sound only when set up to.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>

[[noreturn]] inline void fault(const char *what) {
    std::fprintf(stderr, "%s\n", what);
    std::exit(1);
}

class Ssm2603 {
  public:
    bool sda = true, data = false;
    bool has_run_out = false;
    uint64_t samples_sent = 0;

    // `sound` holds pairs of 32-bit words. A slowed simulation has no true master clock to check.
    Ssm2603(std::FILE *sound, uint64_t clock_hz, bool checks_mclk, unsigned unanswered)
        : sound(sound), clock_hz(clock_hz), checks_mclk(checks_mclk), unanswered(unanswered) {
        reset();
    }

    void control(uint64_t cycle, bool scl, bool master_sda) {
        const bool line = master_sda && sda;
        if (scl && last_scl && line != last_sda) {
            if (line && is_addressed && clocks == 28)
                write(cycle, received >> 9 & 0x7F, received & 0x1FF);
            is_addressed = false;
            clocks = received = 0;
        } else if (scl != last_scl) {
            if ((cycle - scl_moved) * 1'000'000 < clock_hz)
                fault("SCL is too fast for the codec");
            scl_moved = cycle;
            if (scl && ++clocks % 9 && clocks < 27)
                received = received << 1 | line;
            if (!scl && clocks == 8 && received == ADDRESS << 1) {
                is_addressed = unanswered == 0;
                unanswered -= unanswered > 0;
            }
            if (!scl)
                sda = !(is_addressed && clocks % 9 == 8);
        }
        last_scl = scl;
        last_sda = master_sda && sda;
    }

    void convert(bool mclk, bool bclk, bool lrclk) {
        mclk_periods += mclk && !last_mclk;
        if (last_bclk && !bclk && registers[ACTIVE] & 1) {
            slot = lrclk == last_lrclk ? slot + 1 : 0;
            if (slot == 0 && !lrclk)
                take_sample();
            data = slot >= 1 && slot <= WORD_BITS && pair[lrclk] >> (WORD_BITS - slot) & 1;
            samples_sent += lrclk && slot == WORD_BITS;
            last_lrclk = lrclk;
        }
        last_mclk = mclk;
        last_bclk = bclk;
    }

  private:
    enum { LEFT_INPUT, RIGHT_INPUT, ANALOGUE_PATH = 4, POWER = 6, FORMAT, RATE, ACTIVE, RESET = 15 };
    static constexpr unsigned ADDRESS = 0x1A, WORD_BITS = 24, CHARGE_MS = 72;

    std::FILE *sound;
    uint64_t clock_hz;
    bool checks_mclk;
    unsigned unanswered;

    unsigned registers[128] = {};
    bool last_scl = true, last_sda = true, is_addressed = false;
    unsigned clocks = 0, received = 0;
    uint64_t scl_moved = 0, powered_at = 0;

    bool last_mclk = false, last_bclk = true, last_lrclk = true, is_running = false;
    unsigned slot = 0, mclk_periods = 0;
    int32_t pair[2] = {};

    void reset() {
        registers[LEFT_INPUT] = registers[RIGHT_INPUT] = 0x097;
        registers[ANALOGUE_PATH] = registers[FORMAT] = 0x00A;
        registers[POWER] = 0x09F;
        registers[RATE] = registers[ACTIVE] = 0;
        last_lrclk = true;
        is_running = false;
    }

    void write(uint64_t cycle, unsigned address, unsigned value) {
        std::printf("codec %u %u\n", address, value);
        if (address == POWER && registers[POWER] & ~value & 0x080)
            powered_at = cycle;
        if (address == ACTIVE && value & 1 && (cycle - powered_at) * 1000 < CHARGE_MS * clock_hz)
            fault("the codec was started before its reference had charged");
        registers[address] = value;
        if (address == RESET)
            reset();
    }

    // The recording is at whichever input is chosen, and gains are left out.
    void take_sample() {
        const unsigned path = registers[ANALOGUE_PATH], off = registers[POWER];
        const bool is_muted = path & 4 ? path & 2 || off & 2
                                       : (registers[LEFT_INPUT] | registers[RIGHT_INPUT]) & 0x080 || off & 1;
        if (is_muted || off & 0x084)
            fault("the codec's input is muted or has no power");
        if (registers[FORMAT] != 0x00A || registers[RATE] != 0x00C)
            fault("the codec is not a 24-bit I2S slave at 8 kHz");
        if (checks_mclk && is_running && mclk_periods != 1536)
            fault("LRCLK is not MCLK / 1536");
        is_running = true;
        mclk_periods = 0;
        if (std::fread(pair, sizeof pair, 1, sound) != 1) {
            pair[0] = pair[1] = 0;
            has_run_out = true;
        }
    }
};
