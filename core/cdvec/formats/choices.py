"""What a user can say about a file that does not explain itself."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ImportChoices:
    """None leaves a choice to the reader. Studies store these, so values are plain JSON ones."""

    rate_hz: float | None = None


NO_CHOICES = ImportChoices()
