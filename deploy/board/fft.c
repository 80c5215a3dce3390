/* A real transform is a complex one of half the size, on the even and odd samples.
 * Real and imaginary parts lie in separate arrays, and each stage has its own run of twiddles,
 * so that the compiler turns every butterfly loop into NEON. */
#include "fft.h"

#include "generated/fft_tables.h"

static float work_re[FFT_LARGEST / 2], work_im[FFT_LARGEST / 2];

static void butterflies(float *restrict low_re, float *restrict low_im, float *restrict high_re,
                        float *restrict high_im, size_t span) {
    for (size_t i = 0; i < span; i++) {
        float re = low_re[i] - high_re[i], im = low_im[i] - high_im[i];
        low_re[i] += high_re[i];
        low_im[i] += high_im[i];
        high_re[i] = re * TWIDDLE_RE[span + i] - im * TWIDDLE_IM[span + i];
        high_im[i] = re * TWIDDLE_IM[span + i] + im * TWIDDLE_RE[span + i];
    }
}

/* Spans of 2 and 1 are narrower than a vector, and need no multiplication: do both at once. */
static void last_stages(float *restrict re, float *restrict im, size_t points) {
    for (size_t i = 0; i < points; i += 4) {
        float sum0_re = re[i] + re[i + 2], sum1_re = re[i + 1] + re[i + 3];
        float sum0_im = im[i] + im[i + 2], sum1_im = im[i + 1] + im[i + 3];
        float gap0_re = re[i] - re[i + 2], gap1_re = re[i + 1] - re[i + 3];
        float gap0_im = im[i] - im[i + 2], gap1_im = im[i + 1] - im[i + 3];
        re[i] = sum0_re + sum1_re;
        im[i] = sum0_im + sum1_im;
        re[i + 1] = sum0_re - sum1_re;
        im[i + 1] = sum0_im - sum1_im;
        re[i + 2] = gap0_re + gap1_im;
        im[i + 2] = gap0_im - gap1_re;
        re[i + 3] = gap0_re - gap1_im;
        im[i + 3] = gap0_im + gap1_re;
    }
}

/* In place, by decimation in frequency: point k of the result is at place(k). */
static void transform(float *re, float *im, size_t points) {
    for (size_t span = points / 2; span >= 4; span /= 2)
        for (size_t low = 0; low < points; low += 2 * span)
            butterflies(re + low, im + low, re + low + span, im + low + span, span);
    last_stages(re, im, points);
}

static size_t place(size_t k, size_t points) {
    return BIT_REVERSED[k & (points - 1)] >> (__builtin_clz(points) - __builtin_clz(FFT_LARGEST / 2));
}

void fft_forward(const float *samples, size_t size, float *re, float *im, size_t bins) {
    size_t points = size / 2;
    for (size_t i = 0; i < points; i++) {
        work_re[i] = samples[2 * i];
        work_im[i] = samples[2 * i + 1];
    }
    transform(work_re, work_im, points);
    for (size_t k = 0; k < bins && k < points; k++) {
        size_t here = place(k, points), mirror = place(points - k, points);
        float even_re = work_re[here] + work_re[mirror], even_im = work_im[here] - work_im[mirror];
        float odd_re = work_im[here] + work_im[mirror], odd_im = work_re[mirror] - work_re[here];
        re[k] = 0.5f * (even_re + odd_re * TWIDDLE_RE[points + k] - odd_im * TWIDDLE_IM[points + k]);
        im[k] = 0.5f * (even_im + odd_re * TWIDDLE_IM[points + k] + odd_im * TWIDDLE_RE[points + k]);
    }
    if (bins > points) {
        re[points] = work_re[0] - work_im[0];
        im[points] = 0;
    }
}

void fft_inverse(const float *re, const float *im, size_t size, float *samples) {
    size_t points = size / 2;
    for (size_t k = 0; k < points; k++) {
        float gap_re = re[k] - re[points - k], gap_im = im[k] + im[points - k];
        float odd_re = gap_re * TWIDDLE_RE[points + k] + gap_im * TWIDDLE_IM[points + k];
        float odd_im = gap_im * TWIDDLE_RE[points + k] - gap_re * TWIDDLE_IM[points + k];
        work_re[k] = re[k] + re[points - k] - odd_im;
        work_im[k] = im[k] - im[points - k] + odd_re;
    }
    transform(work_im, work_re, points); /* with its parts exchanged, a transform runs backwards */
    for (size_t i = 0; i < points; i++) {
        samples[2 * i] = work_re[place(i, points)] / size;
        samples[2 * i + 1] = work_im[place(i, points)] / size;
    }
}
