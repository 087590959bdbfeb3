"""Writing a CSV table that statistics programs and spreadsheets read as it is."""

import csv
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

from cdvec.io.files import atomic_write


def write_csv(path: Path, header: Sequence[str], lines: Iterable[Iterable[object]]) -> None:
    """Atomically, in UTF-8, with numbers at full precision and text that is never a formula."""
    with (
        atomic_write(path) as partial,
        partial.open("w", encoding="utf-8", errors="replace", newline="") as file,
    ):
        csv.writer(file).writerows(map(_cell, line) for line in (header, *lines))


def _cell(value: object) -> object:
    if isinstance(value, float) and math.isnan(value):
        return None
    # A spreadsheet would take these for the start of a formula.
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return value
