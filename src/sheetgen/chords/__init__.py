"""Chord recognition: the PCP baseline and the LSTM."""
