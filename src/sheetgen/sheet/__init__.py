"""Layout, and one writer or reader a format."""
