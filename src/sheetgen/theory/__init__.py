"""Chord symbols, keys and fingerings. Pure: no I/O."""
