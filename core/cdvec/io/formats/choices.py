"""What a user can say about a file that does not explain itself."""

from dataclasses import dataclass

NONE = 0
"""As a header row or a time column: the table has no such thing."""


@dataclass(frozen=True)
class ImportChoices:
    """The user's answers on how to read a file. None leaves a choice to the reader.

    Studies store these, so the values are plain JSON ones.
    Rows and columns count from 1, as a spreadsheet shows them, empty ones included.
    """

    rate_hz: float | None = None
    """For a file that gives no rate of its own."""
    sheet: str | None = None
    encoding: str | None = None
    """A Python codec's name."""
    separator: str | None = None
    """One character; a space stands for any run of spaces and tabs."""
    decimal_mark: str | None = None
    header_row: int | None = None
    time_column: int | None = None
    time_unit: str | None = None
    """What a time column of plain numbers counts: ns, us, ms, s, min, h or d."""
    day_first: bool | None = None
    """Whether 03/04/2024 is 3 April."""
    signal_columns: tuple[int, ...] | None = None

    def __post_init__(self) -> None:
        # JSON hands a tuple back as a list.
        if isinstance(self.signal_columns, list):
            object.__setattr__(self, "signal_columns", tuple(self.signal_columns))


NO_CHOICES = ImportChoices()
