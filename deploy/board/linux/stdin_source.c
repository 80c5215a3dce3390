/* Raw 16-bit little-endian samples on standard input. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "generated/stream.h"
#include "platform.h"

static int16_t pcm[HOP_SAMPLES * CHANNELS];

/* A file's bytes, taken for samples, would give wrong chords without a word. */
static void refuse_files(void) {
    static const char *const marks[] = {"RIFF", "RF64", "FORM", "fLaC", "OggS", "ID3\3", "ID3\4"};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (!memcmp(pcm, marks[i], 4)) {
            fprintf(stderr, "this is a sound file, not raw samples; pipe in: ffmpeg -i FILE -f s16le -ar %d -ac %d -\n",
                    RATE_HZ, CHANNELS);
            exit(1);
        }
}

void source_open(int argc, char **argv) {
    if (argc > 1 || isatty(STDIN_FILENO)) {
        fprintf(stderr, "usage: arecord -t raw -f S16_LE -r %d -c %d | %s\n", RATE_HZ, CHANNELS, argv[0]);
        exit(2);
    }
    setvbuf(stdin, NULL, _IONBF, 0); /* a buffer would be allocated at the first read */
}

size_t source_read(float *samples, size_t frames) {
    frames = fread(pcm, CHANNELS * sizeof *pcm, frames, stdin);
    if (ferror(stdin)) {
        perror("cannot read standard input");
        exit(1);
    }
    static int begun;
    if (!begun)
        refuse_files();
    begun = 1;
    for (size_t i = 0; i < frames * CHANNELS; i++)
        samples[i] = pcm[i] * PCM16_SCALE;
    return frames;
}
