"""The page of `sheetgen serve`: its server here, and what the browser runs in `static/`."""
