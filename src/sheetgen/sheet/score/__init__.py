"""Notes on a staff: the score of an instrument, and the melody of a lead sheet."""
