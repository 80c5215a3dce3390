"""Training data for the banks of the built-in instruments."""
