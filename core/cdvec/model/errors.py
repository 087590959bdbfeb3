"""The errors that users are meant to see."""


class CdvecError(ValueError):
    """Bad input. The message names the cause, then the remedy, in plain sentences."""


class RateNeededError(CdvecError):
    """The file gives no sampling rate, and a rate is never guessed."""

    def __init__(self, message: str = "") -> None:
        super().__init__(
            message
            or "The file does not give a sampling rate. Enter the rate that it was recorded at "
            "(--rate HZ on the command line)."
        )


class UnclearTableError(CdvecError):
    """A table can be read in more than one way; import choices settle which."""


class CancelledError(Exception):
    """The user stopped the work."""
