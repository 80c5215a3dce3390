"""sheetgen: a recording in, a chord sheet out."""
