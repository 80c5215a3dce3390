"""Beats, bars, tempo and metre: `activations.listen` hears them, and `decode.find_rhythm` counts them."""
