"""The notes that an instrument plays."""
