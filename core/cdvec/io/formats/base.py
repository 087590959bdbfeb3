"""What a format's module offers to the registry."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from cdvec.io.formats.choices import ImportChoices
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording


@dataclass(frozen=True)
class Format:
    """A file format: how to recognise it and how to read it.

    Each format module defines one of these, named `FORMAT`, and imports its library late.
    """

    name: str
    extensions: tuple[str, ...]
    """Lower case, with the dot. They fill the file dialog; content decides the format."""
    recognises: Callable[[Path, bytes], bool]
    """Given the path and the file's first 64 KiB."""
    read: Callable[[Path, ImportChoices, Progress], Recording]
    precedence: int = 0
    """Lower is asked first: 0 for magic numbers, 10 for special text, 20 for any table."""
    companions: Callable[[Path], list[Path]] | None = None
    """Given a file with one of the extensions, the files that are not recordings of their own."""
