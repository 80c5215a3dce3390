"""The sections of a song, and which of them repeat each other."""
