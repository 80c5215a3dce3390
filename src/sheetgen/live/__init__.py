"""Chords as they are played: the listeners, their sources, and the store of takes."""
