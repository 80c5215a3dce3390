/* What a program needs of the machine. The Makefile links one source and one sink. */
#pragma once

#include <stddef.h>

#define PCM16_SCALE (1.0f / 32768)

void source_open(int argc, char **argv);
/* Waits for `frames` frames of CHANNELS interleaved samples at RATE_HZ, with a full scale of 1.
 * Fewer come back only when the sound has ended. At most HOP_SAMPLES may be asked for. */
size_t source_read(float *samples, size_t frames);

void sink_open(void);
void sink_write(const void *bytes, size_t count);
