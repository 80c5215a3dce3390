"""Words: reading them as people paste them, and finding when each is sung."""
