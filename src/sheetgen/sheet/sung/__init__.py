"""The words of a song: their syllables, and where the chords stand over them."""
