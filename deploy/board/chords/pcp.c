/* sheetgen.chords.pcp.PcpTracker, with the weighted sum. */
#include <math.h>
#include <string.h>

#include "chords.h"
#include "fft.h"

static size_t best_template(const float *profile) {
    size_t best = 0;
    float best_score = -1;
    for (size_t chord = 0; chord < PCP_CHORDS; chord++) {
        float score = 0;
        for (size_t note = 0; note < PITCH_CLASSES; note++)
            score += PCP_TEMPLATES[chord * PITCH_CLASSES + note] * profile[note];
        if (score > best_score)
            best = chord, best_score = score;
    }
    return best;
}

size_t pcp_push(const float frame[PCP_FRAME_SAMPLES], float profile[PITCH_CLASSES]) {
    static float re[PCP_FIRST_BIN + PCP_BINS], im[PCP_FIRST_BIN + PCP_BINS], smoothed[PITCH_CLASSES];
    static unsigned quiet = PCP_QUIET_FRAMES; /* nothing has been played yet */
    const float scale = 2.0f / PCP_FRAME_SAMPLES;

    fft_forward(frame, PCP_FRAME_SAMPLES, re, im, PCP_FIRST_BIN + PCP_BINS);
    float volume = 0, powers[PITCH_CLASSES] = {0};
    for (size_t bin = PCP_FIRST_BIN; bin < PCP_FIRST_BIN + PCP_BINS; bin++) {
        float power = (re[bin] * re[bin] + im[bin] * im[bin]) * scale * scale;
        powers[PCP_BIN_CLASSES[bin - PCP_FIRST_BIN]] += power;
        volume += sqrtf(power) / PCP_BINS;
    }
    quiet = volume > PCP_SILENCE_THRESHOLD ? 0 : quiet + (quiet < PCP_QUIET_FRAMES);

    int silent = quiet == PCP_QUIET_FRAMES;
    for (size_t note = 0; note < PITCH_CLASSES; note++)
        smoothed[note] = silent ? 0 : PCP_SMOOTHING * powers[note] + (1 - PCP_SMOOTHING) * smoothed[note];
    memcpy(profile, smoothed, sizeof smoothed);
    return silent ? PCP_CHORDS : best_template(smoothed);
}
