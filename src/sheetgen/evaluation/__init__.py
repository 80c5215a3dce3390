"""Scores against labelled recordings."""
