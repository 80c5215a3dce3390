"""A song into vocals, drums, bass and other."""
