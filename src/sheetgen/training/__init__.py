"""The one training loop that every experiment runs in."""
