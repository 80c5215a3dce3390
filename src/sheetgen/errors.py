"""What sheetgen tells a user when the input, not the program, is at fault."""


class SheetgenError(Exception):
    """Bad input. The message is one line that names the cause and the remedy."""


class SheetgenWarning(UserWarning):
    """The result is usable, but less than was asked for."""
