/* The DFT of real samples. A size is a power of two, from 8 to FFT_LARGEST. */
#pragma once

#include <stddef.h>

/* The lowest `bins` bins, unscaled, as numpy.fft.rfft gives them. */
void fft_forward(const float *samples, size_t size, float *re, float *im, size_t bins);
/* From size / 2 + 1 bins, as numpy.fft.irfft. */
void fft_inverse(const float *re, const float *im, size_t size, float *samples);
