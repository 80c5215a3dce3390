"""Recordings and rendered music with beat labels, and the batches made of them."""
