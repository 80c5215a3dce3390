"""Decoding, resampling and spectra."""
