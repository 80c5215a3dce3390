"""Labelled chroma for the chord network: one file a source."""
