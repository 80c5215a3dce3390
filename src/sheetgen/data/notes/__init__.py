"""Sound with known notes, to train and check the note network."""
